// This folder is the one runtime. The container imports it, and compiled wiring gets a copy of what it uses:
// see build/helper-texts.ts, which also says how such code has to be written.
import { failure } from '../reports.js';
import type { Maker, Task } from './tasks.js';

/** What the root and all its scopes share, at the least. */
export interface Shared {
  /** What is borrowed, or the root's own. A scope never adopts one of these. */
  readonly taken: WeakSet<object>;
}

/** The root, or one scope. The container and compiled wiring each choose the three types. */
export interface ScopeOf<Runtime extends Shared, Instances, Provider> {
  root: ScopeOf<Runtime, Instances, Provider>;
  readonly runtime: Runtime;
  readonly instances: Instances;
  /** Its public face. */
  provider: Provider;
  disposed: boolean;
  disposing: boolean;
  /** What it has to dispose, oldest first. */
  owned: Owned[] | undefined;
  /** The values from `provide`, by scope input. */
  provided: Map<unknown, unknown> | undefined;
  /** The singleton or scoped services that are being made asynchronously. */
  pending: Map<Maker, Task> | undefined;
}

export type AnyScope = ScopeOf<Shared, unknown, unknown>;

/** An instance, with the function that ends it if its registration has one. */
export type Owned = readonly [instance: unknown, end?: (instance: never) => unknown];

/** A new scope of `root`, or else a new root. */
export function openScope<Scope extends AnyScope>(
  runtime: Scope['runtime'] & { present(scope: Scope): Scope['provider'] },
  instances: Scope['instances'],
  root?: Scope,
): Scope {
  const scope = {
    root,
    runtime,
    instances,
    provider: undefined,
    disposed: false,
    disposing: false,
    owned: undefined,
    provided: undefined,
    pending: undefined,
  } as unknown as Scope;
  scope.root = root ?? scope;
  scope.provider = runtime.present(scope);
  return scope;
}

export function assertOpen(scope: AnyScope): void {
  if (!scope.disposed && !scope.root.disposed) return;
  const what = scope.root.disposed ? 'The provider' : 'This scope';
  throw failure('disposed', `${what} has been disposed, and resolves nothing more.`);
}

/** Keeps the value of a scope input. False for the root, and for a scope that has one already. */
export function acceptInput(scope: AnyScope, input: unknown, value: unknown): boolean {
  if (scope === scope.root || scope.provided?.has(input)) return false;
  (scope.provided ??= new Map()).set(input, value);
  return true;
}
