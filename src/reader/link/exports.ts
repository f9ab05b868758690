import { membersOf, remember } from './graph.js';
import type { Entity, NameScope } from './graph.js';
import { isThirdParty, lookUpExport } from './lookup.js';
import type { Found, Meaning } from './lookup.js';
import { starsOf, targetOfStar } from './stars.js';

interface Export {
  readonly path: readonly string[];
  readonly found: Found;
}

interface Listing {
  /** Each export, then the members of those that are namespaces. */
  readonly exports: readonly Export[];
  /** There may be others, which syntax does not show. */
  readonly open: boolean;
}

/** All the types, or all the values, that a scope exports. Re-exports of third parties' packages are not listed. */
export function listExports(root: NameScope, meaning: Meaning): Listing {
  const exports: Export[] = [];
  const prefixes = new Map<NameScope, readonly string[]>().set(root, []);
  let open = false;
  for (const [scope, prefix] of prefixes) {
    const { stars, exports: own, open: isOpen = false } = scope.facts;
    const listed = stars ? exportedNames(scope) : { names: Object.keys(own), open: isOpen };
    open ||= listed.open;
    const names = Array.from(listed.names, (name) => [name]);
    if (scope.facts.assigned) names.unshift([]);
    for (const name of names) {
      const path = [...prefix, ...name];
      const found = lookUpExport(scope, name, meaning, true);
      exports.push({ path, found });
      const asValue =
        meaning === 'value' || 'entity' in found ? found : lookUpExport(scope, name, 'value', true);
      const members = membersIn(asValue, meaning);
      if (members && !prefixes.has(members)) prefixes.set(members, path);
    }
  }
  return { exports, open };
}

function membersIn(found: Found, meaning: Meaning): NameScope | undefined {
  if (!('route' in found) || (meaning === 'value' && found.route.typeOnly)) return undefined;
  if ('namespace' in found) return found.namespace;
  return found.rest ? undefined : membersOf(found.entity);
}

/** A scope's own exports, and those that its `export *` bring in. */
function exportedNames(root: NameScope): { names: Set<string>; open: boolean } {
  const names = new Set<string>();
  const barrels = new Set([root]);
  let open = false;
  for (const barrel of barrels) {
    for (const name in barrel.facts.exports) if (barrel === root || name !== 'default') names.add(name);
    const stars = starsOf(barrel);
    const listed = stars?.complete();
    open ||= barrel.facts.open === true || listed?.open === true;
    for (const name of listed?.names ?? []) names.add(name);
    for (const star of stars?.opaque ?? []) {
      const target = targetOfStar(star);
      open ||= !star.typeOnly && !target.package;
      if (!isThirdParty(target, star.scope.module)) for (const part of target.scopes) barrels.add(part);
    }
  }
  return { names, open };
}

const paths = {
  type: new WeakMap<NameScope, Map<Entity, readonly string[]>>(),
  value: new WeakMap<NameScope, Map<Entity, readonly string[]>>(),
};

function entityOf(found: Found, meaning: Meaning): Entity | undefined {
  if (!('entity' in found) || found.rest) return undefined;
  return meaning === 'value' && found.route.typeOnly ? undefined : found.entity;
}

/** Bundlers tell namesakes apart as `Store$1`, and compilers make up a name for a default export. */
export function plainName(entity: Entity): string {
  return /^(_default|default_\d+)$/.test(entity.name) ? 'default' : entity.name.replace(/(?<=.)\$\d+$/, '');
}

/** The path under which a scope exports an entity by its own name. Far cheaper than `exportPathOf`. */
export function ownExportPathOf(
  scope: NameScope,
  entity: Entity,
  meaning: Meaning,
): readonly string[] | undefined {
  const name = plainName(entity);
  const { namespaces } = entity.scope;
  const candidates = namespaces.length > 0 ? [[name], [...namespaces, name]] : [[name]];
  return candidates.find((path) => entityOf(lookUpExport(scope, path, meaning, true), meaning) === entity);
}

/** The path under which a scope exports an entity, by whatever name. */
export function exportPathOf(
  scope: NameScope,
  entity: Entity,
  meaning: Meaning,
): readonly string[] | undefined {
  const all = (): Map<Entity, readonly string[]> => {
    const byEntity = new Map<Entity, readonly string[]>();
    for (const { path, found } of listExports(scope, meaning).exports) {
      const each = entityOf(found, meaning);
      const known = each && byEntity.get(each);
      // The choice must not depend on the order of the exports, which bundlers change.
      if (each && (!known || (known.length === path.length && path.join() < known.join())))
        byEntity.set(each, path);
    }
    return byEntity;
  };
  const isDefault = (): boolean =>
    meaning === 'value' &&
    !scope.facts.assigned &&
    entityOf(lookUpExport(scope, ['default'], meaning, true), meaning) === entity;
  return (
    ownExportPathOf(scope, entity, meaning) ??
    (isDefault() ? ['default'] : remember(paths[meaning], scope, all).get(entity))
  );
}
