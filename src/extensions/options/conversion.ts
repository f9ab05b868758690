import { isInstance, isRecord } from './records.js';
import type { Path } from './records.js';
import type { Kind, Shape } from './shape.js';

/** Hears of one bad setting. `trouble` follows its key in a sentence. */
export type Complain = (path: Path, trouble: string) => void;

interface Conversion {
  readonly wanted: string;
  accepts(value: unknown): boolean;
  /** May throw, or give what `accepts` refuses. */
  parse(text: string): unknown;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

const CONVERSIONS: Readonly<Record<Kind, Conversion>> = {
  string: { wanted: 'text', accepts: (value) => typeof value === 'string', parse: String },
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
    parse: (text) => /^\d{4}-\d\d-\d\d/.test(text) && new Date(text),
  },
  url: { wanted: 'a URL', accepts: (value) => value instanceof URL, parse: (text) => new URL(text) },
  list: {
    wanted: 'a list',
    accepts: Array.isArray,
    parse: (text) =>
      text[0] === '[' ? JSON.parse(text) : text ? text.split(',').map((item) => item.trim()) : [],
  },
  group: { wanted: 'an object', accepts: isRecord, parse: JSON.parse },
};

/** A copy of `value` with its strings converted as the shape says. What does not fit stays as it is. */
export function convert(value: unknown, shape: Shape, path: Path, complain: Complain): unknown {
  const conversion = shape.kind && CONVERSIONS[shape.kind];
  if (value === undefined || !conversion) return value;
  const converted = conversion.accepts(value) ? value : parsed(value, conversion);
  if (!conversion.accepts(converted)) {
    if (!shape.judged) complain(path, `must be ${conversion.wanted}`);
    return value;
  }
  const inside = (name: string, each: unknown): unknown =>
    isInstance(each)
      ? each
      : convert(each, shape.members?.get(name) ?? shape.others ?? {}, [...path, name], complain);
  if (Array.isArray(converted)) return converted.map((item, at) => inside(String(at), item));
  if (!isRecord(converted)) return converted;
  return Object.fromEntries(Object.entries(converted).map(([name, each]) => [name, inside(name, each)]));
}

function parsed(value: unknown, conversion: Conversion): unknown {
  try {
    return typeof value === 'string' ? conversion.parse(value.trim()) : value;
  } catch {
    return value;
  }
}
