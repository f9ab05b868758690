import { ScanwireError, combine } from '../../model/errors.js';

/** Keeps a `ScanwireError` for later, so that the scan can go on and find the others. */
export function keep(problems: ScanwireError[], error: unknown): undefined {
  if (!(error instanceof ScanwireError)) throw error;
  problems.push(error);
}

export function attempt<Result>(problems: ScanwireError[], work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    return keep(problems, error);
  }
}

/** One error for them all. Several classes of one file fail with the same words, which are given once. */
export function asOneError(errors: readonly ScanwireError[], subject = 'The scan failed:'): ScanwireError {
  const problems = [...new Map(errors.map((error) => [error.message, error])).values()];
  return problems.length > 1
    ? combine('scan-failed', `${subject} ${problems.length} problems.`, problems)
    : problems[0]!;
}

export function throwProblems(problems: readonly ScanwireError[]): void {
  if (problems.length > 0) throw asOneError(problems);
}
