import { ScanwireError, show, withHints } from '../model/errors.js';
import { acceptHint, isSlip, respellings } from '../model/near-names.js';
import { statOf } from '../project/files.js';
import { nameMatcher } from '../project/globs.js';
import { isCode, isTypeScript } from '../project/module-names.js';
import { isWithin, relativePath, relativeTo } from '../project/paths.js';
import { exclusionOf, parsePattern } from '../project/pattern.js';
import type { Pattern } from '../project/pattern.js';

// An exclusion, or one of the choices in `{a,b}`, may rightly match nothing: a production build has no fakes.
// So it draws a warning only where a slightly different one would have changed what is scanned.

type Call = 'from' | 'fromPackages';

export function idleExclusion(call: Call, pattern: string, meant: string): ScanwireError {
  const headline = `The pattern ${show(pattern)} of ${call}() fails to exclude what ${show(meant)} would.`;
  return new ScanwireError(
    'idle-exclusion',
    withHints(headline, 'Correct or remove it.', acceptHint('pattern', pattern)),
    { pattern, meant },
  );
}

/** A warning for each choice of a pattern that finds nothing, where another spelling `findsMore`. */
export function idleChoices(
  call: Call,
  pattern: string,
  found: () => readonly string[],
  all: () => readonly string[],
  findsMore: (respelt: string) => boolean,
): ScanwireError[] {
  const hint = `Correct or remove it. If it is right, pass { optional: true } as the last argument of ${call}().`;
  return respeltChoices(pattern, found, all).flatMap((spellings) => {
    const slip = spellings.find(({ text }) => findsMore(text));
    if (!slip) return [];
    const { choice, meant } = slip;
    const headline = `In the pattern ${show(pattern)}, ${show(choice)} finds nothing, though ${show(meant)} would.`;
    return new ScanwireError('idle-choice', withHints(headline, hint), { pattern, choice, meant });
  });
}

interface Respelling {
  readonly choice: string;
  readonly meant: string;
  /** The whole pattern, with `meant` in place of `choice`. */
  readonly text: string;
}

/** For each choice that none of the `matched` paths has, the words in `all` paths that it may be meant as. */
function respeltChoices(
  pattern: string,
  matched: () => readonly string[],
  all: () => readonly string[],
): Respelling[][] {
  const choices = [...pattern.matchAll(/[{(][^{}()]*[})]/g)]
    .flatMap((group) =>
      [...group[0].matchAll(/[\p{L}\d_-]{3,}/gu)].map((word) => [word[0], group.index + word.index] as const),
    )
    .filter(([choice]) => !isCode(`.${choice}`));
  const used = new Set(choices[0] && wordsIn(matched()));
  const idle = choices.filter(([choice]) => !used.has(choice));
  const words = idle[0] ? wordsIn(all()) : [];
  return idle.map(([choice, at]) =>
    words
      .filter((meant) => isSlip(choice, meant))
      .map((meant) => ({
        choice,
        meant,
        text: pattern.slice(0, at) + meant + pattern.slice(at + choice.length),
      })),
  );
}

/** The names in some paths, and their words: `shop/cartRules.ts` has `cartRules`, `cart` and `Rules`. */
function wordsIn(paths: readonly string[]): string[] {
  const names = new Set(paths.flatMap((path) => path.split(/[/.@]/)));
  return [...new Set([...names].flatMap((name) => [name, ...name.split(/[_-]|(?=\p{Lu})/u)]))];
}

/** One `from` call, once its search is over. The paths are absolute. */
export interface FinishedSearch {
  readonly base: string;
  /** Those that do not exclude. */
  readonly patterns: readonly Pattern[];
  readonly kept: readonly string[];
}

