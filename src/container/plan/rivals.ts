import type { ModuleRun, Registration } from '../../model/registration.js';
import { sameArguments } from '../collection/one-instance.js';
import type { RegistrationMatch } from '../collection/registration-index.js';

/** Whether only the order of files or of scans lies between two registrations, so that neither wins by coming last. */
export function areRivals(one: Registration, other: Registration): boolean {
  return !!(one.origin && other.origin) || (!!one.module && !!other.module && one.module !== other.module);
}

/** Leaves out each rival that comes before another because its own module, or `dependsOn`, says so. */
export function unordered(rivals: RegistrationMatch[]): RegistrationMatch[] {
  const earlier = new Map<ModuleRun, Set<ModuleRun>>();
  const isOrdered = ({ module, origin }: Registration, later: Registration): boolean => {
    if (!module || !later.module) return false;
    if (module === later.module) return !(origin && later.origin);
    const before = (run: ModuleRun): Set<ModuleRun> => {
      if (!earlier.has(run)) {
        const found = new Set(run.follows);
        for (const each of found) for (const next of each.follows) found.add(next);
        earlier.set(run, found);
      }
      return earlier.get(run)!;
    };
    return before(later.module).has(module) || before(module).has(later.module);
  };
  return rivals.filter(
    ({ registration }, at) =>
      !registration.module ||
      !rivals.some((other, place) => place > at && isOrdered(registration, other.registration)),
  );
}

/** Whether two registrations make the same thing in the same way. */
export function areAlike(one: Registration, other: Registration): boolean {
  if (one.lifetime !== other.lifetime || one.kind !== other.kind) return false;
  if (one.kind === 'class')
    return one.class === other.class && sameArguments(one.args, (other as typeof one).args);
  if (one.kind === 'factory') return one.factory === (other as typeof one).factory;
  return one.kind === 'input' || Object.is(one.value, (other as typeof one).value);
}
