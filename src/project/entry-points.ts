import { join } from 'node:path';
import { ScanwireError, withHints } from '../model/errors.js';
import { isModule, isTestFile, isTypeScript, sibling, spellingsOf } from './module-names.js';
import { conditionsFor, isRecord } from './manifest.js';
import type { Format, Manifest } from './manifest.js';
import { isFile, realPath } from './files.js';
import { isWithin, relativeTo } from './paths.js';
import { Walk, matchAt } from './walk.js';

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
  /** What the package says that `code` is built from. */
  readonly source?: string;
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
  return targets.map(({ subpath, code, types, source }) => {
    const built = fileAt(join(folder, code));
    if (built) return { subpath, path: realPath(built), types: types && typesAt(join(folder, types), built) };
    const sources = source ? [source, ...sourcesOf(code)] : sourcesOf(code);
    const path = sources.map((each) => fileAt(join(folder, each))).find(Boolean);
    if (!path) throw missingEntryPoint(folder, manifest, code);
    return { subpath, path: realPath(path) };
  });
}

function targetsOf(folder: string, manifest: Manifest, format: Format): Target[] {
  const types = textOf(manifest.types) ?? textOf(manifest.typings);
  const source = textOf(manifest.source);
  if (manifest.exports === undefined || manifest.exports === null) {
    const code = textOf(manifest.main) ?? ['index', 'src/index'].find((each) => fileAt(join(folder, each)));
    return code ? [{ subpath: '.', code, types, source }] : [];
  }
  const bySubpath =
    isRecord(manifest.exports) && Object.keys(manifest.exports).some((key) => key.startsWith('.'))
      ? manifest.exports
      : { '.': manifest.exports };
  return Object.entries(bySubpath).flatMap(([subpath, value]) => {
    const target =
      chooseTarget(folder, subpath, value, format) ??
      chooseTarget(folder, subpath, value, format === 'import' ? 'require' : 'import');
    if (!target) return [];
    // `"./*": "./*"` opens every file to deep imports, scripts and other builds among them. It names no entry point.
    if (target.code === './*') return [];
    if (subpath.includes('*')) {
      return expand(folder, target).filter((each) => owningKey(bySubpath, each.subpath) === subpath);
    }
    if (!isModule(target.code)) return [];
    return subpath === '.'
      ? { ...target, types: target.types ?? types, source: target.source ?? source }
      : target;
  });
}

function textOf(field: unknown): string | undefined {
  return typeof field === 'string' && field !== '' ? field : undefined;
}

function chooseTarget(folder: string, subpath: string, value: unknown, format: Format): Target | undefined {
  const conditions = [...conditionsFor(format), 'default'];
  const [code] = choices(value, conditions);
  if (!code) return undefined;
  // As for TypeScript, the first choice that has types wins, and a declaration file beside it counts.
  const typed = choices(value, [...conditions, 'types']).map((each) => {
    const beside = each && sibling(each, '.d.ts');
    return each && isTypeScript(each) ? each : beside && isFile(join(folder, beside)) && beside;
  });
  const source = choices(value, [...conditions, 'source', 'development']).find(
    (each) => each && isTypeScript(each),
  );
  return { subpath, code, types: typed.find(Boolean) || undefined, source: source ?? undefined };
}

/** The targets whose conditions hold, in the order written. `null` is an export that is closed. */
function choices(value: unknown, conditions: readonly string[]): (string | null)[] {
  if (typeof value === 'string' || value === null) return [value];
  return Object.entries(Object(value) as object).flatMap(([key, branch]) =>
    Array.isArray(value) || conditions.includes(key) ? choices(branch, conditions) : [],
  );
}

/** The file that `types` means, which may be the source itself. An entry point in TypeScript needs none. */
function typesAt(path: string, entryPoint: string): string | undefined {
  if (isTypeScript(entryPoint)) return undefined;
  const file = [path, `${path}.d.ts`, join(path, 'index.d.ts')].find(
    (each) => isTypeScript(each) && isFile(each),
  );
  return file && realPath(file);
}

/** The targets behind `"./*": "./dist/*.js"`. */
function expand(folder: string, { subpath, code, types }: Target): Target[] {
  const fill = (star: string): Target => ({
    subpath: subpath.replace('*', () => star),
    code: code.replaceAll('*', () => star),
    types: types?.replaceAll('*', () => star),
  });
  for (const template of [code, ...sourcesOf(code).filter((source) => !source.startsWith('./'))]) {
    const [before = '', ending = ''] = relativeTo(folder, join(folder, template)).split('*');
    const root = matchAt(join(folder, before.slice(0, before.lastIndexOf('/') + 1), '.'));
    if (!root?.folder || !isWithin(folder, root.path)) continue;
    const endings = isModule(ending) ? spellingsOf(ending) : [ending];
    return new Walk(root, '**').matches().flatMap((entry) => {
      const file = relativeTo(folder, entry.path);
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
