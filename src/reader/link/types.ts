import {
  TypeReference,
  argumentsOf,
  declarationOf,
  declared,
  isVariable,
  structural,
  typeVariable,
} from '../../model/service.js';
import type { TypeAlias, TypeRef } from '../../model/service.js';
import { OPERATOR, isComputedOperator, isReference, operandsOf } from '../syntax/facts.js';
import type { Generic, NamedType, ObjectSyntax, Reference, TypeSyntax } from '../syntax/facts.js';
import { originOf, placeIn, remember } from './graph.js';
import type { Entity, NameScope } from './graph.js';
import { lookUpName } from './lookup.js';
import type { Route } from './lookup.js';
import {
  UNKNOWN,
  bounded,
  broken,
  brokenPartsOf,
  builtInName,
  compound,
  instantiate,
  isBroken,
  isNullish,
  isStructural,
  objectType,
  tooLarge,
} from './type-refs.js';

/** Where a type is written. */
export interface TypeContext {
  readonly scope: NameScope;
  readonly variables?: ReadonlyMap<string, TypeRef>;
}

/** Aliases and default type arguments are followed by recursion. */
const MAX_DEPTH = 250;
const UTILITY_TYPE =
  /^global#(Partial|Required|Readonly|Pick|Omit|Record|Exclude|Extract|NonNullable|Awaited|ReturnType|InstanceType|(Constructor)?Parameters|ThisType|(Upper|Lower)case|(Unc|C)apitalize)$/;

/** Whether only a checker could tell what the type is, as with `Omit<User, 'id'>`. */
export function isUtilityType(type: TypeRef): boolean {
  return UTILITY_TYPE.test(builtInName(type) ?? '');
}

export function genericOf({ binding }: Entity): Generic {
  return binding.class ?? binding.interface ?? binding.alias ?? {};
}

/** The inside of a generic declaration, with these arguments or else in terms of its own type variables. */
export function contextOf(outer: TypeContext, generic: Generic, args?: readonly TypeRef[]): TypeContext {
  if (!generic.typeParameters) return outer;
  const variables = new Map(outer.variables);
  generic.typeParameters.forEach(({ name }, index) => {
    variables.set(name, args ? (args[index] ?? UNKNOWN) : typeVariable(name, index));
  });
  return { scope: outer.scope, variables };
}

/** The inside of a class, interface or alias. */
export function contextInside(entity: Entity, args?: readonly TypeRef[]): TypeContext {
  return contextOf(entity, genericOf(entity), args);
}

export function typeOf(syntax: TypeSyntax, context: TypeContext): TypeRef {
  if (typeof syntax === 'string') return structural(syntax);
  if ('path' in syntax) return namedType(syntax, context);
  if ('typeof' in syntax) return typeQuery(syntax.typeof, context);
  if ('members' in syntax) return literalType(syntax, context);
  return compound(syntax.operator, typesOf(syntax.args, context));
}

export function typesOf(list: readonly TypeSyntax[] | undefined, context: TypeContext): TypeRef[] {
  return list?.map((syntax) => typeOf(syntax, context)) ?? [];
}

function literalType({ members, construct, call }: ObjectSyntax, context: TypeContext): TypeRef {
  const signature = construct ?? call;
  if (!signature)
    return objectType(members.map((member) => ({ ...member, type: typeOf(member.type, context) })));
  const parts = [...signature.parameters.map(({ type = 'any' }) => type), signature.returns ?? 'any'];
  const operator = construct ? `new ${OPERATOR.function}` : OPERATOR.function;
  return structural(operator, typesOf(parts, contextOf(context, signature, [])));
}

function typeQuery(reference: Reference, { scope }: TypeContext): TypeRef {
  const found = lookUpName(scope, reference, 'value');
  if ('problem' in found) return broken(`typeof ${reference.path.join('.')}`, found);
  if (!('entity' in found)) return structural(`typeof ${reference.path.join('.') || reference.from}`);
  const value = declared(scope.module.linker.declarationOf(found.entity));
  return structural(['typeof', ...(found.rest ?? [])].join('.'), [value]);
}

function namedType(syntax: NamedType, context: TypeContext): TypeRef {
  const { scope, variables } = context;
  const variable = syntax.from === undefined && syntax.path.length === 1 && variables?.get(syntax.path[0]!);
  if (variable) return variable;

  const found = lookUpName(scope, syntax, 'type');
  const args = typesOf(syntax.args, context);
  if ('entity' in found && !found.rest) return typeOfEntity(found.entity, args, found.route);
  const { linker } = scope.module;
  if ('entity' in found)
    return structural(`.${found.rest!.join('.')}`, [declared(linker.declarationOf(found.entity))]);
  if ('problem' in found) return broken(syntax.path.join('.'), found);
  if ('namespace' in found) return broken(syntax.path.join('.'), { problem: 'it is a module' });

  const type = declared(linker.placeholderOf(found.unread, 'interface', syntax), args);
  const [first = UNKNOWN] = args;
  switch (builtInName(type)) {
    case 'global#Array':
    case 'global#ReadonlyArray':
      return structural(OPERATOR.array, [first]);
    case 'global#Readonly':
      return isStructural(first, OPERATOR.array) ? first : type;
    case 'global#NoInfer':
      return first;
    case 'global#InstanceType': {
      const instance = isStructural(first, 'typeof') ? first.args[0] : undefined;
      const entity = originOf(declarationOf(instance));
      if (!entity) return instance ?? type;
      return entity.binding.class ? typeOfEntity(entity, []) : type;
    }
    default:
      return type;
  }
}

