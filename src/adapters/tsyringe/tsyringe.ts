import 'reflect-metadata';
import { container as globalContainer, injectable } from 'tsyringe';
import type { DependencyContainer, InjectionToken } from 'tsyringe';
import { requireOptions } from '../../model/arguments.js';
import { withoutOptional } from '../../model/dependency.js';
import type { Injectable } from '../../model/dependency.js';
import { LIFETIMES } from '../../model/registration.js';
import type { Class } from '../../model/service.js';
import type { AdapterOptions, AdapterTarget } from '../shared/host/adapter.js';
import { claimPositions, constructorOwner } from '../shared/host/claims.js';
import { copyMetadata, withGapsFilled } from '../shared/host/stand-in.js';
import type { StandIn } from '../shared/host/stand-in.js';
import type { HostContainer } from '../shared/host/host-container.js';
import { hasMethod, requireMethod, unsupportedVersion } from '../shared/host/refusal.js';
import { readIdentifiers } from '../shared/state/identifier-option.js';
import { targetFor } from '../shared/target/target.js';
import { injectKeys, register, tokenOf } from './providers.js';

/** A tsyringe container, as `into()` takes it. */
export interface TsyringeTarget extends Omit<AdapterTarget, 'identifierOf'> {
  /** The token of a service, of `keyed(service, key)`, or of the array `all(service)`. */
  identifierOf<T>(service: Injectable<T>): InjectionToken<T>;
}

/** Scans into a tsyringe container. */
export function toTsyringe(container: DependencyContainer, options?: AdapterOptions): TsyringeTarget {
  requireMethod('toTsyringe', 'a tsyringe container', 'isRegistered', container);
  if (!hasMethod(container, 'dispose'))
    throw unsupportedVersion('scanwire/tsyringe', 'tsyringe', 'tsyringe 4.8 or later');
  const { identifiers } = requireOptions('toTsyringe', ['identifiers'], options);
  const host: HostContainer = {
    name: 'tsyringe',
    container,
    lifetimes: LIFETIMES,
    several: 'last',
    has: (id) => container.isRegistered(tokenOf(id), true),
    inherits: (id) => !container.isRegistered(tokenOf(id)),
    // Nothing can be removed, but a child's own registration hides all of its parent's.
    evictionOf: (id) =>
      container.isRegistered(tokenOf(id)) ? undefined : { isImmediate: () => true, run() {} },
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
      if (owner !== type) copyMetadata(injectKeys(), owner, type);
      injectable()(type as StandIn);
    },
    bind: (binding, onCreated) => register(container, binding, onCreated),
  };
  return targetFor(host, readIdentifiers('toTsyringe', identifiers)) as TsyringeTarget;
}

function decoratedPositions(type: Class): number[] {
  const notes = injectKeys().map(
    (key) => Reflect.getOwnMetadata(key, constructorOwner(type)) as object | undefined,
  );
  return notes.flatMap((each) => Object.keys(each ?? {}).map(Number));
}
