import { isDeclarationFile } from '../../project/module-names.js';
import { remember } from '../link/graph.js';
import type { Entity, NameScope } from '../link/graph.js';
import { lookUpName, lookUpExport } from '../link/lookup.js';
import type { Found } from '../link/lookup.js';
import type { LinkingReader } from '../linking-reader.js';
import { ownEntry } from '../syntax/facts.js';
import { pathOf, textOf } from '../syntax/nodes.js';
import {
  SyntaxTree,
  closest,
  isClassNode,
  isFunctionNode,
  parentOf,
  patternAround,
  treeOf,
} from './syntax-tree.js';
import type { Node } from './syntax-tree.js';
import { isReassigned, memberName, wrappedBy, writesTo } from './variables.js';
import type { Access } from './variables.js';

/** An expression, or a part of its value: `options` and `['key']` stand for `options.key`. */
export interface Expression {
  readonly node: Node;
  readonly path: readonly string[];
  /**
   * Set when it comes from a package or from Node, whose code is not read. `path` then starts at the exports.
   * It is `globalThis` for a global that another file exports, as in `export default process.env`.
   */
  readonly module?: string;
}

/** Where following an expression ends: at a literal, a call, a function, a parameter, a global, and so on. */
export interface ExpressionOrigin extends Expression {
  /** The variables that led there. */
  readonly variables: readonly Access[];
}

interface Properties {
  /** Without those that `open` may replace. */
  readonly properties: ReadonlyMap<string, Node>;
  /** The last part whose names syntax cannot list. */
  readonly open: Node | undefined;
}

/** Hardly any value is this far from its use, so only from there on is it worth looking out for a circle. */
const USUAL_STEPS = 1000;

/** Follows an expression through constants, imports and members, to the place that gives its value. */
export class Origins {
  readonly #trees = new Map<string, SyntaxTree | undefined>();
  readonly #spreading = new Set<Node>();

  constructor(private readonly reader: LinkingReader) {}

