import { ScanwireError, withHints } from '../../model/errors.js';
import { isPromise } from '../rules/answers.js';

/** What work has to wait for. `what` completes "intoSync() cannot wait for …". */
type Wait = readonly [what: string, promise?: PromiseLike<unknown>];

/**
 * Work that `into` and `intoSync` share. It yields only where it must wait, so that without promises it runs
 * to its end at once, and no other code sees the target half changed.
 */
export type Steps<Result = void> = Generator<Wait, Result, unknown>;

export function* awaitIfPromise<Value>(what: string, value: Value | PromiseLike<Value>): Steps<Value> {
  return (isPromise(value) ? yield [what, value] : value) as Value;
}

/** Starts the work for every item before it waits for any, as `Promise.allSettled` would. */
export function* settleAll<Item, Value>(
  items: readonly Item[],
  start: (item: Item) => Value | PromiseLike<Value>,
  nameOf: (item: Item) => string,
): Steps<PromiseSettledResult<Value>[]> {
  const outcomes: PromiseSettledResult<Value>[] = [];
  const pending: PromiseLike<unknown>[] = [];
  let first: string | undefined;
  for (const [at, item] of items.entries()) {
    const fulfil = (value: Value): unknown => (outcomes[at] = { status: 'fulfilled', value });
    const reject = (reason: unknown): unknown => (outcomes[at] = { status: 'rejected', reason });
    try {
      const value = start(item);
      if (isPromise(value)) {
        first ??= nameOf(item);
        pending.push(value.then(fulfil, reject));
      } else fulfil(value);
    } catch (error) {
      if (endsTheScan(error)) throw error;
      reject(error);
    }
  }
  if (first !== undefined) yield [first, Promise.all(pending)];
  for (const outcome of outcomes)
    if ('reason' in outcome && endsTheScan(outcome.reason)) throw outcome.reason;
  return outcomes;
}

/** Errors that are not the fault of one file, so that neither a plugin's isolation nor a quiet import may hide them. */
function endsTheScan(error: unknown): boolean {
  return error instanceof ScanwireError && ['sync-unavailable', 'file-changed'].includes(error.code);
}

/** `step` is given for work that has already begun. */
export async function runAsync<Result>(steps: Steps<Result>, step = steps.next()): Promise<Result> {
  while (!step.done) {
    const [, promise] = step.value;
    step = promise
      ? await promise.then(
          (value) => steps.next(value),
          (error) => steps.throw(error),
        )
      : steps.next();
  }
  return step.value;
}

export function runSync<Result>(steps: Steps<Result>): Result {
  const step = steps.next();
  if (step.done) return step.value;
  const [what, promise] = step.value;
  // Its failure would otherwise end the process, on top of the error below.
  promise?.then(undefined, () => {});
  // Runs the `finally` blocks, and none of the `catch` blocks that would blame the user's code.
  steps.return(undefined as never);
  const message = withHints(
    `intoSync() cannot wait for ${what}.`,
    'Make it synchronous, or use "await into()".',
  );
  throw new ScanwireError('sync-unavailable', message);
}
