import { basename, dirname, resolve } from 'node:path';
import type { FSWatcher } from 'chokidar';
import { nearestFolder, realPath } from '../../project/files.js';
import { upFrom } from '../../project/paths.js';
import { mayBeLoaded, pathsIn } from './watched-paths.js';
import type { WatchedPaths } from './watched-paths.js';

/** Milliseconds of quiet that end a burst of changes, such as a checkout. */
const QUIET_MS = 100;

export interface WatcherOptions {
  /** Keeps the process alive. A plugin leaves that to its bundler. */
  readonly persistent?: boolean;
  /** For file systems that raise no events. Plugins take it from their bundler's own setting. */
  readonly polling?: boolean;
  /** The watching itself has failed, as when the system allows no more watchers. */
  onError(error: unknown): void;
}

/** Says when one of a set of paths may have changed. Whether it has is for the caller to find out. */
export class Watcher {
  #current: Promise<FSWatcher | undefined> = Promise.resolve(undefined);
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(
    private readonly onChange: () => void,
    private readonly options: WatcherOptions,
  ) {}

  /** Takes the place of the paths that were watched before. */
  watch(watched: WatchedPaths): void {
    this.#current = this.#current.then(async (previous) => {
      const next = await this.#open(watched).catch((error: unknown) => void this.options.onError(error));
      await previous?.close();
      return next;
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    await (await this.#current)?.close();
  }

  async #open(watched: WatchedPaths): Promise<FSWatcher> {
    const { watch } = await import('chokidar');
    const { persistent = false, polling, onError } = this.options;
    const listed = new Set(watched.folders.map(realPath));
    const paths = [...listed, ...pathsIn(watched)];
    // Any folder or link on the way to a path can be replaced.
    const onTheWay = new Set(paths.flatMap(upFrom));
    // A file is watched through its folder, since it may be missing, or be replaced when it is saved.
    const parents = [...new Set(paths.map(dirname))].map(nearestFolder);
    const matters = (path: string, isFile: boolean): boolean =>
      onTheWay.has(path) || (listed.has(dirname(path)) && (!isFile || mayBeLoaded(basename(path))));
    return (
      watch([...new Set([...listed, ...parents])], {
        depth: 0,
        ignoreInitial: true,
        ignorePermissionErrors: true,
        ignored: (path, stats) => !matters(resolve(path), stats?.isFile() ?? false),
        persistent,
        backend: polling ? 'polling' : 'auto',
      })
        .on('all', this.#onEvent)
        // A change that came before the watcher was ready has raised no event.
        .on('ready', this.#onEvent)
        .on('error', onError)
    );
  }

  readonly #onEvent = (): void => {
    clearTimeout(this.#timer);
    if (!this.#isClosed) this.#timer = setTimeout(this.onChange, QUIET_MS).unref();
  };
}
