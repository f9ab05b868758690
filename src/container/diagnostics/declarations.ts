import { labelOf, lacksDeclarationFile } from '../../model/declaration.js';
import type { ClassDescription, Declaration } from '../../model/declaration.js';
import { declarationOf, isContract, isToken } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';

/** The declaration that a scan has read for a class, a companion token or a contract. */
export function declarationBehind(type: TypeRef, types: TypeTable): Declaration | undefined {
  return typeof type === 'function' || isToken(type)
    ? types.declarationOfClass(type)
    : declarationOf(types.bind(type));
}

/** A type with its place, where a scan has read one. */
export function typeLabel(type: TypeRef, types: TypeTable): string {
  return labelOf(declarationBehind(type, types) ?? type);
}

/** A `contract()` that fits no declaration, and so is a service by its name alone. */
export function isUndeclared(type: TypeRef, types: TypeTable): boolean {
  return isContract(type) && !declarationBehind(type, types);
}

/** A class or token that could be loaded is known by its value, whatever became of its types. */
export function isOnlyTrusted(
  declaration: Declaration | undefined,
): declaration is Declaration & { trusted: true } {
  return !!declaration?.trusted && !declaration.value;
}

export function trustReason({ id }: Declaration): string {
  return `"${id.slice(0, id.lastIndexOf('#'))}" was taken for a package, and no types were found for it`;
}

export const MEND_IMPORT =
  'Mend the import. For an alias, deploy tsconfig.json too or use a catalog; for a package, install its types.';

/** For the first of these classes that was read from JavaScript alone. */
export function declarationHint(classes: readonly (ClassDescription | undefined)[]): string | false {
  const bare = classes.find(lacksDeclarationFile);
  return (
    !!bare &&
    `${bare.file} has no .d.ts beside it, so its types are unknown: compile with "declaration": true and deploy the declaration files, or use a catalog (scanwire generate).`
  );
}
