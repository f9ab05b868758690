import type { FastifyPluginCallback, FastifyReply, FastifyRequest } from 'fastify';
import type { ServiceCollection } from '../../container/internal.js';
import { exportedType } from '../support.js';
import { OpenScopes } from '../hosting/open-scopes.js';
import { ScanwireError } from '../../model/errors.js';
import type { ServiceProvider, ServiceScope } from '../../model/provider.js';
import type { Contract } from '../../model/service.js';
import { followExchange } from './node-exchange.js';
import { addInputs, findRequestScope, requestScopeOf, scopeOpener } from './request-scope.js';
import type { RequestScopeOptions } from './request-scope.js';

/** `FastifyRequest` as a service, for lookups and explicit lists. */
export const HttpRequest: Contract<FastifyRequest> = exportedType('fastify', 'FastifyRequest');

/** `FastifyReply` as a service, for lookups and explicit lists. */
export const HttpReply: Contract<FastifyReply> = exportedType('fastify', 'FastifyReply');

const INPUTS = [HttpRequest, HttpReply];

/** Declares `FastifyRequest` and `FastifyReply` as scope inputs, and registers the `ScopeAccessor`. */
export function addRequestScopes(services: ServiceCollection): void {
  addInputs(services, INPUTS);
}

/** A plugin that gives each request a scope, and disposes it when the response is over. Await its registration. */
export function requestScopes(
  provider: ServiceProvider,
  options?: RequestScopeOptions<FastifyRequest>,
): FastifyPluginCallback {
  const open = scopeOpener(provider, INPUTS, options);
  const openScopes = provider.get(OpenScopes);
  // Fastify goes on through its hooks after an abort, so they hold the scope until a handler or a reply takes over.
  const releaseHooks = new WeakMap<object, () => void>();

  const plugin: FastifyPluginCallback = (app, _options, done) => {
    if (parseInt(app.version) < 4) {
      const message = `scanwire/fastify needs Fastify 4 or later, but this is ${app.version}.`;
      return done(
        new ScanwireError('unsupported-version', message, { package: 'fastify', version: app.version }),
      );
    }
    app.addHook('onRequest', (request, reply, next) => {
      const opened = open(request, reply);
      if (!opened) return next();
      const release = opened.hold();
      releaseHooks.set(request, release);
      // A hook that writes the response itself reaches neither.
      reply.raw.once('close', () => reply.raw.headersSent && release());
      followExchange(opened, request.raw, reply.raw);
      opened.enter(next);
    });
    app.addHook('onRoute', (route) => {
      const { handler } = route;
      route.handler = function (request, reply) {
        const run = (): unknown => handler.call(this, request, reply);
        const opened = findRequestScope(request);
        try {
          return opened ? opened.handle(run) : run();
        } finally {
          releaseHooks.get(request)?.();
        }
      };
    });
    app.addHook('onSend', (request, _reply, _payload, next) => {
      releaseHooks.get(request)?.();
      next();
    });
    app.addHook('onClose', () => openScopes.allClosed());
    done();
  };
  // Fastify's documented way to let a plugin's hooks reach the routes around it.
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('fastify.display-name')]: 'scanwire',
  });
}

/** The scope of a request. */
export function scopeOf(request: Pick<FastifyRequest, 'id' | 'routeOptions'>): ServiceScope {
  return requestScopeOf(request).scope;
}
