import { badArgument } from '../../model/arguments.js';

// Filters run in browser bundles too, where minimatch alone would take most of the size budget. So this matches
// fast-glob's dialect by itself, with `dot: true`, and refuses the corners of it that it would match differently.

/** As for fast-glob, a pattern without these is plain text, even with parentheses in it. */
const DYNAMIC = /[*?]|\[.+\]|[@+!]\(|\(.*\|.*\)|\{.*,.*\}/;
const INNERMOST_BRACES = /\{([^{}]*,[^{}]*)\}/;
/** Negation, ranges in braces, POSIX classes, and the quantifiers of regular expressions. */
const REFUSED = /^!(?!\()|\{[^{},/]+\.\.[^{},/]+\}|\[:|[)\]]\+(?!\()|\)\?(?!\()|\(\?|\\/;
const PIECE = /[@?*+]?\(|[)|]|\*+(?!\()|\?|\[[!^]?[^\]]+\]|[^\w]/g;

export function isPlain(pattern: unknown): pattern is string {
  return typeof pattern === 'string' && !DYNAMIC.test(pattern);
}

function escape(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

/** Backslashes are separators of Windows, unless one escapes a closing bracket: no folder's name starts with that. */
export function withoutBackslashes(folder: string): string {
  return folder.replaceAll('\\', /\\[)\]}]/.test(folder) ? '' : '/');
}

export function expandBraces(pattern: string): string[] {
  const [whole, choices] = INNERMOST_BRACES.exec(pattern) ?? [];
  return whole
    ? choices!.split(',').flatMap((each) => expandBraces(pattern.replace(whole, () => each)))
    : [pattern];
}

/** The source of a regular expression for one name. */
function nameSource(segment: string): string {
  const negated = /^!(\([^()]*\))$/.exec(segment);
  if (negated) return `(?!${nameSource(negated[1]!)}/)[^/]+`;
  if (segment.includes('!(')) throw new SyntaxError(segment);
  const closers: string[] = [];
  return segment.replace(PIECE, (piece) => {
    if (piece.endsWith('(')) {
      closers.push(`)${piece.replace(/[@(]/g, '')}`);
      return '(?:';
    }
    if (piece === ')') return closers.pop() ?? piece;
    if (piece === '|' && closers.length > 0) return piece;
    if (piece[0] === '*') return '[^/]*';
    if (piece === '?') return '[^/]';
    return piece.length > 1 ? `(?!/)${piece.replace(/^\[!/, '[^')}` : escape(piece);
  });
}

/**
 * A test of a name, or of a folder's path, that is given with `/` after each segment. With `orBeneath`, more
 * segments may follow. As in `from`, a segment also matches a folder that is called just that, such as `[id]`.
 */
export function wildcard(call: string, pattern: string, orBeneath = false): RegExp {
  const toSource = (segment: string): string => {
    if (segment === '**') return '(?:[^/]+/)*';
    return isPlain(pattern) ? `${escape(segment)}/` : `(?:${escape(segment)}|${nameSource(segment)})/`;
  };
  try {
    if (REFUSED.test(pattern)) throw new SyntaxError(pattern);
    const sources = expandBraces(pattern).map((each) =>
      each
        .split('/')
        .filter((segment) => segment && segment !== '.')
        .map(toSource)
        .join(''),
    );
    return new RegExp(`^(?:${sources.join('|')})${orBeneath ? '' : '$'}`);
  } catch {
    const hint =
      'It takes *, **, ?, [abc], {a,b}, @(a|b) and its kin, and !(a|b) for a whole name. To leave classes out, use except().';
    throw badArgument(call, 'a valid pattern', pattern, hint);
  }
}
