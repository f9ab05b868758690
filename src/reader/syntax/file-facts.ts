import type * as ast from 'oxc-parser';
import {
  bindValue,
  bindingOf,
  collectTouched,
  declareAt,
  markRenamed,
  markTouched,
  referenceTo,
} from './bindings.js';
import { CommonJsReader } from './commonjs.js';
import { emptyScope, isReference, emptyByName } from './facts.js';
import type { FileFacts, Reference, ScopeFacts, TypeSyntax, ValueSyntax } from './facts.js';
import { keyOf, pathOf, textOf, walk } from './nodes.js';
import type { SourceText } from './source-text.js';
import { annotation, namedType, objectSyntax, typeParametersOf, typeSyntax } from './type-syntax.js';
import { annotated, functionSyntax, readClass, valueSyntax } from './value-syntax.js';

const REFERENCE = /^\/\/\/\s*<reference\s+path\s*=\s*["']([^"']+)/gm;
/** Babel, SWC and the bundlers, which also compile plain JavaScript, lay this statement out otherwise. */
const TSC_MARK = 'Object.defineProperty(exports, "__esModule", { value: true });';

export function fileFacts(program: ast.Program, source: SourceText): FileFacts {
  const file: FileFacts = emptyScope();
  const isScript = !program.body.some(({ type }) => /^(TS)?(Import|Export)/.test(type));
  if (isScript && source.language !== 'javascript') file.script = true;
  if (source.language === 'javascript' && source.text.includes(TSC_MARK)) file.compiled = true;
  new ScopeReader(file, file, source, source.language === 'declaration').read(program.body);
  for (const [, path] of source.text.matchAll(REFERENCE)) (file.references ??= []).push(path!);
  return file;
}

/** Reads the statements of a file, a namespace or an ambient module into its facts. */
class ScopeReader {
  /** The parts of the scope that run, and so could mark a class or add an export. */
  private readonly code: ast.Node[] = [];
  private readonly commonJs: CommonJsReader;

  constructor(
    private readonly scope: ScopeFacts,
    private readonly file: FileFacts,
    private readonly source: SourceText,
    private readonly ambient: boolean,
    exportsObjects?: string[],
  ) {
    this.commonJs = new CommonJsReader(scope, source, exportsObjects);
  }

  read(statements: ast.Node[]): void {
    const { scope } = this;
    // In ambient code all is exported, until an export list or an export assignment says otherwise.
    const exportsAll = this.ambient && !statements.some(isExportList);
    for (const statement of statements) {
      const names = this.statement(statement, statement.start);
      if (exportsAll) for (const name of names) scope.exports[name] ??= true;
    }
    if (this.ambient) return;
    const touched = new Set<string>();
    for (const node of this.code) collectTouched(node, touched);
    markTouched(scope, touched);
    for (const node of this.code) markRenamed(scope, node);
    const mayBeCommonJs = touched.has('exports') || touched.has('module');
    if (mayBeCommonJs && !statements.some(({ type }) => type.startsWith('Export'))) {
      if (this.code.some((node) => this.commonJs.mayExport(node))) scope.open = true;
    }
  }

  /** Gives the names that the statement declares. */
  private statement(node: ast.Node, start: number): string[] {
    const { scope } = this;
    switch (node.type) {
      case 'ImportDeclaration':
        for (const each of node.specifiers) {
          const path = each.type === 'ImportSpecifier' ? [textOf(each.imported)!] : [];
          if (each.type === 'ImportDefaultSpecifier') path.push('default');
          const typeOnly = node.importKind === 'type' || ('importKind' in each && each.importKind === 'type');
          bindingOf(scope, each.local.name).import = this.reference(node.source, path, typeOnly);
        }
        return [];
      case 'TSImportEqualsDeclaration': {
        const target = node.moduleReference;
        bindingOf(scope, node.id.name).import =
          target.type === 'TSExternalModuleReference'
            ? this.reference(target.expression, [], node.importKind === 'type')
            : { path: pathOf(target) ?? [] };
        return [node.id.name];
      }
      case 'ExportNamedDeclaration':
        if (node.declaration)
          for (const name of this.statement(node.declaration, start)) scope.exports[name] = true;
        for (const each of node.specifiers) {
          const typeOnly = node.exportKind === 'type' || each.exportKind === 'type';
          scope.exports[textOf(each.exported)!] = this.reference(
            node.source,
            [textOf(each.local)!],
            typeOnly,
          );
        }
        return [];
      case 'ExportAllDeclaration': {
        const reference = this.reference(node.source, [], node.exportKind === 'type');
        if (node.exported) scope.exports[textOf(node.exported)!] = reference;
        else (scope.stars ??= []).push(reference);
        return [];
      }
      case 'ExportDefaultDeclaration': {
        const isDeclaration = /Declaration$|^TSDeclareFunction$/.test(node.declaration.type);
        scope.exports.default = isDeclaration
          ? { path: this.statement(node.declaration, start) }
          : this.exported(node.declaration, start);
        return [];
      }
      case 'TSExportAssignment':
        if (node.expression.type === 'ObjectExpression')
          this.code.push(...this.commonJs.replace(node.expression));
        else scope.assigned = this.exported(node.expression, start);
        return [];
      case 'ExpressionStatement':
        if (!this.loweredNamespace(node.expression)) this.code.push(...this.commonJs.read(node.expression));
        return [];
      case 'VariableDeclaration':
        return node.declarations.flatMap((declarator) => this.variable(declarator));
      case 'TSModuleDeclaration':
        return this.namespace(node, start);
      default:
        return this.declaration(node, start);
    }
  }

  private declaration(node: ast.Node, start: number): string[] {
    const { scope, source } = this;
    const name = ('id' in node && node.id && textOf(node.id)) || 'default';
    // Decorators come first, but people look for a class on the line that names it.
    const at = 'id' in node && node.id ? node.id.start : start;
    if (node.type === 'ClassDeclaration') {
      const facts = readClass(node, source);
      if (this.ambient && source.language === 'source') facts.declared = true;
      Object.assign(bindingOf(scope, name), { class: facts }, source.placeAt(at));
      if (node.body.body.some((member) => member.type === 'StaticBlock' || member.static))
        this.code.push(node);
    } else if (node.type === 'TSInterfaceDeclaration') {
      const binding = declareAt(scope, name, at, source);
      const { members, construct, call } = objectSyntax(node.body.body, source, false);
      const bases = node.extends.map((each) => namedType(each.expression, each.typeArguments, source));
      const merged = (binding.interface ??= { members: [] });
      merged.typeParameters ??= typeParametersOf(node, source);
      merged.members = merged.members.concat(members);
      merged.construct ??= construct;
      merged.call ??= call;
      if (bases.length > 0) merged.extends = [...(merged.extends ?? []), ...bases];
    } else if (node.type === 'TSTypeAliasDeclaration') {
      const alias = {
        typeParameters: typeParametersOf(node, source),
        type: typeSyntax(node.typeAnnotation, source),
      };
      if (isInstanceTypeOf(name, alias.type)) bindingOf(scope, name).namesInstances = true;
      else declareAt(scope, name, at, source).alias = alias;
    } else if (node.type === 'TSEnumDeclaration') {
      const values = node.body.members.map(({ initializer }) => initializer);
      const isText = (value: ast.Node | null): boolean =>
        value?.type === 'TemplateLiteral' || (value?.type === 'Literal' && typeof value.value === 'string');
      const isNumeric = values.some((value) => !value || value.type === 'Literal') && !values.some(isText);
      declareAt(scope, name, at, source).enum = isNumeric
        ? 'number'
        : values.every(isText)
          ? 'string'
          : 'mixed';
    } else if (node.type === 'FunctionDeclaration' || node.type === 'TSDeclareFunction') {
      bindingOf(scope, name).value ??= functionSyntax(node, source);
      if (node.body) this.code.push(node);
    } else {
      this.code.push(node);
      return [];
    }
    return [name];
  }

  private variable({ id, init }: ast.VariableDeclarator): string[] {
    const { scope, source } = this;
    const value = init ? valueSyntax(init, source) : undefined;
    if (id.type === 'Identifier') {
      const bound = annotated(value, annotation(id.typeAnnotation, source));
      // The place of what is no class would only make the facts change with each line that is added above it.
      const isPlain = bound === 'not-a-class' || (typeof bound === 'object' && 'result' in bound);
      bindValue(isPlain ? bindingOf(scope, id.name) : declareAt(scope, id.name, id.start, source), bound);
      // esbuild writes a class that mentions itself as `var Name = class _Name {}`.
      const inner = init?.type === 'ClassExpression' ? init.id?.name : undefined;
      if (inner && inner !== id.name && inner !== `_${id.name}`) scope.names[id.name]!.class!.ownName = true;
    }
    if (init && !pathOf(init)) this.code.push(...this.commonJs.read(init, id));
    else if (init && this.commonJs.isExports(init)) scope.open = true;
    return id.type === 'Identifier' ? [id.name] : this.destructure(id, value);
  }

  private destructure(pattern: ast.Node, value: ValueSyntax | undefined): string[] {
    const names: string[] = [];
    const keys = new Map<ast.Node, string | undefined>();
    const skipped = new Set<ast.Node>();
    for (const each of pattern.type === 'ObjectPattern' ? pattern.properties : []) {
      if (each.type === 'Property') keys.set(each.value, keyOf(each.key, each.computed));
    }
    walk(pattern, (node) => {
      if (skipped.has(node) || node.type === 'TSTypeAnnotation') return false;
      if (node.type === 'Property' && node.key !== node.value) skipped.add(node.key);
      if (node.type === 'AssignmentPattern') skipped.add(node.right);
      if (node.type !== 'Identifier') return true;
      const key = keys.get(node);
      const member =
        isReference(value) && key !== undefined ? { ...value, path: [...value.path, key] } : 'unknown';
      bindValue(declareAt(this.scope, node.name, node.start, this.source), member);
      names.push(node.name);
      return false;
    });
    return names;
  }

  private namespace(node: ast.TSModuleDeclaration | ast.TSGlobalDeclaration, start: number): string[] {
    const { file, source } = this;
    const path = node.global ? [] : (pathOf(node.id) ?? []);
    let inner = this.scope;
    if (node.global) inner = file.global ??= emptyScope();
    else if (node.id.type === 'Literal')
      inner = (file.ambient ??= emptyByName())[node.id.value] ??= emptyScope();
    path.forEach((name, depth) => {
      if (depth > 0) inner.exports[name] = true;
      const binding = bindingOf(inner, name);
      binding.line ??= source.lineAt(start);
      inner = binding.namespace ??= emptyScope();
    });
    new ScopeReader(inner, file, source, this.ambient || node.declare).read(node.body?.body ?? []);
    return path.slice(0, 1);
  }

  /** Compilers write a namespace as `(function (Name) { Name.Member = 1 })(Name || (Name = {}))`. */
  private loweredNamespace(node: ast.Expression): boolean {
    if (node.type !== 'CallExpression' || node.arguments.length !== 1) return false;
    const { callee } = node;
    if (callee.type !== 'FunctionExpression' && callee.type !== 'ArrowFunctionExpression') return false;
    let [argument] = node.arguments;
    const outer = argument?.type === 'AssignmentExpression' ? argument : undefined;
    if (outer) argument = outer.right;
    if (argument?.type !== 'LogicalExpression' || argument.right.type !== 'AssignmentExpression')
      return false;
    const name = pathOf(outer?.left ?? argument.left)?.join('.');
    const parameter = callee.params[0] && textOf(callee.params[0]);
    const binding = name === undefined ? undefined : this.scope.names[name];
    if (!binding || !parameter || callee.body?.type !== 'BlockStatement') return false;

    if (binding.value === 'unknown') delete binding.value;
    const inner = (binding.namespace ??= emptyScope());
    new ScopeReader(inner, this.file, this.source, false, [parameter]).read(callee.body.body);
    // Only an enum, which compiles to the same form, computes the names of its members.
    delete inner.open;

    const { left } = argument.right;
    if (left.type === 'MemberExpression' && this.commonJs.isExports(left.object)) {
      this.scope.exports[textOf(left.property) ?? name!] = { path: [name!] };
    }
    return true;
  }

  private exported(node: ast.Node, start: number): Reference {
    if (!pathOf(node)) this.code.push(node);
    return referenceTo(valueSyntax(node, this.source), this.scope, 'default', start, this.source);
  }

  private reference(from: ast.StringLiteral | null, path: string[], typeOnly: boolean): Reference {
    const line = from ? this.source.lineAt(from.start) : undefined;
    return { from: from?.value, path, line, typeOnly: typeOnly || undefined };
  }
}

/** `type Made = InstanceType<typeof Made>`. */
function isInstanceTypeOf(name: string, type: TypeSyntax): boolean {
  const [query] = isReference(type) && type.path.join() === 'InstanceType' ? (type.args ?? []) : [];
  return typeof query === 'object' && 'typeof' in query && query.typeof.path.join() === name;
}

function isExportList(node: ast.Node): boolean {
  if (node.type === 'ExportNamedDeclaration') return !node.declaration;
  if (node.type === 'ExportDefaultDeclaration') return node.declaration.type === 'Identifier';
  return node.type === 'TSExportAssignment' || node.type === 'ExportAllDeclaration';
}
