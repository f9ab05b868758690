import type { Registrations } from '../../model/registration.js';
import type { Changes, Transaction } from '../../model/target.js';
import type { CollectionState } from './collection-state.js';
import { applyDecoration } from './decoration.js';
import { addWithStrategy } from './duplicates.js';

/** Holds a collection's contents, so that a rollback can swap them and a module's view can share them. */
export interface Holder {
  contents: CollectionState;
}

/**
 * A callback may add to the collection itself in the middle of a scan. So that this keeps its order, and is rolled
 * back with the rest, the scan changes the collection's current contents, and keeps the earlier ones.
 */
export function openTransaction(
  holder: Holder,
  services: Registrations,
  view: Registrations,
  viewOf: (contents: CollectionState) => Registrations,
  close: (isUndone: boolean) => void,
): Transaction {
  const before = holder.contents;
  holder.contents = before.copy(before.types.copy());
  const changesTo = (source: Holder): Changes => ({
    add(proposed, strategy) {
      const { contents } = source;
      const admitted = contents.host?.admit(proposed, strategy) ?? proposed;
      if (typeof admitted === 'string') return admitted;
      return addWithStrategy(
        contents,
        contents === holder.contents ? services : viewOf(contents),
        admitted,
        strategy,
      );
    },
    decorate: (request) => applyDecoration(source.contents, request),
  });
  // A module may run a scan of its own, which swaps the contents again: always read them afresh.
  return {
    services: view,
    get types() {
      return holder.contents.types;
    },
    get modules() {
      return holder.contents.modules;
    },
    remember(record) {
      holder.contents.scans = [...holder.contents.scans, record];
    },
    has: (service, key) => services.has(service, key),
    ...changesTo(holder),
    when(conditional, unmet, change) {
      const { contents } = holder;
      // Another container has no build, at which to judge again.
      if (contents.host) return unmet ? undefined : change(changesTo(holder));
      return contents.recordWhen(conditional, unmet, (current) => change(changesTo({ contents: current })));
    },
    actFor(plugin, module) {
      // A scan inside a plugin's module still belongs to that plugin.
      holder.contents.activePlugins = before.activePlugins.concat(plugin ?? []);
      holder.contents.activeModule = module ?? before.activeModule;
      if (module && !before.activeModule?.follows.includes(module)) before.activeModule?.follows.push(module);
    },
    commit: () => close(false),
    rollback() {
      holder.contents = before;
      close(true);
    },
  };
}
