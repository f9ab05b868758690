import { resolve } from 'node:path';
import type { Plugin, ResolvedConfig } from 'vite';
import { isWithin } from '../../project/paths.js';
import { Follower, notUpdated } from '../follower.js';
import type { Target } from '../options.js';
import { updateBeforeBuild } from '../rollup.js';
import { Updater } from '../updater.js';
import { generateWithVite } from './generation.js';

/** Writes the file before anything imports it, and again when its sources change. */
export function outputPlugin(target: Target): Plugin {
  let config: ResolvedConfig;
  let updater: Updater | undefined;
  let follower: Follower | undefined;
  // On first need: `vite preview` runs where the sources may be gone.
  const updaterOf = (): Updater =>
    (updater ??= new Updater(target, config.root, (located) => generateWithVite(config, located)));

  return {
    name: 'scanwire:output',
    configResolved(resolved) {
      [config, updater] = [resolved, undefined];
    },
    async configureServer({ watcher, ws }) {
      follower = new Follower(updaterOf(), watcher, ({ error, warnings, watch }) => {
        watcher.add(watch.filter((path) => !isWithin(resolve(config.root), path)));
        for (const warning of warnings) config.logger.warn(`[scanwire] ${warning}`);
        if (!error) return;
        const message = notUpdated(updaterOf(), error);
        config.logger.error(`[scanwire] ${message}`);
        ws.send({ type: 'error', err: { message, stack: '', plugin: 'scanwire' } });
      });
      await follower.start();
    },
    async buildStart() {
      if (config.command === 'build')
        await updateBeforeBuild(this, updaterOf(), [resolve(config.root, config.build.outDir)]);
    },
    closeBundle: () => follower?.stop(),
  };
}
