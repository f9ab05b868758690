import * as inversify from 'inversify';
import type { Container } from 'inversify';
import { requireOptions } from '../../model/arguments.js';
import type { Injectable } from '../../model/dependency.js';
import type { AdapterOptions, AdapterTarget } from '../shared/host/adapter.js';
import type { HostContainer } from '../shared/host/host-container.js';
import { hasMethod, requireMethod, unsupportedVersion } from '../shared/host/refusal.js';
import { readIdentifiers } from '../shared/state/identifier-option.js';
import { targetFor } from '../shared/target/target.js';
import { version6 } from './version-6.js';
import { version7 } from './version-7.js';

/** An InversifyJS container, as `into()` takes it. */
export interface InversifyTarget extends Omit<AdapterTarget, 'identifierOf'> {
  /** The identifier of a service, of `keyed(service, key)`, or of the array `all(service)`. */
  identifierOf<T>(service: Injectable<T>): string | symbol | (new (...args: unknown[]) => T);
}

/** Scans into an InversifyJS container. */
export function toInversify(
  container: Pick<Container, 'isBound' | 'isCurrentBound'>,
  options?: AdapterOptions,
): InversifyTarget {
  requireMethod('toInversify', 'an Inversify container', 'isBound', container);
  const isVersion6 = hasMethod(container, 'isBoundTagged');
  // Classes are decorated through the package that scanwire resolves, which must be of the container's kind.
  if (
    !hasMethod(container, 'isCurrentBound') ||
    !((isVersion6 ? 'METADATA_KEY' : 'injectFromBase') in inversify)
  )
    throw unsupportedVersion('scanwire/inversify', 'inversify', 'InversifyJS 6, 7 or 8');
  const { identifiers } = requireOptions('toInversify', ['identifiers'], options);
  const host: HostContainer = {
    name: 'Inversify',
    container,
    // Its request scope lasts for one get(), which is not a scope that can be opened and closed.
    lifetimes: ['singleton', 'transient'],
    several: 'error',
    inPlace: true,
    awaits: true,
    sharesBindings: true,
    inherits: (id) => !container.isCurrentBound(id),
    ...(isVersion6 ? version6(container as never) : version7(container as Container)),
  };
  return targetFor(host, readIdentifiers('toInversify', identifiers)) as InversifyTarget;
}
