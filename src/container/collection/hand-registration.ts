import { badArgument, requireFunction, requireOptions } from '../../model/arguments.js';
import type { Injectable } from '../../model/dependency.js';
import { isAsyncFunction, isClass } from '../../model/lineage.js';
import { explicitList } from '../../model/parameters.js';
import type { NamedArguments, ServiceProvider } from '../../model/provider.js';
import { namedArguments } from '../../model/recorded-calls.js';
import { NO_DECORATORS, requireLifetime } from '../../model/registration.js';
import type { Disposal, DuplicateStrategy, Lifetime, Registration } from '../../model/registration.js';
import { isService, nameOf, requireService } from '../../model/service.js';
import type { Class, Service } from '../../model/service.js';
import type { DecorationRequest } from '../../model/target.js';
import { originalOf } from './collection-state.js';

/** What every kind of registration accepts. */
export interface RegistrationOptions {
  /** Any value but `null` and `undefined`, which mean unkeyed. */
  readonly key?: unknown;
  /** The default is `'append'`. */
  readonly onDuplicate?: DuplicateStrategy;
}

/** The options of `addSingleton`, `addScoped` and `addTransient`. */
export interface ClassOptions<T = unknown> extends RegistrationOptions {
  /** The constructor's dependencies, in order. */
  readonly inject?: readonly Injectable[];
  readonly args?: NamedArguments;
  /** A singleton that is created when the provider is built. */
  readonly eager?: boolean;
  /** `false` for a borrowed object, or a function to call in place of its own clean-up. */
  readonly dispose?: Disposal<T>;
}

/** The options of `addFactory` and `addAsyncFactory`. */
export interface FactoryOptions<T = unknown> extends RegistrationOptions {
  /** The default is `'transient'`. */
  readonly lifetime?: Lifetime;
  /** A singleton that is created when the provider is built. */
  readonly eager?: boolean;
  /** `false` for a borrowed object, or a function to call in place of its own clean-up. */
  readonly dispose?: Disposal<T>;
}

/** Makes a service. A transient one is told the class that it is made for, if there is one. */
export type FactoryFunction<T> = (provider: ServiceProvider, key: unknown, consumer?: Class) => T;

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

function requireLifecycle(call: string, lifetime: Lifetime, eager: unknown, dispose: unknown): void {
  if (eager && lifetime !== 'singleton')
    throw badArgument(call, 'the singleton lifetime for an eager service', lifetime);
  if (dispose !== undefined && dispose !== false && typeof dispose !== 'function')
    throw badArgument(call, 'false or a function as dispose', dispose);
}

export function valueRegistration(
  call: string,
  service: Service,
  value: unknown,
  options?: RegistrationOptions,
): Registration {
  const key = requireOptions(call, ['key', 'onDuplicate'], options).key ?? undefined;
  requireService(call, service);
  if (value === undefined) throw badArgument(call, `a value for ${nameOf(service)}`, value);
  return { kind: 'value', service, value, lifetime: 'singleton', key, decorators: NO_DECORATORS };
}

const CLASS_OPTIONS = ['key', 'inject', 'args', 'eager', 'dispose', 'onDuplicate'] as const;

export function classRegistration(
  call: string,
  lifetime: Lifetime,
  service: unknown,
  type: unknown,
  options?: ClassOptions,
): Registration {
  const { key, inject, args, eager, dispose } = requireOptions(call, CLASS_OPTIONS, options);
  requireLifecycle(call, lifetime, eager, dispose);
  return {
    kind: 'class',
    service: requireService(call, service),
    class: requireClass(call, type),
    lifetime,
    key: key ?? undefined,
    decorators: NO_DECORATORS,
    inject: inject === undefined ? undefined : explicitList(call, inject),
    args: args === undefined ? undefined : namedArguments(call, args),
    eager,
    dispose,
  };
}

export function factoryRegistration(
  call: string,
  async: boolean,
  service: Service,
  factory: FactoryFunction<unknown>,
  options?: FactoryOptions<never>,
): Registration {
  const {
    key,
    lifetime = 'transient',
    eager,
    dispose,
  } = requireOptions(call, ['key', 'lifetime', 'eager', 'dispose', 'onDuplicate'], options);
  requireService(call, service);
  if (isClass(requireFunction(call, factory)))
    throw badArgument(call, 'a function', factory, 'For a class, use addSingleton().');
  if (!async && isAsyncFunction(factory)) {
    throw badArgument(
      call,
      'a synchronous function',
      factory,
      'Use addAsyncFactory(), so that consumers get the finished value.',
    );
  }
  requireLifecycle(call, requireLifetime(call, lifetime), eager, dispose);
  return {
    kind: 'factory',
    service,
    factory,
    async,
    lifetime,
    key: key ?? undefined,
    decorators: NO_DECORATORS,
    eager,
    dispose,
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
    when: typeof when === 'boolean' ? () => when : askedOnce(requireFunction(call, when)),
    ...(isClass(decorator)
      ? { class: decorator as Class }
      : { wrap: decorator as DecorationRequest['wrap'] }),
  };
}

/** A replay repeats the decoration, but must not ask the user's function the same question again. */
function askedOnce(test: (registration: Registration) => boolean): (registration: Registration) => boolean {
  const answers = new WeakMap<Registration, boolean>();
  return (registration) => {
    const original = originalOf(registration);
    if (!answers.has(original)) answers.set(original, test(registration));
    return answers.get(original)!;
  };
}
