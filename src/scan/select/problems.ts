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

export function emptyRule(
  { number, call }: Rule,
  trouble: string,
  skips: readonly Skip[],
  hint?: string | false,
): ScanwireError {
  const message = withHints(
    `Rule ${number} (${call}) ${trouble}.`,
    ...skips.slice(0, 3).map(({ description, reason }) => `${labelOf(description)}: ${reason}.`),
    hint,
    'If the rule may be empty, add .optional().',
  );
  return new ScanwireError('empty-rule', message, { rule: number });
}

export function scanError(problems: readonly ScanwireError[]): ScanwireError {
  return asOneError('scan-failed', 'The scan failed:', problems);
}

export function throwProblems(problems: readonly ScanwireError[]): void {
  if (problems.length > 0) throw scanError(problems);
}
