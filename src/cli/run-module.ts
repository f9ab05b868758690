import { resolve } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';
import { DEFAULT_TIMEOUT, runInWorker } from '../generate/shared/worker-process.js';
import type { Job, Launch } from '../generate/shared/worker-process.js';
import { ScanwireError, withHints } from '../model/errors.js';
import { isFile, isFolder, realPath } from '../project/files.js';
import { isModule, spellingsOf } from '../project/module-names.js';
import { asValue, usageError } from './command.js';
import type { Flags } from './command.js';
import type { Wiring } from './wiring/wiring.js';

/** The options of every command that loads a module. */
export const MODULE_OPTIONS: readonly Option[] = [
  new Option('--export <name>', 'The export to use, if it is not the default one').argParser(asValue),
  new Option(
    '--tsconfig <file>',
    'The tsconfig for loading TypeScript (default: the nearest to the module)',
  ).argParser(asFile),
  new Option('--timeout <seconds>', 'How long the module may take')
    .default(DEFAULT_TIMEOUT)
    .argParser(asSeconds),
];

/** The options of the commands that look at the wiring. */
export const WIRING_OPTIONS: readonly Option[] = [
  new Option('--profile <name>', 'Run the scan with this profile instead of its own; repeatable').argParser(
    (name, earlier: readonly string[] = []) => [...earlier, asValue(name)],
  ),
  ...MODULE_OPTIONS,
];

function asFile(path: string): string {
  if (!isFile(path)) throw new InvalidArgumentError('It is not a file.');
  return path;
}

function asSeconds(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('It must be a number of seconds.');
  return Number(text);
}

/** Finds the module first, so that a mistake in its path never starts a process. */
export function planLaunch(shown: string, flags: Flags, task?: Partial<Job>): Launch {
  return {
    job: { module: locateModule(shown), shown, exportName: flags.export, profiles: flags.profile, ...task },
    execArgv: process.execArgv,
    tsconfig: flags.tsconfig,
    seconds: flags.timeout,
  };
}

function locateModule(shown: string): string {
  const path = resolve(shown);
  if (isFile(path) && !isModule(path)) throw usageError(`${shown} is not a TypeScript or JavaScript module.`);
  const found = [path, ...spellingsOf(path)].find(isFile);
  if (found) return realPath(found);
  const message = withHints(
    isFolder(path) ? `${shown} is a folder.` : `${shown} does not exist (looked for ${path}).`,
    'Name the file that exports your scan or collection.',
  );
  throw new ScanwireError('module-not-found', message, { file: shown });
}

export function loadWiring(
  module: string,
  flags: Flags,
  task?: Pick<Job, 'readSources' | 'explain'>,
): Promise<Wiring> {
  return runInWorker(planLaunch(module, flags, task));
}
