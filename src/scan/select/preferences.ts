import type { ScanwireError } from '../../model/errors.js';
import type { TypeTable } from '../../model/type-table.js';
import type { Candidate } from '../rules/candidate.js';
import { judge } from '../rules/filter.js';
import type { Rule } from '../rules/scan-plan.js';
import { ruleError } from './problems.js';

/** Notes which of a rule's `prefer()` calls a loaded class passes. */
export function rankByPreference({ preferences }: Rule, candidate: Candidate, types: TypeTable): void {
  const passes = preferences.map((tests) => judge(tests, candidate, () => types) === true);
  if (passes.includes(true)) candidate.preference ??= passes;
}

/**
 * A warning for each `prefer()` that none of the `candidates` passes, or only some that `isPowerless`. One that is a
 * link in a chain of fallbacks is meant: the next one fits, or the earlier ones have chosen for all that is `taken`.
 */
export function unusedPreferences(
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
