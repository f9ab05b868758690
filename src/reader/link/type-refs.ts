import {
  TypeReference,
  argumentsOf,
  declarationOf,
  isVariable,
  kindOf,
  nameOf,
  structural,
} from '../../model/service.js';
import type { StructuralType, TypeRef } from '../../model/service.js';
import { OPERATOR } from '../syntax/facts.js';
import { remember } from './graph.js';
import type { UnresolvedName } from './lookup.js';

/** Generic aliases can double a type at every step. */
const MAX_TYPE_PARTS = 1000;

export const UNKNOWN = structural('unknown');

/** A type that could not be followed. Its name holds the reason, so it equals no type that could. */
export interface BrokenType extends StructuralType {
  readonly written: string;
  /** Differs from `written` when an import renames it. */
  readonly original: string;
  readonly reason: string;
  readonly notExported?: boolean;
  readonly pastLimit?: boolean;
}

export interface Member {
  readonly name: string;
  readonly type: TypeRef;
  readonly optional?: boolean;
}

/** An object literal type. Its arguments are the types of its members, in the order of `keys`. */
interface ObjectType extends StructuralType {
  readonly keys: readonly Omit<Member, 'type'>[];
}

export function broken(written: string, unresolved: UnresolvedName): BrokenType {
  const { problem: reason, name, notExported, pastLimit } = unresolved;
  const type = structural(`${written} (${reason})`);
  return { ...type, written, original: name || written, reason, notExported, pastLimit };
}

/** A type that a limit keeps from being followed. It could be any other, so nothing passes over it. */
export function tooLarge(written: string, problem: string): BrokenType {
  return broken(written, { problem, pastLimit: true });
}

export function isBroken(type: TypeRef): type is BrokenType {
  return 'reason' in type;
}

export function brokenPartsOf(type: TypeRef): BrokenType[] {
  return isBroken(type) ? [type] : argumentsOf(type).flatMap(brokenPartsOf);
}

export function isStructural(type: TypeRef, name?: string): type is StructuralType {
  return kindOf(type) === 'structural' && (name === undefined || type.name === name);
}

/** The name of one of JavaScript's or scanwire's own types, such as `global#Promise`. */
export function builtInName(type: TypeRef): string | undefined {
  const declaration = declarationOf(type);
  return declaration && (declaration.global || declaration.package === 'scanwire')
    ? declaration.id
    : undefined;
}

export function isNullish(type: TypeRef): boolean {
  return isStructural(type) && /^(undefined|null|void)$/.test(type.name);
}

export function areEqual(a: TypeRef, b: TypeRef): boolean {
  if (a === b) return true;
  const [first, second] = [argumentsOf(a), argumentsOf(b)];
  if (a.name !== b.name || kindOf(a) !== kindOf(b) || first.length !== second.length) return false;
  const [one, other] = [declarationOf(a), declarationOf(b)];
  return (one === other || one?.id === other?.id) && first.every((arg, at) => areEqual(arg, second[at]!));
}

/** A structural type. Unions and intersections are flat, sorted and free of repeats, so equal ones look equal. */
export function compound(operator: string, args: readonly TypeRef[]): TypeRef {
  if (operator !== OPERATOR.union && operator !== OPERATOR.intersection) return structural(operator, args);
  const keyed = args
    .flatMap((arg) => (isStructural(arg, operator) ? arg.args : [arg]))
    .map((type) => ({ type, key: nameOf(type) }));
  const idOf = (type: TypeRef): string => declarationOf(type)?.id ?? '';
  const compare = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
  const parts = keyed
    .sort((a, b) => compare(a.key, b.key) || compare(idOf(a.type), idOf(b.type)))
    .map(({ type }) => type)
    .filter((type, at, all) => at === 0 || !areEqual(type, all[at - 1]!));
  return parts.length === 1 ? parts[0]! : structural(operator, parts);
}

export function objectType(members: readonly Member[]): ObjectType {
  // Equal names must mean equal keys, also in stored catalogs, so this spelling cannot change.
  const spelt = members.map(
    ({ name, optional }) => `${name.replace(/[\s,?%]/g, encodeURIComponent)}${optional ? '?' : ''}`,
  );
  const args = members.map(({ type }) => type);
  const keys = members.map(({ name, optional }) => ({ name, optional }));
  return { ...structural(`{${spelt}}`, args), keys };
}

function isObjectType(type: TypeRef): type is ObjectType {
  return 'keys' in type;
}

export function membersOfObject(type: TypeRef): Member[] | undefined {
  return isObjectType(type) ? type.keys.map((key, at) => ({ ...key, type: type.args[at]! })) : undefined;
}

const sizes = new WeakMap<object, number>();

function sizeOf(type: TypeRef): number {
  const args = argumentsOf(type);
  return args.length === 0 ? 1 : remember(sizes, type, () => args.reduce((sum, arg) => sum + sizeOf(arg), 1));
}

/** Puts `args` in place of the type variables. */
export function instantiate(type: TypeRef, args: readonly TypeRef[]): TypeRef {
  if (isVariable(type)) return args[type.index] ?? type;
  if (args.length === 0 || argumentsOf(type).length === 0) return type;
  const filled = argumentsOf(type).map((arg) => bounded(instantiate(arg, args)));
  if (type instanceof TypeReference)
    return new TypeReference(type.name, undefined, filled, type.declaration, type.alias);
  return isObjectType(type) ? { ...type, args: filled } : compound(type.name, filled);
}

/** The type, or a broken one in its place once it has grown too large. */
export function bounded(type: TypeRef): TypeRef {
  if (sizeOf(type) <= MAX_TYPE_PARTS) return type;
  return tooLarge(`${type.name}<…>`, `it grows to more than ${MAX_TYPE_PARTS} parts`);
}
