import type { Injectable } from '../../../model/dependency.js';
import type { Lifetime } from '../../../model/registration.js';
import type { AbstractClass } from '../../../model/service.js';
import type { ScanTarget } from '../../../model/target.js';

/** What a container knows a service by. */
export type Identifier = string | symbol | AbstractClass;

/** A request to the container. */
export interface Need {
  readonly id: Identifier;
  /** Gives `undefined`, and does not throw, when nothing is registered. */
  readonly optional?: boolean;
}

/** One thing to register. The container calls `create`, and keeps the result for the lifetime. */
export interface Binding {
  readonly id: Identifier;
  readonly lifetime: Lifetime;
  /** `resolve` must ask the scope that will own the result. It may be kept, and called later. */
  create(resolve: (need: Need) => unknown): unknown;
  /** Cleans up one result of `create`. Absent when the binding only passes on what another one owns. */
  readonly dispose?: (instance: unknown) => unknown;
}

/** All that scanwire must know of a container to scan into it. */
export interface Adapter {
  /** Names the container in messages. */
  readonly name: string;
  /** Scans into the same object continue one another. */
  readonly container: object;
  /** Those that the container has. A scan that needs another is refused. */
  readonly lifetimes: readonly Lifetime[];
  /** Whether something is registered under the identifier. */
  has(id: Identifier): boolean;
  /** Registers a binding, in place of anything under its identifier. Called only once the whole scan is valid. */
  bind(binding: Binding): void;
}

/** What every adapter accepts. */
export interface AdapterOptions {
  /**
   * The strings and symbols that already stand for services: by contract name, as in `{ Clock: 'CLOCK' }`, or as
   * pairs of a service, `keyed(service, key)` or `all(service)` and its identifier. A function is asked about each
   * class, interface and token, and returns nothing to keep the default.
   */
  readonly identifiers?:
    | Readonly<Record<string, Identifier>>
    | Iterable<readonly [service: Injectable, id: Identifier]>
    | ((service: { readonly name: string; readonly file: string | undefined }) => Identifier | undefined);
}

/** Tells what a container knows scanned services by. */
export interface IdentifierSource {
  /** The identifier of a service, of `keyed(service, key)`, or of the array `all(service)`. */
  identifierOf<T>(service: Injectable<T>): string | symbol | AbstractClass<T>;
}

/** Another container, as `into()` takes it. */
export interface AdapterTarget extends ScanTarget, IdentifierSource {}
