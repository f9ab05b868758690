import type * as ast from 'oxc-parser';
import { classFacts } from './class-facts.js';
import { OPERATOR, isReference } from './facts.js';
import type { ClassFacts, FunctionSyntax, Reference, TypeSyntax, ValueSyntax } from './facts.js';
import { helperName, isFunction, keyOf, pathOf, walk } from './nodes.js';
import type { SourceText } from './source-text.js';
import {
  annotation,
  literalSyntax,
  parametersOf,
  typeArguments,
  typeParametersOf,
  typeSyntax,
} from './type-syntax.js';

/** The names of the enclosing functions. Those of the file are left for the linker. */
type Locals = ReadonlyMap<string, ValueSyntax>;
type FunctionNode = ast.Function | ast.ArrowFunctionExpression;

const NO_LOCALS: Locals = new Map();
const INTEROP =
  /^(import(default|star)|interoprequire(default|wildcard)|interop(default|namespace)\w*|toesm|exportstar)$/;
/** A local may be used twice in the next one, so following them without a limit could double the facts each time. */
export const MAX_LOCAL_LENGTH = 20_000;

export function readClass(node: ast.Class, source: SourceText, locals = NO_LOCALS): ClassFacts {
  const base = node.superClass ? valueSyntax(node.superClass, source, locals) : undefined;
  return classFacts(node, base, source);
}

export function valueSyntax(node: ast.Node, source: SourceText, locals = NO_LOCALS): ValueSyntax {
  const read = (inner: ast.Node): ValueSyntax => valueSyntax(inner, source, locals);
  switch (node.type) {
    case 'ClassExpression':
      return { class: readClass(node, source, locals) };
    case 'Identifier':
      return locals.get(node.name) ?? (node.name === 'undefined' ? 'not-a-class' : { path: [node.name] });
    case 'MemberExpression': {
      const isCall = node.object.type === 'CallExpression' && node.object.callee.type === 'MemberExpression';
      const object = isCall ? 'unknown' : read(node.object);
      const key = keyOf(node.property, node.computed);
      if (isReference(object) && key !== undefined) return { ...object, path: [...object.path, key] };
      return 'unknown';
    }
    case 'TSAsExpression':
    case 'TSTypeAssertion': {
      const type = typeSyntax(node.typeAnnotation, source);
      const constant = isReference(type) && type.path[0] === 'const' && typeOfLiterals(node.expression);
      return constant ? { type: constant } : annotated(read(node.expression), type);
    }
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSInstantiationExpression':
    case 'ChainExpression':
      return read(node.expression);
    case 'AssignmentExpression': {
      const target = read(node.left);
      return typeof target === 'object' && 'class' in target ? target : read(node.right);
    }
    case 'SequenceExpression':
      return loweredClass(node, source, locals) ?? read(node.expressions.at(-1)!);
    case 'ConditionalExpression':
      return { either: [read(node.consequent), read(node.alternate)] };
    case 'LogicalExpression':
      // `Mode || {}` starts an enum or a namespace.
      if (node.right.type === 'ObjectExpression') return 'not-a-class';
      return loweredClass(node, source, locals) ?? { either: [read(node.left), read(node.right)] };
    case 'AwaitExpression': {
      const awaited = read(node.argument);
      return isReference(awaited) ? awaited : 'not-a-class';
    }
    case 'ImportExpression':
      return required(node.source, source) ?? 'not-a-class';
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      if (node.type === 'FunctionExpression' && isLoweredClass(node)) return functionAsClass(node, source);
      return functionSyntax(node, source, locals);
    case 'CallExpression':
      return callSyntax(node, source, locals);
    case 'NewExpression':
      if (pathOf(node.callee)?.[0] !== 'Proxy' || !node.arguments[0]) return 'not-a-class';
      return { either: [read(node.arguments[0])] };
    default:
      return 'not-a-class';
  }
}

/** The type that `as const` gives an array or an object of literals, as its declaration file has it. */
function typeOfLiterals(node: ast.Node): TypeSyntax | undefined {
  const literal = (value: ast.Node | null): string | undefined =>
    value?.type === 'Literal' ? literalSyntax(value) : undefined;
  if (node.type === 'ArrayExpression') {
    const args = node.elements.map(literal);
    return args.every((each) => each !== undefined) ? { operator: OPERATOR.tuple, args } : undefined;
  }
  if (node.type !== 'ObjectExpression') return undefined;
  const members = node.properties.flatMap((each) => {
    const [name, type] =
      each.type === 'Property' ? [keyOf(each.key, each.computed), literal(each.value)] : [];
    return name === undefined || type === undefined ? [] : { name, type };
  });
  return members.length === node.properties.length ? { members } : undefined;
}

/** A written type says more than an expression, unless that is a class or the name of one. */
export function annotated(value: ValueSyntax | undefined, type: TypeSyntax | undefined): ValueSyntax {
  const vague = type === undefined || type === 'any' || type === 'unknown';
  if (vague || (isReference(type) && type.path[0] === 'const')) return value ?? 'unknown';
  return typeof value === 'object' && ('class' in value || 'path' in value) ? value : { type };
}

function required(specifier: ast.Node | undefined, source: SourceText): Reference | undefined {
  if (specifier?.type !== 'Literal' || typeof specifier.value !== 'string') return undefined;
  return { from: specifier.value, path: [], line: source.lineAt(specifier.start) };
}

