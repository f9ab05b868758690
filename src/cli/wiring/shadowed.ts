import type { Plan, ServiceRequest } from '../../container/internal.js';
import type { Registration } from '../../model/registration.js';
import { sameType } from '../../model/wrapping.js';
import { unlessAmbiguous } from './naming.js';

/** The registrations that lose every single lookup, and are in no list that a parameter takes. */
export function shadowedRegistrations(
  { contents: { types }, chooser, entries }: Plan,
  lists: readonly ServiceRequest[],
): Set<Registration> {
  const members = lists.flatMap(({ type, key }) => unlessAmbiguous(() => chooser.all(type, key)) ?? []);
  const listed = new Set(members.map((match) => match.registration));
  const isShadowed = (registration: Registration): boolean => {
    const { service, key, origin } = registration;
    if (listed.has(registration) || origin?.drawnBy) return false;
    // scanwire itself takes the lists of its own services, such as the hosted ones.
    const identity = types.identify(service);
    if (typeof identity === 'string' && identity.startsWith('scanwire#')) return false;
    const winners = chooser.one(service, key).map((match) => match.registration);
    const winner = winners.findLast((each) => sameType(each.service, service, types));
    if (!winner || winners.includes(registration)) return false;
    // prefer() is there to choose between interchangeable classes.
    return winner.origin?.preference === undefined || winner.origin.scan !== origin?.scan;
  };
  return new Set([...entries.keys()].filter(isShadowed));
}
