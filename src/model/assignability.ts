import { badArgument } from './arguments.js';
import { labelOf } from './declaration.js';
import { ScanwireError, withHints } from './errors.js';
import { lineage } from './lineage.js';
import { ownRecord, ownStatic } from './mark-store.js';
import {
  argumentsOf,
  declarationOf,
  declared,
  isContract,
  isOpen,
  isToken,
  isVariable,
  kindOf,
  requireService,
  substitute,
} from './service.js';
import type { Declaration, Service, ServiceClass, TypeRef } from './service.js';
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
 * Variables of `offered` are bound into `bindings`. With `asList`, arguments match as `argumentFit` says.
 */
export function fits(
  wanted: TypeRef,
  offered: TypeRef,
  types: TypeTable,
  bindings: Bindings = [],
  asList = false,
): boolean {
  if (types.identify(wanted) !== types.identify(offered)) return false;
  const offeredArguments = argumentsOf(types.bind(offered));
  const family = types.bind(wanted);
  return argumentsOf(family).every((_, at) =>
    argumentFit(family, at, offeredArguments[at], types, bindings, asList),
  );
}

/** Why a member's type argument serves for the one that was asked for. */
export type ArgumentFit = 'same' | 'any' | 'constraint' | 'subtype' | 'supertype';

/**
 * Compares one type argument of `wanted`, which must be bound, with the offered one. In a list, declared variance
 * decides; without it, the parameter's constraint takes every member, and any other type takes its subtypes.
 */
export function argumentFit(
  wanted: TypeRef,
  at: number,
  offered: TypeRef | undefined,
  types: TypeTable,
  bindings: Bindings,
  asList: boolean,
): ArgumentFit | undefined {
  const argument = argumentsOf(wanted)[at]!;
  if (!offered || isVariable(argument)) return 'any';
  let other = offered;
  if (isVariable(other)) {
    const bound = bindings[other.index];
    bindings[other.index] ??= argument;
    if (!bound) return 'any';
    other = bound;
  }
  if (isAny(argument) || isAny(other)) return 'any';
  if (fits(argument, other, types, bindings)) return 'same';
  if (!asList) return undefined;

  const variance = declarationFor(wanted, types)?.variance?.[at];
  if (variance === 'in out') return undefined;
  if (variance === 'in') {
    const isBelow = (type: TypeRef): boolean =>
      isOpen(other)
        ? ancestorsOf(type, types).some((each) => fits(each, other, types, bindings))
        : isSubtype(type, other, types, []);
    if (isBelow(argument)) return 'supertype';
    if (typeof argument !== 'function' || declarationFor(argument, types)) return undefined;
    // The constraint is a supertype of every argument, also of a class whose interfaces were never read.
    const constraint = declarationFor(wanted, types)?.constraints?.[at];
    return (constraint && fits(constraint, other, types)) || isFoundWith(argument, isBelow, types)
      ? 'supertype'
      : undefined;
  }
  if (isSubtype(other, argument, types, bindings)) return 'subtype';
  return !variance && equalsConstraint(wanted, at, types) ? 'constraint' : undefined;
}

/** Tests what a scan has read of a class, or of its bases, where no type names them. */
function isFoundWith(type: ServiceClass, test: (type: TypeRef) => boolean, types: TypeTable): boolean {
  return lineage(type).some((each) => {
    const found = declarationFor(each, types) ? [] : types.foundAs(each);
    const passing = found.filter((description) => test(declared(description)));
    if (!passing[0] || passing.length === found.length) return passing[0];
    const message = withHints(
      `${each.name} may be ${found.map(labelOf).join(' or ')}, whose interfaces differ.`,
      'Add their folders to the scan that registers their handlers.',
    );
    throw new ScanwireError('unresolved-type', message, { class: each });
  });
}

/** The declaration behind a contract or a class, where scanned code names it. */
export function declarationFor(type: TypeRef, types: TypeTable): Declaration | undefined {
  if (typeof type !== 'function') return declarationOf(types.bind(type));
  const description = types.describe(type);
  return description?.id ? description : types.declarationOfClass(type);
}

/** Like `declarationFor`, and knows the interface that a companion token stands for. */
export function declarationBehind(type: TypeRef, types: TypeTable): Declaration | undefined {
  return isToken(type) ? types.declarationOfClass(type) : declarationFor(type, types);
}

