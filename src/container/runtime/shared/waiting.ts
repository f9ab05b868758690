import { combine, failure, messageOf } from '../reports.js';
import type { Failure } from '../reports.js';
import { disposeOwned, disposeScope, probe } from './disposal.js';
import { assertOpen } from './scope.js';
import type { AnyScope } from './scope.js';
import { finishTask, markBusy, runAs, runningTask, startTask } from './tasks.js';
import type { LookupCaller, Maker, Task } from './tasks.js';
import { assertNoRecursion, join } from './wait-loops.js';

/**
 * Async work, which `lookUp` runs. An async function would pause at every `await`, so that the order of construction
 * would depend on how the code is laid out. This pauses only for a real wait, and takes no service for a promise.
 */
export type AsyncSteps<T> = Generator<Job | Promise<unknown>, T, unknown>;

/** Where a scope keeps its singleton or scoped instances. */
export interface Instances {
  has(maker: Maker): boolean;
  get(maker: Maker): unknown;
  set(maker: Maker, instance: unknown): unknown;
}

/** A task, with what it does and for whom. */
interface Job {
  readonly task: Task;
  readonly owner: AnyScope;
  readonly steps: AsyncSteps<unknown>;
  /** Absent for a transient, and for a lookup. */
  readonly instances?: Instances | undefined;
}

/** Runs the steps of one async lookup. Its tasks are on a stack of its own, so a chain may have any length. */
export async function lookUp<T>(
  scope: AnyScope,
  steps: () => AsyncSteps<T>,
  caller?: LookupCaller,
): Promise<T> {
  const jobs: Job[] = [{ task: startTask(undefined, caller), owner: scope, steps: steps() }];
  let value: unknown;
  try {
    for (let job; (job = jobs[jobs.length - 1]);) {
      const step = advance(job, value);
      if (step.done) {
        const { task, owner, instances } = job;
        // The scope may have ended meanwhile, and nobody else would dispose what has arrived since.
        const isLate = owner.disposed && !owner.disposing && owner.owned?.length;
        if (isLate) await disposeOwned(owner);
        if (isLate || task.maker) assertOpen(owner);
        instances?.set(task.maker!, step.value);
        value = step.value;
        endJob(jobs.pop()!);
      } else if ('task' in step.value) jobs.push(step.value);
      else value = await step.value;
    }
    return value as T;
  } catch (error) {
    for (const job of jobs.reverse()) endJob(job, { error });
    throw error;
  }
}

/** While a task waited for its dependencies, its scope may have ended, or a `get` may have been quicker. */
function advance(job: Job, value: unknown): IteratorResult<Job | Promise<unknown>, unknown> {
  const { task, owner, steps, instances } = job;
  if (task.maker && task.busySince === undefined) assertOpen(owner);
  if (instances?.has(task.maker!)) return { done: true, value: instances.get(task.maker!) };
  return runAs(task, () => steps.next(value));
}

function endJob({ task, owner, instances }: Job, failed?: { error: unknown }): void {
  if (instances) owner.pending!.delete(task.maker!);
  finishTask(task, failed);
}

/** The instance of an async service. Lookups that overlap share the creation of one that is kept in `instances`. */
export function* awaited<T>(
  owner: AnyScope,
  maker: Maker,
  steps: AsyncSteps<T>,
  instances?: Instances,
): AsyncSteps<T> {
  const waiter = runningTask()!;
  if (!waiter.maker && !instances?.has(maker)) {
    // A constructor may have started the lookup, and gets to finish first.
    yield Promise.resolve();
    if (!instances || !owner.pending?.has(maker)) assertNoRecursion(waiter, maker);
  }
  const other = instances && owner.pending?.get(maker);
  if (other && !instances.has(maker)) yield join(owner, waiter, other);
  if (instances?.has(maker)) return instances.get(maker) as T;
  const task = startTask(maker);
  if (instances) (owner.pending ??= new Map()).set(maker, task);
  return (yield { task, owner, steps, instances }) as T;
}

/** Waits for what an async factory or an initializer has returned. */
export function* waitFor<T>(result: T): AsyncSteps<Awaited<T>> {
  markBusy();
  const isPromise = typeof probe(result, 'then') === 'function';
  const settled = yield Promise.resolve(isPromise ? result : undefined);
  return (isPromise ? settled : result) as Awaited<T>;
}

/** Runs one initializer, unless the factory gave nothing or the scope has ended. */
export function* initialize(
  scope: AnyScope,
  instance: unknown,
  initializer: (instance: never, provider: never) => unknown,
  provider: unknown,
): AsyncSteps<void> {
  if (instance !== undefined && !scope.disposed)
    yield* waitFor(initializer(instance as never, provider as never));
}

/** Makes the async and the eager singletons. If one fails, those already made are disposed. */
export async function startRoot<T>(
  root: AnyScope & { readonly provider: T },
  steps: () => AsyncSteps<void>,
): Promise<T> {
  try {
    await lookUp(root, steps);
    return root.provider;
  } catch (cause) {
    await disposeScope(root).catch(({ problems }: { problems: Failure[] }) => {
      const headline = 'Starting failed, and so did disposing what had been made.';
      throw combine('start-failed', headline, [
        failure('start-failed', messageOf(cause), { cause }),
        ...problems,
      ]);
    });
    throw cause;
  }
}
