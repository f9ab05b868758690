import { lstatSync, statSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { languageOf } from '../reader/syntax/source-text.js';

/** Each extension of code, with the letter that fixes its module format. */
const FORMATS = new Map(
  Object.entries({
    '.js': '',
    '.ts': '',
    '.jsx': '',
    '.tsx': '',
    '.mjs': 'm',
    '.mts': 'm',
    '.cjs': 'c',
    '.cts': 'c',
  }),
);

function formatOf(file: string): string | undefined {
  return FORMATS.get(file.slice(file.lastIndexOf('.')));
}

export function isCode(file: string): boolean {
  return formatOf(file) !== undefined;
}

/** A path without `.ts`, `.d.mts`, `.js` and the like. */
export function stemOf(file: string): string {
  if (!isCode(file)) return file;
  return file.slice(0, file.lastIndexOf('.') - (languageOf(file) === 'declaration' ? '.d'.length : 0));
}

/** The file of the same name and module format with another extension: `a.mjs` and `.d.ts` give `a.d.mts`. */
export function sibling(file: string, extension: '.js' | '.ts' | '.d.ts'): string {
  const format = formatOf(file);
  return stemOf(file) + (format ? extension.slice(0, -2) + format + extension.slice(-2) : extension);
}

export function relativePath(from: string, to: string): string {
  const path = to.startsWith(from + sep) ? to.slice(from.length + 1) : relative(from, to);
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** A folder, then each one above it. */
export function* upwards(folder: string): Generator<string> {
  for (let at = folder, last; at !== last; last = at, at = dirname(at)) yield at;
}

export function isInstalled(path: string): boolean {
  return path.includes(`${sep}node_modules${sep}`);
}

export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** What is known of a path. `Stats` objects are too heavy to keep by the thousand. */
export interface Entry {
  readonly kind: 'file' | 'folder' | 'other';
  readonly isLink: boolean;
  readonly size: number;
  /** When its content or its metadata last changed. */
  readonly changed: number;
  /** Differs once it has been written to or replaced. */
  readonly stamp: readonly number[];
}

export function entryAt(path: string): Entry | undefined {
  try {
    const own = lstatSync(path, { throwIfNoEntry: false });
    if (!own) return undefined;
    const isLink = own.isSymbolicLink();
    const stats = isLink ? statSync(path) : own;
    const { size, mtimeMs, ctimeMs, ino } = stats;
    const kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : 'other';
    return { kind, isLink, size, changed: Math.max(mtimeMs, ctimeMs), stamp: [size, mtimeMs, ctimeMs, ino] };
  } catch {
    return undefined;
  }
}
