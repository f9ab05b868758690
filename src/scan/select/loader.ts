import { isClassDescription } from '../../model/declaration.js';
import type { ClassDescription, Declaration } from '../../model/declaration.js';
import { walkDependency } from '../../model/dependency.js';
import type { Parameter } from '../../model/dependency.js';
import type { ScanwireError } from '../../model/errors.js';
import { argumentsOf, declarationOf, isToken, valuesIn } from '../../model/service.js';
import type { Service, TypeRef } from '../../model/service.js';
import { importError } from './finding.js';
import type { LazySource } from './finding.js';

function declarationsIn(type: TypeRef): Declaration[] {
  const declaration = declarationOf(type);
  return [...(declaration ? [declaration] : []), ...argumentsOf(type).flatMap(declarationsIn)];
}

/** Imports, for one unit, the classes and tokens that the rules turn out to need, and no others. */
export class Loader {
  /** The loaded classes whose constructors can be wired. */
  readonly described = new Set<ClassDescription>();

  constructor(
    private readonly source: LazySource,
    private readonly errors: ScanwireError[],
    private readonly onValue: (declaration: Declaration) => void,
  ) {}

  /** What is not `required` may fail quietly: nobody else can have imported it either, so nothing refers to it. */
  async load(
    declarations: Iterable<Declaration>,
    required: (declaration: Declaration) => boolean,
  ): Promise<void> {
    const unloaded = [...new Set(declarations)].filter((each) => !each.value && each.location);
    if (unloaded.length === 0) return;
    const source = await this.source.get();
    const outcomes = await Promise.allSettled(unloaded.map((each) => source.load(each)));
    for (const [at, outcome] of outcomes.entries()) {
      const declaration = unloaded[at]!;
      if (outcome.status === 'fulfilled') this.onValue(declaration);
      else if (required(declaration)) this.errors.push(importError(declaration.file, outcome.reason));
    }
  }

  /** Ties the classes and tokens that filters name to their declarations, so that syntax can decide the rest. */
  async recognise(services: readonly Service[], classes: readonly ClassDescription[]): Promise<void> {
    const values = services.flatMap(valuesIn);
    if (values.length === 0) return;
    const supertypes = [...new Set(classes.flatMap((each) => each.supertypes.flatMap(declarationsIn)))];
    const all = [...supertypes, ...classes];
    for (const value of values) {
      const isKnown = (): boolean => all.some((each) => each.value === value);
      // Bundlers rename a class to _Name or Name$1.
      const bare = (name: string): string => name.replace(/^_|\$?\d+$/g, '');
      if (!isKnown())
        await this.load(
          all.filter((each) => bare(each.name) === bare(value.name)),
          () => false,
        );
      // A token's description, and the name of a minified class, say nothing about the declaration.
      const mayBeIt = (each: Declaration): boolean =>
        isToken(value)
          ? each.kind !== 'class'
          : each.kind === 'class' && (each.external || value.name.length < 3);
      if (!isKnown()) await this.load(supertypes.filter(mayBeIt), () => false);
    }
  }

  /** Loads classes together with the values of their supertypes. */
  async loadClasses(classes: readonly ClassDescription[], required: boolean): Promise<void> {
    await this.load(classes, () => required);
    const loaded = classes.filter((each) => each.value);
    await this.load(
      loaded.flatMap((each) => each.supertypes.flatMap(declarationsIn)),
      () => false,
    );
  }

  /** Loads what the constructors of loaded classes name. The project's classes among those are described in turn. */
  async describe(classes: readonly ClassDescription[], required: boolean): Promise<void> {
    for (let round = classes; round.length > 0; required = false) {
      const named: Declaration[] = [];
      const next = new Set<ClassDescription>();
      const collect = (parameters: readonly Parameter[] = []): void => {
        for (const { dependency } of parameters) {
          walkDependency(dependency, (found) => {
            if (!('type' in found) || !found.type) return;
            named.push(...declarationsIn(found.type));
            const head = declarationOf(found.type);
            if (head && isClassDescription(head) && (!head.external || found.kind === 'factory'))
              next.add(head);
          });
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
      await this.load(named, (each) => required && !each.external);
      round = [...next].filter((each) => !this.described.has(each));
      await this.loadClasses(round, false);
    }
  }
}
