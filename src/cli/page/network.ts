import { append } from '../../model/lists.js';
import type { GraphEdge, GraphNode } from '../wiring/wiring.js';

/** A graph or a part of it, with the edges of each node at hand. */
export class Network {
  readonly #outgoing = new Map<number, GraphEdge[]>();
  readonly #incoming = new Map<number, GraphEdge[]>();

  /** `all` holds every node of the graph by its id, and `nodes` those of this part. */
  constructor(
    readonly all: readonly GraphNode[],
    readonly edges: readonly GraphEdge[],
    readonly nodes: readonly GraphNode[] = all,
  ) {
    for (const edge of edges) {
      append(this.#outgoing, edge.from, edge);
      append(this.#incoming, edge.to, edge);
    }
  }

  from({ id }: GraphNode): readonly GraphEdge[] {
    return this.#outgoing.get(id) ?? [];
  }

  to({ id }: GraphNode): readonly GraphEdge[] {
    return this.#incoming.get(id) ?? [];
  }

  needs(node: GraphNode): GraphNode[] {
    return this.from(node).map((edge) => this.all[edge.to]!);
  }

  users(node: GraphNode): GraphNode[] {
    return this.to(node).map((edge) => this.all[edge.from]!);
  }

  among(nodes: readonly GraphNode[]): Network {
    const ids = new Set(nodes.map(({ id }) => id));
    const edges = nodes.flatMap((node) => this.from(node).filter(({ to }) => ids.has(to)));
    return new Network(this.all, edges, nodes);
  }

  /**
   * A node with what it needs and what needs it, up to so many steps away, and only the edges that lead there.
   * From a decorator to what it wraps is no step.
   */
  around(centre: GraphNode, depth: number): Network {
    const nodes = new Set([centre]);
    const edges = new Set<GraphEdge>();
    for (const end of ['to', 'from'] as const) {
      const steps = new Map([[centre, 0]]);
      for (const [node, taken] of steps) {
        for (const edge of end === 'to' ? this.from(node) : this.to(node)) {
          const next = this.all[edge[end]]!;
          const further = taken + (edge.kind === 'wraps' ? 0 : 1);
          if (further > depth) continue;
          if (!steps.has(next)) steps.set(next, further);
          nodes.add(next);
          edges.add(edge);
        }
      }
    }
    return new Network(this.all, [...edges], [...nodes]);
  }
}

/** The style class that marks a node with a problem or a warning. */
export function alertClassOf({ kind, problems, warnings }: GraphNode): string {
  return problems.length > 0 || kind === 'missing' ? 'faulty' : warnings.length > 0 ? 'warned' : '';
}
