import { toneOf } from '../formats/colours.js';
import { visible } from '../visible-text.js';
import { captionOf, whereIs } from '../wiring/wiring.js';
import type { GraphEdge, GraphNode } from '../wiring/wiring.js';
import { svg } from './dom.js';
import type { Box, Layout, Point, Size } from './layout.js';
import { alertClassOf } from './network.js';
import type { Network } from './network.js';

const NAME_FONT = '600 14px system-ui, sans-serif';
const CAPTION_FONT = '11px system-ui, sans-serif';
const LONGEST_LINE = 44;
const INSET = 12;
const ruler = document.createElement('canvas').getContext('2d')!;

function linesOf(node: GraphNode): [text: string, font: string][] {
  const short = (text: string): string => {
    const letters = [...visible(text)];
    return letters.length > LONGEST_LINE
      ? `${letters.slice(0, LONGEST_LINE - 1).join('')}…`
      : letters.join('');
  };
  return [
    [short(node.name), NAME_FONT],
    [short(captionOf(node)), CAPTION_FONT],
  ];
}

export function sizeOf(node: GraphNode): Size {
  const widths = linesOf(node).map(([text, font]) => {
    ruler.font = font;
    return ruler.measureText(text).width;
  });
  return { width: Math.ceil(Math.max(...widths)) + 2 * INSET, height: 42 };
}

/** The picture of one layout, which can light up a node's edges and the matches of a search. */
export class Diagram {
  readonly element = svg('g');
  readonly #nodes = new Map<GraphNode, SVGElement>();
  readonly #litEdges = svg('g', { class: 'lit-edges' });
  #lit: readonly GraphNode[] = [];

  constructor(
    readonly layout: Layout,
    private readonly network: Network,
    centre: GraphNode | undefined,
    zoomTo: (box: Box) => void,
  ) {
    for (const { title, ...box } of layout.frames) {
      const label = svg('text', { x: box.x + 16, y: box.y + 44 }, title);
      const frame = svg('g', { class: 'frame' }, svg('rect', { ...box, rx: 12 }), label);
      frame.addEventListener('click', (event) => event.defaultPrevented || zoomTo(box));
      this.element.append(frame);
    }
    // All the edges between folders at once would hide everything else.
    const isShown = (edge: GraphEdge): boolean =>
      layout.routes.has(edge) || edge.problem !== undefined || edge.from === edge.to;
    for (const edge of network.edges.filter(isShown)) this.element.append(this.#edge(edge));
    this.element.append(this.#litEdges);
    for (const [node, box] of layout.boxes) {
      const drawn = drawNode(node, box, node === centre);
      drawn.addEventListener('pointerenter', () => this.#light(node));
      drawn.addEventListener('pointerleave', () => this.#light(undefined));
      this.#nodes.set(node, drawn);
      this.element.append(drawn);
    }
  }

  /** Fades all but these nodes, or none. */
  showMatches(matches: ReadonlySet<GraphNode> | undefined): void {
    this.#light(undefined);
    this.element.classList.toggle('searching', matches !== undefined);
    for (const [node, drawn] of this.#nodes) drawn.classList.toggle('match', matches?.has(node) ?? false);
  }

  #light(node: GraphNode | undefined): void {
    const { network } = this;
    const ends = ({ from, to }: GraphEdge): GraphNode[] => [network.all[from]!, network.all[to]!];
    const edges = node ? [...network.from(node), ...network.to(node)] : [];
    for (const each of this.#lit) this.#nodes.get(each)!.classList.remove('lit');
    this.#lit = edges.flatMap(ends);
    for (const each of this.#lit) this.#nodes.get(each)!.classList.add('lit');
    this.#litEdges.replaceChildren(...edges.map((edge) => this.#edge(edge)));
  }

  #edge(edge: GraphEdge): SVGElement {
    const [from, to] = [edge.from, edge.to].map((id) => this.layout.boxes.get(this.network.all[id]!)!);
    const d = from === to ? loop(from!) : curve(from!, this.layout.routes.get(edge)?.slice(1, -1) ?? [], to!);
    return svg('path', { class: `edge ${edge.kind}${edge.problem ? ' faulty' : ''}`, d });
  }
}

function drawNode(node: GraphNode, { x, y, width, height }: Box, isCentre: boolean): SVGElement {
  const state = alertClassOf(node);
  return svg(
    'a',
    {
      href: `#${node.id}`,
      class: `node ${toneOf(node)} ${state} ${isCentre ? 'centre' : ''}`,
      transform: `translate(${x} ${y})`,
      tabindex: -1,
    },
    svg('title', {}, [node.name, captionOf(node), whereIs(node)].filter(Boolean).join(' · ')),
    svg('rect', { width, height, rx: node.kind === 'decorator' ? 16 : 5 }),
    ...linesOf(node).map(([text, font], at) =>
      svg('text', { x: INSET, y: 18 + at * 15, style: `font:${font}` }, text),
    ),
    state &&
      svg(
        'g',
        { class: 'badge', transform: `translate(${width - 2} 2)` },
        svg('circle', { r: 9 }),
        svg('text', { y: 5 }, '!'),
      ),
  );
}

/** Leaves one box sideways, passes the bends that the layout chose, and enters the other sideways. */
function curve(from: Box, bends: readonly Point[], to: Box): string {
  const forwards = from.x + from.width / 2 <= to.x + to.width / 2;
  const side = ({ x, y, width, height }: Box, right: boolean): Point => ({
    x: x + (right ? width : 0),
    y: y + height / 2 + (forwards ? 0 : 10),
  });
  // The layout adds a bend between any two columns. Only those inside a column steer round other nodes.
  const points = [side(from, forwards), ...bends.filter((_, at) => at % 2 === 1), side(to, !forwards)];
  const stretches = points.slice(1).map(({ x, y }, at) => {
    const middle = (points[at]!.x + x) / 2;
    return `C${middle} ${points[at]!.y} ${middle} ${y} ${x} ${y}`;
  });
  return `M${points[0]!.x} ${points[0]!.y}${stretches.join('')}`;
}

function loop({ x, y, width, height }: Box): string {
  return `M${x + width} ${y + height / 2 - 6}c36 -16 36 32 0 16`;
}
