import type { Declaration } from '../model/declaration.js';
import { exportPathOf, listExports } from './link/exports.js';
import { remember } from './link/graph.js';
import type { Entity, Module } from './link/graph.js';
import type { Meaning } from './link/lookup.js';
import type { LinkingReader } from './linking-reader.js';
import { isReference } from './syntax/facts.js';

/** A class or companion token, a name with no run-time value, or any other value. */
export type ExportMeaning = Declaration | 'type' | 'value';

export interface ExportedEntity {
  readonly entity: Entity;
  /** The export, then any namespace members. Empty for `export =`. */
  readonly path: readonly string[];
}

/** What modules export and import, by syntax alone. Paths are real and absolute. A faulty file has neither. */
export class ModuleOutlines {
  readonly #exports = new Map<string, ReadonlyMap<string, ExportMeaning>>();
  readonly #entities = new Map<string, ReadonlyMap<string, ExportedEntity>>();

  constructor(readonly reader: LinkingReader) {}

  /** `module.exports = X` is `default`. Names that `export *` takes from an installed package are left out. */
  exportsOf(file: string): ReadonlyMap<string, ExportMeaning> {
    return remember(this.#exports, file, () => {
      const module = this.reader.openTypes(file);
      // Reading its classes tells each where it can be imported from.
      if (!module.facts.fault) this.reader.read(file);
      return exportsOf(module);
    });
  }

  /** The names taken from each specifier, or `undefined` for the whole module. Imports without names are left out. */
  importsOf(file: string): Map<string, string[] | undefined> {
    return importsOf(this.reader.open(file));
  }

  /** How a file exports the declaration with this id, which another reader may have made. */
  find(file: string, id: string, meaning: Meaning): ExportedEntity | undefined {
    const list = (): Map<string, ExportedEntity> => entitiesById(this.reader.openTypes(file), meaning);
    return remember(this.#entities, `${meaning} ${file}`, list).get(id);
  }
}

function entitiesById({ scope, linker, facts }: Module, meaning: Meaning): Map<string, ExportedEntity> {
  const byId = new Map<string, ExportedEntity>();
  // What a script declares is global, and cannot be imported.
  if (facts.script) return byId;
  for (const { found } of listExports(scope, meaning).exports) {
    if (!('entity' in found)) continue;
    const path = exportPathOf(scope, found.entity, meaning);
    if (path) byId.set(linker.declarationOf(found.entity).id, { entity: found.entity, path });
  }
  return byId;
}

function exportsOf({ scope, linker }: Module): Map<string, ExportMeaning> {
  const meanings = new Map<string, ExportMeaning>();
  for (const { path, found } of listExports(scope, 'type').exports) {
    if (path.length < 2 && !('problem' in found)) meanings.set(path[0] ?? 'default', 'type');
  }
  for (const { path, found } of listExports(scope, 'value').exports) {
    const name = path[0] ?? 'default';
    const isType = 'problem' in found ? meanings.has(name) : 'route' in found && found.route.typeOnly;
    if (path.length > 1) continue;
    const declaration = 'entity' in found && !found.rest ? linker.declarationOf(found.entity) : undefined;
    meanings.set(name, isType ? 'type' : declaration?.location ? declaration : 'value');
  }
  return meanings;
}

function importsOf({ facts }: Module): Map<string, string[] | undefined> {
  const imports = new Map<string, string[] | undefined>();
  const references = [
    ...Object.values(facts.names).map((binding) => binding.import),
    ...Object.values(facts.exports).map((exported) => (exported === true ? undefined : exported)),
    ...(facts.stars ?? []),
    facts.assigned,
  ];
  for (const { from, path, typeOnly } of references.filter(isReference)) {
    if (from === undefined || typeOnly) continue;
    const earlier = imports.has(from) ? imports.get(from) : [];
    imports.set(from, earlier && path[0] !== undefined ? [...new Set([...earlier, path[0]])] : undefined);
  }
  return imports;
}
