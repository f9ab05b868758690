import { ScanwireError, messageOf } from '../model/errors.js';
import { toFinding } from './wiring/naming.js';
import type { Finding } from './wiring/wiring.js';

/** An error as data, for the way between processes and for `--json`. */
export interface Failure extends Finding {
  readonly problems: readonly Finding[];
}

export function toFailure(thrown: unknown): Failure {
  if (thrown instanceof ScanwireError)
    return { ...toFinding(thrown), problems: thrown.problems.map((problem) => toFinding(problem)) };
  const message = (thrown instanceof Error && thrown.stack) || messageOf(thrown);
  return { code: 'unexpected-error', message, problems: [] };
}
