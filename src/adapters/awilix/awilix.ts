import { Lifetime as AwilixLifetime } from 'awilix';
import type { AwilixContainer, DisposableResolverOptions, Resolver } from 'awilix';
import { badArgument, requireFunction, requireOptions } from '../../model/arguments.js';
import type { Injectable } from '../../model/dependency.js';
import { LIFETIMES } from '../../model/registration.js';
import type { Lifetime } from '../../model/registration.js';
import type { AdapterOptions, AdapterTarget, Identifier } from '../shared/host/adapter.js';
import type { HostContainer, HostBinding } from '../shared/host/host-container.js';
import { readMappings } from '../shared/state/identifiers.js';
import { requireContainer, targetFor } from '../shared/target/target.js';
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
  singleton: AwilixLifetime.SINGLETON,
  scoped: AwilixLifetime.SCOPED,
  transient: AwilixLifetime.TRANSIENT,
} as const;

/** Scans into an awilix container. */
export function toAwilix(container: AwilixContainer, options?: AwilixOptions): AwilixTarget {
  requireContainer('toAwilix', 'an awilix container', 'getRegistration', container);
  const { identifiers, name } = requireOptions('toAwilix', ['identifiers', 'name'], options);
  if (name !== undefined) requireFunction('toAwilix', name);
  const mappings = readMappings('toAwilix', identifiers);
  for (const [, id] of mappings)
    if (typeof id === 'function') throw badArgument('toAwilix', 'strings or symbols as identifiers', id);
  const host: HostContainer = {
    name: 'awilix',
    container,
    lifetimes: LIFETIMES,
    identify: (wanted, single) => nameFor(wanted, single, name),
    has: (id) => container.hasRegistration(nameOf(id)),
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
    bind: (part) => bind(container, part),
  };
  return targetFor(host, mappings) as AwilixTarget;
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

function bind(container: AwilixContainer, part: HostBinding): void {
  const name = nameOf(part.id);
  const inline = part.class && inlineOptions(part.class);
  const resolver: Resolver<unknown> & DisposableResolverOptions<unknown> & { [SCANNED]: true } = {
    [SCANNED]: true,
    lifetime: AWILIX_LIFETIMES[part.lifetime],
    // Strict mode still judges what an alias or a list leads to.
    isLeakSafe: inline?.isLeakSafe ?? (!part.dispose && part.lifetime === 'transient'),
    dispose: inline?.dispose ?? (part.dispose as DisposableResolverOptions<unknown>['dispose']),
    resolve: (scope) =>
      part.create(({ id, optional }) =>
        id === SCOPE ? scope : scope.resolve(nameOf(id), { allowUnregistered: optional }),
      ),
  };
  container.register(name, resolver);
  moveInstance(container, name, Symbol('replaced'));
}
