import { resolve } from 'node:path';
import type { Plugin, RollupOptions } from 'rollup';
import { withoutOutputs } from './inputs.js';
import { targetOf } from './options.js';
import type { PluginOptions } from './options.js';
import { Updater } from './updater.js';

/** What Rollup and Vite both give to `buildStart`. */
interface BuildContext {
  addWatchFile(path: string): void;
  warn(message: string): void;
  error(message: string): never;
}

/** Writes the catalog or the compiled wiring before each build. */
export function scanwire(options: PluginOptions): { name: string } {
  const updater = new Updater(targetOf(options), process.cwd());
  let outputs: string[] = [];
  const plugin: Plugin = {
    name: 'scanwire',
    options({ output = [] }: RollupOptions) {
      outputs = [output].flat().flatMap(({ dir, file = dir }) => (file ? resolve(file) : []));
    },
    buildStart: {
      // Before plugins that list the project's files, such as TypeScript's.
      order: 'pre',
      sequential: true,
      handler() {
        return updateBeforeBuild(this, updater, outputs);
      },
    },
  };
  return plugin;
}

export async function updateBeforeBuild(
  context: BuildContext,
  updater: Updater,
  outputs: readonly string[],
): Promise<void> {
  const { error, warnings, watch } = await updater.update();
  for (const path of withoutOutputs(watch, outputs)) context.addWatchFile(path);
  for (const warning of warnings) context.warn(warning);
  if (error) context.error(error);
}
