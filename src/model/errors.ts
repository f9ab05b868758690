import { propertyOf } from './plain-data.js';

const BRAND: symbol = Symbol.for('scanwire.error');

/** Every error that scanwire raises. Match on `code`; the facts in the message are fields as well. */
export class ScanwireError extends Error {
  /** Stable across releases, unlike the message. */
  declare readonly code: string;
  /** The single errors, when this one reports several together. */
  declare readonly problems: readonly ScanwireError[];
  readonly [fact: string]: unknown;

  constructor(code: string, message: string, facts: Readonly<Record<string, unknown>> = {}) {
    const { cause, ...fields } = facts;
    super(message, 'cause' in facts ? { cause } : undefined);
    this.code = code;
    // Facts hold classes and whole type graphs, which would bury the message when Node prints the error.
    for (const [field, value] of Object.entries({ name: 'ScanwireError', problems: [], ...fields })) {
      Object.defineProperty(this, field, { value, configurable: true, writable: true });
    }
    Object.defineProperty(this, BRAND, { value: true });
  }

  static {
    // Bundlers rename a class that mentions itself, and Node prints an error under its class's name.
    Object.defineProperty(this, 'name', { value: 'ScanwireError' });
  }

  /** Recognises errors from any copy of scanwire in the process. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const branded = typeof value === 'object' && value !== null && BRAND in value;
    return branded && (this === ScanwireError || Object.prototype.isPrototypeOf.call(this.prototype, value));
  }
}

/** A headline followed by the hints that apply, one per indented line. */
export function withHints(headline: string, ...hints: readonly (string | false | undefined)[]): string {
  return [headline, ...hints.filter(Boolean).map((hint) => `${hint}`.replace(/^/gm, '  '))].join('\n');
}

/** One error that carries several. */
export function combine(code: string, headline: string, problems: readonly ScanwireError[]): ScanwireError {
  const message = [headline, ...problems.map((problem) => problem.message)].join('\n\n');
  const cause = problems.find((problem) => 'cause' in problem)?.cause;
  return new ScanwireError(code, message, cause === undefined ? { problems } : { problems, cause });
}

/** Errors with the same words, as for two classes of a file, count once. */
export function distinct(errors: readonly ScanwireError[]): ScanwireError[] {
  return [...new Map(errors.map((error) => [error.message, error])).values()];
}

/** The only distinct error, or one that carries them all. */
export function asOneError(code: string, subject: string, errors: readonly ScanwireError[]): ScanwireError {
  const problems = distinct(errors);
  return problems[1] ? combine(code, `${subject} ${problems.length} problems.`, problems) : problems[0]!;
}

/** The single errors that an error reports. */
export function problemsOf(error: ScanwireError): readonly ScanwireError[] {
  return error.problems.length > 0 ? error.problems : [error];
}

/** "1 problem", "2 problems". */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`;
}

/** The message of anything that can be thrown. */
export function messageOf(thrown: unknown): string {
  const message = propertyOf(thrown, 'message');
  return typeof message === 'string' ? message : show(thrown);
}

/** A short description of any value, such as a key or a bad argument. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return value.name || 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'an array' : 'an object';
}