  tree(file: string): SyntaxTree | undefined {
    return remember(this.#trees, file, () => SyntaxTree.read(file));
  }

  of(node: Node, path: readonly string[] = []): ExpressionOrigin {
    const variables: Access[] = [];
    let part: Expression = { node, path };
    let passed: Map<Node, Set<string | undefined>> | undefined;
    for (let steps = 1, next; !part.module && (next = this.#step(part, variables)); steps++) {
      part = next;
      if (steps < USUAL_STEPS) continue;
      // Only the first member counts, since `const a = a.b` lengthens its path on each round.
      const members = remember((passed ??= new Map()), part.node, () => new Set());
      if (members.has(part.path[0])) break;
      members.add(part.path[0]);
    }
    return { ...part, variables };
  }

  /** The expression that spells a part out, as a property does in a literal. `inner` wins if it lies inside that. */
  placeOf({ node, path }: Expression, inner?: Node): Node {
    const [name, ...rest] = path;
    const holder = name === undefined ? undefined : this.of(node);
    const member = holder?.path.length === 0 ? this.#member(holder.node, name!, rest) : undefined;
    if (member?.path === rest && treeOf(member.node) === treeOf(node)) return this.placeOf(member, inner);
    return closest(inner, (each) => each === node) ? inner! : node;
  }

  /** The part at `path` of a class, if the project's code declares or assigns its first member. */
  declaredMember(type: Expression, path: readonly string[]): Expression[] {
    const origin = this.of(type.node, [...type.path, path[0]!]);
    const isUnseen = origin.path.at(-1) === path[0] && writesTo(origin.variables).length === 0;
    return !isUnseen ? [{ node: type.node, path: [...type.path, ...path] }] : [];
  }

  /** What a module exports at this path, as that file declares it. */
  exported(file: string, path: readonly string[]): Expression | undefined {
    return this.#partOf(lookUpExport(this.reader.open(file).scope, path, 'variable', true));
  }

  /** The name under which its own file exports the value of a node, or the part of it at `path`. */
  exportNameOf(node: Node, path: readonly string[] = []): string | undefined {
    const { module, facts } = this.#scopeOf(node);
    return Object.keys(facts.exports).find((name) => {
      const exported = this.exported(module.file, [name]);
      const origin = exported && this.of(exported.node, exported.path);
      return origin?.node === node && origin.path.join('.') === path.join('.');
    });
  }

  /** The name of the export of `scanwire` that an expression stands for, if it does. */
  nameInScanwire(node: Node): string | undefined {
    const { module, path } = this.of(node);
    return module === 'scanwire' ? path.at(-1) : undefined;
  }

  #step({ node, path }: Expression, variables: Access[]): Expression | undefined {
    const inside = wrappedBy(node);
    if (inside) return { node: inside, path };
    const specifier = specifierIn(node);
    if (specifier)
      return this.#imported(
        node,
        lookUpName(this.#scopeOf(node), { from: specifier, path: [...path] }, 'variable', true),
      );
    switch (node.type) {
      case 'Identifier':
      case 'ThisExpression':
        return this.#variable(node, path, variables);
      case 'MemberExpression': {
        const name = memberName(node);
        return name === undefined ? undefined : { node: node.object, path: [name, ...path] };
      }
      case 'CallExpression':
        return pathOf(node.callee)?.join('.') === 'Object.freeze' && node.arguments[0]
          ? { node: node.arguments[0], path }
          : undefined;
    }
    const [name, ...rest] = path;
    if (name === undefined) return undefined;
    // `this.url` and `Settings.url` are taken for one variable.
    if (isClassNode(node)) variables.push({ declaration: node.body, path });
    return this.#member(node, name, rest);
  }

  #variable(node: Node, path: readonly string[], variables: Access[]): Expression | undefined {
    const tree = treeOf(node);
    const [declaration, name, scope] = [tree.declarationOf(node), textOf(node), this.#scopeOf(node)];
    if (!declaration)
      return name === 'exports' ? this.#partOf(lookUpExport(scope, path, 'variable', true)) : undefined;
    if (declaration.type === 'ClassBody') return { node: parentOf(declaration)!, path };
    if (declaration !== node) return { node: declaration, path };
    variables.push({ declaration, path });
    if (tree.declaredIn(tree.program, name!) === declaration && ownEntry(scope.facts.names, name!)?.import)
      return this.#imported(node, lookUpName(scope, { path: [name!, ...path] }, 'variable', true));
    return initialValue(declaration, path);
  }

  #member(holder: Node, name: string, path: readonly string[]): Expression | undefined {
    const at = (node: Node | null | undefined): Expression | undefined => (node ? { node, path } : undefined);
    if (holder.type === 'TSEnumDeclaration')
      return at(holder.body.members.find(({ id }) => textOf(id) === name));
    if (holder.type === 'TSModuleDeclaration')
      return at(holder.body && treeOf(holder).declaredIn(holder.body, name));
    if (holder.type === 'ArrayExpression')
      return holder.elements.some((item) => item?.type === 'SpreadElement')
        ? undefined
        : at(holder.elements[Number(name)]);
    if (holder.type === 'ObjectExpression') return at(this.propertiesOf(holder).properties.get(name));
    if (!isClassNode(holder)) return undefined;
    const member = holder.body.body.findLast(
      (each) => memberName(each) === name && 'value' in each && each.value,
    );
    if (member) return at((member as { value: Node }).value);
    return holder.superClass ? { node: holder.superClass, path: [name, ...path] } : undefined;
  }

  /** Those of an object literal, with what it spreads. */
  propertiesOf(object: Node): Properties {
    const properties = new Map<string, Node>();
    let open: Node | undefined;
    for (const each of object.type === 'ObjectExpression' ? object.properties : []) {
      const name = memberName(each);
      if (each.type === 'Property' && name !== undefined) {
        properties.set(name, each.value);
        continue;
      }
      const spread = each.type === 'SpreadElement' ? this.#spread(each.argument) : undefined;
      if (!spread || spread.open) {
        open = each;
        properties.clear();
      }
      for (const [inner, value] of spread?.properties ?? []) properties.set(inner, value);
    }
    return { properties, open };
  }

