import { once } from 'node:events';
import { Readable, pipeline } from 'node:stream';
import { serve } from '@hono/node-server';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import * as forExpress from 'scanwire/express';
import * as forFastify from 'scanwire/fastify';
import * as forHono from 'scanwire/hono';

// One small application on each framework. `routes.first(scope)` runs as middleware, `routes.handle(scope, body)`
// answers with text or with an async iterable of text, and `routes.failed(scope)` is the error handler.

async function listening(server) {
  if (!server.listening) await once(server, 'listening');
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { port: server.address().port, close };
}

function onExpress(provider, routes, options) {
  const { requestScopes, scopeOf, withScope } = forExpress;
  const app = express();
  app.use(requestScopes(provider, options));
  app.use(withScope(async (scope, _request, _response, next) => (await routes.first(scope), next())));
  app.use(express.json());
  app.all(
    '/',
    withScope(async (scope, request, response) => {
      const result = await routes.handle(scope, request.body);
      if (typeof result === 'string') response.send(result);
      else pipeline(Readable.from(result), response, () => {});
    }),
  );
  app.use((_error, request, response, _next) => response.status(500).send(routes.failed(scopeOf(request))));
  return listening(app.listen(0, '127.0.0.1'));
}

async function onFastify(provider, routes, options) {
  const { requestScopes, scopeOf } = forFastify;
  const app = fastify();
  await app.register(requestScopes(provider, options));
  app.addHook('onRequest', async (request) => void (await routes.first(scopeOf(request))));
  app.all('/', async (request) => {
    const result = await routes.handle(scopeOf(request), request.body);
    return typeof result === 'string' ? result : Readable.from(result);
  });
  app.setErrorHandler((_error, request, reply) => reply.status(500).send(routes.failed(scopeOf(request))));
  await app.listen({ port: 0, host: '127.0.0.1' });
  return listening(app.server);
}

function onHono(provider, routes, options, withBindings) {
  const { requestScopes, scopeOf } = forHono;
  const app = new Hono();
  app.use(requestScopes(provider, options));
  app.use(async (c, next) => (await routes.first(scopeOf(c)), next()));
  app.all('/', async (c) => {
    const result = await routes.handle(scopeOf(c), c.req.method === 'POST' ? await c.req.json() : undefined);
    if (typeof result === 'string') return c.text(result);
    return c.body(ReadableStream.from(result).pipeThrough(new TextEncoderStream()));
  });
  app.onError((_error, c) => c.text(routes.failed(scopeOf(c)), 500));
  const fetch = withBindings ? app.fetch : (request) => app.fetch(request);
  return listening(serve({ fetch, port: 0, hostname: '127.0.0.1' }));
}

const nodeHeader = (request) => request.headers['x-id'];
const hono = { entry: forHono, idOf: (request) => request.header('x-id') };

export const FRAMEWORKS = [
  { name: 'Express', entry: forExpress, idOf: nodeHeader, start: onExpress },
  { name: 'Fastify', entry: forFastify, idOf: nodeHeader, start: onFastify },
  {
    name: 'Hono on Node',
    ...hono,
    start: (provider, routes, options) => onHono(provider, routes, options, true),
  },
  { name: 'Hono on the Fetch API alone', ...hono, start: onHono },
];
