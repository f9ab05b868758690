import type * as ast from 'oxc-parser';
import type { Origins } from '../../../reader/expressions/origins.js';
import { closest, isFunctionNode, isVariableUse, parentOf } from '../../../reader/expressions/syntax-tree.js';
import type { Node } from '../../../reader/expressions/syntax-tree.js';
import { memberName } from '../../../reader/expressions/variables.js';
import { roleOfOption } from './recorder.js';
import type { RunningCode } from './running-code.js';
import { guardsOf } from './variation.js';
import type { Influence } from './variation.js';

/** An expression that shapes the wiring once and for all when it is compiled. */
export interface Decision extends Influence {
  readonly kind: 'when' | 'key' | 'config' | 'profiles' | 'branch' | 'mark' | 'other';
}

/** The code that works on a collection or a scan, whether or not it did so on this machine. */
export class WiringCode {
  /** The calls on one, and those that pass one on. */
  readonly #calls: Set<Node>;
  /** The parameters and other variables that hold one, where their declarations do not show it. */
  readonly #holders = new Set<Node>();
  /** The functions with such a call in them. */
  readonly #functions = new Set<Node>();

  constructor(
    private readonly origins: Origins,
    private readonly code: RunningCode,
    recorded: ReadonlySet<Node>,
    registerMethods: readonly Node[],
  ) {
    this.#calls = new Set(recorded);
    for (const method of registerMethods) this.#holdIn(method, 0);
    const size = (): number => this.#calls.size + this.#holders.size + this.#functions.size;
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
      if (this.#calls.has(node) || (isVariableUse(node) && this.#holds(node)))
        decisions.push(...guardsOf(node).map((guard) => ({ ...guard, kind: 'branch' as const })));
    }
    return decisions;
  }

  #visit(call: ast.CallExpression): void {
    const callee = this.code.callees.get(call);
    const receiver = call.callee.type === 'MemberExpression' ? call.callee.object : undefined;
    const passed = call.arguments.flatMap((argument, at) => (this.#holds(argument) ? at : []));
    const isWiring =
      this.#calls.has(call) ||
      passed.length > 0 ||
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
    for (const at of callee ? passed : []) this.#holdIn(callee!, at);
  }

  #holdIn(callee: Node, position: number): void {
    const parameter = isFunctionNode(callee) ? callee.params[position] : undefined;
    if (parameter) this.#holders.add(parameter.type === 'AssignmentPattern' ? parameter.left : parameter);
  }

  #holds(expression: Node): boolean {
    const { node, path, variables } = this.origins.of(expression);
    if (path.length > 0) return false;
    const declarer = variables.at(-1)?.declaration === node ? parentOf(node) : undefined;
    // `let rules = scan(…)`, which is assigned again as the chain grows.
    return this.isWiring(declarer?.type === 'VariableDeclarator' && declarer.init ? declarer.init : node);
  }

  #givenTo({ callee, arguments: given }: ast.CallExpression, name: string | undefined): Decision[] {
    const other = (node: Node): Decision => ({ node, path: [], decides: false, kind: 'other' });
    const decisive = (kind: Decision['kind'], node: Node, ...path: string[]): Decision => ({
      node,
      path,
      decides: true,
      kind,
    });
    if (name === 'scan') {
      const options = given.slice(1);
      return options.flatMap((node) =>
        (['config', 'profiles'] as const).flatMap((option) => {
          const { properties, open } = this.origins.propertiesOf(this.origins.of(node).node);
          if (properties.has(option)) return decisive(option, properties.get(option)!);
          return open || this.origins.of(node).node.type !== 'ObjectExpression'
            ? decisive(option, node, option)
            : [];
        }),
      );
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
