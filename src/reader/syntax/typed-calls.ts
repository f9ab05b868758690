import type * as ast from 'oxc-parser';
import type { Reference, TypeSyntax } from './facts.js';
import { pathOf, walk } from './nodes.js';
import type { SourceText } from './source-text.js';
import { typeSyntax } from './type-syntax.js';

/** A call of the form `callee<Type>('text', …)`. */
export interface TypedCall {
  readonly line: number;
  readonly callee: Reference;
  readonly type: TypeSyntax;
  /** Its arguments, which are all written out as text. */
  readonly texts: readonly string[];
}

/** Leaves out a call whose type is declared inside a function or a namespace, as the file's facts do not reach there. */
export function typedCalls(program: ast.Program, source: SourceText): TypedCall[] {
  const calls: TypedCall[] = [];
  const innerScopes: { readonly node: ast.Node; readonly names: readonly string[] }[] = [];
  walk(program, (node) => {
    const names = innerTypeNames(node);
    if (names.length > 0) innerScopes.push({ node, names });
    if (node.type !== 'CallExpression') return;
    const path = pathOf(node.callee);
    const type = node.typeArguments?.params[0];
    const texts = node.arguments.flatMap((argument) => literalText(argument) ?? []);
    if (!path || !type || texts.length === 0 || texts.length < node.arguments.length) return;
    const head = type.type === 'TSTypeReference' ? pathOf(type.typeName)?.[0] : undefined;
    const isInner = innerScopes.some((each) => each.node.end >= node.end && each.names.includes(head ?? ''));
    if (!isInner)
      calls.push({
        line: source.lineAt(node.start),
        callee: { path },
        type: typeSyntax(type, source),
        texts,
      });
  });
  return calls;
}

function literalText(node: ast.Node): string | undefined {
  if (node.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  const isPlain = node.type === 'TemplateLiteral' && node.expressions.length === 0;
  return isPlain ? (node.quasis[0]?.value.cooked ?? undefined) : undefined;
}

/** The type parameters of a function or class, and what a block declares. */
function innerTypeNames(node: ast.Node): string[] {
  if ('typeParameters' in node) return node.typeParameters?.params.map(({ name }) => name.name) ?? [];
  if (node.type !== 'BlockStatement' && node.type !== 'TSModuleBlock') return [];
  return node.body.flatMap((statement) => {
    const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    return (declaration && 'id' in declaration && declaration.id && pathOf(declaration.id)?.[0]) || [];
  });
}
