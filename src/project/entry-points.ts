import { dirname, join } from 'node:path';
import { ScanwireError, withHints } from '../model/errors.js';
import { textField } from './config-text.js';
import { FileSystem } from './file-system.js';
import { isFile, isFolder } from './files.js';
import type { Manifest } from './manifest.js';
import { isModule, isTestFile, isTypeScript, sibling, spellingsOf } from './module-names.js';
import { conditionsFor, modulePath } from './node-flags.js';
import type { Format } from './node-flags.js';
import { isWithin, relativeTo } from './paths.js';
import { Project } from './project.js';
import { bySubpath, choicesOf, keyFor } from './subpaths.js';
import { Walk, matchAt } from './walk.js';

/** A module that a package offers. */
export interface EntryPoint {
  /** `.` or `./orders`. */
  readonly subpath: string;
  /** Absolute, as Node knows it. */
  readonly path: string;
  readonly types?: string;
}

/** An entry point as package.json states it. Paths are relative to the package, and may not exist. */
interface StatedEntryPoint {
  readonly subpath: string;
  readonly code: string;
  readonly types?: string;
  /** What the package says that `code` is built from. */
  readonly source?: string;
}

export interface EntryPointOptions {
  /** Leaves out the subpaths of a package that has a main entry point. */
  readonly mainOnly?: boolean;
  /** Those of a loader such as Vite, besides the runtime's own. */
  readonly conditions?: readonly string[];
  /** Gets each folder that is listed for a subpath with a `*`. */
  readonly searched?: Set<string>;
}

/**
 * The modules that a package's `exports` or `main` name; none for a package that offers no code.
 * Where the output of a build is missing, its source stands in.
 */
export function entryPointsOf(
  folder: string,
  manifest: Manifest,
  format: Format,
  { mainOnly, conditions = [], searched }: EntryPointOptions = {},
): EntryPoint[] {
  const formats = [format, format === 'import' ? 'require' : 'import'] as const;
  const stated = statedEntryPoints(
    folder,
    manifest,
    formats.map((each) => [...conditions, ...conditionsFor(each)]),
    searched,
  );
  const main = stated.filter((target) => target.subpath === '.');
  const targets = mainOnly && main.length > 0 ? main : stated;
  return targets.map(({ subpath, code, types, source }) => {
    const built = fileAt(join(folder, code));
    if (built)
      return { subpath, path: modulePath(built), types: types && typesAt(join(folder, types), built) };
    const path = [...(source ? [join(folder, source)] : []), ...sourcesOf(folder, code)]
      .map(fileAt)
      .find(Boolean);
    if (!path) throw missingEntryPoint(folder, manifest, code);
    return { subpath, path: modulePath(path) };
  });
}

/** Each subpath has the target of the first set of conditions that gives it one. */
function statedEntryPoints(
  folder: string,
  manifest: Manifest,
  conditionSets: readonly string[][],
  searched?: Set<string>,
): StatedEntryPoint[] {
  const types = textField(manifest.types) ?? textField(manifest.typings);
  const source = textField(manifest.source);
  if (manifest.exports === undefined || manifest.exports === null) {
    const code =
      textField(manifest.main) ?? ['index', 'src/index'].find((each) => fileAt(join(folder, each)));
    return code ? [{ subpath: '.', code, types, source }] : [];
  }
  const exports = bySubpath(manifest.exports);
  return Object.entries(exports).flatMap(([subpath, value]) => {
    const target = conditionSets.map((each) => underConditions(folder, subpath, value, each)).find(Boolean);
    // `"./*": "./*"` opens every file to deep imports, scripts and other builds among them. It names no entry point.
    if (!target || target.code === './*') return [];
    if (subpath.includes('*'))
      return expand(folder, target, searched).filter((each) => keyFor(exports, each.subpath) === subpath);
    if (!isModule(target.code)) return [];
    return subpath === '.'
      ? { ...target, types: target.types ?? types, source: target.source ?? source }
      : target;
  });
}

function underConditions(
  folder: string,
  subpath: string,
  value: unknown,
  conditions: string[],
): StatedEntryPoint | undefined {
  const [code] = choicesOf(value, conditions);
  if (!code) return undefined;
  // As for TypeScript, the first choice that has types wins, and a declaration file beside it counts.
  const typed = choicesOf(value, [...conditions, 'types']).map((each) => {
    const beside = each && sibling(each, '.d.ts');
    return each && isTypeScript(each) ? each : beside && isFile(join(folder, beside)) && beside;
  });
  const source = choicesOf(value, [...conditions, 'source', 'development']).find(
    (each) => each && isTypeScript(each),
  );
  return { subpath, code, types: typed.find(Boolean) || undefined, source: source ?? undefined };
}

/** The file that `types` means, which may be the source itself. An entry point in TypeScript needs none. */
function typesAt(path: string, entryPoint: string): string | undefined {
  if (isTypeScript(entryPoint)) return undefined;
  const file = [path, `${path}.d.ts`, join(path, 'index.d.ts')].find(
    (each) => isTypeScript(each) && isFile(each),
  );
  return file && modulePath(file);
}

/** The targets behind `"./*": "./dist/*.js"`. */
function expand(
  folder: string,
  { subpath, code, types }: StatedEntryPoint,
  searched?: Set<string>,
): StatedEntryPoint[] {
  const fill = (star: string): StatedEntryPoint => ({
    subpath: subpath.replace('*', () => star),
    code: code.replaceAll('*', () => star),
    types: types?.replaceAll('*', () => star),
  });
  const built = join(folder, code);
  const isBuilt = isFolder(dirname(`${built.split('*')[0]}_`));
  for (const template of isBuilt ? [built] : sourcesOf(folder, code)) {
    const [before = '', ending = ''] = relativeTo(folder, template).split('*');
    const root = matchAt(join(folder, before.slice(0, before.lastIndexOf('/') + 1), '.'));
    if (!root?.folder || !isWithin(folder, root.path) || (root.path === folder && !isBuilt)) continue;
    const endings = isModule(ending) ? spellingsOf(ending) : [ending];
    return new Walk(root, '**', { searched }).matches().flatMap((entry) => {
      const file = relativeTo(folder, entry.path);
      const after = endings.find((each) => file.endsWith(each));
      const fits = !entry.folder && isModule(file) && !isTestFile(entry.name) && file.startsWith(before);
      return fits && after !== undefined ? fill(file.slice(before.length, file.length - after.length)) : [];
    });
  }
  return [];
}

function sourcesOf(folder: string, output: string): string[] {
  const { trees } = new Project(folder, new FileSystem());
  return trees.possibleSourcesOf(folder, join(folder, output.replace(/\.[cm]js$/, '.js')));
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
