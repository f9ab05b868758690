import { labelOf } from '../../model/declaration.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { TypeTable } from '../../model/type-table.js';
import { looksLikeDecorator } from '../../model/wrapping.js';
import type { Candidate } from '../rules/candidate.js';
import { judge } from '../rules/filter.js';
import type { Rule } from '../rules/scan-plan.js';

/** Notes which of a rule's `prefer()` calls a loaded class passes. */
export function rankByPreference({ preferences }: Rule, candidate: Candidate, types: TypeTable): void {
  const passes = preferences.map((tests) => judge(tests, candidate, () => types) === true);
  if (passes.includes(true)) candidate.preference ??= passes;
}

/**
 * A warning for each `prefer()` that none of the classes that the rule can register passes. One that is a link in a
 * chain of fallbacks is meant: the next one fits, or the earlier ones have chosen for every service that is `taken`.
 */
export function unusedPreferences(
  rule: Rule,
  candidates: readonly Candidate[],
  taken: readonly Candidate[],
  types: () => TypeTable,
): ScanwireError[] {
  const passing = rule.preferences.map((tests) =>
    candidates.filter((each) => typeof judge(tests, each, types) !== 'string'),
  );
  const unfit = rule.preferences.slice(passing.findLastIndex((each) => each[0]) + 1);
  if (unfit.length === 0) return [];
  const namesOf = ({ assignableTo }: Candidate): string[] => assignableTo.map(({ name }) => name);
  const settled = new Set(
    passing
      .flat()
      .filter((each) => each.loaded)
      .flatMap(namesOf),
  );
  const isSettled = (names: readonly string[]): boolean =>
    !names[0] || names.some((name) => settled.has(name));
  if (settled.size > 0 && taken.map(namesOf).every(isSettled)) return [];
  return unfit.map((tests) => {
    const message = withHints(
      `Rule ${rule.number} (${rule.call}) has a prefer() that fits none of its classes.`,
      `It takes a class if ${tests.map((test) => test.passed).join(' and ')}.`,
      'Correct the filter or the sources, or move it to the rule that registers the implementations.',
      'If its class may be absent, name the one that stands in with another prefer() after it.',
    );
    return new ScanwireError('unused-preference', message, { rule: rule.number });
  });
}

/** A warning for each `prefer()` whose classes `addRoots` can never choose: decorators, and subclasses of a concrete class. */
export function powerlessPreferences(
  rule: Rule,
  candidates: readonly Candidate[],
  taken: ReadonlySet<Candidate>,
  passedOver: ReadonlyMap<Candidate, unknown>,
  types: () => TypeTable,
): ScanwireError[] {
  const takenIds = new Set([...taken].map(({ description }) => description.id));
  const isPowerless = (candidate: Candidate): boolean =>
    !taken.has(candidate) &&
    (looksLikeDecorator(candidate.description) ||
      (!passedOver.has(candidate) &&
        candidate.description.supertypes.some(({ declaration }) => takenIds.has(declaration!.id))));
  return rule.preferences.flatMap((tests) => {
    const preferred = candidates.filter((each) => typeof judge(tests, each, types) !== 'string');
    if (!preferred[0] || !preferred.every(isPowerless)) return [];
    const message = withHints(
      `Rule ${rule.number} (${rule.call}) prefers ${labelOf(preferred[0].description)}, which it cannot choose.`,
      'Apply a decorator with addDecorators(). To have a subclass serve a concrete class, register it with as(). Then remove the prefer().',
    );
    return new ScanwireError('unused-preference', message, { rule: rule.number });
  });
}
