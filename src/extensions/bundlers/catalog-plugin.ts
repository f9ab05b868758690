import { resolve } from 'node:path';
import type { Plugin, ResolvedConfig, ViteDevServer } from 'vite';
import { locateCatalog } from '../../catalog/generate/catalog-file.js';
import { isModule } from '../../project/module-names.js';
import { isWithin } from '../../project/paths.js';
import { messageOf } from '../../model/errors.js';
import { generateWithVite } from './generation.js';

/** An editor's save, or a checkout, is a burst of events. */
const SETTLE_MS = 50;

/** Writes the catalog before anything imports it, and again when its sources change. */
export function catalogPlugin(wiring: string, out: string): Plugin {
  let config: ResolvedConfig;
  let stop: (() => Promise<void>) | undefined;
  const outFile = (): string => locateCatalog(resolve(config.root, out));
  const generate = async (): Promise<string[]> =>
    (await generateWithVite(config, resolve(config.root, wiring), outFile())).watch;

  return {
    name: 'scanwire:catalog',
    configResolved(resolved) {
      config = resolved;
    },
    async configureServer(server) {
      const keeper = new Keeper(server, outFile(), generate);
      stop = () => keeper.stop();
      await keeper.start();
    },
    async buildStart() {
      if (config.command !== 'build') return;
      for (const path of await generate()) this.addWatchFile(path);
    },
    closeBundle: () => stop?.(),
  };
}

/** Generates for a development server: one run at a time, and a failure stops nothing. */
class Keeper {
  /** Unknown after a failure, when any file may hold the cure. */
  private watched: readonly string[] | undefined;
  private running = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly server: ViteDevServer,
    private readonly out: string,
    private readonly generate: () => Promise<string[]>,
  ) {}

  start(): Promise<void> {
    this.server.watcher.on('all', this.onChange);
    return this.enqueue();
  }

  stop(): Promise<void> {
    this.server.watcher.off('all', this.onChange);
    clearTimeout(this.timer);
    return this.running;
  }

  private readonly onChange = (event: string, file: string): void => {
    const isSource = isModule(file) || /\.d\.[cm]?ts$|\.json$/.test(file);
    const isWatched = this.watched?.some((path) => isWithin(path, file)) ?? true;
    if (file === this.out ? event !== 'unlink' : !isSource || !isWatched) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.enqueue(), SETTLE_MS);
  };

  private enqueue(): Promise<void> {
    return (this.running = this.running.then(() => this.run()));
  }

  private async run(): Promise<void> {
    const { watcher, config, ws } = this.server;
    // What changes during the run may lie in a folder that only this run brings in.
    this.watched = undefined;
    try {
      this.watched = await this.generate();
      watcher.add(this.watched.filter((path) => !isWithin(resolve(config.root), path)));
    } catch (error) {
      const message = `The catalog was not updated: ${messageOf(error)}`;
      config.logger.error(`[scanwire] ${message}`);
      ws.send({ type: 'error', err: { message, stack: '', plugin: 'scanwire' } });
    }
  }
}
