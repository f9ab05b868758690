import { dirname } from 'node:path';
import { entryAt, isFile } from '../../project/files.js';
import { packageAround } from '../../project/manifest.js';
import type { GenerateResult } from './generator.js';
import { allBeneath, byKind, changedSince, mergePaths, pathsIn, stateOf } from './watched-paths.js';
import type { WatchedPaths } from './watched-paths.js';
import { Watcher } from './watcher.js';
import type { WatcherOptions } from './watcher.js';

/** The outcome of one run. After an error, the file is as it was. */
export type Update = { readonly result: GenerateResult } | { readonly error: unknown };

/** Writes the file. The signal says that a change has overtaken this run. */
type Generate = (signal: AbortSignal) => Promise<GenerateResult>;

const NOTHING: WatchedPaths = byKind([]);

/** Keeps one generated file up to date, one run at a time, for `--watch` and for every bundler plugin. */
export class Updater {
  /** What the last run depended on. */
  #read: WatchedPaths;
  /** After a failure, the module's whole package: the run cannot say what it would have read next. */
  #afterFailure = NOTHING;
  /** The last run and the output's time after it, unless something changed while it ran. */
  #last: { readonly update: Update; readonly state: string; readonly written?: number } | undefined;
  #running: { readonly stateAtStart: string; readonly controller: AbortController } | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #watcher: Watcher | undefined;

  /** Both paths are real and absolute. */
  constructor(
    private readonly module: string,
    readonly out: string,
    private readonly generate: Generate,
  ) {
    this.#read = byKind([module]);
  }

  /** The paths whose change calls for another run. */
  get watched(): WatchedPaths {
    return mergePaths(this.#read, this.#afterFailure, byKind([this.out]));
  }

  /** Never rejects. Costs only a look at the disk if the last run succeeded and nothing has changed since. */
  update(): Promise<Update> {
    return this.#inTurn(async () => {
      const last = this.#last;
      const isIntact = last && 'result' in last.update && last.written === entryAt(this.out)?.changed;
      return isIntact && this.#isCurrent() ? last.update : this.#run();
    });
  }

  /** Runs whenever the last run is out of date, until `close`. Only these runs are given to `onUpdate`. */
  watch(onUpdate: (update: Update) => void, options: WatcherOptions): void {
    if (this.#watcher) return;
    const watcher: Watcher = new Watcher(() => {
      const running = this.#running;
      // The run that is under way may hang, and this change may mend it.
      if (running && running.stateAtStart !== stateOf(this.#read, this.out)) running.controller.abort();
      this.#inTurn(async () => {
        if (this.#watcher !== watcher || this.#isCurrent()) return;
        const update = await this.#run();
        if (this.#watcher === watcher) onUpdate(update);
      }).catch(options.onError);
    }, options);
    (this.#watcher = watcher).watch(this.watched);
  }

  /** Stops watching, and gives up the run that is under way. */
  async close(): Promise<void> {
    const watcher = this.#watcher;
    this.#watcher = undefined;
    if (watcher) this.#running?.controller.abort();
    await Promise.all([watcher?.close(), this.#queue]);
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => undefined);
    return done;
  }

  #isCurrent(): boolean {
    return this.#last?.state === this.#state();
  }

  /** Two watchers that disagree could overwrite each other for ever, so of the output only its existence counts. */
  #state(): string {
    const sources = stateOf(mergePaths(this.#read, this.#afterFailure), this.out);
    return JSON.stringify([sources, isFile(this.out), process.env]);
  }

  async #run(): Promise<Update> {
    const start = Date.now();
    const controller = new AbortController();
    this.#running = { stateAtStart: stateOf(this.#read, this.out), controller };
    const update: Update = await this.generate(controller.signal).then(
      (result) => ({ result }),
      (error: unknown) => ({ error }),
    );
    this.#running = this.#last = undefined;
    const { aborted } = controller.signal;
    if (aborted && 'error' in update) return this.#watcher ? this.#run() : update;

    if ('result' in update) [this.#read, this.#afterFailure] = [update.result.watched, NOTHING];
    else {
      const { watched = NOTHING } = Object(update.error) as { watched?: WatchedPaths };
      const folder = dirname(this.module);
      this.#read = mergePaths(watched, byKind(pathsIn(this.#read)));
      this.#afterFailure = allBeneath(packageAround(folder) ?? folder);
    }
    const state = this.#state();
    // A module that writes a file and then fails would run for ever, so only new files of the package count here.
    const looked = mergePaths(this.#read, { ...this.#afterFailure, files: [] });
    if (!aborted && !changedSince(start, looked, this.out))
      this.#last = { update, state, written: entryAt(this.out)?.changed };
    this.#watcher?.watch(this.watched);
    return update;
  }
}
