import type { Key } from './format.js';
import type { Declaration } from '../model/declaration.js';
import { valuesIn } from '../model/service.js';
import type { TypeRef } from '../model/service.js';
import type { Catalog, SourceRequest } from '../model/source.js';
import { servicesNamedBy } from '../scan/internal.js';
import type { Group } from '../scan/internal.js';

/** Version 1 of the format. Members may be added, but none may change its meaning. */
export interface StoredCatalog extends Catalog {
  /** The classes that each call of `from` or `fromPackages` found, by `callOf`. */
  readonly sources: Readonly<Record<string, readonly Key[] | undefined>>;
  /** The names of the types that the sources declare. Earlier releases did not store them. */
  readonly typeNames?: readonly string[];
  /** The imported classes and tokens. It may be a getter, which throws while one of them is loading. */
  readonly values: Readonly<Record<Key, Declaration['value']>>;
  /** How many of the classes and tokens that filters name are not among `values`. */
  readonly foreign: number;
  /** A `StoredDeclaration` each, as JSON: engines pass over a string far faster than over an object literal. */
  readonly declarations: Readonly<Record<Key, string>>;
}

/** A request as the user wrote it: `from("features/**")`. */
export function callOf({ kind, patterns, isolate }: SourceRequest): string {
  const given = JSON.stringify(isolate ? [...patterns, { isolate }] : patterns);
  return `from${kind === 'files' ? '' : 'Packages'}(${given.slice(1, -1)})`;
}

/** The classes and tokens that the filters name, and that are not among `values`. */
export function unimportedValues(groups: readonly Group[], values: readonly unknown[]): TypeRef[] {
  return groups
    .flatMap((group) => group.rules.flatMap(servicesNamedBy))
    .flatMap(valuesIn)
    .filter((type) => !values.includes(type));
}
