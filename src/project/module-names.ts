import { isFile } from './files.js';

const MODULE = /\.(?:[cm]?[jt]s|[jt]sx)$/;
/** What `stemOf` takes off. */
export const CODE_ENDING = /\.(?:(?:d\.)?[cm]?ts|[cm]?js|[jt]sx)$/;
const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/;
const DECLARATION = /\.d\.(?:[cm]?ts|(?:css|json|html|svg|wasm|node)\.ts)$/;
const TEST = /\.(?:test|spec)\./;

/** Extensions that one module can have before and after compiling. */
const FAMILIES = [
  ['.ts', '.tsx', '.js', '.jsx'],
  ['.mts', '.mjs'],
  ['.cts', '.cjs'],
];

export type Language = 'source' | 'declaration' | 'javascript';

export function languageOf(file: string): Language {
  if (!isTypeScript(file)) return 'javascript';
  return file.endsWith('.d', file.lastIndexOf('.')) ? 'declaration' : 'source';
}

export function isSource(file: string): boolean {
  return languageOf(file) === 'source';
}

/** Whether a file is a module or a declaration file. */
export function isCode(file: string): boolean {
  return MODULE.test(file);
}

/** A path without `.ts`, `.d.mts`, `.js` and the like. */
export function stemOf(file: string): string {
  return file.replace(CODE_ENDING, '');
}

/** The file of the same name and module format with another extension: `a.mjs` and `.d.ts` give `a.d.mts`. */
export function sibling(file: string, extension: '.js' | '.ts' | '.d.ts'): string {
  const format = /^\.([cm])[jt]s$/.exec(file.slice(-4))?.[1];
  return stemOf(file) + (format ? extension.slice(0, -2) + format + extension.slice(-2) : extension);
}

export function isTypeScript(file: string): boolean {
  return TYPESCRIPT.test(file);
}

export function isDeclarationFile(file: string): boolean {
  return DECLARATION.test(file);
}

/** Whether a file holds code that can run, unlike a declaration file, a map or a README. */
export function isModule(file: string): boolean {
  return MODULE.test(file) && !DECLARATION.test(file);
}

export function isTestFile(name: string): boolean {
  return TEST.test(name);
}

export function isTestFolder(name: string): boolean {
  return name === '__tests__' || name === '__mocks__';
}

export function familyOf(extension: string): readonly string[] {
  return FAMILIES.find((family) => family.includes(extension)) ?? [extension];
}

/** Every name that a module can have, as source or compiled. Without an extension, it can have any. */
export function spellingsOf(path: string): string[] {
  const extension = MODULE.exec(path)?.[0];
  if (!extension) return FAMILIES.flat().map((any) => path + any);
  return familyOf(extension).map((other) => path.slice(0, -extension.length) + other);
}

/** The names of a source file's output, or of an output file's source. */
function twinsOf(file: string): string[] {
  return spellingsOf(file).filter((other) => isTypeScript(other) !== isTypeScript(file));
}

/** Of `a.ts` beside `a.js`, the one in the preferred language. */
export function preferredTwin(
  file: string,
  typeScript: boolean,
  exists: (file: string) => boolean = isFile,
): string {
  return isTypeScript(file) === typeScript ? file : (twinsOf(file).find(exists) ?? file);
}
