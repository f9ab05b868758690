import type { Declaration, UnresolvedSupertype, ValueLocation } from '../model/declaration.js';
import type { Dependency } from '../model/dependency.js';
import type { FieldTypes } from '../model/field-types.js';
import type { TypeAlias } from '../model/service.js';

// How catalogs and snapshots store declarations. Users commit catalogs, and every later release must open them:
// a member may be added where older releases can ignore it, but none may change its meaning.

/** Names a declaration within one catalog or snapshot. In a catalog it is an identifier, and no member of `Object.prototype`. */
export type Key = string;

/** A flag that is absent is false. */
export interface StoredDeclaration {
  /** The default is its key. */
  name?: string;
  /** The default is `class`. */
  kind?: Declaration['kind'];
  file?: string;
  /** The JavaScript that runs, where `file` is a declaration file that does not lie beside it. */
  script?: string;
  line?: number;
  /** Its rank among the classes that share its line. */
  position?: number;
  /** Its supertypes. */
  is?: StoredType[];
  /** The constraints of its type parameters. */
  bounds?: StoredType[];
  /** The members of the union that it is an alias of. */
  either?: StoredType[];
  dataTypes?: Declaration['dataTypes'];
  variance?: Declaration['variance'];
  /** Its constructor's parameters. Absent when they are not known. */
  takes?: StoredParameter[];
  /** In a catalog, only for decorators and the classes that they may wrap. */
  members?: string;
  /** In a catalog, only for the classes that it imports and those that are named as options are. */
  fields?: FieldTypes;
  /** The methods of a module class. */
  offers?: StoredMethod[];
  unresolved?: readonly UnresolvedSupertype[];
  unresolvedArguments?: readonly UnresolvedSupertype[];
  qualifiedName?: string;
  id: string;
  package?: string;
  external?: true;
  global?: true;
  trusted?: true;
  mayBe?: readonly string[];
  exported?: true;
  behaviour?: true;
  abstract?: true;
  hiddenConstructor?: true;
  untyped?: true;
  compiled?: true;
  opaqueBase?: true;
  uncertain?: true;
  mayHaveMarks?: true;
  mayDecorate?: true;
  /** Only in snapshots. */
  location?: ValueLocation;
  /** It has a value that the catalog does not import. */
  omitted?: true;
  /** Its class has another `name` than it was declared with, which must be left alone. */
  ownName?: true;
}

/** A declaration, with or without type arguments and an alias; a type variable; or a structural type. */
export type StoredType =
  | Key
  | { of: Key; args?: StoredType[]; alias?: TypeAlias }
  | { name: string; index: number }
  | { name: string; args?: StoredType[] };

/** `file` is given where it is not that of the class. */
export type StoredParameter = [
  name: string,
  dependency: StoredDependency,
  line?: number,
  more?: { file?: string; rest?: true },
];

/** A key alone asks for one service of that type. */
export type StoredDependency =
  | Key
  | (Partial<Omit<Extract<Dependency, { kind: 'unknown' }>, 'kind'>> & {
      kind: Exclude<Dependency['kind'], 'value' | 'derived'>;
      type?: StoredType;
      of?: StoredDependency;
      properties?: StoredParameter[];
      absent?: null;
      names?: readonly string[];
    });

export interface StoredMethod {
  name: string;
  takes: StoredParameter[];
  returns?: StoredType;
  async: boolean;
}
