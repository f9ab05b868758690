import type { Condition, ConditionData } from '../../model/condition.js';
import type { ServiceOptions } from '../../model/mark-store.js';
import type { ConditionJudge } from './condition-judge.js';

/** Why the environment fails a condition, or `undefined` when it fails none. */
export function unmetInContext(conditions: readonly Condition[], judge: ConditionJudge): string | undefined {
  let reason: string | undefined;
  for (const condition of conditions) reason ??= judge.unmet(condition);
  return reason;
}

/** The conditions that ask about other services, and so must wait until those are settled. */
export function aboutServices(conditions: readonly Condition[]): ConditionData[] {
  return conditions.filter(
    (each): each is ConditionData => typeof each === 'object' && Boolean(each.present ?? each.missing),
  );
}

/** Why the environment rules out every one of a class's `@service` marks, for rules that register nothing. */
export function unmetByMarks(marks: readonly ServiceOptions[], judge: ConditionJudge): string | undefined {
  const reasons = marks.map((mark) => unmetInContext([mark.when ?? true], judge));
  return reasons.every(Boolean) ? reasons[0] : undefined;
}
