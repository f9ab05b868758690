import type { CollectionState, Plan, ServiceCollection } from '../container/internal.js';
import { badArgument } from '../model/arguments.js';
import type { ServiceProvider } from '../model/provider.js';
import { declared } from '../model/service.js';
import type { Contract } from '../model/service.js';

export function requireCollection(call: string, services: ServiceCollection): void {
  if (typeof services?.['~contents'] !== 'function') throw badArgument(call, 'a ServiceCollection', services);
}

/** The state of a collection, whichever copy of scanwire made it. */
export function contentsOf(call: string, services: ServiceCollection): CollectionState {
  requireCollection(call, services);
  return services['~contents']() as CollectionState;
}

/** The whole plan of a provider. Compiled wiring has none. */
export function planOf(provider: ServiceProvider): Plan | undefined {
  return (provider as { '~plan'?(): Plan })['~plan']?.().planAll();
}

export function requireProvider(call: string, provider: ServiceProvider): ServiceProvider {
  if (typeof provider?.createScope === 'function') return provider;
  throw badArgument(call, 'a provider', provider, 'Pass the result of "await services.buildAsync()".');
}

export function requireMilliseconds(call: string, option: string, value: unknown): number {
  if (typeof value !== 'number' || !(value >= 0))
    throw badArgument(call, `a number of milliseconds as ${option}`, value);
  // A longer timer would fire at once.
  return Math.min(value, 2 ** 31 - 1);
}

/** The service that a scan reads wherever a type of this name is imported from this package. */
export function exportedType<T>(from: string, name: string): Contract<T> {
  const id = `${from}#${name}`;
  const type = declared({ id, name, kind: 'interface', package: from, external: true, supertypes: [] });
  return type as Contract<T>;
}
