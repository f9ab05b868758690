import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { transform } from 'esbuild';
import type { Options } from 'tsup';

type EsbuildPlugin = NonNullable<Options['esbuildPlugins']>[number];
type Plugin = NonNullable<Options['plugins']>[number];

/**
 * Makes every entry import the modules of the `core`, so that all of it lands in one shared chunk. Left alone, esbuild would cut it
 * into a chunk for each set of entries that use a part, and every further file slows Node's start.
 */
export function sharingOneCore(entries: readonly string[], core: readonly string[]): EsbuildPlugin {
  const paths = new Set(entries.map((entry) => resolve(entry)));
  const imports = core.map((module) => `import ${JSON.stringify(resolve(module))};`).join('\n');
  return {
    name: 'one-core',
    setup(build) {
      build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        if (!paths.has(path)) return undefined;
        const contents = `${readFileSync(path, 'utf8')}\n${imports}`;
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

/** Leaves the choice between src/platform/node.ts and others.ts to the "imports" of package.json. */
export const byPlatform: EsbuildPlugin = {
  name: 'by-platform',
  setup(build) {
    build.onResolve({ filter: /\/platform\/node\.js$/ }, () => ({ path: '#platform', external: true }));
  },
};

/** esbuild puts reflect-metadata behind a function, but does not say that a bundle may drop one that is never called. */
export const droppableCommonJs: Plugin = {
  name: 'droppable-commonjs',
  renderChunk: (text) => ({ code: text.replaceAll('= __commonJS(', '= /* @__PURE__ */ __commonJS(') }),
};

/**
 * Builds in the parser of jsonc-parser, with its licence. Loading the package takes 7 ms of every cold start, mostly
 * for the tables of its formatter.
 */
export const jsoncParserAlone: EsbuildPlugin = {
  name: 'jsonc-parser-alone',
  setup(build) {
    const folder = resolve('node_modules/jsonc-parser');
    const main = join(folder, 'lib/esm/main.js');
    build.onResolve({ filter: /^jsonc-parser$/ }, () => ({ path: main, sideEffects: false }));
    build.onResolve({ filter: /^\./ }, ({ path, resolveDir }) =>
      resolveDir.startsWith(folder)
        ? { path: `${join(resolveDir, path)}.js`, sideEffects: false }
        : undefined,
    );
    build.onLoad({ filter: /jsonc-parser.lib.esm.main\.js$/ }, () => ({
      contents: `/*! jsonc-parser\n${readFileSync(join(folder, 'LICENSE.md'), 'utf8')}*/\n${readFileSync(main, 'utf8')}`,
    }));
  },
};
