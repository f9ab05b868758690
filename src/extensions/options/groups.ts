import { append } from '../../model/lists.js';
import { propertyOf } from '../../model/plain-data.js';

export type Values = Record<string, unknown>;

/** Where a setting lies: its section's names, then its own. */
export type Path = readonly string[];

/** An object that groups settings. Unlike a plain object it may be of a class, but it is no array, `Date` or `URL`. */
export function isGroup(value: unknown): value is Values {
  try {
    return /^\[object (Object|Module)\]$/.test(Object.prototype.toString.call(value));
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

export function isPlainGroup(value: unknown): value is Values {
  return isGroup(value) && !isInstance(value);
}

/** The getters and setters that an object has from its classes. */
function accessorsOf(group: object): Map<string, PropertyDescriptor> {
  const prototype = Object.getPrototypeOf(group) as object | null;
  if (!prototype || !Object.getPrototypeOf(prototype)) return new Map();
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype));
  return new Map([...accessorsOf(prototype), ...own.filter(([, { get, set }]) => get ?? set)]);
}

/** The names that settings can fill: those of fields, setters and `accessor` fields. */
export function fieldNames(group: Values): string[] {
  const setters = [...accessorsOf(group)].flatMap(([name, { set }]) => (set ? name : []));
  return [...new Set([...Object.keys(group), ...setters])];
}

/** Reads fields and getters, but no method. */
export function valueIn(values: unknown, path: Path): unknown {
  const has = (group: unknown, name: string): boolean =>
    Object.hasOwn(Object(group), name) || (isGroup(group) && accessorsOf(group).has(name));
  return path.reduce<unknown>(
    (group, name) => (has(group, name) ? propertyOf(group, name) : undefined),
    values,
  );
}

/** False where that would replace a method or the prototype, for a getter without a setter, and in a frozen object. */
export function setField(group: Values, name: string, value: unknown): boolean {
  if (name === '__proto__') return false;
  const isMethod = name in group && !Object.hasOwn(group, name) && !accessorsOf(group).has(name);
  if (isInstance(group)) return !isMethod && Reflect.set(group, name, value);
  return Reflect.set(group, name, value) || Reflect.defineProperty(group, name, { value, writable: true });
}

/** A copy that can be changed, of the same class and with the same getters. */
export function copyOf(group: Values): Values {
  const prototype = Object.getPrototypeOf(group) as object | null;
  const made = isInstance(group) ? newObjectLike(group) : undefined;
  const copy = made ?? (Object.create(prototype) as Values);
  for (const name of Object.keys(copy)) if (!Object.hasOwn(group, name)) Reflect.deleteProperty(copy, name);
  for (const name of made ? fieldNames(group) : Object.keys(group)) {
    const own = Object.getOwnPropertyDescriptor(group, name);
    const value = own?.get ? undefined : valueIn(group, [name]);
    if (own)
      Reflect.defineProperty(copy, name, own.get ? { ...own, configurable: true } : { value, ...FIELD });
    else if (!Object.is(valueIn(copy, [name]), value)) Reflect.set(copy, name, value);
  }
  for (const symbol of Object.getOwnPropertySymbols(group))
    Reflect.defineProperty(copy, symbol, Object.getOwnPropertyDescriptor(group, symbol)!);
  return copy;
}

const FIELD: PropertyDescriptor = { enumerable: true, writable: true, configurable: true };

/** Only a constructor can give an object its #private members. */
function newObjectLike({ constructor: type }: object): Values | undefined {
  try {
    const made = type.length === 0 ? (Reflect.construct(type, []) as Values) : undefined;
    return Object.isExtensible(made) ? made : undefined;
  } catch {
    return undefined;
  }
}

/** `over` laid on `under`, group by group. Changes neither, and keeps the class of a group or a Map in `under`. */
export function mergeGroups(under: unknown, over: unknown): unknown {
  if (over === undefined) return under;
  if (under instanceof Map && isPlainGroup(over)) return mergeEntries(under, over);
  if (!isGroup(under) || !isGroup(over)) return over;
  const merged = copyOf(under);
  for (const [name, given] of Object.entries(over)) {
    const value = isInstance(given) ? given : mergeGroups(valueIn(merged, [name]), given);
    // A later source wins over a getter too.
    if (!setField(merged, name, value)) Reflect.defineProperty(merged, name, { value, ...FIELD });
  }
  return merged;
}

function mergeEntries(under: ReadonlyMap<unknown, unknown>, over: Values): Map<unknown, unknown> {
  const merged = new Map(under);
  const isByNumber = under.size > 0 && [...under.keys()].every((key) => typeof key === 'number');
  for (const [name, value] of Object.entries(over)) {
    const key = isByNumber && String(Number(name)) === name ? Number(name) : name;
    merged.set(key, isInstance(value) ? value : mergeGroups(merged.get(key), value));
  }
  return merged;
}

/** A copy with other values at some paths. */
export function withValues(input: unknown, values: readonly (readonly [Path, unknown])[]): unknown {
  if (values[0]?.[0].length === 0) return values[0][1];
  const byName = new Map<string, [Path, unknown][]>();
  for (const [[name, ...rest], value] of values) append(byName, name!, [rest, value]);
  const changes = [...byName]
    .map(([name, inner]) => [name, withValues(valueIn(input, [name]), inner)] as const)
    .filter(([name, value]) => value !== valueIn(input, [name]));
  if (changes.length === 0) return input;
  if (Array.isArray(input)) return Object.assign([...input], Object.fromEntries(changes));
  if (!isGroup(input)) return input;
  const copy = copyOf(input);
  for (const [name, value] of changes) setField(copy, name, value);
  return copy;
}

export function splitKey(key: string): Path {
  return key === '' ? [] : key.split('.');
}

/** `{ a: { b: value } }` for the path `a.b`. */
export function nested(path: Path, value: unknown): unknown {
  return path.reduceRight((inner, name) => ({ [name]: inner }), value);
}
