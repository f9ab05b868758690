import { ScanwireError, withHints } from '../../model/errors.js';
import { nameOf } from '../../model/service.js';
import type { Contents } from '../collection/contents.js';
import { classLabel } from '../collection/labels.js';
import type { PlanNode } from '../plan/plan-node.js';

/** A class was replaced or removed as itself, while consumers take it through its other services. */
export function missedReplacements(
  _: unknown,
  { replaced, removals, index, types }: Contents,
  nodes: readonly PlanNode[],
): ScanwireError[] {
  const withSuccessor = removals
    .map((each) => each.registration.service)
    .filter((service) => index.family(service, undefined).length > 0);
  const classes = new Set([...replaced, ...withSuccessor].filter((service) => typeof service === 'function'));
  if (classes.size === 0) return [];
  const edges = nodes.flatMap((from) => from.edges.map(({ to }) => ({ from, to })));
  return [...classes].flatMap((type) => {
    const own = index.family(type, undefined);
    if (own.some((each) => each.override || each.class === type)) return [];
    const real = edges.find(
      ({ to }) => to.class === type && !to.decoration && !to.creation && to.registration?.key === undefined,
    );
    if (!real || edges.some(({ to }) => own.includes(to.registration!))) return [];
    const message = withHints(
      `${classLabel(type, types)} was replaced or removed as itself, but ${real.from.name} still gets the real one, as ${nameOf(real.to.service)}.`,
      `override(${nameOf(type)}, …) covers all its services. To replace only one, name that service.`,
    );
    return new ScanwireError('nothing-replaced', message, { service: type, class: real.from.class });
  });
}
