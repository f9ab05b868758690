/** The parser is native and recursive: a few thousand levels overflow its stack and kill the process. */
export const MAX_NESTING = 1500;

const TOKEN =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\[^])*"?|'(?:[^'\\\n]|\\[^])*'?|[\w$\u0080-\uffff]+|=>|\n|\S/g;
const TEMPLATE_TEXT = /(?:[^`\\$]+|\\[^]|\$(?!\{))*(`|\$\{)?/y;
const REGEX_TEXT = /(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
const NESTING_WORD = /^(?:new|typeof|keyof|readonly|await|yield|void|delete|do|while|for|with|if|extends)$/;
/** A link in a chain such as `a.b().c() + d` takes the parser far less stack than a bracket does. */
const LINK = 0.1;

/** What is open inside one pair of brackets. */
interface Level {
  /** The depth at which the bracket stands. */
  readonly outer: number;
  readonly template: boolean;
  operators: number;
  angles: number;
  elses: number;
}

/** The offset at which a text nests too deeply for the parser, if it does. An estimate made from tokens alone. */
export function tooDeepAt(text: string): number | undefined {
  if (text.length < MAX_NESTING) return undefined;
  const enclosing: Level[] = [];
  let level: Level = { outer: 0, template: false, operators: 0, angles: 0, elses: 0 };
  let previous = ';';
  let afterOperand = false;
  let onNewLine = false;
  const depth = (): number => level.outer + level.operators + level.angles + level.elses;
  const open = (template: boolean): void => {
    level.operators += LINK;
    enclosing.push(level);
    level = { outer: depth() + 1, template, operators: 0, angles: 0, elses: 0 };
  };
  const skip = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = TOKEN.lastIndex;
    const match = pattern.exec(text);
    if (match) TOKEN.lastIndex = pattern.lastIndex;
    return match;
  };

  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(text));) {
    const token = match[0];
    const first = token[0]!;
    if (first === '\n') onNewLine = true;
    if (first === '\n' || (first === '/' && token.length > 1)) continue;
    let isOperand = false;
    if (first === '(' || first === '[' || first === '{') open(false);
    else if (first === ')' || first === ']' || first === '}' || first === '`') {
      const inTemplate = first === '`' || level.template;
      if (first !== '`') level = enclosing.pop() ?? level;
      else level.operators += LINK;
      if (inTemplate && skip(TEMPLATE_TEXT)?.[1] === '${') open(true);
      else isOperand = true;
    } else if (first === ';') level.operators = level.angles = 0;
    else if (first === ',') level.operators = 0;
    else if (first === '<') level.angles++;
    else if (first === '>') {
      level.angles = Math.max(0, level.angles - 1);
      isOperand = true;
    } else if (first === '/' && !afterOperand && previous !== '<' && skip(REGEX_TEXT)) isOperand = true;
    else if (first === '=' || first === '?' || first === ':' || first === '@') level.operators += 0.5;
    else if (!/[\w$"'\u0080-\uffff]/.test(first)) level.operators += LINK;
    else if (token === 'else') level.elses++;
    else {
      // A statement or member ends without a semicolon where the next one begins.
      if (afterOperand && (onNewLine || previous === '}' || token === 'case'))
        level.operators = level.angles = 0;
      if (token === 'if' && previous !== 'else') level.elses = 0;
      if (NESTING_WORD.test(token)) level.operators += previous === 'else' ? 0 : 1;
      else isOperand = token !== 'return';
    }
    if (token === 'else') level.operators = 0;
    if (depth() > MAX_NESTING) return match.index;
    previous = token;
    afterOperand = isOperand;
    onNewLine = false;
  }
  return undefined;
}
