import type { ClassDescription, Declaration } from '../../model/declaration.js';
import { isToken, valuesIn } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { DeclarationLoader } from './load-groups.js';
import { declarationsIn } from './loader.js';
import type { Steps } from './steps.js';

const supertypesByLoader = new WeakMap<DeclarationLoader, Declaration[]>();

/**
 * For `assignableTo(Store)`, finds which declaration is that very `Store`, so that syntax can judge the rest.
 * Imports those of a similar name first, and compares values. If none fits, it tries the base classes that pass
 * `isWorthTrying`.
 */
export function* recognise(
  loader: DeclarationLoader,
  services: readonly TypeRef[],
  classes: readonly ClassDescription[],
  isWorthTrying: (base: Declaration) => unknown,
): Steps {
  for (const value of services.flatMap(valuesIn)) {
    const isKnown = (among: readonly Declaration[]): boolean => among.some((each) => each.value === value);
    if (isKnown(classes)) continue;
    const supertypes = supertypesByLoader.get(loader) ?? [
      ...new Set(classes.flatMap((each) => each.supertypes.flatMap(declarationsIn))),
    ];
    supertypesByLoader.set(loader, supertypes);
    const all = [...supertypes, ...classes];
    const tries = [
      all.filter((each) => each.name === value.name),
      // Bundlers add to a name, as in _Store, Store2 or Store$1.
      all.filter((each) => each.name === value.name.replace(/^_|\$?\d+$/g, '')),
      // A token's description says nothing about its declaration.
      supertypes.filter((each) =>
        isToken(value)
          ? each.kind !== 'class'
          : each.kind === 'class' && mayBeRenamed(each as ClassDescription) && isWorthTrying(each),
      ),
    ];
    for (const each of tries) if (!isKnown(all)) yield* loader.load(each, () => false);
  }
}

/** A class that runs from its TypeScript source has the name that it was declared with. Built code may be minified. */
function mayBeRenamed({ external, ownName, file = '' }: Partial<ClassDescription>): boolean {
  return external || ownName || !/(?<!\.d)\.[cm]?tsx?$/.test(file);
}
