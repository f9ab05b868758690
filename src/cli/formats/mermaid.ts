import type { Graph, GraphEdge, GraphNode } from '../wiring/wiring.js';
import { COLOURS, PROBLEM_COLOUR, toneOf } from './colours.js';
import { edgeLabel, nodeLines } from './labels.js';

/** The last two are Mermaid's own stand-ins for entity codes. */
const UNSAFE = /[^A-Za-z\d ,\-\u0080-\uffff]|^[- ]|(?<=direction)\s|[ﬂ¶]/g;

/**
 * Mermaid reads HTML, Markdown, maths and icons in a label, and "direction TB" anywhere in a line.
 * So all ASCII but letters, digits and a few harmless signs becomes an entity code.
 * It looks for `$$`, `\n` and `:fa-` again after decoding, so a tag that shows nothing parts those.
 */
function escape(text: string): string {
  return text
    .split(/(?<=\$)(?=\$)|(?<=\\)(?=n)|(?<=:)(?=fa-)/)
    .map((part) => part.replace(UNSAFE, (sign) => `#${sign.charCodeAt(0)};`))
    .join('<wbr>');
}

function nodeStatement(node: GraphNode): string {
  const label = `"${nodeLines(node).map(escape).join('<br>')}"`;
  return `n${node.id}${node.kind === 'decorator' ? `([${label}])` : `[${label}]`}:::${toneOf(node)}`;
}

function edgeStatement(edge: GraphEdge): string {
  const arrow = { needs: '-->', deferred: '-.->', wraps: '==>' }[edge.kind];
  const label = edgeLabel(edge);
  return `n${edge.from} ${arrow}${label ? `|${label}|` : ''} n${edge.to}`;
}

export function toMermaid({ nodes, edges }: Graph): string {
  const faulty = nodes.filter((node) => node.problems.length > 0 || node.kind === 'missing');
  const faultyEdges = edges.flatMap((edge, at) => (edge.problem ? [at] : []));
  const statements = [
    ...nodes.map(nodeStatement),
    ...edges.map(edgeStatement),
    ...Object.entries(COLOURS).map(
      ([tone, { fill, stroke }]) => `classDef ${tone} fill:${fill},stroke:${stroke},color:#000`,
    ),
    ...faulty.map(({ id }) => `style n${id} stroke:${PROBLEM_COLOUR},stroke-width:3px`),
    ...(faultyEdges.length > 0 ? [`linkStyle ${faultyEdges.join()} stroke:${PROBLEM_COLOUR}`] : []),
  ];
  return `flowchart LR\n${statements.map((statement) => `  ${statement}\n`).join('')}`;
}

/** Only a diagram with our colours and no line of the user's own. */
export function isMermaid(text: string): boolean {
  const [first, ...statements] = text.trimEnd().split('\n');
  return (
    first === 'flowchart LR' &&
    statements.includes('  classDef missing fill:#ffffff,stroke:#d1242f,color:#000') &&
    statements.every((line) => /^ {2}(n\d+[ [(]|classDef |style n\d|linkStyle \d)/.test(line))
  );
}
