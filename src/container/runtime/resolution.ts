import type { NamedArguments, ServiceProvider } from '../../model/provider.js';
import type { Class, TypeRef } from '../../model/service.js';
import { cycleError, emptyService, notReady, scopedFromRoot, tooDeep } from '../diagnostics/faults.js';
import { DEEPEST_CHAIN } from '../plan/plan-node.js';
import type { Creation, Input, PlanNode } from '../plan/plan-node.js';
import { missingInput } from './build-inputs.js';
import { compoundValue, construct } from './inputs.js';
import type { InputSource } from './inputs.js';
import { isKept, keep, keptInstance } from './scope-state.js';
import type { NodeState, Runtime, ScopeState } from './scope-state.js';
import { adopt, borrow, own, ownWith } from './shared/disposal.js';
import { later } from './shared/parameters.js';
import { assertOpen } from './shared/scope.js';
import { runningTask, withCaller } from './shared/tasks.js';

/** Resolves inputs synchronously, in one scope. */
export class InputResolver implements InputSource {
  constructor(readonly scope: ScopeState) {}

  get provider(): ServiceProvider {
    const { scope } = this;
    const { runtime } = scope;
    return isForAsyncCode(runtime) ? runtime.present(scope, { task: runningTask() }) : scope.provider;
  }

  resolve(input: Input, args?: NamedArguments, consumer?: Class): unknown {
    if (input.kind === 'input') return givenInput(input, this.scope.runtime);
    if (input.kind !== 'node') return compoundValue(input, this, args, consumer);
    const instance = instanceOf(input.node, this, args, input.inner ? consumer : input.consumer);
    return instance === undefined ? received(input, instance, this.scope) : instance;
  }

  later(resolve: () => unknown): () => unknown {
    return later(this.scope, withCaller(resolve));
  }

  promise(input: Input): Promise<unknown> {
    return this.scope.runtime.promise(input, this.scope);
  }

  keys(type: TypeRef): unknown[] {
    return this.scope.runtime.plan.contents.index.keys(type);
  }

  create(target: Creation, args: NamedArguments, deep?: boolean): unknown {
    const { scope } = this;
    assertOpen(scope);
    const node = scope.runtime.checked(scope.runtime.plan.creation(target, args, deep));
    assertReachable(node, scope);
    return instanceOf(node, this, args);
  }
}

function givenInput({ name, absent }: Input & { kind: 'input' }, { inputs, making }: Runtime): unknown {
  if (inputs.get(name) !== undefined) return inputs.get(name);
  if (!absent) throw missingInput(name, making);
  return absent.value;
}

/** Whether what is being made is a service with an async factory or initializer, or a transient of such a one. */
function isForAsyncCode({ making }: Runtime): boolean {
  for (let task = runningTask(); task && (task.maker || task.isAwaited); task = task.parent) {
    const node = task.maker as PlanNode | undefined;
    if (node?.awaitsItself) return making.every(({ lifetime }) => lifetime === 'transient');
    if (node && node.lifetime !== 'transient') break;
  }
  return false;
}

export function ownerOf(node: PlanNode, scope: ScopeState): ScopeState {
  return node.lifetime === 'singleton' ? scope.root : scope;
}

/** The instance of a node; `undefined` only from a factory that gave nothing, or a scope input not provided. */
export function instanceOf(
  node: PlanNode,
  resolver: InputResolver,
  args?: NamedArguments,
  consumer?: Class,
): unknown {
  const state = resolver.scope.runtime.stateOf(node);
  if (state.made) return state.instance;
  if (node.kind === 'input') return resolver.scope.provided?.get(node.registration);
  if (state.slot >= 0 && isKept(state, resolver.scope)) return keptInstance(state, resolver.scope);
  // This frame is on the stack once per link of a chain, so the rest of the work is in other functions.
  resolver = begin(node, state, resolver);
  try {
    const values = new Array<unknown>(node.inputs.length);
    for (let at = 0; at < values.length; at++)
      values[at] = resolver.resolve(node.inputs[at]!, args, consumer);
    const made = construct(node, values, resolver.scope.provider, consumer);
    return keep(state, resolver.scope, take(node, resolver.scope, made));
  } finally {
    resolver.scope.runtime.making.pop();
    state.making = false;
  }
}

/** Marks the node as being made, and gives the resolver of its inputs. */
function begin(node: PlanNode, state: NodeState, resolver: InputResolver): InputResolver {
  const { scope } = resolver;
  if (node.awaitsItself) throw notReady([...scope.runtime.making, node]);
  enter(node, state, scope.runtime);
  return ownerOf(node, scope) === scope ? resolver : new InputResolver(scope.root);
}

/** What `create` builds may build more of its kind, as a tree does. A list's cycle shows at its member. */
function enter(node: PlanNode, state: NodeState, { making }: Runtime): void {
  if (state.making && !node.creation && node.kind !== 'list') throw cycleError([...making, node], true);
  if (making.length >= DEEPEST_CHAIN) throw tooDeep([...making, node]);
  state.making = true;
  making.push(node);
}

/** Runs a hot node's maker under the same watch for cycles, and with the same path in errors, as `instanceOf`. */
export function watching(state: NodeState, scope: ScopeState, make: (scope: ScopeState) => unknown): unknown {
  enter(state.node, state, scope.runtime);
  try {
    return make(scope);
  } finally {
    scope.runtime.making.pop();
    state.making = false;
  }
}

const TAKERS = { own, adopt, ownWith, borrow };

/** Which function of the shared runtime is to take a node's instance. None, if no scope may ever dispose it. */
export function ownershipOf(node: PlanNode): keyof typeof TAKERS | undefined {
  if (node.kind === 'value') return undefined;
  if (node.dispose) return 'ownWith';
  if (node.dispose === false || node.decoration?.transparent) return 'borrow';
  return node.unowned ? undefined : node.class ? 'own' : 'adopt';
}

/** Hands a new instance to the scope that will dispose it. A function's `null` counts as nothing. */
export function take(node: PlanNode, owner: ScopeState, made: unknown): unknown {
  const instance = node.kind === 'value' ? made : (made ?? undefined);
  const ownership = ownershipOf(node);
  return ownership ? TAKERS[ownership](owner, instance, node.dispose as never) : instance;
}

/** What a consumer receives from a node: its instance, or the stand-in of an optional parameter. */
export function received(input: Input & { kind: 'node' }, instance: unknown, scope: ScopeState): unknown {
  if (instance !== undefined) return instance;
  if (input.absent) return input.absent.value;
  throw emptyService([...scope.runtime.making, input.node]);
}

export function assertReachable(node: PlanNode, scope: ScopeState): void {
  if (node.scopedThrough && scope === scope.root) throw scopedFromRoot(node);
}
