import { argumentsOf, declarationOf, structural } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { OPERATOR } from '../syntax/facts.js';
import { originOf } from './graph.js';
import { membersOfType } from './members.js';
import { isStructural } from './type-refs.js';
import { typeOf } from './types.js';

/** The union behind `keyof Events`, `Event['type']`, `(typeof NAMES)[number]` or `(typeof Names)[keyof typeof Names]`. */
export function computedMembersOf(type: TypeRef): TypeRef[] | undefined {
  const [operand, key] = argumentsOf(type);
  const isKeys = isStructural(type, OPERATOR.keys);
  if (!isKeys && !isStructural(type, OPERATOR.property)) return undefined;
  const object = typeOfConstant(operand!) ?? operand!;
  if (isStructural(object, OPERATOR.tuple)) return key?.name === 'number' ? [...object.args] : undefined;

  const choices = (!isKeys && declarationOf(object)?.union) || [object];
  const members = choices.flatMap((choice): (TypeRef | undefined)[] => {
    const { byName, complete } = membersOfType(choice);
    if (key?.name.startsWith("'")) return [byName.get(key.name.slice(1, -1))?.type];
    if (!complete || !(isKeys || key!.name === OPERATOR.keys)) return [undefined];
    return [...byName.values()].map((member) => (isKeys ? structural(`'${member.name}'`) : member.type));
  });
  return members.every((each) => each !== undefined) ? members : undefined;
}

function typeOfConstant(query: TypeRef): TypeRef | undefined {
  const entity = isStructural(query, 'typeof') ? originOf(declarationOf(query.args[0])) : undefined;
  const value = entity?.binding.value;
  return typeof value === 'object' && 'type' in value
    ? typeOf(value.type, { scope: entity!.scope })
    : undefined;
}
