import { labelOf } from '../../model/declaration.js';
import type { ClassDescription, UnresolvedSupertype } from '../../model/declaration.js';
import { ScanwireError } from '../../model/errors.js';
import type { TypeRef } from '../../model/service.js';

export function unresolvedSupertype(
  description: ClassDescription,
  { name, reason }: UnresolvedSupertype,
): ScanwireError {
  const message = `${labelOf(description)} extends or implements ${name}, which could not be followed:\n${reason}.`;
  return new ScanwireError('unresolved-type', message, {
    class: description.value,
    file: description.file,
    line: description.line,
    type: name,
  });
}

/** The supertypes that may be other types than they seem: those behind a broken import, or taken on trust. */
export function doubtfulSupertypes({ unresolved = [], supertypes }: ClassDescription): UnresolvedSupertype[] {
  const trusted = supertypes.filter(({ declaration }) => declaration?.trusted && !declaration.location);
  return [
    ...unresolved,
    ...trusted.map(({ name, package: holder }) => ({ name, reason: `nothing is installed as "${holder}"` })),
  ];
}

/** For a class that is none of `wanted`. Throws when it would be one, had an import of its file been followed. */
export function refuseNamesakes(description: ClassDescription, wanted: readonly TypeRef[]): void {
  const doubtful = doubtfulSupertypes(description).find(({ name }) =>
    wanted.some((each) => each.name === name),
  );
  if (doubtful) throw unresolvedSupertype(description, doubtful);
}
