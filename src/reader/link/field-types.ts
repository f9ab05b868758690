import { OPTIONS_SUFFIX, builtInDataOf, mayBeOptionsClass } from '../../model/field-types.js';
import type { FieldType, FieldTypes } from '../../model/field-types.js';
import type { ClassDescription } from '../../model/declaration.js';
import { argumentsOf, declarationOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { OPERATOR } from '../syntax/facts.js';
import { dataTypesOf } from './dependencies.js';
import type { Entity } from './graph.js';
import { lineageOf } from './heritage.js';
import { membersOfType } from './members.js';
import { isNullish, isStructural, membersOfObject } from './type-refs.js';
import { contextInside, typeOf } from './types.js';

/** Interfaces can name each other without end, and each use of one is written out. The manual states this. */
const MAX_NAMED_DEPTH = 2;

/** Those of a class that may be an options class, or may have a `setting()` in a field. Inherited ones included. */
export function fieldTypesOf(start: Entity, description: ClassDescription): FieldTypes | undefined {
  const facts = start.binding.class;
  if (!facts?.fields && !facts?.extends) return undefined;
  const isNamedSo = OPTIONS_SUFFIX.test(description.name);
  // Of a package that no scan searches, such as a database driver, nothing more is read.
  if (description.external && !start.listed && !isNamedSo && !facts.marked) return undefined;
  const lineage = [...lineageOf(start)].filter(({ binding }) => binding.class?.fields);
  if (lineage.length === 0) return undefined;
  if (!mayBeOptionsClass(description) && !description.mayHaveMarks) return undefined;

  const fields = lineage.reverse().flatMap((entity) =>
    entity.binding.class!.fields!.map((field) => {
      const type = fieldTypeOf(typeOf(field.type, contextInside(entity)), 0);
      return [field.name, type && field.private ? { erased: type } : type] as const;
    }),
  );
  return known(fields);
}

/** `depth` counts the interfaces and aliases of objects that led here. */
function fieldTypeOf(type: TypeRef, depth: number): FieldType | undefined {
  const dataTypes = dataTypesOf(type);
  if (dataTypes) return dataTypes.filter((each) => each !== 'undefined');
  if (isStructural(type, OPERATOR.union))
    return unionOf(
      type.args.filter((each) => !isNullish(each)),
      depth,
    );

  const builtIn = isStructural(type, OPERATOR.array) ? 'Array' : builtInDataOf(type);
  const values = argumentsOf(type).at(-1);
  if (builtIn) return { builtIn, of: values && fieldTypeOf(values, depth) };

  const inside = membersOfObject(type) ? depth : depth + 1;
  const { external, global } = declarationOf(type) ?? {};
  if (inside > MAX_NAMED_DEPTH || (external && !global)) return undefined;
  const { byName, complete } = membersOfType(type);
  const fields = complete && known([...byName].map(([name, each]) => [name, fieldTypeOf(each.type, inside)]));
  return fields ? { fields } : undefined;
}

function unionOf(members: readonly TypeRef[], depth: number): FieldType | undefined {
  const either = members.map((each) => fieldTypeOf(each, depth) ?? null);
  if (either.length === 1) return either[0] ?? undefined;
  const isObject = (type: TypeRef): boolean =>
    ['interface', 'class'].includes(declarationOf(type)?.kind ?? '');
  return members.every((each, at) => either[at] ?? isObject(each)) ? { either } : undefined;
}

function known(fields: readonly (readonly [string, FieldType | undefined])[]): FieldTypes | undefined {
  const typed = [...new Map(fields)].filter((each): each is [string, FieldType] => each[1] !== undefined);
  return typed.length > 0 ? Object.fromEntries(typed) : undefined;
}
