import { isUndeclared } from '../../model/assignability.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { nameOf } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import { serviceLabel } from '../collection/labels.js';
import type { PlanNode } from '../plan/plan-node.js';
import { typeLabel } from './labels.js';

/** A service was replaced or removed, but its consumers ask for the real thing by another name. */
export function missedReplacements(
  _: unknown,
  contents: CollectionState,
  nodes: readonly PlanNode[],
): ScanwireError[] {
  const { removedInVain, removals, index, types } = contents;
  if (removedInVain.length + removals.length === 0) return [];
  const taken = new Map<PlanNode, PlanNode>();
  for (const from of nodes)
    for (const { to } of from.edges) if (!to.decoration && !to.creation) taken.set(to, from);
  const withSuccessor = removals
    .map((each) => each.registration.service)
    .filter((service) => typeof service === 'function' && index.family(service, undefined).length > 0);

  return [...new Set([...removedInVain, ...withSuccessor])].flatMap((service) => {
    const own = index.family(service, undefined);
    if (isUndeclared(service, types) || own.some((each) => each.override || each.class === service))
      return [];
    if ([...taken.keys()].some((node) => own.includes(node.registration!))) return [];
    for (const [real, consumer] of taken) {
      const hint = wayToReplace(real, service, contents);
      if (!hint) continue;
      const message = withHints(
        `${typeLabel(service, types)} was replaced or removed, but ${consumer.name} still gets the real ${real.name}, as ${serviceLabel(real.service, real.registration?.key)}.`,
        hint,
      );
      return new ScanwireError('nothing-replaced', message, { service, class: consumer.class });
    }
    return [];
  });
}

/** What to write instead, if `real` is what the call was meant to reach. */
function wayToReplace(
  real: PlanNode,
  service: Service,
  { removedInVain, index, types }: CollectionState,
): string | false {
  const isKeyed = real.registration?.key !== undefined;
  if (real.class === service && !isKeyed)
    return `override(${nameOf(service)}, …) covers all its services. To replace only one, name that service.`;
  const services = [real, ...(real.class ? index.scanned(real.class) : [])].map((each) => each.service);
  const namesake = services.find(({ name }) => name === service.name);
  if (!namesake || !removedInVain.includes(service)) return false;
  return types.identify(namesake) === types.identify(service)
    ? isKeyed && index.family(service, undefined).length > 0 && 'Name its key too.'
    : 'That is another one of the same name: use the very class, token or contract() that the application uses.';
}
