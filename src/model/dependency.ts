import { badArgument } from './arguments.js';
import { brandedIn } from './plain-data.js';
import { isOpen, isService, kindOf, requireService } from './service.js';
import type { Service, TypeRef } from './service.js';

/** Resolves its service on first use of `value`. Breaks a cycle. */
export interface Lazy<T> {
  readonly value: T;
}

/** Chooses among the keyed registrations of a service at run time. */
export interface Keyed<T, Key = unknown> {
  /** Throws when nothing is registered under the key. */
  get(key: Key): T;
  keys(): Key[];
}

/** Builds a `T` from named run-time arguments plus services. The caller owns, and disposes, the result. */
export type Factory<T, Args extends object = Record<never, never>> = (
  ...args: Record<never, never> extends Args ? [args?: Args] : [args: Args]
) => T;

/** What a parameter, property or field asks for. */
export type Dependency =
  | { readonly kind: 'one' | 'list'; readonly type: TypeRef; readonly key?: unknown }
  | { readonly kind: 'keyed'; readonly type: TypeRef }
  /** `() => T`, `Lazy<T>` and `Promise<T>`. */
  | { readonly kind: 'function' | 'lazy' | 'promise'; readonly of: Dependency }
  /** The service if it is registered, else `undefined`, or `null` where only that fits the type. */
  | { readonly kind: 'optional'; readonly of: Dependency; readonly absent?: null }
  /** `names` are the properties of `Args`; absent when syntax cannot list them. */
  | { readonly kind: 'factory'; readonly type: TypeRef; readonly names?: readonly string[] }
  /** A destructured or literal object type. `type` is used instead when it is registered as a service. */
  | { readonly kind: 'object'; readonly type?: TypeRef; readonly properties: readonly Parameter[] }
  | { readonly kind: 'value'; readonly value: unknown }
  /** Computed from another dependency each time it is injected. `data` is for whoever made it. */
  | {
      readonly kind: 'derived';
      readonly of: Dependency;
      readonly derive: (value: unknown, parameter: Parameter) => unknown;
      readonly data?: unknown;
    }
  /** `reason` completes "… cannot be wired: ", as in "its type is string, which names no service". */
  | {
      readonly kind: 'unknown';
      readonly reason: string;
      readonly untyped?: boolean;
      readonly cause?: UnknownCause;
      /** For primitives and arrays of them: the members of the type's union, such as `number`, `'auto'` and `string[]`. Empty where the compiler infers it. */
      readonly dataTypes?: readonly string[];
      /** With the cause `unresolved`: the type that could not be followed, as it was asked of its module. */
      readonly typeName?: string;
      /** True when that module was found, but exports no such name. */
      readonly notExported?: boolean;
      /** True when it was a limit of the reader that kept the type from being followed. */
      readonly pastLimit?: boolean;
    };

/**
 * Why a declared type names no service: it is a primitive or a literal; it is `any` or `unknown`; it is made from
 * `ServiceCollection`, as with `Pick`; it could not be followed; or it has some other shape.
 */
export type UnknownCause = 'primitive' | 'any' | 'collection' | 'unresolved' | 'shape';

/** A constructor or method parameter, a property of a destructured one, or an injected field. */
export interface Parameter {
  /** Empty for a destructured parameter. */
  readonly name: string;
  /** Wrapped in `optional` for `x?: T`, `T | undefined`, `T | null` and a default value. */
  readonly dependency: Dependency;
  /** What its type asks for, where an argument, a list or a mark has taken the place of that. */
  readonly declared?: Dependency;
  /** True for `...rest`, whose dependency is a list. */
  readonly rest?: boolean;
  /** Relative to the scan's base. An inherited constructor lies in another file than its class. */
  readonly file?: string;
  readonly line?: number;
}

/** A request made by `all`, `optional`, `lazy`, `keyed` or `use`. */
export interface Injection<T = unknown> {
  readonly '~scanwire': 'injection';
  /** Carries `T` for the type checker; never set. */
  readonly '~type'?: readonly [T];
}

/** An entry of an explicit dependency list. */
export type Injectable<T = unknown> = Service<T> | Injection<T>;

export function injection<T>(dependency: Dependency): Injection<T> {
  return { '~scanwire': 'injection', dependency } as Injection<T>;
}

