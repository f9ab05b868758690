import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { transform } from 'esbuild';
import type { Options } from 'tsup';

type EsbuildPlugin = NonNullable<Options['esbuildPlugins']>[number];
type Plugin = NonNullable<Options['plugins']>[number];

/**
 * Makes every entry import `core`, so that all of it lands in one shared chunk. Left alone, esbuild would cut it
 * into a chunk for each set of entries that use a part, and every further file slows Node's start.
 */
export function sharingOneCore(entries: readonly string[], core: string): EsbuildPlugin {
  const others = new Set(entries.filter((entry) => entry !== core).map((entry) => resolve(entry)));
  return {
    name: 'one-core',
    setup(build) {
      build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        if (!others.has(path)) return undefined;
        const contents = `${readFileSync(path, 'utf8')}\nimport ${JSON.stringify(resolve(core))};`;
        return { contents, loader: 'ts' };
      });
    },
  };
}

/** tsup's own conversion would turn `import()` into `require()`, which cannot load a user's ES modules. */
export const asCommonJs: Plugin = {
  name: 'as-commonjs',
  async renderChunk(text) {
    const { code } = await transform(text, { format: 'cjs', platform: 'node', banner: '"use strict";' });
    return { code };
  },
};

/** Leaves the choice of how to load the disk to the "imports" of package.json, and so to each platform. */
export const diskByPlatform: EsbuildPlugin = {
  name: 'disk-by-platform',
  setup(build) {
    build.onResolve({ filter: /^\.\/for-node\.js$/ }, () => ({ path: '#load-disk', external: true }));
  },
};
