import { ScanwireError, withHints } from '../../model/errors.js';
import { cycleError } from '../diagnostics/faults.js';
import { pathLabel, pathNames } from '../diagnostics/labels.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { ScopeState } from './scope-state.js';
import { awaitedBy, newTask } from './tasks.js';
import type { Task } from './tasks.js';

const CHECK_EVERY_MS = 500;
/** The code that awaits may itself run in the background, and then the holder finishes: this gives it time to. */
const CYCLE_AFTER_MS = 3000;
const WARN_AFTER_MS = 10_000;

/** `isSure` is false for two callbacks, which a compiler's `await` for old targets attaches too. */
type AwaitListener = (isSure: boolean) => void;

/** Tells being awaited, which attaches two of the engine's own functions, from being stored or given a callback. */
class ObservedPromise<T> extends Promise<T> {
  #onAwait: AwaitListener | undefined;
  #isFinally = false;

  observe(onAwait: AwaitListener | undefined): this {
    this.#onAwait = onAwait;
    return this;
  }

  override then<A = T, B = never>(
    fulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    rejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    if (fulfilled && rejected && !this.#isFinally) this.#onAwait?.([fulfilled, rejected].every(isEnginesOwn));
    return (super.then(fulfilled, rejected) as ObservedPromise<A | B>).observe(this.#onAwait);
  }

  override finally(settled?: (() => void) | null): Promise<T> {
    this.#isFinally = true;
    const next = super.finally(settled);
    this.#isFinally = false;
    return next;
  }
}

/** The language gives resolving functions no name and no source text. */
function isEnginesOwn(handler: (value: never) => unknown): boolean {
  return handler.name === '' && /\[native code\]\s*}$/.test(String(handler));
}

/**
 * Runs an async lookup that user code started, and keeps it from hanging in silence once it is awaited.
 * `holder` is the task whose instance was injected with the means to start it.
 */
export function watchWait<T>(
  scope: ScopeState,
  holder: Task | undefined,
  lookUp: (waiter: Task) => Promise<T>,
): Promise<T> {
  const lookup = newTask(undefined, holder);
  let timer: ReturnType<typeof setInterval> | undefined;
  let fail: (error: unknown) => void;
  const finish = (): void => {
    lookup.done = true;
    holder?.waitsFor.delete(lookup);
    clearInterval(timer);
  };
  const promise = new ObservedPromise<T>((resolve, reject) => {
    fail = (error) => (finish(), reject(error));
    lookUp(lookup).then((value) => (finish(), resolve(value)), fail);
  });
  let isAwaited = false;
  return promise.observe((isSure) => {
    isAwaited ||= isSure;
    if (timer !== undefined || lookup.done) return;
    holder?.waitsFor.add(lookup);
    const check = checker(lookup, scope);
    timer = setInterval(() => {
      try {
        // With nothing left to say, a wait is no reason for the process to stay.
        if (!check(isAwaited)) timer!.unref?.();
      } catch (error) {
        fail(error);
      }
    }, CHECK_EVERY_MS);
  });
}

/** Each call looks at who waits for whom, and says whether a warning may yet be due. */
function checker(lookup: Task, scope: ScopeState): (isAwaited: boolean) => boolean {
  const { runtime } = scope;
  const holder = lookup.parent;
  const asked = runtime.clock++;
  let waited = 0;
  let looped = 0;
  return (isAwaited) => {
    const trails = awaitedBy(lookup, true);
    const loop = holder && trails.get(holder);
    looped = loop ? looped + CHECK_EVERY_MS : 0;
    if (loop && isAwaited && looped >= CYCLE_AFTER_MS) throw cycleError([holder.node!, ...loop], true);
    waited += CHECK_EVERY_MS;
    if (waited === WARN_AFTER_MS && loop && !isAwaited) runtime.warn(longWait(loop));
    if (waited === WARN_AFTER_MS && (!holder || holder.done)) {
      // Only a factory or initialiser that was already running can be the one that asked.
      const suspect = [...trails].find(([task]) => task.busySince! < asked);
      if (suspect) runtime.warn(longWait(suspect[1]));
    }
    return (waited < WARN_AFTER_MS || (isAwaited && looped > 0)) && !scope.disposed && !scope.root.disposed;
  };
}

function longWait(trail: readonly PlanNode[]): ScanwireError {
  const { name, service, class: type } = trail.at(-1)!;
  const message = withHints(
    `A lookup has waited ${WARN_AFTER_MS / 1000} seconds for the factory or initializer of ${name}: ${pathLabel(trail)}`,
    'If that code made the lookup itself, it waits for ever. Have it use the provider that it is given.',
    'If it is only slow, await buildAsync() before the first lookup.',
  );
  return new ScanwireError('long-wait', message, { service, class: type, path: pathNames(trail) });
}
