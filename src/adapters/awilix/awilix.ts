import type { AwilixContainer, DisposableResolverOptions, Resolver } from 'awilix';
import { requireFunction, requireOptions } from '../../model/arguments.js';
import type { Injectable } from '../../model/dependency.js';
import { LIFETIMES } from '../../model/registration.js';
import type { Lifetime } from '../../model/registration.js';
import type { AdapterOptions, AdapterTarget, Identifier } from '../shared/host/adapter.js';
import { createInstance } from '../shared/host/host-container.js';
import type { HostBinding, HostContainer, Resolve } from '../shared/host/host-container.js';
import { hasMethod, requireMethod, unsupportedVersion } from '../shared/host/refusal.js';
import { readIdentifiers } from '../shared/state/identifier-option.js';
import { targetFor } from '../shared/target/target.js';
import { SCANNED, SCOPE, claimNames } from './injection.js';
import { inlineOptions, nameFor } from './names.js';
import type { AwilixNaming } from './names.js';

/** The options of `toAwilix`. */
export interface AwilixOptions extends AdapterOptions {
  /** Names a service. Return nothing to keep the default, which is its camel-cased name. */
  readonly name?: (naming: AwilixNaming) => string | undefined;
}

/** An awilix container, as `into()` takes it. */
export interface AwilixTarget extends Omit<AdapterTarget, 'identifierOf'> {
  /** The name of a service, of `keyed(service, key)`, or of the array `all(service)`. */
  identifierOf(service: Injectable): string | symbol;
}

const AWILIX_LIFETIMES = {
  singleton: 'SINGLETON',
  scoped: 'SCOPED',
  transient: 'TRANSIENT',
} as const;

/** Scans into an awilix container. */
export function toAwilix(container: AwilixContainer, options?: AwilixOptions): AwilixTarget {
  requireMethod('toAwilix', 'an awilix container', 'createScope', container);
  if (!hasMethod(container, 'getRegistration'))
    throw unsupportedVersion('scanwire/awilix', 'awilix', 'awilix 10 or later');
  const { identifiers, name } = requireOptions('toAwilix', ['identifiers', 'name'], options);
  if (name !== undefined) requireFunction('toAwilix', name);
  const host: HostContainer = {
    name: 'awilix',
    container,
    lifetimes: LIFETIMES,
    identify: (wanted, single) => nameFor(wanted, single, name),
    has: (id) => container.hasRegistration(nameOf(id)),
    // A scope does not tell its own registrations from its parent's, but those of its own scans are never asked about.
    inherits: (id) => SCANNED in container.getRegistration(nameOf(id))!,
    traitsOf: (type) => ({ lifetime: lifetimeIn(inlineOptions(type)) }),
    claim: (constructor) => claimNames(container, constructor),
    lifetimeOf(id) {
      const resolver = container.getRegistration(nameOf(id))!;
      // asValue has no lifetime, and does not even take the container.
      return lifetimeIn(resolver) ?? (resolver.resolve.length === 0 ? 'singleton' : 'transient');
    },
    lifetimeConflict: (consumer, dependency, deferred) =>
      container.options.strict &&
      !deferred &&
      consumer !== 'transient' &&
      dependency === 'transient' &&
      'forbids that in strict mode',
    mover: (id) => (to) => {
      container.register(to, container.getRegistration(nameOf(id))!);
      moveInstance(container, nameOf(id), to);
    },
    bind: (binding, onCreated) => bind(container, binding, onCreated),
  };
  return targetFor(host, readIdentifiers('toAwilix', identifiers, true)) as AwilixTarget;
}

function nameOf(id: Identifier): string | symbol {
  return id as string | symbol;
}

function lifetimeIn(options: { readonly lifetime?: string } | undefined): Lifetime | undefined {
  return LIFETIMES.find((lifetime) => AWILIX_LIFETIMES[lifetime] === options?.lifetime);
}

/** awilix keeps instances by name, and disposes those that it keeps. */
function moveInstance({ cache }: AwilixContainer, from: string | symbol, to: symbol): void {
  const entry = cache.get(from);
  if (entry) cache.set(to, entry).delete(from);
}

function resolverOf(scope: AwilixContainer): Resolve {
  return ({ id, optional }) =>
    id === SCOPE ? scope : scope.resolve(nameOf(id), { allowUnregistered: optional });
}

function bind(container: AwilixContainer, binding: HostBinding, onCreated: () => void): void {
  const { class: type, dispose, lifetime, statedDisposal } = binding;
  const name = nameOf(binding.id);
  const inline = type && inlineOptions(type);
  const resolver: Resolver<unknown> & DisposableResolverOptions<unknown> & { [SCANNED]: true } = {
    [SCANNED]: true,
    lifetime: AWILIX_LIFETIMES[lifetime],
    // Strict mode still judges what an alias or a list leads to.
    isLeakSafe: inline?.isLeakSafe ?? (!dispose && !statedDisposal && lifetime === 'transient'),
    dispose: statedDisposal ? dispose : (inline?.dispose ?? dispose),
    resolve: (scope) => createInstance(binding, resolverOf(scope), onCreated),
  };
  container.register(name, resolver);
  moveInstance(container, name, Symbol('replaced'));
}
