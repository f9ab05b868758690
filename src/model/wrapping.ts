import { supertypesOfClass } from './assignability.js';
import type { ClassDescription } from './declaration.js';
import { withoutOptional } from './dependency.js';
import type { Dependency, Parameter } from './dependency.js';
import { declarationOf } from './service.js';
import type { Class, Service, TypeRef } from './service.js';
import { TypeTable } from './type-table.js';

/** A request for one unkeyed service. */
export type SingleDependency = Dependency & { readonly type: TypeRef };

/** The single services that parameters take directly, as a decorator takes what it wraps. */
export function directDependencies(
  parameters: readonly Parameter[],
  found: SingleDependency[] = [],
): SingleDependency[] {
  for (let at = 0; at < parameters.length; at++) {
    const { dependency } = parameters[at]!;
    const core = withoutOptional(dependency);
    if (core.kind === 'object') directDependencies(core.properties, found);
    else if (core.kind === 'one' && core.key === undefined) found.push(core);
  }
  return found;
}

/** The supertypes that the parameters also take: what makes a class a decorator. */
export function wrappedAmong<Type extends TypeRef>(
  supertypes: readonly Type[],
  parameters: readonly Parameter[],
  types: TypeTable,
): Type[] {
  const taken = directDependencies(parameters);
  return supertypes.filter((supertype) => taken.some(({ type }) => sameType(type, supertype, types)));
}

export function wrappedServices(type: Class, parameters: readonly Parameter[], types: TypeTable): Service[] {
  return parameters.length === 0 ? [] : wrappedAmong(supertypesOfClass(type, types), parameters, types);
}

export function sameType(one: TypeRef, other: TypeRef, types: TypeTable): boolean {
  return (
    one === other ||
    (types.identify(one) === types.identify(other) && types.keyOf(one) === types.keyOf(other))
  );
}

/** Whether syntax shows that a class takes a type that it also implements. */
export function looksLikeDecorator(description: ClassDescription): boolean {
  if (description.mayDecorate === false) return false;
  const taken = directDependencies(description.parameters ?? []);
  const isTaken = (id: string | undefined): boolean =>
    taken.some(({ type }) => declarationOf(type)?.id === id);
  if (taken.length === 0 || !description.supertypes.some((each) => isTaken(each.declaration?.id)))
    return false;
  return wrappedAmong(description.supertypes, description.parameters!, new TypeTable()).length > 0;
}
