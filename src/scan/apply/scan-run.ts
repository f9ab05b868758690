import type { Condition, ScanContext } from '../../model/condition.js';
import { labelOf } from '../../model/declaration.js';
import type { ScanwireError } from '../../model/errors.js';
import { isAsyncFunction } from '../../model/lineage.js';
import type { Service } from '../../model/service.js';
import type { Skip, SkipCode, Transaction } from '../../model/target.js';
import type { Candidate } from '../rules/candidate.js';
import { aboutServices, unmetInContext } from '../rules/conditions.js';
import type { Rule } from '../rules/scan-plan.js';
import { waitFor } from '../select/steps.js';
import type { Steps } from '../select/steps.js';
import type { Waiting } from './deferred-conditions.js';

/** The state of one scan while it changes its target. It also identifies that scan in registrations. */
export class ScanRun {
  readonly skips: Skip[] = [];
  readonly waiting: Waiting[] = [];
  /** The proposals that the target did not add. */
  readonly declined = new Set<object>();
  /** Kept in registrations, so it holds on to nothing else. */
  readonly id: object = {};
  sequence = 0;
  /** False once it has run code of the user's that may do something else the next time. */
  isRepeatable = true;
  /** False once a problem has made it leave work undone, so that what is then missing proves nothing. */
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

  /** Runs a module's `register` or a `forEach` function, unless the scan is bound to fail. */
  *callUser(candidate: Candidate, name: string, callback: unknown, call: () => unknown): Steps {
    this.isRepeatable = false;
    if (this.problems.length > 0) return void (this.isComplete = false);
    const what = `${name} of ${labelOf(candidate.description)}, which is async`;
    // `intoSync` stops here, before the function starts what it could not finish.
    if (isAsyncFunction(callback)) yield [what];
    const { plugin } = candidate;
    if (plugin !== undefined) this.transaction.actFor(plugin);
    yield* waitFor(what, call());
    if (plugin !== undefined) this.transaction.actFor(undefined);
  }

  /** Settles at once where the environment decides, and otherwise once the services asked about are known. */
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
    else this.waiting.push({ owner, conditions: later, provides, settle });
  }
}
