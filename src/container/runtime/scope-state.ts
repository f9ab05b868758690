import { ScanwireError, combine, count, messageOf } from '../../model/errors.js';
import type { ServiceProvider } from '../../model/provider.js';
import type { Service } from '../../model/service.js';
import type { ScanFailure } from '../../model/target.js';
import { announce } from '../../model/warnings.js';
import type { WarningHandler } from '../../model/warnings.js';
import { listWarnings } from '../diagnostics/analyses.js';
import { faultError } from '../diagnostics/fault-error.js';
import type { Input, PlanNode } from '../plan/plan-node.js';
import type { Plan } from '../plan/plan.js';
import { CustomDisposal, cleanUp, isDisposable } from './disposal.js';
import type { InputSource } from './inputs.js';
import type { Task } from './tasks.js';

/** What one provider has done with a node of its plan. */
export class NodeState {
  /** The singleton or value, once it exists. */
  instance: unknown = undefined;
  made = false;
  /** Its place in each scope's instances, given on first use. */
  slot = -1;
  making = false;
  lookups = 0;
  generated: ((scope: ScopeState) => unknown) | undefined = undefined;

  constructor(readonly node: PlanNode) {}
}

/** Whose waiting the async lookups of a provider are: certainly a `waiter`'s, or perhaps a `holder`'s. */
export interface Asker {
  readonly waiter?: Task;
  readonly holder?: Task;
}

/** What the scans and the build found, and who hears of more. */
export interface Findings {
  readonly warnings: ScanwireError[];
  readonly failures: readonly ScanFailure[];
  readonly handler: WarningHandler;
}

/** What the root and all its scopes share. */
export class Runtime {
  /** Unkeyed classes and tokens that have been looked up: the hot path. */
  readonly known = new Map<unknown, NodeState>();
  /** The nodes being made synchronously right now, outermost first. */
  readonly making: PlanNode[] = [];
  /** The task whose synchronous part is running right now. */
  task: Task | undefined = undefined;
  /** How many tasks are in their factory or initialisers. */
  busyTasks = 0;
  /** Counts events, to tell which of two came first. */
  clock = 0;
  slotCount = 0;
  /** Handed in, borrowed, or owned by the root: no factory that returns one of these hands it to its scope. */
  readonly alreadyOwned = new WeakSet<object>();
  readonly #checkedLists = new Set<string>();
  readonly #states: (NodeState | undefined)[] = [];

  constructor(
    readonly plan: Plan,
    readonly inputs: ReadonlyMap<string, unknown>,
    readonly findings: Findings,
    /** Makes the public face of a scope. */
    readonly present: (scope: ScopeState, asker?: Asker) => ServiceProvider,
    /** Resolves a `Promise<T>` parameter. Handed in, because async resolution builds on the sync kind. */
    readonly promise: (input: Input, scope: ScopeState, holder: Task | undefined) => Promise<unknown>,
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

  protect(value: unknown): void {
    if (isDisposable(value)) this.alreadyOwned.add(value);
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
    const { warnings, handler } = this.findings;
    if (warnings.some((known) => known.message === warning.message)) return;
    // A handler that throws must refuse the next lookup too.
    announce([warning], handler);
    warnings.push(warning);
  }
}

const DONE: Promise<void> = Promise.resolve();

/** The instances of one scope, or of the root, and their disposal. */
export class ScopeState {
  readonly root: ScopeState;
  /** Scoped instances, by `NodeState.slot`. */
  readonly slots: unknown[];
  readonly provider: ServiceProvider;
  disposed = false;
  source: InputSource | undefined = undefined;
  pending: Map<PlanNode, Task> | undefined = undefined;
  /** The values from `provide`, by scope input. */
  provided: Map<object, unknown> | undefined = undefined;
  /** Oldest first. */
  #owned: object[] | undefined = undefined;
  #disposing = false;

  constructor(
    readonly runtime: Runtime,
    root?: ScopeState,
  ) {
    this.root = root ?? this;
    this.slots = new Array<unknown>(runtime.slotCount);
    this.provider = runtime.present(this);
  }

  assertOpen(): void {
    if (!this.disposed && !this.root.disposed) return;
    const what = this.root.disposed ? 'The provider' : 'This scope';
    throw new ScanwireError('disposed', `${what} has been disposed, and resolves nothing more.`);
  }

  /** Takes on a disposable that a constructor has just made. */
  own(instance: object): void {
    (this.#owned ??= []).push(instance);
    if (this === this.root) this.runtime.alreadyOwned.add(instance);
  }

  ownWith(instance: unknown, dispose: (instance: never) => unknown): void {
    (this.#owned ??= []).push(new CustomDisposal(instance, dispose));
  }

  /** Takes on what a factory returned, unless it merely passed on an object that has an owner. */
  adopt(result: unknown): void {
    if (!isDisposable(result) || this.runtime.alreadyOwned.has(result)) return;
    const isKnown =
      this !== this.root &&
      (this.#owned?.includes(result) || [...(this.provided?.values() ?? [])].includes(result));
    if (!isKnown) this.own(result);
  }

  /** A second call does not wait for the first, which may be the very disposal that made it. */
  dispose(): Promise<void> {
    if (this.disposed) return DONE;
    this.disposed = true;
    return this.#owned ? this.disposeOwned() : DONE;
  }

  /** An instance that arrives while this runs is met by the same loop, so disposal never runs in parallel. */
  async disposeOwned(): Promise<void> {
    if (this.#disposing) return;
    this.#disposing = true;
    let problems: ScanwireError[] | undefined;
    for (let owned; (owned = this.#owned?.pop());) {
      try {
        const finished = cleanUp(owned);
        if (finished) await finished;
      } catch (cause) {
        const instance = owned instanceof CustomDisposal ? (owned.instance as object) : owned;
        const message = `Disposing ${instance.constructor?.name ?? 'an object'} failed: ${messageOf(cause)}`;
        (problems ??= []).push(new ScanwireError('dispose-failed', message, { instance, cause }));
      }
    }
    this.#disposing = false;
    if (problems)
      throw combine(
        'dispose-failed',
        `${count(problems.length, 'service')} failed to dispose; all others were disposed.`,
        problems,
      );
  }
}
