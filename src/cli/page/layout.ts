import { Graph as DagreGraph, layout as runDagre } from '@dagrejs/dagre';
import type { GraphEdge, GraphNode } from '../wiring/wiring.js';
import { groupByFolder } from './grouping.js';
import type { Network } from './network.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Placed by its top left corner. */
export type Box = Point & Size;

export interface Layout extends Size {
  readonly boxes: Map<GraphNode, Box>;
  /** An edge between two groups has none. */
  readonly routes: Map<GraphEdge, readonly Point[]>;
  readonly frames: (Box & { readonly title: string })[];
}

/** Past these, one layered picture is a tangle many screens tall, and takes seconds to lay out. */
const MOST_NODES = 60;
const MOST_EDGES = 150;
const TALLEST = 1600;
const TITLE_HEIGHT = 60;
const TITLE_LETTER_WIDTH = 23;
const PADDING = 16;
const GAP = 28;

/** One layered picture if the nodes are few, and otherwise one for each folder, packed to fit the screen's shape. */
export function layOut(network: Network, sizeOf: (node: GraphNode) => Size, aspect: number): Layout {
  const isSmall = network.nodes.length <= MOST_NODES && network.edges.length <= MOST_EDGES;
  const single = isSmall && layered(network, sizeOf);
  if (single && single.height <= TALLEST) return single;
  const groups = groupByFolder(network).map(({ title, nodes }) => {
    const inner = layered(network.among(nodes), sizeOf);
    const width = Math.max(inner.width, title.length * TITLE_LETTER_WIDTH) + 2 * PADDING;
    return { title, inner, width, height: inner.height + TITLE_HEIGHT + PADDING };
  });
  const area = groups.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const rowWidth = Math.sqrt(area * aspect) * 1.25;

  const whole = { boxes: new Map(), routes: new Map(), frames: [], width: 0, height: 0 } as Mutable<Layout>;
  let [x, y] = [0, 0];
  for (const { title, inner, width, height } of groups) {
    if (x > 0 && x + width > rowWidth) [x, y] = [0, whole.height + GAP];
    const move = <Placed extends Point>(at: Placed): Placed => ({
      ...at,
      x: at.x + x + PADDING,
      y: at.y + y + TITLE_HEIGHT,
    });
    for (const [node, box] of inner.boxes) whole.boxes.set(node, move(box));
    for (const [edge, points] of inner.routes) whole.routes.set(edge, points.map(move));
    whole.frames.push({ title, x, y, width, height });
    whole.width = Math.max(whole.width, x + width);
    whole.height = Math.max(whole.height, y + height);
    x += width + GAP;
  }
  return whole;
}

type Mutable<Shape> = { -readonly [Field in keyof Shape]: Shape[Field] };

function layered(network: Network, sizeOf: (node: GraphNode) => Size): Layout {
  // Two parameters that get the same node share one route.
  const graph = new DagreGraph().setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 8, ranksep: 48 });
  const { nodes } = network;
  const edges = network.edges.filter(({ from, to }) => from !== to);
  for (const node of nodes) graph.setNode(`n${node.id}`, { ...sizeOf(node) });
  for (const { from, to } of edges) graph.setEdge(`n${from}`, `n${to}`, {});
  if (nodes.length > 0) runDagre(graph);
  const boxOf = ({ id }: GraphNode): Box => {
    const { x, y, width, height } = graph.node(`n${id}`) as Box;
    return { x: x - width / 2, y: y - height / 2, width, height };
  };
  const { width = 0, height = 0 } = graph.graph() as Partial<Size>;
  return {
    width,
    height,
    frames: [],
    boxes: new Map(nodes.map((node) => [node, boxOf(node)])),
    routes: new Map(
      edges.map((edge) => [edge, graph.edge(`n${edge.from}`, `n${edge.to}`).points as Point[]]),
    ),
  };
}
