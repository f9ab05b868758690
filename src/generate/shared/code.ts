import { isIdentifier, quote } from './names.js';

/** The text of a type. It is worked out only if it is written, since naming a type imports it. */
export type TypeText = () => string;

const WIDTH = 100;

/** `.name`, or `['any other name']`. */
export function member(name: string): string {
  return isIdentifier(name) ? `.${name}` : `[${quote(name)}]`;
}

/** A key in an object literal or a type. Unless computed, `__proto__` would set an object's prototype. */
export function propertyKey(name: string): string {
  return name === '__proto__' ? `[${quote(name)}]` : isIdentifier(name) ? name : quote(name);
}

/** Items between brackets: on one line if they fit, else on a line each. */
export function bracketed(open: string, items: readonly string[], close: string): string {
  const space = open.endsWith('{') && items.length > 0 ? ' ' : '';
  const line = `${open}${space}${items.join(', ')}${space}${close}`;
  if (items.length === 0 || (line.length <= WIDTH && !line.includes('\n'))) return line;
  return [open, ...items.map((item) => indent(`${item},`)), close].join('\n');
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

/** Names and paths may hold anything, and must not end the comment. */
export function comment(text: string): string {
  return `/** ${text.replace(/[^\p{L}\p{N} <>()[\]{},.:;'"/|&#$_-]/gu, '?')} */`;
}

export function pascalCase(text: string): string {
  return text.replace(/(?:^[^\p{L}\p{N}]*|[^\p{L}\p{N}]+)(.?)/gu, (_, first: string) => first.toUpperCase());
}
