import type { ClassDescription } from '../../model/declaration.js';
import { isReference } from '../syntax/facts.js';
import type { ScopeFacts } from '../syntax/facts.js';
import type { ModuleReading } from '../type-reader.js';
import { listExports, plainName } from './exports.js';
import type { Entity, Module } from './graph.js';
import { inferValue } from './values.js';

/** `Made`, but neither `db` nor `DB_URL`. */
const CLASS_NAME = /^(?:\p{Lu}(?:.*\p{Ll}.*)?|default)$/u;

/** The classes that a module exports. `file` is what gets imported in its place. */
export function readExportedClasses(module: Module, file: string): ModuleReading {
  const listing = listExports(module.scope, 'value');
  const classes = new Set<ClassDescription>();
  let { open } = listing;
  for (const { path, found } of listing.exports) {
    const looksLikeClass = (): boolean => CLASS_NAME.test(path.at(-1) ?? 'default');
    // What lies behind a broken re-export may be a class, and importing the module will say what is wrong.
    if ('problem' in found) open ||= found.unreadable === true && looksLikeClass();
    if (!('entity' in found) || found.rest || found.route.typeOnly) continue;
    const { entity, route } = found;
    const facts = entity.binding.class;
    if (facts ? facts.declared : !mayBeClass(entity, looksLikeClass())) continue;
    if (route.location) entity.imported ??= route.location;
    if (!route.location || !facts) entity.listed ??= { module: file, path };
    entity.touched ||= route.touched;
    classes.add(module.linker.declarationOf(entity) as ClassDescription);
  }
  return { classes: [...classes], typeNames: typeNamesIn(module.facts), open };
}

function typeNamesIn({ names }: ScopeFacts): string[] {
  return Object.entries(names).flatMap(([name, binding]) => [
    ...(binding.class || binding.interface || binding.alias || binding.enum ? [name] : []),
    ...(binding.namespace
      ? typeNamesIn(binding.namespace).flatMap((inner) => [inner, `${name}.${inner}`])
      : []),
  ]);
}

/**
 * Where syntax cannot tell, as with `export const Made = someCall()`, only importing the file can. That is
 * worth its side effects for a name like a class's, but not for `export const db = connect()`.
 */
function mayBeClass(entity: Entity, looksLikeClass: boolean): boolean {
  const { binding, scope } = entity;
  const { value } = binding;
  if (!value || binding.interface || binding.alias || isReference(value)) return false;
  // In `const db = connect(); export default db`, the local name counts too.
  const isNamedSo = looksLikeClass && CLASS_NAME.test(plainName(entity).replace(/^_/, ''));
  return inferValue(value, { scope }, [], !isNamedSo).isClass ?? isNamedSo;
}