function callSyntax(node: ast.CallExpression, source: SourceText, locals: Locals): ValueSyntax {
  const { callee } = node;
  const [first] = node.arguments;
  if (callee.type === 'Identifier' && callee.name === 'require') return required(first, source) ?? 'unknown';
  const helper = helperName(callee);
  if (helper === 'createclass' && first?.type === 'FunctionExpression') return functionAsClass(first, source);

  const args = node.arguments.map((arg) =>
    isFunction(arg) ? 'not-a-class' : valueSyntax(arg, source, locals),
  );
  if (INTEROP.test(helper) || helper === 'createclass') return args[0] ?? 'unknown';
  if (helper.endsWith('decorate') || helper === 'decorateclass') return withMarks(args[1] ?? 'unknown');
  if (callee.type === 'ArrowFunctionExpression' || callee.type === 'FunctionExpression') {
    return withMarks(resultOf(callee, source, locals, args));
  }
  const target = valueSyntax(callee, source, locals);
  // The last call of a chain such as `object({}).strict()` is a method of some object.
  const call = callee.type === 'MemberExpression' && !isReference(target) ? 'not-a-class' : target;
  return { call, args, typeArgs: typeArguments(node.typeArguments, source) };
}

function limited(local: ValueSyntax): ValueSyntax {
  return JSON.stringify(local).length > MAX_LOCAL_LENGTH ? 'too-large' : local;
}

function withMarks(value: ValueSyntax): ValueSyntax {
  return typeof value === 'object' && 'class' in value ? { class: { ...value.class, marked: true } } : value;
}

/** Compilers lower decorators and statics to expressions such as `(_a = class {}, _a.inject = [], _a)`. */
function loweredClass(root: ast.Node, source: SourceText, locals: Locals): ValueSyntax | undefined {
  let found: ast.Node | undefined;
  walk(root, (node) => {
    if (node.type === 'AssignmentExpression' && node.right.type === 'ClassExpression') found ??= node.right;
    return !found && !isFunction(node);
  });
  return found && withMarks(valueSyntax(found, source, locals));
}

/** Babel and SWC begin an ES5 class with a check that it was called with `new`. */
function isLoweredClass({ body }: ast.Function): boolean {
  return (body?.body.slice(0, 2) ?? []).some((statement) => {
    const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    return call?.type === 'CallExpression' && helperName(call.callee) === 'classcallcheck';
  });
}

function functionAsClass(node: ast.Function, source: SourceText, base?: ValueSyntax): ValueSyntax {
  const body = source.text.slice(node.start, node.end);
  const forwards = base !== undefined && node.params.length === 0 && /\barguments\b/.test(body);
  return {
    class: { extends: base, constructors: forwards ? undefined : [parametersOf(node, source)], marked: true },
  };
}

export function functionSyntax(node: FunctionNode, source: SourceText, locals = NO_LOCALS): FunctionSyntax {
  if (node.async || node.generator) return { result: 'not-a-class' };
  const type = annotation(node.returnType, source);
  if (typeof type === 'string' && type !== 'any' && type !== 'unknown') return { result: 'not-a-class' };
  // A parameter of an outer function has no meaning in a call of this one.
  const outer = new Map([...locals.keys()].map((name) => [name, 'unknown' as const]));
  const result = annotated(node.body ? resultOf(node, source, outer) : undefined, type);
  const typeParameters = result === 'not-a-class' ? undefined : typeParametersOf(node, source);
  const parameterTypes = typeParameters && parametersOf(node, source).map((each) => each.type ?? 'any');
  return { result, typeParameters, parameterTypes };
}

/** What a function returns. `args` are given for a function that is called where it is written. */
function resultOf(node: FunctionNode, source: SourceText, outer: Locals, args?: ValueSyntax[]): ValueSyntax {
  if (!node.body || node.async) return 'not-a-class';
  const locals = new Map(outer);
  node.params.forEach((pattern, parameter) => {
    const name = pathOf(pattern.type === 'AssignmentPattern' ? pattern.left : pattern)?.[0];
    if (name) locals.set(name, args ? limited(args[parameter] ?? 'unknown') : { parameter });
  });
  if (node.body.type !== 'BlockStatement') return valueSyntax(node.body, source, locals);

  const statements = node.body.body;
  const returned = statements.find((statement) => statement.type === 'ReturnStatement');
  if (!returned)
    return /\breturn\b/.test(source.text.slice(node.start, node.end)) ? 'unknown' : 'not-a-class';
  if (!returned.argument || /^(Object|Array|New|Binary|Literal|Template)/.test(returned.argument.type)) {
    return 'not-a-class';
  }
  for (const statement of statements) {
    if (statement.type === 'ClassDeclaration' && statement.id) {
      locals.set(statement.id.name, { class: readClass(statement, source, locals) });
    } else if (statement.type === 'FunctionDeclaration' && statement.id) {
      // Classes compiled for ES5 are functions inside a function that is called at once with the base class.
      const isClass =
        args && source.language === 'javascript' && /^([A-Z]|default_\d)/.test(statement.id.name);
      locals.set(statement.id.name, isClass ? functionAsClass(statement, source, args[0]) : 'not-a-class');
    } else if (statement.type === 'VariableDeclaration') {
      for (const { id, init } of statement.declarations) {
        if (id.type !== 'Identifier') continue;
        const value = init ? valueSyntax(init, source, locals) : 'unknown';
        locals.set(id.name, limited(value));
      }
    }
  }
  return valueSyntax(returned.argument, source, locals);
}
