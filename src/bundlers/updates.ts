import { resolve } from 'node:path';
import { locateOutput } from '../generate/shared/generated-file.js';
import type { GenerateResult } from '../generate/shared/generator.js';
import { Updater } from '../generate/shared/updater.js';
import type { Update } from '../generate/shared/updater.js';
import { generateInWorker } from '../generate/shared/worker-process.js';
import { ScanwireError, messageOf } from '../model/errors.js';
import { entryAt, isFile, realPath } from '../project/files.js';
import { relativeTo } from '../project/paths.js';
import { CALL } from './options.js';
import type { Target } from './options.js';

/** Writes a target whose paths are real and absolute. */
type GenerateTarget = (target: Target, root: string, signal: AbortSignal) => Promise<GenerateResult>;

/** Runs the wiring module as the command line does. */
export const generateWithNode: GenerateTarget = ({ wiring, out, compile }, root, signal) => {
  const job = { module: wiring, shown: relativeTo(root, wiring), generate: { out, compile } };
  return generateInWorker({ job, cwd: root }, signal);
};

export function updaterFor(target: Target, root: string, generate = generateWithNode): Updater {
  const module = resolve(root, target.wiring);
  if (!isFile(module)) {
    const message = `scanwire() was given the wiring module ${module}, which does not exist.`;
    throw new ScanwireError('invalid-argument', message, { call: CALL, value: module });
  }
  const located = { ...target, wiring: realPath(module), out: locateOutput(resolve(root, target.out), CALL) };
  return new Updater(located.wiring, located.out, (signal) => generate(located, root, signal));
}

/** What a plugin has to tell its bundler. */
export interface Messages {
  readonly error?: string;
  readonly warnings: readonly string[];
}

export function messagesOf(update: Update): Messages {
  if ('error' in update) return { error: messageOf(update.error), warnings: [] };
  return { warnings: update.result.warnings.map(({ code, message }) => `${message} (${code})`) };
}

function logWatchError(error: unknown): void {
  console.error(`[scanwire] Changes may be missed: ${messageOf(error)}`);
}

/**
 * For a bundler in watch mode. Its own watcher takes a folder to mean all beneath it, bundles included, and so
 * would build without end. We watch instead, and ask for a build only when the file or the messages have changed.
 */
export class Builds {
  /** The file and the messages that the last build got. */
  #built = '';

  constructor(
    private readonly updater: Updater,
    private readonly rebuild: () => void,
  ) {}

  /** Call it before each build. */
  async update(watch?: { readonly polling?: boolean }): Promise<Messages> {
    if (watch) this.updater.watch(this.#onUpdate, { ...watch, onError: logWatchError });
    const update = await this.updater.update();
    this.#built = this.#outcomeOf(update);
    return messagesOf(update);
  }

  readonly #onUpdate = (update: Update): void => {
    if (this.#outcomeOf(update) !== this.#built) this.rebuild();
  };

  /** Not by the run's status, since the plugin of another config may have written the file first. */
  #outcomeOf(update: Update): string {
    return JSON.stringify([entryAt(this.updater.out)?.stamp, messagesOf(update)]);
  }
}

interface Logger {
  warn(message: string): void;
  error(message: string): void;
}

/** For a development server, which has no build to fail: it logs an error, and goes on with the last file. */
export function log(update: Update, { compile }: Target, logger: Logger): void {
  const { error, warnings } = messagesOf(update);
  for (const warning of warnings) logger.warn(`[scanwire] ${warning}`);
  if (error)
    logger.error(`[scanwire] The ${compile ? 'compiled wiring' : 'catalog'} was not updated: ${error}`);
}

/** Updates the file after each change, and logs the outcome. */
export function follow(updater: Updater, target: Target, logger: Logger, polling?: boolean): void {
  updater.watch((update) => log(update, target, logger), { polling, onError: logWatchError });
}
