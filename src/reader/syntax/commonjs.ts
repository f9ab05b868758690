import type * as ast from 'oxc-parser';
import { bindValue, declareAt, referenceTo } from './bindings.js';
import { isReference } from './facts.js';
import type { ScopeFacts } from './facts.js';
import { helperName, keyOf, pathOf, walk } from './nodes.js';
import type { SourceText } from './source-text.js';
import { valueSyntax } from './value-syntax.js';

/** Reads the exports of CommonJS, as people write them and as tsc, esbuild, Babel and SWC do. */
export class CommonJsReader {
  /** `objects` are the names of the object that gathers the exports. */
  constructor(
    private readonly scope: ScopeFacts,
    private readonly source: SourceText,
    private readonly objects = ['exports', 'module.exports'],
  ) {}

  /** Records what an expression exports, and gives the parts that are other code. `variable` is what it initialises. */
  read(node: ast.Expression, variable?: ast.Node): ast.Node[] {
    if (node.type === 'SequenceExpression') return node.expressions.flatMap((each) => this.read(each));
    if (node.type === 'AssignmentExpression' && node.operator === '=') return this.assignment(node, variable);
    if (node.type === 'CallExpression' && (this.call(node) || this.copyLoop(node))) return [];
    // esbuild's `0 && (module.exports = …)` never runs.
    if (node.type === 'LogicalExpression' && node.left.type === 'Literal' && node.left.value === 0) return [];
    return [node];
  }

  /** Whether code that `read` did not understand could add exports. */
  mayExport(root: ast.Node): boolean {
    let found = false;
    walk(root, (node) => {
      if (node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression') {
        found ||= this.isExports(node.left) || this.isExports(node.left.object);
      } else if (node.type === 'CallExpression') found ||= node.arguments.some((arg) => this.isExports(arg));
      else if (node.type === 'VariableDeclarator') found ||= this.isExports(node.init);
      // Compilers' helpers have a parameter of that name.
      return !found && !('params' in node && node.params.some((each) => this.isExports(each)));
    });
    return found;
  }

  isExports(node: ast.Node | null | undefined): boolean {
    return !!node && this.objects.includes(pathOf(node)?.join('.') ?? '');
  }

  private assignment(node: ast.AssignmentExpression, variable?: ast.Node): ast.Node[] {
    const isNamed = variable?.type === 'Identifier' && !variable.name.startsWith('_');
    const targets: ast.Node[] = isNamed ? [variable] : [];
    let value: ast.Expression = node;
    for (; value.type === 'AssignmentExpression'; value = value.right) targets.push(value.left);

    const others: ast.Node[] = [];
    const local = targets.find((target) => target.type === 'Identifier' && !this.isExports(target));
    if (local?.type === 'Identifier') this.reassign(local.name, value);
    // What is added to such an object later cannot be told from other code.
    if (local && value.type === 'ObjectExpression' && targets.some((each) => this.isExports(each)))
      this.scope.open = true;
    for (const target of targets) {
      if (target.type !== 'MemberExpression') continue;
      if (this.isExports(target))
        others.push(...this.replace(value.type === 'ObjectExpression' ? value : (local ?? value)));
      else if (!this.isExports(target.object)) others.push(target);
      else this.add(keyOf(target.property, target.computed), local ?? value);
    }
    if (others.length > 0) return [...others, value];
    const isList = value.type === 'ObjectExpression' && targets.some((target) => this.isExports(target));
    return isList || pathOf(value) ? [] : [value];
  }

  /** A class keeps its facts when its name is assigned again, as it is with the result of its decorators. */
  private reassign(name: string, value: ast.Node): void {
    const binding = this.scope.names[name];
    if (binding?.value !== 'unknown') return;
    delete binding.value;
    bindValue(declareAt(this.scope, name, value.start, this.source), valueSyntax(value, this.source));
  }

