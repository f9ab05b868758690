import nodePath from 'node:path';
import type { PlatformPath } from 'node:path';
import { globMatcher, withExtensions } from './globs.js';
import { familyOf, spellingsOf } from './module-names.js';
import { isWithin, relativeTo } from './paths.js';
import { realPath, statOf } from './files.js';

/** A pattern of `from`, split so that no folder's name is ever read as glob syntax. */
export interface Pattern {
  /** As the user wrote it. */
  readonly text: string;
  readonly negated: boolean;
  /** The absolute path that its literal start names. */
  readonly root: string;
  /** The rest, with `/`. Empty for a plain path. */
  readonly glob: string;
}

/** Whether a file or folder is excluded, given the path that reached it and its real path. */
export type Exclusion = (path: string, real: string, folder: boolean) => boolean;

const GLOB_SYNTAX = /[*?[\]{}()\\]/;
/** An extension, or several in braces, at the end of the glob or of an alternative in its last braces. */
const EXTENSIONS = /\.(?:(\w+)|\{([\w,]+)\})(?=$|\}$|,[^/{]*\}$)/g;

export function parsePattern(text: string, base: string, path: PlatformPath = nodePath): Pattern {
  const negated = text.startsWith('!') && !text.startsWith('!(');
  const written = negated ? text.slice(1) : text;
  const start = path.parse(written).root;
  const segments = written
    .slice(start.length)
    .split(path.sep === '/' ? '/' : /[\\/]/)
    .filter((segment) => segment !== '' && segment !== '.');
  let root = path.resolve(base, start);
  while (segments[0] !== undefined) {
    const next = path.join(root, segments[0]);
    // Names such as `[id]` and `work (old)` are glob syntax only where nothing is called that.
    const literal =
      !GLOB_SYNTAX.test(segments[0]) || (!segments[0].includes('*') && namedBy(next).length > 0);
    if (!literal) break;
    root = next;
    segments.shift();
  }
  return { text, negated, root, glob: segments.join('/').replace(EXTENSIONS, widen) };
}

/** Lets `*.ts` find the compiled files too, and `*.js` the sources. */
function widen(written: string, one: string | undefined, several: string | undefined): string {
  const extensions = new Set((one ?? several ?? '').split(',').flatMap((name) => familyOf(`.${name}`)));
  return extensions.size === 1 ? written : `.{${[...extensions].map((name) => name.slice(1)).join(',')}}`;
}

/** What a plain path names: the folder or file itself, or the module under another extension. */
export function namedBy(path: string): string[] {
  return statOf(path) ? [path] : spellingsOf(path).filter(statOf);
}

/** Joins `!` patterns into one test. Excluding a folder excludes all beneath it. */
export function exclusionOf(
  patterns: readonly Pattern[],
  onMatch?: (pattern: Pattern) => void,
): Exclusion | undefined {
  const tests = patterns.map(excluding);
  if (tests.length === 0) return undefined;
  return (path, real, folder) => {
    const matching = patterns.filter((_, at) => tests[at]!(path, real, folder));
    for (const pattern of matching) onMatch?.(pattern);
    return matching.length > 0;
  };
}

function excluding({ text, root, glob }: Pattern): Exclusion {
  const realRoot = realPath(root);
  if (glob === '' || glob === '**') {
    const files = new Set(statOf(root)?.isDirectory() ? [] : spellingsOf(root));
    return (path, real) => isWithin(root, path) || isWithin(realRoot, real) || files.has(path);
  }
  // `**/fakes/**` needs no library, and no folder that it names need be listed.
  const folders = /^(\*\*\/[\w-]+)\/\*\*$/.exec(glob)?.[1];
  const matchesFolder = globMatcher(folders ?? glob);
  const fileTests = folders ? [] : withExtensions(glob).map(globMatcher);
  // `!**/fakes` is meant for every pattern beside it, those that start with `../` too.
  const anywhere = /^!(?:\.\/)?\*\*/.test(text);
  const matches = (from: string, path: string, folder: boolean): boolean => {
    if (path === from || (!anywhere && !isWithin(from, path))) return false;
    const rest = relativeTo(from, path).replace(/^(?:\.\.\/)+/, '');
    if (folder ? matchesFolder(rest) : fileTests.some((test) => test(rest))) return true;
    // A search may start below an excluded folder.
    for (let end = rest.indexOf('/'); end > 0; end = rest.indexOf('/', end + 1))
      if (matchesFolder(rest.slice(0, end))) return true;
    return false;
  };
  return (path, real, folder) =>
    matches(root, path, folder) || (real !== path && matches(realRoot, real, folder));
}
