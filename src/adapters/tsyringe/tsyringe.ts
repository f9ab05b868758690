import 'reflect-metadata';
import {
  Lifecycle,
  container as globalContainer,
  inject,
  injectAll,
  injectable,
  instanceCachingFactory,
  instancePerContainerCachingFactory,
} from 'tsyringe';
import type { DependencyContainer, InjectionToken } from 'tsyringe';
import { isDisposable } from '../../container/internal.js';
import { requireOptions } from '../../model/arguments.js';
import { withoutOptional } from '../../model/dependency.js';
import type { Injectable } from '../../model/dependency.js';
import { LIFETIMES } from '../../model/registration.js';
import type { Class } from '../../model/service.js';
import type { AdapterOptions, AdapterTarget, Identifier } from '../shared/host/adapter.js';
import { claimPositions, constructorOwner } from '../shared/host/claims.js';
import { copyMetadata, keysWrittenBy, standInFor, withGapsFilled } from '../shared/host/stand-in.js';
import type { StandIn } from '../shared/host/stand-in.js';
import { RESOLVE } from '../shared/host/host-container.js';
import type { HostContainer, HostBinding, HostRequest, Resolve } from '../shared/host/host-container.js';
import { readMappings } from '../shared/state/identifiers.js';
import { requireContainer, targetFor } from '../shared/target/target.js';

/** A tsyringe container, as `into()` takes it. */
export interface TsyringeTarget extends Omit<AdapterTarget, 'identifierOf'> {
  /** The token of a service, of `keyed(service, key)`, or of the array `all(service)`. */
  identifierOf<T>(service: Injectable<T>): InjectionToken<T>;
}

const LIFECYCLES = {
  singleton: Lifecycle.Singleton,
  scoped: Lifecycle.ContainerScoped,
  transient: Lifecycle.Transient,
} as const;

/** tsyringe gives factories no lifecycle, but these instead. */
const CACHES = { singleton: instanceCachingFactory, scoped: instancePerContainerCachingFactory } as const;

/** Where `@inject` and its kin note their tokens, by position. tsyringe has no call that tells. */
const NOTES = keysWrittenBy((blank) => inject('token')(blank, undefined, 0));

/** Scans into a tsyringe container. */
export function toTsyringe(container: DependencyContainer, options?: AdapterOptions): TsyringeTarget {
  requireContainer('toTsyringe', 'a tsyringe container', 'isRegistered', container);
  const { identifiers } = requireOptions('toTsyringe', ['identifiers'], options);
  const host: HostContainer = {
    name: 'tsyringe',
    container,
    lifetimes: LIFETIMES,
    several: 'last',
    has: (id) => container.isRegistered(tokenOf(id), true),
    // Nothing can be removed, but a child's own registration hides all of its parent's.
    evicter: (id) => (container.isRegistered(tokenOf(id)) ? undefined : () => {}),
    // @singleton() and @scoped() register their class in the global container, from which all others descend.
    traitsOf: (type) =>
      globalContainer.isRegistered(tokenOf(type)) ? { external: true, ownScopeRule: true } : {},
    claim(constructor) {
      const { type, parameters, external } = constructor;
      // A class registered by hand may well get from its factory what no type explains.
      const unexplained = parameters.flatMap(({ dependency }, position) =>
        external && withoutOptional(dependency).kind === 'unknown' ? [position] : [],
      );
      return claimPositions(constructor, [...decoratedPositions(type), ...unexplained]);
    },
    complete(type, gaps) {
      const owner = constructorOwner(type);
      Reflect.defineMetadata('design:paramtypes', withGapsFilled(type, gaps), type);
      if (owner !== type) copyMetadata(NOTES, owner, type);
      injectable()(type as StandIn);
    },
    bind: (part) => bind(container, part),
  };
  return targetFor(host, readMappings('toTsyringe', identifiers)) as TsyringeTarget;
}

function tokenOf(id: Identifier): InjectionToken {
  return id as InjectionToken;
}

function decoratedPositions(type: Class): number[] {
  const notes = NOTES.map((key) => Reflect.getOwnMetadata(key, constructorOwner(type)) as object | undefined);
  return notes.flatMap((each) => Object.keys(each ?? {}).map(Number));
}

function resolverOf(scope: DependencyContainer): Resolve {
  return ({ id, optional, many }) => {
    const token = tokenOf(id);
    if (optional && !scope.isRegistered(token, true)) return many ? [] : undefined;
    return many ? scope.resolveAll(token) : scope.resolve(token);
  };
}

function bind(container: DependencyContainer, part: HostBinding): void {
  const token = tokenOf(part.id);
  if (part.alias) container.register(token, { useToken: tokenOf(part.needs[0]!.id) });
  else if (part.class)
    container.register(
      token,
      { useClass: classFor(container, part) },
      { lifecycle: LIFECYCLES[part.lifetime] },
    );
  else {
    const create = (scope: DependencyContainer): unknown =>
      handOver(scope, part, part.create(resolverOf(scope)));
    container.register(token, {
      useFactory: part.lifetime === 'transient' ? create : CACHES[part.lifetime](create),
    });
  }
}

/** A class provider, since only those have lifecycles and share a resolution's scope with their dependencies. */
function classFor(container: DependencyContainer, part: HostBinding): StandIn {
  const { needs, build } = part;
  const standIn = standInFor({
    ...part,
    build: (values) => handOver(values[needs.length] as DependencyContainer, part, build(values)),
  });
  const viaScope = (value: (scope: DependencyContainer) => unknown): symbol => {
    const token = Symbol(part.class!.name);
    container.register(token, { useFactory: value });
    return token;
  };
  const decoratorFor = (need: HostRequest): ParameterDecorator => {
    if (need.id === RESOLVE) return inject(viaScope(resolverOf));
    // tsyringe would construct a class that nobody registered, even for an optional parameter.
    if (need.optional && typeof need.id === 'function')
      return inject(viaScope((scope) => resolverOf(scope)(need)));
    return (need.many ? injectAll : inject)(tokenOf(need.id), { isOptional: need.optional });
  };
  Reflect.defineMetadata('design:paramtypes', [], standIn);
  for (const key of NOTES)
    Reflect.defineMetadata(key, { ...Reflect.getOwnMetadata(key, constructorOwner(part.class!)) }, standIn);
  for (const [position, need] of needs.entries()) if (need) decoratorFor(need)(standIn, undefined, position);
  inject(viaScope((scope) => scope))(standIn, undefined, needs.length);
  injectable()(standIn);
  return standIn;
}

/** tsyringe disposes what it has constructed and has a `dispose()`. This makes that true of all that a part owns. */
function handOver(
  scope: DependencyContainer,
  { class: type, dispose }: HostBinding,
  instance: unknown,
): unknown {
  if (!dispose || !isDisposable(instance)) return instance;
  const isNative = typeof (instance as { dispose?: unknown }).dispose === 'function';
  if (isNative && type) return instance;
  const owned = isNative ? instance : { dispose: () => dispose(instance) };
  scope.resolve(
    class {
      constructor() {
        return owned;
      }
    },
  );
  return instance;
}
