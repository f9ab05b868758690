import { argumentsOf, declarationOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { OPERATOR } from '../syntax/facts.js';
import { originOf } from './graph.js';
import type { Entity } from './graph.js';
import { builtInName, isStructural, membersOfObject } from './type-refs.js';
import type { Member } from './type-refs.js';
import { contextInside, typeOf, typesOf } from './types.js';

/** Utility types can be nested without end through generic aliases. */
const MAX_NESTING = 10;

export interface Members {
  readonly byName: ReadonlyMap<string, Member>;
  /** False when there may be others, which syntax cannot list. */
  readonly complete: boolean;
}

/** The properties of an object type, inherited ones included. */
export function membersOfType(root: TypeRef, nesting = 0): Members {
  const byName = new Map<string, Member>();
  let complete = true;
  const add = (members: Iterable<Member>): void => {
    for (const member of members) if (!byName.has(member.name)) byName.set(member.name, member);
  };
  const visited = new Set<Entity>();
  const pending = [root];
  for (const type of pending) {
    const entity = originOf(declarationOf(type));
    const listed =
      membersOfObject(type) ?? (nesting < MAX_NESTING ? mappedMembers(type, nesting + 1) : undefined);
    if (listed) add(listed);
    else if (isStructural(type, OPERATOR.intersection)) pending.push(...type.args);
    else if (!entity || entity.binding.class) complete = false;
    else if (!visited.has(entity)) {
      visited.add(entity);
      const context = contextInside(entity, argumentsOf(type));
      const { interface: object, alias } = entity.binding;
      add(object?.members.map((member) => ({ ...member, type: typeOf(member.type, context) })) ?? []);
      pending.push(...typesOf(alias ? [alias.type] : object?.extends, context));
    }
  }
  return { byName, complete };
}

/** The members of `Pick`, `Omit`, `Partial`, `Required` and `Readonly` of a type whose members are known. */
function mappedMembers(type: TypeRef, nesting: number): Member[] | undefined {
  const utility = /^global#(Pick|Omit|Partial|Required|Readonly)$/.exec(builtInName(type) ?? '')?.[1];
  const [object, keys] = argumentsOf(type);
  const inner = utility && object ? membersOfType(object, nesting) : undefined;
  if (!inner?.complete) return undefined;
  const members = [...inner.byName.values()];
  if (utility === 'Readonly') return members;
  if (!keys) return members.map((member) => ({ ...member, optional: utility === 'Partial' }));
  const names = (isStructural(keys, OPERATOR.union) ? keys.args : [keys]).map(({ name }) => name);
  if (!names.every((name) => name.startsWith("'"))) return undefined;
  return members.filter(({ name }) => names.includes(`'${name}'`) === (utility === 'Pick'));
}