/** A `contract()` that fits no declaration, and so is a service by its name alone. */
export function isUndeclared(type: TypeRef, types: TypeTable): boolean {
  return isContract(type) && !declarationFor(type, types);
}

/** Like `supertypesOf`, and also knows the interfaces of a class that scanned code only names, such as an event. */
export function ancestorsOf(type: TypeRef, types: TypeTable): TypeRef[] {
  const classes = typeof type === 'function' ? lineage(type) : [];
  return [
    ...supertypesOf(type, types),
    ...classes.flatMap((each) => declarationFor(each, types)?.supertypes ?? []),
  ];
}

function isSubtype(type: TypeRef, wanted: TypeRef, types: TypeTable, bindings: Bindings): boolean {
  const isOf = (each: TypeRef, name?: string): boolean => kindOf(each) === 'structural' && each.name === name;
  const serves = (part: TypeRef): boolean => isSubtype(part, wanted, types, bindings);
  const takes = (part: TypeRef): boolean => isSubtype(type, part, types, bindings);
  if (isOf(type, '|')) return argumentsOf(type).every(serves);
  if (isOf(wanted, '&')) return argumentsOf(wanted).every(takes);
  if (isOf(wanted, '|')) return argumentsOf(wanted).some(takes);
  if (isOf(type, '&')) return argumentsOf(type).some(serves);
  if (kindOf(type) === 'structural' && isOf(wanted, primitiveOf(type.name))) return true;
  if (declarationOf(type)?.dataTypes?.every((name) => isOf(wanted, name))) return true;
  // `Topic.Paid` of an enum, or `typeof Topic.Paid` of the constant that stands in for one.
  const [owner] = /^(typeof)?\./.test(type.name) ? argumentsOf(type) : [];
  if (declarationOf(owner)?.kind === 'alias' && serves(owner!)) return true;
  if (
    isOf(wanted, 'object') &&
    (typeof type === 'function' || /^(class|interface)$/.test(declarationFor(type, types)?.kind ?? ''))
  )
    return true;
  if ([type, ...ancestorsOf(type, types)].some((each) => fits(wanted, each, types, bindings, true)))
    return true;
  const [own, others] = [membersOfUnion(type, types), membersOfUnion(wanted, types)];
  if (!own && !others) return false;
  const pair = types.keyOf(type) + types.keyOf(wanted);
  if (comparing.has(pair)) return true;
  try {
    comparing.add(pair);
    return own?.every(serves) ?? others!.some(takes);
  } finally {
    comparing.delete(pair);
  }
}

/** The unions that are being compared. One that holds itself, as one of JSON does, is decided by its other members. */
const comparing = new Set<string>();

function membersOfUnion(type: TypeRef, types: TypeTable): TypeRef[] | undefined {
  return declarationOf(types.bind(type))?.union?.map((each) => substitute(each, argumentsOf(type)));
}

/** The type of a literal, which is named by its text. */
function primitiveOf(name: string): string | undefined {
  if (/^['"]/.test(name)) return 'string';
  if (/^-?\d[^n]*$/.test(name)) return 'number';
  return name === 'true' || name === 'false' ? 'boolean' : undefined;
}

/** Whether a type argument of `wanted` is its parameter's constraint, or that family with any arguments. */
export function equalsConstraint(wanted: TypeRef, at: number, types: TypeTable): boolean {
  const given = argumentsOf(wanted);
  const constraint = declarationFor(wanted, types)?.constraints?.[at];
  const covers = (argument: TypeRef, bound: TypeRef | undefined): boolean =>
    isAny(argument) ||
    (!!bound &&
      types.identify(argument) === types.identify(bound) &&
      argumentsOf(types.bind(argument)).every((each, place) => covers(each, argumentsOf(bound)[place])));
  return !!constraint && covers(given[at]!, substitute(constraint, given));
}

/** Whether `type` is `wanted` or has it among its supertypes. */
export function isAssignable(type: TypeRef, wanted: TypeRef, types: TypeTable): boolean {
  return fits(wanted, type, types) || supertypesOf(type, types).some((each) => fits(wanted, each, types));
}
