import { dirname, relative, sep } from 'node:path';

/** With `/`, and empty for the folder itself. */
export function relativePath(from: string, to: string): string {
  const path = to.startsWith(from + sep) ? to.slice(from.length + 1) : relative(from, to);
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

/** A path as reports and errors show it: relative to a folder, with `/`. */
export function relativeTo(folder: string, path: string): string {
  return relativePath(folder, path) || '.';
}

/** A folder's path, ready for a name to be appended. Far cheaper than `join` once per file. */
export function prefixOf(folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(prefixOf(folder));
}

/** A path and all folders above it, nearest first. */
export function upFrom(path: string): string[] {
  const paths = [];
  for (let at = path, last; at !== last; last = at, at = dirname(at)) paths.push(at);
  return paths;
}

export function isInstalled(path: string): boolean {
  return path.includes(`${sep}node_modules${sep}`);
}

/** `@scope/name` of `@scope/name/sub`. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}