/** The dependency behind `use(…)` and its kin, and `undefined` for any other value. */
export function injectedBy(value: unknown): Dependency | undefined {
  return kindOf(value) === 'injection' ? (value as { dependency: Dependency }).dependency : undefined;
}

/** The dependencies behind each `use(…)` that a value is, or holds inside arrays, Maps, Sets and plain objects. */
export function injectionsIn(value: unknown): Dependency[] {
  return brandedIn(value, 'injection').map((each) => injectedBy(each)!);
}

const searchedBy = new WeakMap<object, WeakSet<object>>();

/** One large object may be passed many times, so each `asker` searches it only once. */
export function holdsInjection(value: unknown, asker: object, inInstances?: boolean): boolean {
  if (typeof value !== 'object' || !value || searchedBy.get(asker)?.has(value)) return false;
  if (brandedIn(value, 'injection', inInstances).length > 0) return true;
  searchedBy.set(asker, (searchedBy.get(asker) ?? new WeakSet()).add(value));
  return false;
}

export function dependencyOn(call: string, entry: unknown): Dependency {
  return injectedBy(entry) ?? { kind: 'one', type: requireService(call, entry) };
}

/** Every registration of a service, in order. */
export function all<T>(service: Service<T>, key?: unknown): Injection<T[]> {
  return injection({ kind: 'list', type: requireService('all', service), key: key ?? undefined });
}

/** The service if it is registered, else `undefined`. */
export function optional<T>(service: Injectable<T>): Injection<T | undefined> {
  return injection({ kind: 'optional', of: dependencyOn('optional', service) });
}

/** A `Lazy<T>`, which can also be called. Where imports are circular, pass `() => Service`. */
export function lazy<T>(service: Injectable<T> | (() => Injectable<T>)): Injection<Lazy<T> & (() => T)> {
  if (typeof service !== 'function' || isService(service)) {
    return injection({ kind: 'lazy', of: dependencyOn('lazy', service) });
  }
  return injection({
    kind: 'lazy',
    get of() {
      return dependencyOn('lazy', (service as () => unknown)());
    },
  });
}

/** A `Keyed<T>`, to choose by key at run time. */
export function keyed<T>(service: Service<T>): Injection<Keyed<T>>;
/** The registration of a service under one key. */
export function keyed<T>(service: Service<T>, key: unknown): Injection<T>;
export function keyed(service: Service, ...key: unknown[]): Injection {
  const type = requireService('keyed', service);
  if (key.length === 0) return injection({ kind: 'keyed', type });
  if (key[0] === undefined) throw badArgument('keyed', 'a key', undefined);
  return injection({ kind: 'one', type, key: key[0] ?? undefined });
}

/** Among named arguments, asks for a service instead of passing the class or token itself. It may be nested. */
export function use<T>(service: Injectable<T>): Injection<T> {
  return injection(dependencyOn('use', service));
}

/** What a dependency asks for, whether or not it may go without. */
export function withoutOptional(dependency: Dependency): Dependency {
  return dependency.kind === 'optional' ? dependency.of : dependency;
}

/** Calls `visit` for the dependency and for each one inside it. */
export function walkDependency(dependency: Dependency, visit: (found: Dependency) => void): void {
  visit(dependency);
  for (const inner of dependenciesInside(dependency)) walkDependency(inner, visit);
}

function dependenciesInside(dependency: Dependency): readonly Dependency[] {
  if ('of' in dependency) return [dependency.of];
  if (dependency.kind === 'object') return dependency.properties.map((property) => property.dependency);
  return dependency.kind === 'value' ? injectionsIn(dependency.value) : [];
}

/** The dependency of each parameter, and all those inside them. */
export function dependenciesOf(parameters: readonly Pick<Parameter, 'dependency'>[] = []): Dependency[] {
  const all: Dependency[] = [];
  for (const { dependency } of parameters) walkDependency(dependency, (found) => all.push(found));
  return all;
}

/** Whether what a parameter gets depends on its class's type arguments. */
export function mentionsVariable(parameter: Parameter): boolean {
  return dependenciesOf([parameter]).some((found) => 'type' in found && !!found.type && isOpen(found.type));
}
