import type { Condition, ScanContext } from '../../model/condition.js';
import type { Service } from '../../model/service.js';
import type { Skip, SkipCode, Transaction } from '../../model/target.js';
import type { Candidate } from '../rules/candidate.js';
import { aboutServices, unmetInContext } from '../rules/conditions.js';
import type { Rule } from '../rules/scan-plan.js';
import type { Waiting } from './deferred-conditions.js';

/**
 * Work that yields what it must wait for. Where nothing is async, it runs to its end without a pause, so
 * that no other code sees the target half changed.
 */
export type Steps = Generator<unknown, void, void>;

/** The state of one scan while it changes its target. It also identifies that scan in registrations. */
export class ScanRun {
  readonly skips: Skip[] = [];
  readonly waiting: Waiting[] = [];
  /** Kept in registrations, so it holds on to nothing else. */
  readonly id: object = {};
  sequence = 0;

  constructor(
    readonly transaction: Transaction,
    readonly context: ScanContext,
  ) {}

  skip(rule: Rule, { description }: Candidate, code: SkipCode, reason: string): void {
    const last = this.skips.at(-1);
    if (last?.description !== description || last.reason !== reason)
      this.skips.push({ description, rule: rule.number, code, reason });
  }

  /** What a plugin's class has the collection add stands or falls with that plugin. */
  *onBehalfOf({ plugin }: Candidate, work: () => unknown): Steps {
    if (plugin === undefined) return yield work();
    this.transaction.actFor?.(plugin);
    yield work();
    this.transaction.actFor?.(undefined);
  }

  /** Settles at once where the environment decides, and otherwise once the services asked about are known. */
  decide(
    conditions: readonly Condition[],
    owner: unknown,
    provides: Service,
    settle: (unmet: string | undefined) => void,
  ): void {
    if (conditions.length === 0) return settle(undefined);
    const unmet = unmetInContext(conditions, this.context);
    const later = aboutServices(conditions);
    if (unmet || later.length === 0) settle(unmet);
    else this.waiting.push({ owner, conditions: later, provides, settle });
  }
}
