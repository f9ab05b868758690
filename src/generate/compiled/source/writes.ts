import { append } from '../../../model/lists.js';
import type { Origins, Expression } from '../../../reader/expressions/origins.js';
import {
  closest,
  isClassNode,
  isVariableUse,
  nodesIn,
  parentOf,
  treeOf,
} from '../../../reader/expressions/syntax-tree.js';
import type { Node } from '../../../reader/expressions/syntax-tree.js';
import { memberChainFrom, overlap, writeThrough } from '../../../reader/expressions/variables.js';
import type { Write } from '../../../reader/expressions/variables.js';
import { textOf } from '../../../reader/syntax/nodes.js';
import { RunningCode } from './running-code.js';

/** A part of a variable. A global is known by its name, and any other variable by its declaration. */
interface State {
  readonly variable: Node | string;
  readonly path: readonly string[];
}

/** The changes that some code makes to variables, in whichever file those are declared. */
export class Writes {
  readonly #byVariable = new Map<State['variable'], Write[]>();
  /** The declarations that were searched for a use of any of these writes. */
  readonly #searched = new Set<Node>();

  constructor(
    private readonly origins: Origins,
    code: RunningCode,
    isWiring: (node: Node) => boolean,
  ) {
    for (const reference of [...code.nodes].filter(isVariableUse)) {
      const write = writeThrough(reference) ?? escapeOf(reference);
      if (!write || isWiring(write.node) || code.callees.has(write.node)) continue;
      const isMethodCall =
        write.node.type === 'CallExpression' && write.node.callee.start === reference.start;
      for (const { variable, path } of this.#statesOf({ node: reference, path: write.path }, code))
        if (!isMethodCall || typeof variable !== 'string')
          append(this.#byVariable, variable, { ...write, path });
    }
  }

  /** Those that may change the value of an expression. */
  to(expression: Expression): Write[] {
    return this.#statesOf(expression).flatMap(({ variable, path }) =>
      (this.#byVariable.get(variable) ?? []).filter((write) => overlap(path, write.path)),
    );
  }

  /** One that this class, function or object depends on, and does not make by itself. */
  readBy(reader: Expression): Node | undefined {
    if (this.#byVariable.size === 0) return undefined;
    const start = this.origins.of(reader.node, reader.path).node;
    const own = new RunningCode([start], this.origins);
    // All classes share one search, which then grows no faster than the project.
    const reached = isClassNode(start) ? this.#searched : new Set<Node>();
    const counts = ({ node, isGuess }: Write): boolean =>
      !own.nodes.has(node) && !(isClassNode(start) && (isGuess || isOnInstance(node)));
    for (let pending = [reader], next; (next = pending.pop());) {
      const lost = this.to(next).find(counts);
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

/** A write to `this` in a method, which another instance of the class does not see. */
function isOnInstance(write: Node): boolean {
  const member = closest(write, (each) => parentOf(each)?.type === 'ClassBody');
  const isStatic = !member || !('static' in member) || member.static;
  return !isStatic && nodesIn(write).find(isVariableUse)?.type === 'ThisExpression';
}

/** As `log` is in `log.push(line)`, and `last` in `last = pool`. */
function isOnlyWritten(reference: Node): boolean {
  const write = writeThrough(reference)?.node;
  if (!write || (write.type === 'AssignmentExpression' && write.operator !== '=')) return false;
  return parentOf(write)!.type === 'ExpressionStatement';
}
