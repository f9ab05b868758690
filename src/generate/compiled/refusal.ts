import { ScanwireError, withHints } from '../../model/errors.js';
import { relativeTo } from '../../project/paths.js';
import { closest, nodesIn, parentOf, treeOf } from '../../reader/expressions/syntax-tree.js';
import type { Node } from '../../reader/expressions/syntax-tree.js';

const LONGEST_QUOTE = 80;

/** Something that cannot be written as code. It never holds a value, which may be a secret. */
export interface Refusal {
  readonly headline: string;
  /** The expression at fault, or the label of a class. */
  readonly place: Node | string | undefined;
  readonly wayOut: string;
}

/** One error for each place: a refusal inside an expression that is refused already would only repeat it. */
export function refusalErrors(refusals: readonly Refusal[], module: string): ScanwireError[] {
  const refused = new Set<Node>();
  const errors = new Map<string, ScanwireError>();
  for (const { headline, place, wayOut } of refusals) {
    const node = typeof place === 'object' ? place : undefined;
    if (closest(node, (each) => refused.has(each))) continue;
    if (node) refused.add(node);
    const { file, line } = node ? lineOf(node) : { file: relativeTo(process.cwd(), module), line: undefined };
    const at = typeof place === 'string' ? place : line ? `${file}:${line}` : file;
    const message = withHints(headline, `at ${at}`, wayOut);
    errors.set(
      message,
      new ScanwireError('not-compilable', message, typeof place === 'string' ? {} : { file, line }),
    );
  }
  return [...errors.values()];
}

/** A call in a chain is on the line of its own name. */
export function lineOf(node: Node): { file: string; line: number } {
  const { source } = treeOf(node);
  const isMethodCall = node.type === 'CallExpression' && node.callee.type === 'MemberExpression';
  const start = isMethodCall ? (node.callee as { property: Node }).property.start : node.start;
  return { file: relativeTo(process.cwd(), source.file), line: source.lineAt(start) };
}

/** An expression on one line, without the texts in it: `process.env.KEY ?? '…'`. */
export function quoted(node: Node): string {
  const { text } = treeOf(node).source;
  let [shown, from] = ['', node.start];
  for (const each of nodesIn(node, (inner) => !isText(inner)).filter(isText)) {
    const inserted =
      each.type === 'TemplateLiteral' ? each.expressions.map((part) => `\${${quoted(part)}}…`) : [];
    shown += text.slice(from, each.start) + (inserted.length > 0 ? `\`…${inserted.join('')}\`` : `'…'`);
    from = each.end;
  }
  const line = `${shown}${text.slice(from, node.end)}`.replace(/\s+/g, ' ');
  return line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}…` : line;
}

/** The key of a member or property is a name, and no value. */
function isText(node: Node): boolean {
  const parent = parentOf(node) as { key?: Node; property?: Node };
  const isString =
    node.type === 'TemplateLiteral' || (node.type === 'Literal' && typeof node.value === 'string');
  return isString && parent.key !== node && parent.property !== node;
}
