import { ScanwireError, show, withHints } from './errors.js';
import { isPlainObject } from './plain-data.js';

export function badArgument(
  call: string,
  wanted: string,
  value: unknown,
  hint?: string | false,
): ScanwireError {
  const circular =
    value === undefined &&
    /class|token/.test(wanted) &&
    'A circular import can leave an imported name undefined.';
  const message = withHints(
    `${call}${call.includes('.') ? '' : '()'} needs ${wanted}, but got ${show(value)}.`,
    circular,
    hint,
  );
  return new ScanwireError('invalid-argument', message, { call, value });
}

export function requireText(call: string, wanted: string, value: unknown): string {
  if (typeof value !== 'string' || value === '') throw badArgument(call, wanted, value);
  return value;
}

export function requireFunction<T>(call: string, value: T): T {
  if (typeof value !== 'function') throw badArgument(call, 'a function', value);
  return value;
}

export function requireOneOf<T>(call: string, choices: readonly T[], value: unknown): T {
  if (!choices.includes(value as T)) throw badArgument(call, `one of ${choices.map(show).join(', ')}`, value);
  return value as T;
}

export function requireObject<T>(call: string, wanted: string, value: T): T {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw badArgument(call, wanted, value);
  return value;
}

const NO_OPTIONS = Object.freeze({});

/** Rejects misspelt options, which would otherwise be ignored in silence. */
export function requireOptions<T extends object>(
  call: string,
  known: readonly (keyof T & string)[],
  options: T | undefined,
): Partial<T> {
  if (options === undefined) return NO_OPTIONS;
  const names = Object.keys(requireObject(call, 'an options object', options));
  // As in addSingleton(Mailer, new FakeMailer()), where an object with no fields would pass for no options.
  if (names.length === 0 && !isPlainObject(options) && !known.some((name) => name in options))
    throw badArgument(
      call,
      'an options object',
      options,
      `It is an instance of ${show(options.constructor)}.`,
    );
  for (const name of names)
    if (!(known as readonly string[]).includes(name))
      throw badArgument(call, `options among ${known.join(', ')}`, name);
  return options;
}
