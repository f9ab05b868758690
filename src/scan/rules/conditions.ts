import type { Condition, ConditionData, ScanContext } from '../../model/condition.js';
import type { ServiceOptions } from '../../model/mark-store.js';
import { nameOf } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import type { ConditionJudge } from './condition-judge.js';

/** Why the environment fails a condition, or `undefined` when it fails none. */
export function unmetInContext(conditions: readonly Condition[], context: ScanContext): string | undefined {
  let reason: string | undefined;
  for (const condition of conditions) reason ??= (context as ConditionJudge).unmet(condition);
  return reason;
}

/** The conditions that ask about other services, and so must wait until those are settled. */
export function aboutServices(conditions: readonly Condition[]): ConditionData[] {
  return conditions.filter(
    (each): each is ConditionData => typeof each === 'object' && Boolean(each.present ?? each.missing),
  );
}

export function unmetByServices(
  conditions: readonly ConditionData[],
  has: (service: Service, key: unknown) => boolean,
): string | undefined {
  for (const { present, missing, key } of conditions) {
    if (present && !has(present, key)) return `it needs ${nameOf(present)} to be registered`;
    if (missing && has(missing, key)) return `it applies only when ${nameOf(missing)} is missing`;
  }
  return undefined;
}

/** Why the environment rules out every one of a class's `@service` marks, for rules that register nothing. */
export function unmetByMarks(marks: readonly ServiceOptions[], context: ScanContext): string | undefined {
  const reasons = marks.map((mark) => unmetInContext([mark.when ?? true], context));
  return reasons.every(Boolean) ? reasons[0] : undefined;
}
