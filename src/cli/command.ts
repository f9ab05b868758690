import { InvalidArgumentError, Option } from 'commander';
import { ScanwireError, withHints } from '../model/errors.js';
import type { Terminal } from './terminal.js';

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
  readonly export?: string;
  readonly profile?: readonly string[];
  readonly tsconfig?: string;
  readonly timeout?: number;
  readonly strict?: boolean;
  readonly format?: string;
  readonly out?: string;
  readonly check?: boolean;
  readonly watch?: boolean;
}

export interface Command {
  readonly name: string;
  /** In commander's syntax: `<required> [any number...]`. */
  readonly operands: string;
  readonly summary: string;
  readonly details: string;
  readonly options: readonly Option[];
  /** Gives the exit code. */
  readonly run: (operands: readonly string[], flags: Flags, terminal: Terminal) => Promise<number>;
}

export function usageError(
  headline: string,
  ...hints: readonly (string | false | undefined)[]
): ScanwireError {
  return new ScanwireError('invalid-usage', withHints(headline, ...hints));
}

/** Commander would take the next flag for the value, so that `--out --check` wrote a file named "--check". */
export function asValue(text: string): string {
  if (text === '' || text.startsWith('-')) throw new InvalidArgumentError('The option needs a value.');
  return text;
}

export function outOption(description: string): Option {
  return new Option('-o, --out <file>', description).argParser(asValue);
}
