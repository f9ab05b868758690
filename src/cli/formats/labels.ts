import { visible } from '../visible-text.js';
import { captionOf } from '../wiring/wiring.js';
import type { GraphEdge, GraphNode } from '../wiring/wiring.js';

/** The lines of a node in a diagram. */
export function nodeLines(node: GraphNode): string[] {
  const codes = new Set([...node.problems, ...node.warnings].map(({ code }) => `⚠ ${code}`));
  return [node.name, captionOf(node), ...node.notes, ...codes].map(visible);
}

export function edgeLabel({ kind, problem }: GraphEdge): string | undefined {
  return problem ?? (kind === 'wraps' ? kind : undefined);
}
