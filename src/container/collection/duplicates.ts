import { ScanwireError, withHints } from '../../model/errors.js';
import { sameKey, strengthOf } from '../../model/registration.js';
import type { DuplicateStrategy, Registration, Registrations } from '../../model/registration.js';
import { sameType } from '../../model/wrapping.js';
import type { Contents } from './contents.js';
import { implementationLabel, serviceLabel } from './labels.js';

/** Adds a registration as its strategy says. Gives the reason when it was left out. */
export function addWithStrategy(
  contents: Contents,
  services: Registrations,
  registration: Registration,
  strategy: DuplicateStrategy,
): string | undefined {
  const { service, key, origin } = registration;
  const { types } = contents;
  contents.host?.consult(service, key);
  // What is drawn in yields to every other registration, so it neither displaces one nor clashes with one.
  if (origin?.drawnBy) strategy = 'append';
  if (typeof strategy === 'function') {
    strategy(services, registration);
    return undefined;
  }
  const isSame = (other: Registration): boolean =>
    sameKey(other.key, key) && sameType(other.service, service, types);
  const isEarlier = (other: Registration): boolean => !origin || other.origin?.scan !== origin.scan;

  if (strategy === 'replace-class') {
    const ofClass = (other: Registration): boolean =>
      other.kind === 'class' && other.class === registration.class;
    contents.remove(
      contents.registrations.filter((other) => ofClass(other) && isEarlier(other)),
      origin,
    );
  } else if (strategy !== 'append') {
    const held = contents.index
      .likely(service, key)
      .filter((other) => (strategy === 'throw' || isEarlier(other)) && isSame(other));
    const rival = held.find((other) => !other.origin?.drawnBy);
    if (strategy === 'replace' && held.length === 0 && !origin)
      contents.replaced = [...contents.replaced, service];
    else if (strategy === 'replace') contents.remove(held, origin);
    else if (rival && strategy === 'throw') throw duplicate(registration, rival, contents);
    else if (rival) return `${serviceLabel(service, key)} was already registered`;
  }
  const covers = (other: Registration): boolean =>
    isSame(other) && strengthOf(other) >= strengthOf(registration);
  if (origin && registration.class && contents.index.scanned(registration.class).some(covers)) {
    return `it is already registered as ${serviceLabel(service, key)}`;
  }
  contents.add(registration);
  return undefined;
}

function duplicate(proposed: Registration, existing: Registration, { types }: Contents): ScanwireError {
  const { service, key } = proposed;
  const message = withHints(
    `${serviceLabel(service, key)} is already registered, by ${implementationLabel(existing, types)}, ` +
      `so ${implementationLabel(proposed, types)} cannot be added.`,
    `Remove one of them, or choose an onDuplicate other than "throw".`,
  );
  return new ScanwireError('duplicate-registration', message, { service, key, class: proposed.class });
}
