import { markedInterfaces, supertypesOfClass } from '../../model/assignability.js';
import { lineage } from '../../model/lineage.js';
import type { ServiceOptions } from '../../model/mark-store.js';
import { declarationOf, plainService, requireService } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { requireAnswer } from './answers.js';
import type { Candidate, ClassInfo } from './candidate.js';
import type { Rule, Selector } from './scan-plan.js';
import { refuseBrokenImports } from './supertypes.js';

/** Chooses among a class's interfaces. Each is a contract, a token or an abstract class, and has a `name`. */
export type InterfaceTest = (type: Service, info: ClassInfo) => boolean;

/** What a class implements, and the abstract classes that it extends, without JavaScript's own types. */
function interfacesOf(candidate: Candidate, types: TypeTable, test?: InterfaceTest): Service[] {
  const { class: type, description } = candidate;
  refuseBrokenImports(description);
  const isInterface = (supertype: Service): boolean => {
    const declaration = declarationOf(supertype);
    const value = declaration?.value ?? supertype;
    if (declaration?.global) return false;
    if (typeof value !== 'function') return declaration?.kind !== 'class' || Boolean(declaration.abstract);
    return (
      !Object.prototype.isPrototypeOf.call(value, type) ||
      Boolean((declaration ?? types.describe(value))?.abstract) ||
      lineage(type).some((each) => markedInterfaces(each).includes(value))
    );
  };
  const found = supertypesOfClass(type, types).filter(isInterface).map(plainService);
  return test
    ? found.filter((each) => requireAnswer('asImplementedInterfaces', test(each, candidate)))
    : found;
}

const always = (): boolean => true;

export const SELF: Selector = { services: (candidate) => [candidate.class], selfOnly: true };

export function listed(choose: (info: ClassInfo) => Service | readonly Service[]): Selector {
  return {
    services: (candidate) =>
      [choose(candidate)].flat().map((each) => plainService(requireService('as', each))),
    whyNone: 'as() gave no service for it',
  };
}

export function implementedInterfaces(test?: InterfaceTest): Selector {
  return {
    services: (candidate, types) => interfacesOf(candidate, types, test),
    readsTypes: always,
    whyNone: `it implements no interface${test ? ' that passes the test' : ''}`,
  };
}

export function selfWithInterfaces(test?: InterfaceTest): Selector {
  return {
    services: (candidate, types) => [candidate.class, ...interfacesOf(candidate, types, test)],
    readsTypes: always,
  };
}

export const MATCHING_INTERFACE: Selector = {
  services: (candidate, types) =>
    interfacesOf(
      candidate,
      types,
      ({ name }) => name === `I${candidate.name}` || name === `${candidate.name}Interface`,
    ),
  readsTypes: always,
  whyNone: 'it implements no interface named after it',
};

/** The services that one `@service` names, or else the class and its interfaces. */
export function servicesOfMark(
  mark: ServiceOptions,
  candidate: Candidate,
  types: TypeTable,
): readonly Service[] {
  return mark.as ? [mark.as].flat() : selfWithInterfaces().services(candidate, types);
}

export function selectorsOf({ selectors }: Rule): readonly Selector[] {
  return selectors.length > 0 ? selectors : [SELF];
}

export const MARKED: Selector = {
  services(candidate, types) {
    const { services, lifetime } = candidate.ownMarks;
    const marks = services.length === 0 && lifetime ? [{}] : services;
    return marks.flatMap((mark) => servicesOfMark(mark, candidate, types));
  },
  readsTypes: ({ ownMarks: { services, lifetime } }) =>
    services[0] ? services.some((mark) => !mark.as) : Boolean(lifetime),
  whyNone: 'it has no @service() or lifetime mark',
};
