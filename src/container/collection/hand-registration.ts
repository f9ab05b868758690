import { badArgument, requireFunction, requireObject, requireOptions } from '../../model/arguments.js';
import type { Injectable } from '../../model/dependency.js';
import { isAsyncFunction, isClass } from '../../model/lineage.js';
import { explicitList } from '../../model/parameters.js';
import type { NamedArguments, ServiceProvider } from '../../model/provider.js';
import { NO_DECORATORS, requireLifetime } from '../../model/registration.js';
import type { DuplicateStrategy, Lifetime, Registration } from '../../model/registration.js';
import { isService, requireService } from '../../model/service.js';
import type { Class, Service } from '../../model/service.js';
import type { DecorationRequest } from '../../model/target.js';

/** What every kind of registration accepts. */
export interface RegistrationOptions {
  /** Any value but `null` and `undefined`, which mean unkeyed. */
  readonly key?: unknown;
  /** The default is `'append'`. */
  readonly onDuplicate?: DuplicateStrategy;
}

/** The options of `addSingleton`, `addScoped` and `addTransient`. */
export interface ClassOptions extends RegistrationOptions {
  /** The constructor's dependencies, in order. */
  readonly inject?: readonly Injectable[];
  readonly args?: NamedArguments;
  /** A singleton that `buildAsync` creates. */
  readonly eager?: boolean;
}

/** The options of `addFactory` and `addAsyncFactory`. */
export interface FactoryOptions extends RegistrationOptions {
  /** The default is `'transient'`. */
  readonly lifetime?: Lifetime;
  /** A singleton that `buildAsync` creates. */
  readonly eager?: boolean;
}

/** The options of `decorate` and `tryDecorate`. */
export interface DecorateOptions {
  /** Decorates the registrations under this key, instead of the unkeyed ones. */
  readonly key?: unknown;
  /** Whether to wrap, decided now: for all registrations, or for each. */
  readonly when?: boolean | ((registration: Registration) => boolean);
  /** As long as the inner one's, which is the default, or shorter. */
  readonly lifetime?: Lifetime;
}

/** A class that takes the service it implements, or a function from the inner object to the outer. */
export type Decorator<T> = Class<T> | ((inner: T, provider: ServiceProvider) => T);

export function requireClass(call: string, value: unknown): Class {
  if (typeof value === 'function' && isService(value)) return value as Class;
  const hint =
    typeof value === 'function'
      ? 'For a function, use addFactory().'
      : isService(value) && 'Name the class that implements it as well.';
  throw badArgument(call, 'a class', value, hint);
}

function requireEager(call: string, eager: boolean | undefined, lifetime: Lifetime): boolean | undefined {
  if (eager && lifetime !== 'singleton')
    throw badArgument(call, 'the singleton lifetime for an eager service', lifetime);
  return eager;
}

export function classRegistration(
  call: string,
  lifetime: Lifetime,
  service: unknown,
  type: unknown,
  options?: ClassOptions,
): Registration {
  const { key, inject, args, eager } = requireOptions(
    call,
    ['key', 'inject', 'args', 'eager', 'onDuplicate'],
    options,
  );
  return {
    kind: 'class',
    service: requireService(call, service),
    class: requireClass(call, type),
    lifetime,
    key: key ?? undefined,
    decorators: NO_DECORATORS,
    inject: inject === undefined ? undefined : explicitList(call, inject),
    args: args === undefined ? undefined : { ...requireObject(call, 'named arguments', args) },
    eager: requireEager(call, eager, lifetime),
  };
}

export function factoryRegistration(
  async: boolean,
  service: Service,
  factory: (provider: ServiceProvider, key: unknown) => unknown,
  options?: FactoryOptions,
): Registration {
  const call = async ? 'addAsyncFactory' : 'addFactory';
  const {
    key,
    lifetime = 'transient',
    eager,
  } = requireOptions(call, ['key', 'lifetime', 'eager', 'onDuplicate'], options);
  requireService(call, service);
  if (isClass(requireFunction(call, factory)))
    throw badArgument(call, 'a function', factory, 'For a class, use addSingleton() or its kin.');
  if (!async && isAsyncFunction(factory)) {
    throw badArgument(
      call,
      'a synchronous function',
      factory,
      'Use addAsyncFactory(), so that consumers get the finished value.',
    );
  }
  requireEager(call, eager, requireLifetime(call, lifetime));
  return {
    kind: 'factory',
    service,
    factory,
    async,
    lifetime,
    key: key ?? undefined,
    decorators: NO_DECORATORS,
    eager,
  };
}

export function decorationRequest(
  call: string,
  service: Service,
  decorator: unknown,
  options?: DecorateOptions,
): DecorationRequest {
  const { key, when = true, lifetime } = requireOptions(call, ['key', 'when', 'lifetime'], options);
  requireService(call, service);
  if (typeof decorator !== 'function') throw badArgument(call, 'a class or a function', decorator);
  if (isAsyncFunction(decorator))
    throw badArgument(call, 'a synchronous function', decorator, 'For async work, use addInitializer().');
  return {
    service,
    key: key ?? undefined,
    lifetime: lifetime === undefined ? undefined : requireLifetime(call, lifetime),
    when: typeof when === 'boolean' ? () => when : requireFunction(call, when),
    ...(isClass(decorator)
      ? { class: decorator as Class }
      : { wrap: decorator as DecorationRequest['wrap'] }),
  };
}
