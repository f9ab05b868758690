import { lstatSync, realpathSync, statSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { upFrom } from './paths.js';

export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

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

export function nearestFolder(path: string): string {
  return upFrom(path).find(isFolder) ?? path;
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
