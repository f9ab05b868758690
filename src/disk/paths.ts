import { realpathSync, statSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { dirname, relative, sep } from 'node:path';

/** What is at a path, through any links. A dangling or circular link is nothing. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** The path without links, as Node's module loaders spell it. A missing path stays as it is. */
export function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** A folder's path, ready for a name to be appended. Far cheaper than `join` once per file. */
export function prefixOf(folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(prefixOf(folder));
}

/** A path as reports and errors show it: relative to a folder, with `/`. */
export function relativeTo(folder: string, path: string): string {
  const prefix = prefixOf(folder);
  const rest = path.startsWith(prefix) ? path.slice(prefix.length) : relative(folder, path);
  return (sep === '/' ? rest : rest.replaceAll(sep, '/')) || '.';
}

/** A folder and all folders above it, nearest first. */
export function upFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...upFrom(parent)];
}

export function nearestFolder(path: string): string {
  return upFrom(path).find(isFolder) ?? path;
}
