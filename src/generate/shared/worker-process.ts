import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { ScanwireError, withHints } from '../../model/errors.js';
import { isFile } from '../../project/files.js';
import { isTypeScript } from '../../project/module-names.js';
import { upFrom } from '../../project/paths.js';
import { untilSettled } from './generator.js';
import type { GenerateOptions, GenerateResult } from './generator.js';
import { byKind, mergePaths } from './watched-paths.js';

export const DEFAULT_TIMEOUT = 120;

/** In a constant, so that no bundler takes the file for an asset. */
const WORKER = 'cli-worker.js';

/** What the worker is to do with the user's module. */
export interface Job {
  /** The real, absolute path. */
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

/** A job, with how to start its process. */
export interface Launch {
  readonly job: Job;
  readonly cwd?: string;
  /** Options for Node itself. */
  readonly execArgv?: readonly string[];
  /** The default is the one nearest to the module. */
  readonly tsconfig?: string;
  readonly seconds?: number;
}

/** An error's code, message and facts, for the way between processes. */
interface ErrorData {
  readonly code: string;
  readonly message: string;
  readonly problems?: readonly ErrorData[];
}

/** The worker's one message. Its name tells it from anything that the user's code sends. */
export interface Reply {
  readonly scanwireReply: { readonly result: unknown } | { readonly failure: ErrorData };
}

/** Runs a job that generates a file, again with more real classes as long as stand-ins fall short. */
export async function generateInWorker(launch: Launch, signal?: AbortSignal): Promise<GenerateResult> {
  const { job } = launch;
  const result = await untilSettled((run) =>
    runInWorker({ ...launch, job: { ...job, generate: { ...job.generate!, run } } }, signal),
  );
  const tsconfig = tsconfigOf(launch);
  return tsconfig ? { ...result, watched: mergePaths(result.watched, byKind([tsconfig])) } : result;
}

/**
 * Runs a job in a fresh process, which sees the modules as they are now. A JavaScript module gets the TypeScript
 * loader only if it proves to need it.
 */
export async function runInWorker<Result>(launch: Launch, signal?: AbortSignal): Promise<Result> {
  const typeScript = isTypeScript(launch.job.module);
  let outcome = await runOnce(launch, typeScript, signal);
  if (!typeScript && 'failure' in outcome && needsLoader(outcome.failure))
    outcome = await runOnce(launch, true, signal);
  if ('result' in outcome) return outcome.result as Result;
  const { code, message, ...facts } = outcome.failure;
  throw new ScanwireError(code, message, facts);
}

function needsLoader({ code, problems = [] }: ErrorData): boolean {
  return code === 'typescript-not-importable' || problems.some(needsLoader);
}

function tsconfigOf({ job, cwd = '', tsconfig = process.env.TSX_TSCONFIG_PATH }: Launch): string | undefined {
  if (tsconfig) return resolve(cwd, tsconfig);
  return upFrom(dirname(job.module))
    .map((folder) => join(folder, 'tsconfig.json'))
    .find(isFile);
}

async function runOnce(
  launch: Launch,
  withLoader: boolean,
  signal: AbortSignal | undefined,
): Promise<Reply['scanwireReply']> {
  const { job, cwd, execArgv = [], seconds = DEFAULT_TIMEOUT } = launch;
  // The CommonJS build has no import.meta.resolve.
  const loader = withLoader
    ? ['--import', pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href]
    : [];
  const worker = fork(new URL(WORKER, import.meta.url), [JSON.stringify(job)], {
    cwd,
    execArgv: [...execArgv, ...loader],
    env: { ...process.env, TSX_TSCONFIG_PATH: tsconfigOf(launch) },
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
