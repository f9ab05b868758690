import type { ScanwireError } from '../../model/errors.js';
import type { Registration } from '../../model/registration.js';
import { pathTo } from '../plan/plan-node.js';
import type { PlanFault, PlanNode } from '../plan/plan-node.js';
import type { CollectionState } from '../collection/collection-state.js';
import { faultError } from './fault-error.js';

/** A mistake, and where in the plan it lies. */
export interface Problem {
  readonly error: ScanwireError;
  readonly registration?: Registration;
  /** The nodes that lead to it, and then its own. */
  readonly path?: readonly PlanNode[];
  readonly fault?: PlanFault;
}

/** A hint searches all registrations, so hinting at every problem of a forgotten scan would take quadratic time. */
const MOST_HINTED = 25;

/** Words the faults of a whole graph, in the order of the registrations. Paths prefer the earliest `entries`. */
export function problemsIn(
  entries: readonly PlanNode[],
  nodes: readonly PlanNode[],
  contents: CollectionState,
): Problem[] {
  const firstConsumer = new Map<PlanNode, PlanNode>();
  for (const node of [...entries, ...nodes]) {
    for (const { to } of node.edges) {
      const leadsBack = node.closesCycle && to.depth > node.depth;
      if (!leadsBack && !firstConsumer.has(to)) firstConsumer.set(to, node);
    }
  }
  const found: { registration?: Registration; path: PlanNode[]; fault: PlanFault }[] = [];
  for (const [registration, error] of contents.index.unplaced)
    found.push({ registration, path: [], fault: { code: 'unreadable', error } });
  for (const node of nodes.toReversed())
    for (const fault of node.faults)
      found.push({ registration: node.registration, path: pathTo(node, firstConsumer), fault });

  const place = new Map(contents.registrations.map((registration, at) => [registration, at]));
  const at = ({ registration }: (typeof found)[number]): number => place.get(registration!) ?? place.size;
  return found
    .sort((one, other) => at(one) - at(other))
    .map((each, rank) => ({
      ...each,
      error: faultError(each.fault, each.path, contents, rank >= MOST_HINTED),
    }));
}
