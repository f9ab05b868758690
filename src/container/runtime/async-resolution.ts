import { cycleError } from '../diagnostics/faults.js';
import type { Input, PlanNode } from '../plan/plan-node.js';
import {
  construct,
  instanceOf,
  isKept,
  keep,
  objectFrom,
  ownerOf,
  received,
  take,
  valueOf,
} from './resolution.js';
import type { ScopeState, Task } from './scope-state.js';

// Results travel in one-item arrays, so that a service with a `then` method is not mistaken for a promise.

/** What a `Promise<T>` parameter receives. */
export async function promiseOf(input: Input, scope: ScopeState): Promise<unknown> {
  return (await awaitValue(input, scope, undefined))[0];
}

/** Like `instanceOf`, on behalf of the task `waiter`. */
export async function awaitInstance(
  node: PlanNode,
  scope: ScopeState,
  waiter: Task | undefined,
): Promise<readonly [unknown]> {
  const owner = ownerOf(node, scope);
  if (!node.async || isKept(node, owner)) return [asPartOf(waiter, scope, () => instanceOf(node, scope))];
  const running = node.lifetime === 'transient' ? undefined : owner.pending?.get(node);
  assertNoWaitLoop(node, running, waiter);
  const task = running ?? startTask(node, owner, waiter);
  waiter?.waitsFor.add(task);
  try {
    return await task.result!;
  } finally {
    waiter?.waitsFor.delete(task);
  }
}

function startTask(node: PlanNode, owner: ScopeState, parent: Task | undefined): Task {
  const task: Task = { node, parent, waitsFor: new Set(), done: false };
  if (node.lifetime !== 'transient') (owner.pending ??= new Map()).set(node, task);
  // Starting a tick later lets others find the task first, and keeps a long chain off the stack.
  task.result = Promise.resolve()
    .then(() => runTask(task, owner))
    .finally(() => {
      task.done = true;
      owner.pending?.delete(node);
    });
  return task;
}

async function runTask(task: Task, owner: ScopeState): Promise<readonly [unknown]> {
  const { node } = task;
  const values: unknown[] = [];
  for (const input of node.inputs) values.push((await awaitValue(input, owner, task))[0]);
  owner.assertOpen();
  if (isKept(node, owner)) return [instanceOf(node, owner)];

  const isAsyncFactory =
    node.kind === 'factory' && node.registration?.kind === 'factory' && node.registration.async;
  const waitingProvider = owner.runtime.present(owner, task);
  const made = asPartOf(task, owner, () =>
    construct(node, values, isAsyncFactory ? waitingProvider : owner.provider),
  );
  const instance = take(node, owner, isAsyncFactory ? await made : made);
  for (const { run } of instance === undefined ? [] : node.initializers) {
    if (!owner.disposed) await asPartOf(task, owner, () => run(instance as never, waitingProvider));
  }
  // The scope may have ended meanwhile, and nobody else would dispose this instance.
  if (owner.disposed) await owner.disposeOwned();
  owner.assertOpen();
  keep(node, owner, instance);
  return [instance];
}

async function awaitValue(
  input: Input,
  scope: ScopeState,
  task: Task | undefined,
): Promise<readonly [unknown]> {
  if (input.kind === 'node')
    return [received(input, (await awaitInstance(input.node, scope, task))[0], scope)];
  if (input.kind === 'derived') return [input.derive((await awaitValue(input.of, scope, task))[0])];
  if (input.kind !== 'list' && input.kind !== 'object') return [valueOf(input, scope)];
  const values: unknown[] = [];
  for (const item of input.items) values.push((await awaitValue(item, scope, task))[0]);
  return [input.kind === 'list' ? values : objectFrom(input.names, values)];
}

function asPartOf<Result>(task: Task | undefined, { runtime }: ScopeState, work: () => Result): Result {
  const outer = runtime.task;
  runtime.task = task;
  try {
    return work();
  } finally {
    runtime.task = outer;
  }
}

/** Waiting for a task that is itself waiting for the waiter would never end. */
function assertNoWaitLoop(node: PlanNode, running: Task | undefined, waiter: Task | undefined): void {
  if (!waiter || waiter.done) return;
  if (running) {
    const trails = new Map<Task, PlanNode[]>([[running, [node]]]);
    for (const [task, trail] of trails) {
      if (task === waiter) throw cycleError([...trail, node], true);
      for (const next of task.waitsFor) if (!trails.has(next)) trails.set(next, [...trail, next.node]);
    }
  } else if (node.awaitsItself) {
    // A transient, or a scoped service in ever new scopes, starts a fresh task each time round.
    const trail: PlanNode[] = [];
    for (let task: Task | undefined = waiter; task && !task.done; task = task.parent) trail.push(task.node);
    if (trail.includes(node)) throw cycleError([...trail.reverse(), node], true);
  }
}
