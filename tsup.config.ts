import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { defineConfig } from 'tsup';
import type { Options } from 'tsup';

/** Each file in src/entries is one subpath export. */
const subpaths = Object.fromEntries(
  (existsSync('src/entries') ? readdirSync('src/entries') : []).map((file) => [
    file.replace(/\.ts$/, ''),
    `src/entries/${file}`,
  ]),
);
const typed = { index: 'src/index.ts', ...subpaths };

function build(format: 'esm' | 'cjs', extra: Record<string, string>): Options {
  return {
    entry: { ...typed, 'scanwire-disk': 'src/disk/disk-source.ts', ...extra },
    format,
    dts: { entry: typed },
    target: 'es2022',
    // One file per entry loads fastest. Copies of the model are harmless: everything is recognised by brand.
    splitting: false,
    shims: format === 'cjs',
    removeNodeProtocol: false,
    external: [/^scanwire$/],
    define: { SCANWIRE_FORMAT: JSON.stringify(format) },
  };
}

/** The script and styles that `scanwire graph` puts into its page, with the layout library and its licence. */
function graphPage(): Options {
  const licences = ['dagre', 'graphlib'].map(
    (name) => `@dagrejs/${name}\n${readFileSync(`node_modules/@dagrejs/${name}/LICENSE`, 'utf8')}`,
  );
  return {
    entry: { 'graph-page': 'src/cli/page/main.ts' },
    format: 'iife',
    platform: 'browser',
    target: 'es2022',
    minify: true,
    outExtension: () => ({ js: '.js' }),
    banner: { js: `/*!\n${licences.join('\n')}*/` },
  };
}

const hasCli = existsSync('src/cli/main.ts');

export default defineConfig([
  build('esm', hasCli ? { cli: 'src/cli/main.ts', 'cli-worker': 'src/cli/cli-worker.ts' } : {}),
  build('cjs', {}),
  ...(hasCli ? [graphPage()] : []),
]);
