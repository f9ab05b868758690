import { injectedBy } from '../../model/dependency.js';
import { isClass } from '../../model/lineage.js';
import { plainEntries } from '../../model/plain-data.js';
import { isService, isToken } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import { nameIn, nodesIn } from './source-file.js';
import type { Node, SourceFile } from './source-file.js';

/** An expression, in its file. */
export interface Written {
  readonly file: SourceFile;
  readonly node: Node;
}

/** Whether an expression gives a value: it does, it gives another, or here is the part that syntax cannot tell. */
export type Verdict = boolean | Written;

const INJECTIONS: readonly unknown[] = ['input', 'use', 'all', 'optional', 'lazy', 'keyed'];

/** How far constants are followed. They could refer to each other in a circle. */
const DEEPEST = 20;

/**
 * The expressions that one may come to, through constants, type assertions and members of literal objects.
 * `branches` follows both sides of a choice, which is sound only where the choice depends on a class.
 */
export function meaningsOf({ file, node }: Written, branches = false, depth = 0): Node[] {
  const follow = (...next: Node[]): Node[] =>
    next.flatMap((each) => meaningsOf({ file, node: each }, branches, depth + 1));
  if (depth > DEEPEST) return [node];
  if (/^TS(As|Satisfies|NonNull)Expression$|^TSTypeAssertion$|^ChainExpression$/.test(node.type))
    return follow((node as { expression: Node }).expression);
  const constant = node.type === 'Identifier' && file.constant(node.name);
  if (constant) return follow(constant);
  if (node.type === 'ConditionalExpression' && branches) return follow(node.consequent, node.alternate);
  if (node.type === 'LogicalExpression' && branches)
    return node.operator === '&&' ? follow(node.right) : follow(node.left, node.right);
  if (node.type !== 'MemberExpression') return [node];
  const name = nameIn(node);
  return follow(node.object).flatMap((holder) => {
    if (holder.type !== 'ObjectExpression' || (name === undefined && !branches)) return node;
    const fits = holder.properties.filter((each) => name === undefined || (nameIn(each) ?? name) === name);
    return fits.flatMap((each) => (each.type === 'Property' ? follow(each.value) : node));
  });
}

/** The properties of what may be an object literal. One without a name stands for all that syntax cannot list. */
export function propertiesOf(written: Written, branches = false): { name?: string; node: Node }[] {
  return meaningsOf(written, branches).flatMap((node) => {
    if (node.type !== 'ObjectExpression') return primitiveIn(node) ? [] : [{ node }];
    return node.properties.flatMap((each) => {
      if (each.type === 'SpreadElement') return propertiesOf({ ...written, node: each.argument }, branches);
      return nameIn(each) === undefined ? { node: each } : { name: nameIn(each), node: each.value };
    });
  });
}

function primitiveIn(node: Node): [unknown] | undefined {
  if (node.type === 'Literal') return [node.value];
  if (node.type === 'Identifier') return node.name === 'undefined' ? [undefined] : undefined;
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0) return [node.quasis[0]!.value.cooked];
  if (node.type !== 'UnaryExpression' || node.operator !== '-') return undefined;
  const [number] = primitiveIn(node.argument) ?? [];
  return typeof number === 'number' || typeof number === 'bigint' ? [-number] : undefined;
}

/** An open question outweighs a match: the environment may hold, by chance, the value of a literal elsewhere. */
export function anyOf(verdicts: readonly Verdict[]): Verdict {
  return verdicts.find((each) => typeof each === 'object') ?? verdicts.includes(true);
}

function allOf(verdicts: readonly Verdict[]): Verdict {
  return !verdicts.includes(false) && (verdicts.find((each) => each !== true) ?? true);
}

/** Compares a value with an expression. `use()`, `input()` and classes are no data, and fit wherever they stand. */
export function gives(written: Written, value: unknown, branches = false): Verdict {
  if (injectedBy(value) || isClass(value) || isToken(value)) return true;
  const { file } = written;
  const compare = (node: Node): Verdict => {
    const primitive = primitiveIn(node);
    if (primitive?.[0] instanceof RegExp) return value instanceof RegExp && `${value}` === `${primitive[0]}`;
    if (primitive) return Object.is(primitive[0], value);
    if (node.type === 'CallExpression' && INJECTIONS.includes(nameIn(node.callee))) return false;
    if (node.type === 'ArrayExpression') {
      const items = itemsOf({ file, node });
      const spread = items.find((item) => item.type === 'SpreadElement');
      if (spread) return { file, node: spread };
      if (!Array.isArray(value) || value.length !== items.length) return false;
      return allOf(items.map((item, at) => gives({ file, node: item }, value[at], branches)));
    }
    if (node.type !== 'ObjectExpression') return { file, node };
    const properties = new Map(propertiesOf({ file, node }, branches).map((each) => [each.name, each.node]));
    if (properties.has(undefined)) return { file, node: properties.get(undefined)! };
    if (!isPlainObject(value) || Reflect.ownKeys(value).length !== properties.size) return false;
    return allOf(
      Object.entries(value).map(
        ([name, part]) =>
          properties.has(name) && gives({ file, node: properties.get(name)! }, part, branches),
      ),
    );
  };
  return anyOf(meaningsOf(written, branches).map(compare));
}

function itemsOf({ file, node }: Written): Node[] {
  return (node as { elements: (Node | null)[] }).elements.flatMap((item) => {
    const [list] = item?.type === 'SpreadElement' ? meaningsOf({ file, node: item.argument }) : [];
    return list?.type === 'ArrayExpression' ? itemsOf({ file, node: list }) : (item ?? []);
  });
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** An expression with all that its constants stand for. */
export function partsOf({ file, node }: Written): Node[] {
  const roots = new Set([node]);
  const parts: Node[] = [];
  for (const root of roots) {
    for (const part of nodesIn(root)) {
      parts.push(part);
      const constant = part.type === 'Identifier' && file.constant(part.name);
      if (constant) roots.add(constant);
    }
  }
  return parts;
}

/** `process.env`, `import.meta.env`, `Deno.env` or `process.argv`, directly or through constants. */
export function readsEnvironment(written: Written): boolean {
  return partsOf(written).some(
    (part) =>
      (part.type === 'Identifier' && part.name === 'process') ||
      (part.type === 'MemberExpression' && [nameIn(part), nameIn(part.object)].includes('env')),
  );
}

/** The classes and tokens in a literal. */
export function servicesIn(value: unknown): Service[] {
  const parts = new Set([value]);
  for (const part of parts)
    if (!isService(part)) for (const [, inside] of plainEntries(part)) parts.add(inside);
  return [...parts].filter(isService);
}
