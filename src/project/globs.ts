import { posix } from 'node:path';
import { micromatch, minimatch } from './libraries.js';
import { isCode, spellingsOf } from './module-names.js';

// One dialect, fast-glob's. The commonest globs are matched here, since its libraries would add a seventh to a third
// to a warm start.

/** `**`, or a plain name or `*` and a plain ending, with or without `**` before it. */
const SIMPLE_GLOB = /^(?:\*\*|(\*\*\/)?(\*|(?=\w))([\w.-]*)(?:\{(\w+(?:,\w+)+)\})?)$/;

/** A glob that only asks what a file or folder is called. */
export interface SimpleGlob {
  /** Whether it looks into folders. */
  readonly deep: boolean;
  matches(name: string): boolean;
}

export function simpleGlob(glob: string): SimpleGlob | undefined {
  const parts = SIMPLE_GLOB.exec(glob);
  if (!parts) return undefined;
  const [, , star = '*', text = '', choices = ''] = parts;
  const texts = choices.split(',').map((choice) => text + choice);
  const matches = (name: string): boolean =>
    star ? texts.some((each) => name.endsWith(each)) : texts.includes(name);
  return { deep: glob.startsWith('**'), matches };
}

/** A glob, and those for the modules that it names without their extension, as `old/job` names `old/job.ts`. */
export function withExtensions(glob: string): string[] {
  const last = glob.slice(glob.lastIndexOf('/') + 1);
  if (/[*?]|^!|^$|\.\{[\w,]+\}+$/.test(last) || isCode(last)) return [glob];
  return [
    glob,
    `${glob}.{${spellingsOf('')
      .map((extension) => extension.slice(1))
      .join()}}`,
  ];
}

/** What a glob leaves out when fast-glob is told to ignore it. Paths are relative, with `/`. */
export interface Ignored {
  file(path: string): boolean;
  /** Whether all beneath a folder is left out: only by a glob that ends in a plain name, or in `**`. */
  folder(path: string): boolean;
}

/** `lead` is that of the glob's pattern, and the paths start with it too. */
export function ignoredBy(glob: string, lead: string): Ignored {
  const folderName = /^(\*\*\/[\w-]+)\/\*\*$/.exec(glob)?.[1];
  const [own, ...others] = withExtensions(folderName ?? glob).map(simpleGlob);
  if (!own?.deep || others.includes(undefined)) return ignoredByLibrary(lead + glob);
  const isName = !posix.basename(folderName ?? glob).includes('*');
  return {
    file: (path) => !folderName && [own, ...others].some((each) => each!.matches(posix.basename(path))),
    folder: (path) => isName && own.matches(posix.basename(path)),
  };
}

function ignoredByLibrary(glob: string): Ignored {
  const { braces, makeRe, scan } = micromatch();
  const expand = (each: string): string[] =>
    braces(each, { expand: true, nodupes: true, keepEscaping: true });
  const compile = (globs: string[]): RegExp[] =>
    globs
      .filter(Boolean)
      .map((each) => makeRe(each.replace(/\/{2,}/g, '/'), { dot: true, posix: true, strictSlashes: false }));
  const files = compile(withExtensions(glob).flatMap(expand));
  const folders = compile(
    expand(glob).filter((each) => each.endsWith('/**') || !scan(posix.basename(each)).isGlob),
  );
  return {
    file: (path) => files.some((each) => each.test(path)),
    folder: (path) => folders.some((each) => each.test(path) || each.test(`${path}/`)),
  };
}

/** Tests the name of a package. */
export function nameMatcher(pattern: string): (name: string) => boolean {
  if (!isNameGlob(pattern)) return (name) => name === pattern;
  // fast-glob reads `(a|b)` as a choice, which minimatch spells `@(a|b)`.
  const glob = new (minimatch().Minimatch)(pattern.replace(/(?<![@?*+!\\])\(/g, '@('), { nonegate: true });
  return (name) => glob.match(name);
}

export function isNameGlob(pattern: string): boolean {
  return /[*?[{(]/.test(pattern);
}
