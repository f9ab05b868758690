import type { Condition, ScanContext } from '../../model/condition.js';
import { labelOf } from '../../model/declaration.js';
import type { ScanwireError } from '../../model/errors.js';
import { isAsyncFunction } from '../../model/lineage.js';
import type { DuplicateStrategy, Registration } from '../../model/registration.js';
import type { Service } from '../../model/service.js';
import type { Skip, SkipCode, Transaction } from '../../model/target.js';
import type { Candidate } from '../rules/candidate.js';
import { aboutServices, unmetInContext } from '../rules/conditions.js';
import type { Rule } from '../rules/scan-plan.js';
import { awaitIfPromise } from '../select/steps.js';
import type { Steps } from '../select/steps.js';
import type { Deferred } from './deferred-conditions.js';

/** The state of one scan while it changes its target. */
export class ScanRun {
  readonly skips: Skip[] = [];
  readonly deferred: Deferred[] = [];
  /** The proposals that the target did not add. */
  readonly declined = new Set<object>();
  /** Identifies the scan in its registrations. An empty object, so that they do not keep the run alive. */
  readonly id: object = {};
  sequence = 0;
  /** False once it has run code of the user's that may do something else the next time. */
  isRepeatable = true;
  /** False once a problem has made it skip work. The later checks would then report services that only seem missing. */
  isComplete = true;

  constructor(
    readonly transaction: Transaction,
    readonly context: ScanContext,
    readonly problems: ScanwireError[],
  ) {}

  skip(rule: Rule, { description }: Pick<Skip, 'description'>, code: SkipCode, reason: string): void {
    const last = this.skips.at(-1);
    if (last?.description !== description || last.reason !== reason)
      this.skips.push({ description, rule: rule.number, code, reason });
  }

  unmet(conditions: readonly Condition[]): string | undefined {
    if (conditions.some((each) => typeof each === 'function')) this.isRepeatable = false;
    return unmetInContext(conditions, this.context);
  }

  /** What the target gains during `work` stands or falls with the plugin that the class belongs to. */
  onBehalfOf<Result>({ plugin }: Candidate, work: () => Result): Result {
    if (plugin === undefined) return work();
    this.transaction.actFor(plugin);
    try {
      return work();
    } finally {
      this.transaction.actFor(undefined);
    }
  }

  /** Gives the reason when the registration was not added. */
  add(candidate: Candidate, registration: Registration, strategy: DuplicateStrategy): string | undefined {
    return this.onBehalfOf(candidate, () => this.transaction.add(registration, strategy));
  }

  /** Runs a module's `register` or a `forEach` function, unless the scan is bound to fail. */
  *callUser(candidate: Candidate, name: string, callback: unknown, call: () => unknown): Steps {
    if (this.problems.length > 0) return void (this.isComplete = false);
    const what = `${name} of ${labelOf(candidate.description)}, which is async`;
    // `intoSync` stops here, before the function starts what it could not finish.
    if (isAsyncFunction(callback)) yield [what];
    this.transaction.actFor(candidate.plugin);
    yield* awaitIfPromise(what, call());
    this.transaction.actFor(undefined);
  }

  /** Calls `settle` at once, unless a `present` or `missing` condition must wait for the scan's other registrations. */
  decide(
    conditions: readonly Condition[],
    owner: unknown,
    provides: Service,
    settle: (unmet: string | undefined) => void,
  ): void {
    if (conditions.length === 0) return settle(undefined);
    const unmet = this.unmet(conditions);
    const later = aboutServices(conditions);
    if (unmet || later.length === 0) settle(unmet);
    else this.deferred.push({ owner, conditions: later, provides, settle });
  }
}
