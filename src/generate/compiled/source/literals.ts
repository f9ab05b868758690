import { runInThisContext } from 'node:vm';
import { injectedBy } from '../../../model/dependency.js';
import { isPlainObject, ownValue } from '../../../model/plain-data.js';
import { attempt } from '../../../project/files.js';
import type { Origins, Expression } from '../../../reader/expressions/origins.js';
import { isFunctionNode, nodesIn, parentOf } from '../../../reader/expressions/syntax-tree.js';
import type { Node } from '../../../reader/expressions/syntax-tree.js';
import { memberChainFrom, memberName } from '../../../reader/expressions/variables.js';
import { pathOf } from '../../../reader/syntax/nodes.js';

/** True when an expression spells out the value, false when it spells another, or else its part that is no literal. */
export type LiteralVerdict = boolean | Node;

type Operation = (...operands: unknown[]) => unknown;

const CONSTANTS = new Map<string, [unknown]>([
  ['undefined', [undefined]],
  ['NaN', [NaN]],
  ['Infinity', [Infinity]],
  ['Number.POSITIVE_INFINITY', [Infinity]],
  ['Number.MAX_SAFE_INTEGER', [Number.MAX_SAFE_INTEGER]],
]);

/** Compares values with the expressions that gave them. Only what the source spells out may be written. */
export class LiteralCheck {
  /** The values of the enums' members that were met. */
  readonly enumValues = new Set<unknown>();
  readonly #open = new Set<Node>();

  constructor(
    private readonly origins: Origins,
    /** Whether the output can refer to a value, which then needs no literal. */
    private readonly canRefer: (value: unknown) => boolean,
  ) {}

  gives(part: Expression, value: unknown): LiteralVerdict {
    return this.#gives(part, value, false);
  }

