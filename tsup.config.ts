import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'tsup';
import type { Options } from 'tsup';

/** Each file in src/entries is one subpath export. */
const subpaths = readdirSync('src/entries').map((file) => [file.replace(/\.ts$/, ''), `src/entries/${file}`]);
const exported: Record<string, string> = { index: 'src/index.ts', ...Object.fromEntries(subpaths) };

function library(format: 'esm' | 'cjs', extra: Record<string, string> = {}): Options {
  return {
    entry: { ...exported, 'scanwire-disk': 'src/disk/disk-source.ts', ...extra },
    format,
    dts: format === 'esm' && { entry: exported },
    target: 'es2022',
    // One file per entry loads fastest. Copies of the model are harmless: everything is recognised by brand.
    splitting: false,
    shims: format === 'cjs',
    removeNodeProtocol: false,
    external: [/^scanwire$/],
    // Importing CommonJS makes Node start its lexer, which takes longer than loading all of scanwire.
    noExternal: format === 'esm' ? [/^reflect-metadata\/lite$/] : [],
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

/** Declarations take most of the build's time, and those of the two formats differ only in how they name each other. */
function copyDeclarationsForCommonJs(folder: string): void {
  for (const name of readdirSync(folder).filter((each) => each.endsWith('.d.ts'))) {
    const text = readFileSync(join(folder, name), 'utf8').replace(/('\.\/[\w-]+)\.js'/g, "$1.cjs'");
    writeFileSync(join(folder, name.replace(/ts$/, 'cts')), text);
  }
}

export default defineConfig(({ outDir = 'dist' }) => {
  // Its own `clean` would race between the three builds.
  if (outDir === 'dist') rmSync(outDir, { recursive: true, force: true });
  // tsup has no hook that waits for the declarations.
  process.once('beforeExit', () => copyDeclarationsForCommonJs(outDir));
  return [
    library('esm', { cli: 'src/cli/main.ts', 'cli-worker': 'src/cli/cli-worker.ts' }),
    library('cjs'),
    graphPage(),
  ];
});
