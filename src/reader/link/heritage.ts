import type { Declaration, UnresolvedSupertype } from '../../model/declaration.js';
import { append } from '../../model/lists.js';
import { TypeReference, argumentsOf, declarationOf, declared } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { OPERATOR, isReference, operandsOf } from '../syntax/facts.js';
import { originOf, placeIn, remember } from './graph.js';
import type { Entity } from './graph.js';
import { computedMembersOf } from './literals.js';
import { isStandardName } from './standard-names.js';
import { brokenPartsOf, instantiate, isBroken, isStructural, areEqual, tooLarge } from './type-refs.js';
import type { BrokenType } from './type-refs.js';
import { contextInside, isUtilityType, typeOf, typesOf } from './types.js';
import { inferValue, inferClass } from './values.js';
import type { InferredValue } from './values.js';

const MAX_SUPERTYPES = 5000;

/** What a declaration's own clauses say, in terms of its own type variables. */
export interface Clauses {
  readonly supertypes: readonly TypeRef[];
  readonly constructs?: InferredValue['constructs'];
  /** The class that it extends. */
  readonly base?: TypeReference;
  /** Its base is made by code, or is a class that was not read. */
  readonly opaque?: boolean;
}

export interface Heritage {
  readonly supertypes: readonly TypeReference[];
  readonly unresolved: readonly UnresolvedSupertype[] | undefined;
  readonly unresolvedArguments: readonly UnresolvedSupertype[] | undefined;
}

const clauses = new WeakMap<Entity, Clauses>();

export function clausesOf(entity: Entity): Clauses {
  return remember(clauses, entity, () => {
    const read = readClauses(entity);
    const { module } = entity.scope;
    // What a global type extends decides lists, so its declaration is looked for even among folders of data.
    return read.supertypes.some(namesUnknownGlobal) && module.linker.searchData(module)
      ? readClauses(entity)
      : read;
  });
}

function namesUnknownGlobal(type: TypeRef): boolean {
  const { global, name, qualifiedName = name } = declarationOf(type) ?? {};
  return (
    (!!global && !isStandardName(qualifiedName!.split('.')[0]!)) || argumentsOf(type).some(namesUnknownGlobal)
  );
}

function readClauses(entity: Entity): Clauses {
  const { binding } = entity;
  const context = contextInside(entity);
  const parts = [entity, ...entity.scope.module.linker.augmentationsOf(entity)];
  const extended = parts.flatMap((part) => typesOf(part.binding.interface?.extends, contextInside(part)));
  if (binding.class) {
    const { instances, constructs, base: parent } = inferClass(binding.class, context);
    const base = parent?.exact ? (parent.instances[0] as TypeReference) : undefined;
    const isRead = base?.declaration?.global || originOf(base?.declaration);
    return { supertypes: [...instances, ...extended], constructs, base, opaque: parent && !isRead };
  }
  if (binding.alias)
    return { supertypes: typesOf(operandsOf(binding.alias.type, OPERATOR.intersection), context) };
  if (binding.interface || !binding.value) return { supertypes: extended };
  const { instances, constructs } = inferValue(binding.value, context);
  return { supertypes: instances, constructs, opaque: true };
}

/** The members of `type Pet = Cat | Dog`, through any depth of such aliases. An alias of one literal has one. */
export function unionOf(start: Declaration): TypeRef[] | undefined {
  if (!ownMembersOf(start)) return undefined;
  const members: TypeRef[] = [];
  const links: Link[] = [{ type: declared(start) }];
  const seen = new Map<Declaration, TypeReference[]>([[start, []]]);
  for (const link of links) {
    for (const member of ownMembersOf(link.type.declaration)!) {
      const type = instantiate(member, link.type.args);
      if (!(type instanceof TypeReference) || !ownMembersOf(type.declaration)) members.push(type);
      else if (isNew(type, link, seen)) links.push({ type, below: link });
    }
    if (links.length > MAX_SUPERTYPES)
      return [...members, tooLarge(start.name, `it unites more than ${MAX_SUPERTYPES} aliases`)];
  }
  return members.length > 0 ? members : undefined;
}

const ownMembers = new WeakMap<Entity, readonly TypeRef[] | undefined>();

