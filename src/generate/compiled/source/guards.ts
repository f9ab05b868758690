import type { Expression } from '../../../reader/expressions/origins.js';
import { closest, isFunctionNode, nodesIn, parentOf } from '../../../reader/expressions/syntax-tree.js';
import type { Node } from '../../../reader/expressions/syntax-tree.js';
import { memberName } from '../../../reader/expressions/variables.js';
import { remember } from '../../../reader/link/graph.js';
import { isCallback } from './running-code.js';

/** An expression that the wiring depends on. */
export interface Influence extends Expression {
  /**
   * True for a condition, a key or the test of a branch, which must be known to be the same everywhere.
   * Anything else, such as a pattern or a class, must only not come from the environment or the platform.
   */
  readonly decides: boolean;
}

/** The parts of a branch or a loop that decide what runs. Where a `catch` goes on, that is all that may throw. */
export function testsIn(node: Node): Node[] {
  if (node.type === 'LogicalExpression') return [node.left];
  if (node.type === 'SwitchStatement')
    return [node.discriminant, ...node.cases.flatMap(({ test }) => test ?? [])];
  if (node.type === 'TryStatement')
    return node.handler && !nodesIn(node.handler).some(isAbort) ? node.block.body : [];
  return 'test' in node && node.test ? [node.test] : [];
}

function isAbort(node: Node): boolean {
  return (
    node.type === 'ThrowStatement' || (node.type === 'CallExpression' && memberName(node.callee) === 'exit')
  );
}

/** `list`, for the callback in `list.forEach(…)`. */
export function receiverOf(callback: Node): Node[] {
  const call = parentOf(callback);
  return isCallback(callback) && call?.type === 'CallExpression' && call.callee.type === 'MemberExpression'
    ? [call.callee.object]
    : [];
}

/** What decides whether, and how often, a node runs: the branches and loops around it, and earlier exits. */
export function guardsOf(node: Node): Influence[] {
  const body = closest(
    node,
    (each) => each.type === 'Program' || (isFunctionNode(each) && !isCallback(each)),
  )!;
  const isAround = (each: Node | undefined): boolean =>
    closest(node, (other) => other === each) !== undefined;
  const exits = exitsIn(body).filter(([exit, left]) => exit.start < node.start && isAround(left));
  return [node, ...exits.map(([exit]) => exit)].flatMap((start) => {
    const guards: Influence[] = [];
    for (let child = start, parent; (parent = parentOf(child)); child = parent) {
      const tests = testsIn(parent).filter((test) => test !== child);
      const isLoop = parent.type === 'ForOfStatement' || parent.type === 'ForInStatement';
      const lists = isLoop ? [(parent as { right: Node }).right] : receiverOf(parent);
      guards.push(
        ...[...tests, ...lists].map((each) => ({ node: each, path: [], decides: tests.includes(each) })),
      );
    }
    return guards;
  });
}

const exits = new WeakMap<Node, [Node, Node | undefined][]>();

/** Each `return`, `break` and `continue`, with the function, loop or switch that it leaves. */
function exitsIn(body: Node): [exit: Node, left: Node | undefined][] {
  return remember(exits, body, () =>
    nodesIn(body).flatMap((each): [Node, Node | undefined][] => {
      if (each.type === 'ReturnStatement') return [[each, closest(each, isFunctionNode)]];
      if (each.type !== 'BreakStatement' && each.type !== 'ContinueStatement') return [];
      const kinds = each.label
        ? /^Labeled/
        : each.type === 'BreakStatement'
          ? /^(For|While|DoWhile|Switch)\w*Statement/
          : /^(For|While|DoWhile)/;
      return [[each, closest(each, ({ type }) => kinds.test(type))]];
    }),
  );
}
