import { ScanwireError, withHints } from '../../model/errors.js';
import { sameKey } from '../../model/registration.js';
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
    contents.remove(contents.registrations.filter((other) => ofClass(other) && isEarlier(other)));
  } else if (strategy !== 'append') {
    const held = contents.index
      .likely(service, key)
      .filter((other) => (strategy === 'throw' || isEarlier(other)) && isSame(other));
    if (strategy === 'replace') contents.remove(held);
    else if (held[0] && strategy === 'throw') throw duplicate(registration, held[0], contents);
    else if (held[0]) return `${serviceLabel(service, key)} was already registered`;
  }
  if (origin && registration.class && contents.index.scanned(registration.class).some(isSame)) {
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
