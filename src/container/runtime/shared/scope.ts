// This folder is the one runtime. The container imports it, and compiled wiring gets a copy of what it uses:
// see build/helper-texts.ts, which also says how such code has to be written.
import { failure } from '../reports.js';
import type { Maker, Task } from './tasks.js';

/** What the root, or one scope, has to end. The container and compiled wiring each add where instances are kept. */
export class BaseScope {
  readonly root: this;
  disposed = false;
  disposing = false;
  /** What it has to dispose, oldest first. */
  owned: Owned[] | undefined;
  /** Only on the root: what is borrowed, or the root's own. A scope never adopts one of these. */
  taken: WeakSet<object> | undefined;
  /** The values from `provide`, by scope input. */
  provided: Map<unknown, unknown> | undefined;
  /** The singleton or scoped services that are being made asynchronously. */
  pending: Map<Maker, Task> | undefined;

  constructor(root?: BaseScope) {
    this.root = (root ?? this) as this;
  }
}

/** An instance, with the function that ends it if its registration has one. */
export type Owned = readonly [instance: unknown, end?: (instance: never) => unknown];

export function assertOpen(scope: BaseScope): void {
  if (!scope.disposed && !scope.root.disposed) return;
  const what = scope.root.disposed ? 'The provider' : 'This scope';
  throw failure('disposed', `${what} has been disposed, and resolves nothing more.`);
}

/** Keeps the value of a scope input. False for the root, and for a scope that has one already. */
export function acceptInput(scope: BaseScope, input: unknown, value: unknown): boolean {
  if (scope === scope.root || scope.provided?.has(input)) return false;
  (scope.provided ??= new Map()).set(input, value);
  return true;
}
