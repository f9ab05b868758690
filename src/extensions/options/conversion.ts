import { booleanOf } from '../../model/boolean-text.js';
import { isInstance, isGroup, isPlainGroup, valueIn } from './groups.js';
import type { Path } from './groups.js';
import { shapeOfDefault, takesText } from './shape.js';
import type { SettingKind, Shape } from './shape.js';

/** Reports one bad setting. `trouble` completes a sentence about its key, as "must be a number" does. */
export type Complain = (path: Path, trouble: string) => void;

interface Conversion {
  readonly wanted: string;
  accepts(value: unknown): boolean;
  /** May throw, or give what `accepts` refuses. */
  parse(text: string): unknown;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const ISO_DAY = /^\d{4}-\d\d-\d\d/;

/** In a union, text becomes the first of these that it can. */
const CONVERSIONS: Readonly<Record<SettingKind, Conversion>> = {
  number: {
    wanted: 'a number',
    accepts: (value) => typeof value === 'number' && !Number.isNaN(value),
    parse: (text) => DECIMAL.test(text) && !losesDigits(text) && Number(text),
  },
  bigint: {
    wanted: 'a whole number',
    accepts: (value) => typeof value === 'bigint',
    parse: (text) => text && BigInt(text),
  },
  boolean: {
    wanted: 'true or false',
    accepts: (value) => typeof value === 'boolean',
    parse: booleanOf,
  },
  date: {
    wanted: 'an ISO date',
    accepts: (value) => value instanceof Date && !Number.isNaN(value.getTime()),
    parse: (text) => ISO_DAY.test(text) && !isImpossibleDay(text) && new Date(text),
  },
  url: { wanted: 'a URL', accepts: (value) => value instanceof URL, parse: (text) => new URL(text) },
  group: { wanted: 'an object', accepts: isGroup, parse: JSON.parse },
  map: { wanted: 'an object', accepts: (value) => value instanceof Map || isGroup(value), parse: JSON.parse },
  list: { wanted: 'a list', accepts: Array.isArray, parse: parseList },
  set: {
    wanted: 'a list',
    accepts: (value) => value instanceof Set || Array.isArray(value),
    parse: parseList,
  },
  regexp: { wanted: 'a regular expression', accepts: (value) => value instanceof RegExp, parse: parseRegExp },
  opaque: {
    wanted: 'an object or a function, which no text can stand for',
    accepts: (value) => typeof value !== 'string',
    parse: String,
  },
  string: { wanted: 'text', accepts: (value) => typeof value === 'string', parse: String },
};

export const NOT_TEXT = `must be ${CONVERSIONS.opaque.wanted}`;

export const IGNORE: Complain = () => {};

/**
 * A copy of `value` with its strings converted as the shape says. What does not fit stays as it is. The entries
 * for a Map stay an object, to be laid over it. `like` is what the objects among the sources hold in its place.
 */
export function convert(
  value: unknown,
  shape: Shape,
  path: Path,
  complain: Complain,
  like?: unknown,
): unknown {
  const { kinds = [], choices } = shape;
  if (value === undefined || (value === null && shape.isDeclared)) return value;
  if (kinds.length === 0) return convertLike(value, like);
  if (typeof value === 'string' && takesText(shape, value)) return value;
  const conversions = Object.entries(CONVERSIONS).flatMap(([kind, each]) =>
    kinds.includes(kind as SettingKind) ? each : [],
  );
  const fits = (each: Conversion, result: unknown): boolean =>
    each.accepts(result) && (choices?.includes(result) ?? true);
  // Text that the string kind takes has been passed on above.
  const conversion = conversions.find(
    (each) => each !== CONVERSIONS.string && fits(each, parsed(value, each)),
  );
  if (!conversion) {
    const isScalar = typeof value === 'number' || typeof value === 'boolean';
    if (shape.isDeclared && isScalar && takesText(shape, String(value))) return String(value);
    if (!shape.validated) complain(path, `must be ${wantedBy(shape, conversions)}`);
  }
  if (!conversion || conversion === CONVERSIONS.opaque) return value;
  const converted = parsed(value, conversion);
  const { members, others = {} } = shape;
  const inside = (name: string, each: unknown): unknown =>
    isInstance(each)
      ? each
      : convert(each, members?.get(name) ?? others, [...path, name], complain, valueIn(like, [name]));
  if (Array.isArray(converted)) {
    const items = converted.map((item, at) => inside(String(at), item));
    return conversion === CONVERSIONS.set ? new Set(items) : items;
  }
  if (converted instanceof Map) {
    const entries = [...converted].map(([key, each]) => [key, inside(String(key), each)] as const);
    return entries.every(([key, each]) => converted.get(key) === each) ? converted : new Map(entries);
  }
  if (!isGroup(converted)) return converted;
  // A section may be an object of a class, with getters.
  const known = [...(members?.keys() ?? [])].filter((name) => valueIn(converted, [name]) !== undefined);
  const names = [...new Set([...Object.keys(converted), ...known])];
  return Object.fromEntries(names.map((name) => [name, inside(name, valueIn(converted, [name]))]));
}

function wantedBy({ choices, takesText: takes }: Shape, conversions: readonly Conversion[]): string {
  if (choices) return `one of ${choices.map((each) => JSON.stringify(each)).join(', ')}`;
  const isNarrowed = (each: Conversion): boolean => each === CONVERSIONS.string && takes?.('') === false;
  return conversions
    .map((each) => (isNarrowed(each) ? 'a word that its type allows' : each.wanted))
    .join(' or ');
}

/** Where no type is known, text that overrides another source's value gets the type of that, if it can. */
function convertLike(value: unknown, like: unknown): unknown {
  if (value === like || like === undefined) return value;
  if (typeof value === 'string') return convert(value, shapeOfDefault(like), [], IGNORE);
  if (!isPlainGroup(value)) return value;
  const entries = Object.entries(value);
  return Object.fromEntries(entries.map(([name, each]) => [name, convertLike(each, valueIn(like, [name]))]));
}

/** All that text of an unknown type can stand for. */
export function readingsOf(text: string): unknown[] {
  const { number, bigint, boolean, date, url, group, list } = CONVERSIONS;
  const readings = [number, boolean, bigint, date, url, group, list].flatMap((each) => {
    const reading = parsed(text, each);
    return each.accepts(reading) ? [reading] : [];
  });
  const items = readings.find(Array.isArray);
  const numbers = items?.map((item) => parsed(item, number));
  return [
    ...readings,
    ...(numbers?.every(number.accepts) ? [numbers] : []),
    ...(items ? [new Set(items)] : []),
  ];
}

function parsed(value: unknown, conversion: Conversion): unknown {
  // JSON has no bigint.
  if (conversion === CONVERSIONS.bigint && Number.isSafeInteger(value)) return BigInt(value as number);
  try {
    return typeof value === 'string' ? conversion.parse(value.trim()) : value;
  } catch {
    return value;
  }
}

function parseList(text: string): unknown {
  return text[0] === '[' ? JSON.parse(text) : text ? text.split(',').map((item) => item.trim()) : [];
}

/** `/^a/i`, or a bare `^a`. The empty one would match everything. */
function parseRegExp(text: string): unknown {
  const [, source = text, flags] = /^\/(.+)\/([dgimsuvy]*)$/s.exec(text) ?? [];
  return source && new RegExp(source, flags);
}

/** A long id would become another one. */
function losesDigits(text: string): boolean {
  return /^[+-]?\d+$/.test(text) && BigInt(text) !== BigInt(Number(text));
}

/** `new Date('2025-02-30')` is the second of March. */
function isImpossibleDay(text: string): boolean {
  const day = ISO_DAY.exec(text.trim())?.[0];
  return day !== undefined && new Date(day).toJSON()?.startsWith(day) !== true;
}

/** Finds the dates that a schema or a transform has made out of days that do not exist. */
export function complainOfImpossibleDates(
  input: unknown,
  output: unknown,
  path: Path,
  complain: Complain,
): void {
  if (output instanceof Date && typeof input === 'string' && isImpossibleDay(input))
    complain(path, `must be ${CONVERSIONS.date.wanted}`);
  if (input === output || isInstance(input) || !(isGroup(input) || Array.isArray(input))) return;
  for (const [name, each] of Object.entries(input))
    complainOfImpossibleDates(each, valueIn(output, [name]), [...path, name], complain);
}
