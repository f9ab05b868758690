import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Context, HonoRequest, MiddlewareHandler } from 'hono';
import type { ServiceCollection } from '../../container/internal.js';
import { exportedType } from '../support.js';
import type { ServiceProvider, ServiceScope } from '../../model/provider.js';
import type { Contract } from '../../model/service.js';
import { followExchange } from './node-exchange.js';
import { addInputs, requestScopeOf, scopeOpener } from './request-scope.js';
import type { RequestScope, RequestScopeOptions } from './request-scope.js';

/** Hono's `Context` as a service, for lookups and explicit lists. */
export const HttpContext: Contract<Context> = exportedType('hono', 'Context');

/** `HonoRequest` as a service, for lookups and explicit lists. */
export const HttpRequest: Contract<HonoRequest> = exportedType('hono', 'HonoRequest');

const INPUTS = [HttpContext, HttpRequest];

/** What @hono/node-server passes as the environment. */
interface NodeBindings {
  readonly incoming?: IncomingMessage;
  readonly outgoing?: ServerResponse;
}

/** Declares Hono's `Context` and `HonoRequest` as scope inputs, and registers the `ScopeAccessor`. */
export function addRequestScopes(services: ServiceCollection): void {
  addInputs(services, INPUTS);
}

/** Middleware that gives each request a scope, and disposes it when the response is over. */
export function requestScopes(
  provider: ServiceProvider,
  options?: RequestScopeOptions<Context>,
): MiddlewareHandler {
  const open = scopeOpener(provider, INPUTS, options);
  return async (context, next) => {
    const opened = open(context, context.req);
    if (!opened) return next();
    const { incoming, outgoing } = (context.env ?? {}) as NodeBindings;
    await opened.handle(() => {
      if (!incoming || typeof outgoing?.once !== 'function') return followFetch(opened, context, next);
      followExchange(opened, incoming, outgoing);
      return next();
    });
  };
}

/** The scope of a request. */
export function scopeOf(context: Context): ServiceScope {
  return requestScopeOf(context).scope;
}

/** With only the Fetch API, the end of the response shows in nothing but its body and the request's signal. */
async function followFetch(opened: RequestScope, context: Context, next: () => Promise<void>): Promise<void> {
  const { signal, method } = context.req.raw;
  const end = (): void => {
    signal.removeEventListener('abort', end);
    opened.end();
  };
  signal.addEventListener('abort', end);
  if (signal.aborted) end();
  try {
    await next();
    // Hono drops the body of an answer to HEAD unread.
    const body = context.finalized && method !== 'HEAD' && context.res.body;
    if (body) context.res = new Response(watched(body, opened, end), context.res);
    else end();
  } catch (error) {
    end();
    throw error;
  }
}

function watched(body: ReadableStream<Uint8Array>, opened: RequestScope, end: () => void): ReadableStream {
  const reader = body.getReader();
  const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
    try {
      const { done, value } = await opened.enter(() => reader.read());
      if (!done) return controller.enqueue(value);
      controller.close();
    } catch (error) {
      controller.error(error);
    }
    end();
  };
  const cancel = (reason: unknown): unknown => opened.handle(() => (end(), reader.cancel(reason)));
  // Reading two chunks ahead finds the end of a plain body even if nobody reads it.
  return new ReadableStream({ pull, cancel: cancel as () => Promise<void> }, { highWaterMark: 2 });
}
