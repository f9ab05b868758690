import type { Part } from './graph.js';

export type Lifetime = 'transient' | 'scoped' | 'singleton';

export interface Wired {
  /** What the container knows the part by. Looked up before the clock starts. */
  identifierOf(part: Part): unknown;
  get(identifier: never): unknown;
  /** Makes a scope, resolves in it and disposes it. Absent where the container has no scoped lifetime. */
  inScope?(identifier: never): Promise<unknown>;
}

/** One container, set up as its documentation recommends for speed. */
export interface Contestant {
  /** What decorators or statics would do as the classes are defined. Never timed. */
  annotate?(parts: readonly Part[]): void;
  register(parts: readonly Part[], lifetime: Lifetime): Wired;
}
