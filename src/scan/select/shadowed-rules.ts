import { labelOf } from '../../model/declaration.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { Candidate } from '../rules/candidate.js';
import type { Rule } from '../rules/scan-plan.js';
import { selectorsOf } from '../rules/selectors.js';

/** A class that another rule took first, and the settings that it therefore goes without. */
export interface Loss {
  readonly candidate: Candidate;
  readonly winner: string;
  readonly settings: readonly (string | false)[];
}

export function shadowWarning(rule: Rule, losses: readonly Loss[]): ScanwireError | undefined {
  const real = losses.filter(({ settings }) => settings.some(Boolean));
  if (!real[0]) return undefined;
  const lines = real.map(
    ({ candidate, winner, settings }) =>
      `${labelOf(candidate.description)} was taken by ${winner}, and goes without ${settings.filter(Boolean).join(' and ')}.`,
  );
  const message = withHints(
    `Rule ${rule.number} (${rule.call}) comes too late: the first rule to take a class decides its settings.`,
    ...[...new Set(lines)].slice(0, 3),
    'Put the narrower rule first, or leave its classes out of the other with except().',
  );
  const { class: type, file, line } = real[0].candidate;
  return new ScanwireError('shadowed-rule', message, { rule: rule.number, class: type, file, line });
}

/**
 * Warns of a `when()` that has no effect, because an earlier rule without one registers the same classes. It warns
 * even when the condition is false, since that is when a fake that was meant for tests reaches production.
 */
export function shadowedCondition(
  rule: Rule,
  fitting: readonly Candidate[],
  choices: ReadonlyMap<Rule, { readonly chosen: readonly Candidate[] }>,
): ScanwireError | undefined {
  const doesTheSame = (other: Rule): boolean =>
    other.number < rule.number &&
    other.call === rule.call &&
    !(other.conditions[0] !== undefined || other.key || other.forEach || rule.key || rule.forEach) &&
    selectorsOf(rule).every((selector) => selectorsOf(other).includes(selector));
  const rivals = [...choices].filter(([other]) => doesTheSame(other));
  const losses = fitting.flatMap((candidate) => {
    const rival = rivals.find(([, { chosen }]) => chosen.includes(candidate));
    return rival ? { candidate, winner: `rule ${rival[0].number}`, settings: ['when()'] } : [];
  });
  return losses.length === fitting.length ? shadowWarning(rule, losses) : undefined;
}
