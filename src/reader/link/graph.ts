import type { Declaration, ValueLocation } from '../../model/declaration.js';
import type { Package } from '../../project/packages.js';
import { ownEntry } from '../syntax/facts.js';
import type { NameFacts, FileFacts, Reference, ScopeFacts } from '../syntax/facts.js';

/** What following a name needs from the reader as a whole. */
export interface Linker {
  /** Where an import in a module leads. */
  targetOf(importer: Module, specifier: string): ImportTarget;
  /** The scopes whose names a module sees without importing them. */
  globalScopes(module: Module, name: string): readonly NameScope[];
  /** What the `declare module` blocks of scanned files add to a class or an interface. */
  augmentationsOf(entity: Entity): readonly Entity[];
  /** Lets `globalScopes` see the folders that were taken for data. False when there are none left. */
  searchData(module: Module): boolean;
  /** Whether a JavaScript module was made from TypeScript. */
  isCompiled(module: Module): boolean;
  mayHaveMarks(entity: Entity): boolean;
  declarationOf(entity: Entity): Declaration;
  /** Stands for a type that has no declaration to read. */
  placeholderOf(unread: UnreadName, kind: 'class' | 'interface', written: Reference): Declaration;
}

export interface Module {
  readonly linker: Linker;
  readonly file: string;
  /** Relative to the base, with `/`. */
  readonly shown: string;
  readonly facts: FileFacts;
  readonly package: Package | undefined;
  /** The file that runs, where there is one that can be imported by its path. */
  readonly runtimeFile: string | undefined;
  /** True for a package's source that is read in place of the build that runs. */
  readonly built: boolean;
  readonly scope: NameScope;
}

/** A file, a namespace, an ambient module or a `declare global` block. */
export interface NameScope {
  readonly module: Module;
  readonly facts: ScopeFacts;
  readonly parent?: NameScope;
  /** The namespaces around its members, outermost first. */
  readonly namespaces: readonly string[];
  /** The name of the ambient module that it is, or is in. */
  readonly specifier?: string;
  entities?: Map<string, Entity>;
}

/** What one name of one scope stands for. */
export interface Entity {
  readonly scope: NameScope;
  readonly name: string;
  readonly binding: NameFacts;
  members?: NameScope;
  declaration?: Declaration;
  /** The scanned module that exports it, and under which name. */
  listed?: ValueLocation;
  /** The package and name by which some file imported it. */
  imported?: ValueLocation;
  /** Another file than its own may have attached marks to it. */
  touched?: boolean;
}

export interface ImportTarget {
  /** What it exports from. An ambient module can be declared in several parts. */
  readonly scopes: readonly NameScope[];
  /** Set when the specifier names a package. `installed` tells whether it can be imported. */
  readonly package?: { readonly name: string; readonly installed: boolean };
  /** True for a package without types, whose names have to be taken on trust. */
  readonly untyped?: boolean;
  /** True when no such package is installed, and no package.json says why. */
  readonly stray?: boolean;
  /** Why nothing can be read from it. Completes "… imports "./x", which ". */
  readonly problem?: string;
}

/** A name in a package whose types are not read, or a global one when there is no `specifier`. */
export interface UnreadName {
  readonly specifier?: string;
  readonly path: readonly string[];
  readonly location?: ValueLocation;
  /** The module that imports it, when the import's target is `stray`. */
  readonly strayIn?: Module;
}

export function entityIn(scope: NameScope, name: string): Entity | undefined {
  let entity = scope.entities?.get(name);
  const binding = entity ? undefined : ownEntry(scope.facts.names, name);
  if (binding) (scope.entities ??= new Map()).set(name, (entity = { scope, name, binding }));
  return entity;
}

/** The scope inside a namespace. */
export function membersOf(entity: Entity): NameScope | undefined {
  const { scope, name, binding } = entity;
  if (!binding.namespace) return undefined;
  const { module, specifier, namespaces } = scope;
  return (entity.members ??= {
    module,
    facts: binding.namespace,
    parent: scope,
    namespaces: [...namespaces, name],
    specifier,
  });
}

const blocks = new WeakMap<Module, Map<ScopeFacts, NameScope>>();

/** The scope of a `declare module` or `declare global` block. */
export function blockScope(module: Module, facts: ScopeFacts, specifier?: string): NameScope {
  const scopes = remember(blocks, module, () => new Map<ScopeFacts, NameScope>());
  return remember(scopes, facts, () => ({ module, facts, parent: module.scope, namespaces: [], specifier }));
}

export function exportOf(scope: NameScope, name: string): Reference | undefined {
  const reference = ownEntry(scope.facts.exports, name);
  return reference === true ? { path: [name] } : reference;
}

/** "features/orders.ts:7". */
export function placeIn(module: Module, line: number | undefined): string {
  return line ? `${module.shown}:${line}` : module.shown;
}

export function remember<K, V>(
  memory: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = memory.get(key);
  if (value === undefined) memory.set(key, (value = make()));
  return value;
}

const origins = new WeakMap<Declaration, Entity>();

export function setOrigin(declaration: Declaration, entity: Entity): void {
  origins.set(declaration, entity);
}

/** The entity that a declaration describes. Placeholders have none. */
export function originOf(declaration: Declaration | undefined): Entity | undefined {
  return declaration && origins.get(declaration);
}
