import { realpathSync, statSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { sep } from 'node:path';
import { attempt, relativePath, upwards } from './paths.js';

export { isWithin } from './paths.js';

/** What is at a path, through any links. A dangling or circular link is nothing. */
export function statOf(path: string): Stats | undefined {
  return attempt(() => statSync(path, { throwIfNoEntry: false }));
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** The path without links, as Node's module loaders spell it. A missing path stays as it is. */
export function realPath(path: string): string {
  return attempt(() => realpathSync(path)) ?? path;
}

/** A folder's path, ready for a name to be appended. Far cheaper than `join` once per file. */
export function prefixOf(folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}

/** A path as reports and errors show it: relative to a folder, with `/`. */
export function relativeTo(folder: string, path: string): string {
  return relativePath(folder, path) || '.';
}

/** A path and all folders above it, nearest first. */
export function upFrom(path: string): string[] {
  return [...upwards(path)];
}

export function nearestFolder(path: string): string {
  return upFrom(path).find(isFolder) ?? path;
}
