import { ASYNC_DISPOSE, DISPOSE, isDisposable } from '../../../container/internal.js';

// A factory may pass on an object that another binding owns too.
const disposed = new WeakSet<object>();

/** Calls `Symbol.asyncDispose`, else `Symbol.dispose`, else `dispose()`. */
export function disposeOnce(instance: unknown): unknown {
  if (!isDisposable(instance) || disposed.has(instance)) return undefined;
  disposed.add(instance);
  const method = [ASYNC_DISPOSE, DISPOSE, 'dispose'].map((name) => Reflect.get(instance, name)).find(Boolean);
  return (method as () => unknown).call(instance);
}
