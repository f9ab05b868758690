import { withoutOptional } from '../../model/dependency.js';
import type { Dependency, Parameter, UnknownCause } from '../../model/dependency.js';
import {
  argumentsOf,
  declarationOf,
  isContract,
  isVariable,
  nameOf,
  structural,
} from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { OPERATOR, operandsOf } from '../syntax/facts.js';
import type { ParameterFacts } from '../syntax/facts.js';
import { languageOf } from '../../project/module-names.js';
import { originOf } from './graph.js';
import type { Entity, Module } from './graph.js';
import { membersOfType } from './members.js';
import {
  UNKNOWN,
  brokenPartsOf,
  builtInName,
  compound,
  isNullish,
  isStructural,
  membersOfObject,
} from './type-refs.js';
import type { Member } from './type-refs.js';
import { contextInside, isUtilityType, typeOf } from './types.js';

type Place = Pick<Parameter, 'file' | 'line'>;

const WRAPPERS: Readonly<Record<string, 'lazy' | 'promise' | 'keyed' | 'factory' | undefined>> = {
  'scanwire#Lazy': 'lazy',
  'global#Promise': 'promise',
  'scanwire#Keyed': 'keyed',
  'scanwire#Factory': 'factory',
};

const TOP_TYPES: readonly string[] = ['any', 'unknown', 'object'];
/** Keywords, then literals and template literal types, as the facts spell them. */
const PRIMITIVE = /^(string|number|boolean|bigint|symbol|true|false|null|undefined)$|^['`\d-]/;

/** A parameter, given its type with the type arguments of any subclass put in. */
export function parameterOf(facts: ParameterFacts, type: TypeRef | undefined, module: Module): Parameter {
  const place = { file: module.shown, line: facts.line };
  let dependency: Dependency;
  if (!type) {
    dependency =
      languageOf(module.file) === 'javascript'
        ? {
            kind: 'unknown',
            reason: `${module.shown} is JavaScript without a declaration file`,
            untyped: true,
            cause: 'any',
            // Its source had a type, and that takes this default.
            dataTypes:
              facts.literal && module.linker.isCompiled(module)
                ? dataTypesOf(typeOf(facts.literal, module))
                : undefined,
          }
        : { kind: 'unknown', reason: 'it has no type annotation', cause: 'any', dataTypes: [] };
  } else if (facts.pattern) {
    dependency = orAbsent(type, (present) => destructured(present, facts.pattern!, place));
  } else dependency = dependencyOf(type, place);
  // `...args: any[]` takes whatever `any` does.
  if (facts.rest && type && dependency.kind === 'unknown' && causeOf(argumentsOf(type)[0] ?? type) === 'any')
    dependency = { ...dependency, cause: 'any' };
  if (facts.optional) dependency = asOptional(dependency);
  return facts.rest
    ? { name: facts.name, dependency, rest: true, ...place }
    : { name: facts.name, dependency, ...place };
}

export function unknown(cause: UnknownCause, reason: string): Dependency {
  return { kind: 'unknown', reason, cause };
}

export function asOptional(dependency: Dependency): Dependency {
  return { kind: 'optional', of: withoutOptional(dependency) };
}

/** Whether a type can name a service, or will once a type argument stands in its place. */
export function namesService(type: TypeRef): boolean {
  if (!isContract(type)) return isVariable(type);
  return !isUtilityType(type) && !WRAPPERS[builtInName(type) ?? ''] && brokenPartsOf(type).length === 0;
}

function dependencyOf(type: TypeRef, place: Place): Dependency {
  return orAbsent(propertyType(type) ?? type, (present) => required(present, place));
}

/** What `Ports['db']` stands for. Only a property that names a service is followed, so none can lead in a circle. */
function propertyType(type: TypeRef): TypeRef | undefined {
  const [object, key] = isStructural(type, OPERATOR.property) ? type.args : [];
  if (!object || !key?.name.startsWith("'")) return undefined;
  const { byName, pastLimit } = membersOfType(propertyType(object) ?? object);
  const member = byName.get(key.name.slice(1, -1));
  if (!member || !namesService(member.type)) return member ? brokenPartsOf(member.type)[0] : pastLimit;
  return member.optional ? compound(OPERATOR.union, [member.type, structural('undefined')]) : member.type;
}

/** Takes `undefined` and `null` out of a union, and makes what is left optional. */
function orAbsent(type: TypeRef, wire: (present: TypeRef) => Dependency): Dependency {
  const parts = isStructural(type, OPERATOR.union) ? type.args : [];
  const present = parts.filter((part) => !isNullish(part));
  if (present.length === parts.length || present.length === 0) return wire(type);
  const of = wire(compound(OPERATOR.union, present));
  const onlyNull = parts.every((part) => present.includes(part) || part.name === 'null');
  return onlyNull ? { kind: 'optional', of, absent: null } : { kind: 'optional', of };
}

function required(type: TypeRef, place: Place): Dependency {
  if (namesService(type)) return { kind: 'one', type };
  const members = membersOfObject(type);
  if (members?.length)
    return { kind: 'object', properties: members.map((member) => propertyOf(member, place)) };

  const [first = UNKNOWN, second] = argumentsOf(type);
  const kind = isStructural(type, OPERATOR.thunk) ? 'function' : WRAPPERS[builtInName(type) ?? ''];
  if (kind === 'function' || kind === 'lazy' || kind === 'promise') {
    const of = dependencyOf(first, place);
    if (withoutOptional(of).kind !== 'unknown') return { kind, of };
  } else if (namesService(first)) {
    if (isStructural(type, OPERATOR.array)) return { kind: 'list', type: first };
    if (kind === 'keyed') return { kind, type: first };
    if (kind === 'factory') {
      const args = second && membersOfType(second);
      return args?.complete === false
        ? { kind, type: first }
        : { kind, type: first, names: [...(args?.byName.keys() ?? [])] };
    }
  }
  return unwirable(type);
}

function unwirable(type: TypeRef): Dependency {
  const parts = brokenPartsOf(type);
  const part = parts.find((each) => each.pastLimit) ?? parts[0];
  if (!part) {
    const reason = `its type is ${written(type)}, which names no service`;
    const dataTypes = dataTypesOf(type);
    return { kind: 'unknown', reason, cause: causeOf(type), ...(dataTypes && { dataTypes }) };
  }
  const reason = `its type ${part.written} could not be followed: ${part.reason}`;
  const notExported = part.notExported || undefined;
  return {
    kind: 'unknown',
    reason,
    cause: 'unresolved',
    typeName: part.original,
    notExported,
    pastLimit: part.pastLimit,
  };
}

function causeOf(type: TypeRef): UnknownCause {
  if (isStructural(type) && TOP_TYPES.includes(type.name)) return 'any';
  if (isPrimitive(type)) return 'primitive';
  return isMadeFromCollection(type) ? 'collection' : 'shape';
}

function isPrimitive(type: TypeRef): boolean {
  if (isStructural(type, OPERATOR.union)) return type.args.every(isPrimitive);
  // A branded primitive, such as `string & { brand: 'id' }`.
  if (isStructural(type, OPERATOR.intersection)) return type.args.some(isPrimitive);
  return isStructural(type) && PRIMITIVE.test(type.name);
}

/** What `setting()` converts text to. Sorted, since the compiler may write a union in another order. */
export function dataTypesOf(start: TypeRef | undefined): string[] | undefined {
  const members = new Set<string>();
  const met = new Map<Entity, string>();
  const pending: [type: TypeRef | undefined, brackets: string][] = [[start, '']];
  for (const [type, brackets] of pending) {
    if (!type) return undefined;
    const entity = originOf(declarationOf(type));
    if (entity) {
      if (!met.has(entity)) pending.push([dataBehind(entity), brackets]);
      // An alias that holds a list of itself has no end.
      else if (met.get(entity) !== brackets) return undefined;
      met.set(entity, brackets);
    } else if (isStructural(type, OPERATOR.array)) pending.push([type.args[0], `${brackets}[]`]);
    else if (isStructural(type, OPERATOR.union)) for (const each of type.args) pending.push([each, brackets]);
    else if (isStructural(type, OPERATOR.intersection))
      pending.push([argumentsOf(type).find(isPrimitive), brackets]);
    else if (isPrimitive(type)) members.add(nameOf(type) + brackets);
    else return undefined;
  }
  return [...members].sort();
}

/** What an enum or an alias stands for, if that may be data. Following other forms would read files for nothing. */
export function dataBehind(entity: Entity): TypeRef | undefined {
  const { alias, enum: members } = entity.binding;
  if (!alias) return members && members !== 'mixed' ? structural(members) : undefined;
  const operators = [OPERATOR.array, OPERATOR.union, OPERATOR.intersection];
  const mayBeData = typeof alias.type === 'string' || operators.some((each) => operandsOf(alias.type, each));
  return mayBeData ? typeOf(alias.type, contextInside(entity)) : undefined;
}

/** `Pick<ServiceCollection, 'addValue'>` and the like, but not a function or an object that only mentions it. */
function isMadeFromCollection(type: TypeRef): boolean {
  if (isStructural(type, OPERATOR.union) || isStructural(type, OPERATOR.intersection))
    return type.args.some(isMadeFromCollection);
  const [object] = isUtilityType(type) ? argumentsOf(type) : [];
  return object ? isMadeFromCollection(object) : builtInName(type) === 'scanwire#ServiceCollection';
}

function destructured(type: TypeRef, pattern: readonly ParameterFacts[], place: Place): Dependency {
  const { byName, complete, pastLimit } = membersOfType(type);
  if (pastLimit) return unwirable(pastLimit);
  const isService = namesService(type);
  if (byName.size === 0 && !complete) return isService ? { kind: 'one', type } : unwirable(type);

  const named = pattern.filter(({ rest }) => !rest);
  const properties = named.map(({ name, line, optional: hasDefault }): Parameter => {
    const member = byName.get(name);
    if (member) return propertyOf({ ...member, optional: member.optional || hasDefault }, { ...place, line });
    const dependency = unknown('shape', `no property of that name can be read from ${written(type)}`);
    return { name, dependency: hasDefault ? asOptional(dependency) : dependency, ...place, line };
  });
  for (const member of named.length < pattern.length ? byName.values() : []) {
    if (!named.some(({ name }) => name === member.name)) properties.push(propertyOf(member, place));
  }
  return isService ? { kind: 'object', type, properties } : { kind: 'object', properties };
}

function propertyOf(member: Member, place: Place): Parameter {
  const dependency = dependencyOf(member.type, place);
  return { name: member.name, dependency: member.optional ? asOptional(dependency) : dependency, ...place };
}

/** A type as its author wrote it, as nearly as its parts tell. */
export function written(type: TypeRef): string {
  const args = argumentsOf(type).map(written);
  const { name } = type;
  if (args.length === 0) return nameOf(type);
  if (!isStructural(type)) return `${name}<${args.join(', ')}>`;
  const members = membersOfObject(type);
  if (members) return `{ ${members.map((member, at) => `${member.name}: ${args[at]}`).join('; ')} }`;
  if (name.endsWith('=>')) return `${name} ${args.at(-1)}`;
  if (name === OPERATOR.array) return /[ (]/.test(args[0]!) ? `(${args[0]})[]` : `${args[0]}[]`;
  if (name === OPERATOR.property) return `${args[0]}[${args[1]}]`;
  if (name === OPERATOR.tuple) return `[${args.join(', ')}]`;
  if (name === OPERATOR.union || name === OPERATOR.intersection) return args.join(` ${name} `);
  const [, prefix, member = ''] = /^(keyof|typeof|unique)?(\.\S+)?$/.exec(name) ?? [];
  return prefix || member ? `${prefix ? `${prefix} ` : ''}${args[0]}${member}` : name;
}
