import type { Graph, GraphEdge, GraphNode } from '../wiring/wiring.js';
import { COLOURS, PROBLEM_COLOUR, toneOf } from './colours.js';
import { edgeLabel, nodeLines } from './labels.js';

/** Graphviz reads backslash sequences and HTML entities, even in a quoted label. */
function escape(text: string): string {
  return text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
}

function attributes(values: Readonly<Record<string, string | false | undefined>>): string {
  const given = Object.entries(values).filter(([, value]) => value);
  return given.length > 0 ? ` [${given.map(([name, value]) => `${name}="${value}"`).join(', ')}]` : '';
}

function nodeStatement(node: GraphNode): string {
  const { fill, stroke } = COLOURS[toneOf(node)];
  const isFaulty = node.problems.length > 0;
  return `n${node.id}${attributes({
    label: nodeLines(node).map(escape).join('\\n'),
    fillcolor: fill,
    color: isFaulty ? PROBLEM_COLOUR : stroke,
    penwidth: isFaulty && '3',
    style: node.kind === 'missing' ? 'filled,dashed' : node.kind === 'decorator' && 'filled,rounded',
  })}`;
}

function edgeStatement(edge: GraphEdge): string {
  return `n${edge.from} -> n${edge.to}${attributes({
    label: edgeLabel(edge),
    style: edge.kind === 'deferred' ? 'dashed' : edge.kind === 'wraps' && 'bold',
    color: edge.problem && PROBLEM_COLOUR,
  })}`;
}

const OPENING = `digraph services {
  rankdir=LR;
  node [shape=box, style=filled, fontname=Helvetica];
  edge [fontname=Helvetica, fontsize=10];
`;

export function toDot({ nodes, edges }: Graph): string {
  const statements = [...nodes.map(nodeStatement), ...edges.map(edgeStatement)];
  return `${OPENING}${statements.map((statement) => `  ${statement};\n`).join('')}}\n`;
}

/** Only a diagram with our opening and no line of the user's own. */
export function isDot(text: string): boolean {
  const lines = text.slice(OPENING.length).trimEnd().split('\n');
  return text.startsWith(OPENING) && lines.every((line) => /^( {2}n\d+ .*;|\})$/s.test(line));
}
