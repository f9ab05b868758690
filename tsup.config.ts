import { readFileSync, readdirSync, rmSync } from 'node:fs';
import { defineConfig } from 'tsup';
import type { Options } from 'tsup';
import {
  asCommonJs,
  byPlatform,
  droppableCommonJs,
  jsoncParserAlone,
  sharingOneCore,
} from './build/chunks.js';
import { finishDeclarations } from './build/declarations.js';
import { helperTextsConstant } from './build/helper-texts.js';

/** Each file in src/entries is one subpath export. */
const subpaths = readdirSync('src/entries').map((file) => [file.replace(/\.ts$/, ''), `src/entries/${file}`]);
const exported: Record<string, string> = { index: 'src/index.ts', ...Object.fromEntries(subpaths) };

/** All that src/index.ts exports is in or beneath these. The platforms' effects must stay out of the shared chunk. */
const CORE = [
  'src/start-scan.ts',
  'src/container/service-collection.ts',
  'src/model/marks.ts',
  'src/platform/checks.ts',
];

const helperTexts = helperTextsConstant('.');

function common(format: 'esm' | 'cjs'): Options {
  return {
    format,
    target: 'es2022',
    splitting: false,
    shims: format === 'cjs',
    removeNodeProtocol: false,
    external: [/^scanwire$/],
    // Importing CommonJS makes Node start its lexer, which takes longer than loading all of scanwire.
    // And Jest 27 cannot resolve this subpath.
    noExternal: [/^reflect-metadata\/lite$/, /^jsonc-parser$/],
    define: { SCANWIRE_FORMAT: JSON.stringify(format), SCANWIRE_HELPER_TEXTS: helperTexts },
  };
}

/** The entry points, which share one copy of the model, the container and the scan. */
function library(format: 'esm' | 'cjs', extra: Record<string, string> = {}): Options {
  const entry = { ...exported, ...extra };
  return {
    ...common(format),
    entry,
    dts: format === 'esm' && { entry: exported },
    esbuildOptions(options) {
      // esbuild splits only ES modules, so the CommonJS build starts as one too.
      Object.assign(options, { format: 'esm', splitting: true });
      // Marked as free of effects, so that an application's bundler can drop the constants that it does not use.
      options.pure = ['Symbol', 'Symbol.for', 'Promise.resolve'];
      // So that the licence of reflect-metadata is in just those bundles that hold its code.
      options.legalComments = 'inline';
    },
    esbuildPlugins: [
      jsoncParserAlone,
      sharingOneCore(Object.values(entry), CORE),
      ...(format === 'esm' ? [byPlatform] : []),
    ],
    plugins: [format === 'cjs' ? asCommonJs : droppableCommonJs],
  };
}

/** What reads the disk is never bundled, and loads fastest as one file. Everything is recognised by brand. */
function disk(format: 'esm' | 'cjs'): Options {
  const entry = { 'scanwire-disk': 'src/load-disk/disk-chunk.ts' };
  return {
    ...common(format),
    entry,
    esbuildPlugins: [jsoncParserAlone],
    // Node reads all of it at each start. Short lines keep an uncaught error's excerpt readable.
    esbuildOptions: (options) => void Object.assign(options, { minify: true, lineLimit: 100 }),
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

export default defineConfig(({ outDir = 'dist', dts }) => {
  // Its own `clean` would race between the builds.
  if (outDir === 'dist') rmSync(outDir, { recursive: true, force: true });
  // tsup has no hook that waits for the declarations.
  if (dts !== false) process.once('beforeExit', () => finishDeclarations(outDir));
  return [
    library('esm', {
      cli: 'src/cli/main.ts',
      'cli-worker': 'src/cli/cli-worker.ts',
      'platform-node': 'src/platform/node.ts',
      'platform-others': 'src/platform/others.ts',
    }),
    library('cjs'),
    disk('esm'),
    disk('cjs'),
    graphPage(),
  ];
});