  /** For a function that gives named arguments for each class: whether one of its results has this one. */
  mayGive(perClass: Expression, name: string, value: unknown): LiteralVerdict {
    const { node } = this.origins.of(perClass.node, perClass.path);
    if (!isFunctionNode(node)) return perClass.node;
    const results = resultsOf(node).flatMap((result) => this.#choices({ node: result, path: [] }));
    return anyOf(
      results.map((result) => {
        const { properties, open } = this.origins.propertiesOf(result.node);
        if (result.path.length > 0 || result.node.type !== 'ObjectExpression')
          return !this.#primitive(result) && result.node;
        const property = properties.get(name);
        return property ? this.#gives({ node: property, path: [] }, value, true) : (open ?? false);
      }),
    );
  }

  /** `perClass` allows a choice among literals, which is sound only where the choice depends on a class. */
  #gives(part: Expression, value: unknown, perClass: boolean): LiteralVerdict {
    if (injectedBy(value) || this.canRefer(value)) return true;
    const choices = perClass ? this.#choices(part) : [this.origins.of(part.node, part.path)];
    const verdict = anyOf(choices.map((choice) => this.#compare(choice, value, perClass)));
    // The place to show is the one that the user would change, and not the end of a trail of constants.
    return typeof verdict === 'object' ? this.origins.placeOf(part, verdict) : verdict;
  }

  #compare(origin: Expression, value: unknown, perClass: boolean): LiteralVerdict {
    const { node } = origin;
    const primitive = this.#primitive(origin);
    if (primitive?.[0] instanceof RegExp) return value instanceof RegExp && `${value}` === `${primitive[0]}`;
    if (primitive) return Object.is(primitive[0], value);
    if (origin.path.length > 0 || origin.module) return memberChainFrom(node).node;
    if (node.type === 'CallExpression' && this.origins.nameInScanwire(node.callee))
      return perClass ? false : node;
    const members = this.#membersOf(node);
    if (!(members instanceof Map)) return members;
    const isList = node.type === 'ArrayExpression';
    if (isList ? !Array.isArray(value) : !isPlainObject(value)) return false;
    if (Reflect.ownKeys(value as object).length !== members.size + Number(isList)) return false;
    const verdicts = [...members].map(([name, member]) =>
      this.#gives({ node: member, path: [] }, ownValue(value as object, name), perClass),
    );
    return !verdicts.includes(false) && (verdicts.find((each) => each !== true) ?? true);
  }

  /** Those of an array or object literal by name, or else the part that keeps them from being known. */
  #membersOf(node: Node): Map<string, Node> | Node {
    if (node.type === 'ObjectExpression') {
      const { properties, open } = this.origins.propertiesOf(node);
      return open ?? new Map(properties);
    }
    if (node.type !== 'ArrayExpression' || this.#open.has(node)) return node;
    this.#open.add(node);
    const lists = node.elements.map((item): Node | Node[] => {
      if (item?.type !== 'SpreadElement') return item ? [item] : node;
      const spread = this.origins.of(item.argument);
      const inner = spread.path.length === 0 && this.#membersOf(spread.node);
      return inner instanceof Map ? [...inner.values()] : item;
    });
    this.#open.delete(node);
    const open = lists.find((each): each is Node => !Array.isArray(each));
    return open ?? new Map(lists.flat().map((item, at) => [String(at), item]));
  }

  /** Both sides of a choice, and each entry of a table. */
  #choices(part: Expression): Expression[] {
    const origin = this.origins.of(part.node, part.path);
    const { node, path } = origin;
    if (this.#open.has(node)) return [origin];
    const table =
      node.type === 'MemberExpression' && memberName(node) === undefined && this.origins.of(node.object);
    const entries = table && table.path.length === 0 && this.#membersOf(table.node);
    const sides =
      node.type === 'ConditionalExpression'
        ? [node.consequent, node.alternate]
        : node.type === 'LogicalExpression'
          ? [node.right, ...(node.operator === '&&' ? [] : [node.left])]
          : entries instanceof Map && [...entries.values()];
    if (!sides) return [origin];
    this.#open.add(node);
    const choices = sides.flatMap((side) => this.#choices({ node: side, path }));
    this.#open.delete(node);
    return choices;
  }

  /** The value, in an array, of a literal or of what operators and templates make of literals. */
  #primitive({ node, path, module }: Expression): [unknown] | undefined {
    if (node.type === 'Identifier' && !module) return CONSTANTS.get([node.name, ...path].join('.'));
    if (path.length > 0 || module || this.#open.has(node)) return undefined;
    const compute = (operands: readonly Node[], combine: Operation): [unknown] | undefined => {
      this.#open.add(node);
      const values = operands.map((each) => this.#primitive(this.origins.of(each)));
      this.#open.delete(node);
      return values.includes(undefined) ? undefined : attempt(() => [combine(...values.flat())]);
    };
    switch (node.type) {
      case 'Literal':
        return [node.value];
      case 'UnaryExpression':
        return compute([node.argument], runInThisContext(`(a) => ${node.operator} a`) as Operation);
      case 'BinaryExpression':
        return compute(
          [node.left, node.right],
          runInThisContext(`(a, b) => a ${node.operator} b`) as Operation,
        );
      case 'CallExpression':
        return pathOf(node.callee)?.join('.') === 'Symbol.for'
          ? compute(node.arguments, (name) => Symbol.for(name as string))
          : undefined;
      case 'TemplateLiteral':
        return compute(node.expressions, (...values) =>
          String.raw({ raw: node.quasis.map(({ value }) => value.cooked!) }, ...values),
        );
      case 'TSEnumMember':
        return this.#enumValue(node);
      default:
        return undefined;
    }
  }

  /** A member without a value counts up from the one before. */
  #enumValue(member: Node): [unknown] | undefined {
    const { members } = parentOf(member) as Node & { type: 'TSEnumBody' };
    const at = members.findIndex((each) => each === member);
    const from = members.findLastIndex(({ initializer }, place) => initializer && place <= at);
    const start = from < 0 ? [-1] : this.#primitive(this.origins.of(members[from]!.initializer!));
    if (!start) return undefined;
    const value = from === at ? start[0] : (start[0] as number) + at - from;
    this.enumValues.add(value);
    return [value];
  }
}

/** A part that is no literal outweighs a match: the environment may hold, by chance, the value of a literal elsewhere. */
export function anyOf(verdicts: readonly LiteralVerdict[]): LiteralVerdict {
  return verdicts.find((each) => typeof each === 'object') ?? verdicts.includes(true);
}

function resultsOf(perClass: Node & { body: Node | null }): Node[] {
  if (perClass.body!.type !== 'BlockStatement') return [perClass.body!];
  return nodesIn(perClass.body!, (each) => !isFunctionNode(each)).flatMap(
    (each) => (each.type === 'ReturnStatement' && each.argument) || [],
  );
}
