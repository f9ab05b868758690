import { ScanwireError } from '../../model/errors.js';
import { aboutServices } from '../rules/conditions.js';
import type { Test } from '../rules/filter.js';
import { endsInClassList } from '../rules/scan-plan.js';
import type { Group, Rule, ScanPlan, Source } from '../rules/scan-plan.js';

/** The kinds of rule that a setting may follow. */
export type RuleKinds = readonly Rule['call'][];

export const ANY_RULE: RuleKinds = ['addClasses', 'addRoots', 'addDecorators', 'addModules'];
export const CLASSES: RuleKinds = ['addClasses', 'addRoots'];
export const CLASSES_OR_DECORATORS: RuleKinds = [...CLASSES, 'addDecorators'];

/** Sources add up until a rule follows. One after a rule starts a new group. */
export function withSource(plan: ScanPlan, source: Source): ScanPlan {
  const group = plan.groups.at(-1);
  return group?.rules.length === 0
    ? withLastGroup(plan, { ...group, sources: [...group.sources, source] })
    : { ...plan, groups: [...plan.groups, { sources: [source], rules: [] }] };
}

export function withRule(plan: ScanPlan, call: Rule['call'], tests: readonly Test[]): ScanPlan {
  const group = plan.groups.at(-1);
  if (!group) throw misplaced(call, 'must follow a source, such as from()');
  const number = plan.groups.flatMap((each) => each.rules).length + 1;
  const rule = {
    number,
    call,
    sources: group.sources,
    tests,
    selectors: [],
    conditions: [],
    args: [],
    preferences: [],
    decorators: [],
  };
  return withLastGroup(plan, { ...group, rules: [...group.rules, rule] });
}

/** A bare class list registers its classes as themselves. */
export function withImpliedRule(plan: ScanPlan): ScanPlan {
  return endsInClassList(plan) ? withRule(plan, 'addClasses', []) : plan;
}

/** Changes the last rule. */
export function withSetting(
  given: ScanPlan,
  call: string,
  allowed: RuleKinds,
  change: (rule: Rule) => Partial<Rule>,
): ScanPlan {
  const plan = withImpliedRule(given);
  const group = plan.groups.at(-1);
  const rule = group?.rules.at(-1);
  if (!group || !rule || !allowed.includes(rule.call))
    throw misplaced(call, `must follow ${allowed.join('() or ')}()`);
  if (rule.forEach && allowed !== ANY_RULE)
    throw misplaced(call, 'cannot follow forEach(), which registers nothing');
  const changed = { ...rule, ...change(rule) };
  const { selectors, lifetime, key, args, strategy, eager, preferences, decorators } = rule;
  const settings = [lifetime, key, strategy, eager, selectors, args, preferences, decorators].flat();
  if (changed.forEach && settings.some(Boolean))
    throw misplaced(call, 'takes the place of as…() and with…(), since it registers nothing');
  if (changed.forEach && aboutServices(changed.conditions).length > 0)
    throw misplaced(call, 'cannot join forEach() with a condition about services');
  return withLastGroup(plan, { ...group, rules: group.rules.with(-1, changed) });
}

function withLastGroup(plan: ScanPlan, group: Group): ScanPlan {
  return { ...plan, groups: plan.groups.with(-1, group) };
}

function misplaced(call: string, trouble: string): ScanwireError {
  return new ScanwireError('invalid-chain', `${call}() ${trouble}.`, { call });
}
