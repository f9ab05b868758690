import { isolation } from '../../src/isolation/isolation.js';
import { describeUnread } from '../../src/model/declaration.js';
import { ScanwireError } from '../../src/model/errors.js';
import { Chain } from '../../src/scan/internal.js';

/** A scan of isolated plugins that are given as lists of classes. One that is `null` fails to load. */
export function pluginScan(plugins: Record<string, unknown[] | null>) {
  const modules = Object.entries(plugins).map(([plugin, classes]) => ({
    file: plugin,
    plugin,
    classes: (classes ?? []).map((type) => describeUnread(type, type.name, plugin)),
    error: classes ? undefined : new ScanwireError('import-failed', `${plugin} failed to load.`),
  }));
  const source = { find: () => modules, load() {}, close() {}, isolation };
  return new Chain({
    settings: {},
    context: { profiles: [], config: {} },
    onWarning: 'ignore',
    groups: [],
    openSource: () => source,
  }).from('*', { isolate: true, optional: true });
}

/** A module class of that name. */
export function moduleNamed(name, register) {
  const type = class {
    register(services) {
      return register(services);
    }
  };
  return Object.defineProperty(type, 'name', { value: name });
}
