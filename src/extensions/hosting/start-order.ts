import { layersOf } from '../../container/internal.js';
import type { Edge, Plan, PlanNode } from '../../container/internal.js';
import { HostedService } from './hosted-service.js';

/** The hosted services that count: not one that `override` displaced, or that `addRoots` drew in for nothing. */
export function hostedNodes(plan: Plan): PlanNode[] {
  const needed = beneath([...plan.planAll().entries.values()]);
  return (plan.all(HostedService, undefined)?.edges ?? [])
    .map(({ to }) => to)
    .filter((node) => needed.has(node));
}

/**
 * The indexes of `members`, in the order of starting: each service after those that it takes.
 * `classes` are those of the instances. They show which service a factory only passes on.
 */
export function startOrder(
  plan: Plan,
  members = hostedNodes(plan),
  classes: readonly unknown[] = [],
): number[] {
  const nodesOf = members.map((member, at): PlanNode[] => {
    const layers = layersOf(member);
    const type = layers.at(-1)!.class ?? classes[at];
    const ofClass = [...plan.entries.values()].filter(
      (node) => node.lifetime === 'singleton' && type && node.class === type,
    );
    return [...layers, ...ofClass];
  });
  const isOrdered = (at: number): boolean => Boolean(members[at]!.registration?.origin?.ordered);
  const takenBy = (follows?: (edge: Edge) => boolean): number[][] =>
    nodesOf.map((own, taker) => {
      const reached = beneath(own, follows);
      const isTaken = (node: PlanNode): boolean => reached.has(node) && !own.includes(node);
      return [...members.keys()].filter(
        (at) => !isOrdered(taker) && !isOrdered(at) && nodesOf[at]!.some(isTaken),
      );
    });
  const atOnce = takenBy((edge) => edge.timing !== 'deferred');
  const ever = takenBy();

  const seen = new Set<number>();
  const order: number[] = [];
  const place = (at: number): void => {
    if (seen.has(at)) return;
    seen.add(at);
    // Where two take each other, the one that is taken lazily starts last.
    for (const taken of ever[at]!)
      if (atOnce[at]!.includes(taken) || !ever[taken]!.includes(at)) place(taken);
    order.push(at);
  };
  for (const at of members.keys()) place(at);
  return order;
}

function beneath(starts: readonly PlanNode[], follows: (edge: Edge) => boolean = () => true): Set<PlanNode> {
  const reached = new Set(starts);
  for (const { edges } of reached) for (const edge of edges) if (follows(edge)) reached.add(edge.to);
  return reached;
}
