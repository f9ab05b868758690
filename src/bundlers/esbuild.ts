import { basename } from 'node:path';
import type { BuildOptions, PluginBuild } from 'esbuild';
import { stemOf } from '../project/module-names.js';
import { settingsOf } from './options.js';
import type { PluginOptions } from './options.js';
import { follow, messagesOf, updaterFor } from './updates.js';

/** Writes the catalog or the compiled wiring before each build. */
export function scanwire(options: PluginOptions): { name: string; setup(build: object): void } {
  const settings = settingsOf(options);
  return {
    name: 'scanwire',
    setup(build: PluginBuild) {
      const updater = updaterFor(settings, build.initialOptions.absWorkingDir ?? process.cwd());
      let hasNamedPaths = false;
      build.onStart(async () => {
        hasNamedPaths = false;
        const { error, warnings } = messagesOf(await updater.update());
        return { errors: error ? [{ text: error }] : [], warnings: warnings.map((text) => ({ text })) };
      });
      // A plugin can give paths to esbuild's watcher only while a file loads. The generated file may be missing,
      // so the loading of an entry point serves too. Like ours, that watcher looks only at the names in a folder.
      const names = [settings.out, ...entryPointsOf(build.initialOptions)].map((path) =>
        basename(stemOf(path)),
      );
      const filter = new RegExp(names.map((name) => name.replace(/\W/g, '.*')).join('|'));
      build.onLoad({ filter }, () => {
        if (hasNamedPaths) return undefined;
        hasNamedPaths = true;
        const { files, folders, missing } = updater.watched;
        return { watchFiles: [...files, ...missing], watchDirs: [...folders] };
      });
      // If an earlier plugin loads those files, our onLoad never runs. Then we watch, and esbuild sees the output change.
      build.onEnd(() => (hasNamedPaths ? undefined : follow(updater, settings, console)));
      build.onDispose(() => void updater.close());
    },
  };
}

function entryPointsOf({ entryPoints = [] }: BuildOptions): string[] {
  return Object.values<string | { in: string }>(entryPoints).map((each) =>
    typeof each === 'string' ? each : each.in,
  );
}
