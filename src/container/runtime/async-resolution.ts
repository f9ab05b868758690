import type { Class } from '../../model/service.js';
import type { Input, PlanNode } from '../plan/plan-node.js';
import { construct, objectFrom } from './inputs.js';
import { InputResolver, instanceOf, ownerOf, received, take } from './resolution.js';
import { isKept, keep, keptInstance } from './scope-state.js';
import type { ScopeState } from './scope-state.js';
import { runningTask } from './shared/tasks.js';
import { awaited, initialize, lookUp, waitFor } from './shared/waiting.js';
import type { AsyncSteps } from './shared/waiting.js';

/** What a `Promise<T>` parameter receives. */
export function promiseOf(input: Input, scope: ScopeState): Promise<unknown> {
  return lookUp(scope, () => awaitValue(input, scope));
}

/** Like `instanceOf`, for a node that may have to wait. */
export function* awaitInstance(node: PlanNode, scope: ScopeState, consumer?: Class): AsyncSteps<unknown> {
  if (!node.async) return instanceOf(node, new InputResolver(scope), undefined, consumer);
  const owner = ownerOf(node, scope);
  const state = scope.runtime.stateOf(node);
  const instances = {
    has: () => isKept(state, owner),
    get: () => keptInstance(state, owner),
    set: (_: unknown, instance: unknown) => keep(state, owner, instance),
  };
  const steps = create(node, owner, consumer);
  return yield* awaited(owner, node, steps, node.lifetime === 'transient' ? undefined : instances);
}

function* create(node: PlanNode, owner: ScopeState, consumer: Class | undefined): AsyncSteps<unknown> {
  const values: unknown[] = [];
  for (const input of node.inputs) values.push(yield* awaitValue(input, owner, consumer));
  const handed = owner.runtime.present(owner, { task: runningTask(), awaits: true });
  const made = isAsyncFactory(node)
    ? yield* waitFor(construct(node, values, handed, consumer))
    : construct(node, values, new InputResolver(owner).provider, consumer);
  const instance = take(node, owner, made);
  for (const { run } of node.initializers) yield* initialize(owner, instance, run, handed);
  return instance;
}

export function isAsyncFactory({ kind, registration }: PlanNode): boolean {
  return kind === 'factory' && registration?.kind === 'factory' && registration.async;
}

export function* awaitValue(input: Input, scope: ScopeState, consumer?: Class): AsyncSteps<unknown> {
  switch (input.kind) {
    case 'node': {
      const instance = yield* awaitInstance(input.node, scope, input.inner ? consumer : input.consumer);
      return received(input, instance, scope);
    }
    case 'derived':
      return input.derive(yield* awaitValue(input.of, scope));
    case 'list':
    case 'object': {
      const values: unknown[] = [];
      for (const item of input.items) values.push(yield* awaitValue(item, scope, consumer));
      return input.kind === 'list' ? values : objectFrom(input.names, values);
    }
    default:
      return new InputResolver(scope).resolve(input);
  }
}
