import type * as ast from 'oxc-parser';
import { METHOD, OPERATOR } from './facts.js';
import type {
  Generic,
  NamedType,
  ObjectSyntax,
  ParameterFacts,
  Signature,
  TypeSyntax,
  Variance,
} from './facts.js';
import { keyOf, pathOf, walk } from './nodes.js';
import type { SourceText } from './source-text.js';

interface SignatureNode {
  typeParameters?: ast.TSTypeParameterDeclaration | null;
  params: ast.ParamPattern[];
  returnType?: ast.TSTypeAnnotation | null;
}

export function typeSyntax(node: ast.Node, source: SourceText): TypeSyntax {
  const compound = (operator: string, parts: ast.Node[]): TypeSyntax => ({
    operator,
    args: parts.map((part) => typeSyntax(part, source)),
  });
  switch (node.type) {
    case 'TSTypeAnnotation':
      return typeSyntax(node.typeAnnotation, source);
    case 'TSTypeReference':
      return namedType(node.typeName, node.typeArguments, source);
    case 'TSImportType':
      return importType(node, source);
    case 'TSArrayType':
      return compound(OPERATOR.array, [node.elementType]);
    case 'TSUnionType':
    case 'TSIntersectionType':
      if (node.types.length === 1) return typeSyntax(node.types[0]!, source);
      return compound(node.type === 'TSUnionType' ? OPERATOR.union : OPERATOR.intersection, node.types);
    case 'TSTupleType':
      return compound(OPERATOR.tuple, node.elementTypes);
    case 'TSIndexedAccessType':
      return compound(OPERATOR.property, [node.objectType, node.indexType]);
    case 'TSNamedTupleMember':
      return typeSyntax(node.elementType, source);
    case 'TSTypeOperator':
      if (node.operator === 'readonly') return typeSyntax(node.typeAnnotation, source);
      return compound(node.operator, [node.typeAnnotation]);
    case 'TSTypeLiteral':
      if (node.members.some((member) => member.type === 'TSIndexSignature')) break;
      return objectSyntax(node.members, source, true);
    case 'TSConstructorType':
      return { members: [], construct: signatureOf(node, source) };
    case 'TSFunctionType':
      return node.typeParameters
        ? { members: [], call: signatureOf(node, source) }
        : functionType(node, source);
    case 'TSTypeQuery': {
      const { exprName } = node;
      const path = pathOf(exprName) ?? ['this'];
      return { typeof: exprName.type === 'TSImportType' ? importType(exprName, source) : { path } };
    }
    case 'TSLiteralType':
      if (node.literal.type !== 'Literal') break;
      return literalSyntax(node.literal);
    case 'TSThisType':
      return 'this';
    default:
      if (node.type.endsWith('Keyword')) return node.type.slice(2, -'Keyword'.length).toLowerCase();
  }
  return computedType(node, source);
}

export function literalSyntax({ value }: { readonly value: unknown }): string {
  return typeof value === 'string' ? `'${value}'` : String(value);
}

export function namedType(
  name: ast.Node,
  args: ast.TSTypeParameterInstantiation | null | undefined,
  source: SourceText,
): NamedType {
  return { path: pathOf(name) ?? ['this'], args: typeArguments(args, source) };
}

export function typeArguments(
  args: ast.TSTypeParameterInstantiation | null | undefined,
  source: SourceText,
): TypeSyntax[] | undefined {
  return args?.params.map((arg) => typeSyntax(arg, source));
}

function importType(node: ast.TSImportType, source: SourceText): NamedType {
  return {
    from: node.source.value,
    path: (node.qualifier && pathOf(node.qualifier)) ?? [],
    line: source.lineAt(node.start),
    args: typeArguments(node.typeArguments, source),
  };
}

function functionType(node: SignatureNode, source: SourceText): TypeSyntax {
  const { parameters, returns = 'any' } = signatureOf(node, source);
  const args = [...parameters.map(({ type = 'any' }) => type), returns];
  return { operator: parameters.length > 0 ? OPERATOR.function : OPERATOR.thunk, args };
}

/** A type that only a checker could evaluate. It is known by its text and by the types that it names. */
function computedType(root: ast.Node, source: SourceText): TypeSyntax {
  const bound = new Set<string>();
  const args: TypeSyntax[] = [];
  walk(root, (node) => {
    if (node.type === 'TSMappedType') bound.add(node.key.name);
    if (node.type === 'TSTypeParameter') bound.add(node.name.name);
    if (node.type === 'TSTypeReference' && !bound.has(pathOf(node.typeName)?.[0] ?? '')) {
      args.push(namedType(node.typeName, null, source));
    }
    if (node.type === 'TSTypeQuery') args.push(typeSyntax(node, source));
  });
  // The compiler prints declaration files in its own layout.
  const text = source.text.slice(root.start, root.end).replace(/\s+/g, ' ').replaceAll('"', "'");
  return { operator: text.replace(/\{ ?/g, '{ ').replace(/[;,]? ?\}/g, ' }'), args };
}

