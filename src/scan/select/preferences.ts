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

/** A warning for each `prefer()` that none of the classes that the rule can register passes. */
export function unusedPreferences(
  rule: Rule,
  candidates: readonly Candidate[],
  types: () => TypeTable,
): ScanwireError[] {
  return rule.preferences
    .filter((tests) => candidates.every((each) => typeof judge(tests, each, types) === 'string'))
    .map((tests) => {
      const message = withHints(
        `Rule ${rule.number} (${rule.call}) has a prefer() that fits none of its classes.`,
        `It takes a class if ${tests.map((test) => test.passed).join(' and ')}.`,
        'Correct the filter, move it to the rule that registers the implementations, or add .optional().',
      );
      return new ScanwireError('unused-preference', message, { rule: rule.number });
    });
}

/** A warning for each `prefer()` whose classes `addRoots` can never choose: decorators, and subclasses of a concrete class. */
export function powerlessPreferences(
  rule: Rule,
  candidates: readonly Candidate[],
  taken: ReadonlySet<Candidate>,
  types: () => TypeTable,
): ScanwireError[] {
  const takenIds = new Set([...taken].map(({ description }) => description.id));
  const isPowerless = (candidate: Candidate): boolean =>
    !taken.has(candidate) &&
    (looksLikeDecorator(candidate.description) ||
      candidate.description.supertypes.some(({ declaration }) => takenIds.has(declaration!.id)));
  return rule.preferences.flatMap((tests) => {
    const preferred = candidates.filter((each) => typeof judge(tests, each, types) !== 'string');
    if (!preferred[0] || !preferred.every(isPowerless)) return [];
    const message = withHints(
      `Rule ${rule.number} (${rule.call}) prefers ${labelOf(preferred[0].description)}, which it cannot choose.`,
      'Apply a decorator with addDecorators(). To have a subclass serve a concrete class, register it with as().',
    );
    return new ScanwireError('unused-preference', message, { rule: rule.number });
  });
}
