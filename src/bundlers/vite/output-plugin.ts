import type { Plugin, ResolvedConfig } from 'vite';
import type { Updater } from '../../generate/shared/updater.js';
import type { PluginSettings } from '../options.js';
import { RollupBuilds } from '../rollup.js';
import { follow, log, updaterFor } from '../updates.js';
import { generateWithVite } from './generation.js';

/** Writes the file before anything imports it, and again when its sources change. */
export function outputPlugin(settings: PluginSettings): Plugin {
  let config: ResolvedConfig;
  // By config, since a server that restarts closes only after the next one has started.
  const servers = new WeakMap<ResolvedConfig, Updater>();
  let builds: RollupBuilds | undefined;
  // Made on first need: `vite preview` runs where the sources may be gone.
  const newUpdater = (): Updater =>
    updaterFor(settings, config.root, (located, _root, signal) => generateWithVite(config, located, signal));

  return {
    name: 'scanwire:output',
    configResolved(resolved) {
      [config, builds] = [resolved, undefined];
    },
    async configureServer({ ws }) {
      const logger = {
        warn: (message: string): void => config.logger.warn(message),
        error(message: string): void {
          config.logger.error(message);
          ws.send({ type: 'error', err: { message, stack: '', plugin: 'scanwire' } });
        },
      };
      const { watch } = config.server;
      const updater = newUpdater();
      servers.set(config, updater);
      if (watch !== null) follow(updater, settings, logger, watch?.usePolling);
      log(await updater.update(), settings, logger);
    },
    async buildStart() {
      if (config.command !== 'build') return;
      await (builds ??= new RollupBuilds(newUpdater())).start(this, config.build.watch);
    },
    closeBundle() {
      return servers.get(this.environment?.getTopLevelConfig() ?? config)?.close();
    },
    closeWatcher: () => builds?.close(),
  };
}