/** The members of an interface are only ever wired one by one, so its methods need no more than a name. */
export function objectSyntax(
  body: ast.TSSignature[],
  source: SourceText,
  withMethods: boolean,
): ObjectSyntax {
  const object: ObjectSyntax = { members: [] };
  for (const member of body) {
    if (member.type === 'TSConstructSignatureDeclaration') object.construct ??= signatureOf(member, source);
    else if (member.type === 'TSCallSignatureDeclaration') object.call ??= signatureOf(member, source);
    else if (member.type !== 'TSIndexSignature') {
      const name = keyOf(member.key, member.computed);
      if (name === undefined || (member.type === 'TSMethodSignature' && member.kind === 'set')) continue;
      let type: TypeSyntax = METHOD;
      if (member.type === 'TSPropertySignature') type = annotation(member.typeAnnotation, source) ?? 'any';
      else if (member.kind === 'get') type = annotation(member.returnType, source) ?? 'any';
      else if (withMethods && !member.typeParameters) type = functionType(member, source);
      object.members.push({ name, type, optional: member.optional || undefined });
    }
  }
  return object;
}

export function annotation(
  node: ast.TSTypeAnnotation | ast.TSType | null | undefined,
  source: SourceText,
): TypeSyntax | undefined {
  return node ? typeSyntax(node, source) : undefined;
}

export function typeParametersOf(
  node: Pick<SignatureNode, 'typeParameters'>,
  source: SourceText,
): Generic['typeParameters'] {
  return node.typeParameters?.params.map((parameter) => ({
    name: parameter.name.name,
    default: annotation(parameter.default, source),
    extends: annotation(parameter.constraint, source),
    variance: varianceOf(parameter),
  }));
}

function varianceOf(parameter: ast.TSTypeParameter): Variance | undefined {
  if (parameter.in) return parameter.out ? 'in out' : 'in';
  return parameter.out ? 'out' : undefined;
}

export function signatureOf(node: SignatureNode, source: SourceText): Signature {
  return {
    typeParameters: typeParametersOf(node, source),
    parameters: parametersOf(node, source),
    returns: annotation(node.returnType, source),
  };
}

export function parametersOf(node: SignatureNode, source: SourceText): ParameterFacts[] {
  return node.params.map((parameter) => parameterOf(parameter, source)).filter(({ name }) => name !== 'this');
}

function parameterOf(node: ast.ParamPattern, source: SourceText): ParameterFacts {
  const outer = node.type === 'TSParameterProperty' ? node.parameter : node;
  const inner = outer.type === 'AssignmentPattern' ? outer.left : outer;
  const target = inner.type === 'RestElement' ? inner.argument : inner;
  return {
    name: target.type === 'Identifier' ? target.name : '',
    line: source.lineAt(target.start),
    type: annotation(inner.typeAnnotation, source) ?? typeOfDefault(outer, source),
    literal:
      outer.type === 'AssignmentPattern' && source.language === 'javascript'
        ? typeOfLiteral(outer.right)
        : undefined,
    optional: inner !== outer || inner.optional || undefined,
    rest: inner !== target || undefined,
    pattern: inner.type === 'ObjectPattern' ? patternOf(inner, source) : undefined,
  };
}

/** The compiler writes `x = new Foo()` as `x?: Foo` and `x = 80` as `x?: number`. Source must be wired as its build is. */
function typeOfDefault(parameter: ast.Node, source: SourceText): TypeSyntax | undefined {
  if (parameter.type !== 'AssignmentPattern' || source.language !== 'source') return undefined;
  const value = parameter.right;
  const isTyped = value.type === 'NewExpression' && pathOf(value.callee);
  return isTyped ? namedType(value.callee, value.typeArguments, source) : typeOfLiteral(value);
}

/** The widened type of a literal, of arithmetic on literals, or of an array of literals of one type. */
export function typeOfLiteral(node: ast.Node | null): TypeSyntax | undefined {
  const shared = (parts: readonly (ast.Node | null)[]): TypeSyntax | undefined => {
    const types = new Set(parts.map(typeOfLiteral));
    return types.size === 1 ? [...types][0] : undefined;
  };
  switch (node?.type) {
    case 'Literal':
      return typeof node.value === 'object' ? undefined : typeof node.value;
    case 'TemplateLiteral':
      return 'string';
    case 'UnaryExpression':
      return node.operator === '-' ? typeOfLiteral(node.argument) : undefined;
    case 'BinaryExpression':
      return ['+', '-', '*', '/', '**'].includes(node.operator) ? shared([node.left, node.right]) : undefined;
    case 'ArrayExpression': {
      const item = shared(node.elements);
      return item && { operator: OPERATOR.array, args: [item] };
    }
    default:
      return undefined;
  }
}

function patternOf(pattern: ast.ObjectPattern, source: SourceText): ParameterFacts[] {
  return pattern.properties.map((property) => {
    const line = source.lineAt(property.start);
    const name = property.type === 'Property' ? keyOf(property.key, property.computed) : undefined;
    if (name === undefined) return { name: '', line, rest: true };
    return { name, line, optional: property.value?.type === 'AssignmentPattern' || undefined };
  });
}
