import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { PluginBuild } from 'esbuild';
import { stemOf } from '../project/module-names.js';
import { inputsIn } from './inputs.js';
import { targetOf } from './options.js';
import type { PluginOptions } from './options.js';
import { Updater } from './updater.js';

/** Writes the catalog or the compiled wiring before each build. */
export function scanwire(options: PluginOptions): { name: string; setup(build: object): void } {
  const target = targetOf(options);
  return {
    name: 'scanwire',
    setup(build: PluginBuild) {
      const updater = new Updater(target, build.initialOptions.absWorkingDir ?? process.cwd());
      let watched = {};
      build.onStart(async () => {
        const { error, warnings, watch } = await updater.update();
        const { files, folders } = inputsIn(watch);
        watched = { watchFiles: files, watchDirs: folders };
        return { errors: error ? [{ text: error }] : [], warnings: warnings.map((text) => ({ text })) };
      });
      // Only these callbacks can name paths to watch. The file may be missing, or imported under an alias.
      const filter = new RegExp(basename(stemOf(target.out)).replace(/[^\w-]/g, '.'));
      build.onResolve({ filter }, () => (existsSync(updater.target.out) ? undefined : watched));
      build.onLoad({ filter, namespace: 'file' }, () => watched);
    },
  };
}
