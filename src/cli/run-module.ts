import { fork } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { isModule, isTypeScript, spellingsOf } from '../project/module-names.js';
import { isFile, isFolder, realPath } from '../project/files.js';
import { upFrom } from '../project/paths.js';
import { untilSettled } from '../generate/shared/generator.js';
import type { GenerateResult } from '../generate/shared/generator.js';
import { ScanwireError, show, withHints } from '../model/errors.js';
import { usageError } from './command.js';
import type { Flags, Options } from './command.js';
import type { Failure, Job, Reply } from './job.js';
import type { Wiring } from './wiring/wiring.js';

const DEFAULT_TIMEOUT = 120;

/** The options of every command that loads a module. */
export const MODULE_OPTIONS: Options = {
  export: { value: 'name', help: 'The export to use, if it is not the default one' },
  tsconfig: {
    value: 'file',
    help: 'The tsconfig for loading TypeScript (default: the nearest to the module)',
  },
  timeout: { value: 'seconds', help: `How long the module may take (default: ${DEFAULT_TIMEOUT})` },
};

/** The options of the commands that look at the wiring. */
export const WIRING_OPTIONS: Options = {
  profile: {
    value: 'name',
    multiple: true,
    help: 'Run the scan with this profile instead of its own; repeatable',
  },
  ...MODULE_OPTIONS,
};

/** A job, with how to start its process. */
export interface Launch {
  readonly job: Job;
  readonly tsconfig: string | undefined;
  readonly seconds: number;
}

/** Checks the arguments, so that a mistake in them never starts a process. */
export function planLaunch(shown: string, flags: Flags, generate?: Job['generate']): Launch {
  const module = locateModule(shown);
  const seconds = Number(flags.timeout ?? DEFAULT_TIMEOUT);
  if (!(seconds > 0))
    throw usageError(`--timeout needs a number of seconds, but got ${show(flags.timeout)}.`);
  if (flags.tsconfig !== undefined && !isFile(flags.tsconfig))
    throw usageError(`--tsconfig names ${flags.tsconfig}, which is not a file.`);
  const nearest = upFrom(dirname(module))
    .map((folder) => join(folder, 'tsconfig.json'))
    .find(isFile);
  return {
    job: { module, shown, exportName: flags.export, profiles: flags.profile, generate },
    tsconfig: flags.tsconfig ?? process.env.TSX_TSCONFIG_PATH ?? nearest,
    seconds,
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
  extras?: Pick<Job, 'readSources' | 'explain'>,
): Promise<Wiring> {
  const launch = planLaunch(module, flags);
  return runModule({ ...launch, job: { ...launch.job, ...extras } });
}

/** Runs a job that generates a file, again with more real classes as long as stand-ins fall short. */
export function runGenerator({ job, ...launch }: Launch, signal?: AbortSignal): Promise<GenerateResult> {
  return untilSettled((run) =>
    runModule({ ...launch, job: { ...job, generate: { ...job.generate!, run } } }, signal),
  );
}

/** Runs a job in a fresh process. A JavaScript module gets the TypeScript loader only if it proves to need it. */
export async function runModule<Result>(launch: Launch, signal?: AbortSignal): Promise<Result> {
  const typeScript = isTypeScript(launch.job.module);
  let outcome = await attempt(launch, typeScript, signal);
  if (!typeScript && 'failure' in outcome && needsLoader(outcome.failure))
    outcome = await attempt(launch, true, signal);
  if ('result' in outcome) return outcome.result as Result;
  const { code, message, ...facts } = outcome.failure;
  throw new ScanwireError(code, message, facts);
}

function needsLoader(failure: Failure): boolean {
  return [failure, ...failure.problems].some(({ code }) => code === 'typescript-not-importable');
}

async function attempt(
  { job, tsconfig, seconds }: Launch,
  withLoader: boolean,
  signal: AbortSignal | undefined,
): Promise<Reply['scanwireReply']> {
  const worker = fork(new URL('cli-worker.js', import.meta.url), [JSON.stringify(job)], {
    execArgv: [...process.execArgv, ...(withLoader ? ['--import', import.meta.resolve('tsx')] : [])],
    env: { ...process.env, TSX_TSCONFIG_PATH: tsconfig && resolve(tsconfig) },
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    signal,
    killSignal: 'SIGKILL',
  });
  const streams = [worker.stdout!, worker.stderr!];
  for (const stream of streams) stream.on('data', (chunk: Buffer) => process.stderr.write(chunk));
  let outcome: Reply['scanwireReply'] | undefined;
  worker.on('message', (message: Partial<Reply> | null) => (outcome ??= message?.scanwireReply));
  const closed = new Promise((done) => worker.once('close', done));
  const timer = setTimeout(() => worker.kill('SIGKILL'), Math.min(seconds * 1000, 2 ** 31 - 1));
  await once(worker, 'exit').finally(() => clearTimeout(timer));
  // A process that the module started may hold the pipes open for good.
  await Promise.race([closed, delay(500, undefined, { ref: false })]);
  for (const stream of streams) stream.destroy();
  if (outcome) return outcome;

  const hint = 'Keep the wiring in a module that only describes it, and start the application elsewhere.';
  if (worker.killed) {
    const message = withHints(
      `${job.shown} did not give its wiring within ${seconds} s.`,
      hint,
      'If it is only slow, raise --timeout.',
    );
    throw new ScanwireError('module-timeout', message, { file: job.shown });
  }
  const message = withHints(
    `${job.shown} ended the process (${worker.signalCode ?? `exit code ${worker.exitCode}`}) before it gave its wiring.`,
    'It calls process.exit(), or awaits something that never settles.',
    hint,
  );
  throw new ScanwireError('module-exited', message, { file: job.shown });
}
