import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { connect } from 'node:http2';
import { text } from 'node:stream/consumers';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import { ServiceCollection } from 'scanwire';
import * as forExpress from 'scanwire/express';
import * as forFastify from 'scanwire/fastify';
import * as forHono from 'scanwire/hono';
import { ScopeAccessor } from 'scanwire/hosting';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { builtPackage } from '../../support/built-package.js';
import { Project } from '../../support/project.js';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });
const NO_GRACE_NEEDED = { gracePeriod: 100_000 };

function arrange(entry) {
  const dispose = vi.fn();
  class Unit {
    dispose = dispose;
  }
  const services = new ServiceCollection().addScoped(Unit);
  entry.addRequestScopes(services);
  const provider = services.build();
  const use = (request) => entry.scopeOf(request).get(Unit);
  const disposedOnce = () => eventually(() => expect(dispose).toHaveBeenCalledOnce());
  return { provider, use, dispose, disposedOnce, current: () => provider.get(ScopeAccessor).get(Unit) };
}

beforeAll(() => void builtPackage());

describe('Express', () => {
  async function requestTo(app, method = 'GET') {
    const server = app.listen(0, '127.0.0.1');
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, 'listening');
    return httpRequest({ host: '127.0.0.1', port: server.address().port, method }).on('error', () => {});
  }

  it('keeps the current scope through a body parser that goes on from an event', async () => {
    const { provider, use, current } = arrange(forExpress);
    const app = express()
      .use(forExpress.requestScopes(provider))
      .use((request, _response, next) => {
        request.on('end', next).resume();
        client.end('the rest comes later');
      })
      .use((request, response) => response.json(current() === use(request)));
    const client = await requestTo(app, 'POST');
    client.write('first');
    expect(await text((await once(client, 'response'))[0])).toBe('true');
  });

  it('does not run a withScope handler for a client that has gone', async () => {
    const { provider, use, disposedOnce } = arrange(forExpress);
    const [handler, failed, passed] = [vi.fn(), vi.fn(), vi.fn()];
    const app = express()
      .use(forExpress.requestScopes(provider, NO_GRACE_NEEDED))
      .use(async (request, _response, next) => {
        use(request);
        client.destroy();
        await disposedOnce();
        next();
        passed();
      })
      .use(forExpress.withScope(handler))
      .use((error, _request, _response, _next) => failed(error));
    const client = (await requestTo(app)).end();
    await eventually(() => expect(passed).toHaveBeenCalled());
    expect([handler.mock.calls, failed.mock.calls]).toEqual([[], []]);
  });

  it('disposes at the abort when a plain handler has not answered', async () => {
    const { provider, use, disposedOnce } = arrange(forExpress);
    const app = express()
      .use(forExpress.requestScopes(provider, NO_GRACE_NEEDED))
      .use((request) => (use(request), client.destroy()));
    const client = (await requestTo(app)).end();
    await disposedOnce();
  });

  it('disposes the scope of a request that was aborted before it reached the middleware', async () => {
    const { provider, use, disposedOnce } = arrange(forExpress);
    const app = express()
      .use((_request, response, next) => (response.on('close', () => setTimeout(next)), client.destroy()))
      .use(forExpress.requestScopes(provider, NO_GRACE_NEEDED))
      .use((request) => use(request));
    const client = (await requestTo(app)).end();
    await disposedOnce();
  });

  it('gives a request one scope when the middleware is mounted twice', async () => {
    const { provider, use } = arrange(forExpress);
    const seen = new Set();
    const note = (request, _response, next) => (seen.add(use(request)), next());
    const app = express().use(
      forExpress.requestScopes(provider),
      note,
      forExpress.requestScopes(provider),
      note,
    );
    await once((await requestTo(app)).end(), 'response');
    expect(seen.size).toBe(1);
  });
});

describe('Fastify', () => {
  async function appWith(provider, options?) {
    const app = fastify(options);
    onTestFinished(() => app.close());
    await app.register(forFastify.requestScopes(provider, NO_GRACE_NEEDED));
    return app;
  }

  it('works under inject(), and has the scope open in onResponse', async () => {
    const { provider, use, current, disposedOnce } = arrange(forFastify);
    const app = await appWith(provider);
    const seen = [];
    app.addHook('onResponse', async (request) => void seen.push(use(request) === current()));
    app.post('/', (request, reply) => void reply.send(use(request) === current()));
    expect((await app.inject({ method: 'POST', url: '/', payload: { a: 1 } })).body).toBe('true');
    await disposedOnce();
    expect(seen).toEqual([true]);
  });

  it('disposes when no route fits, and when a hook writes the response itself', async () => {
    const { provider, use, dispose } = arrange(forFastify);
    const app = await appWith(provider);
    app.addHook('onRequest', async (request, reply) => {
      use(request);
      if (request.url === '/raw') reply.hijack().raw.end('raw');
    });
    await Promise.all([app.inject('/nowhere'), app.inject('/raw')]);
    await eventually(() => expect(dispose).toHaveBeenCalledTimes(2));
  });

  it('disposes over HTTP/2', async () => {
    const { provider, use, disposedOnce } = arrange(forFastify);
    const app = await appWith(provider, { http2: true });
    app.get('/', async (request) => (use(request), 'two'));
    const session = connect(await app.listen({ port: 0, host: '127.0.0.1' }));
    expect(await text(session.request({ ':path': '/' }))).toBe('two');
    await disposedOnce();
    session.close();
  });
});

