import type { Parameter } from '../../model/dependency.js';
import { constructorParameters, withNamedArguments } from '../../model/parameters.js';
import type { NamedArguments } from '../../model/provider.js';
import type { TypeTable } from '../../model/type-table.js';
import type { Candidate } from './candidate.js';
import type { Rule } from './scan-plan.js';

export interface FilledConstructor {
  /** With the arguments in place. */
  readonly parameters: readonly Parameter[];
  /** Those that the class has parameters for. */
  readonly args: NamedArguments | undefined;
}

/** Gives each class of a rule the arguments that it has parameters for, and notes those that none takes. */
export class RuleArguments {
  readonly #offered = new Set<string>();
  readonly #taken = new Set<string>();

  constructor(
    readonly rule: Rule,
    readonly types: TypeTable,
    /** Whether to read trailing parameters with defaults from the text of a class that has no types. */
    private readonly complete = rule.args.length > 0,
  ) {}

  get unused(): string[] {
    return [...this.#offered].filter((name) => !this.#taken.has(name));
  }

  /** A `decoratedBy` class is also offered the arguments of the class that it wraps, which win. */
  fill(candidate: Candidate, wrapped?: Candidate): FilledConstructor {
    const { args: settings } = this.rule;
    const own = constructorParameters(candidate.class, this.types, undefined, this.complete);
    if (settings.length === 0) return { parameters: own, args: undefined };
    const offeredTo = (each: Candidate | undefined): NamedArguments =>
      Object.assign({}, ...settings.map((setting) => each?.ask(setting))) as NamedArguments;
    const ofWrapped = Object.entries(offeredTo(wrapped)).filter(([, value]) => value !== undefined);
    const offered = { ...offeredTo(candidate), ...Object.fromEntries(ofWrapped) };
    const taken = new Set<string>();
    const parameters = withNamedArguments(own, offered, taken);
    for (const name of Object.keys(offered)) this.#offered.add(name);
    for (const name of taken) this.#taken.add(name);
    const args = Object.fromEntries([...taken].map((name) => [name, offered[name]]));
    return { parameters, args: taken.size > 0 ? args : undefined };
  }
}
