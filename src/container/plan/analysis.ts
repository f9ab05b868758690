import { append } from '../../model/lists.js';
import { DEEPEST_CHAIN } from './plan-node.js';
import type { PlanNode } from './plan-node.js';

/** Walks each node and edge once: finds cycles and over-long chains, and learns what is async. */
export function analyseOrder(starts: readonly PlanNode[]): void {
  const stack: PlanNode[] = [];
  const nextEdge: number[] = [];
  let top = -1;
  const enter = (node: PlanNode): void => {
    node.depth = -1;
    stack[++top] = node;
    nextEdge[top] = 0;
  };
  for (let at = 0; at < starts.length; at++) {
    const start = starts[at]!;
    if (start.depth !== 0) continue;
    // Services are mostly registered after those that they take.
    if (start.edges.every(({ to }) => to.depth > 0)) finish(start);
    else enter(start);
    while (top >= 0) {
      const node = stack[top]!;
      const edge = node.edges[nextEdge[top]!++];
      if (!edge) finish(stack[top--]!);
      else if (edge.timing === 'deferred') continue;
      else if (edge.to.depth === 0) enter(edge.to);
      // One cycle per node keeps the report in proportion to the graph, however tangled.
      else if (edge.to.depth < 0 && !node.closesCycle)
        reportCycle(stack.slice(stack.lastIndexOf(edge.to, top), top + 1));
    }
  }
}

function reportCycle(loop: readonly PlanNode[]): void {
  loop.at(-1)!.closesCycle = true;
  loop[0]!.addFault({ code: 'cycle', loop });
}

function finish(node: PlanNode): void {
  let depth = 0;
  node.async = node.awaitsEachTime = node.awaitsItself;
  for (let at = 0; at < node.edges.length; at++) {
    const { to, timing } = node.edges[at]!;
    if (timing === 'deferred') continue;
    depth = Math.max(depth, to.depth);
    if (timing === 'promise') continue;
    node.async ||= to.async;
    node.awaitsEachTime ||= to.awaitsEachTime && to.lifetime === 'transient';
  }
  node.depth = depth + 1;
  if (depth === DEEPEST_CHAIN) node.addFault({ code: 'too-deep' });
}

/** Finds the nodes that need a scope, and the singletons that would hold on to one. */
export function analyseScopes(nodes: readonly PlanNode[]): void {
  const needy: PlanNode[] = [];
  const consumers = new Map<PlanNode, PlanNode[]>();
  for (const node of nodes) {
    if (node.lifetime === 'singleton') continue;
    node.scopedThrough =
      node.lifetime === 'scoped' ? node : node.edges.find(({ to }) => to.scopedThrough)?.to;
    if (node.scopedThrough) needy.push(node);
    else for (const { to } of node.edges) if (to.lifetime !== 'singleton') append(consumers, to, node);
  }
  for (const node of needy) {
    for (const consumer of consumers.get(node) ?? []) {
      if (consumer.scopedThrough) continue;
      consumer.scopedThrough = node;
      needy.push(consumer);
    }
  }
  for (const node of nodes) {
    if (node.lifetime !== 'singleton' || !node.edges.some(({ to }) => to.scopedThrough)) continue;
    for (const to of new Set(node.edges.map((edge) => edge.to)))
      if (to.scopedThrough) node.addFault({ code: 'captive-dependency', through: to });
  }
}
