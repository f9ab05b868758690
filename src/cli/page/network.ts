import { append } from '../../container/registration-index.js';
import type { Graph, GraphEdge, GraphNode } from '../wiring/wiring.js';

/** A graph, with the edges of each node at hand. */
export class Network {
  readonly nodes: readonly GraphNode[];
  readonly #outgoing = new Map<number, GraphEdge[]>();
  readonly #incoming = new Map<number, GraphEdge[]>();

  constructor({ nodes, edges }: Graph) {
    this.nodes = nodes;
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
    return this.from(node).map((edge) => this.nodes[edge.to]!);
  }

  users(node: GraphNode): GraphNode[] {
    return this.to(node).map((edge) => this.nodes[edge.from]!);
  }

  edgesAmong(nodes: readonly GraphNode[]): GraphEdge[] {
    const ids = new Set(nodes.map(({ id }) => id));
    return nodes.flatMap((node) => this.from(node).filter(({ to }) => ids.has(to)));
  }

  /** A node, what it needs and what needs it, up to so many steps away. A decorator's inner layer is no step. */
  around(centre: GraphNode, depth: number): GraphNode[] {
    const walk = (next: (node: GraphNode) => (readonly [GraphEdge, number])[]): GraphNode[] => {
      const steps = new Map([[centre, 0]]);
      for (const [node, taken] of steps) {
        for (const [{ kind }, id] of next(node)) {
          const further = taken + (kind === 'wraps' ? 0 : 1);
          if (further <= depth && !steps.has(this.nodes[id]!)) steps.set(this.nodes[id]!, further);
        }
      }
      return [...steps.keys()];
    };
    const below = walk((node) => this.from(node).map((edge) => [edge, edge.to]));
    const above = walk((node) => this.to(node).map((edge) => [edge, edge.from]));
    return [...new Set([...below, ...above])];
  }
}

/** The style class that marks a node with a problem or a warning. */
export function stateOf({ kind, problems, warnings }: GraphNode): string {
  return problems.length > 0 || kind === 'missing' ? 'faulty' : warnings.length > 0 ? 'warned' : '';
}
