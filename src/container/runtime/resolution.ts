import { requireObject } from '../../model/arguments.js';
import type { Keyed, Lazy } from '../../model/dependency.js';
import type { NamedArguments, ServiceProvider } from '../../model/provider.js';
import type { Service } from '../../model/service.js';
import {
  DEEPEST_CHAIN,
  cycleError,
  emptyService,
  notReady,
  scopedFromRoot,
  tooDeep,
} from '../diagnostics/faults.js';
import type { Creation, Input, PlanNode } from '../plan/plan-node.js';
import { isDisposable } from './scope-state.js';
import type { ScopeState } from './scope-state.js';

/** Kept for a factory that returned nothing, so that it does not run again. */
const NOTHING: symbol = Symbol();

export function ownerOf(node: PlanNode, scope: ScopeState): ScopeState {
  return node.lifetime === 'singleton' ? scope.root : scope;
}

/** Whether a singleton or scoped node has been made for this scope. */
export function isKept(node: PlanNode, scope: ScopeState): boolean {
  return node.lifetime === 'singleton' ? node.made : node.slot >= 0 && scope.slots[node.slot] !== undefined;
}

export function keep(node: PlanNode, scope: ScopeState, instance: unknown): void {
  if (node.lifetime === 'scoped') scope.slots[scope.runtime.slotOf(node)] = instance ?? NOTHING;
  if (node.lifetime !== 'singleton') return;
  node.instance = instance;
  node.made = true;
}

/** The instance of a node; `undefined` only from a factory that gave nothing, or an input not provided. */
export function instanceOf(node: PlanNode, scope: ScopeState, args?: NamedArguments): unknown {
  if (node.made) return node.instance;
  if (node.kind === 'input') return scope.provided?.get(node.registration!);
  const kept = node.slot < 0 ? undefined : scope.slots[node.slot];
  if (kept !== undefined) return kept === NOTHING ? undefined : kept;

  const { making } = scope.runtime;
  if (node.awaitsItself) throw notReady([...making, node]);
  const owner = ownerOf(node, scope);
  enter(node, making);
  try {
    const { inputs } = node;
    const values = new Array<unknown>(inputs.length);
    for (let at = 0; at < inputs.length; at++) values[at] = valueOf(inputs[at]!, owner, args);
    const instance = take(node, owner, construct(node, values, owner.provider));
    keep(node, owner, instance);
    return instance;
  } finally {
    making.pop()!.making = false;
  }
}

/** What `create` builds may build more of its kind, as a tree does. */
function enter(node: PlanNode, making: PlanNode[]): void {
  if (node.making && !node.creation) throw cycleError([...making, node], true);
  if (making.length >= DEEPEST_CHAIN) throw tooDeep([...making, node]);
  node.making = true;
  making.push(node);
}

/** Runs a hot node's maker under the same watch for cycles, and with the same path in errors, as `instanceOf`. */
export function watching(node: PlanNode, scope: ScopeState, make: (scope: ScopeState) => unknown): unknown {
  const { making } = scope.runtime;
  enter(node, making);
  try {
    return make(scope);
  } finally {
    making.pop()!.making = false;
  }
}

/** Calls the node's constructor or function with the values of its inputs. */
export function construct(node: PlanNode, values: unknown[], provider: ServiceProvider): unknown {
  if (node.kind === 'list') return values[0];
  const { parameters, fields, registration } = node;
  const fieldValues = fields.length > 0 ? values.splice(parameters.length) : undefined;
  if (parameters.at(-1)?.rest) values.push(...([values.pop()].flat() as unknown[]));
  const args = values as never[];
  if (node.decoration?.wrap) return node.decoration.wrap(args.shift()!, provider, ...args);
  if (!node.class)
    return registration?.kind === 'factory' && registration.factory(provider, registration.key, ...args);
  const instance = new node.class(...args) as object;
  fieldValues?.forEach((value, at) => value !== undefined && fields[at]!.set(instance, value));
  return instance;
}

/** Hands a new instance to the scope that will dispose it. */
export function take(node: PlanNode, owner: ScopeState, instance: unknown): unknown {
  if (!node.class) {
    if (node.decoration?.transparent) owner.runtime.protect(instance);
    else if (!node.unowned) owner.adopt(instance);
  } else if (!node.unowned && isDisposable(instance)) owner.own(instance);
  return instance ?? undefined;
}

/** What a consumer receives from a node: its instance, or the stand-in of an optional parameter. */
export function received(input: Input & { kind: 'node' }, instance: unknown, scope: ScopeState): unknown {
  if (instance !== undefined) return instance;
  if (input.absent) return input.absent.value;
  throw emptyService([...scope.runtime.making, input.node]);
}

export function objectFrom(names: readonly string[], values: readonly unknown[]): object {
  return Object.fromEntries(
    names.map((name, at) => [name, values[at]]).filter(([, value]) => value !== undefined),
  );
}

export function valueOf(input: Input, scope: ScopeState, args?: NamedArguments): unknown {
  return input.kind === 'node'
    ? received(input, instanceOf(input.node, scope, args), scope)
    : compoundValue(input, scope, args);
}

function compoundValue(
  input: Exclude<Input, { kind: 'node' }>,
  scope: ScopeState,
  args?: NamedArguments,
): unknown {
  switch (input.kind) {
    case 'value':
      return input.value;
    case 'argument':
      return args![input.name];
    case 'provider':
      return scope.provider;
    case 'list':
    case 'object': {
      const values: unknown[] = [];
      for (const item of input.items) values.push(valueOf(item, scope, args));
      return input.kind === 'list' ? values : objectFrom(input.names, values);
    }
    case 'derived':
      return input.derive(valueOf(input.of, scope));
    case 'function':
      return () => later(input.of, scope);
    case 'lazy':
      return lazyValue(input.of, scope);
    case 'promise': {
      const promise = scope.runtime.promise(input.of, scope);
      // The consumer may await it much later, or never: until then a failure must not end the process.
      promise.catch(() => {});
      return promise;
    }
    case 'keyed':
      return {
        get: (key) => scope.provider.get(input.type as Service, key),
        keys: () => scope.runtime.plan.contents.index.keys(input.type),
      } satisfies Keyed<unknown>;
    case 'factory':
      return (given: NamedArguments = {}) =>
        create(input.target, requireObject('Factory', 'named arguments', given), scope);
  }
}

function later(input: Input, scope: ScopeState): unknown {
  scope.assertOpen();
  return valueOf(input, scope);
}

function lazyValue(input: Input, scope: ScopeState): Lazy<unknown> {
  let box: readonly [unknown] | undefined;
  const get = (): unknown => (box ??= [later(input, scope)])[0];
  return Object.defineProperty(get, 'value', { get }) as unknown as Lazy<unknown>;
}

export function assertReachable(node: PlanNode, scope: ScopeState): void {
  if (node.scopedThrough && scope === scope.root) throw scopedFromRoot(node);
}

export function create(target: Creation, args: NamedArguments, scope: ScopeState): unknown {
  scope.assertOpen();
  const node = scope.runtime.plan.creation(target, args);
  assertReachable(node, scope);
  return instanceOf(node, scope, args);
}
