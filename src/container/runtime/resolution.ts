import type { NamedArguments, ServiceProvider } from '../../model/provider.js';
import type { Class, TypeRef } from '../../model/service.js';
import { cycleError, emptyService, notReady, scopedFromRoot, tooDeep } from '../diagnostics/faults.js';
import { DEEPEST_CHAIN } from '../plan/plan-node.js';
import type { Creation, Input, PlanNode } from '../plan/plan-node.js';
import { missingInput } from './build-inputs.js';
import { isDisposableOnce } from './disposal.js';
import { compoundValue, construct } from './inputs.js';
import type { InputSource } from './inputs.js';
import type { NodeState, Runtime, ScopeState } from './scope-state.js';
import { holderOf } from './tasks.js';
import type { Task } from './tasks.js';

/** Kept for a factory that returned nothing, so that it does not run again. */
const NOTHING: symbol = Symbol();

/** Resolves inputs synchronously, in one scope. With a task, they are for what that task is making. */
export class Resolver implements InputSource {
  constructor(
    readonly scope: ScopeState,
    private readonly task?: Task,
  ) {}

  get provider(): ServiceProvider {
    const { scope } = this;
    const holder = holderOf(this.task);
    return holder ? scope.runtime.present(scope, { holder }) : scope.provider;
  }

  resolve(input: Input, args?: NamedArguments, consumer?: Class): unknown {
    if (input.kind === 'input') return this.#input(input);
    if (input.kind !== 'node') return compoundValue(input, this, args, consumer);
    const instance = instanceOf(input.node, this, args, input.inner ? consumer : input.consumer);
    return instance === undefined ? received(input, instance, this.scope) : instance;
  }

  #input({ name, absent }: Input & { kind: 'input' }): unknown {
    const { inputs, making } = this.scope.runtime;
    if (inputs.get(name) !== undefined) return inputs.get(name);
    if (!absent) throw missingInput(name, making);
    return absent.value;
  }

  assertOpen(): void {
    this.scope.assertOpen();
  }

  promise(input: Input): Promise<unknown> {
    const { runtime } = this.scope;
    // A promise that a constructor only stores is no wait of the task that happens to be running.
    const running = runtime.making.length === 0 ? runtime.task : undefined;
    return runtime.promise(input, this.scope, holderOf(this.task) ?? holderOf(running));
  }

  keys(type: TypeRef): unknown[] {
    return this.scope.runtime.plan.contents.index.keys(type);
  }

  create(target: Creation, args: NamedArguments, deep?: boolean): unknown {
    const { scope } = this;
    scope.assertOpen();
    const node = scope.runtime.checked(scope.runtime.plan.creation(target, args, deep));
    assertReachable(node, scope);
    return instanceOf(node, this, args);
  }
}

export function resolverOf(scope: ScopeState): Resolver {
  return (scope.source ??= new Resolver(scope)) as Resolver;
}

export function ownerOf(node: PlanNode, scope: ScopeState): ScopeState {
  return node.lifetime === 'singleton' ? scope.root : scope;
}

/** Whether a singleton or scoped node has been made for this scope. */
export function isKept(node: PlanNode, scope: ScopeState): boolean {
  const { made, slot } = scope.runtime.stateOf(node);
  return made || (slot >= 0 && scope.slots[slot] !== undefined);
}

export function keep(state: NodeState, scope: ScopeState, instance: unknown): unknown {
  const { node } = state;
  if (node.lifetime === 'scoped') scope.slots[scope.runtime.slotOf(node)] = instance ?? NOTHING;
  else if (node.lifetime === 'singleton') {
    state.instance = instance;
    state.made = true;
  }
  return instance;
}

/** The instance of a node; `undefined` only from a factory that gave nothing, or a scope input not provided. */
export function instanceOf(
  node: PlanNode,
  asker: Resolver,
  args?: NamedArguments,
  consumer?: Class,
): unknown {
  const state = asker.scope.runtime.stateOf(node);
  if (state.made) return state.instance;
  if (node.kind === 'input' || (state.slot >= 0 && isKept(node, asker.scope)))
    return heldBy(asker.scope, state);
  // This frame is on the stack once per link of a chain, so the rest of the work is in other functions.
  asker = begin(node, state, asker);
  try {
    const values = new Array<unknown>(node.inputs.length);
    for (let at = 0; at < values.length; at++) values[at] = asker.resolve(node.inputs[at]!, args, consumer);
    const made = construct(node, values, asker.scope.provider, consumer);
    return keep(state, asker.scope, take(node, asker.scope, made));
  } finally {
    asker.scope.runtime.making.pop();
    state.making = false;
  }
}

function heldBy(scope: ScopeState, { node, slot }: NodeState): unknown {
  if (node.kind === 'input') return scope.provided?.get(node.registration!);
  return scope.slots[slot] === NOTHING ? undefined : scope.slots[slot];
}

/** Marks the node as being made, and gives the resolver of its inputs. */
function begin(node: PlanNode, state: NodeState, asker: Resolver): Resolver {
  const { scope } = asker;
  if (node.awaitsItself) throw notReady([...scope.runtime.making, node]);
  enter(node, state, scope.runtime);
  return node.lifetime === 'transient' ? asker : resolverOf(ownerOf(node, scope));
}

/** What `create` builds may build more of its kind, as a tree does. */
function enter(node: PlanNode, state: NodeState, { making }: Runtime): void {
  if (state.making && !node.creation) throw cycleError([...making, node], true);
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

/** Hands a new instance to the scope that will dispose it. */
export function take(node: PlanNode, owner: ScopeState, instance: unknown): unknown {
  const { dispose } = node;
  if (node.kind === 'value') return instance;
  if (dispose !== undefined || node.decoration?.transparent) {
    owner.runtime.protect(instance);
    if (dispose && (instance ?? undefined) !== undefined) owner.ownWith(instance, dispose);
  } else if (!node.unowned) {
    if (!node.class) owner.adopt(instance);
    else if (isDisposableOnce(instance as object)) owner.own(instance as object);
  }
  return instance ?? undefined;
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
