import { inspect } from 'node:util';
import { ServiceCollection } from 'scanwire';
import { addConfiguration, addOptions, environment } from 'scanwire/options';
import { rejectionOf } from '../../support/errors.js';

export const env = (variables: Record<string, string>, prefix?: string) => environment({ variables, prefix });

export function configured(...sources: object[]) {
  const services = new ServiceCollection();
  addConfiguration(services, ...sources);
  return services;
}

export async function bound(service, sources, binding?) {
  const services = configured(...sources);
  addOptions(services, service, binding);
  return (await services.buildAsync()).get(service);
}

export const keysRefused = async (promise) => (await rejectionOf(promise)).problems.map(({ key }) => key);

/** All that a logger could get out of an error: hidden fields, causes and nested problems too. */
export const everythingIn = (error: unknown) => inspect(error, { showHidden: true, depth: 20 });
