import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type * as ast from 'oxc-parser';
import { Formats, packageAround } from '../../project/manifest.js';
import { isModule, isSource, isTestFile, isTypeScript, spellingsOf } from '../../project/module-names.js';
import { attempt, isFile, isFolder } from '../../project/files.js';
import { textOf } from '../../reader/syntax/nodes.js';
import { parseWith } from '../../reader/syntax/parse.js';

/** How an import names `a.ts`: as `./a.ts`, as `./a.js` or as `./a`. */
export type Ending = 'source' | 'output' | 'none';

/** How a generated file must be written to work in the user's set-up. */
export interface Dialect {
  readonly typeScript: boolean;
  /** Written with `require`, rather than with `import` and `export default`. */
  readonly commonJs: boolean;
  readonly ending: Ending;
}

/** An earlier output must not count, or the text would depend on what was generated before. */
const GENERATED = /^\uFEFF?\/\/ scanwire (?:catalog|compiled wiring)\b/m;

/** So many imports of values show an ending that works in a project, and the rest of its files need not be parsed. */
const ENOUGH_IMPORTS = 300;

const MAY_IMPORT_VALUE = /\bimport\b(?!\s+type\b)|\bexport\s*[{*]/;

/** A statement that names another module. */
interface ImportStatement {
  readonly specifier: string;
  readonly typeOnly: boolean;
  /** Written as `import x = require()`. */
  readonly requires: boolean;
}

/**
 * No setting says which runtime or bundler will load the generated file, but the project's own files already suit
 * it. `scanned` are those files, for when its neighbours do not tell.
 */
export function dialectOf(out: string, scanned: readonly string[]): Dialect {
  const formats = new Formats();
  const home = packageAround(out);
  const ownFolders = new Set(
    [...new Set(scanned.map(dirname))].filter((each) => packageAround(each) === home),
  );
  const own = scanned.filter((file) => ownFolders.has(dirname(file)));
  const neighbours = neighboursOf(out);
  const declared = formats.declared(out);
  const peers = [...own, ...neighbours].filter((file) => formats.declared(file) !== 'import');
  const onlyRequires = declared !== 'import' && importsOnlyByRequire(peers);
  if (isTypeScript(out)) {
    const ending = endingIn(neighbours, out) ?? endingIn(own, out) ?? 'output';
    const needsEnding = ending === 'none' && out.endsWith('.mts');
    const commonJs = onlyRequires || out.endsWith('.cts');
    return { typeScript: true, commonJs, ending: needsEnding ? 'output' : ending };
  }
  // A package without a type is either plain CommonJS, or left to a compiler or bundler.
  const isPlain = (file: string): boolean => !isTypeScript(file) && formats.of(file) === 'require';
  const commonJs = declared ? declared === 'require' : onlyRequires || own.every(isPlain);
  return { typeScript: false, commonJs, ending: 'source' };
}

/** Under verbatimModuleSyntax, a CommonJS project has to write every import as `import x = require()`. */
function importsOnlyByRequire(files: readonly string[]): boolean {
  let importsAny = false;
  for (const file of files) {
    const values = importsIn(file).filter(({ typeOnly }) => !typeOnly);
    if (values.some(({ requires }) => !requires)) return false;
    importsAny ||= values.length > 0;
  }
  return importsAny;
}

/** Those of a TypeScript source that the user wrote. One that does not parse has none. */
function importsIn(file: string, worthParsing?: RegExp): ImportStatement[] {
  const text = isSource(file) && attempt(() => readFileSync(file, 'utf8'));
  if (!text || GENERATED.test(text) || worthParsing?.test(text) === false) return [];
  const imports = parseWith(file, text, ({ body }) => body.flatMap(asImport));
  return Array.isArray(imports) ? imports : [];
}

function asImport(node: ast.Node): ImportStatement | [] {
  const typeOnly =
    ('importKind' in node ? node.importKind : 'exportKind' in node && node.exportKind) === 'type';
  if (node.type === 'TSImportEqualsDeclaration' && node.moduleReference.type === 'TSExternalModuleReference')
    return { specifier: node.moduleReference.expression.value, typeOnly, requires: true };
  const specifier = 'source' in node && node.source && textOf(node.source);
  return specifier ? { specifier, typeOnly, requires: false } : [];
}

function neighboursOf(out: string): string[] {
  const folder = dirname(out);
  return (isFolder(folder) ? readdirSync(folder) : [])
    .filter((name) => isModule(name) && !isTestFile(name) && !name.includes('.config.'))
    .map((name) => join(folder, name))
    .filter((file) => file !== out && isFile(file));
}

/** The commonest ending. Imports of types are erased, and so count only to break a tie. */
function endingIn(files: readonly string[], out: string): Ending | undefined {
  const isSourceFile = (path: string): boolean => isTypeScript(path) && (path === out || isFile(path));
  const imports: ImportStatement[] = [];
  let ofValues = 0;
  for (const file of files) {
    if (ofValues >= ENOUGH_IMPORTS) break;
    const statements = importsIn(file, imports.length >= ENOUGH_IMPORTS ? MAY_IMPORT_VALUE : undefined);
    for (const statement of statements.filter(({ specifier }) => /^\.\.?\//.test(specifier))) {
      const target = resolve(dirname(file), statement.specifier);
      if ([...spellingsOf(target), join(target, 'index.ts')].some(isSourceFile)) {
        imports.push(statement);
        if (!statement.typeOnly) ofValues++;
      }
    }
  }
  const votes = (ending: Ending, typeOnly: boolean): number =>
    imports.filter((each) => each.typeOnly === typeOnly && endingOf(each.specifier) === ending).length;
  const [winner] = (['output', 'source', 'none'] as const).toSorted(
    (one, other) => votes(other, false) - votes(one, false) || votes(other, true) - votes(one, true),
  );
  return imports.length > 0 ? winner : undefined;
}

function endingOf(specifier: string): Ending {
  return isTypeScript(specifier) ? 'source' : isModule(specifier) ? 'output' : 'none';
}

/** A relative path to a module, with the ending that the dialect gives TypeScript files. */
export function withEnding(path: string, { ending }: Dialect): string {
  if (ending === 'source' || !isTypeScript(path)) return path;
  if (ending === 'none' && /\.tsx?$/.test(path)) return path.replace(/\.tsx?$/, '');
  return path.replace(/\.([cm]?)tsx?$/, '.$1js');
}
