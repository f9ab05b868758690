/** Decided by shape, since a test runner's objects may come from another realm. */
export function isPlainObject(value: unknown): boolean {
  if (typeof value !== 'object' || !value) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  return !prototype || !Object.getPrototypeOf(prototype);
}

/**
 * The own enumerable keys of an array or a plain object, each with its value; none for anything else.
 * Runs no getter, and reads no missing property, which a strict proxy would refuse.
 */
export function plainEntries(value: unknown): [key: string | symbol, value: unknown][] {
  try {
    if (!isPlainObject(value) && !Array.isArray(value)) return [];
    return Reflect.ownKeys(value as object).flatMap((key) => {
      const property = Object.getOwnPropertyDescriptor(value, key)!;
      return property.enumerable ? [[key, property.value]] : [];
    });
  } catch {
    // A module's namespace throws while that module is still loading.
    return [];
  }
}

/** The objects with this brand that a value is or holds, through arrays and plain objects of any depth. */
export function brandedIn(value: unknown, brand: string): object[] {
  const found: object[] = [];
  if (typeof value !== 'object' || !value) return found;
  const seen = new Set<object>([value]);
  for (const each of seen) {
    const entries = plainEntries(each);
    if (entries.some(([key, held]) => key === '~scanwire' && held === brand)) found.push(each);
    else for (const [, held] of entries) if (typeof held === 'object' && held) seen.add(held);
  }
  return found;
}
