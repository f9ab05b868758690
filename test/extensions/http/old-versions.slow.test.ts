import { once } from 'node:events';
import { createRequire } from 'node:module';
import { ServiceCollection } from 'scanwire';
import * as forExpress from 'scanwire/express';
import * as forFastify from 'scanwire/fastify';
import * as forHono from 'scanwire/hono';
import { describe, expect, it, vi } from 'vitest';
import { rejectionOf } from '../../support/errors.js';
import { installed } from '../../support/installed-tools.js';

const load = (name, version) => createRequire(`${installed(`${name}@${version}`)}/`)(name);

function arrange(entry) {
  const dispose = vi.fn();
  class Unit {
    text = 'scoped';
    dispose = dispose;
  }
  const services = new ServiceCollection().addScoped(Unit);
  entry.addRequestScopes(services);
  return {
    middleware: entry.requestScopes(services.build()),
    answer: (request) => entry.scopeOf(request).get(Unit).text,
    disposed: () => vi.waitFor(() => expect(dispose).toHaveBeenCalledOnce(), { timeout: 60_000 }),
  };
}

describe('request scopes', () => {
  it('serve Express 4', async () => {
    const { middleware, answer, disposed } = arrange(forExpress);
    const app = load('express', 4)().use(middleware, (request, response) => response.send(answer(request)));
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    expect(await (await fetch(`http://127.0.0.1:${server.address().port}`)).text()).toBe('scoped');
    await disposed();
    server.close().closeAllConnections();
  });

  it('serve Fastify 4', async () => {
    const { middleware, answer, disposed } = arrange(forFastify);
    const app = load('fastify', 4)();
    await app.register(middleware);
    app.get('/', async (request) => answer(request));
    expect(await (await fetch(await app.listen({ port: 0, host: '127.0.0.1' }))).text()).toBe('scoped');
    await disposed();
    app.server.closeAllConnections();
    await app.close();
  });

  it('refuse Fastify 3 in words of their own', async () => {
    const app = load('fastify', 3)().register(arrange(forFastify).middleware);
    expect((await rejectionOf(app.ready())).code).toBe('unsupported-version');
  });

  it('serve Hono 3', async () => {
    const { middleware, answer, disposed } = arrange(forHono);
    const app = new (load('hono', 3).Hono)().use('*', middleware).get('/', (c) => c.text(answer(c)));
    expect(await (await app.request('/')).text()).toBe('scoped');
    await disposed();
  });
});
