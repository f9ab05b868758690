import { probe } from '../../container/internal.js';
import { badArgument } from '../../model/arguments.js';
import { followToEnd, pendingOf } from './generators.js';

/** One call of an intercepted method. */
export interface Invocation {
  /** The name of the class, as declared. For what a factory made, the name of its service. */
  readonly className: string;
  readonly method: string;
  readonly args: readonly unknown[];
  /** The object whose method this is. */
  readonly target: object;
  /** Calls the method, with other arguments if given. It may be called any number of times. */
  proceed(args?: readonly unknown[]): unknown;
  /**
   * Calls the method, and then one of these: at once after a sync method, once its promise has settled after
   * an async one, and at its end after a generator. As with `then`, what they return or throw is the outcome.
   */
  proceedThen(onResult?: (result: unknown) => unknown, onError?: (error: unknown) => unknown): unknown;
}

/** Stands between callers and a service. A class needs only the method, not this interface. */
export interface Interceptor {
  /** What it returns is what the caller gets. */
  intercept(call: Invocation): unknown;
}

export type Method = (...args: unknown[]) => unknown;

/** Puts one call to an interceptor. */
export function invoke(
  interceptor: Interceptor,
  { className, method: name, args, target }: Omit<Invocation, 'proceed' | 'proceedThen'>,
  method: Method,
): unknown {
  const proceed = (given = args): unknown => {
    if (!Array.isArray(given)) throw badArgument('proceed', 'an array of arguments', given);
    return Reflect.apply(method, target, given);
  };
  const proceedThen: Invocation['proceedThen'] = (onResult = (result) => result, onError = rethrow) => {
    let result: unknown;
    try {
      result = proceed();
    } catch (error) {
      return onError(error);
    }
    return follow(result, onResult, onError);
  };
  const call: Invocation = { className, method: name, args, target, proceed, proceedThen };
  if (probe(method, Symbol.toStringTag) !== 'AsyncFunction') return interceptor.intercept(call);
  // Callers of an async method count on a promise, even when the interceptor answers or throws at once.
  try {
    const result = interceptor.intercept(call);
    return result instanceof Promise ? result : Promise.resolve(result);
  } catch (error) {
    return Promise.reject(error);
  }
}

function follow(
  result: unknown,
  onResult: (result: unknown) => unknown,
  onError: (error: unknown) => unknown,
): unknown {
  const pending = pendingOf(result);
  if (!pending) return onResult(result);
  return pending === 'Promise'
    ? (result as Promise<unknown>).then((value) => follow(value, onResult, onError), onError)
    : followToEnd(result as object, onResult, onError);
}

function rethrow(error: unknown): never {
  throw error;
}
