import { labelOf } from '../../model/declaration.js';
import { ScanwireError, asOneError, withHints } from '../../model/errors.js';
import type { Skip } from '../../model/target.js';
import type { Rule } from '../rules/scan-plan.js';

/** Keeps a `ScanwireError` for later, so that the scan can go on and find the others. */
export function keepProblem(problems: ScanwireError[], error: unknown): undefined {
  if (!(error instanceof ScanwireError)) throw error;
  problems.push(error);
}

export function keepingProblems<Result>(problems: ScanwireError[], work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    return keepProblem(problems, error);
  }
}

/** An error or warning about a rule. `trouble` completes "Rule 1 (addClasses) …". */
export function ruleError(
  code: string,
  { number, call }: Rule,
  trouble: string,
  hints: readonly (string | false | undefined)[],
  details?: object,
): ScanwireError {
  const message = withHints(`Rule ${number} (${call}) ${trouble}.`, ...hints);
  return new ScanwireError(code, message, { rule: number, ...details });
}

export function emptyRule(
  rule: Rule,
  trouble: string,
  skips: readonly Skip[],
  hint?: string | false,
  details?: object,
): ScanwireError {
  const reasons = skips.slice(0, 3).map(({ description, reason }) => `${labelOf(description)}: ${reason}.`);
  return ruleError(
    'empty-rule',
    rule,
    trouble,
    [...reasons, hint, 'If the rule may be empty, add .optional().'],
    details,
  );
}

export function scanError(problems: readonly ScanwireError[]): ScanwireError {
  return asOneError('scan-failed', 'The scan failed:', problems);
}

export function throwProblems(problems: readonly ScanwireError[]): void {
  if (problems.length > 0) throw scanError(problems);
}
