import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { formatOf, packageAround, readManifest } from '../../project/manifest.js';
import { isModule, isTestFile, isTypeScript, spellingsOf } from '../../project/module-names.js';
import { isFile, isFolder } from '../../project/files.js';

/** How an import names `a.ts`: as `./a.ts`, as `./a.js` or as `./a`. */
export type Ending = 'source' | 'output' | 'none';

/** How the catalog must be written to work in the user's set-up. */
export interface Dialect {
  readonly typeScript: boolean;
  /** Written with `require`, rather than with `import` and `export default`. */
  readonly commonJs: boolean;
  readonly ending: Ending;
}

const RELATIVE_IMPORT =
  /^\s*(?:import|export)(\s+type\b)?(?:[\w\s{},*$]*?\bfrom)?\s*['"](\.\.?\/[^'"\n]+)['"]/gm;

/**
 * No setting says which runtime or bundler will load the catalog, but the project's own files already suit
 * it. `scanned` are those files, for when the catalog's neighbours do not tell.
 */
export function dialectOf(out: string, scanned: readonly string[]): Dialect {
  const own = scanned.filter((file) => packageAround(file) === packageAround(out));
  if (!isTypeScript(out)) return { typeScript: false, commonJs: isCommonJs(out, own), ending: 'source' };
  const ending = endingIn(neighboursOf(out), out) ?? endingIn(own, out) ?? 'output';
  const needsEnding = ending === 'none' && out.endsWith('.mts');
  return { typeScript: true, commonJs: out.endsWith('.cts'), ending: needsEnding ? 'output' : ending };
}

function isCommonJs(out: string, own: readonly string[]): boolean {
  if (formatOf(out) === 'import') return false;
  const folder = packageAround(out);
  if (out.endsWith('.cjs') || (folder && readManifest(folder).type === 'commonjs')) return true;
  // A package without a type is either plain CommonJS, or left to a bundler.
  return !own.some((file) => /^(?:import|export)[\s{*]/m.test(readFileSync(file, 'utf8')));
}

function neighboursOf(out: string): string[] {
  const folder = dirname(out);
  return (isFolder(folder) ? readdirSync(folder) : [])
    .filter((name) => isModule(name) && !isTestFile(name) && !name.includes('.config.'))
    .map((name) => join(folder, name))
    .filter((file) => file !== out && isFile(file));
}

/** The commonest ending. Imports of types are erased, and so count only where there are no others. */
function endingIn(files: readonly string[], out: string): Ending | undefined {
  const votes: Record<Ending, number> = { output: 0, source: 0, none: 0 };
  for (const file of files.filter(isTypeScript)) {
    for (const [, typeOnly, specifier] of readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT)) {
      const target = resolve(dirname(file), specifier!);
      const isSource = (path: string): boolean => isTypeScript(path) && (path === out || isFile(path));
      if (![...spellingsOf(target), join(target, 'index.ts')].some(isSource)) continue;
      votes[isTypeScript(target) ? 'source' : isModule(target) ? 'output' : 'none'] += typeOnly ? 1e-6 : 1;
    }
  }
  const [winner, count] = Object.entries(votes).sort(([, one], [, other]) => other - one)[0]!;
  return count > 0 ? (winner as Ending) : undefined;
}

/** A relative path to a module, with the ending that the dialect gives TypeScript files. */
export function withEnding(path: string, { ending }: Dialect): string {
  if (ending === 'source' || !isTypeScript(path)) return path;
  if (ending === 'none' && /\.tsx?$/.test(path)) return path.replace(/\.tsx?$/, '');
  return path.replace(/\.([cm]?)tsx?$/, '.$1js');
}
