import type * as ast from 'oxc-parser';
import { append } from '../../../model/lists.js';
import { keysTo } from '../../../reader/expressions/origins.js';
import type { Origins, Expression } from '../../../reader/expressions/origins.js';
import {
  closest,
  isFunctionNode,
  nodesIn,
  parentOf,
  patternAround,
} from '../../../reader/expressions/syntax-tree.js';
import type { Node } from '../../../reader/expressions/syntax-tree.js';
import type { Access } from '../../../reader/expressions/variables.js';

/** The code that may run when some files or functions do, as far as syntax shows what each call calls. */
export class RunningCode {
  readonly nodes = new Set<Node>();
  readonly calls: ast.CallExpression[] = [];
  /** The function behind each call, where the project declares it. */
  readonly callees = new Map<Node, Node>();
  readonly #callers = new Map<Node, ast.CallExpression[]>();

  constructor(roots: Iterable<Node>, origins: Origins) {
    const bodies = new Set(roots);
    for (const body of bodies) {
      for (const node of nodesIn(body, (each) => !isFunctionNode(each) || isCallback(each))) {
        if (this.nodes.has(node)) continue;
        this.nodes.add(node);
        if (node.type !== 'CallExpression') continue;
        this.calls.push(node);
        const { node: callee, path } = origins.of(node.callee);
        if (!isFunctionNode(callee) || path.length > 0) continue;
        bodies.add(callee);
        this.callees.set(node, callee);
        append(this.#callers, callee, node);
      }
    }
  }

  /** A node, the calls of the function around it, the calls that lead to those, and so on. */
  leadingTo(node: Node): Node[] {
    const found = new Set([node]);
    for (const each of found) {
      const body = closest(each, (around) => isFunctionNode(around) && !isCallback(around));
      for (const call of (body && this.#callers.get(body)) ?? []) found.add(call);
    }
    return [...found];
  }

  /** What the calls of a function pass for this part of one of its parameters. */
  argumentsFor({ declaration, path }: Access): Expression[] {
    const pattern = patternAround(declaration);
    const callee = parentOf(pattern)!;
    if (!isFunctionNode(callee)) return [];
    const at = (callee.params as Node[]).indexOf(pattern);
    const keys = keysTo(declaration);
    return (this.#callers.get(callee) ?? []).flatMap(({ arguments: given }) =>
      given
        .slice(at, pattern.type === 'RestElement' ? undefined : at + 1)
        .map((node) => ({ node, path: keys ? [...keys, ...path] : [] })),
    );
  }
}

export function isCallback(node: Node): boolean {
  const parent = parentOf(node);
  return isFunctionNode(node) && parent?.type === 'CallExpression' && parent.callee !== node;
}
