import type * as ast from 'oxc-parser';
import type { FieldFacts, TypeSyntax } from './facts.js';
import { keyOf, pathOf } from './nodes.js';
import type { SourceText } from './source-text.js';
import { annotation, typeOfLiteral } from './type-syntax.js';

/**
 * The fields that settings may fill: those of a class that needs no arguments, and those with a decorator.
 * A declaration file shows no decorators, so there every field counts that is no constructor parameter.
 */
export function fieldFacts(
  node: ast.Class,
  parameters: readonly { name: string; optional?: true }[],
  source: SourceText,
): FieldFacts[] | undefined {
  if (source.language === 'javascript') return undefined;
  const keepsAll = source.language === 'declaration' || parameters.every(({ optional }) => optional);
  let fields: FieldFacts[] | undefined;
  for (const member of node.body.body) {
    if (!('key' in member) || member.static || ('kind' in member && member.kind !== 'set')) continue;
    const isPrivate = member.accessibility === 'private' || member.key.type === 'PrivateIdentifier';
    if (!member.decorators.length && (isPrivate || !keepsAll)) continue;
    const name =
      member.key.type === 'PrivateIdentifier' ? `#${member.key.name}` : keyOf(member.key, member.computed);
    if (name === undefined || parameters.some((each) => each.name === name && !each.optional)) continue;
    const type = typeOfField(member, source);
    if (type) (fields ??= []).push({ name, type, private: isPrivate || undefined });
  }
  return fields;
}

function typeOfField(
  member: Extract<ast.ClassElement, { key: unknown }>,
  source: SourceText,
): TypeSyntax | undefined {
  if ('kind' in member) {
    const [parameter] = member.kind === 'set' ? member.value.params : [];
    return parameter?.type === 'Identifier' ? annotation(parameter.typeAnnotation, source) : undefined;
  }
  const { typeAnnotation, value, decorators } = member;
  if (typeAnnotation) return annotation(typeAnnotation, source);
  if (value?.type === 'TSAsExpression' && !isConst(value.typeAnnotation))
    return annotation(value.typeAnnotation, source);
  // An options object shows its defaults, but an injected value is made before its object.
  return decorators.length > 0 || source.language === 'declaration' ? typeOfLiteral(value) : undefined;
}

function isConst(type: ast.TSType): boolean {
  return type.type === 'TSTypeReference' && pathOf(type.typeName)?.[0] === 'const';
}
