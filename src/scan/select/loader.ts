import { isClassDescription, labelOf } from '../../model/declaration.js';
import type { ClassDescription, Declaration } from '../../model/declaration.js';
import { dependenciesOf } from '../../model/dependency.js';
import type { Parameter } from '../../model/dependency.js';
import type { ScanwireError } from '../../model/errors.js';
import { argumentsOf, declarationOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { ClassSource } from '../../model/source.js';
import { importError } from './load-groups.js';
import type { LazySource } from './load-groups.js';
import { runAsync, settleAll, awaitIfPromise } from './steps.js';
import type { Steps } from './steps.js';

export function declarationsIn(type: TypeRef): Declaration[] {
  const declaration = declarationOf(type);
  const args = argumentsOf(type);
  // Under declared variance, the members of a named union decide which lists a class is in.
  const members =
    args[0] && declaration?.variance ? args.flatMap((each) => declarationOf(each)?.union ?? []) : [];
  const inside = [...args, ...members.filter((member) => argumentsOf(member).length === 0)];
  return [...(declaration ? [declaration] : []), ...inside.flatMap(declarationsIn)];
}

/** Imports, for one load group, the classes and tokens that the rules turn out to need, and no others. */
export class Loader {
  /** The loaded classes whose constructors can be wired. */
  readonly described = new Set<ClassDescription>();

  constructor(
    private readonly source: Pick<LazySource, 'get'> & Partial<Pick<LazySource, 'typeChecks'>>,
    private readonly errors: ScanwireError[],
    private readonly onValue: (declaration: Declaration) => void,
  ) {}

  /** Imports declarations. One that is not `required` may fail in silence: the application cannot import it to ask for it. */
  *load(declarations: Iterable<Declaration>, required: (declaration: Declaration) => boolean): Steps {
    const unloaded = [...new Set(declarations)].filter((each) => !each.value && each.location);
    if (unloaded.length === 0) return;
    const source = yield* this.source.get();
    const outcomes = yield* settleAll(unloaded, (each) => source.load(each), labelOf);
    for (const [at, outcome] of outcomes.entries()) {
      const declaration = unloaded[at]!;
      if (outcome.status === 'fulfilled') this.onValue(declaration);
      else if (required(declaration)) this.errors.push(importError(declaration.file, outcome.reason));
    }
  }

  /** Ties the classes and tokens among `services` to their declarations. A catalog has done so already. */
  *recognise(
    services: readonly TypeRef[],
    classes: readonly ClassDescription[],
    isWorthTrying: (base: Declaration) => unknown,
  ): Steps {
    yield* this.source.typeChecks?.recognise(this, services, classes, isWorthTrying) ?? [];
  }

  /** Loads classes together with the values of their supertypes. */
  *loadClasses(classes: readonly ClassDescription[], required: boolean): Steps {
    yield* this.load(classes, () => required);
    const loaded = classes.filter((each) => each.value);
    yield* this.load(
      loaded.flatMap((each) => each.supertypes.flatMap(declarationsIn)),
      () => false,
    );
  }

  /** Loads what the constructors of loaded classes name. The project's classes among those are described in turn. */
  *describe(classes: readonly ClassDescription[], required: boolean): Steps {
    for (let round = classes; round.length > 0; required = false) {
      const named: Declaration[] = [];
      const next = new Set<ClassDescription>();
      const collect = (parameters: readonly Parameter[] | undefined): void => {
        for (const found of dependenciesOf(parameters)) {
          if (!('type' in found) || !found.type) continue;
          named.push(...declarationsIn(found.type));
          const head = declarationOf(found.type);
          if (head && isClassDescription(head) && (!head.external || found.kind === 'factory'))
            next.add(head);
        }
      };
      for (const description of round) {
        if (typeof description.value !== 'function') continue;
        this.described.add(description);
        collect(description.parameters);
        for (const constraint of description.constraints ?? []) named.push(...declarationsIn(constraint));
        for (const { parameters, returns } of description.methods ?? []) {
          collect(parameters);
          if (returns) named.push(...declarationsIn(returns));
        }
      }
      yield* this.load(named, (each) => required && !each.external);
      round = [...next].filter((each) => !this.described.has(each));
      yield* this.loadClasses(round, false);
    }
  }
}

/** Loads declarations, and classes with all that their constructors name. Any import may fail. */
export async function loadQuietly(
  source: ClassSource,
  declarations: readonly Declaration[],
  classes: readonly ClassDescription[],
): Promise<void> {
  const loader = new Loader({ get: () => awaitIfPromise('', source) }, [], () => {});
  await runAsync(loader.load(declarations, () => false));
  await runAsync(loader.loadClasses(classes, false));
  await runAsync(loader.describe(classes, false));
}