/** The `!` pattern, a slip away from this one, that would exclude some of what was kept. */
export function meantExclusion(
  exclusion: Pattern,
  excluded: readonly string[],
  { base, patterns, kept }: FinishedSearch,
): string | undefined {
  const { text, root, glob } = exclusion;
  const relative = (paths: readonly string[]) => (): string[] => paths.map((path) => relativeTo(base, path));
  const excludedBy = (candidate: string): string[] => {
    const files = kept.filter(excludes(candidate, base));
    // Beside `jobs`, `!jobs/*` means the files directly in it, since nobody scans a folder to exclude all of it.
    return candidate === `${text}/**` && text.endsWith('/*') && files.length === kept.length ? [] : files;
  };
  const isMeant = (candidate: string): boolean =>
    // The folder `seeds` may be absent from a build that has the file `seed.js`.
    excludedBy(candidate).some((file) => `${candidate}s` !== text || !isModuleCalled(file, candidate));
  if (excluded[0])
    return respeltChoices(text, relative(excluded), relative(kept))
      .flat()
      .find((each) => isMeant(each.text))?.text;

  // What is there is spelt rightly, even if it holds nothing to exclude.
  const respelt = !glob && statOf(root) ? [] : respellings(text, wordsIn(relative(kept)()));
  // A wildcard at the end excludes files and no folder, and after one the extension cannot be left out.
  const completed = glob ? [`${text}/**`, `${text}.ts`, text.replaceAll('\\', '/')] : [];
  const anywhere = (each: string): string => each.replace(/^!(?:\.?\/)?/, '!**/');
  const found = [...respelt, ...completed].find(isMeant);
  if (found || /^!(?:\*\*|\.\.)/.test(text)) return found;
  if (patterns.some((pattern) => canMeet(exclusion, pattern))) {
    // A build may lack the files at the top that `!*.config.ts` is for, but the sources do not.
    return text.startsWith('!*') && excludedBy(anywhere(text)).some(isTypeScript)
      ? anywhere(text)
      : undefined;
  }
  // A pattern starts at the base: neither in the folders that the others name, nor at the root of the project.
  const segments = text.slice(1).split('/');
  const shortened = segments.slice(1).map((_, at) => `!${segments.slice(at + 1).join('/')}`);
  return [...[text, ...respelt].map(anywhere), ...shortened.filter((each) => /^!\w/.test(each))].find(
    isMeant,
  );
}

/** A test of whether a `!` pattern excludes a file. */
export function excludes(text: string, base: string): (file: string) => boolean {
  const exclusion = exclusionOf([parsePattern(text, base)])!;
  return (file) => exclusion(file, file, false);
}

function isModuleCalled(file: string, pattern: string): boolean {
  const [name] = /[^/!]*$/.exec(pattern)!;
  return /[^\\/]*$/.exec(file)![0].startsWith(`${name}.`);
}

/** Whether an exclusion could match something that a pattern finds, were there more files. */
function canMeet(exclusion: Pattern, { root, glob }: Pattern): boolean {
  if (isWithin(root, exclusion.root)) {
    const [name] = relativePath(root, exclusion.root).split('/');
    const [first = ''] = glob.split('/');
    return !name || !/^[{(][^{(]*[})]$/.test(first) || nameMatcher(first)(name);
  }
  if (!isWithin(exclusion.root, root)) return false;
  const depth = relativePath(exclusion.root, root).split('/').length;
  return !exclusion.glob || exclusion.glob.includes('**') || exclusion.glob.split('/').length > depth;
}

/** The exclusion, a slip away from this one, that would leave out one of the `kept` packages. */
export function meantPackage(
  text: string,
  excluded: readonly string[],
  kept: readonly string[],
  canMatch: boolean,
): string | undefined {
  const scopes = new Set(kept.flatMap((name) => /^@[^/]+\//.exec(name) ?? []));
  const respelt = excluded[0]
    ? respeltChoices(
        text,
        () => excluded,
        () => kept,
      )
        .flat()
        .map((each) => each.text)
    : respellings(text, wordsIn(kept));
  const isUnscoped = !excluded[0] && !canMatch && !text.startsWith('!@');
  const scoped = [...(isUnscoped ? scopes : [])].flatMap((scope) =>
    [text, ...respelt].map((each) => `!${scope}${each.slice(1)}`),
  );
  return [...respelt, ...scoped].find((each) => kept.some(nameMatcher(each.slice(1))));
}
