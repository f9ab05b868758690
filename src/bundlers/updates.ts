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
import type { PluginSettings } from './options.js';

/** Writes the plugin's file. The paths in `settings` are real and absolute. */
type GenerateFile = (settings: PluginSettings, root: string, signal: AbortSignal) => Promise<GenerateResult>;

/** Runs the wiring module as the command line does. */
export const generateWithNode: GenerateFile = ({ wiring, out, compile }, root, signal) => {
  const job = { module: wiring, shown: relativeTo(root, wiring), generate: { out, compile } };
  return generateInWorker({ job, cwd: root }, signal);
};

export function updaterFor(settings: PluginSettings, root: string, generate = generateWithNode): Updater {
  const module = resolve(root, settings.wiring);
  if (!isFile(module)) {
    const message = `scanwire() was given the wiring module ${module}, which does not exist.`;
    throw new ScanwireError('invalid-argument', message, { call: CALL, value: module });
  }
  const located = {
    ...settings,
    wiring: realPath(module),
    out: locateOutput(resolve(root, settings.out), CALL),
  };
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
 * Updates the generated file before each build. A bundler's own watcher takes a folder to mean all beneath it,
 * bundles included, and so would build without end. So in watch mode we watch, and ask for a build only when the
 * file or the messages have changed.
 */
export class BuildUpdates {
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

  /** The file's stamp stands for the run's status, which is "unchanged" if another config wrote the file first. */
  #outcomeOf(update: Update): string {
    return JSON.stringify([entryAt(this.updater.out)?.stamp, messagesOf(update)]);
  }
}

interface Logger {
  warn(message: string): void;
  error(message: string): void;
}

/** For a development server, which has no build to fail: it logs an error, and goes on with the last file. */
export function log(update: Update, { compile }: PluginSettings, logger: Logger): void {
  const { error, warnings } = messagesOf(update);
  for (const warning of warnings) logger.warn(`[scanwire] ${warning}`);
  if (error)
    logger.error(`[scanwire] The ${compile ? 'compiled wiring' : 'catalog'} was not updated: ${error}`);
}

/** Updates the file after each change, and logs the outcome. */
export function follow(updater: Updater, settings: PluginSettings, logger: Logger, polling?: boolean): void {
  updater.watch((update) => log(update, settings, logger), { polling, onError: logWatchError });
}
