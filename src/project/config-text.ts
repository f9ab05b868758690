import { readFileSync } from 'node:fs';
import { parse as parseJsonc, printParseErrorCode } from 'jsonc-parser';
import type { ParseError } from 'jsonc-parser';
import { messageOf } from '../model/errors.js';

/** The fields of a configuration file. Anyone may have written it, so no field's type is taken on trust. */
export type Fields = Readonly<Record<string, unknown>>;

/** What is wrong with a file: its `reason` completes "tsconfig.json …". */
export interface FileProblem {
  readonly file: string;
  readonly reason: string;
  /** Set when it only says nothing, which tsc and pnpm accept. */
  readonly empty?: true;
}

export function isRecord(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function textField(field: unknown): string | undefined {
  return typeof field === 'string' && field !== '' ? field : undefined;
}

export function textFields(field: unknown): string[] {
  return [field].flat().filter((each) => typeof each === 'string');
}

/** A string, or a space that tsc allows and JSON does not, such as a no-break space pasted from a web page. */
const STRING_OR_SPACE = /("(?:\\.|[^"\\\r\n])*")|[^\S \r\n]|[\x85\u200B]/g;

/** Parses JSON as tsc does, with comments and trailing commas. Gives null when there are only comments. */
export function parseJsonWithComments(text: string): unknown {
  const plain = text.replace(STRING_OR_SPACE, (_, string?: string) => string?.replaceAll('\t', '\\t') ?? ' ');
  const errors: ParseError[] = [];
  const value: unknown = parseJsonc(plain, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (!errors[0]) return value ?? null;
  const fault = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
  throw new Error(`${fault.toLowerCase()} in line ${plain.slice(0, errors[0].offset).split('\n').length}`);
}

/** Reads and parses a file. tsc and pnpm also read UTF-16 after a byte-order mark. `parse` gives null for an empty one. */
export function readFields(
  file: string,
  language: string,
  parse: (text: string, encoding: string) => unknown,
): { fields: Fields; problem?: FileProblem } {
  const failed = (reason: string): ReturnType<typeof readFields> => ({
    fields: {},
    problem: { file, reason },
  });
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    return failed(`cannot be read (${messageOf(error)})`);
  }
  const mark = bytes.toString('hex', 0, 2);
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\0')) return failed('is not encoded as UTF-8');
  try {
    const fields = text.trim() ? parse(text, encoding) : null;
    if (fields === null) return { fields: {}, problem: { file, reason: 'is empty', empty: true } };
    return isRecord(fields) ? { fields } : failed(`does not hold a ${language} object`);
  } catch (error) {
    return failed(`is not valid ${language} (${messageOf(error).split('\n')[0]!.replace(/[.:]$/, '')})`);
  }
}
