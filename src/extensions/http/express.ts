import type { NextFunction, Request, RequestHandler, Response } from 'express';
import type { ServiceCollection } from '../../container/internal.js';
import { exportedType } from '../support.js';
import { requireFunction } from '../../model/arguments.js';
import type { ServiceProvider, ServiceScope } from '../../model/provider.js';
import type { Contract } from '../../model/service.js';
import { followExchange } from './node-exchange.js';
import { addInputs, requestScopeOf, scopeOpener } from './request-scope.js';
import type { RequestScopeOptions } from './request-scope.js';

/** Express's `Request` as a service, for lookups and explicit lists. */
export const HttpRequest: Contract<Request> = exportedType('express', 'Request');

/** Express's `Response` as a service, for lookups and explicit lists. */
export const HttpResponse: Contract<Response> = exportedType('express', 'Response');

const INPUTS = [HttpRequest, HttpResponse];

/** Declares Express's `Request` and `Response` as scope inputs, and registers the `ScopeAccessor`. */
export function addRequestScopes(services: ServiceCollection): void {
  addInputs(services, INPUTS);
}

/** Middleware that gives each request a scope, and disposes it when the response is over. */
export function requestScopes(
  provider: ServiceProvider,
  options?: RequestScopeOptions<Request>,
): RequestHandler {
  const open = scopeOpener(provider, INPUTS, options);
  return (request, response, next) => {
    const opened = open(request, response);
    if (!opened) return requestScopeOf(request).enter(next);
    opened.handle(() => {
      followExchange(opened, request, response);
      next();
    });
  };
}

/** The scope of a request. */
export function scopeOf(request: Request<unknown, unknown, unknown, unknown>): ServiceScope {
  return requestScopeOf(request).scope;
}

/**
 * A handler that is given the request's scope, which stays open until it has finished, even after an abort.
 * It does not run for a client that had already gone, and whose scope was disposed.
 */
export function withScope<Params = Request['params']>(
  handler: (scope: ServiceScope, request: Request<Params>, response: Response, next: NextFunction) => unknown,
): RequestHandler<Params> {
  requireFunction('withScope', handler);
  return (request, response, next) => {
    const opened = requestScopeOf(request);
    if (opened.disposed) return;
    const result = opened.handle(() => handler(opened.scope, request, response, next));
    // Express 4 ignores a returned promise.
    Promise.resolve(result).catch((error: unknown) => next(error || new Error('The handler was rejected.')));
  };
}
