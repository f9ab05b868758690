import type { ScanwireError } from '../../model/errors.js';
import type { Registration } from '../../model/registration.js';
import type { Contents } from '../collection/contents.js';
import type { PlanNode } from '../plan/plan-node.js';

/** A hint searches all registrations, so hinting at every problem of a forgotten scan would take quadratic time. */
const MOST_HINTED = 25;

/** Words the faults of a whole graph, in the order of the registrations. Paths prefer the earliest `entries`. */
export function problemsOf(
  entries: readonly PlanNode[],
  nodes: readonly PlanNode[],
  { registrations, index }: Contents,
): ScanwireError[] {
  const firstConsumer = new Map<PlanNode, PlanNode>();
  for (const node of [...entries, ...nodes]) {
    for (const { to } of node.edges) {
      const leadsBack = node.closesCycle && to.depth > node.depth;
      if (!leadsBack && !firstConsumer.has(to)) firstConsumer.set(to, node);
    }
  }
  const found: [Registration | undefined, (brief: boolean) => ScanwireError][] = [];
  for (const [registration, error] of index.unplaced) found.push([registration, () => error]);
  for (const node of nodes.toReversed()) {
    for (const fault of node.faults) {
      found.push([node.registration, (brief) => fault(pathTo(node, firstConsumer), brief)]);
    }
  }
  const place = new Map(registrations.map((registration, at) => [registration, at]));
  const at = ([registration]: (typeof found)[number]): number => place.get(registration!) ?? place.size;
  return found.sort((one, other) => at(one) - at(other)).map(([, word], rank) => word(rank >= MOST_HINTED));
}

/** Keeps the report linear when every link of a long chain is broken. */
const LONGEST_TRACE = 100;

export function pathTo(node: PlanNode, consumerOf: ReadonlyMap<PlanNode, PlanNode>): PlanNode[] {
  const path = new Set<PlanNode>();
  for (
    let step: PlanNode | undefined = node;
    step && !path.has(step) && path.size < LONGEST_TRACE;
    step = consumerOf.get(step)
  ) {
    path.add(step);
  }
  return [...path].reverse();
}
