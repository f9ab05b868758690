import { ScanwireError, show, withHints } from '../model/errors.js';
import { isNear } from '../model/near-names.js';
import { nameMatcher } from '../project/globs.js';
import { relativeTo } from '../project/paths.js';
import { exclusionOf, parsePattern } from '../project/pattern.js';
import type { Pattern } from '../project/pattern.js';

// An exclusion, or one of the choices in `{a,b}`, may rightly match nothing: a production build has no fakes.
// So it draws a warning only where a slightly different one would have changed what is scanned.

export function idleExclusion(call: string, pattern: string, meant: string): ScanwireError {
  const message = withHints(
    `The pattern ${show(pattern)} of ${call}() excludes nothing, though ${show(meant)} would.`,
    `Correct or remove it. If it is right as it is, pass { optional: true } as the last argument of ${call}().`,
  );
  return new ScanwireError('idle-exclusion', message, { pattern, meant });
}

export function idleChoice(pattern: string, choice: string, meant: string): ScanwireError {
  const message = withHints(
    `In the pattern ${show(pattern)}, ${show(choice)} finds no file, though ${show(meant)} is there.`,
    'Correct or remove it. If it is right as it is, pass { optional: true } as the last argument of from().',
  );
  return new ScanwireError('idle-choice', message, { pattern, choice, meant });
}

/** The words in the paths of some files. */
function wordsIn(base: string, files: readonly string[]): string[] {
  return [...new Set(files.flatMap((file) => relativeTo(base, file).split(/[/.]/)))];
}

/** Each choice of a glob that none of the `found` files has, with the word in `all` files that it may be meant as. */
export function misspeltChoices(
  { root, glob }: Pattern,
  found: readonly string[],
  all: () => readonly string[],
): [choice: string, meant: string][] {
  const choices = glob.match(/(?<=[{(,|])[\w-]{4,}(?=[}),|])/g) ?? [];
  const used = choices.length > 0 ? wordsIn(root, found) : [];
  const idle = choices.filter((choice) => !used.some((word) => word.includes(choice)));
  const unused = idle.length > 0 ? wordsIn(root, all()).filter((word) => !used.includes(word)) : [];
  return idle.flatMap((choice) => {
    const meant = unused.find((word) => isSlip(choice, word));
    return meant ? [[choice, meant]] : [];
  });
}

/** The `!` pattern, one slip away from `text`, that excludes one of these files. */
export function meantExclusion(text: string, base: string, files: readonly string[]): string | undefined {
  const names = wordsIn(base, files);
  // Words, and what lies between them.
  const pieces = text.split(/([\w-]+)/);
  const respelt = pieces.flatMap((word, at) =>
    at % 2 === 0
      ? []
      : names.filter((name) => isSlip(word, name)).map((name) => pieces.with(at, name).join('')),
  );
  // A pattern starts at the base, and not in the folders that the other patterns name.
  const deeper = /^!(?:\*\*|\.\.|\/)/.test(text) ? [] : [text.replace(/^!(?:\.\/)?/, '!**/')];
  // A wildcard at the end excludes files, and no folder.
  return [...respelt, ...deeper, `${text}/**`].find((candidate) => {
    const excludes = exclusionOf([parsePattern(candidate, base)])!;
    return files.some((file) => excludes(file, file, false));
  });
}

/** The package that an exclusion misspells, or names without its scope. */
export function meantPackage(pattern: string, names: readonly string[]): string | undefined {
  const matches = nameMatcher(pattern);
  const unscoped = (name: string): string => name.slice(name.indexOf('/') + 1);
  return names.find((name) => matches(unscoped(name)) || isSlip(unscoped(pattern), unscoped(name)));
}

/** Short words that differ in a letter are often both meant, as `mocks` and `locks` are. */
function isSlip(word: string, name: string): boolean {
  const isReplacement =
    word.length === name.length &&
    [...word.toLowerCase()].sort().join() !== [...name.toLowerCase()].sort().join();
  return word !== name && isNear(word, name) && (!isReplacement || word.length > 6);
}
