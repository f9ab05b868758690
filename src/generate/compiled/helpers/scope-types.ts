import type { AsyncSteps, ScopeOf, Shared } from '../../../container/internal.js';
import type { Inputs } from './generated.js';
import type { ProviderScope } from './provider-types.js';

/** What the root and all its scopes share. */
export interface Wiring extends Shared {
  readonly index: Index;
  readonly inputs: Inputs;
  present(scope: Scope): ProviderScope;
  readonly selectMember?: (family: Registration[], args: unknown[]) => Registration[];
  /** The places of the hosted services in the order of starting, unless that is the order of their list. */
  readonly startOrder?: number[];
}

/** The root, or one scope. Its instances are kept by the function that made each. */
export type Scope = ScopeOf<Wiring, Map<unknown, unknown>, ProviderScope>;

/** `consumer` is the class that a transient factory makes its result for. */
export type Create<T> = (scope: Scope, consumer?: unknown) => T;

/** One answer to a lookup. The last one for a service and key wins, and together they are its list. */
export interface Registration {
  /** The class or token. */
  service?: unknown;
  /** The type as it is written, and the bare name and the origin by which a contract knows it. */
  name?: string;
  family?: string;
  from?: string[];
  args?: unknown[];
  /** It stands for the subclasses of its argument that were not known when this file was written. */
  derived?: true;
  key?: unknown;
  only?: 'single' | 'list';
  lifetime(scope: Scope, create: Create<unknown>): unknown;
  create: Create<unknown>;
  createAsync?: Create<AsyncSteps<unknown>>;
  needsScope?: true;
  /** The scope input that it is, or decorates. */
  input?: unknown;
}

/** Registrations by class, token or name. All of them are under `undefined`. */
export type Index = Map<unknown, Registration[]>;
