import type { ClassDescription } from '../model/declaration.js';
import { ScanwireError, messageOf, withHints } from '../model/errors.js';
import { isService } from '../model/service.js';
import type { Catalog, ClassSource } from '../model/source.js';
import type { Group } from '../scan/internal.js';
import { callOf, unimportedValues } from './catalog-format.js';
import type { StoredCatalog } from './catalog-format.js';
import { DeclarationDecoder } from './decode.js';
import type { Key, StoredDeclaration } from './format.js';

/** The source that serves a generated catalog. It ships in every bundle, so it is kept small. */
export function openCatalog(catalog: Catalog, groups: readonly Group[] = []): ClassSource {
  const { scanwireCatalog: version, sources, foreign, declarations, typeNames } = catalog as StoredCatalog;
  if (version !== 1 || !declarations) {
    const message = `Catalog format ${version} cannot be read: upgrade scanwire, or run "scanwire generate".`;
    throw new ScanwireError('invalid-catalog', message, { version });
  }
  const values = valuesOf(catalog as StoredCatalog);
  // A filter may now name a class that the catalog knows nothing of. A minifier changes names, so such classes are counted.
  if (unimportedValues(groups, Object.values(values)).length > foreign) throw stale('what a filter names');

  const storedOf = (key: Key): StoredDeclaration => {
    const stored = JSON.parse(declarations[key]!) as StoredDeclaration;
    // A scan asks only whether there is a location, and then calls `load`.
    return Object.assign(stored, { value: values[key], location: stored.omitted });
  };
  const decoder = new DeclarationDecoder(storedOf, { mayHaveMarks: () => false });
  const open = (key: Key): ClassDescription => decoder.declaration(key);
  for (const key in values) {
    const { value, name, ownName } = open(key);
    if (!isService(value)) throw notLoaded(name);
    // Undoes a minifier's work. A token is frozen, and stays as it is.
    if (!ownName && value.name !== name) Reflect.defineProperty(value, 'name', { value: name });
  }

  let missing: ScanwireError | undefined;
  return {
    find(request) {
      const keys = sources[callOf(request)];
      if (!keys) throw stale(callOf(request));
      return [{ file: '', classes: keys.map(open), typeNames }];
    },
    // One error stands for all: a changed rule may miss hundreds of classes, and they have one cure.
    load({ name, file }) {
      throw (missing ??= stale(`${name} (${file})`, file));
    },
    close() {},
  };
}

/** ES modules throw for a class that is still loading. */
function valuesOf(catalog: StoredCatalog): StoredCatalog['values'] {
  try {
    return catalog.values;
  } catch (cause) {
    throw notLoaded(`a class (${messageOf(cause)})`);
  }
}

function stale(missing: string, file?: string, hint?: string): ScanwireError {
  const message = withHints(`The catalog lacks ${missing}: run "scanwire generate".`, hint);
  return new ScanwireError('stale-catalog', message, { file });
}

function notLoaded(what: string): ScanwireError {
  return stale(
    what,
    undefined,
    'If its file is still loading, in an import cycle, run the scan after the imports.',
  );
}
