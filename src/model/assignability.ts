import { badArgument } from './arguments.js';
import { lineage } from './lineage.js';
import { ownRecord, ownStatic } from './mark-store.js';
import { argumentsOf, declarationOf, isVariable, kindOf, requireService, substitute } from './service.js';
import type { Service, ServiceClass, TypeRef } from './service.js';
import type { TypeTable } from './type-table.js';

/** The types that stand for a generic class's type variables, by index. */
export type Bindings = (TypeRef | undefined)[];

/** Every interface and base class of a loaded class: those that were read, then marker tokens and actual bases. */
export function supertypesOfClass(type: ServiceClass, types: TypeTable): Service[] {
  const found: Service[] = [];
  // The class that first listed each type. A subclass lists its base's types, with the type arguments filled in.
  const listedBy = new Map<unknown, ServiceClass>();
  for (const each of lineage(type)) {
    const add = (supertype: Service): void => {
      const identity = types.identify(supertype);
      const lister = listedBy.get(identity);
      if (!lister) listedBy.set(identity, each);
      if (!lister || (lister === each && argumentsOf(supertype).length > 0)) found.push(supertype);
    };
    if (each !== type) add(each);
    types.describe(each)?.supertypes.forEach(add);
    markedInterfaces(each).forEach(add);
  }
  return found;
}

/** What a class itself names in `@provides` and `static implements`. */
export function markedInterfaces(type: ServiceClass): readonly Service[] {
  const provided = ownRecord(type)?.provides ?? [];
  const statics = ownStatic(type, 'implements');
  if (statics === undefined) return provided;
  const call = `${type.name}.implements`;
  if (!Array.isArray(statics)) throw badArgument(call, 'an array of tokens', statics);
  return [...provided, ...statics.map((entry) => requireService(call, entry))];
}

/** What any type extends or implements, with its type arguments put in. */
export function supertypesOf(type: TypeRef, types: TypeTable): readonly TypeRef[] {
  const declaration = declarationOf(types.bind(type));
  const value = declaration?.value ?? type;
  const own = typeof value === 'function' ? supertypesOfClass(value, types) : [];
  return [...(declaration?.supertypes ?? []), ...own].map((each) => substitute(each, argumentsOf(type)));
}

export function isAny(type: TypeRef): boolean {
  return kindOf(type) === 'structural' && (type.name === 'any' || type.name === 'unknown');
}

/**
 * Whether `offered` serves as `wanted`. Arguments that either side leaves out match anything.
 * Variables of `offered` are bound into `bindings`. With `subtypes`, an argument also matches its subtypes.
 */
export function fits(
  wanted: TypeRef,
  offered: TypeRef,
  types: TypeTable,
  bindings: Bindings = [],
  subtypes = false,
): boolean {
  if (types.identify(wanted) !== types.identify(offered)) return false;
  const offeredArguments = argumentsOf(types.bind(offered));
  return argumentsOf(types.bind(wanted)).every((argument, at) => {
    let other = offeredArguments[at];
    if (!other || isVariable(argument)) return true;
    if (isVariable(other)) {
      const bound = bindings[other.index];
      bindings[other.index] ??= argument;
      if (!bound) return true;
      other = bound;
    }
    if (isAny(argument) || isAny(other) || fits(argument, other, types, bindings, subtypes)) return true;
    return subtypes && supertypesOf(other, types).some((supertype) => fits(argument, supertype, types));
  });
}

/** Whether `type` is `wanted` or has it among its supertypes. */
export function isAssignable(type: TypeRef, wanted: TypeRef, types: TypeTable): boolean {
  return fits(wanted, type, types) || supertypesOf(type, types).some((each) => fits(wanted, each, types));
}
