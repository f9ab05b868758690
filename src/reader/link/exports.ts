import { membersOf, remember } from './graph.js';
import type { Entity, Scope } from './graph.js';
import { isThirdParty, lookUpExport } from './lookup.js';
import type { Found, Meaning } from './lookup.js';
import { starsOf, targetOfStar } from './stars.js';

export interface Listing {
  /** Each export, then the members of those that are namespaces. */
  readonly exports: readonly { readonly path: readonly string[]; readonly found: Found }[];
  /** There may be others, which syntax does not show. */
  readonly open: boolean;
}

/** All that a scope exports with one meaning. It does not look into third parties' packages that it re-exports. */
export function listExports(root: Scope, meaning: Meaning): Listing {
  const exports: { path: readonly string[]; found: Found }[] = [];
  let open = false;
  const scopes = new Map<Scope, readonly string[]>([[root, []]]);
  const add = (scope: Scope, prefix: readonly string[], name: readonly string[]): void => {
    const path = [...prefix, ...name];
    const found = lookUpExport(scope, name, meaning, true);
    exports.push({ path, found });
    const asValue =
      meaning === 'value' || 'entity' in found ? found : lookUpExport(scope, name, 'value', true);
    const members =
      'entity' in asValue
        ? !asValue.rest && membersOf(asValue.entity)
        : 'namespace' in asValue && asValue.namespace;
    const isErased = meaning === 'value' && 'trail' in found && found.trail.typeOnly;
    if (members && !isErased && !scopes.has(members)) scopes.set(members, path);
  };

  for (const [scope, prefix] of scopes) {
    const names = new Set(Object.keys(scope.facts.exports));
    const barrels = new Set([scope]);
    for (const barrel of barrels) {
      const stars = starsOf(barrel);
      const listed = stars?.complete();
      open ||= barrel.facts.open === true || listed?.open === true;
      for (const name of listed?.names ?? []) names.add(name);
      for (const star of stars?.opaque ?? []) {
        const target = targetOfStar(star);
        open ||= !star.typeOnly && !target.package;
        for (const part of isThirdParty(target, star.scope.module) ? [] : target.scopes) {
          barrels.add(part);
          for (const name in part.facts.exports) if (name !== 'default') names.add(name);
        }
      }
    }
    if (scope.facts.assigned) add(scope, prefix, []);
    for (const name of names) add(scope, prefix, [name]);
  }
  return { exports, open };
}

const paths = {
  type: new WeakMap<Scope, Map<Entity, readonly string[]>>(),
  value: new WeakMap<Scope, Map<Entity, readonly string[]>>(),
};

function entityOf(found: Found, meaning: Meaning): Entity | undefined {
  if (!('entity' in found) || found.rest) return undefined;
  return meaning === 'value' && found.trail.typeOnly ? undefined : found.entity;
}

/** Bundlers tell namesakes apart as `Store$1`. */
export function plainName(entity: Entity): string {
  return entity.name.replace(/(?<=.)\$\d+$/, '');
}

/** The path under which a scope exports an entity by its own name. Far cheaper than `exportPathOf`. */
export function ownExportPathOf(
  scope: Scope,
  entity: Entity,
  meaning: Meaning,
): readonly string[] | undefined {
  const name = plainName(entity);
  const { namespaces } = entity.scope;
  const candidates = namespaces.length > 0 ? [[name], [...namespaces, name]] : [[name]];
  return candidates.find((path) => entityOf(lookUpExport(scope, path, meaning, true), meaning) === entity);
}

/** The path under which a scope exports an entity, by whatever name. */
export function exportPathOf(scope: Scope, entity: Entity, meaning: Meaning): readonly string[] | undefined {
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
  return ownExportPathOf(scope, entity, meaning) ?? remember(paths[meaning], scope, all).get(entity);
}
