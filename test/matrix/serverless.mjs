import { deployed, withEsbuildPlugin } from './bundlers.mjs';
import { run } from './commands.mjs';

/** Without `cf: false`, miniflare fetches sample request data from Cloudflare. */
const MINIFLARE = `import { readFileSync } from 'node:fs';
  import { Miniflare, convertV4MiniflareOptions } from 'miniflare';
  const workers = new Miniflare(convertV4MiniflareOptions({
    modules: true,
    script: readFileSync('out/worker.js', 'utf8'),
    compatibilityDate: '2026-01-01',
    host: '127.0.0.1',
    cf: false,
    telemetry: { enabled: false },
  }));
  try {
    console.log(await (await fetch(await workers.ready)).text());
  } finally {
    await workers.dispose();
  }`;

/** Bundled with the conditions that Wrangler uses. */
async function worker(app, compile) {
  app.useOutput(compile, (result) => `export default { fetch: async () => new Response(await ${result}) };`);
  const conditions = ['workerd', 'worker', 'browser'];
  await withEsbuildPlugin(app, compile, { format: 'esm', conditions, outfile: 'out/worker.js' });
  return app.write({ 'serve.mjs': MINIFLARE }).node(22, 'serve.mjs');
}

/** Called as Lambda calls it: required once, and invoked again while the process is warm. */
async function lambda(app, compile) {
  app.useOutput(compile, (result) => `export const handler = async () => ({ body: await ${result} });`);
  await withEsbuildPlugin(app, compile, { platform: 'node', format: 'cjs', outfile: 'out/index.js' });
  const invoke = `const { handler } = require('./index.js');
    handler({}).then(() => handler({})).then(({ body }) => console.log(body));`;
  return deployed(app, (cwd) => run(app.programs.node(22), ['--eval', invoke], { cwd }));
}

export const SERVERLESS = [
  ['Catalog: Cloudflare Workers', 'esm', (app) => worker(app, false)],
  ['Compiled: Cloudflare Workers', 'esm', (app) => worker(app, true), 'result'],
  ['Catalog: CommonJS Lambda bundle', 'commonjs', (app) => lambda(app, false)],
  ['Compiled: CommonJS Lambda bundle', 'commonjs', (app) => lambda(app, true), 'result'],
];
