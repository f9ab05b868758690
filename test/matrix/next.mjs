import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';

const PATIENCE_MS = 180_000;

/** The compiled form of the recipe in fixtures/next/services.ts. */
const COMPILED = {
  'src/composition.ts': `import { ServiceCollection, input } from 'scanwire';
    import { Database } from './database.js';
    import wiring from './wiring.js';
    const services = new ServiceCollection().addValue(Database, input('database'));
    await wiring.into(services);
    export default services;`,
  'src/services.ts': `import { createProvider } from './composition.compiled.js';
    import { Database } from './database.js';
    const shared = globalThis as { database?: Promise<Database> };
    export const provider = createProvider({ database: await (shared.database ??= Database.connect()) });`,
};

function withNext(app, options = { wiring: 'src/wiring.ts' }) {
  const { compilerOptions } = JSON.parse(readFileSync(app.path('tsconfig.json'), 'utf8'));
  const noOutput = { declaration: false, rootDir: undefined, outDir: undefined };
  return app.add('next').write({
    'tsconfig.json': JSON.stringify({
      compilerOptions: { ...compilerOptions, ...noOutput },
      include: ['src'],
    }),
    // Without the last option, Next.js asks a server for security advisories.
    'next.config.mjs': `import scanwire from 'scanwire/next';
      export default scanwire(${JSON.stringify(options)})({
        turbopack: { root: ${JSON.stringify(app.path('..'))} },
        experimental: { cpus: 1, agentUpgrade: false },
      });`,
  });
}

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Runs `next dev` or `next start` over loopback, and gives `use` a way to wait for an answer that holds a text. */
async function serving(app, command, use) {
  const port = await freePort();
  const server = app.start(22, 'next', command, '--hostname', '127.0.0.1', '--port', String(port));
  async function answerWith(path, wanted) {
    let text;
    for (const end = Date.now() + PATIENCE_MS; Date.now() < end && server.isRunning(); await delay(500)) {
      const signal = AbortSignal.timeout(PATIENCE_MS);
      text = await fetch(`http://127.0.0.1:${port}${path}`, { signal }).then((got) => got.text(), String);
      if (text.includes(wanted)) return text;
    }
    throw new Error(`${path} never gave ${wanted}, but ${text?.slice(0, 500)}\n${server.output()}`);
  }
  try {
    return await use(answerWith);
  } finally {
    await server.stop();
  }
}

/** The route's result, once the page has shown the same connection. */
async function resultOf(app, answerWith) {
  const { id, lines } = JSON.parse(await answerWith('/api/orders', '"lines":['));
  await answerWith('/orders', id);
  assert.equal(readFileSync(app.path('connections.txt'), 'utf8'), 'connected\n');
  return lines.join('\n');
}

async function development(app) {
  return serving(withNext(app), 'dev', async (answerWith) => {
    const result = await resultOf(app, answerWith);
    const edited = 'src/features/billing/billing.ts';
    app.write({ [edited]: readFileSync(app.path(edited), 'utf8').replace('ledger:', 'edited:') });
    await answerWith('/api/orders', 'edited: 7 EUR');
    app.write({
      'src/features/audit/more/quiet.ts': `import 'server-only';
        import type { AuditSink } from '../../../shared/index.js';
        export class QuietSink implements AuditSink { record() { return 'a new class'; } }`,
    });
    await answerWith('/api/orders', 'a new class');
    await resultOf(app, answerWith);
    return result;
  });
}

async function production(app, ...flags) {
  await app.node(22, 'next', 'build', ...flags);
  app.write({ 'connections.txt': '' });
  return serving(app, 'start', (answerWith) => resultOf(app, answerWith));
}

/** Name, project style, how to get the application's output, and that this is only its result. */
export const NEXT = [
  ['Catalog: next dev, with an edit and a new class', development],
  ['Catalog: next build', (app) => production(withNext(app))],
  ['Catalog: Next.js built with webpack', (app) => production(withNext(app), '--webpack')],
  [
    'Compiled: next build',
    (app) => production(withNext(app, { wiring: 'src/composition.ts', compile: true }).write(COMPILED)),
  ],
].map(([name, start]) => [name, 'bundler', start, 'result']);
