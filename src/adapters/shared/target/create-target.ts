import {
  badArgument,
  requireFunction,
  requireObject,
  requireOptions,
  requireText,
} from '../../../model/arguments.js';
import { requireLifetime } from '../../../model/registration.js';
import type { Adapter, AdapterOptions, AdapterTarget } from '../host/adapter.js';
import { createInstance } from '../host/host-container.js';
import type { HostContainer } from '../host/host-container.js';
import { readIdentifiers } from '../state/identifier-option.js';
import { targetFor } from './target.js';

/** Makes any container a target for `into()`. */
export function createTarget(adapter: Adapter, options?: AdapterOptions): AdapterTarget {
  const call = 'createTarget';
  const { name, container, lifetimes, has, bind } = requireObject(call, 'an adapter', adapter);
  requireText(call, "the container's name", name);
  if (Object(container) !== container) throw badArgument(call, 'the container', container);
  if (!Array.isArray(lifetimes)) throw badArgument(call, 'an array of lifetimes', lifetimes);
  requireFunction(call, bind);
  const host: HostContainer = {
    name,
    container,
    lifetimes: lifetimes.map((lifetime) => requireLifetime(call, lifetime)),
    has: requireFunction(call, has).bind(adapter),
    bind(binding, onCreated) {
      const { id, lifetime, dispose } = binding;
      adapter.bind({
        id,
        lifetime,
        dispose,
        create: (resolve) => createInstance(binding, resolve, onCreated),
      });
    },
  };
  return targetFor(host, readIdentifiers(call, requireOptions(call, ['identifiers'], options).identifiers));
}
