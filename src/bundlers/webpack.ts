import type { Compiler } from 'webpack';
import { isFolder } from '../project/files.js';
import { withoutOutputs } from './inputs.js';
import { targetOf } from './options.js';
import type { PluginOptions } from './options.js';
import { Updater } from './updater.js';
import type { Update } from './updater.js';

const NAME = 'scanwire';

/** Writes the catalog or the compiled wiring before each build. */
export function scanwire(options: PluginOptions): { apply(compiler: object): void } {
  const target = targetOf(options);
  return {
    apply(compiler: Compiler) {
      const updater = new Updater(target, compiler.context);
      let update: Update = { warnings: [], watch: [] };
      const beforeBuild = async (): Promise<void> => {
        update = await updater.update();
        // The watcher has not seen this write yet, and the build would take the old module from its cache.
        compiler.inputFileSystem?.purge?.(updater.target.out);
        compiler.fileTimestamps?.delete(updater.target.out);
      };
      compiler.hooks.beforeRun.tapPromise(NAME, beforeBuild);
      compiler.hooks.watchRun.tapPromise(NAME, beforeBuild);
      compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
        const asError = (text: string): Error => new compiler.webpack.WebpackError(`[${NAME}] ${text}`);
        if (update.error) compilation.errors.push(asError(update.error));
        compilation.warnings.push(...update.warnings.map(asError));
        for (const path of withoutOutputs(update.watch, [compiler.outputPath]))
          (isFolder(path) ? compilation.contextDependencies : compilation.fileDependencies).add(path);
      });
    },
  };
}
