import { awaited } from '../../../container/internal.js';
import type { Maker, AsyncSteps } from '../../../container/internal.js';
import type { Create, Scope } from './scope-types.js';
import { cycle, needsScope } from './reports.js';

export function singleton<T>(scope: Scope, create: Create<T>, consumer?: unknown): T {
  return once(scope.root, create, consumer);
}

export function scoped<T>(scope: Scope, create: Create<T>, consumer?: unknown): T {
  if (scope === scope.root) throw needsScope(create);
  return once(scope, create, consumer);
}

export function transient<T>(scope: Scope, create: Create<T>): T {
  return create(scope);
}

function once<T>(owner: Scope, create: Create<T>, consumer: unknown): T {
  let instance = owner.instances.get(create) as T;
  if (instance === undefined && !owner.instances.has(create))
    owner.instances.set(create, (instance = guarded(owner, create, consumer)));
  return instance;
}

const underWay: Maker[] = [];

/** Like `transient`, for a service that can look others up, and so lead back to itself. */
export function guarded<T>(scope: Scope, create: Create<T>, consumer?: unknown): T {
  if (underWay.includes(create)) throw cycle([...underWay, create]);
  underWay.push(create);
  try {
    return create(scope, consumer);
  } finally {
    underWay.pop();
  }
}

export function singletonAsync<T>(
  scope: Scope,
  create: Create<T>,
  createAsync?: Create<AsyncSteps<T>>,
  consumer?: unknown,
): AsyncSteps<T> {
  return scopedAsync(scope.root, create, createAsync, consumer);
}

export function scopedAsync<T>(
  scope: Scope,
  create: Create<T>,
  createAsync?: Create<AsyncSteps<T>>,
  consumer?: unknown,
): AsyncSteps<T> {
  return awaited(scope, create, stepsOf(scope, create, createAsync, consumer), scope.instances);
}

export function transientAsync<T>(
  scope: Scope,
  create: Create<T>,
  createAsync?: Create<AsyncSteps<T>>,
  consumer?: unknown,
): AsyncSteps<T> {
  return awaited(scope, create, stepsOf(scope, create, createAsync, consumer));
}

/** A service has no async function when all that is async beneath it was made at the start. */
function* stepsOf<T>(
  scope: Scope,
  create: Create<T>,
  createAsync: Create<AsyncSteps<T>> | undefined,
  consumer: unknown,
): AsyncSteps<T> {
  return createAsync ? yield* createAsync(scope, consumer) : create(scope, consumer);
}
