import { ScanwireError, withHints } from '../../model/errors.js';
import { cycleError } from '../diagnostics/faults.js';
import { pathLabel, pathNames } from '../diagnostics/labels.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { ScopeState } from './scope-state.js';
import { awaitedBy, newTask } from './tasks.js';
import type { Task } from './tasks.js';

const CHECK_EVERY_MS = 500;
const WARN_AFTER_MS = 10_000;

/** Tells being awaited, which attaches both handlers at once, from being stored or given a callback. */
class ObservedPromise<T> extends Promise<T> {
  #onAwait: (() => void) | undefined;

  observe(onAwait: (() => void) | undefined): this {
    this.#onAwait = onAwait;
    return this;
  }

  override then<A = T, B = never>(
    fulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    rejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    if (fulfilled && rejected) this.#onAwait?.();
    return (super.then(fulfilled, rejected) as ObservedPromise<A | B>).observe(this.#onAwait);
  }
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
  return promise.observe(() => {
    if (timer !== undefined || lookup.done) return;
    holder?.waitsFor.add(lookup);
    const check = checker(lookup, scope);
    timer = setInterval(() => {
      try {
        // With nothing left to say, a wait is no reason for the process to stay.
        if (!check()) timer!.unref?.();
      } catch (error) {
        fail(error);
      }
    }, CHECK_EVERY_MS);
  });
}

/** Each call looks at who waits for whom, and says whether a warning may yet be due. */
function checker(lookup: Task, scope: ScopeState): () => boolean {
  const { runtime } = scope;
  const holder = lookup.parent;
  const asked = runtime.clock++;
  let waited = 0;
  let looped = false;
  return () => {
    const trails = awaitedBy(lookup, true);
    const loop = holder && trails.get(holder);
    // The code that awaits may itself run in the background, and then the holder finishes: give it time to.
    if (loop && looped) throw cycleError([holder.node!, ...loop], true);
    looped = Boolean(loop);
    waited += CHECK_EVERY_MS;
    if (waited === WARN_AFTER_MS && (!holder || holder.done)) {
      // Only a factory or initialiser that was already running can be the one that asked.
      const suspect = [...trails].find(([task]) => task.busySince! < asked);
      if (suspect) runtime.warn(longWait(suspect[1]));
    }
    return waited < WARN_AFTER_MS && !scope.disposed && !scope.root.disposed;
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
