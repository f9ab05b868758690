/** The parser is native and recursive: a few thousand levels overflow its stack and kill the process. */
export const MAX_NESTING = 1000;

const TOKEN =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\[^])*"?|'(?:[^'\\\n]|\\[^])*'?|[\w$\u0080-\uffff]+|=>|\n|\S/g;
const TEMPLATE_TEXT = /(?:[^`\\$]+|\\[^]|\$(?!\{))*(`|\$\{)?/y;
const REGEX_TEXT = /(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
const OPERAND = /^[\w$"'\u0080-\uffff]/;

/** A link in a chain such as `a.b().c() + d` takes the parser far less stack than a bracket does. */
const LINK = 0.1;
const HEADS = ['if', 'while', 'for', 'with'];
const PREFIXES = [
  'new',
  'typeof',
  'keyof',
  'await',
  'yield',
  'delete',
  'do',
  'extends',
  'namespace',
  'module',
];
const INFIXES = ['as', 'satisfies', 'in', 'instanceof', 'return'];
const WEIGHTS = new Map<string, number>([
  ...[...HEADS, ...PREFIXES].map((word) => [word, 1] as const),
  ...['=', '?', ':', '=>'].map((sign) => [sign, 0.7] as const),
  ...INFIXES.map((word) => [word, LINK] as const),
]);

const SIGN = /[^\s\w,;)\]}]/g;
const OPENING_SIGN = /[([{<>=?:]/g;
const KEYWORD = new RegExp(`\\b(?:else|${[...HEADS, ...PREFIXES, ...INFIXES].join('|')})\\b`, 'g');

/** The depth of a text if nothing in it ever closed. Most files stay below the limit even so. */
function depthAtMost(text: string): number {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  return count(SIGN) * LINK + count(OPENING_SIGN) + count(KEYWORD);
}

/** What is open inside one pair of brackets. */
class Level {
  operators = 0;
  angles = 0;
  /** JSX elements and `<T>` casts. */
  tags = 0;
  elses = 0;
  /** `operators` at each `?` that still waits for its `:`. */
  readonly conditions: number[] = [];

  /** `outer` is the depth at which the bracket stands, and `opener` is the token that led to it. */
  constructor(
    readonly outer: number,
    readonly opener: string,
  ) {}

  get depth(): number {
    return this.outer + this.operators + this.angles + this.tags + this.elses;
  }

  endStatement(): void {
    this.operators = this.angles = this.tags = this.conditions.length = 0;
  }
}

/** The offset at which a text nests too deeply for the parser, if it does. An estimate made from tokens alone. */
export function tooDeepAt(text: string): number | undefined {
  if (text.length < MAX_NESTING || depthAtMost(text) < MAX_NESTING) return undefined;
  const enclosing: Level[] = [];
  let level = new Level(0, '');
  let previous = ';';
  let afterOperand = false;
  let onNewLine = false;
  const open = (opener: string): void => {
    level.operators += LINK;
    enclosing.push(level);
    level = new Level(level.depth + 1, opener);
  };
  const skip = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = TOKEN.lastIndex;
    const match = pattern.exec(text);
    if (match) TOKEN.lastIndex = pattern.lastIndex;
    return match;
  };
  const skipTemplateText = (): boolean => {
    const isOver = skip(TEMPLATE_TEXT)?.[1] !== '${';
    if (!isOver) open('`');
    return isOver;
  };

  /** Counts a token, and tells whether it ends an operand. */
  const count = (token: string): boolean => {
    switch (token) {
      case '(':
      case '[':
      case '{':
        open(HEADS.includes(previous) ? 'head' : token);
        return false;
      case ')':
      case ']':
      case '}': {
        const { opener } = level;
        level = enclosing.pop() ?? level;
        return opener === '`' ? skipTemplateText() : opener !== 'head';
      }
      case '`':
        level.operators += LINK;
        return skipTemplateText();
      case ';':
        level.endStatement();
        return false;
      case ',':
        level.operators = level.tags = level.conditions.length = 0;
        return false;
      case '<':
        level.angles++;
        return false;
      case '>':
        level.angles = Math.max(0, level.angles - 1);
        if (previous !== '/') level.tags++;
        return true;
      case '?':
        level.conditions.push(level.operators);
        level.angles = 0;
        break;
      case ':':
        level.operators = level.conditions.pop() ?? level.operators;
        break;
      case 'else':
        level.operators = 0;
        level.elses += 0.5;
        return false;
    }
    if (token === '/' && previous === '<') level.tags = Math.max(-1, level.tags - 2);
    else if (token === '/' && !afterOperand && skip(REGEX_TEXT)) return true;
    else if (token === '|') level.tags = 0;
    const isWord = OPERAND.test(token);
    // Without a semicolon, a statement or member ends where the next one begins.
    if (token === 'case' || (isWord && afterOperand && (onNewLine || previous === '}'))) level.endStatement();
    if (token === 'if' && previous !== 'else') level.elses = 0;
    const weight = WEIGHTS.get(token);
    level.operators += weight ?? (isWord ? 0 : LINK);
    return isWord && weight === undefined;
  };

  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(text));) {
    const [token] = match;
    if (token === '\n') onNewLine = true;
    else if (token[0] !== '/' || token.length === 1) {
      afterOperand = count(token);
      if (level.depth > MAX_NESTING) return match.index;
      previous = token;
      onNewLine = false;
    }
  }
  return undefined;
}
