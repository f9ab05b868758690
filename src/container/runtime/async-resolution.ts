import type { Class } from '../../model/service.js';
import { cycleError } from '../diagnostics/faults.js';
import { DEEPEST_CHAIN } from '../plan/plan-node.js';
import type { Input, PlanNode } from '../plan/plan-node.js';
import { construct, objectFrom } from './inputs.js';
import { Resolver, instanceOf, isKept, keep, ownerOf, received, take } from './resolution.js';
import type { ScopeState } from './scope-state.js';
import { awaitedBy, newTask } from './tasks.js';
import type { Task } from './tasks.js';
import { watchWait } from './wait-watch.js';

// Results travel in one-item arrays, so that a service with a `then` method is not mistaken for a promise.

/** What a `Promise<T>` parameter receives. */
export function promiseOf(input: Input, scope: ScopeState, holder: Task | undefined): Promise<unknown> {
  return watchWait(scope, holder, async (waiter) => (await awaitValue(input, scope, waiter))[0]);
}

/** Like `instanceOf`, on behalf of the task `waiter`. */
export async function awaitInstance(
  node: PlanNode,
  scope: ScopeState,
  waiter: Task | undefined,
  consumer?: Class,
): Promise<readonly [unknown]> {
  const owner = ownerOf(node, scope);
  if (!node.async || isKept(node, owner))
    return [
      asPartOf(waiter, scope, () => instanceOf(node, new Resolver(scope, waiter), undefined, consumer)),
    ];
  const running = node.lifetime === 'transient' ? undefined : owner.pending?.get(node);
  assertNoWaitLoop(node, running, waiter);
  const task = running ?? startTask(node, owner, waiter, consumer);
  waiter?.waitsFor.add(task);
  try {
    return await task.result!;
  } finally {
    waiter?.waitsFor.delete(task);
  }
}

function startTask(node: PlanNode, owner: ScopeState, parent: Task | undefined, consumer?: Class): Task {
  const task = newTask(node, parent);
  if (node.lifetime !== 'transient') (owner.pending ??= new Map()).set(node, task);
  // Starting a tick later lets others find the task first, and keeps a long chain off the stack.
  task.result = Promise.resolve()
    .then(() => runTask(task, node, owner, consumer))
    .finally(() => {
      task.done = true;
      if (task.busySince !== undefined) owner.runtime.busyTasks--;
      owner.pending?.delete(node);
    });
  return task;
}

async function runTask(
  task: Task,
  node: PlanNode,
  owner: ScopeState,
  consumer?: Class,
): Promise<readonly [unknown]> {
  const { runtime } = owner;
  const values: unknown[] = [];
  for (const input of node.inputs) values.push((await awaitValue(input, owner, task, consumer))[0]);
  owner.assertOpen();
  if (isKept(node, owner)) return [instanceOf(node, new Resolver(owner))];

  task.busySince = runtime.clock++;
  runtime.busyTasks++;
  const isAsyncFactory =
    node.kind === 'factory' && node.registration?.kind === 'factory' && node.registration.async;
  const waitingProvider = runtime.present(owner, { waiter: task });
  const made = asPartOf(task, owner, () =>
    construct(node, values, isAsyncFactory ? waitingProvider : new Resolver(owner, task).provider, consumer),
  );
  const instance = take(node, owner, isAsyncFactory ? await made : made);
  for (const { run } of instance === undefined ? [] : node.initializers) {
    if (!owner.disposed) await asPartOf(task, owner, () => run(instance as never, waitingProvider));
  }
  // The scope may have ended meanwhile, and nobody else would dispose this instance.
  if (owner.disposed) await owner.disposeOwned();
  owner.assertOpen();
  return [keep(runtime.stateOf(node), owner, instance)];
}

async function awaitValue(
  input: Input,
  scope: ScopeState,
  task: Task,
  consumer?: Class,
): Promise<readonly [unknown]> {
  switch (input.kind) {
    case 'node': {
      const [instance] = await awaitInstance(
        input.node,
        scope,
        task,
        input.inner ? consumer : input.consumer,
      );
      return [received(input, instance, scope)];
    }
    case 'derived':
      return [input.derive((await awaitValue(input.of, scope, task))[0])];
    case 'list':
    case 'object': {
      const values: unknown[] = [];
      for (const item of input.items) values.push((await awaitValue(item, scope, task, consumer))[0]);
      return [input.kind === 'list' ? values : objectFrom(input.names, values)];
    }
    case 'value':
    case 'argument':
    case 'input':
    case 'provider':
    case 'function':
    case 'lazy':
    case 'promise':
    case 'keyed':
    case 'factory':
      return [new Resolver(scope, task).resolve(input)];
  }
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
    const trail = awaitedBy(running, false).get(waiter);
    if (trail) throw cycleError([...trail, node], true);
  } else if (node.awaitsItself) {
    // A transient, or a scoped service in ever new scopes, starts a fresh task each time round.
    const chain: (PlanNode | undefined)[] = [];
    for (let task: Task | undefined = waiter; task && !task.done; task = task.parent) chain.push(task.node);
    // Past a lookup by user code, a repeat may be a recursion that ends: only the limit shows that it does not.
    const lookup = chain.indexOf(undefined);
    const repeat = chain.indexOf(node);
    if (repeat < 0 || (lookup >= 0 && lookup < repeat && chain.length < DEEPEST_CHAIN)) return;
    const trail = chain.slice(0, lookup < 0 ? undefined : Math.max(lookup, repeat + 1));
    throw cycleError([...trail.flatMap((step) => step ?? []).reverse(), node], true);
  }
}
