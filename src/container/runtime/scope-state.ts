import { ScanwireError, combine, count, messageOf } from '../../model/errors.js';
import type { ServiceProvider } from '../../model/provider.js';
import type { Input, PlanNode } from '../plan/plan-node.js';
import type { Plan } from '../plan/plan.js';

// Older browsers lack these symbols; the fallbacks are the ones that compilers use for `using`.
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');

/** One async creation under way. */
export interface Task {
  readonly node: PlanNode;
  readonly parent: Task | undefined;
  /** The tasks that it is waiting for. A loop among these would never finish. */
  readonly waitsFor: Set<Task>;
  done: boolean;
  result?: Promise<readonly [unknown]>;
}

/** What the root and all its scopes share. */
export class Runtime {
  /** The nodes being made synchronously right now, outermost first. */
  readonly making: PlanNode[] = [];
  /** The task whose synchronous part is running right now. */
  task: Task | undefined = undefined;
  slotCount = 0;
  /** Handed in, or owned by the root: no factory that returns one of these hands it to its scope. */
  readonly spokenFor = new WeakSet<object>();

  constructor(
    readonly plan: Plan,
    /** Makes the public face of a scope. With a task, its async lookups count as that task's waiting. */
    readonly present: (scope: ScopeState, task?: Task) => ServiceProvider,
    /** Resolves a `Promise<T>` parameter. Handed in, because async resolution builds on the sync kind. */
    readonly promise: (input: Input, scope: ScopeState) => Promise<unknown>,
  ) {}

  slotOf(node: PlanNode): number {
    return node.slot < 0 ? (node.slot = this.slotCount++) : node.slot;
  }

  protect(value: unknown): void {
    if (isDisposable(value)) this.spokenFor.add(value);
  }
}

type Cleanup = Partial<Record<typeof ASYNC_DISPOSE | typeof DISPOSE | 'dispose', () => unknown>>;

function cleanupOf(value: unknown): unknown {
  const target = value as Cleanup | null | undefined;
  return target?.[ASYNC_DISPOSE] ?? target?.[DISPOSE] ?? target?.dispose;
}

export function isDisposable(value: unknown): value is object {
  return typeof cleanupOf(value) === 'function';
}

const DONE: Promise<void> = Promise.resolve();

/** The instances of one scope, or of the root, and their disposal. */
export class ScopeState {
  readonly root: ScopeState;
  /** Scoped instances, by `PlanNode.slot`. */
  readonly slots: unknown[];
  readonly provider: ServiceProvider;
  disposed = false;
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
    if (this === this.root) this.runtime.spokenFor.add(instance);
  }

  /** Takes on what a factory returned, unless it merely passed on an object that has an owner. */
  adopt(result: unknown): void {
    if (!isDisposable(result) || this.runtime.spokenFor.has(result)) return;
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
    for (let instance; (instance = this.#owned?.pop());) {
      try {
        const finished = (cleanupOf(instance) as () => unknown).call(instance);
        if (finished) await finished;
      } catch (cause) {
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
