import type { Class, Service } from './service.js';

/** Constructor arguments by parameter name. Wrap a service in `use()`; anything else is passed as it is. */
export type NamedArguments = Readonly<Record<string, unknown>>;

/** Resolves services. A class that takes a `ServiceProvider` gets the one of its own scope. */
export abstract class ServiceProvider implements AsyncDisposable {
  /** Makes this class one service across all copies of scanwire. */
  static readonly '~id' = 'scanwire#ServiceProvider';

  /** The service. Throws when it is not registered. */
  abstract get<T>(service: Service<T>, key?: unknown): T;
  /** The service, or `undefined` when it is not registered. */
  abstract tryGet<T>(service: Service<T>, key?: unknown): T | undefined;
  /** Every registration of the service, in order. */
  abstract getAll<T>(service: Service<T>, key?: unknown): T[];
  /** Like `get`, and waits for async factories and initialisers. */
  abstract getAsync<T>(service: Service<T>, key?: unknown): Promise<T>;
  /** Like `getAll`, and waits for async factories and initialisers. */
  abstract getAllAsync<T>(service: Service<T>, key?: unknown): Promise<T[]>;
  /** Whether the service is registered. Creates nothing. */
  abstract has(service: Service, key?: unknown): boolean;
  /** Builds a class, registered or not, from named arguments plus services. The caller owns the result. */
  abstract create<T>(type: Class<T>, args?: NamedArguments): T;
  /** A new scope. Scopes are siblings: none lives inside another. */
  abstract createScope(): ServiceScope;
  /** Disposes what this provider or scope created, newest first. */
  abstract dispose(): Promise<void>;
  abstract [Symbol.asyncDispose](): Promise<void>;
}

/** A unit of work, such as a request, with its own scoped instances. */
export interface ServiceScope extends ServiceProvider {
  /** Supplies this scope's value for a service declared with `addScopeInput`. It is never disposed. */
  provide<T>(service: Service<T>, value: NoInfer<T>): this;
}
