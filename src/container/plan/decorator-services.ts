import { fits } from '../../model/assignability.js';
import type { Bindings } from '../../model/assignability.js';
import { constructorParameters, withNamedArguments } from '../../model/parameters.js';
import type { Registration } from '../../model/registration.js';
import { substitute } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { Contents } from '../collection/contents.js';
import { innerDependency } from '../collection/decoration.js';
import type { Match } from '../collection/registration-index.js';

/** A registration that a decorator wraps, and the type that it is wrapped as. */
export interface Wrapped extends Match {
  readonly type: TypeRef;
}

/**
 * A rule may register a decorator's class too, as itself or as a second interface. Such a registration stands for
 * the applied decorator, and builds no second one around it. This gives what the decorator wraps: nothing for any
 * other registration.
 */
export function wrappedBehind(
  registration: Registration,
  { index, types }: Contents,
  bindings?: Bindings,
): Wrapped[] {
  if (registration.kind !== 'class' || !registration.origin || registration.key !== undefined) return [];
  const { class: own, args = {} } = registration;
  return index.wrappedBy(own).flatMap((target) => {
    const { service } = target.decorators.find((layer) => layer.class === own)!;
    const parameters = constructorParameters(own, types, undefined, true);
    const inner = innerDependency(own, parameters, service, types);
    const filled = withNamedArguments(parameters, args, new Set());
    // Given its inner object as an argument, it is a service like any other.
    if (target.class === own || (inner && !innerDependency(own, filled, service, types))) return [];
    const member = inner && bindings && substitute(inner.type, bindings);
    const match: Wrapped = { registration: target, bindings: [], type: member ?? target.service };
    return !member || fits(member, target.service, types, match.bindings) ? match : [];
  });
}
