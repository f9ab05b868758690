import { requireObject } from './arguments.js';
import type { NamedArguments } from './provider.js';

/** Holds an AsyncLocalStorage whose store is set while a catalog or compiled wiring is generated. */
export const GENERATION = Symbol.for('scanwire.generation');

/** What the compiler wants to know of the calls that a wiring makes. */
export interface CallRecorder {
  record(name: string, given: readonly unknown[]): void;
  /** Copies named arguments, and may put references in the place of their values. */
  copy(args: NamedArguments): NamedArguments;
}

type Globals = { readonly [GENERATION]?: { getStore(): { readonly calls?: CallRecorder } | undefined } };

function recorder(): CallRecorder | undefined {
  return (globalThis as Globals)[GENERATION]?.getStore()?.calls;
}

/** Call it from the very function that the user calls, since its caller is taken for the call's site. */
export function recordCall(name: string, given: readonly unknown[]): void {
  recorder()?.record(name, given);
}

/** A copy, so that a later change to the object has no effect. */
export function namedArguments(call: string, args: NamedArguments): NamedArguments {
  requireObject(call, 'named arguments', args);
  return recorder()?.copy(args) ?? { ...args };
}
