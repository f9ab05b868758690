import type { ScanwireError } from '../../model/errors.js';
import type { TypeTable } from '../../model/type-table.js';
import { looksLikeDecorator } from '../../model/wrapping.js';
import type { Candidate } from '../rules/candidate.js';
import { judge } from '../rules/filter.js';
import type { Rule } from '../rules/scan-plan.js';
import { candidatesOf } from './group-selection.js';
import type { GroupOutcome } from './group-selection.js';
import { misspeltNames } from './misspelt-names.js';
import { ruleError } from './problems.js';

/** The warnings for a rule's misspelt names and unused preferences. */
export function slipsOfRule(rule: Rule, outcome: GroupOutcome): ScanwireError[] {
  const { choices, candidates, loadGroups, passedOver, cameUpEmpty, types } = outcome;
  // A plugin that has failed may have held any name.
  if (loadGroups.some(({ errors }) => errors.length > 0)) return [];
  const choice = choices.get(rule)!;
  const fitting = [...choice.chosen, ...choice.switchedOff];
  const warnings = misspeltNames(rule, candidates, new Set(fitting), loadGroups);
  const taken = rule.preferences[0] && !cameUpEmpty ? candidatesOf(choice) : [];
  if (taken.length === 0) return warnings;
  const isRoots = rule.call === 'addRoots';
  const byAnyRule = new Set([...choices.values()].flatMap(candidatesOf));
  const takenIds = new Set([...byAnyRule].map(({ description }) => description.id));
  // addRoots never chooses a decorator, or a subclass for a concrete class.
  const isPowerless = (candidate: Candidate): boolean =>
    isRoots &&
    !byAnyRule.has(candidate) &&
    (looksLikeDecorator(candidate.description) ||
      (!passedOver.has(candidate) &&
        candidate.description.supertypes.some(({ declaration }) => takenIds.has(declaration!.id))));
  return [...warnings, ...unusedPreferences(rule, isRoots ? candidates : fitting, taken, isPowerless, types)];
}

/**
 * A warning for each `prefer()` that none of the `candidates` passes, or only some that `isPowerless`. One that is a
 * link in a chain of fallbacks is meant: the next one fits, or the earlier ones have chosen for all that is `taken`.
 */
function unusedPreferences(
  rule: Rule,
  candidates: readonly Candidate[],
  taken: readonly Candidate[],
  isPowerless: (candidate: Candidate) => boolean,
  types: () => TypeTable,
): ScanwireError[] {
  const passing = rule.preferences.map((tests) =>
    candidates.filter((each) => typeof judge(tests, each, types) !== 'string'),
  );
  const namesOf = (each: Candidate): string[] =>
    each.loaded ? each.assignableTo.map(({ name }) => name) : [];
  const settled = passing.flat().flatMap(namesOf);
  const isSettled = (names: readonly string[]): boolean =>
    !names[0] || names.some((name) => settled.includes(name));
  return passing.flatMap((preferred, at) => {
    const isMeant = preferred[0]
      ? !preferred.every(isPowerless)
      : passing.slice(at).flat()[0] || (settled[0] && taken.map(namesOf).every(isSettled));
    if (isMeant) return [];
    return ruleError('unused-preference', rule, 'has a prefer() that fits no class that it can choose', [
      `It takes a class if ${rule.preferences[at]!.map((test) => test.passed).join(' and ')}.`,
      preferred[0]
        ? `Remove it. Apply ${preferred[0].name} with addDecorators(), or register it with as().`
        : 'Correct it, or move it to the rule of its class. If that may be absent, name the one that stands in with another prefer() after it.',
    ]);
  });
}
