import { probe } from '../../container/internal.js';
import { badArgument } from '../../model/arguments.js';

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
   * Calls the method, and then one of these: at once after a sync method, and once its promise has settled
   * after an async one. As with `then`, what they return or throw is the outcome.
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
  facts: Omit<Invocation, 'proceed' | 'proceedThen'>,
  method: Method,
): unknown {
  const proceed = (args = facts.args): unknown => {
    if (!Array.isArray(args)) throw badArgument('proceed', 'an array of arguments', args);
    return Reflect.apply(method, facts.target, args);
  };
  const proceedThen: Invocation['proceedThen'] = (onResult = (result) => result, onError = rethrow) => {
    let result: unknown;
    try {
      result = proceed();
    } catch (error) {
      return onError(error);
    }
    // Other thenables, such as query builders, would be run by a call of `then`.
    return probe(result, Symbol.toStringTag) === 'Promise'
      ? (result as Promise<unknown>).then(onResult, onError)
      : onResult(result);
  };
  const run = (): unknown => interceptor.intercept({ ...facts, proceed, proceedThen });
  if (probe(method, Symbol.toStringTag) !== 'AsyncFunction') return run();
  // Callers of an async method count on a promise, even when the interceptor answers or throws at once.
  return new Promise((resolve) => resolve(run()));
}

function rethrow(error: unknown): never {
  throw error;
}
