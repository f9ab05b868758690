import { basename } from 'node:path';
import type { BuildOptions, PluginBuild } from 'esbuild';
import { stemOf } from '../project/module-names.js';
import { targetOf } from './options.js';
import type { PluginOptions } from './options.js';
import { follow, messagesOf, updaterFor } from './updates.js';

/** Writes the catalog or the compiled wiring before each build. */
export function scanwire(options: PluginOptions): { name: string; setup(build: object): void } {
  const target = targetOf(options);
  return {
    name: 'scanwire',
    setup(build: PluginBuild) {
      const updater = updaterFor(target, build.initialOptions.absWorkingDir ?? process.cwd());
      let hasNamedPaths = false;
      build.onStart(async () => {
        hasNamedPaths = false;
        const { error, warnings } = messagesOf(await updater.update());
        return { errors: error ? [{ text: error }] : [], warnings: warnings.map((text) => ({ text })) };
      });
      // esbuild's watcher takes a folder as we do, by the names in it. It learns of paths only as a file loads,
      // and the generated file may be missing, so the entry points carry them too.
      const names = [target.out, ...entryPointsOf(build.initialOptions)].map((path) =>
        basename(stemOf(path)),
      );
      const filter = new RegExp(names.map((name) => name.replace(/\W/g, '.*')).join('|'));
      build.onLoad({ filter }, () => {
        if (hasNamedPaths) return undefined;
        hasNamedPaths = true;
        const { files, folders, missing } = updater.watched;
        return { watchFiles: [...files, ...missing], watchDirs: [...folders] };
      });
      // If an earlier plugin loads those files, ours is never asked. Then we watch, and esbuild sees our file change.
      build.onEnd(() => (hasNamedPaths ? undefined : follow(updater, target, console)));
      build.onDispose(() => void updater.close());
    },
  };
}

function entryPointsOf({ entryPoints = [] }: BuildOptions): string[] {
  return Object.values<string | { in: string }>(entryPoints).map((each) =>
    typeof each === 'string' ? each : each.in,
  );
}
