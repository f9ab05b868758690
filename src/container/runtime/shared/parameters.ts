import { assertOpen } from './scope.js';
import type { AnyScope } from './scope.js';

/** What a `() => T` parameter receives. */
export function later<T>(scope: AnyScope, resolve: () => T): () => T {
  return () => (assertOpen(scope), resolve());
}

/** What a `Lazy<T>` parameter receives. */
export function lazy<T>(resolve: () => T): { (): T; readonly value: T } {
  let kept: [T] | undefined;
  const get = (): T => (kept ??= [resolve()])[0];
  return Object.defineProperty(get, 'value', { get }) as never;
}

/** The consumer may await it much later, or never: until then a failure must not end the process. */
export function promised<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}
