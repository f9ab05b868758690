import type { Declaration } from '../model/declaration.js';
import { exportPathOf, listExports } from './link/exports.js';
import { entityIn, membersOf } from './link/graph.js';
import type { Entity, Module, Scope } from './link/graph.js';
import { createLinkingReader } from './linking-reader.js';
import { isReference } from './syntax/facts.js';

/** A class or companion token, a name with no run-time value, or any other value. */
export type ExportMeaning = Declaration | 'type' | 'value';

/** What modules export and import, by syntax alone. Paths are real and absolute. A faulty file has neither. */
export interface ModuleOutlines {
  /** `module.exports = X` is `default`. Names that `export *` takes from an installed package are left out. */
  exportsOf(file: string): Map<string, ExportMeaning>;
  /** The names taken from each specifier, or `undefined` for the whole module. Imports without names are left out. */
  importsOf(file: string): Map<string, string[] | undefined>;
  /** A class, interface or alias that a file declares. `path` is absent when that file does not export it. */
  typeIn(
    file: string,
    qualifiedName: string,
  ): { path?: readonly string[]; typeParameters: number } | undefined;
}

export function readModules(base: string): ModuleOutlines {
  const reader = createLinkingReader({ base });
  return {
    exportsOf(file) {
      const module = reader.openTypes(file);
      // Reading its classes tells each where it can be imported from.
      if (!module.facts.fault) reader.read(file);
      return exportsOf(module);
    },
    importsOf: (file) => importsOf(reader.open(file)),
    typeIn(file, qualifiedName) {
      const { scope } = reader.open(file);
      const entity = entityAt(scope, qualifiedName.split('.'));
      const { class: type, interface: merged, alias } = entity?.binding ?? {};
      const generic = type ?? merged ?? alias;
      if (!generic) return undefined;
      return {
        path: exportPathOf(scope, entity!, 'type'),
        typeParameters: generic.typeParameters?.length ?? 0,
      };
    },
  };
}

function entityAt(scope: Scope | undefined, [name, ...members]: readonly string[]): Entity | undefined {
  const entity = scope && entityIn(scope, name!);
  return entity && members.length > 0 ? entityAt(membersOf(entity), members) : entity;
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
