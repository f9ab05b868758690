import type { Declaration, UnresolvedSupertype } from '../../model/declaration.js';
import { TypeReference, argumentsOf, declarationOf, declared } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { OPERATOR, operandsOf } from '../syntax/facts.js';
import { originOf, placeIn, remember } from './graph.js';
import type { Entity } from './graph.js';
import { brokenPartsOf, instantiate, isBroken, isStructural, areEqual } from './type-refs.js';
import { contextInside, isUtilityType, typesOf } from './types.js';
import { inferValue, inferClass } from './values.js';
import type { InferredValue } from './values.js';

const MAX_SUPERTYPES = 5000;
const MAX_UNION_DEPTH = 8;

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
  return remember(clauses, entity, () => readClauses(entity));
}

function readClauses(entity: Entity): Clauses {
  const { binding } = entity;
  const context = contextInside(entity);
  const extended = typesOf(binding.interface?.extends, context);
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

/** The members of `type Pet = Cat | Dog`. `unfolding` are the aliases that are being unfolded. */
export function unionOf(entity: Entity, unfolding: readonly Entity[] = []): TypeRef[] | undefined {
  const operands = operandsOf(entity.binding.alias?.type, OPERATOR.union);
  if (!operands) return undefined;
  if (unfolding.includes(entity) || unfolding.length > MAX_UNION_DEPTH) return [];
  const members = typesOf(operands, contextInside(entity)).flatMap((member) => {
    const inner = originOf(declarationOf(member));
    const unfolded = inner && unionOf(inner, [...unfolding, entity]);
    return unfolded?.map((each) => instantiate(each, argumentsOf(member))) ?? [member];
  });
  return members.length > 0 && members.every((each) => brokenPartsOf(each).length === 0)
    ? members
    : undefined;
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
      unresolved.set('', {
        name: link.type.name,
        reason: `${place} leads to more than ${MAX_SUPERTYPES} supertypes`,
      });
      break;
    }
    for (const clause of entity ? clausesOf(entity).supertypes : link.type.declaration!.supertypes) {
      const filled = instantiate(clause, link.type.args);
      for (const type of isStructural(filled, OPERATOR.intersection) ? filled.args : [filled]) {
        if (isBroken(type)) unresolved.set(type.name, { name: type.original, reason: type.reason });
        if (!(type instanceof TypeReference) || isUtilityType(type)) continue;
        for (const part of brokenPartsOf(type))
          inArguments.set(part.name, { name: part.original, reason: part.reason });
        const members = seen.get(type.declaration!);
        if (members && (members.some((each) => areEqual(each, type)) || comesFrom(link, type))) continue;
        if (members) members.push(type);
        else seen.set(type.declaration!, [type]);
        links.push({ type, below: link });
      }
    }
  }
  return {
    supertypes: links.slice(1).map(({ type }) => type),
    unresolvedArguments: inArguments.size > 0 ? [...inArguments.values()] : undefined,
    unresolved: unresolved.size > 0 ? [...unresolved.values()] : undefined,
  };
}

/** A type that extends itself, perhaps with ever larger arguments, is followed once. */
function comesFrom(start: Link, type: TypeReference): boolean {
  for (let link: Link | undefined = start; link; link = link.below) {
    if (link.type.declaration === type.declaration) return true;
  }
  return false;
}
