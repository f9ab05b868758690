import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { textOfPage, textOfSite } from './browser.mjs';
import { run } from './commands.mjs';
import { OLD_VITE } from './tools.mjs';

const SHOW_IN_PAGE = `(text) => (document.querySelector('pre')!.textContent = text)`;
/** Text that the parser, the resolver, the globber and the code that loads them keep under a minifier. */
const UNWANTED = /oxc-parser|oxc-resolver|fast-glob|minimatch|micromatch|readdirSync/;

function page(script) {
  return `<!doctype html><pre></pre>
    <script>onerror = (message) => (document.querySelector('pre').textContent = message);</script>
    <script type="module" src="${script}"></script>`;
}

/** Checks what was bundled into out/, and starts a copy of it far from any node_modules. */
export async function deployed(app, start) {
  for (const file of readdirSync(app.path('out'), { recursive: true }).filter((name) =>
    /\.[cm]?js$/.test(name),
  )) {
    const found = UNWANTED.exec(readFileSync(app.path(`out/${file}`), 'utf8'));
    if (found) throw new Error(`${file} holds ${found[0]}.`);
  }
  const far = mkdtempSync(join(tmpdir(), 'scanwire-deployed-'));
  try {
    cpSync(app.path('out'), far, { recursive: true });
    return await start(far);
  } finally {
    rmSync(far, { recursive: true });
  }
}

function inNode(app, file) {
  return deployed(app, (cwd) => run(app.programs.node(20), [file], { cwd }));
}

function inBrowser(app) {
  return deployed(app.write({ 'out/index.html': page('main.js') }), textOfSite);
}

async function esbuild(app, ...flags) {
  await app.generate();
  await app.run(app.programs.esbuild(), 'src/main.ts', '--bundle', '--minify', ...flags);
  return app;
}

function pluginCall(compile) {
  return `scanwire({ wiring: 'src/wiring.ts', compile: ${compile} })`;
}

export async function withEsbuildPlugin(app, compile, options) {
  app.write({
    'build.mjs': `import { build } from 'esbuild';
      import scanwire from 'scanwire/esbuild';
      const plugins = [${pluginCall(compile)}];
      await build({ entryPoints: ['src/main.ts'], bundle: true, minify: true, plugins, ...${JSON.stringify(options)} });`,
  });
  await app.node(22, 'build.mjs');
}

async function rollup(app) {
  app.useOutput(true).write({
    'rollup.config.mjs': `import { transform } from 'esbuild';
      import scanwire from 'scanwire/rollup';
      const typeScript = { name: 'typescript', transform: (text) => transform(text, { loader: 'ts' }).then(({ code }) => code) };
      export default { input: 'src/main.ts', output: { file: 'out/main.mjs' }, plugins: [${pluginCall(true)}, typeScript] };`,
  });
  await app.node(22, 'rollup', '--config', '--failAfterWarnings');
  return inNode(app, 'main.mjs');
}

async function webpack(app, target, filename, compile = false) {
  app.write({
    'webpack.config.cjs': `const { scanwire } = require('scanwire/webpack');
    module.exports = {
      plugins: [${pluginCall(compile)}],
      mode: 'production',
      target: '${target}',
      entry: './src/main.ts',
      output: { path: __dirname + '/out', filename: '${filename}' },
      resolve: { extensions: ['.ts', '.js'] },
      module: { rules: [{ test: /\\.ts$/, loader: 'ts-loader', options: { compilerOptions: { declaration: false } } }] },
    };`,
  });
  await app.node(22, 'webpack', '--fail-on-warnings');
  return app;
}

function withVite(app, compile = false) {
  return app
    .useOutput(compile, (result) => `void ${result}.then(${SHOW_IN_PAGE});`)
    .write({
      'index.html': page('/src/main.ts'),
      'vite.config.ts': `import scanwire from 'scanwire/vite';
      export default { plugins: [${pluginCall(compile)}], build: { outDir: 'out' } };`,
    });
}

async function viteBuild(app, compile) {
  await withVite(app, compile).node(22, 'vite', 'build');
  return deployed(app, textOfSite);
}

async function oldViteBuild(app) {
  await withVite(app).useCatalog().install('vite', OLD_VITE, 'bin/vite.js');
  await app.node(20, 'vite', 'build', '--ssr', 'src/main.ts');
  return app.node(20, 'out/main.js');
}

async function viteDevelopment(app) {
  const { createServer } = await import(pathToFileURL(createRequire(app.path('_.js')).resolve('vite')));
  const root = withVite(app).folder;
  const server = await createServer({ root, logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
  try {
    return await textOfPage((await server.listen()).resolvedUrls.local[0]);
  } finally {
    await server.close();
  }
}

/** Name, project style, how to get the application's output, and whether that is only its result. */
export const BUNDLERS = [
  [
    'Catalog: esbuild for Node, CommonJS',
    'esm',
    async (app) =>
      inNode(await esbuild(app.useCatalog(), '--platform=node', '--outfile=out/main.cjs'), 'main.cjs'),
  ],
  [
    'Catalog: esbuild for Node, ES modules',
    'esm',
    async (app) =>
      inNode(
        await esbuild(app.useCatalog(), '--platform=node', '--format=esm', '--outfile=out/main.mjs'),
        'main.mjs',
      ),
  ],
  [
    'Catalog: esbuild in Chromium',
    'esm',
    async (app) => inBrowser(await esbuild(app.useCatalog(SHOW_IN_PAGE), '--outfile=out/main.js')),
  ],
  [
    'Catalog: webpack for Node',
    'bundler',
    async (app) => inNode(await webpack(app.useCatalog(), 'node', 'main.cjs'), 'main.cjs'),
  ],
  [
    'Catalog: webpack in Chromium',
    'bundler',
    async (app) => inBrowser(await webpack(app.useCatalog(SHOW_IN_PAGE), 'web', 'main.js')),
  ],
  ['Catalog: Vite build in Chromium', 'bundler', viteBuild],
  ['Catalog: Vite development server in Chromium', 'bundler', viteDevelopment],
  ['Catalog: Vite 5 build for Node', 'bundler', oldViteBuild],
  ['Compiled: Vite build in Chromium', 'bundler', (app) => viteBuild(app, true), 'result'],
  ['Compiled: Rollup for Node', 'stripped', rollup, 'result'],
  [
    'Compiled: webpack for Node',
    'bundler',
    async (app) => inNode(await webpack(app.useOutput(true), 'node', 'main.cjs', true), 'main.cjs'),
    'result',
  ],
];
