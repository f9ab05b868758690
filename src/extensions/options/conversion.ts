import { isInstance, isGroup, valueIn } from './groups.js';
import type { Path } from './groups.js';
import { takesText } from './shape.js';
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
    parse: (text) => DECIMAL.test(text) && Number(text),
  },
  bigint: {
    wanted: 'a whole number',
    accepts: (value) => typeof value === 'bigint',
    parse: (text) => text && BigInt(text),
  },
  boolean: {
    wanted: 'true or false',
    accepts: (value) => typeof value === 'boolean',
    parse: (text) =>
      /^(true|yes|on|1)$/i.test(text) ? true : /^(false|no|off|0)$/i.test(text) ? false : text,
  },
  date: {
    wanted: 'an ISO date',
    accepts: (value) => value instanceof Date && !Number.isNaN(value.getTime()),
    parse: (text) => ISO_DAY.test(text) && !isImpossibleDay(text) && new Date(text),
  },
  url: { wanted: 'a URL', accepts: (value) => value instanceof URL, parse: (text) => new URL(text) },
  group: { wanted: 'an object', accepts: isGroup, parse: JSON.parse },
  list: {
    wanted: 'a list',
    accepts: Array.isArray,
    parse: (text) =>
      text[0] === '[' ? JSON.parse(text) : text ? text.split(',').map((item) => item.trim()) : [],
  },
  string: { wanted: 'text', accepts: (value) => typeof value === 'string', parse: String },
};

/** A copy of `value` with its strings converted as the shape says. What does not fit stays as it is. */
export function convert(value: unknown, shape: Shape, path: Path, complain: Complain): unknown {
  const { kinds = [] } = shape;
  if (value === undefined || kinds.length === 0) return value;
  if (typeof value === 'string' && takesText(shape, value)) return value;
  const conversions = Object.entries(CONVERSIONS).flatMap(([kind, each]) =>
    kinds.includes(kind as SettingKind) ? each : [],
  );
  const conversion = conversions.find((each) => each.accepts(parsed(value, each)));
  if (!conversion && !shape.validated)
    complain(path, `must be ${conversions.map((each) => each.wanted).join(' or ')}`);
  if (!conversion || conversion === CONVERSIONS.string) return value;
  const converted = parsed(value, conversion);
  const { members, others = {} } = shape;
  const inside = (name: string, each: unknown): unknown =>
    isInstance(each) ? each : convert(each, members?.get(name) ?? others, [...path, name], complain);
  if (Array.isArray(converted)) return converted.map((item, at) => inside(String(at), item));
  if (!isGroup(converted)) return converted;
  return Object.fromEntries(Object.entries(converted).map(([name, each]) => [name, inside(name, each)]));
}

function parsed(value: unknown, conversion: Conversion): unknown {
  try {
    return typeof value === 'string' ? conversion.parse(value.trim()) : value;
  } catch {
    return value;
  }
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
