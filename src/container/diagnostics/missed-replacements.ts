import { isUndeclared } from '../../model/assignability.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { isNear } from '../../model/near-names.js';
import type { Registration } from '../../model/registration.js';
import { nameOf } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import { originalOf } from '../collection/collection-state.js';
import type { CollectionState } from '../collection/collection-state.js';
import { implementationLabel, serviceLabel } from '../collection/labels.js';
import type { PlanNode } from '../plan/plan-node.js';
import { typeLabel } from './labels.js';

/** Notes what a `remove` that found nothing was probably meant for: the service under a key, or the class as another service. */
export function noteVainRemoval(service: Service, key: unknown, contents: CollectionState): void {
  const { registrations, removals, types } = contents;
  const identity = types.identify(service);
  const isOfService = (each: Registration): boolean => types.identify(each.service) === identity;
  const isMeant = (each: Registration): boolean =>
    key === undefined
      ? each.class === identity || (each.key !== undefined && isOfService(each))
      : typeof key === 'string' && typeof each.key === 'string' && isNear(key, each.key) && isOfService(each);
  // To remove something twice is no mistake.
  if (removals.some(({ registration }) => registration.key === key && isOfService(registration))) return;
  for (const each of registrations.filter(isMeant)) contents.missedByRemove.set(originalOf(each), service);
}

/** A service was replaced or removed, but the real thing is still there by another name. */
export function missedReplacements(
  _: unknown,
  contents: CollectionState,
  nodes: readonly PlanNode[],
): ScanwireError[] {
  const { removedInVain, missedByRemove, registrations, index, types } = contents;
  if (removedInVain.length === 0) return [];
  const missed = (service: Service, real: Registration, hint: string): ScanwireError => {
    const headline = `${typeLabel(service, types)} was replaced or removed, but ${implementationLabel(real, types)} is still registered as ${serviceLabel(real.service, real.key)}.`;
    const message = withHints(
      headline,
      hint,
      'If that is meant, make the call only if services.has() the service.',
    );
    return new ScanwireError('nothing-replaced', message, { service, class: real.class });
  };
  const taken = new Set(nodes.flatMap(({ edges }) => edges.map(({ to }) => to.registration)));
  return [...new Set(removedInVain)].flatMap((service) => {
    const left = registrations.find((each) => missedByRemove.get(originalOf(each)) === service);
    if (left) return missed(service, left, 'Name that service, and its key if it has one.');
    const own = index.family(service, undefined);
    if (isUndeclared(service, types) || own.some((each) => taken.has(each) || each.override)) return [];
    for (const real of taken) {
      const hint = real && wayToReplace(real, service, contents);
      if (hint) return missed(service, real, hint);
    }
    return [];
  });
}

/** What to write instead, if `real` is what a call that found nothing was meant to reach. */
function wayToReplace(
  real: Registration,
  service: Service,
  { index, types }: CollectionState,
): string | false {
  const isKeyed = real.key !== undefined;
  const services = [real, ...(real.class ? index.scanned(real.class) : [])].map((each) => each.service);
  const namesake = services.find(({ name }) => name === service.name);
  if (namesake && types.identify(namesake) !== types.identify(service))
    return 'That is another one of the same name: use the very class, token or contract() that the application uses.';
  if (index.family(service, undefined).every((each) => each.class === service)) return false;
  if (namesake) return isKeyed && 'Name its key too.';
  return real.class === service && !isKeyed && `override(${nameOf(service)}, …) covers all its services.`;
}
