import type { Registration } from '../../model/registration.js';

/** The isolated plugin that a registration stands or falls with. */
export function pluginOfRegistration({ plugin }: Registration): string | undefined {
  return plugin;
}