describe('Hono without a server', () => {
  it('disposes after a plain body that nobody reads, and keeps its status and headers', async () => {
    const { provider, use, disposedOnce } = arrange(forHono);
    const app = new Hono().use(forHono.requestScopes(provider));
    app.get('/', (c) => (use(c), c.json({ a: 1 }, 201, { 'x-a': 'b' })));
    const response = await app.request('/');
    await disposedOnce();
    expect([response.status, response.headers.get('x-a'), await response.json()]).toEqual([
      201,
      'b',
      { a: 1 },
    ]);
  });

  it('disposes when an endless body is cancelled', async () => {
    const { provider, use, dispose, disposedOnce } = arrange(forHono);
    const app = new Hono().use(forHono.requestScopes(provider));
    app.get(
      '/',
      (c) => (use(c), c.body(new ReadableStream({ pull: (out) => out.enqueue(new Uint8Array(1)) }))),
    );
    const response = await app.request('/');
    expect(dispose).not.toHaveBeenCalled();
    await response.body.cancel();
    await disposedOnce();
  });

  it('disposes when what is thrown passes the error handler by', async () => {
    const { provider, use, disposedOnce } = arrange(forHono);
    const app = new Hono().use(forHono.requestScopes(provider));
    app.get('/', (c) => (use(c), Promise.reject('no Error')));
    await expect(app.request('/')).rejects.toBe('no Error');
    await disposedOnce();
  });
});

it('gives plain classes the request under each framework’s own types, in the built package', () => {
  const project = new Project({
    'tsconfig.json': `{ "compilerOptions": { "strict": true, "module": "NodeNext", "target": "ES2022",
      "lib": ["ES2023", "ESNext.Disposable"], "types": ["node"], "skipLibCheck": true, "noEmit": true } }`,
    'web/pages.ts': `import type { Request, Response } from 'express';
      import type { FastifyReply, FastifyRequest } from 'fastify';
      import type { Context, HonoRequest } from 'hono';
      import type { ScopeAccessor } from 'scanwire/hosting';
      export class ExpressPage {
        constructor(private request: Request<{ id: string }>, private response: Response) {}
        show() { this.response.send('express ' + this.request.params.id) }
      }
      export class FastifyPage {
        constructor(private request: FastifyRequest<{ Params: { id: string } }>, private reply: FastifyReply) {}
        show() { return this.reply.send('fastify ' + this.request.params.id) }
      }
      export class HonoPage {
        constructor(private request: HonoRequest, private context: Context) {}
        show() { return this.context.text('hono ' + this.request.param('id')) }
      }
      export class Dispatcher {
        constructor(private scopes: ScopeAccessor) {}
        show() { return this.scopes.get(HonoPage).show() }
      }`,
    'main.ts': `import type { AddressInfo } from 'node:net';
      import express from 'express';
      import fastify from 'fastify';
      import { Hono } from 'hono';
      import { ServiceCollection, scan } from 'scanwire';
      import * as e from 'scanwire/express';
      import * as f from 'scanwire/fastify';
      import * as h from 'scanwire/hono';
      import { Dispatcher, ExpressPage, FastifyPage } from './web/pages.js';
      const services = new ServiceCollection();
      for (const entry of [e, f, h]) entry.addRequestScopes(services);
      await scan(import.meta).from('web')
        .addClasses((c) => c.endingWith('Page')).withScopedLifetime()
        .addClasses((c) => c.named('Dispatcher')).withSingletonLifetime()
        .into(services);
      const provider = services.build();
      const second = fastify();
      await second.register(f.requestScopes(provider));
      second.get<{ Params: { id: string } }>('/:id', (request) => f.scopeOf(request).get(FastifyPage).show());
      console.log((await second.inject('/1')).body);
      const third = new Hono().use(h.requestScopes(provider)).get('/:id', () => provider.get(Dispatcher).show());
      console.log(await (await third.request('/2')).text());
      const first = express().use(e.requestScopes(provider));
      first.get('/:id', (request) => e.scopeOf(request).get(ExpressPage).show());
      const server = first.listen(0, '127.0.0.1', async () => {
        console.log(await (await fetch('http://127.0.0.1:' + (server.address() as AddressInfo).port + '/3')).text());
        server.close();
      });`,
  }).install('express', 'fastify', 'hono', '@types/express', '@types/node');
  project.run('tsc', '-p', '.');
  expect(project.run('tsx', 'main.ts')).toBe('fastify 1\nhono 2\nexpress 3\n');
});
