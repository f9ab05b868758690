import type { Compiler } from 'webpack';
import { settingsOf } from './options.js';
import type { PluginOptions } from './options.js';
import { BuildUpdates, updaterFor } from './updates.js';
import type { Messages } from './updates.js';

const NAME = 'scanwire';

/** Writes the catalog or the compiled wiring before each build. */
export function scanwire(options: PluginOptions): { apply(compiler: object): void } {
  const settings = settingsOf(options);
  return {
    apply(compiler: Compiler) {
      const updater = updaterFor(settings, compiler.context);
      const builds = new BuildUpdates(updater, () => compiler.watching?.invalidate());
      let messages: Messages = { warnings: [] };
      const beforeBuild = async (): Promise<void> => {
        const { watching } = compiler;
        messages = await builds.update(watching && { polling: Boolean(watching.watchOptions.poll) });
        // webpack's watcher has not seen this write yet, and the build would take the old module from its cache.
        compiler.inputFileSystem?.purge?.(updater.out);
        compiler.fileTimestamps?.delete(updater.out);
      };
      compiler.hooks.beforeRun.tapPromise(NAME, beforeBuild);
      compiler.hooks.watchRun.tapPromise(NAME, beforeBuild);
      compiler.hooks.watchClose.tap(NAME, () => void updater.close());
      compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
        const asError = (text: string): Error => new compiler.webpack.WebpackError(`[${NAME}] ${text}`);
        if (messages.error) compilation.errors.push(asError(messages.error));
        compilation.warnings.push(...messages.warnings.map(asError));
      });
    },
  };
}
