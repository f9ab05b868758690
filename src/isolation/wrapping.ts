import type { CollectionState } from '../container/collection/collection-state.js';
import { ScanwireError, messageOf } from '../model/errors.js';
import type { Registration } from '../model/registration.js';

/**
 * Takes over the failure to wrap a registration, if a plugin that is not acting now made the decorator's call or the
 * registration. Whoever is acting goes on, and a build leaves that plugin out.
 */
export function excuseLayer(
  contents: CollectionState,
  cause: unknown,
  target: Registration,
  caller: string | undefined,
): boolean {
  const plugin = caller ?? target.plugin;
  // Another container has no build.
  if (plugin === undefined || plugin === contents.plugin || contents.host) return false;
  const error =
    cause instanceof ScanwireError
      ? cause
      : new ScanwireError(
          'invalid-argument',
          `A function that chooses what to wrap threw: ${messageOf(cause)}`,
          { cause },
        );
  contents.unwrapped = [...(contents.unwrapped ?? []), { plugin, error }];
  return true;
}
