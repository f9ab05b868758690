import { isWithin } from '../project/paths.js';
import { isSource } from './inputs.js';
import type { Update, Updater } from './updater.js';

/** An editor's save, or a checkout, is a burst of events. */
const SETTLE_MS = 50;

/** The part of chokidar's watcher that is used. */
export interface Watcher {
  on(event: 'all', listener: (event: string, path: string) => void): unknown;
  off(event: 'all', listener: (event: string, path: string) => void): unknown;
}

/** Updates after each change, for a development server, which has no build to do it before. */
export class Follower {
  /** Unknown during a run, which may bring in any folder, and after a failure, when any file may hold the cure. */
  #watched: readonly string[] | undefined;
  #last: Update | undefined;
  #running = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly updater: Updater,
    private readonly watcher: Watcher,
    private readonly onUpdate: (update: Update) => void,
  ) {}

  start(): Promise<void> {
    this.watcher.on('all', this.#onChange);
    return this.#run();
  }

  stop(): Promise<void> {
    this.watcher.off('all', this.#onChange);
    clearTimeout(this.#timer);
    return this.#running;
  }

  readonly #onChange = (event: string, file: string): void => {
    const matters = this.#watched?.some((path) => path === file || (isWithin(path, file) && isSource(file)));
    if (file === this.updater.target.out ? event !== 'unlink' : !(matters ?? isSource(file))) return;
    this.updateIn(SETTLE_MS);
  };

  updateIn(milliseconds: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#run(), milliseconds).unref();
  }

  #run(): Promise<void> {
    this.#watched = undefined;
    return (this.#running = this.updater.update().then((update) => {
      this.#watched = update.error ? undefined : update.watch;
      if (update !== this.#last) this.onUpdate((this.#last = update));
    }));
  }
}

/** What a development server logs of a failure. */
export function notUpdated({ target }: Updater, error: string): string {
  return `The ${target.compile ? 'compiled wiring' : 'catalog'} was not updated: ${error}`;
}