function ownMembersOf(declaration: Declaration | undefined): readonly TypeRef[] | undefined {
  const entity = originOf(declaration);
  const syntax = entity?.binding.alias?.type;
  if (!entity || !syntax || ownMembers.has(entity)) return entity && ownMembers.get(entity);
  // An alias may be computed from itself.
  ownMembers.set(entity, undefined);
  const context = contextInside(entity);
  const isLiteral =
    typeof syntax === 'string'
      ? /^('|\d|true$|false$)/.test(syntax)
      : isReference(syntax) && syntax.path.length > 1;
  const operands = isLiteral ? [syntax] : operandsOf(syntax, OPERATOR.union);
  const isComputed = operandsOf(syntax, OPERATOR.keys) ?? operandsOf(syntax, OPERATOR.property);
  const members = operands
    ? typesOf(operands, context)
    : isComputed && computedMembersOf(typeOf(syntax, context));
  ownMembers.set(
    entity,
    members?.flatMap((each) => (isStructural(each, OPERATOR.union) ? each.args : each)),
  );
  return ownMembers.get(entity);
}

/** A class, then each class above it that has a declaration to read. Stops at a circle. */
export function* lineageOf(start: Entity): Generator<Entity> {
  const seen = new Set<Entity>();
  for (let entity: Entity | undefined = start; entity && !seen.has(entity);) {
    yield entity;
    seen.add(entity);
    entity = originOf(clausesOf(entity).base?.declaration);
  }
}

interface Link {
  readonly type: TypeReference;
  readonly below?: Link;
}

/** Every supertype, nearest first. */
export function heritageOf(declaration: Declaration): Heritage {
  const links: Link[] = [{ type: declared(declaration) }];
  const seen = new Map<Declaration, TypeReference[]>([[declaration, []]]);
  const unresolved = new Map<string, UnresolvedSupertype>();
  const inArguments = new Map<string, UnresolvedSupertype>();
  for (const link of links) {
    const entity = originOf(link.type.declaration);
    if (entity && links.length > MAX_SUPERTYPES) {
      const place = placeIn(entity.scope.module, entity.binding.line);
      const reason = `${place} leads to more than ${MAX_SUPERTYPES} supertypes`;
      unresolved.set('', { name: link.type.name, reason, pastLimit: true });
      break;
    }
    for (const clause of entity ? clausesOf(entity).supertypes : link.type.declaration!.supertypes) {
      const filled = instantiate(clause, link.type.args);
      for (const type of isStructural(filled, OPERATOR.intersection) ? filled.args : [filled]) {
        if (isBroken(type)) unresolved.set(type.name, unresolvedOf(type));
        if (!(type instanceof TypeReference) || isUtilityType(type)) continue;
        const united = type.args.flatMap((each) => declarationOf(each)?.union ?? []);
        for (const part of [type, ...united].flatMap(brokenPartsOf))
          inArguments.set(part.name, unresolvedOf(part));
        if (isNew(type, link, seen)) links.push({ type, below: link });
      }
    }
  }
  return {
    supertypes: links.slice(1).map(({ type }) => type),
    unresolvedArguments: inArguments.size > 0 ? [...inArguments.values()] : undefined,
    unresolved: unresolved.size > 0 ? [...unresolved.values()] : undefined,
  };
}

function unresolvedOf({ original, reason, pastLimit }: BrokenType): UnresolvedSupertype {
  return { name: original, reason, ...(pastLimit && { pastLimit }) };
}

/** Whether a type that a link leads to has yet to be followed. It then counts as seen. */
function isNew(type: TypeReference, link: Link, seen: Map<Declaration, TypeReference[]>): boolean {
  const members = seen.get(type.declaration!);
  if (members && (members.some((each) => areEqual(each, type)) || comesFrom(link, type))) return false;
  append(seen, type.declaration!, type);
  return true;
}

/** A type that extends itself, perhaps with ever larger arguments, is followed once. */
function comesFrom(start: Link, type: TypeReference): boolean {
  for (let link: Link | undefined = start; link; link = link.below) {
    if (link.type.declaration === type.declaration) return true;
  }
  return false;
}
