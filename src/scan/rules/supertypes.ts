import type { ClassDescription } from '../../model/declaration.js';
import { doubtError, supertypeDoubts } from '../../model/doubts.js';
import type { Doubt } from '../../model/doubts.js';
import type { TypeRef } from '../../model/service.js';

/** The supertypes that may be other types than they seem. One that can be imported will show what it is. */
export function doubtfulSupertypes(description: ClassDescription): Doubt[] {
  return supertypeDoubts(description).filter(({ trusted }) => !trusted?.location);
}

/** For a class that is none of `wanted`. Throws when it would be one, had an import of its file been followed. */
export function refuseNamesakes(description: ClassDescription, wanted: readonly TypeRef[]): void {
  const doubt = doubtfulSupertypes(description).find(({ name }) => wanted.some((each) => each.name === name));
  if (doubt) throw doubtError(doubt);
}

/** For a rule that needs all of a class's supertypes. */
export function refuseBrokenImports(description: ClassDescription): void {
  if (description.unresolved?.[0]) throw doubtError(supertypeDoubts(description)[0]!);
}
