import type { Reach } from '../../model/registration.js';
import type { Class, Service } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { isWrittenWider, namesExactly } from '../rules/breadth.js';
import type { Candidate } from '../rules/candidate.js';
import type { Rule } from '../rules/scan-plan.js';
import { selectorsOf } from '../rules/selectors.js';

/** What a rule has selected. It is looked at only where two rules meet in one class. */
export class RuleReach implements Reach {
  #byClass: Map<Class, Candidate> | undefined;
  readonly #held = new WeakMap<RuleReach, boolean>();

  constructor(
    private readonly rule: Rule,
    private readonly chosen: readonly Candidate[],
  ) {}

  isWider(other: RuleReach, type: Class): boolean {
    if (namesExactly(this.rule, this.#candidate(type)!)) return false;
    const holds = this.#holds(other);
    if (holds !== other.#holds(this)) return holds;
    // Of two rules that merely overlap, only a catch-all is plainly the wider.
    return (holds || this.rule.tests.every((test) => test.isExcept)) && isWrittenWider(this.rule, other.rule);
  }

  servicesUnder(rule: Rule, type: Class, types: TypeTable): Service[] {
    return selectorsOf(rule).flatMap((selector) => selector.services(this.#candidate(type)!, types));
  }

  #candidate(type: Class): Candidate | undefined {
    return (this.#byClass ??= new Map(this.chosen.map((each) => [each.class, each]))).get(type);
  }

  #holds(other: RuleReach): boolean {
    const holds = this.#held.get(other) ?? other.chosen.every((each) => this.#candidate(each.class));
    this.#held.set(other, holds);
    return holds;
  }
}
