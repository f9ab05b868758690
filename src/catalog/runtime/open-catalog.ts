import type { ClassDescription, MethodDescription, ValueLocation } from '../../model/declaration.js';
import type { Dependency, Parameter, UnknownCause } from '../../model/dependency.js';
import { ScanwireError } from '../../model/errors.js';
import { declared, structural, typeVariable } from '../../model/service.js';
import type { Alias, TypeRef } from '../../model/service.js';
import type { Catalog, ClassSource } from '../../model/source.js';
import type { Group } from '../../scan/internal.js';
import { callOf, foreignValues } from './format.js';
import type {
  Key,
  StoredCatalog,
  StoredDeclaration,
  StoredDependency,
  StoredParameter,
  StoredType,
} from './format.js';

type Opened = ClassDescription & StoredDeclaration;
type AnyType = { of?: Key; name: string; index?: number; args?: StoredType[]; alias?: Alias };

/** The first catalogs stored no cause. Their sentences can no longer change, and tell as much as was used then. */
function causeIn(reason: string): UnknownCause {
  const primitive = /(type is )?\b(string|number|boolean)\b/.exec(reason);
  return primitive ? (primitive[1] ? 'primitive' : 'shape') : 'any';
}

/** The source that serves a generated catalog. It ships in every bundle, so it is kept small. */
export function openCatalog(catalog: Catalog, groups: readonly Group[] = []): ClassSource {
  const {
    scanwireCatalog: version,
    sources,
    values,
    foreign,
    declarations,
    typeNames,
  } = catalog as StoredCatalog;
  if (version !== 1 || !declarations) {
    const message = `Catalog format ${version} cannot be read: upgrade scanwire, or run "scanwire generate".`;
    throw new ScanwireError('invalid-catalog', message, { version });
  }
  const stale = (missing: string, file?: string): ScanwireError =>
    new ScanwireError('stale-catalog', `The catalog lacks ${missing}: run "scanwire generate".`, { file });
  // Such a class could be the base of any other, and its name says nothing once it is minified.
  if (foreignValues(groups, Object.values(values)).length > foreign) throw stale('what a filter names');

  const typeOf = (stored: StoredType): TypeRef => {
    const { of, name, index, args, alias } = (
      typeof stored === 'string' ? { of: stored } : stored
    ) as AnyType;
    const types = args?.map(typeOf);
    if (of) return declared(open(of), types, alias);
    return index === undefined ? structural(name, types) : typeVariable(name, index);
  };
  const dependencyOf = (stored: StoredDependency, file?: string): Dependency => {
    const parts: Record<string, unknown> =
      typeof stored === 'string' ? { kind: 'one', type: stored } : stored;
    parts.type &&= typeOf(parts.type as StoredType);
    parts.of &&= dependencyOf(parts.of as StoredDependency, file);
    parts.properties &&= parametersOf(parts.properties as StoredParameter[], file);
    if (parts.reason) parts.cause ??= causeIn(parts.reason as string);
    return parts as Dependency;
  };
  const parametersOf = (stored: StoredParameter[] | undefined, file?: string): Parameter[] | undefined =>
    stored?.map(([name, dependency, line, more]) => ({
      name,
      dependency: dependencyOf(dependency, file),
      file,
      line,
      ...more,
    }));

  /** Types are decoded on first use, which for most unselected classes never comes. */
  class Entry {
    declare file?: string;
    declare omitted?: ValueLocation;
    declare is: StoredDeclaration['is'];
    declare bounds: StoredDeclaration['bounds'];
    declare takes: StoredDeclaration['takes'];
    declare offers: StoredDeclaration['offers'];
    kind = 'class';
    mayHaveMarks = false;
    mayDecorate = false;
    #supertypes?: TypeRef[];
    #parameters?: Parameter[];
    #methods?: MethodDescription[];

    constructor(
      readonly name: string,
      readonly value: unknown,
    ) {}

    /** A scan asks only whether there is one, and then calls `load`. */
    get location(): ValueLocation | undefined {
      return this.omitted;
    }

    get supertypes(): TypeRef[] {
      return (this.#supertypes ??= (this.is ?? []).map(typeOf));
    }

    get constraints(): TypeRef[] | undefined {
      return this.bounds?.map(typeOf);
    }

    get parameters(): Parameter[] | undefined {
      return (this.#parameters ??= parametersOf(this.takes, this.file));
    }

    get methods(): MethodDescription[] | undefined {
      return (this.#methods ??= this.offers?.map((method) => ({
        ...method,
        parameters: parametersOf(method.takes, this.file),
        returns: method.returns && typeOf(method.returns),
      })) as MethodDescription[] | undefined);
    }
  }

  const opened: Record<Key, Opened> = {};
  const open = (key: Key): Opened =>
    (opened[key] ??= Object.assign(new Entry(key, values[key]), JSON.parse(declarations[key]!)) as Opened);
  for (const key in values) {
    const { value, name, ownName } = open(key);
    if (!value) throw stale(name);
    // Undoes a minifier's work. A token is frozen, and stays as it is.
    if (!ownName && value.name !== name) Reflect.defineProperty(value, 'name', { value: name });
  }

  let missing: ScanwireError | undefined;
  return {
    async find(request) {
      const keys = sources[callOf(request)];
      if (!keys) throw stale(callOf(request));
      return [{ file: '', classes: keys.map(open), typeNames }];
    },
    // One error stands for all: a changed rule may miss hundreds of classes, and they have one cure.
    load: ({ name, file }) => Promise.reject((missing ??= stale(`${name} (${file})`, file))),
    close() {},
  };
}