/** The aliases and generic types that are being expanded, so that one which names itself ends. */
const active = new Set<Entity>();

/** The type that a class, interface, enum or alias gives with these arguments. */
export function typeOfEntity(entity: Entity, given: readonly TypeRef[], route?: Route): TypeRef {
  const { module } = entity.scope;
  const declaration = module.linker.declarationOf(entity);
  entity.imported ??= route?.location;
  const { typeParameters = [] } = genericOf(entity);
  const entered = route?.entered;
  const name = entered?.name === 'default' ? declaration.name : (entered?.name ?? declaration.name);
  const isRenamed = entered && (name !== declaration.name || entered.package !== declaration.package);
  const exported = isRenamed ? { name, package: entered.package } : undefined;
  const isPlain = !entity.binding.alias && given.length >= typeParameters.length;
  if (isPlain || active.has(entity)) return declared(declaration, given, exported);
  if (active.size >= MAX_DEPTH) {
    const place = placeIn(module, entity.binding.line);
    return tooLarge(declaration.name, `${place} is more than ${MAX_DEPTH} type aliases deep`);
  }

  active.add(entity);
  try {
    const args = [...given];
    while (args.length < typeParameters.length) {
      args.push(bounded(instantiate(defaultsOf(entity)[args.length]!, args)));
    }
    const body = unfolded(entity);
    if (!body) return declared(declaration, args, exported);
    const type = instantiate(body, args);
    if (!(type instanceof TypeReference) || isVariable(body)) return type;
    const { file, line } = declaration;
    const alias: TypeAlias = {
      name: declaration.name,
      file,
      line,
      package: declaration.package,
      ...exported,
    };
    return declared(type.declaration!, type.args, alias);
  } finally {
    active.delete(entity);
  }
}

const defaults = new WeakMap<Entity, TypeRef[]>();

function defaultsOf(entity: Entity): TypeRef[] {
  return remember(defaults, entity, () =>
    genericOf(entity).typeParameters!.map((each) => typeOf(each.default ?? 'unknown', contextInside(entity))),
  );
}

/** What each type parameter extends: `unknown` where it has no constraint, or one that could not be followed. */
export function constraintsOf(entity: Entity): TypeRef[] | undefined {
  const constraints = genericOf(entity).typeParameters?.map((parameter) => {
    const type = parameter.extends && typeOf(parameter.extends, contextInside(entity));
    return type && brokenPartsOf(type).length === 0 ? type : UNKNOWN;
  });
  return constraints?.some((each) => each !== UNKNOWN) ? constraints : undefined;
}

const bodies = new WeakMap<Entity, TypeRef | undefined>();

/** What an alias stands for, unless it is a type of its own. */
function unfolded(entity: Entity): TypeRef | undefined {
  const { alias } = entity.binding;
  if (!alias || bodies.has(entity)) return bodies.get(entity);
  const body = mayUnfold(alias.type) ? typeOf(alias.type, contextOf(entity, alias)) : undefined;
  const result = body && unfolds(body, entity) ? body : undefined;
  bodies.set(entity, result);
  return result;
}

/** Only aliases of the forms `A`, `A[]` and `A | undefined` can stand for another type. */
function mayUnfold(syntax: TypeSyntax): boolean {
  if (isReference(syntax) || operandsOf(syntax, OPERATOR.array)) return true;
  return (
    operandsOf(syntax, OPERATOR.union)?.filter((arg) => arg !== 'undefined' && arg !== 'null').length === 1
  );
}

function unfolds(body: TypeRef, alias: Entity): boolean {
  if (isBroken(body) || isVariable(body)) return true;
  // `string[]` could not be wired once unfolded, while the alias can be registered.
  if (isStructural(body)) {
    const isWrapper = body.name === OPERATOR.array || body.name === OPERATOR.union;
    return isWrapper && body.args.every((arg) => isNullish(arg) || unfolds(arg, alias));
  }
  const target = originOf(declarationOf(body));
  if (target === alias || isUtilityType(body)) return false;
  // Only a checker could evaluate `type Config = Infer<typeof schema>`, so `Config` itself is the service.
  return !(argumentsOf(body).length > 0 && isComputed(target?.binding.alias?.type));
}

function isComputed(syntax: TypeSyntax | undefined): boolean {
  if (typeof syntax !== 'object') return false;
  return 'path' in syntax || ('operator' in syntax && isComputedOperator(syntax.operator));
}
