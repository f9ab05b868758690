import type { CollectionState } from '../../container/internal.js';
import { valueAt } from '../../model/condition.js';
import type { ConfigReader, ScanContext } from '../../model/condition.js';
import { isPlainObject, propertyOf } from '../../model/plain-data.js';
import type { Configuration } from './configuration.js';
import { splitKey } from './groups.js';
import type { Path } from './groups.js';
import type { Shape } from './shape.js';

/** Lets the conditions of later scans read a configuration. Throws if an earlier scan would have judged one otherwise. */
export function shareWithConditions(contents: CollectionState, configuration: Configuration): void {
  const reader: ConfigReader = (own) => sectionAt([], own, configuration);
  for (const { conditions } of contents.scans) {
    const error = conditions.outdatedBy(reader);
    if (error) throw error;
  }
  contents.configReader = reader;
}

const ANY_SECTION: Shape = { kinds: ['group'], others: {} };

/**
 * One section, with the scan's own `config` laid over the sources. It is a proxy, since `TLS_CERT` may mean
 * `tlsCert` or `tls.cert`, and only the name that a condition asks for tells which.
 */
function sectionAt(path: Path, own: object, configuration: Configuration): ScanContext['config'] {
  const valueOf = (name: string): unknown => {
    const at = [...path, ...splitKey(name)];
    const ofScan = valueAt(own, name) ?? propertyOf(own, name);
    // A method, such as `config.get`, may rely on private fields.
    if (typeof ofScan === 'function') return ofScan.bind(own);
    const value = ofScan ?? configuration.read(at);
    return isPlainObject(value) ? sectionAt(at, ofScan ?? {}, configuration) : value;
  };
  const sectionOfVariables = (at: Path): unknown =>
    configuration.read(at, ANY_SECTION) === undefined ? undefined : sectionAt(at, {}, configuration);
  // DEBUG_COLORS must not switch on `{ config: 'debug' }`, so a section of variables alone is no own property.
  const has = (name: string | symbol): boolean => typeof name === 'string' && valueOf(name) !== undefined;
  const get = (name: string | symbol): unknown =>
    typeof name === 'string' ? (valueOf(name) ?? sectionOfVariables([...path, name])) : undefined;
  return new Proxy(
    {},
    {
      get: (_, name) => get(name),
      has: (_, name) => has(name),
      ownKeys: () => Object.keys({ ...(configuration.read(path) as object), ...own }),
      getOwnPropertyDescriptor: (_, name) =>
        has(name) && !(name in Object.prototype)
          ? { value: get(name), enumerable: true, configurable: true }
          : undefined,
    },
  );
}
