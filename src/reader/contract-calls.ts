import { readFileSync } from 'node:fs';
import type * as ast from 'oxc-parser';
import { isContract } from '../model/service.js';
import type { TypeReference } from '../model/service.js';
import { attempt } from '../project/files.js';
import { namesScanwireExport } from './link/companion.js';
import { namesService } from './link/dependencies.js';
import { typeOf } from './link/types.js';
import { createLinkingReader } from './linking-reader.js';
import { pathOf, walk } from './syntax/nodes.js';
import { parseWith } from './syntax/parse.js';
import type { SourceText } from './syntax/source-text.js';
import { typeSyntax } from './syntax/type-syntax.js';

/** One `contract<Type>('name', 'from')` in source text. */
export interface ContractCall {
  /** Relative to the base, with `/`. */
  readonly file: string;
  readonly line: number;
  readonly name: string;
  readonly from: string | undefined;
  /** What the type argument means, through imports and aliases. `alias` is the one that it was written as. */
  readonly type: TypeReference;
}

/**
 * The calls of scanwire's `contract` whose name is written out and whose type argument names a declaration.
 * `base` and `files` are real, absolute paths. A file that cannot be read or parsed has no calls.
 */
export function readContractCalls(base: string, files: readonly string[]): ContractCall[] {
  const reader = createLinkingReader({ base });
  const asContractCall = (call: ast.CallExpression, source: SourceText): ContractCall | [] => {
    const path = pathOf(call.callee);
    const texts = call.arguments.map(literalText);
    const [name, from] = texts;
    if (!path || name === undefined || texts.includes(undefined)) return [];
    const { scope, shown } = reader.open(source.file);
    if (!namesScanwireExport(scope, { path }, 'value', 'contract')) return [];
    const type = typeOf(typeSyntax(call.typeArguments!.params[0]!, source), { scope });
    const line = source.lineAt(call.start);
    return isContract(type) && namesService(type) ? { file: shown, line, name, from, type } : [];
  };
  return files.flatMap((file) => {
    const calls = parseWith(file, attempt(() => readFileSync(file)) ?? '', (program, source) =>
      callsWithTypeArgument(program).flatMap((call) => asContractCall(call, source)),
    );
    return Array.isArray(calls) ? calls : [];
  });
}

/** Leaves out a call whose type is declared inside a function or a namespace, as the file's facts do not reach there. */
function callsWithTypeArgument(program: ast.Program): ast.CallExpression[] {
  const calls: ast.CallExpression[] = [];
  const innerTypes: { readonly name: string; readonly end: number }[] = [];
  walk(program, (node) => {
    for (const name of innerTypeNames(node)) innerTypes.push({ name, end: node.end });
    if (node.type !== 'CallExpression') return;
    const type = node.typeArguments?.params[0];
    const head = type?.type === 'TSTypeReference' && pathOf(type.typeName)?.[0];
    if (type && !innerTypes.some(({ name, end }) => name === head && end >= node.end)) calls.push(node);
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
