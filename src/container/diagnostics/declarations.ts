import { declarationFor } from '../../model/assignability.js';
import { labelOf } from '../../model/declaration.js';
import type { Declaration } from '../../model/declaration.js';
import { isNear } from '../../model/near-names.js';
import { isContract, isToken } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';

/** The declaration that a scan has read for a class, a companion token or a contract. */
export function declarationBehind(type: TypeRef, types: TypeTable): Declaration | undefined {
  return isToken(type) ? types.declarationOfClass(type) : declarationFor(type, types);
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

/** The import by which a type was taken on trust. */
export function specifierOf({ id }: Declaration): string {
  return id.slice(0, id.lastIndexOf('#'));
}

export function trustReason(declaration: Declaration): string {
  return `"${specifierOf(declaration)}" was taken for a package, and no types were found for it`;
}

export const MEND_IMPORT =
  'Mend the import. For an alias, deploy tsconfig.json too or use a catalog; for a package, install its types.';

export function trustHint(declaration: Declaration): string {
  return `${trustReason(declaration)}.\n${MEND_IMPORT}`;
}

/** The types that scans have read, and that a name could be a slip for. */
export function nearDeclarations(name: string, types: TypeTable): Declaration[] {
  const near = [...types.declarations()].filter((each) => !each.global && isNear(each.name, name));
  return [...new Map(near.map((each) => [each.id, each])).values()];
}

export function didYouMean(near: readonly Declaration[]): string {
  return near.length > 0 ? ` Did you mean ${near.map(labelOf).join(' or ')}?` : '';
}
