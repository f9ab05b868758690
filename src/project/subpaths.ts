import { isRecord } from './config-text.js';
import type { Fields } from './config-text.js';

// How the `exports` and `imports` of a package.json, and tsconfig's `paths`, map a name to its targets.
// oxc-resolver cannot list subpaths, nor give a target that is not built yet, and a warm start does not load it.

/** The `exports` field in its long form, where every key is a subpath. */
export function bySubpath(exports: unknown): Fields {
  const isLong = isRecord(exports) && Object.keys(exports).some((key) => key.startsWith('.'));
  return isLong ? exports : { '.': exports };
}

/** What a name maps to under a key with at most one `*`. */
export function fillPattern(key: string, target: string, name: string): string | undefined {
  const [start = '', end] = key.split('*');
  if (end === undefined) return name === key ? target : undefined;
  if (name.length < key.length - 1 || !name.startsWith(start) || !name.endsWith(end)) return undefined;
  return target.split('*').join(name.slice(start.length, name.length - end.length));
}

/** The key that Node and TypeScript use for a name: the exact one, else the most specific pattern. */
export function keyFor(map: Fields, name: string): string | undefined {
  if (Object.hasOwn(map, name)) return name;
  const fitting = Object.keys(map).filter((key) => fillPattern(key, '', name) !== undefined);
  return fitting.sort((a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length)[0];
}

/** The targets whose conditions hold, or without `conditions` all, in the order written. `null` closes a subpath. */
export function choicesOf(value: unknown, conditions?: readonly string[]): (string | null)[] {
  if (typeof value === 'string' || value === null) return [value];
  const holds = (key: string): boolean =>
    Array.isArray(value) || key === 'default' || (conditions?.includes(key) ?? true);
  return Object.entries(Object(value) as object).flatMap(([key, branch]) =>
    holds(key) ? choicesOf(branch, conditions) : [],
  );
}

/** The targets of a name, the preferred one first. */
export function targetsOf(map: unknown, name: string, conditions?: readonly string[]): string[] {
  const key = isRecord(map) ? keyFor(map, name) : undefined;
  if (key === undefined) return [];
  return choicesOf((map as Fields)[key], conditions).flatMap(
    (target) => (target && fillPattern(key, target, name)) ?? [],
  );
}
