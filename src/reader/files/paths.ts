import { lstatSync, realpathSync, statSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { dirname, relative, sep } from 'node:path';

const EXTENSION = /(?:\.d)?\.([cm]?)[jt]sx?$/;

/** A path without `.ts`, `.d.mts`, `.js` and the like. */
export function stemOf(file: string): string {
  return file.replace(EXTENSION, '');
}

export function isCode(file: string): boolean {
  return EXTENSION.test(file);
}

/** The file of the same name and module format with another extension: `a.mjs` and `.d.ts` give `a.d.mts`. */
export function sibling(file: string, extension: '.js' | '.ts' | '.d.ts'): string {
  return file.replace(EXTENSION, `${extension.slice(0, -2)}$1${extension.slice(-2)}`);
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

/** Asks the file system about each path once, so that a scan sees one state of it. */
export class FileSystem {
  readonly #stats = new Map<string, Stats | undefined>();
  readonly #links = new Set<string>();
  readonly #realFolders = new Map<string, string>();

  stat(path: string): Stats | undefined {
    let stats = this.#stats.get(path);
    if (stats || this.#stats.has(path)) return stats;
    stats = attempt(() => lstatSync(path, { throwIfNoEntry: false }));
    if (stats?.isSymbolicLink()) {
      this.#links.add(path);
      stats = attempt(() => statSync(path));
    }
    this.#stats.set(path, stats);
    return stats;
  }

  isFile(path: string): boolean {
    return this.stat(path)?.isFile() ?? false;
  }

  isFolder(path: string): boolean {
    return this.stat(path)?.isDirectory() ?? false;
  }

  /** The path of an existing file, without symbolic links. */
  real(file: string): string {
    if (this.#links.has(file)) return this.realFolder(file);
    const folder = dirname(file);
    const real = this.realFolder(folder);
    return real === folder ? file : real + file.slice(folder.length);
  }

  realFolder(folder: string): string {
    let real = this.#realFolders.get(folder);
    if (!real) this.#realFolders.set(folder, (real = attempt(() => realpathSync.native(folder)) ?? folder));
    return real;
  }
}
