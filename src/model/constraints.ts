import { declarationFor, isAny, isAssignable } from './assignability.js';
import type { Bindings } from './assignability.js';
import { argumentsOf, declarationOf, declared, isVariable } from './service.js';
import type { TypeRef } from './service.js';
import type { TypeTable } from './type-table.js';

export const CONSTRAINT_HINT =
  'A type argument meets its constraints only by naming them in "extends" or "implements".';

function constraintsOf(type: TypeRef | undefined, types: TypeTable): readonly TypeRef[] {
  return (type && declarationFor(type, types)?.constraints) ?? [];
}

/**
 * Whether these type arguments meet the constraints of a generic class. The compiler has checked them against the
 * `checkedBy` types, perhaps by shape alone, so a constraint that one of those has too counts as met.
 */
export function meetsConstraints(
  type: TypeRef | undefined,
  bindings: Bindings,
  checkedBy: readonly (TypeRef | undefined)[],
  types: TypeTable,
): boolean {
  return constraintsOf(type, types).every((constraint, at) => {
    const argument = bindings[at];
    const isSame = (other: TypeRef): boolean => types.identify(other) === types.identify(constraint);
    return (
      !argument ||
      !isEnforced(constraint) ||
      checkedBy.some((each) => constraintsOf(each, types).some(isSame)) ||
      mayExtend(argument, constraint, types)
    );
  });
}

/** A type can name a class or an interface in its `extends`, but not an alias, so an alias cannot be checked. */
function isEnforced(constraint: TypeRef): boolean {
  return (declarationOf(constraint)?.kind ?? 'alias') !== 'alias';
}

function mayExtend(type: TypeRef, constraint: TypeRef, types: TypeTable): boolean {
  if (isVariable(type) || isAny(type) || isAssignable(type, constraint, types)) return true;
  if (typeof type !== 'function') {
    const test = (part: TypeRef): boolean => mayExtend(part, constraint, types);
    return type.name === '&'
      ? argumentsOf(type).some(test)
      : type.name === '|' && argumentsOf(type).every(test);
  }
  const declaration = types.declarationOfClass(type);
  // Nothing is known of the interfaces of a class that no scanned file names.
  return declaration
    ? isAssignable(declared(declaration), constraint, types)
    : declarationOf(constraint)!.kind !== 'class';
}
