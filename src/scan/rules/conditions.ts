import { booleanOf } from '../../model/boolean-text.js';
import { valueAt } from '../../model/condition.js';
import type { Condition, ConditionData, ScanContext } from '../../model/condition.js';
import { show } from '../../model/errors.js';
import type { ServiceOptions } from '../../model/mark-store.js';
import { isPlainObject } from '../../model/plain-data.js';
import { nameOf } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import { requireAnswer } from './answers.js';

function isOn(value: unknown): boolean {
  return typeof value === 'string' ? (booleanOf(value) ?? value.trim() !== '') : Boolean(value);
}

/** As text, since environment variables are text. Against a boolean, each spelling of that boolean will do. */
function isEqual(value: unknown, wanted: string | number | boolean): boolean {
  // A section of the configuration has no text, and may throw when asked for one.
  if (isPlainObject(value)) return false;
  const [text, wantedText] = [String(value), String(wanted)];
  if (text === wantedText) return true;
  if (typeof wanted === 'number') return text.trim() !== '' && Number(text) === wanted;
  const isSwitch = typeof value === 'boolean' || /^(true|false)$/.test(wantedText);
  return isSwitch && booleanOf(text) !== undefined && booleanOf(text) === booleanOf(wantedText);
}

/** Why the environment fails a condition, or `undefined` when it fails none. Never shows a configured value. */
export function unmetInContext(conditions: readonly Condition[], context: ScanContext): string | undefined {
  for (const condition of conditions) {
    if (condition === false) return 'its condition is false';
    if (typeof condition === 'function' && !isOn(requireAnswer('when', condition(context)))) {
      return `its condition ${condition.name && condition.name !== 'when' ? `${condition.name} ` : ''}is false`;
    }
    if (typeof condition !== 'object') continue;
    const { profile, config, equals } = condition;
    const profiles = [profile ?? []].flat();
    const isActive = (name: string): boolean =>
      context.profiles.includes(name.replace(/^!/, '')) !== name.startsWith('!');
    if (profile && !profiles.some(isActive)) return `it needs the profile ${profiles.map(show).join(' or ')}`;
    if (!config) continue;
    const value = valueAt(context.config, config);
    if (!(equals === undefined ? isOn(value) : isEqual(value, equals))) {
      return `it needs the setting ${show(config)} to be ${equals === undefined ? 'on' : show(equals)}`;
    }
  }
  return undefined;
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