  /** `module.exports = value`. */
  replace(value: ast.Node): ast.Node[] {
    if (value.type === 'ObjectExpression') {
      this.addAll(value, false);
      return value.properties.filter((property) => property.type !== 'Property' || !pathOf(property.value));
    }
    if (value.type === 'CallExpression' && helperName(value.callee) === 'tocommonjs') return [];
    const syntax = valueSyntax(value, this.source);
    const name = (value.type === 'ClassExpression' && value.id?.name) || 'default';
    const bound =
      isReference(syntax) && syntax.from === undefined ? this.scope.names[syntax.path[0]!]?.value : syntax;
    const isKnown =
      bound === undefined || (typeof bound === 'object' && ('class' in bound || 'result' in bound));
    if (isKnown || isReference(bound)) {
      this.scope.assigned = referenceTo(syntax, this.scope, name, value.start, this.source);
    } else if (value.type !== 'NewExpression' && value.type !== 'Literal') this.scope.open = true;
    return [];
  }

  private add(name: string | undefined, value: ast.Node | undefined): void {
    if (name === undefined || !value) this.scope.open = true;
    else if (name !== '__esModule' && value.type !== 'UnaryExpression') {
      const local = (name === 'default' && value.type === 'ClassExpression' && value.id?.name) || name;
      const syntax = valueSyntax(value, this.source);
      this.scope.exports[name] = referenceTo(syntax, this.scope, local, value.start, this.source);
    }
  }

  private addAll(object: ast.ObjectExpression, areGetters: boolean): void {
    for (const property of object.properties) {
      if (property.type === 'SpreadElement') this.addStar(property.argument);
      else {
        const value = areGetters || property.kind === 'get' ? returned(property.value) : property.value;
        this.add(keyOf(property.key, property.computed), value);
      }
    }
  }

  private addStar(module: ast.Node): void {
    const syntax = valueSyntax(module, this.source);
    const local = isReference(syntax) && syntax.from === undefined;
    const from = local && syntax.path.length === 1 ? this.scope.names[syntax.path[0]!]?.import : syntax;
    if (isReference(from) && from.from !== undefined && from.path.length === 0)
      (this.scope.stars ??= []).push(from);
    else this.scope.open = true;
  }

  /** Babel and Rollup write `export *` as `Object.keys(module).forEach(copy)`, which copies each key. */
  private copyLoop(node: ast.CallExpression): boolean {
    const keys = node.callee.type === 'MemberExpression' ? node.callee.object : undefined;
    if (keys?.type !== 'CallExpression' || pathOf(keys.callee)?.join('.') !== 'Object.keys') return false;
    const text = this.source.text.slice(node.start, node.end);
    if (!keys.arguments[0] || !/["']default["'][^]*Object\.defineProperty\(exports,/.test(text)) return false;
    this.addStar(keys.arguments[0]);
    return true;
  }

  private call({ callee, arguments: [first, second, third] }: ast.CallExpression): boolean {
    const helper = helperName(callee);
    const name = pathOf(callee)?.join('.');
    if (!first || !second || !(helper.includes('export') || name?.startsWith('Object.'))) return false;
    // esbuild gathers exports in `<file>_exports`. In a bundle, only the entry's becomes `module.exports`.
    const gathers = this.isExports(first) || this.source.text.includes(`__toCommonJS(${pathOf(first)?.[0]})`);
    if (helper === 'exportstar' && this.isExports(second)) this.addStar(first);
    else if (helper === 'reexport' && gathers) this.addStar(second);
    else if (helper === 'export' && gathers && second.type === 'ObjectExpression') this.addAll(second, true);
    else if (name === 'Object.assign' && gathers && !third && second.type === 'ObjectExpression') {
      this.addAll(second, false);
    } else if (name === 'Object.defineProperty' && gathers && third?.type === 'ObjectExpression') {
      this.add(keyOf(second, true), described(third));
    } else return false;
    return true;
  }
}

/** The expression that a getter returns. */
function returned(getter: ast.Node): ast.Node | undefined {
  if (getter.type !== 'ArrowFunctionExpression' && getter.type !== 'FunctionExpression') return undefined;
  if (getter.body?.type !== 'BlockStatement') return getter.body ?? undefined;
  const [statement] = getter.body.body;
  return (statement?.type === 'ReturnStatement' && statement.argument) || undefined;
}

/** The value behind a property descriptor. */
function described(descriptor: ast.ObjectExpression): ast.Node | undefined {
  for (const property of descriptor.properties) {
    if (property.type !== 'Property') continue;
    const key = keyOf(property.key, property.computed);
    if (key === 'value') return property.value;
    if (key === 'get') return returned(property.value);
  }
  return undefined;
}
