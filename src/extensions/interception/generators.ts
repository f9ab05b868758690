import { probe } from '../../container/internal.js';

type Step = IteratorResult<unknown>;

/** What a method's result still has to do after the call: settle, yield, or nothing. */
export type Pending = 'Promise' | 'Generator' | 'AsyncGenerator' | undefined;

/** Goes by the tag, since other thenables, such as query builders, would be run by a call of `then`. */
export function pendingOf(value: unknown): Pending {
  if (typeof value !== 'object') return undefined;
  const tag = probe(value, Symbol.toStringTag);
  return tag === 'Promise' || tag === 'Generator' || tag === 'AsyncGenerator' ? tag : undefined;
}

/**
 * A generator whose steps are what the handlers make of another's. It is no generator function around that one,
 * which would miss a `return` or a `throw` that comes before the first `next`.
 */
export function relay(
  generator: object,
  onStep: (step: Step) => unknown,
  onError?: (error: unknown) => unknown,
): object {
  const isAsync = pendingOf(generator) === 'AsyncGenerator';
  const relayed = Object.create(Reflect.getPrototypeOf(generator)) as Record<string, unknown>;
  for (const name of ['next', 'return', 'throw'] as const) {
    relayed[name] = (given: unknown): unknown => {
      if (isAsync) return (generator as AsyncGenerator)[name](given).then(onStep, onError);
      let step: Step;
      try {
        step = (generator as Generator)[name](given);
      } catch (error) {
        if (!onError) throw error;
        return onError(error);
      }
      return onStep(step);
    };
  }
  return relayed;
}

/** Calls one of the handlers, once, when the generator ends. What that gives is the generator's own result. */
export function followToEnd(
  generator: object,
  onResult: (result: unknown) => unknown,
  onError: (error: unknown) => unknown,
): object {
  const isAsync = pendingOf(generator) === 'AsyncGenerator';
  const lastStep = (value: unknown): Step => ({ value, done: true });
  let hasEnded = false;
  const end = (handler: (outcome: unknown) => unknown, outcome: unknown): unknown => {
    hasEnded = true;
    return isAsync ? Promise.resolve(handler(outcome)).then(lastStep) : lastStep(handler(outcome));
  };
  return relay(
    generator,
    (step) => (step.done && !hasEnded ? end(onResult, step.value) : step),
    (error) => {
      if (hasEnded) throw error;
      return end(onError, error);
    },
  );
}
