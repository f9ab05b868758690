import { join } from 'node:path';
import { ScanwireError, withHints } from '../model/errors.js';
import { isWithin, relativePath, sibling } from '../reader/files/paths.js';
import { conditionsFor, isRecord } from './manifest.js';
import type { Format, Manifest } from './manifest.js';
import { isDeclarationFile, isModule, isTestFile, spellingsOf } from './module-names.js';
import { isFile, realPath } from './paths.js';
import { Walk, entryAt } from './walk.js';

/** A module that a package offers. */
export interface EntryPoint {
  /** `.` or `./orders`. */
  readonly subpath: string;
  /** Real and absolute. */
  readonly path: string;
  readonly types?: string;
}

/** An entry point as package.json states it. Paths are relative to the package, and may not exist. */
interface Target {
  readonly subpath: string;
  readonly code: string;
  readonly types?: string;
}

const SOURCE_FOLDERS = ['src', 'source', 'lib', '.'];

/**
 * The modules that a package's `exports` or `main` name; none for a package that offers no code.
 * Where the output of a build is missing, its source stands in.
 */
export function entryPointsOf(
  folder: string,
  manifest: Manifest,
  format: Format,
  mainOnly = false,
): EntryPoint[] {
  const stated = targetsOf(folder, manifest, format);
  const main = stated.filter((target) => target.subpath === '.');
  const targets = mainOnly && main.length > 0 ? main : stated;
  return targets.map(({ subpath, code, types }) => {
    const built = fileAt(join(folder, code));
    const source =
      subpath === '.' && typeof manifest.source === 'string' ? [join(folder, manifest.source)] : [];
    const path =
      built ?? [...source, ...sourcesOf(code).map((each) => join(folder, each))].map(fileAt).find(Boolean);
    if (!path) throw missingEntryPoint(folder, manifest, code);
    const typesFile = built && types && isDeclarationFile(types) && join(folder, types);
    return {
      subpath,
      path: realPath(path),
      types: typesFile && isFile(typesFile) ? realPath(typesFile) : undefined,
    };
  });
}

function targetsOf(folder: string, manifest: Manifest, format: Format): Target[] {
  const types = [manifest.types, manifest.typings].find((field) => typeof field === 'string');
  if (manifest.exports === undefined || manifest.exports === null) {
    if (typeof manifest.main === 'string' && manifest.main)
      return [{ subpath: '.', code: manifest.main, types }];
    const index = ['index', 'src/index'].find((code) => fileAt(join(folder, code)));
    return index ? [{ subpath: '.', code: index, types }] : [];
  }
  const bySubpath =
    isRecord(manifest.exports) && Object.keys(manifest.exports).some((key) => key.startsWith('.'))
      ? manifest.exports
      : { '.': manifest.exports };
  return Object.entries(bySubpath).flatMap(([subpath, value]) => {
    const target = chooseTarget(subpath, value, format) ?? chooseTarget(subpath, value, otherThan(format));
    if (!target) return [];
    if (!subpath.includes('*')) {
      const fallback = subpath === '.' && !hasOwnTypes(folder, target.code) ? types : undefined;
      return isModule(target.code) ? [{ ...target, types: target.types ?? fallback }] : [];
    }
    return expand(folder, target).filter((each) => owningKey(bySubpath, each.subpath) === subpath);
  });
}

function otherThan(format: Format): Format {
  return format === 'import' ? 'require' : 'import';
}

function hasOwnTypes(folder: string, code: string): boolean {
  return isFile(join(folder, sibling(code, '.d.ts')));
}

function chooseTarget(subpath: string, value: unknown, format: Format): Target | undefined {
  const conditions = [...conditionsFor(format), 'default'];
  const code = choose(value, conditions);
  const types = choose(value, [...conditions, 'types']);
  return code ? { subpath, code, types: types && isDeclarationFile(types) ? types : undefined } : undefined;
}

/** The first target whose conditions hold, in the order written. `null` is an export that is closed. */
function choose(value: unknown, conditions: readonly string[]): string | null | undefined {
  if (typeof value === 'string' || value === null) return value;
  const branches = Object.entries(Object(value) as object);
  for (const [key, branch] of branches) {
    const chosen = Array.isArray(value) || conditions.includes(key) ? choose(branch, conditions) : undefined;
    if (chosen !== undefined) return chosen;
  }
  return undefined;
}

/** The targets behind `"./*": "./dist/*.js"`. */
function expand(folder: string, { subpath, code, types }: Target): Target[] {
  const fill = (star: string): Target => ({
    subpath: subpath.replace('*', () => star),
    code: code.replaceAll('*', () => star),
    types: types?.replaceAll('*', () => star),
  });
  for (const template of [code, ...sourcesOf(code).filter((source) => !source.startsWith('./'))]) {
    const [before = '', ending = ''] = relativePath(folder, join(folder, template)).split('*');
    const root = entryAt(join(folder, before.slice(0, before.lastIndexOf('/') + 1), '.'));
    if (!root?.folder || !isWithin(folder, root.path)) continue;
    const endings = isModule(ending) ? spellingsOf(ending) : [ending];
    return new Walk(root, '**').matches().flatMap((entry) => {
      const file = relativePath(folder, entry.path);
      const after = endings.find((each) => file.endsWith(each));
      const fits = !entry.folder && isModule(file) && !isTestFile(entry.name) && file.startsWith(before);
      return fits && after !== undefined ? fill(file.slice(before.length, file.length - after.length)) : [];
    });
  }
  return [];
}

/** The key of `exports` that Node uses for a subpath: the exact one, else the most specific pattern. */
function owningKey(exports: Manifest, subpath: string): string | undefined {
  if (Object.hasOwn(exports, subpath)) return subpath;
  const fitting = Object.keys(exports).filter((key) => {
    const [before = '', after] = key.split('*');
    return after !== undefined && subpath.startsWith(before) && subpath.endsWith(after);
  });
  return fitting.sort((a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length)[0];
}

/** Where the source of `dist/esm/orders.js` may be: `src/esm/orders.js`, `src/orders.js` and so on. */
function sourcesOf(output: string): string[] {
  const segments = output
    .replace(/^\.\//, '')
    .replace(/\.[cm]js$/, '.js')
    .split('/');
  const tails = segments.slice(1).map((_, at) => segments.slice(at + 1).join('/'));
  return SOURCE_FOLDERS.flatMap((source) => tails.map((tail) => `${source}/${tail}`));
}

/** The module that a path means, which `main` may give without its extension or as a folder. */
function fileAt(path: string): string | undefined {
  const withoutExtension = path.replace(/\.js$/, '');
  const candidates = [
    path,
    `${path}.js`,
    ...spellingsOf(path),
    `${withoutExtension}.mts`,
    `${withoutExtension}.cts`,
  ];
  return [...candidates, join(path, 'index.js'), ...spellingsOf(join(path, 'index'))].find(isFile);
}

export function missingEntryPoint(folder: string, manifest: Manifest, target?: string): ScanwireError {
  const name = typeof manifest.name === 'string' ? manifest.name : undefined;
  const label = name ? `The package ${name} (${folder})` : `The package in ${folder}`;
  const message = target
    ? withHints(
        `${label} names ${target} as an entry point, but neither that file nor its source exists.`,
        'Build the package, or correct "exports" or "main" in its package.json.',
      )
    : withHints(`${label} has no entry point.`, 'Name one with "exports" or "main" in its package.json.');
  return new ScanwireError('entry-point-missing', message, { package: name, folder, target });
}
