import type * as ast from 'oxc-parser';
import type { Expression, Origins } from '../../../reader/expressions/origins.js';
import {
  closest,
  isClassNode,
  isFunctionNode,
  isVariableUse,
  parentOf,
} from '../../../reader/expressions/syntax-tree.js';
import type { Node } from '../../../reader/expressions/syntax-tree.js';
import { isLogging, memberName } from '../../../reader/expressions/variables.js';
import { roleOfOption } from './recorder.js';
import type { RunningCode } from './running-code.js';
import { guardsOf } from './guards.js';
import type { Influence } from './guards.js';

/** An expression that shapes the wiring once and for all when it is compiled. */
export interface Decision extends Influence {
  readonly kind: 'when' | 'key' | 'config' | 'profiles' | 'branch' | 'mark' | 'other';
}

function decisive(kind: Decision['kind'], node: Node, ...path: string[]): Decision {
  return { node, path, decides: true, kind };
}

/** Logging a collection, or building it, changes no wiring. */
function onlyReads(node: Node): boolean {
  const isBuild =
    node.type === 'CallExpression' &&
    node.arguments.every(({ type }) => type === 'ObjectExpression') &&
    /^build(Async)?$/.test(memberName(node.callee) ?? '');
  return isBuild || isLogging(node);
}

function other(node: Node): Decision {
  return { node, path: [], decides: false, kind: 'other' };
}

/** The code that works on a collection or a scan, whether or not it did so on this machine. */
export class WiringCode {
  /** The calls on one, and those that pass one on. */
  readonly #calls: Set<Node>;
  /** The parameters that hold one, though no call in the source shows it. */
  readonly #holders = new Set<Node>();
  /** The functions with such a call in them. */
  readonly #functions = new Set<Node>();

  constructor(
    private readonly origins: Origins,
    private readonly code: RunningCode,
    recorded: ReadonlySet<ast.CallExpression>,
    registerMethods: readonly Node[],
  ) {
    this.#calls = new Set(recorded);
    for (const method of registerMethods) {
      const [first] = isFunctionNode(method) ? method.params : [];
      if (first) this.#holders.add(first.type === 'AssignmentPattern' ? first.left : first);
    }
    for (const { callee } of recorded) {
      const { node, path } = origins.of(callee);
      if (node.type === 'Identifier' && path.length === 1) this.#holders.add(node);
    }
    const size = (): number => this.#calls.size + this.#functions.size;
    for (let before = -1; before < size();) {
      before = size();
      // Backwards, so that the start of a chain is known before the calls that follow it.
      for (const call of code.calls.toReversed()) this.#visit(call);
    }
  }

  /** Whether a node makes or changes a collection or a scan, as `new ServiceCollection()` and `rule.when(…)` do. */
  isWiring(node: Node): boolean {
    if (node.type === 'NewExpression')
      return this.origins.nameInScanwire(node.callee) === 'ServiceCollection';
    return this.#calls.has(node) || this.#holders.has(node);
  }

  /** Apart from the values that are written out, which are judged where the plan uses them. */
  decisions(): Decision[] {
    const decisions: Decision[] = [];
    for (const node of this.code.nodes) {
      const isCall = node.type === 'CallExpression';
      const exported = isCall ? this.origins.nameInScanwire(node.callee) : undefined;
      if (isCall && (exported ?? this.#calls.has(node)) && !this.code.callees.has(node))
        decisions.push(...this.#givenTo(node, exported ?? memberName(node.callee)));
      // Calls of methods are not followed, so a class that is built around a collection is searched whole.
      const type = node.type === 'NewExpression' && this.#holds(node) && this.origins.of(node.callee).node;
      if (type && isClassNode(type)) decisions.push(...type.body.body.map(other));
      if (this.#calls.has(node) || (isVariableUse(node) && this.#holds(node) && !closest(node, onlyReads)))
        decisions.push(...guardsOf(node).map((guard) => ({ ...guard, kind: 'branch' as const })));
    }
    return decisions;
  }

  #visit(call: ast.CallExpression): void {
    const callee = this.code.callees.get(call);
    if (!callee && onlyReads(call)) return;
    const receiver = call.callee.type === 'MemberExpression' ? call.callee.object : undefined;
    const isWiring =
      this.#calls.has(call) ||
      call.arguments.some((argument) => this.#holds(argument)) ||
      (callee ? this.#functions.has(callee) : receiver && this.#holds(receiver)) ||
      this.origins.nameInScanwire(call.callee) === 'scan';
    if (!isWiring) return;
    this.#calls.add(call);
    for (
      let around = closest(call, isFunctionNode);
      around;
      around = closest(parentOf(around), isFunctionNode)
    )
      this.#functions.add(around);
  }

  /** Whether an expression may be a collection or a scan, or an object that was built around one. */
  #holds(expression: Node): boolean {
    const seen = new Set<Node>();
    for (let pending: Expression[] = [{ node: expression, path: [] }], next; (next = pending.pop());) {
      const { node, path, variables } = this.origins.of(next.node, next.path);
      if (seen.has(node)) continue;
      seen.add(node);
      if (path.length === 0 && this.isWiring(node)) return true;
      if (path.length === 0 && node.type === 'NewExpression') {
        // A subclass inherits the method from scanwire.
        if (this.origins.of(node.callee, ['addSingleton']).module === 'scanwire') return true;
        pending.push(...node.arguments.map((each) => ({ node: each, path })));
      }
      if (variables.at(-1)?.declaration !== node) continue;
      const declarer = parentOf(node)!;
      // `let rules = scan(…)`, which is assigned again as the chain grows.
      if (declarer.type === 'VariableDeclarator' && declarer.init)
        pending.push({ node: declarer.init, path });
      else pending.push(...this.code.argumentsFor({ declaration: node, path }));
    }
    return false;
  }

  #givenTo({ callee, arguments: given }: ast.CallExpression, name: string | undefined): Decision[] {
    if (name === 'scan') {
      if (!given[1]) return [];
      const options = this.origins.of(given[1]).node;
      const { properties, open } = this.origins.propertiesOf(options);
      return (['config', 'profiles'] as const).flatMap((option) => {
        if (properties.has(option)) return decisive(option, properties.get(option)!);
        return open || options.type !== 'ObjectExpression' ? decisive(option, given[1]!, option) : [];
      });
    }
    return [other(callee)].concat(
      given.flatMap((node, at) => {
        if (name === 'when') return decisive('when', node);
        if (name === 'withKey' || (name === 'keyed' && at === 1)) return decisive('key', node);
        if ((name === 'withArguments' && at === given.length - 1) || (name === 'addValue' && at === 1))
          return [];
        const object = this.origins.of(node);
        const { properties, open } = this.origins.propertiesOf(object.node);
        if (object.path.length > 0 || properties.size === 0 || open) return other(node);
        return [...properties.keys()]
          .filter((option) => roleOfOption(option) === 'other')
          .map((option) =>
            option === 'key' || option === 'when'
              ? decisive(option, node, option)
              : { ...other(node), path: [option] },
          );
      }),
    );
  }
}
