import { argumentsOf, declarationOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { OPERATOR } from '../syntax/facts.js';
import { originOf } from './graph.js';
import {
  areEqual,
  bounded,
  builtInName,
  isBroken,
  isStructural,
  membersOfObject,
  tooLarge,
} from './type-refs.js';
import type { BrokenType, Member } from './type-refs.js';
import { contextInside, typeOf, typesOf } from './types.js';

/** Generic aliases can nest utility types, and extend each other, without end. */
const MAX_TYPES = 1000;

export interface Members {
  readonly byName: ReadonlyMap<string, Member>;
  /** False when there may be others, which syntax cannot list. */
  readonly complete: boolean;
  /** Set when it was a limit that ended the listing. */
  readonly pastLimit?: BrokenType;
}

/** What the listing of one type has met so far, inside its utility types too. */
interface Progress {
  types: number;
  pastLimit?: BrokenType;
}

/** The properties of an object type, inherited ones included. */
export function membersOfType(root: TypeRef, progress: Progress = { types: 0 }): Members {
  const byName = new Map<string, Member>();
  let complete = true;
  const add = (members: Iterable<Member>): void => {
    for (const member of members) if (!byName.has(member.name)) byName.set(member.name, member);
  };
  const visited: TypeRef[] = [];
  const pending = [root];
  for (const type of pending) {
    if (isBroken(type) && type.pastLimit) progress.pastLimit = type;
    if (++progress.types > MAX_TYPES)
      progress.pastLimit = tooLarge(root.name, `its properties come from more than ${MAX_TYPES} types`);
    if (progress.pastLimit) break;
    const entity = originOf(declarationOf(type));
    const listed = membersOfObject(type) ?? mappedMembers(type, progress);
    if (listed) add(listed);
    else if (isStructural(type, OPERATOR.intersection)) pending.push(...type.args);
    else if (!entity || entity.binding.class) complete = false;
    else if (!visited.some((each) => areEqual(each, type))) {
      visited.push(type);
      const context = contextInside(entity, argumentsOf(type).map(bounded));
      const { interface: object, alias } = entity.binding;
      add(object?.members.map((member) => ({ ...member, type: typeOf(member.type, context) })) ?? []);
      pending.push(...typesOf(alias ? [alias.type] : object?.extends, context));
    }
  }
  const { pastLimit } = progress;
  return { byName, complete: complete && !pastLimit, pastLimit };
}

/** The members of `Pick`, `Omit`, `Partial`, `Required` and `Readonly` of a type whose members are known. */
function mappedMembers(type: TypeRef, progress: Progress): Member[] | undefined {
  const utility = /^global#(Pick|Omit|Partial|Required|Readonly)$/.exec(builtInName(type) ?? '')?.[1];
  const [object, keys] = argumentsOf(type);
  const inner = utility && object ? membersOfType(object, progress) : undefined;
  if (!inner?.complete) return undefined;
  const members = [...inner.byName.values()];
  if (utility === 'Readonly') return members;
  if (!keys) return members.map((member) => ({ ...member, optional: utility === 'Partial' }));
  const names = (isStructural(keys, OPERATOR.union) ? keys.args : [keys]).map(({ name }) => name);
  if (!names.every((name) => name.startsWith("'"))) return undefined;
  return members.filter(({ name }) => names.includes(`'${name}'`) === (utility === 'Pick'));
}
