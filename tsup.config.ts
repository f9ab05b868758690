import { existsSync, readdirSync } from 'node:fs';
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

export default defineConfig([
  build('esm', existsSync('src/cli/main.ts') ? { cli: 'src/cli/main.ts' } : {}),
  build('cjs', {}),
]);
