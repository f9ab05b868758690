export type Values = Record<string, unknown>;

/** Where a setting lies: its section's names, then its own. */
export type Path = readonly string[];

/** An object that groups settings. Unlike a plain object it may be of a class, but it is no array, `Date` or `URL`. */
export function isGroup(value: unknown): value is Values {
  try {
    return Object.prototype.toString.call(value) === '[object Object]';
  } catch {
    // That reads `Symbol.toStringTag`, and checked settings may throw on every key that they lack.
    return true;
  }
}

/** An object of some class, such as an HTTP agent, which a copy of its fields would not replace. */
export function isInstance(value: unknown): boolean {
  const type: unknown = isGroup(value) && Object.getPrototypeOf(value)?.constructor;
  return typeof type === 'function' && type.name !== 'Object';
}

/** `over` laid on `under`, group by group. Changes neither, and keeps the class of a group in `under`. */
export function mergeGroups(under: unknown, over: unknown): unknown {
  if (over === undefined) return under;
  if (!isGroup(under) || !isGroup(over)) return over;
  const merged = new Map(Object.entries(under));
  for (const [name, value] of Object.entries(over))
    merged.set(name, isInstance(value) ? value : mergeGroups(merged.get(name), value));
  return Object.setPrototypeOf(Object.fromEntries(merged), Object.getPrototypeOf(under) as object | null);
}

export function valueIn(values: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (group, name) => (Object.hasOwn(Object(group), name) ? (group as Values)[name] : undefined),
    values,
  );
}

export function splitKey(key: string): Path {
  return key === '' ? [] : key.split('.');
}
