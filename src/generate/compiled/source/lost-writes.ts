import type { Origins, Expression } from '../../../reader/expressions/origins.js';
import {
  isClassNode,
  isFunctionNode,
  isVariableUse,
  nodesIn,
  parentOf,
  treeOf,
} from '../../../reader/expressions/syntax-tree.js';
import type { Node } from '../../../reader/expressions/syntax-tree.js';
import { memberChainFrom, overlap, writeThrough } from '../../../reader/expressions/variables.js';
import { textOf } from '../../../reader/syntax/nodes.js';
import { RunningCode } from './running-code.js';

/** A part of a variable. A global is known by its name, and any other variable by its declaration. */
interface State {
  readonly variable: Node | string;
  readonly path: readonly string[];
}

/**
 * The wiring module and each module's `register()` run only while compiling. This finds what they leave in a
 * variable for code that the compiled wiring runs, and that would then find nothing there.
 */
export class LostWrites {
  readonly #writes: (State & { readonly node: Node })[];

  constructor(
    private readonly origins: Origins,
    roots: readonly Node[],
    isWiring: (node: Node) => boolean,
  ) {
    const code = new RunningCode(roots, origins);
    this.#writes = [...code.nodes].filter(isVariableUse).flatMap((reference) => {
      const write = writeThrough(reference) ?? escapeOf(reference);
      if (!write || isWiring(write.node) || code.callees.has(write.node)) return [];
      const isMethodCall =
        write.node.type === 'CallExpression' && write.node.callee.start === reference.start;
      return this.#statesOf({ node: reference, path: write.path }, code)
        .filter(({ variable }) => !isMethodCall || typeof variable !== 'string')
        .map((state) => ({ ...state, node: write.node }));
    });
  }

  /** A write that this function or object depends on, and does not make by itself. */
  readBy(reader: Expression): Node | undefined {
    if (this.#writes.length === 0) return undefined;
    const own = new RunningCode([this.origins.of(reader.node, reader.path).node], this.origins);
    const writes = this.#writes.filter(({ node }) => !own.nodes.has(node));
    const reached = new Set<Node>();
    for (let pending = [reader], next; (next = pending.pop());) {
      const states = this.#statesOf(next);
      const lost = writes.find((write) =>
        states.some(({ variable, path }) => variable === write.variable && overlap(path, write.path)),
      );
      if (lost) return lost.node;
      const { node, path, module } = this.origins.of(next.node, next.path);
      if (module || reached.has(node) || (isClassNode(node) && path.length > 0)) continue;
      reached.add(node);
      for (const reference of nodesIn(node).filter((each) => isVariableUse(each) && !isOnlyWritten(each)))
        pending.push({ node: reference, path: memberChainFrom(reference).path });
    }
    return undefined;
  }

  /** With `code`, a parameter also stands for what is passed for it. */
  #statesOf(start: Expression, code?: RunningCode): State[] {
    const states: State[] = [];
    const passed = new Set<Node>();
    for (let pending = [start], next; (next = pending.pop());) {
      const { node, path, module, variables } = this.origins.of(next.node, next.path);
      states.push(...variables.map(({ declaration, path }) => ({ variable: declaration, path })));
      if (isClassNode(node)) states.push({ variable: node.body, path });
      if (node.type !== 'Identifier' || module || passed.has(node)) continue;
      passed.add(node);
      if (!treeOf(node).declarationOf(node)) states.push({ variable: textOf(node)!, path });
      else pending.push(...(code?.argumentsFor({ declaration: node, path }) ?? []));
    }
    return states;
  }
}

/** Whoever is handed `this` may set anything on it. */
function escapeOf(reference: Node): { node: Node; path: [] } | undefined {
  const isHandedOn = reference.type === 'ThisExpression' && parentOf(reference)!.type === 'CallExpression';
  return isHandedOn ? { node: reference, path: [] } : undefined;
}

/** As `log` is in `log.push(line)`, and `last` in `last = pool`. */
function isOnlyWritten(reference: Node): boolean {
  const write = writeThrough(reference)?.node;
  if (!write || (write.type === 'AssignmentExpression' && write.operator !== '=')) return false;
  return parentOf(write)!.type === 'ExpressionStatement';
}
