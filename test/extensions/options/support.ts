import { inspect } from 'node:util';
import { ServiceCollection } from 'scanwire';
import { addConfiguration, environment } from 'scanwire/options';

export const env = (variables: Record<string, string>, prefix?: string) => environment({ variables, prefix });

export function configured(...sources: object[]) {
  const services = new ServiceCollection();
  addConfiguration(services, ...sources);
  return services;
}

/** All that a logger could get out of an error: hidden fields, causes and nested problems too. */
export const everythingIn = (error: unknown) => inspect(error, { showHidden: true, depth: 20 });
