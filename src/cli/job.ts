import type { GenerateOptions } from '../generate/shared/generator.js';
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
  /** Also look for what only the source files show: a stale catalog, a misnamed contract. */
  readonly readSources?: boolean;
  /** The name whose generic lists are wanted. */
  readonly explain?: string;
  /** Write or check a catalog or compiled wiring, instead of describing the wiring. */
  readonly generate?: Omit<GenerateOptions, 'module'> & { readonly compile?: boolean };
}

/** An error as data, for the way between processes and for `--json`. */
export interface Failure extends Finding {
  readonly problems: readonly Finding[];
  /** When generating failed: the paths whose change may cure it. */
  readonly watch?: unknown;
}

/** The worker's one message. Its name tells it from anything that the user's code sends. */
export interface Reply {
  readonly scanwireReply: { readonly result: unknown } | { readonly failure: Failure };
}

export function toFailure(thrown: unknown): Failure {
  if (thrown instanceof ScanwireError) {
    const problems = thrown.problems.map((problem) => toFinding(problem));
    return { ...toFinding(thrown), problems, watch: thrown.watch };
  }
  const message = (thrown instanceof Error && thrown.stack) || messageOf(thrown);
  return { code: 'unexpected-error', message, problems: [] };
}
