import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { RequestScope } from './request-scope.js';

/** The requests that wait on each connection behind an earlier one. */
const pipelined = new WeakMap<object, Set<() => void>>();

/** Ties a scope to Node's request and response. Call it while the scope is held, as both may be over already. */
export function followExchange(
  opened: RequestScope,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  for (const emitter of [request, response]) emitWithin(opened, emitter);
  const { socket } = request;
  const http2Stream = (response as { stream?: { destroyed?: boolean } }).stream;
  if (response.closed || socket?.destroyed || http2Stream?.destroyed) return opened.end();
  // After the listeners that handlers add, which may still use the scope.
  response.once('close', () => queueMicrotask(opened.end));
  if (response.socket !== null) return;

  // A response that never gets its turn on the connection never emits "close".
  const waiting = pipelined.get(socket) ?? new Set();
  if (!pipelined.has(socket)) socket.once('close', () => waiting.forEach((end) => end()));
  pipelined.set(socket, waiting.add(opened.end));
  response.once('socket', () => waiting.delete(opened.end));
}

/** Events come from the connection, so a body parser that goes on from one would lose the current scope. */
function emitWithin(opened: RequestScope, emitter: EventEmitter): void {
  const { emit } = emitter;
  emitter.emit = (...event) => opened.enter(() => emit.apply(emitter, event));
}
