import { languageOf } from '../../project/module-names.js';
import type { Entity, Module } from './graph.js';
import { clausesOf, lineageOf } from './heritage.js';
import { lookUpExport } from './lookup.js';

/** Where the JavaScript behind a declaration file exports a class. */
export type ScriptFinder = (entity: Entity) => { module: Module; path: readonly string[] } | undefined;

/** False only when syntax proves that neither a class nor any of its bases carries marks or scanwire's statics. */
export function mayHaveMarks(start: Entity, findScript: ScriptFinder): boolean {
  for (const entity of lineageOf(start)) {
    if (entity.touched) return true;
    if (entity.scope.module.package?.name === 'node') return false;
    const written = writtenAs(entity, findScript);
    if (!written || isMarked(written)) return true;
    const { opaque, base } = clausesOf(entity);
    if (opaque) return !base?.declaration?.package?.startsWith('node:');
  }
  return false;
}

function isMarked({ binding }: Entity): boolean {
  return (
    !binding.class ||
    !!(binding.class.marked || binding.class.declared || binding.touched || binding.namespace)
  );
}

/** The class in the code that runs, since a declaration file shows no decorators and no statements. */
export function writtenAs(entity: Entity, findScript: ScriptFinder): Entity | undefined {
  if (languageOf(entity.scope.module.file) !== 'declaration') return entity;
  const script = findScript(entity);
  const found = script && lookUpExport(script.module.scope, script.path, 'value');
  if (!found || !('entity' in found) || found.rest || found.route.touched) return undefined;
  return languageOf(found.entity.scope.module.file) === 'declaration' ? undefined : found.entity;
}
