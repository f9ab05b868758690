import { implementationLabel, serviceLabel } from '../../container/internal.js';
import type { Plan, ServiceRequest } from '../../container/internal.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { Registration } from '../../model/registration.js';
import { sameType } from '../../model/wrapping.js';
import { unlessAmbiguous } from './naming.js';

/** The registrations that lose every single lookup, and are in no list that anything takes. */
export function shadowedRegistrations(
  { contents: { types }, chooser, entries }: Plan,
  lists: readonly ServiceRequest[],
): Map<Registration, ScanwireError> {
  const members = lists.flatMap(({ type, key }) => unlessAmbiguous(() => chooser.all(type, key)) ?? []);
  const listed = new Set(members.map((match) => match.registration));

  const shadowed = new Map<Registration, ScanwireError>();
  for (const registration of entries.keys()) {
    const { service, key, origin } = registration;
    if (listed.has(registration) || origin?.drawnBy) continue;
    // scanwire itself takes the lists of its own services, such as the hosted ones.
    const identity = types.identify(service);
    if (typeof identity === 'string' && identity.startsWith('scanwire#')) continue;
    const winners = chooser.one(service, key).map((match) => match.registration);
    const winner = winners.findLast((each) => sameType(each.service, service, types));
    if (!winner || winners.includes(registration)) continue;
    // prefer() is there to choose between interchangeable classes.
    if (winner.origin?.preference !== undefined && winner.origin.scan === origin?.scan) continue;
    const message = withHints(
      `${serviceLabel(service, key)} is registered with ${implementationLabel(registration, types)}, but a lookup never gets it:\n` +
        `${implementationLabel(winner, types)} ${winner.primary ? 'is primary' : 'was registered later'}, and nothing takes a list of them.`,
      `Remove it, give it a key, or register the other with onDuplicate "replace".`,
    );
    shadowed.set(
      registration,
      new ScanwireError('shadowed-registration', message, { class: registration.class, service }),
    );
  }
  return shadowed;
}
