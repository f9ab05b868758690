import type { ClassDescription, Declaration } from '../../model/declaration.js';
import { dependenciesOf } from '../../model/dependency.js';
import { declarationOf } from '../../model/service.js';
import { directDependencies, looksLikeDecorator } from '../../model/wrapping.js';
import type { select } from '../../scan/internal.js';

type Selection = Awaited<ReturnType<typeof select>>;

/**
 * The classes whose members a build may compare: each that a parameter names and a decorator class can wrap, and
 * those decorators. A catalog keeps no other members, so that a new method does not make it stale.
 */
export function comparedClasses(
  classes: readonly ClassDescription[],
  { rules }: Selection,
): Set<Declaration> {
  const taken = new Set<unknown>(
    classes
      .flatMap(({ parameters = [], methods = [] }) =>
        dependenciesOf([...parameters, ...methods.flatMap((method) => method.parameters)]),
      )
      .map((each) => 'type' in each && declarationOf(each.type)),
  );
  const compared = new Set<Declaration>();
  const compare = (wrapped: readonly Declaration[], wrappers: readonly Declaration[]): void => {
    const named = wrapped.flatMap(withSupertypes).filter((each) => each.kind === 'class' && taken.has(each));
    if (named.length === 0 || wrappers.length === 0) return;
    for (const each of [...named, ...wrappers].flatMap(withSupertypes)) compared.add(each);
  };

  for (const { chosen, wrappers } of rules.values())
    compare(
      chosen.map((each) => each.description),
      wrappers.map((each) => each.description),
    );
  for (const decorator of classes.filter(looksLikeDecorator)) {
    const inner = directDependencies(decorator.parameters!).map(({ type }) => declarationOf(type));
    const wrapped = withSupertypes(decorator).filter((each) => inner.includes(each));
    const isWrappable = (each: Declaration): boolean =>
      each !== decorator && withSupertypes(each).some((supertype) => wrapped.includes(supertype));
    compare(classes.filter(isWrappable), [decorator]);
  }
  return compared;
}

function withSupertypes(declaration: Declaration): Declaration[] {
  return [declaration, ...declaration.supertypes.flatMap((each) => each.declaration ?? [])];
}
