import type { Condition } from '../../model/condition.js';
import { labelOf } from '../../model/declaration.js';
import type { ScanwireError } from '../../model/errors.js';
import { isAsyncFunction } from '../../model/lineage.js';
import type { DuplicateStrategy, ModuleRun, Registration } from '../../model/registration.js';
import { nextRound, unmetByServices } from '../../model/service-conditions.js';
import type { Conditional } from '../../model/service-conditions.js';
import type { Changes, Skip, SkipCode, Transaction } from '../../model/target.js';
import type { Candidate } from '../rules/candidate.js';
import type { ConditionJudge } from '../rules/conditions.js';
import { aboutServices } from '../rules/conditions.js';
import type { Rule } from '../rules/scan-plan.js';
import { keepingProblems } from '../select/problems.js';
import { awaitIfPromise } from '../select/steps.js';
import type { Steps } from '../select/steps.js';

/** The state of one scan while it changes its target. */
export class ScanRun {
  readonly skips: Skip[] = [];
  /** Each is called once, with the reason when a condition failed. */
  readonly deferred = new Map<Conditional, (unmet: string | undefined) => Steps | void>();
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
    readonly judge: ConditionJudge,
    readonly problems: ScanwireError[],
  ) {}

  skip(rule: Rule, { description }: Pick<Skip, 'description'>, code: SkipCode, reason: string): void {
    const last = this.skips.at(-1);
    if (last?.description !== description || last.reason !== reason)
      this.skips.push({ description, rule: rule.number, code, reason });
  }

  unmet(conditions: readonly Condition[], owner?: Candidate): string | undefined {
    if (conditions.some((each) => typeof each === 'function')) this.isRepeatable = false;
    return this.judge.unmet(conditions, owner);
  }

  /** What the target gains during `work` stands or falls with the plugin that the class belongs to. */
  onBehalfOf<Result>({ plugin }: Candidate, work: () => Result, module?: ModuleRun): Result {
    if (plugin === undefined && !module) return work();
    this.transaction.actFor(plugin, module);
    try {
      return work();
    } finally {
      this.transaction.actFor(undefined);
    }
  }

  /** Runs a module's `register` or a `forEach` function, unless the scan is bound to fail. */
  *callUser(
    candidate: Candidate,
    name: string,
    callback: unknown,
    call: () => unknown,
    module?: ModuleRun,
  ): Steps {
    if (this.problems.length > 0) return void (this.isComplete = false);
    const what = `${name} of ${labelOf(candidate.description)}, which is async`;
    // `intoSync` stops here, before the function starts what it could not finish.
    if (isAsyncFunction(callback)) yield [what];
    this.transaction.actFor(candidate.plugin, module);
    yield* awaitIfPromise(what, call());
    this.transaction.actFor(undefined);
  }

  /** Adds a registration if its conditions hold. A `present` or `missing` one waits for the scan's other registrations. */
  offer(offer: Offer, onLeftOut: (code: 'condition' | 'declined', reason: string) => void): void {
    const { rule, candidate, registration, strategy, conditions, module } = offer;
    const change = adding(registration, strategy);
    const settle = (unmet: string | undefined, conditional?: Conditional): void => {
      const add = (): string | undefined =>
        conditional ? this.transaction.when(conditional, unmet, change) : change(this.transaction);
      const declined = keepingProblems(this.problems, () => this.onBehalfOf(candidate, add, module));
      if (unmet ?? declined) onLeftOut(unmet ? 'condition' : 'declined', (unmet ?? declined)!);
    };
    if (conditions.length === 0) return settle(undefined);
    const unmet = this.unmet(conditions, candidate);
    if (unmet) return onLeftOut('condition', unmet);
    const conditional = {
      ...this.conditional(rule, candidate, conditions),
      owner: registration.class ?? registration,
      provides: registration.service,
    };
    if (conditional.conditions.length === 0) settle(undefined);
    else this.deferred.set(conditional, (reason) => settle(reason, conditional));
  }

  /** The `present` and `missing` conditions of a class. */
  conditional({ number }: Rule, candidate: Candidate, conditions: readonly Condition[]): Conditional {
    const { class: owner, description } = candidate;
    return { owner, conditions: aboutServices(conditions), scan: this.id, rule: number, description };
  }

  /** Settles all that waits for its `present` or `missing` condition. A module that runs then may add more. */
  *settleDeferred(): Steps {
    const { deferred, transaction } = this;
    while (deferred.size > 0) {
      const round = nextRound(new Set(deferred.keys()), transaction.types);
      const verdicts = round.map(({ conditions }) => unmetByServices(conditions, transaction.has));
      for (const [at, conditional] of round.entries()) {
        yield* deferred.get(conditional)!(verdicts[at]) ?? [];
        deferred.delete(conditional);
      }
    }
  }
}

/** A registration of a rule or of a module's factory method, before its conditions are judged. */
interface Offer {
  readonly rule: Rule;
  readonly candidate: Candidate;
  readonly registration: Registration;
  readonly strategy: DuplicateStrategy;
  readonly conditions: readonly Condition[];
  readonly module?: ModuleRun;
}

/** The target may keep this function, so it is made where it cannot keep the run alive. */
function adding(
  registration: Registration,
  strategy: DuplicateStrategy,
): (target: Changes) => string | undefined {
  return (target) => target.add(registration, strategy);
}
