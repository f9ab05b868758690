import { randomUUID } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Plugin } from 'rollup';
import type { Updater } from '../generate/shared/updater.js';
import { entryAt, realPath } from '../project/files.js';
import { settingsOf } from './options.js';
import type { PluginOptions } from './options.js';
import { BuildUpdates, updaterFor } from './updates.js';

/** What Rollup and Vite both give to `buildStart`. */
interface BuildContext {
  readonly meta: { readonly watchMode: boolean };
  addWatchFile(path: string): void;
  warn(message: string): void;
  error(message: string): never;
}

/** The option `watch`, as Rollup and Rolldown spell it. */
type WatchOptions = Partial<Record<'chokidar' | 'watcher', { readonly usePolling?: boolean }>>;

/** Writes the catalog or the compiled wiring before each build. */
export function scanwire(options: PluginOptions): { name: string } {
  const builds = new RollupBuilds(updaterFor(settingsOf(options), process.cwd()));
  let watch: WatchOptions | undefined;
  const plugin: Plugin = {
    name: 'scanwire',
    options(given) {
      watch = given.watch || undefined;
    },
    buildStart: {
      // Before plugins that list the project's files, such as TypeScript's.
      order: 'pre',
      sequential: true,
      handler() {
        return builds.start(this, watch);
      },
    },
    closeWatcher: () => builds.close(),
  };
  return plugin;
}

/** The builds of Rollup, or of Vite, which has the same hooks. */
export class RollupBuilds {
  /** Rollup has no call that asks for a build. It watches this temporary file, and we write to it. */
  readonly #trigger = join(realPath(tmpdir()), `scanwire-${randomUUID()}`);
  readonly #builds: BuildUpdates;

  constructor(private readonly updater: Updater) {
    this.#builds = new BuildUpdates(updater, () => this.#rebuild());
  }

  async start(context: BuildContext, watch?: WatchOptions | null): Promise<void> {
    const { watchMode } = context.meta;
    const { out } = this.updater;
    if (watchMode) {
      // Makes the file, and leaves it unchanged if it is there.
      writeFileSync(this.#trigger, '', { flag: 'a' });
      // The generated file too, since the option `watch.include` may leave out the trigger.
      for (const file of [this.#trigger, out]) context.addWatchFile(file);
    }
    const polling = (watch?.chokidar ?? watch?.watcher)?.usePolling;
    const before = entryAt(out)?.changed;
    const { error, warnings } = await this.#builds.update(watchMode ? { polling } : undefined);
    // Rollup can stop watching a file that was replaced, and another config that shares this plugin must rebuild too.
    if (watchMode && entryAt(out)?.changed !== before) this.#rebuild();
    for (const warning of warnings) context.warn(warning);
    if (error) context.error(error);
  }

  async close(): Promise<void> {
    await this.updater.close();
    rmSync(this.#trigger, { force: true });
  }

  #rebuild(): void {
    writeFileSync(this.#trigger, randomUUID());
  }
}
