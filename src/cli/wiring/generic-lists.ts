import type { Exclusion, Plan, Request } from '../../container/internal.js';
import { isAny, isAssignable } from '../../model/assignability.js';
import { argumentsOf, isOpen, nameOf } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { listMembership } from './list-membership.js';
import type { Membership } from './list-membership.js';
import { nameImplementation, nameServed, unlessAmbiguous } from './naming.js';
import { isSameName } from './wiring.js';
import type { GenericList } from './wiring.js';

const EXCLUSIONS: Readonly<Record<Exclusion | 'repeat', string>> = {
  open: 'it is an open generic class, and the list names no type arguments',
  constraints: "the list's type arguments do not meet its constraints",
  composite: 'it takes this list itself',
  overridden: 'override() replaced it for these type arguments',
  repeat: 'its class is in the list already, as another member',
  yields: 'addRoots() drew it in, and it yields to another registration',
};

/** The lists such as `Handler<Placed>[]` that concern `query`: the family, a member, or a class that takes the list. */
export function genericLists(plan: Plan, taken: readonly Request[], query: string): GenericList[] {
  const { registrations, types, index } = plan.contents;
  const isAsked = (name: string | undefined): boolean =>
    !!name && isSameName(name, query.replace(/.*#/s, ''));
  const asked: Request[] = [
    ...taken,
    // getAll() may ask for a member that no parameter names.
    ...registrations.flatMap(({ service: type, key }) => (isAsked(nameOf(type)) ? { type, key } : [])),
  ];
  const lists = new Map<string, GenericList>();
  for (const { type, key, consumer } of asked) {
    unlessAmbiguous(() => {
      if (argumentsOf(types.bind(type)).length === 0 || isOpen(type)) return;
      const isWhole = [type.name, nameOf(type), consumer?.name].some(isAsked);
      if (!isWhole && !index.family(type, key).some((each) => isAsked(each.class?.name))) return;
      const members = listMembership(plan, type, key)
        .filter(({ registration }) => isWhole || isAsked(registration.class?.name))
        .map((each) => toMember(each, types));
      const served = nameServed(type, key, types);
      lists.set(`${types.keyOf(type)} ${served.key}`, { ...served, members });
    });
  }
  return [...lists.values()];
}

function toMember(
  { registration, exclusion, arguments: compared }: Membership,
  types: TypeTable,
): GenericList['members'][number] {
  const reasons =
    exclusion && exclusion !== 'argument'
      ? [EXCLUSIONS[exclusion]]
      : compared
          .filter(({ fit }) => (exclusion ? !fit : fit !== 'same'))
          .map((each) => reasonOf(each, types));
  return {
    ...nameImplementation(registration, types),
    as: nameOf(registration.service),
    listed: !exclusion,
    reason: reasons.join('; ') || 'it has the same type arguments',
  };
}

const VARIANCE = {
  in: 'the parameter is declared "in", so the list takes supertypes',
  out: 'the parameter is declared "out", so the list takes subtypes',
  'in out': 'the parameter is declared "in out", so the list takes that type alone',
  none: 'the parameter declares no variance, so the list takes subtypes',
};

function reasonOf(
  { wanted, offered, variance, fit }: Membership['arguments'][number],
  types: TypeTable,
): string {
  const [ours, theirs] = [nameOf(wanted), offered && nameOf(offered)];
  const relation = (how: string): string =>
    `${theirs} is ${how} ${ours}, and ${VARIANCE[variance ?? 'none']}`;
  switch (fit) {
    case 'same':
    case 'any':
      return isAny(wanted) ? `${ours} matches every member` : `it serves any type in place of ${ours}`;
    case 'constraint':
      return `${ours} is the parameter's constraint, which matches every member`;
    case 'subtype':
    case 'supertype':
      return relation(`a ${fit} of`);
    case undefined:
      if (isAssignable(offered!, wanted, types)) return relation('a subtype of');
      return relation(isAssignable(wanted, offered!, types) ? 'a supertype of' : 'unrelated to');
  }
}
