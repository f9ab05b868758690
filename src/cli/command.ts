import { ScanwireError, withHints } from '../model/errors.js';
import type { Output } from './output.js';

export const EXIT = {
  ok: 0,
  /** The command ran, and found something wrong. */
  found: 1,
  /** The command line is wrong. */
  usage: 2,
  /** The command could not do its work. */
  failed: 3,
} as const;

/** The options of all commands, parsed. */
export interface Flags {
  readonly help?: boolean;
  readonly json?: boolean;
  readonly export?: string;
  readonly profile?: readonly string[];
  readonly tsconfig?: string;
  readonly timeout?: string;
  readonly strict?: boolean;
  readonly format?: string;
  readonly out?: string;
  readonly check?: boolean;
  readonly watch?: boolean;
}

export interface Option {
  /** What its value is called. Absent for a switch. */
  readonly value?: string;
  readonly multiple?: boolean;
  readonly short?: string;
  readonly help: string;
}

export type Options = { readonly [Name in keyof Flags]?: Option };

export interface Command {
  readonly name: string;
  /** As help shows them: `<required>`, or `[any number...]`. */
  readonly operands: readonly string[];
  readonly summary: string;
  readonly details: string;
  readonly options: Options;
  /** Gives the exit code. */
  run(operands: readonly string[], flags: Flags, output: Output): Promise<number>;
}

export function usageError(
  headline: string,
  ...hints: readonly (string | false | undefined)[]
): ScanwireError {
  return new ScanwireError('invalid-usage', withHints(headline, ...hints));
}
