import { dependenciesOf } from '../../model/dependency.js';
import type { NamedArguments } from '../../model/provider.js';
import type { ClassRegistration, Registration } from '../../model/registration.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { sameArguments } from '../collection/one-instance.js';
import type { RegistrationMatch } from '../collection/registration-index.js';

/** Whether only the order of files or of scans lies between two registrations, so that neither wins by coming last. */
export function areRivals(one: Registration, other: Registration): boolean {
  return !!(one.origin && other.origin) || (!!one.module && !!other.module && one.module !== other.module);
}

/** Leaves out each rival that comes before another because its own module, or `dependsOn`, says so. */
export function unordered(rivals: RegistrationMatch[]): RegistrationMatch[] {
  const earlier = rivals.map(({ registration }) => {
    const found = new Set(registration.module?.follows);
    for (const each of found) for (const next of each.follows) found.add(next);
    return found;
  });
  return rivals.filter(({ registration: { module, origin } }, at) => {
    const isOrdered = ({ registration: later }: RegistrationMatch, place: number): boolean =>
      place > at &&
      (module === later.module
        ? !(origin && later.origin)
        : earlier[place]!.has(module!) || earlier[at]!.has(later.module!));
    return !module || !rivals.some(isOrdered);
  });
}

/** Whether two registrations make the same thing in the same way. */
export function areAlike(one: Registration, other: Registration, types: TypeTable): boolean {
  return (
    one.lifetime === other.lifetime &&
    one.kind === other.kind &&
    Object.is(sourceOf(one), sourceOf(other)) &&
    areGivenAlike(one, other, types)
  );
}

function sourceOf(registration: Registration): unknown {
  const {
    class: type,
    factory,
    value,
  } = registration as Partial<Record<'class' | 'factory' | 'value', unknown>>;
  return type ?? factory ?? value;
}

/** One class with other arguments or dependencies is another thing, such as a second database. */
export function areGivenAlike(one: Registration, other: Registration, types: TypeTable): boolean {
  const givenTo = (registration: Registration): NamedArguments => {
    const { args, inject = [] } = registration as ClassRegistration;
    const asked: Partial<Record<'kind' | 'type' | 'key' | 'value' | 'derive', unknown>>[] = dependenciesOf(
      inject.map((dependency) => ({ dependency })),
    );
    const listed = asked.flatMap(({ kind, type, key, value, derive }) => [
      kind,
      type && types.keyOf(type as TypeRef),
      key ?? value ?? derive,
    ]);
    return Object.assign({}, args, listed);
  };
  return sameArguments(givenTo(one), givenTo(other));
}
