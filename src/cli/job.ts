import { ScanwireError, messageOf } from '../model/errors.js';
import { toFinding } from './wiring/naming.js';
import type { Finding } from './wiring/wiring.js';

/** What the worker is to do with the user's module. */
export interface Job {
  /** The absolute path. */
  readonly module: string;
  /** The path as the user typed it. */
  readonly shown: string;
  readonly exportName?: string;
  readonly profiles?: readonly string[];
  /** Write or check a catalog, instead of describing the wiring. */
  readonly catalog?: { readonly out: string; readonly check: boolean };
}

/** An error as data, for the way between processes and for `--json`. */
export interface Failure extends Finding {
  readonly problems: readonly Finding[];
}

/** The worker's one message. Its name tells it from anything that the user's code sends. */
export interface Reply {
  readonly scanwireReply: { readonly result: unknown } | { readonly failure: Failure };
}

export function toFailure(thrown: unknown): Failure {
  if (thrown instanceof ScanwireError)
    return { ...toFinding(thrown), problems: thrown.problems.map((problem) => toFinding(problem)) };
  const message = (thrown instanceof Error && thrown.stack) || messageOf(thrown);
  return { code: 'unexpected-error', message, problems: [] };
}
