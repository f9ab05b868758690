import { readFileSync, readdirSync, rmSync } from 'node:fs';
import { NODES, OLD_JEST, OLD_VITE } from './tools.mjs';

const VITE_CONFIG = `import scanwire from 'scanwire/vite';
  export default { plugins: [scanwire()] };`;

/** A test that leaves the application's result in a file. */
function testFile(imports) {
  return `import { writeFileSync } from 'node:fs';
    import { test } from '${imports}';
    import { run } from './run.js';
    import wiring from './wiring.js';
    test('the application runs', async () => writeFileSync('result.txt', await run(wiring)));`;
}

async function compiled(app, major) {
  await app.node(major, 'tsc');
  rmSync(app.path('src'), { recursive: true });
  return app.node(major, 'dist/main.js');
}

async function vitest(app, major, ...args) {
  app.write({ 'vitest.config.ts': VITE_CONFIG, 'src/app.test.ts': testFile('vitest') });
  await app.node(major, 'vitest', 'run', ...args);
  return readFileSync(app.path('result.txt'), 'utf8');
}

async function jest(app, major) {
  app.write({
    'jest.config.js': `module.exports = { preset: 'ts-jest' };`,
    'src/app.test.ts': testFile('@jest/globals'),
  });
  await app.node(major, 'jest', '--no-cache', '--no-watchman');
  return readFileSync(app.path('result.txt'), 'utf8');
}

/** Jest 27 knows nothing of "exports". */
async function oldJest(app) {
  await app.install('jest', OLD_JEST, 'bin/jest.js');
  await app.node(20, 'tsc');
  app.write({
    'app.test.js': `const { run } = require('./dist/run.js');
      const wiring = require('./dist/wiring.js').default;
      test('a subpath loads', () => expect(typeof require('scanwire/hosting').startHost).toBe('function'));
      test('the application runs', async () => require('fs').writeFileSync('result.txt', await run(wiring)));`,
  });
  await app.node(20, 'jest', '--no-cache', '--no-watchman');
  return readFileSync(app.path('result.txt'), 'utf8');
}

function viteServer(app) {
  app.write({
    'vite.config.ts': VITE_CONFIG,
    'serve.mjs': `import { createServer } from 'vite';
      const server = await createServer({ logLevel: 'error', server: { middlewareMode: true, ws: false } });
      const { run } = await server.ssrLoadModule('/src/run.ts');
      console.log(await run((await server.ssrLoadModule('/src/wiring.ts')).default));
      await server.close();`,
  });
  return app.node(22, 'serve.mjs');
}

async function withCatalog(app, start) {
  await app.useCatalog().generate();
  return start(app);
}

async function compiledWithoutDeclarations(app) {
  await app.node(20, 'tsc');
  const declarations = readdirSync(app.path('dist'), { recursive: true }).filter((file) =>
    file.endsWith('.d.ts'),
  );
  for (const path of ['src', ...declarations.map((file) => `dist/${file}`)])
    rmSync(app.path(path), { recursive: true });
  return app.node(20, 'dist/main.js');
}

const stripped = (app) => app.node(24, 'src/main.ts');
const tsNode = (app) => app.node(20, 'ts-node', 'src/main.ts');
const bun = (app) => app.run(app.programs.bun(), '--no-install', 'src/main.ts');
const deno = (app, ...permissions) => app.run(app.programs.deno(), 'run', ...permissions, 'src/main.ts');

/** Name, project style, and how to get the application's output. */
export const RUNTIMES = [
  ...Object.keys(NODES).flatMap((major) => [
    [`Node ${major}, tsc output, ES modules`, 'esm', (app) => compiled(app, major)],
    [`Node ${major}, tsc output, CommonJS`, 'commonjs', (app) => compiled(app, major)],
    [`Node ${major}, tsx`, 'esm', (app) => app.node(major, 'tsx', 'src/main.ts')],
    [`Node ${major}, Vitest`, 'bundler', (app) => vitest(app, major)],
    [`Node ${major}, Jest with ts-jest`, 'commonjs', (app) => jest(app, major)],
  ]),
  ['Node 24, type stripping', 'stripped', stripped],
  ['Node 20, tsx, CommonJS', 'commonjs', (app) => app.node(20, 'tsx', 'src/main.ts')],
  ['Node 20, ts-node, CommonJS', 'commonjs', tsNode],
  ['Node 20, ts-node, ES modules', 'esm', (app) => app.node(20, '--loader', 'ts-node/esm', 'src/main.ts')],
  ['Node 22, Vitest with jsdom', 'bundler', (app) => vitest(app, 22, '--environment=jsdom')],
  ['Node 22, Vite server-side modules', 'bundler', viteServer],
  [
    'Node 22, Vite 5 server-side modules',
    'bundler',
    async (app) => viteServer(await app.install('vite', OLD_VITE, 'bin/vite.js')),
  ],
  ['Node 20, Jest 27', 'commonjs', oldJest],
  ['Bun', 'bundler', bun],
  [
    'Deno',
    'stripped',
    (app) => deno(app, '--allow-read', '--allow-write', '--allow-env', '--allow-ffi', '--allow-sys'),
  ],
  [
    'Catalog: Node 20, tsc output without declarations',
    'esm',
    (app) => withCatalog(app, compiledWithoutDeclarations),
  ],
  ['Catalog: Node 24, type stripping', 'stripped', (app) => withCatalog(app, stripped)],
  ['Catalog: ts-node, CommonJS', 'commonjs', (app) => withCatalog(app, tsNode)],
  ['Catalog: Bun', 'bundler', (app) => withCatalog(app, bun)],
  ['Catalog: Deno, with no permissions', 'stripped', (app) => withCatalog(app, deno)],
];
