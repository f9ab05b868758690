import type { ScanwireError } from '../../model/errors.js';
import type { ServiceProvider } from '../../model/provider.js';
import type { Service } from '../../model/service.js';
import { announce } from '../../model/warnings.js';
import type { WarningHandler } from '../../model/warnings.js';
import { listWarnings } from '../diagnostics/analyses.js';
import { faultError } from '../diagnostics/fault-error.js';
import type { Input, PlanNode } from '../plan/plan-node.js';
import type { Plan } from '../plan/plan.js';
import { openScope } from './shared/scope.js';
import type { ScopeOf, Shared } from './shared/scope.js';
import type { LookupCaller } from './shared/tasks.js';

/** Kept for a factory that returned nothing, so that it does not run again. */
const NOTHING: symbol = Symbol();

/** What one provider has done with a node of its plan. */
export class NodeState {
  /** The singleton or value, once it exists. */
  instance: unknown;
  made = false;
  /** Its place in each scope's instances, given on first use. */
  slot = -1;
  making = false;
  lookups = 0;
  generated: ((scope: ScopeState) => unknown) | undefined;

  constructor(readonly node: PlanNode) {}
}

/** What the root and all its scopes share. */
export class Runtime implements Shared {
  /** Unkeyed classes and tokens that have been looked up: the hot path. */
  readonly known = new Map<unknown, NodeState>();
  /** The nodes being made synchronously right now, outermost first. */
  readonly making: PlanNode[] = [];
  slotCount = 0;
  readonly taken = new WeakSet<object>();
  readonly #checkedLists = new Set<string>();
  readonly #states: (NodeState | undefined)[] = [];

  constructor(
    readonly plan: Plan,
    readonly inputs: ReadonlyMap<string, unknown>,
    /** What the scans and the build found, and what has shown since. */
    readonly warnings: ScanwireError[],
    readonly handler: WarningHandler | undefined,
    /** Makes the public face of a scope. */
    readonly present: (scope: ScopeState, caller?: LookupCaller) => ServiceProvider,
    /** Resolves a `Promise<T>` parameter. Handed in, because async resolution builds on the sync kind. */
    readonly promise: (input: Input, scope: ScopeState) => Promise<unknown>,
  ) {}

  stateOf(node: PlanNode): NodeState {
    const states = this.#states;
    // Grown in order, since a write far past its end would turn the array into a dictionary.
    while (states.length <= node.id) states.push(undefined);
    return (states[node.id] ??= new NodeState(node));
  }

  slotOf(node: PlanNode): number {
    const state = this.stateOf(node);
    return state.slot < 0 ? (state.slot = this.slotCount++) : state.slot;
  }

  /** Throws the nearest mistake beneath a node that validation did not cover. */
  checked(node: PlanNode): PlanNode {
    const found = this.plan.faultBeneath(node);
    if (found) throw faultError(found.fault, found.path, this.plan.contents);
    return node;
  }

  /** Warns of what is doubtful about a list that is asked for directly, which no build can foresee. */
  checkList(type: Service, key: unknown): void {
    const { contents } = this.plan;
    if (contents.types.isEmpty) return;
    // Keys may come from outside, so they are not remembered.
    const list = contents.types.keyOf(type) + (key === undefined);
    if (this.#checkedLists.has(list)) return;
    for (const warning of listWarnings(type, key, contents)) this.warn(warning);
    this.#checkedLists.add(list);
  }

  /** For what only shows while the provider runs. */
  warn(warning: ScanwireError): void {
    const { warnings, handler } = this;
    if (warnings.some((known) => known.message === warning.message)) return;
    // A handler that throws must refuse the next lookup too.
    announce([warning], handler);
    warnings.push(warning);
  }
}

/** The root, or one scope. Its scoped instances are kept by `NodeState.slot`. */
export type ScopeState = ScopeOf<Runtime, unknown[], ServiceProvider>;

export function newScope(runtime: Runtime, root?: ScopeState): ScopeState {
  return openScope<ScopeState>(runtime, new Array<unknown>(runtime.slotCount), root);
}

/** Whether a singleton or scoped node has been made for this scope. */
export function isKept({ made, slot }: NodeState, scope: ScopeState): boolean {
  return made || (slot >= 0 && scope.instances[slot] !== undefined);
}

export function keptInstance({ made, instance, slot }: NodeState, { instances }: ScopeState): unknown {
  return made ? instance : instances[slot] === NOTHING ? undefined : instances[slot];
}

/** Keeps the instance for as long as its lifetime says, and gives it back. */
export function keep(state: NodeState, scope: ScopeState, instance: unknown): unknown {
  const { node } = state;
  if (node.lifetime === 'scoped') scope.instances[scope.runtime.slotOf(node)] = instance ?? NOTHING;
  else if (node.lifetime === 'singleton') {
    state.instance = instance;
    state.made = true;
  }
  return instance;
}
