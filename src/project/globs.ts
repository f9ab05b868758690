import { micromatch, minimatch } from './libraries.js';
import { isCode, spellingsOf } from './module-names.js';

// One dialect, fast-glob's. The commonest globs are matched here, since its libraries take milliseconds to load.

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
  if (/[*?]|^!|\.\{[\w,]+\}+$/.test(last) || isCode(last)) return [glob];
  return [
    glob,
    `${glob}.{${spellingsOf('')
      .map((extension) => extension.slice(1))
      .join()}}`,
  ];
}

/** Tests a relative path, with `/`, as fast-glob tests it with `dot: true`. */
export function globMatcher(glob: string): (path: string) => boolean {
  const simple = simpleGlob(glob);
  if (simple)
    return (path) =>
      simple.matches(simple.deep ? path.slice(path.lastIndexOf('/') + 1) : path) &&
      (simple.deep || !path.includes('/'));
  const { braces, makeRe } = micromatch();
  const expressions = braces(glob, { expand: true, nodupes: true, keepEscaping: true })
    .filter(Boolean)
    .map((each) => makeRe(each.replace(/\/{2,}/g, '/'), { dot: true, posix: true, strictSlashes: false }));
  return (path) => expressions.some((expression) => expression.test(path));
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
