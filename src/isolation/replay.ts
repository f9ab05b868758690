import type { CollectionState } from '../container/collection/collection-state.js';
import { ScanwireError } from '../model/errors.js';
import type { PluginAttempt } from './attempts.js';

/**
 * Makes the recorded changes again, apart from those of the dropped plugins. One may fail this time, as when a
 * decorator would outlive a service that a plugin had replaced. `onError` gets that, with the change's own plugin.
 */
export function replayWithout(
  contents: CollectionState,
  dropped: PluginAttempt['dropped'],
  onError: (error: ScanwireError, plugin: string | undefined) => void,
): CollectionState {
  let rest = (contents.historyStart ?? contents).copy();
  for (const { change, plugins, types } of contents.history) {
    if (plugins.some((plugin) => dropped.has(plugin))) continue;
    if (types !== rest.types) rest = rest.copy(types);
    rest.activePlugins = plugins;
    try {
      rest.record(change);
    } catch (error) {
      if (!(error instanceof ScanwireError)) throw error;
      onError(error, rest.plugin);
    }
  }
  // A registration that was copied by hand brings along the decorators that it had then.
  const stays = ({ plugin }: { plugin?: string }): boolean => !dropped.has(plugin);
  rest.update((each) =>
    each.decorators.every(stays) ? each : { ...each, decorators: each.decorators.filter(stays) },
  );
  // Messages about a missing service still name the plugin that had it, and its types.
  const gone = contents.registrations
    .filter((each) => !stays(each))
    .map((registration) => ({ registration, plugin: registration.plugin }));
  return Object.assign(rest.copy(contents.types), { removals: [...rest.removals, ...gone] });
}
