import type * as ast from 'oxc-parser';
import type { ClassFacts, MethodFacts, ValueSyntax } from './facts.js';
import { fieldFacts } from './field-facts.js';
import { keyOf, pathOf, walk } from './nodes.js';
import type { SourceText } from './source-text.js';
import { namedType, parametersOf, signatureOf, typeArguments, typeParametersOf } from './type-syntax.js';

const STATICS: ReadonlySet<string | undefined> = new Set([
  'implements',
  'inject',
  'service',
  'options',
  'factories',
]);

/** `base` is the class's `extends` expression, which the caller has already read. */
export function classFacts(node: ast.Class, base: ValueSyntax | undefined, source: SourceText): ClassFacts {
  const facts: ClassFacts = {
    typeParameters: typeParametersOf(node, source),
    abstract: node.abstract || undefined,
    declared: (node.declare && source.language === 'source') || undefined,
    extends: base,
    extendsArgs: typeArguments(node.superTypeArguments, source),
    marked: node.decorators.length > 0 || node.body.body.some((member) => mayMark(member, node)) || undefined,
  };
  if (node.implements?.length) {
    facts.implements = node.implements.map((each) => namedType(each.expression, each.typeArguments, source));
  }

  const constructors: ast.MethodDefinition[] = [];
  const methods: ast.MethodDefinition[] = [];
  let listsFactories = false;
  let members = '';
  for (const member of node.body.body) {
    if (!('key' in member)) continue;
    const name = keyOf(member.key, member.computed);
    listsFactories ||= member.static && name === 'factories';
    if (member.static && name === 'name') facts.ownName = true;
    if (member.static) continue;
    if (name === 'register' && isPublic(member)) facts.hasRegister = true;
    if ('kind' in member && member.kind === 'constructor') constructors.push(member);
    else if (name && isPublic(member) && !member.optional) members += ` ${name}`;
    if ('kind' in member && member.kind === 'method') methods.push(member);
  }
  for (const { value } of constructors) for (const each of value.params) members += propertyOf(each);
  if (members && source.language !== 'javascript') facts.members = members;

  // Callers see only the overloads, and a declaration file holds nothing else.
  const overloads = constructors.length > 1 ? constructors.filter(({ value }) => !value.body) : constructors;
  const visible = overloads.filter(isPublic);
  if (overloads.length > 0 && visible.length === 0) facts.hiddenConstructor = true;
  if (overloads.length > 0 && !(base && overloads.length === 1 && forwardsArguments(overloads[0]!.value))) {
    facts.constructors = (visible.length > 0 ? visible : overloads).map(({ value }) =>
      parametersOf(value, source),
    );
  }

  facts.fields = fieldFacts(node, facts.constructors?.[0] ?? [], source);

  // Compiled code hides which methods are decorated, and a base class may hold the `register`.
  const keepsAll =
    facts.hasRegister || listsFactories || (base !== undefined && source.language !== 'source');
  const factories = methods.filter((method) => keepsAll || method.decorators.length > 0);
  if (factories.length > 0) facts.methods = factories.flatMap((method) => methodFacts(method, source));
  return facts;
}

function isPublic({ accessibility }: Pick<ast.MethodDefinition, 'accessibility'>): boolean {
  return accessibility !== 'private' && accessibility !== 'protected';
}

/** A space and the name of the public member that a constructor's parameter declares, if it does. */
function propertyOf(node: ast.ParamPattern): string {
  if (node.type !== 'TSParameterProperty' || !isPublic(node)) return '';
  const pattern = node.parameter.type === 'AssignmentPattern' ? node.parameter.left : node.parameter;
  return pattern.type === 'Identifier' && !pattern.optional ? ` ${pattern.name}` : '';
}

function methodFacts(method: ast.MethodDefinition, source: SourceText): MethodFacts[] {
  const name = keyOf(method.key, method.computed);
  const erased = source.language === 'declaration' && method.accessibility === 'private';
  if (name === undefined || erased) return [];
  return [{ name, async: method.value.async || undefined, ...signatureOf(method.value, source) }];
}

function mayMark(member: ast.ClassElement, owner: ast.Class): boolean {
  if (member.type === 'StaticBlock') return true;
  if (member.type === 'TSIndexSignature') return false;
  if (member.decorators.length > 0) return true;
  if ('kind' in member && member.value.params.some((parameter) => parameter.decorators?.length)) return true;
  if (!member.static) return false;
  if (member.computed || STATICS.has(keyOf(member.key, false))) return true;
  if ('kind' in member || !member.value) return false;
  let mentionsOwner = false;
  walk(member.value, (node) => {
    mentionsOwner ||=
      node.type === 'ThisExpression' || (node.type === 'Identifier' && node.name === owner.id?.name);
  });
  return mentionsOwner;
}

/** Whether a constructor only hands its arguments on, as those of mixins and those that compilers add do. */
function forwardsArguments({ params, body }: ast.Function): boolean {
  const [rest] = params;
  if (rest && (rest.type !== 'RestElement' || params.length > 1)) return false;
  const type = rest?.typeAnnotation?.typeAnnotation;
  if (type?.type === 'TSTypeReference') {
    if (pathOf(type.typeName)?.[0] === 'ConstructorParameters') return true;
  }
  if (type && !(type.type === 'TSArrayType' && /Any|Unknown/.test(type.elementType.type))) return false;
  const name = rest ? pathOf(rest.argument)?.[0] : 'arguments';
  return (body?.body ?? []).some((statement) => {
    const code = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    const call = code?.type === 'SequenceExpression' ? code.expressions[0] : code;
    if (call?.type !== 'CallExpression' || call.callee.type !== 'Super') return false;
    const [first] = call.arguments;
    return first?.type === 'SpreadElement' && pathOf(first.argument)?.[0] === name;
  });
}
