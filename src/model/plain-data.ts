import { append } from './lists.js';

/** Decided by shape, since a test runner's objects may come from another realm. */
export function isPlainObject(value: unknown): boolean {
  if (typeof value !== 'object' || !value) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  return !prototype || !Object.getPrototypeOf(prototype);
}

/** The own enumerable keys of an object, symbols too. */
export function enumerableKeys(value: object): (string | symbol)[] {
  return Reflect.ownKeys(value).filter((key) => Object.prototype.propertyIsEnumerable.call(value, key));
}

/** A property of the object itself. Runs no getter, and reads no missing property, which a strict proxy would refuse. */
export function ownValue(value: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(value, key)?.value;
}

/** A property that a value need not have. Some objects, such as checked settings, throw when asked for an unknown one. */
export function propertyOf(value: unknown, key: PropertyKey): unknown {
  try {
    return Object(value)[key];
  } catch {
    return undefined;
  }
}

/** The keys and values of an array or a plain object; none for anything else. */
export function plainEntries(value: unknown): [key: string | symbol, value: unknown][] {
  if (!isPlainObject(value) && !Array.isArray(value)) return [];
  return enumerableKeys(value as object).map((key) => [key, ownValue(value as object, key)]);
}

/**
 * The objects with this brand that a value is or holds, at any depth: in arrays, Maps, Sets and plain objects, and
 * with `inInstances` in the fields of all other objects too.
 */
export function brandedIn(value: unknown, brand: string, inInstances?: boolean): object[] {
  const found: object[] = [];
  const seen = new Set<object>();
  const meet = (each: unknown): unknown => typeof each === 'object' && each && seen.add(each);
  meet(value);
  for (const each of seen) {
    try {
      if (Array.isArray(each) || each instanceof Set) each.forEach(meet);
      else if (each instanceof Map) each.forEach((item, key) => [key, item].forEach(meet));
      else if (inInstances ? ArrayBuffer.isView(each) : !isPlainObject(each)) continue;
      else if (ownValue(each, '~scanwire') === brand) found.push(each);
      else for (const key of enumerableKeys(each)) meet(ownValue(each, key));
    } catch {
      // A module's namespace throws while that module is still loading.
    }
  }
  return found;
}

/** Whether two values are the same, or are arrays or plain objects of the same values. `met` ends a circle. */
export function sameData(one: unknown, other: unknown, met = new Map<unknown, unknown[]>()): boolean {
  if (Object.is(one, other) || met.get(one)?.includes(other)) return true;
  const isData = (value: unknown): boolean => Array.isArray(value) || isPlainObject(value);
  if (!isData(one) || !isData(other)) return false;
  append(met, one, other);
  const entries = plainEntries(one);
  return (
    entries.length === plainEntries(other).length &&
    entries.every(([key, value]) => sameData(value, ownValue(other as object, key), met))
  );
}
