import { combine, failure, messageOf } from '../reports.js';
import type { Failure } from '../reports.js';
import type { AnyScope } from './scope.js';

/** Older browsers lack these symbols. The fallbacks are the ones that compilers use for `using`. */
function wellKnown(name: 'dispose' | 'asyncDispose'): symbol {
  return (Symbol as { dispose?: symbol; asyncDispose?: symbol })[name] ?? Symbol.for(`Symbol.${name}`);
}

export const ASYNC_DISPOSE = /* @__PURE__ */ wellKnown('asyncDispose');

export const DISPOSE = /* @__PURE__ */ wellKnown('dispose');

/** Reads a property that a value need not have. Some objects, such as checked settings, throw on an unknown key. */
export function probe(value: unknown, key: PropertyKey): unknown {
  try {
    // Asking `key in value` first would miss the methods of a proxy that only forwards reads.
    // Unlike `value[key]`, this does not update an inline cache for each class, which slows a start.
    return Reflect.get(Object(value), key);
  } catch {
    return undefined;
  }
}

function disposerOf(instance: unknown): unknown {
  return probe(instance, ASYNC_DISPOSE) ?? probe(instance, DISPOSE) ?? probe(instance, 'dispose');
}

export function isDisposable(value: unknown): value is object {
  return typeof disposerOf(value) === 'function';
}

/** Calls a disposable's one clean-up method, the async one where it has several. */
export function cleanUp(instance: unknown): unknown {
  return (disposerOf(instance) as () => unknown).call(instance);
}

/** Notes that no scope is to adopt the instance. */
export function borrow<T>(scope: AnyScope, instance: T): T {
  if (Object(instance) === instance) scope.runtime.taken.add(Object(instance));
  return instance;
}

/** Has the scope dispose what a constructor made, if that can be disposed. */
export function own<T>(scope: AnyScope, instance: T): T {
  if (!isDisposable(instance)) return instance;
  (scope.owned ??= []).push([instance]);
  return scope === scope.root ? borrow(scope, instance) : instance;
}

/** Has the scope end the instance with the `dispose` function of its registration. */
export function ownWith<T>(scope: AnyScope, instance: T, end: (instance: never) => unknown): T {
  if (instance !== undefined) (scope.owned ??= []).push([instance, end]);
  return borrow(scope, instance);
}

/** Like `own` for what a function returned, unless it only passed on an object that belongs to someone already. */
export function adopt<T>(scope: AnyScope, result: T): T {
  if (scope.runtime.taken.has(Object(result)) || !isDisposable(result)) return result;
  const isKnown =
    scope !== scope.root &&
    (scope.owned?.some(([instance]) => instance === result) ||
      [...(scope.provided?.values() ?? [])].includes(result));
  return isKnown ? result : own(scope, result);
}

const NOTHING_TO_DISPOSE = Promise.resolve();

/** A second call does not wait for the first, which may be the very disposal that made it. */
export function disposeScope(scope: AnyScope): Promise<void> {
  if (scope.disposed) return NOTHING_TO_DISPOSE;
  scope.disposed = true;
  return scope.owned ? disposeOwned(scope) : NOTHING_TO_DISPOSE;
}

/** Newest first, and one at a time. An instance that arrives meanwhile is met by the same loop. */
export async function disposeOwned(scope: AnyScope): Promise<void> {
  if (scope.disposing) return;
  scope.disposing = true;
  const problems: Failure[] = [];
  for (let owned; (owned = scope.owned?.pop());) {
    const [instance, end = cleanUp] = owned;
    try {
      const finished = end(instance as never);
      if (finished && probe(finished, 'then')) await finished;
    } catch (cause) {
      const name = probe(probe(instance, 'constructor'), 'name') ?? 'an object';
      const message = `Disposing ${name} failed: ${messageOf(cause)}`;
      problems.push(failure('dispose-failed', message, { instance, cause }));
    }
  }
  scope.disposing = false;
  if (problems.length === 0) return;
  const services = problems.length === 1 ? '1 service' : `${problems.length} services`;
  throw combine('dispose-failed', `${services} failed to dispose; all others were disposed.`, problems);
}
