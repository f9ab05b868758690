import type { Services } from './generated.js';

/** A class, a token or a contract. */
export type Service<T> =
  | (abstract new (...args: never[]) => T)
  | (NewableFunction & { readonly prototype: T })
  | { readonly '~scanwire': 'token' | 'contract'; readonly '~type'?: readonly [T] };

/** For `await using`, where the compiler's library has it. */
type AsyncDisposal = SymbolConstructor extends { readonly asyncDispose: infer Key }
  ? { [_ in Key & symbol]: () => Promise<void> }
  : object;

export interface Provider extends AsyncDisposal {
  get<Name extends keyof Services>(name: Name, key?: unknown): Services[Name];
  get<T>(service: Service<T>, key?: unknown): T;
  tryGet<Name extends keyof Services>(name: Name, key?: unknown): Services[Name] | undefined;
  tryGet<T>(service: Service<T>, key?: unknown): T | undefined;
  getAll<Name extends keyof Services>(name: Name, key?: unknown): Services[Name][];
  getAll<T>(service: Service<T>, key?: unknown): T[];
  getAsync<Name extends keyof Services>(name: Name, key?: unknown): Promise<Services[Name]>;
  getAsync<T>(service: Service<T>, key?: unknown): Promise<T>;
  getAllAsync<Name extends keyof Services>(name: Name, key?: unknown): Promise<Services[Name][]>;
  getAllAsync<T>(service: Service<T>, key?: unknown): Promise<T[]>;
  has(service: Service<unknown> | string, key?: unknown): boolean;
  /** Always throws: only the container can plan a class at run time. */
  create(...unsupported: unknown[]): never;
  createScope(): ProviderScope;
  /** Disposes what this provider or scope created, newest first. */
  dispose(): Promise<void>;
}

export interface ProviderScope extends Provider {
  /** Supplies this scope's value for a scope input. */
  provide<Name extends keyof Services>(name: Name, value: Services[Name]): this;
  provide<T>(service: Service<T>, value: [T][T extends unknown ? 0 : never]): this;
}

export type Part<T, Name> = Name extends keyof NonNullable<T> ? NonNullable<T>[Name] : unknown;

export type Instance<Key> = Key extends Service<infer T> ? T : never;
