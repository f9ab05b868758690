import nodePath from 'node:path';
import type { PlatformPath } from 'node:path';
import { ignoredBy } from './globs.js';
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
  /**
   * What stands in for the literal start when the glob is matched: a made-up folder, or nothing if there was none.
   * fast-glob reads `**.js` as any depth only at the very start of a pattern.
   */
  readonly lead: '_/' | '';
}

/** Whether a file, or a folder with all beneath it, is excluded, given the path that reached it and its real path. */
export type Exclusion = (path: string, real: string, folder: boolean) => boolean;

const GLOB_SYNTAX = /[*?[\]{}()\\]/;
/** An extension, or several in braces, at the end of the glob or of an alternative in its last braces. */
const EXTENSIONS = /\.(?:(\w+)|\{([\w,]+)\})(?=$|\}$|,[^/{]*\}$)/g;

export function parsePattern(text: string, base: string, path: PlatformPath = nodePath): Pattern {
  const negated = text.startsWith('!') && !text.startsWith('!(');
  const written = negated ? text.slice(1) : text;
  const start = path.parse(written).root;
  const parts = written.slice(start.length).split(path.sep === '/' ? '/' : /[\\/]/);
  const segments = parts.filter((segment) => segment !== '' && segment !== '.');
  let root = path.resolve(base, start);
  let lead: Pattern['lead'] = start ? '_/' : '';
  while (segments[0] !== undefined) {
    const next = path.join(root, segments[0]);
    // Names such as `[id]` and `work (old)` are glob syntax only where nothing is called that.
    const literal =
      !GLOB_SYNTAX.test(segments[0]) || (!segments[0].includes('*') && namedBy(next).length > 0);
    if (!literal) break;
    root = next;
    lead = '_/';
    segments.shift();
  }
  // A slash at the end of a glob means folders alone.
  if (segments.length > 0 && parts.at(-1) === '') segments.push(negated ? '**' : '');
  return { text, negated, root, lead, glob: segments.join('/').replace(EXTENSIONS, widen) };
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

/** Joins `!` patterns into one test. */
export function exclusionOf(
  patterns: readonly Pattern[],
  onMatch?: (pattern: Pattern, path: string) => void,
): Exclusion | undefined {
  const tests = patterns.map(excluding);
  if (tests.length === 0) return undefined;
  return (path, real, folder) => {
    const matching = patterns.filter((_, at) => tests[at]!(path, real, folder));
    for (const pattern of matching) onMatch?.(pattern, path);
    return matching.length > 0;
  };
}

function excluding({ text, root, glob, lead }: Pattern): Exclusion {
  const realRoot = realPath(root);
  if (glob === '' || glob === '**') {
    const files = new Set(statOf(root)?.isDirectory() ? [] : spellingsOf(root));
    return (path, real) => isWithin(root, path) || isWithin(realRoot, real) || files.has(path);
  }
  const ignored = ignoredBy(glob, lead);
  // `!**/fakes` is meant for every pattern beside it, those that start with `../` too.
  const anywhere = /^!(?:\.\/)?\*\*/.test(text);
  const matches = (from: string, path: string, folder: boolean): boolean => {
    if (path === from || (!anywhere && !isWithin(from, path))) return false;
    const rest = lead + relativeTo(from, path).replace(/^(?:\.\.\/)+/, '');
    if (folder ? ignored.folder(rest) : ignored.file(rest)) return true;
    // A search may start below an excluded folder.
    for (let end = rest.indexOf('/', lead.length); end > 0; end = rest.indexOf('/', end + 1))
      if (ignored.folder(rest.slice(0, end))) return true;
    return false;
  };
  return (path, real, folder) =>
    matches(root, path, folder) || (real !== path && matches(realRoot, real, folder));
}
