import { ScanwireError, withHints } from '../../model/errors.js';
import { givesWayTo, sameKey } from '../../model/registration.js';
import type { DuplicateStrategy, Registration, Registrations } from '../../model/registration.js';
import { sameServiceAndKey } from '../../model/same-service.js';
import type { Class } from '../../model/service.js';
import type { CollectionState } from './collection-state.js';
import { implementationLabel, serviceLabel } from './labels.js';

/** Adds a registration as its strategy says. Gives the reason when it was left out. */
export function addWithStrategy(
  contents: CollectionState,
  services: Registrations,
  given: Registration,
  asked: DuplicateStrategy,
): string | undefined {
  // What is drawn in yields to every other registration, so it neither displaces one nor clashes with one.
  const strategy = given.origin?.drawnBy ? 'append' : asked;
  contents.host?.consult(given.service, given.key);
  // The user's function runs only now. The history gets the calls that it makes.
  if (typeof strategy === 'function') return void strategy(services, given);
  const { plugin = given.plugin, activeModule: module } = contents;
  const registration = plugin === given.plugin && !module ? given : { ...given, plugin, module };
  return contents.record((current) => {
    // A decorator may refuse it, and then nothing must have been removed.
    if (strategy === 'replace' || strategy === 'replace-class') current.wrapped(registration);
    const reason =
      (strategy === 'append' ? undefined : makeRoom(current, registration, strategy)) ??
      (registration.origin && whyRedundant(current, registration));
    if (!reason) current.add(registration);
    return reason;
  }, given.plugin);
}

/** Removes what the registration replaces, or gives the reason why it must stay out. */
function makeRoom(
  contents: CollectionState,
  added: Registration,
  strategy: DuplicateStrategy,
): string | undefined {
  const { service, key, origin } = added;
  const { types } = contents;
  const isEarlier = (other: Registration): boolean =>
    !origin || (other.origin?.scan !== origin.scan && !standsFor(other, added));
  if (strategy === 'replace-class') {
    const ofClass = contents.registrations.filter((other) => other.class && other.class === added.class);
    return void contents.remove(ofClass.filter(isEarlier));
  }
  const existing = contents.index
    .likely(service, key)
    .filter((other) => (strategy === 'throw' || isEarlier(other)) && sameServiceAndKey(other, added, types));
  if (strategy === 'replace') return void contents.remove(existing, origin ? undefined : service);
  // Another container's own decorators register classes too, and cannot be told from a call by hand.
  const rival = existing.find(
    (other) =>
      !other.origin?.drawnBy && (contents.host ?? !(standsFor(other, added) || standsFor(added, other))),
  );
  if (!rival) return undefined;
  if (strategy !== 'throw') return `${serviceLabel(service, key)} was already registered`;
  const message = withHints(
    `${serviceLabel(service, key)} is already registered, by ${implementationLabel(rival, types)}, so ${implementationLabel(added, types)} cannot be added.`,
    'Remove one of them, or choose an onDuplicate other than "throw".',
  );
  throw new ScanwireError('duplicate-registration', message, { service, key, class: added.class });
}

/** Whether a scanned class is registered by hand as itself. The two are no duplicates: the plan makes them one. */
function standsFor(
  { origin, service, class: type = service as Class, key }: Registration,
  scanned: Registration,
): unknown {
  return !origin && scanned.origin && type === service && type === scanned.class && sameKey(key, scanned.key);
}

/** Scans register a class once per service and key, however many rules reach it. */
function whyRedundant({ index, types }: CollectionState, added: Registration): string | undefined {
  const covers = (other: Registration): boolean =>
    sameServiceAndKey(other, added, types) && !givesWayTo(other, added);
  const isCovered = added.class && index.scanned(added.class).some(covers);
  return isCovered ? `it is already registered as ${serviceLabel(added.service, added.key)}` : undefined;
}
