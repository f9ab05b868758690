import { remember } from '../link/graph.js';
import { keyOf, pathOf } from '../syntax/nodes.js';
import { parentOf, patternAround, treeOf } from './syntax-tree.js';
import type { Node } from './syntax-tree.js';

/** A variable, by its declaration, and the members that are taken of it. */
export interface Access {
  readonly declaration: Node;
  readonly path: readonly string[];
}

/** An expression that changes a variable, or the part of it at `path`. */
export interface Write {
  readonly node: Node;
  readonly path: readonly string[];
  /** For a method whose result is dropped, which may be `client.configure()` or only `config.validate()`. */
  readonly isGuess?: boolean;
}

const WRAPPER = /^(TS(As|Satisfies|NonNull|Instantiation)|Chain|Await)Expression$|^TSTypeAssertion$/;

/** The methods that change an array, a map or a set. */
const MUTATOR = /^(push|pop|shift|unshift|splice|sort|reverse|fill|set|add|delete|clear)$/;

const LOG_METHOD = /^(log|trace|debug|verbose|info|warn|error|fatal|assert|dir|table|time|timeEnd)$/;

const CHANGES_ITS_ARGUMENT =
  /^(Object|Reflect)\.(assign|set|defineProperty|defineProperties|deleteProperty)$/;

/** What stands inside a type assertion or an `await`, which give the same value. */
export function wrappedBy(node: Node): Node | undefined {
  if (node.type === 'SequenceExpression') return node.expressions.at(-1);
  if (!WRAPPER.test(node.type)) return undefined;
  return node.type === 'AwaitExpression' ? node.argument : (node as { expression: Node }).expression;
}

/** The whole of `a.b.c` for its `a`, and the names of its members as far as they are written out. */
export function memberChainFrom(start: Node): { node: Node; path: string[] } {
  const keys: (string | undefined)[] = [];
  for (let node = start; ;) {
    const parent = parentOf(node)!;
    if (parent.type === 'MemberExpression' && parent.object === node) keys.push(memberName(parent));
    else if (wrappedBy(parent) !== node)
      return {
        node,
        path: keys.slice(0, keys.includes(undefined) ? keys.indexOf(undefined) : undefined) as string[],
      };
    node = parent;
  }
}

/** The name of a member or property, `#private` ones too, unless it is computed. */
export function memberName(node: Node): string | undefined {
  const key = 'property' in node ? node.property : 'key' in node ? node.key : undefined;
  if (key?.type === 'PrivateIdentifier') return `#${key.name}`;
  return key && keyOf(key, 'computed' in node && node.computed);
}

/** Whether changing the part at one path can change the part at the other. */
export function overlap(one: readonly string[], other: readonly string[]): boolean {
  return one.every((name, at) => (other[at] ?? name) === name);
}

/** The assignment that a reference is the target of, or the call that is made in order to change it. */
export function writeThrough(reference: Node): Write | undefined {
  const { node, path } = memberChainFrom(reference);
  const parent = parentOf(patternAround(node))!;
  if (isAssigned(node)) return { node: parent, path };
  if (parent.type !== 'CallExpression') return undefined;
  if (parent.arguments[0] === node && CHANGES_ITS_ARGUMENT.test(pathOf(parent.callee)?.join('.') ?? ''))
    return { node: parent, path };
  const method = parent.callee === node ? path.at(-1) : undefined;
  if (method === undefined || method === 'forEach' || isLogging(parent)) return undefined;
  const isGuess = !MUTATOR.test(method);
  return !isGuess || isResultUnused(parent) ? { node: parent, path: path.slice(0, -1), isGuess } : undefined;
}

/** A statement such as `logger.info(…)`. It is run for its effect, but leaves nothing that a program reads. */
export function isLogging(node: Node): boolean {
  const method = node.type === 'CallExpression' && memberName(node.callee);
  return !!method && LOG_METHOD.test(method) && isResultUnused(node);
}

function isResultUnused(call: Node): boolean {
  const { node } = memberChainFrom(call);
  const parent = parentOf(node)!;
  if (parent.type === 'CallExpression') return parent.callee === node && isResultUnused(parent);
  return (
    parent.type === 'ExpressionStatement' || (parent.type === 'UnaryExpression' && parent.operator === 'void')
  );
}

/** What may change a value, in the files that declare the variables that lead to it. */
export function writesTo(variables: readonly Access[]): Write[] {
  // What the methods of a class assign is among the writes through its `this`.
  const isOfClass = variables.some(({ declaration }) => declaration.type === 'ClassBody');
  return variables.flatMap(({ declaration, path }) =>
    treeOf(declaration)
      .referencesTo(declaration)
      .flatMap((reference) => writeThrough(reference) ?? [])
      .filter((write) => overlap(write.path, path) && !(isOfClass && write.path.length === 0)),
  );
}

const reassigned = new WeakMap<Node, boolean>();

export function isReassigned(declaration: Node): boolean {
  return remember(reassigned, declaration, () =>
    treeOf(declaration).referencesTo(declaration).some(isAssigned),
  );
}

function isAssigned(node: Node): boolean {
  const target = patternAround(node);
  const parent = parentOf(target)!;
  if (parent.type === 'AssignmentExpression') return parent.left === target;
  return (
    parent.type === 'UpdateExpression' || (parent.type === 'UnaryExpression' && parent.operator === 'delete')
  );
}
