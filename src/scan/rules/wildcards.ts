import { badArgument } from '../../model/arguments.js';

const PIECE = /\*\*\/|\*\*|[*?]|\{[^{}]*\}|\[[^\]]+\]|[^\w/]/g;

function toSource(pattern: string): string {
  return pattern.replace(PIECE, (piece) => {
    if (piece.length > 1 && piece[0] === '{')
      return `(?:${piece.slice(1, -1).split(',').map(toSource).join('|')})`;
    if (piece.length > 1 && piece[0] === '[') return piece.replaceAll('\\', '\\\\').replace(/^\[!/, '[^');
    const special: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };
    return special[piece] ?? `\\${piece}`;
  });
}

/**
 * Matches whole text against `*`, `**`, `?`, `{a,b}` and `[abc]`, or the pattern taken literally.
 * Filters run in browser bundles too, where minimatch alone would take most of the size budget.
 */
export function wildcard(call: string, pattern: string): (text: string) => boolean {
  try {
    const expression = new RegExp(`^${toSource(pattern)}$`);
    return (text) => text === pattern || expression.test(text);
  } catch {
    throw badArgument(call, 'a valid pattern', pattern);
  }
}
