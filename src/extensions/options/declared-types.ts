import { injectedBy, injectionsIn, withoutOptional } from '../../model/dependency.js';
import type { Dependency, Parameter } from '../../model/dependency.js';
import { isClassDescription } from '../../model/declaration.js';
import type { ClassDescription } from '../../model/declaration.js';
import { OPTIONS_SUFFIX, builtInDataOf } from '../../model/field-types.js';
import type { BuiltInData, FieldType } from '../../model/field-types.js';
import { lineage } from '../../model/lineage.js';
import { plainEntries } from '../../model/plain-data.js';
import { argumentsOf, declarationOf, kindOf } from '../../model/service.js';
import type { ServiceClass, TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { fieldNames, isGroup, isInstance, valueIn } from './groups.js';
import { PRIMITIVES, takesText, uniteShapes } from './shape.js';
import type { SettingKind, Shape } from './shape.js';

/** One computed dependency, such as a `setting()`, in the place that a parameter has for it. */
export interface Placed {
  readonly data: unknown;
  /** What the type of that place asks for, where it was read. */
  readonly declared: Dependency | undefined;
  /** True inside `optional()`, and in an explicit list for an optional parameter. */
  readonly isOptional: boolean;
  /** The type of that place, where it is an injected field that was read. */
  readonly field?: FieldType;
}

const BUILT_IN: Readonly<Record<BuiltInData, SettingKind>> = {
  Date: 'date',
  URL: 'url',
  RegExp: 'regexp',
  Array: 'list',
  Set: 'set',
  Map: 'map',
  Record: 'group',
};

export function derivedIn({ dependency, declared }: Parameter): Placed[] {
  return placedIn(dependency, declared, false);
}

function placedIn(dependency: Dependency, declared: Dependency | undefined, isOptional: boolean): Placed[] {
  if (dependency.kind === 'derived')
    return [
      { data: dependency.data, declared, isOptional },
      ...placedIn(dependency.of, declared, isOptional),
    ];
  if (dependency.kind === 'optional') return placedIn(dependency.of, declared, true);
  if (dependency.kind === 'object') return dependency.properties.flatMap(derivedIn);
  if (dependency.kind === 'value') return placedInValue(dependency.value, declared);
  return 'of' in dependency ? placedIn(dependency.of, undefined, false) : [];
}

function placedInValue(value: unknown, declared: Dependency | undefined): Placed[] {
  const injected = injectedBy(value);
  if (injected) return placedIn(injected, declared, false);
  const type = declared && withoutOptional(declared);
  const entries = plainEntries(value);
  if (type?.kind === 'object' && entries.length > 0) {
    const typeOf = (key: unknown): Dependency | undefined =>
      type.properties.find(({ name }) => name === key)?.dependency;
    return entries.flatMap(([name, each]) => placedInValue(each, typeOf(name)));
  }
  if (type?.kind === 'unknown' && type.dataTypes?.length && Array.isArray(value))
    return value.flatMap((each) => placedInValue(each, { ...type, dataTypes: itemTypes(type.dataTypes!) }));
  return injectionsIn(value).flatMap((each) => placedIn(each, undefined, false));
}

/** Empty when the type is no plain data, or was not read. */
export function shapeOfDeclared(declared: Dependency | undefined): Shape {
  return { ...shapeOfPresent(declared && withoutOptional(declared)), isDeclared: true };
}

function shapeOfPresent(type: Dependency | undefined): Shape {
  if (type?.kind === 'unknown') return shapeOfDataTypes(type.dataTypes ?? []);
  if (type?.kind === 'one') return shapeOfType(type.type);
  if (type?.kind === 'list') return { kinds: ['list'], others: shapeOfType(type.type) };
  if (type?.kind !== 'object') return {};
  return {
    kinds: ['group'],
    members: new Map(type.properties.map((each) => [each.name, shapeOfDeclared(each.dependency)])),
  };
}

function shapeOfType(type: TypeRef | undefined): Shape {
  if (type && kindOf(type) === 'structural')
    return shapeOfDataTypes(PRIMITIVES.filter((each) => each === type.name));
  const declaration = declarationOf(type);
  if (declaration?.dataTypes) return shapeOfDataTypes(declaration.dataTypes);
  const builtIn = builtInDataOf(type);
  return builtIn ? { kinds: [BUILT_IN[builtIn]], others: shapeOfType(argumentsOf(type!).at(-1)) } : {};
}

/** What scans have read of the fields of a class and of its bases. */
export function fieldTypesOf(type: ServiceClass, types: TypeTable): Map<string, FieldType> {
  const descriptions = lineage(type).flatMap((each) => descriptionOf(each, types) ?? []);
  return new Map(descriptions.reverse().flatMap(({ fields = {} }) => Object.entries(fields)));
}

function descriptionOf(type: ServiceClass, types: TypeTable): ClassDescription | undefined {
  const known = types.describe(type) ?? types.declarationOfClass(type);
  if (known) return isClassDescription(known) ? known : undefined;
  // A catalog keeps the fields of no other class that nothing selects or takes.
  const [found, namesake] = OPTIONS_SUFFIX.test(type.name) ? types.foundAs(type) : [];
  return namesake ? undefined : found;
}

/** The shape that a field's type gives it. `value` is its default, whose own class may have been read too. */
export function shapeOfField(type: FieldType | undefined, types: TypeTable, value?: unknown): Shape {
  const isUnset = value === undefined || value === null;
  const groupOf = (fields: ReadonlyMap<string, FieldType>): Shape => ({
    kinds: ['group'],
    isDeclared: isUnset,
    get members() {
      const names = [...fields.keys(), ...(isGroup(value) ? fieldNames(value) : [])];
      return new Map(
        names.map((name) => [name, shapeOfField(fields.get(name), types, valueIn(value, [name]))]),
      );
    },
  });
  if (isInstance(value)) return groupOf(fieldTypesOf(value!.constructor as ServiceClass, types));
  if (!type || 'erased' in type) return {};
  if ('either' in type) {
    const shapes = type.either.map((each): Shape =>
      each ? shapeOfField(each, types) : { kinds: ['opaque'] },
    );
    return Object.assign(shapes.reduce(uniteShapes), { isDeclared: isUnset });
  }
  if ('fields' in type) return groupOf(new Map(Object.entries(type.fields)));
  if ('builtIn' in type)
    return { kinds: [BUILT_IN[type.builtIn]], others: shapeOfField(type.of, types), isDeclared: isUnset };
  const shape = shapeOfDataTypes(type);
  // Compose files pass an unset variable on as an empty one.
  if (isUnset) return { ...shape, ignoresStrays: !takesText(shape, '') && !shape.kinds?.includes('list') };
  // Only a build has the types that the compiler infers, such as the `5` of a frozen object, so they must add nothing.
  return shape.choices?.length === 1 ? {} : { ...shape, isDeclared: type.includes('null') };
}

function shapeOfDataTypes(types: readonly string[]): Shape {
  const kinds = types.flatMap((type) => kindOfDataType(type) ?? []);
  if (kinds.length === 0) return {};
  const isOpen = (kind: SettingKind): boolean =>
    types.some((type) => kindOfDataType(type) === kind && literalOf(type) === undefined);
  const literals = types.flatMap((type) => literalOf(type) ?? []);
  return {
    kinds: [...new Set(kinds)],
    takesText: (text) => isOpen('string') || literals.includes(text),
    choices: kinds.some(isOpen) ? undefined : literals,
    isDeclared: true,
    others: shapeOfDataTypes(itemTypes(types)),
  };
}

function itemTypes(types: readonly string[]): string[] {
  return types.flatMap((type) => (type.endsWith('[]') ? type.slice(0, -2) : []));
}

function kindOfDataType(type: string): SettingKind | undefined {
  if (type.endsWith('[]')) return 'list';
  if (type.startsWith('`')) return 'string';
  return PRIMITIVES.find((kind) => kind === type || kind === typeof literalOf(type));
}

function literalOf(type: string): string | number | boolean | undefined {
  if (/^'.*'$/s.test(type)) return type.slice(1, -1);
  if (type === 'true' || type === 'false') return type === 'true';
  return Number.isNaN(Number(type)) ? undefined : Number(type);
}
