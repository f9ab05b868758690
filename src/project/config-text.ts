import { readFileSync } from 'node:fs';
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

export function textOf(field: unknown): string | undefined {
  return typeof field === 'string' && field !== '' ? field : undefined;
}

export function textsOf(field: unknown): string[] {
  return [field].flat().filter((each) => typeof each === 'string');
}

/** Strings, which stay, and the comments and unusual spaces that tsc allows between them. */
const TRIVIA = /("(?:\\.|[^"\\])*")|\/\/.*|\/\*[^]*?\*\/|[^\S\r\n]|[\x85\u200B]/g;
const TRAILING_COMMA = /("(?:\\.|[^"\\])*")|,(?=\s*[}\]])/g;

/** Blanks what tsc adds to JSON, so that a position in a syntax error stays true. */
export function withoutComments(text: string): string {
  const blank = (match: string, string: string | undefined): string =>
    string?.replaceAll('\t', '\\t') ?? match.replace(/[^\r\n]/g, ' ');
  return text.replace(TRIVIA, blank).replace(TRAILING_COMMA, blank);
}

/** Reads and parses a file, which a byte-order mark may declare to be UTF-16. `parse` gives null for an empty one. */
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
