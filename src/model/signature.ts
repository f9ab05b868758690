import { unproxied } from './mark-store.js';

/** A parameter as the function's own text shows it. */
export interface WrittenParameter {
  /** Empty for a destructured parameter. */
  name: string;
  hasDefault?: boolean;
  rest?: boolean;
  properties?: WrittenParameter[];
}

const TOKEN = /\s+|\/\/.*|\/\*[^]*?\*\/|(["'])(?:\\[^]|(?!\1).)*\1|[\p{ID_Continue}$#]+|\.\.\.|\+\+|--|[^]/uy;
const REGEX = /\/(?![/*])(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\\n])+\//y;
const TEMPLATE_TEXT = /(?:\\[^]|[^`\\$]|\$(?!\{))*(`|\$\{)/y;
/** After these a slash divides; anywhere else it starts a regular expression. */
const ENDS_VALUE =
  /^(?!(return|typeof|instanceof|in|of|case|void|delete|throw|else|do|yield|await)$)([\p{ID_Continue}$#"'`)\]]|\/.|\+\+|--)/u;

/** The tokens of JavaScript text, each with its depth in brackets. Comments and literal text hide nothing. */
function* tokens(text: string): Generator<readonly [token: string, depth: number]> {
  const open: string[] = [];
  let at = 0;
  let previous = '';
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  while (at < text.length) {
    const token = ((text[at] === '/' && !ENDS_VALUE.test(previous) && take(REGEX)) || take(TOKEN))![0];
    if (/^(\s|\/[/*])/.test(token)) continue;
    const closed = /^[)\]}]$/.test(token) ? open.pop() : undefined;
    if (token === '`' || closed === '`') {
      const isOpen = take(TEMPLATE_TEXT)?.[1] === '${';
      if (isOpen) open.push('`');
      previous = isOpen ? '{' : '`';
    } else {
      yield [token.replace(/^["'](\w.*).$/, '$1'), open.length];
      if (/^[([{]$/.test(token)) open.push(previous + token);
      // A statement follows the condition of an if or a loop.
      previous = /^(if|while|for)\($/.test(closed ?? '') ? ';' : token;
    }
  }
}

/** Reads a bracketed, comma-separated list whose opening bracket has been consumed. */
function readList(stream: Iterator<readonly [string, number]>, depth: number): WrittenParameter[] {
  const list: WrittenParameter[] = [];
  let current: WrittenParameter | undefined;
  let rest = false;
  for (let step = stream.next(); !step.done && step.value[1] >= depth; step = stream.next()) {
    const [token, level] = step.value;
    if (level > depth) continue;
    if (token === ',') current = undefined;
    else if (current) current.hasDefault ||= token === '=';
    else if (token === '...') rest = true;
    else {
      list.push((current = { name: /^[[{]/.test(token) ? '' : token, rest }));
      if (token === '{')
        current.properties = readList(stream, depth + 1).filter((property) => !property.rest);
    }
  }
  return list;
}

/**
 * The parameters of a function, or of a class's own constructor; `undefined` when a class has none, or only
 * passes its arguments on. This is the one source of names for a class whose types were never read, and it
 * has to work synchronously and in browsers, which rules out the real parser.
 */
export function writtenParameters(callable: object): readonly WrittenParameter[] | undefined {
  // A stand-in for a class whose file has not run has no text to read.
  if (Object.hasOwn(callable, '~parameters')) return Reflect.get(callable, '~parameters');
  const text = Function.prototype.toString.call(unproxied(callable));
  const isClassText = /^class\b/.test(text);
  if (isClassText && !text.includes('constructor')) return undefined;
  const stream = tokens(text);
  let before = '';
  let last = '';
  for (const [token, depth] of stream) {
    const startsConstructor = depth === 1 && last === 'constructor' && before !== '.' && before !== 'static';
    if (token === '(' && (!isClassText || startsConstructor)) {
      const list = readList(stream, depth + 1);
      const forwards = list[0]
        ? list[0].rest
        : (isClassText ? /super\(\.\.\.arguments\)/ : /\.apply\(this, ?arguments\)/).test(text);
      return forwards && (!list[0] || /^class\b[^{]*\bextends\b/.test(text)) ? undefined : list;
    }
    [before, last] = [last, token];
  }
  return undefined;
}
