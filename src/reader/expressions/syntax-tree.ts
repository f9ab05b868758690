import { readFileSync } from 'node:fs';
import type * as ast from 'oxc-parser';
import { append } from '../../model/lists.js';
import { attempt } from '../../project/files.js';
import { parseWith } from '../syntax/parse.js';
import type { SourceText } from '../syntax/source-text.js';

export type Node = ast.Node;

/** What TypeScript adds, apart from the few forms that run or hold an expression. */
const TYPE_ONLY =
  /^TS(?!(As|Satisfies|NonNull|Instantiation)Expression|TypeAssertion|Enum|Module|ParameterProperty|ImportEquals|ExportAssignment)/;

const SCOPES =
  /^(Program|BlockStatement|StaticBlock|TSModuleBlock|CatchClause|SwitchStatement|For\w*Statement)$/;

const parents = new WeakMap<Node, Node>();
const trees = new WeakMap<Node, SyntaxTree>();

/** The code of one file, for the questions that its cached facts cannot answer. Types are left out. */
export class SyntaxTree {
  /** In the order of the text. */
  readonly nodes: readonly Node[];
  readonly #scopes = new Map<Node, Map<string, Node>>();
  #references: Map<Node | undefined, Node[]> | undefined;

  /** `undefined` for a file that cannot be read or parsed. */
  static read(file: string): SyntaxTree | undefined {
    const bytes = attempt(() => readFileSync(file));
    const tree = bytes && parseWith(file, bytes, (program, source) => new SyntaxTree(program, source));
    return tree instanceof SyntaxTree ? tree : undefined;
  }

  private constructor(
    readonly program: ast.Program,
    readonly source: SourceText,
  ) {
    this.nodes = nodesIn(program);
    for (const node of this.nodes) {
      trees.set(node, this);
      for (const child of childrenOf(node)) parents.set(child, node);
    }
    for (const node of this.nodes) {
      const scope = node.type === 'Identifier' && scopeDeclaring(node);
      if (!scope) continue;
      if (!this.#scopes.has(scope)) this.#scopes.set(scope, new Map());
      // A namespace may merge with the class or function before it.
      if (!this.declaredIn(scope, node.name)) this.#scopes.get(scope)!.set(node.name, node);
    }
  }

  declaredIn(scope: Node, name: string): Node | undefined {
    return this.#scopes.get(scope)?.get(name);
  }

  /** The identifier that declares a name, or the body of the class around a `this`. A global has none. */
  declarationOf(reference: Node): Node | undefined {
    if (reference.type !== 'Identifier') return closest(reference, ({ type }) => type === 'ClassBody');
    const scope = closest(reference, (each) => this.declaredIn(each, reference.name) !== undefined);
    return scope && this.declaredIn(scope, reference.name);
  }

  /** Those in this file. */
  referencesTo(declaration: Node): readonly Node[] {
    if (!this.#references) {
      this.#references = new Map();
      for (const node of this.nodes.filter(isVariableUse))
        append(this.#references, this.declarationOf(node), node);
    }
    return this.#references.get(declaration) ?? [];
  }
}

export function treeOf(node: Node): SyntaxTree {
  return trees.get(node)!;
}

export function parentOf(node: Node): Node | undefined {
  return parents.get(node);
}

/** The node itself, or the nearest one around it, that passes the test. */
export function closest(start: Node | undefined, test: (node: Node) => boolean): Node | undefined {
  let node = start;
  while (node && !test(node)) node = parentOf(node);
  return node;
}

/** The function that a node is in, or else its file. */
export function bodyAround(node: Node): Node {
  return closest(node, isFunctionNode) ?? treeOf(node).program;
}

export function childrenOf(node: Node): Node[] {
  const members = Object.values(node).flat() as (Partial<Node> | null | undefined)[];
  return members.filter((each) => typeof each?.type === 'string' && !TYPE_ONLY.test(each.type)) as Node[];
}

/** A node and all inside it. `enters` says whether to look inside one. */
export function nodesIn(root: Node, enters: (node: Node) => boolean = () => true): Node[] {
  const found: Node[] = [];
  for (let pending = [root], node; (node = pending.pop());) {
    found.push(node);
    if (node === root || enters(node)) for (const child of childrenOf(node).reverse()) pending.push(child);
  }
  return found;
}

export function isFunctionNode(node: Node): node is ast.Function | ast.ArrowFunctionExpression {
  return /^(Arrow)?Function(Declaration|Expression)$/.test(node.type);
}

export function isClassNode(node: Node): node is ast.Class {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
}

/** `this`, or an identifier that uses a variable: not one that declares it, nor the name of a member or label. */
export function isVariableUse(node: Node): boolean {
  if (node.type !== 'Identifier') return node.type === 'ThisExpression';
  const parent = parentOf(node) as unknown as Record<string, unknown>;
  const isName = ['key', 'property', 'id', 'label', 'meta', 'imported', 'exported'].some(
    (role) => parent[role] === node,
  );
  return (!isName || parent.computed === true || parent.value === node) && !scopeDeclaring(node);
}

/** The whole pattern that binds an identifier: `{ a: [b] }` for `b`. A plain variable is its own pattern. */
export function patternAround(identifier: Node): Node {
  for (let node = identifier; ;) {
    const parent = parentOf(node)!;
    const isPart =
      parent.type === 'Property'
        ? parent.value === node && parentOf(parent)!.type === 'ObjectPattern'
        : parent.type === 'AssignmentPattern'
          ? parent.left === node
          : /^(ObjectPattern|ArrayPattern|RestElement|TSParameterProperty)$/.test(parent.type);
    if (!isPart) return node;
    node = parent;
  }
}

/** The scope that an identifier declares a name in, if it does. */
function scopeDeclaring(identifier: Node): Node | undefined {
  const pattern = patternAround(identifier);
  const parent = parentOf(pattern)!;
  if (isFunctionNode(parent) && (parent.params as Node[]).includes(pattern)) return parent;
  if (parent.type === 'CatchClause') return parent;
  const isImport = 'local' in parent && parent.local === pattern && parent.type !== 'ExportSpecifier';
  if (!isImport && (!('id' in parent) || parent.id !== pattern || parent.type === 'TSEnumMember'))
    return undefined;
  if (parent.type.endsWith('Expression')) return parent;
  const around = parentOf(parent)!;
  const isHoisted = around.type === 'VariableDeclaration' && around.kind === 'var';
  return closest(around, (each) =>
    isHoisted ? isFunctionNode(each) || each.type === 'Program' : SCOPES.test(each.type),
  );
}
