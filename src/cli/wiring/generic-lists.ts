import type { ListExclusion, Plan, ServiceRequest } from '../../container/internal.js';
import { argumentFit, declarationFor, isAny, isAssignable } from '../../model/assignability.js';
import type { ArgumentFit, Bindings } from '../../model/assignability.js';
import type { Registration } from '../../model/registration.js';
import { argumentsOf, isOpen, nameOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { nameImplementation, nameServed, unlessAmbiguous } from './naming.js';
import { isSameName } from './wiring.js';
import type { GenericList } from './wiring.js';

/** How one type argument of a member compares with that of the list. Without a `fit`, it keeps the member out. */
interface ArgumentComparison {
  readonly wanted: TypeRef;
  readonly offered: TypeRef | undefined;
  readonly variance: keyof typeof VARIANCE;
  readonly fit: ArgumentFit | undefined;
}

const EXCLUSIONS: Readonly<Record<ListExclusion | 'repeat', string>> = {
  open: 'it is an open generic class, and the list names no type arguments',
  constraints: "the list's type arguments do not meet its constraints",
  composite: 'it takes this list itself',
  overridden: 'override() replaced it for these type arguments',
  repeat: 'its class is in the list already, as another member',
  yields: 'addRoots() drew it in, and it yields to another registration',
};

/** The lists such as `Handler<Placed>[]` that concern `query`: the family, a member, or a class that takes the list. */
export function genericLists(plan: Plan, injected: readonly ServiceRequest[], query: string): GenericList[] {
  const { registrations, types, index } = plan.contents;
  const isAsked = (name: string | undefined): boolean =>
    !!name && isSameName(name, query.replace(/.*#/s, ''));
  const asked: ServiceRequest[] = [
    ...injected,
    // getAll() may ask for a member that no parameter names.
    ...registrations.flatMap(({ service: type, key }) => (isAsked(nameOf(type)) ? { type, key } : [])),
  ];
  const lists = new Map<string, GenericList>();
  for (const { type, key, consumer } of asked) {
    unlessAmbiguous(() => {
      if (argumentsOf(types.bind(type)).length === 0 || isOpen(type)) return;
      const isWhole = [type.name, nameOf(type), consumer?.name].some(isAsked);
      const family = index.family(type, key).filter((each) => isWhole || isAsked(each.class?.name));
      if (!isWhole && family.length === 0) return;
      const members = membersOf(plan, type, key, family);
      const served = nameServed(type, key, types);
      lists.set(`${types.keyOf(type)} ${served.key}`, { ...served, members });
    });
  }
  return [...lists.values()];
}

/** Why each of these registrations is in a list or not. */
function membersOf(
  { chooser, contents: { index, types } }: Plan,
  type: TypeRef,
  key: unknown,
  family: readonly Registration[],
): GenericList['members'] {
  const candidates = index.matches(type, key, true);
  const members = new Set(chooser.all(type, key).map((match) => match.registration));
  return family.map((registration) => {
    const listed = members.has(registration);
    const match = candidates.find((each) => each.registration === registration);
    const reasons =
      match && !listed
        ? [EXCLUSIONS[chooser.exclusionOf(match, candidates) ?? 'repeat']]
        : compareArguments(types.bind(type), types.bind(registration.service), types)
            .filter(({ fit }) => (listed ? fit !== 'same' : !fit))
            .map((each) => reasonOf(each, types));
    const reason = reasons.join('; ') || 'it has the same type arguments';
    return { ...nameImplementation(registration, types), as: nameOf(registration.service), listed, reason };
  });
}

function compareArguments(list: TypeRef, member: TypeRef, types: TypeTable): ArgumentComparison[] {
  const bindings: Bindings = [];
  return argumentsOf(list).map((wanted, at) => {
    const offered = argumentsOf(member)[at];
    const variance = declarationFor(list, types)?.variance?.[at] ?? 'none';
    return { wanted, offered, variance, fit: argumentFit(list, at, offered, types, bindings, true) };
  });
}

const VARIANCE = {
  in: 'the parameter is declared "in", so the list takes supertypes',
  out: 'the parameter is declared "out", so the list takes subtypes',
  'in out': 'the parameter is declared "in out", so the list takes that type alone',
  none: 'the parameter declares no variance, so the list takes subtypes',
};

function reasonOf({ wanted, offered, variance, fit }: ArgumentComparison, types: TypeTable): string {
  const [ours, theirs] = [nameOf(wanted), offered && nameOf(offered)];
  const relation = (how: string): string => `${theirs} is ${how} ${ours}, and ${VARIANCE[variance]}`;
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