  #spread(argument: Node): Properties | undefined {
    // `const a = { ...a.b }` would be followed without end.
    if (this.#spreading.has(argument)) return undefined;
    this.#spreading.add(argument);
    const { node, path } = this.of(argument);
    const found = node.type === 'ObjectExpression' && path.length === 0 ? this.propertiesOf(node) : undefined;
    this.#spreading.delete(argument);
    return found;
  }

  #scopeOf(node: Node): NameScope {
    return this.reader.open(treeOf(node).source.file).scope;
  }

  #imported(reference: Node, found: Found): Expression {
    return this.#partOf(found, reference) ?? { node: reference, path: [], module: 'another module' };
  }

  /** What has no code in the project is known only by the `reference` that led to it. */
  #partOf(found: Found, reference?: Node): Expression | undefined {
    const outside = (path: readonly string[], module = 'globalThis'): Expression | undefined =>
      reference && { node: reference, path, module };
    if ('unread' in found) return outside(found.unread.path, found.unread.specifier);
    if (!('entity' in found)) return undefined;
    const { entity, rest = [] } = found;
    const { file, runtimeFile } = entity.scope.module;
    const path = [...entity.scope.namespaces, entity.name, ...rest];
    if (isDeclarationFile(file)) {
      const code = runtimeFile && this.reader.open(runtimeFile).scope;
      return code ? this.#partOf(lookUpExport(code, path, 'variable', true), reference) : outside(path);
    }
    const [name, ...members] = path;
    const tree = this.tree(file);
    const node = tree && (tree.declaredIn(tree.program, name!) ?? unnamedExport(tree, entity));
    return node && { node, path: members };
  }
}

/** That of `import('…')` or `require('…')`. */
function specifierIn(node: Node): string | undefined {
  const isRequire = node.type === 'CallExpression' && textOf(node.callee) === 'require';
  const given = node.type === 'ImportExpression' ? node.source : isRequire ? node.arguments[0] : undefined;
  return given?.type === 'Literal' ? textOf(given) : undefined;
}

/** What a name is declared as, or the part of a constant that it takes. Nothing for one that varies. */
function initialValue(declaration: Node, path: readonly string[]): Expression | undefined {
  const pattern = patternAround(declaration);
  const declarer = parentOf(pattern)!;
  if (declarer.type !== 'VariableDeclarator') {
    const isParameter =
      declarer.type === 'CatchClause' || (isFunctionNode(declarer) && declarer.id !== declaration);
    return isParameter ? undefined : { node: declarer, path };
  }
  const { init } = declarer;
  // Compilers assign a class's name again, with the result of its decorators.
  if (!init || (isReassigned(declaration) && !isClassNode(init))) return undefined;
  const keys = keysTo(declaration);
  return keys && { node: init, path: [...keys, ...path] };
}

/** `['a', 'b']` for the `c` of `{ a: { b: c } }`. Nothing where the pattern has a default or a rest. */
export function keysTo(declaration: Node): string[] | undefined {
  const keys: string[] = [];
  for (let node = declaration; node !== patternAround(declaration); node = parentOf(node)!) {
    const parent = parentOf(node)!;
    if (parent.type === 'ObjectPattern') continue;
    const key =
      parent.type === 'ArrayPattern' ? String((parent.elements as Node[]).indexOf(node)) : memberName(parent);
    if (key === undefined) return undefined;
    keys.unshift(key);
  }
  return keys;
}

/** The value of `export default …` or of `exports.name = …`, for which the reader made up a name. */
function unnamedExport({ nodes, source }: SyntaxTree, { binding }: Entity): Node | undefined {
  const isThere = (node: Node): boolean => {
    const { line, column } = source.placeAt(node.start);
    return node.type !== 'Program' && line === binding.line && column === binding.column;
  };
  const node = nodes.find(binding.column ? isThere : ({ type }) => type === 'ExportDefaultDeclaration');
  if (node?.type === 'ExportDefaultDeclaration') return node.declaration;
  return node?.type === 'TSExportAssignment' ? node.expression : node;
}
