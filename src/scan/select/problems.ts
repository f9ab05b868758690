import { ScanwireError, asOneError } from '../../model/errors.js';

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

export function scanError(problems: readonly ScanwireError[]): ScanwireError {
  return asOneError('scan-failed', 'The scan failed:', problems);
}

export function throwProblems(problems: readonly ScanwireError[]): void {
  if (problems.length > 0) throw scanError(problems);
}
