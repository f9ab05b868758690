import { append } from '../../model/lists.js';
import type { GraphNode } from '../wiring/wiring.js';
import type { Network } from './network.js';

export interface NodeGroup {
  readonly title: string;
  readonly nodes: readonly GraphNode[];
}

const LARGEST_GROUP = 20;
const SMALLEST_GROUP = 3;

/** Splits nodes by folder, as deep as it takes for each group to make a readable picture. */
export function groupByFolder(network: Network): NodeGroup[] {
  const { nodes } = network;
  const split = (members: readonly GraphNode[], depth: number): NodeGroup[] => {
    if (members.length <= LARGEST_GROUP) return inParts(members, network);
    const byFolder = new Map<string | undefined, GraphNode[]>();
    for (const node of members) append(byFolder, foldersOf(node)[depth], node);
    const rest: GraphNode[] = [];
    const groups = [...byFolder.keys()].sort().flatMap((folder) => {
      const inside = byFolder.get(folder)!;
      if (folder !== undefined && inside.length >= SMALLEST_GROUP) return split(inside, depth + 1);
      rest.push(...inside);
      return [];
    });
    return [...inParts(rest, network), ...groups];
  };
  const unplaced = nodes.filter((node) => !node.file);
  const placed = nodes.filter((node) => node.file);
  return [...inParts(unplaced, network), ...split(placed, 0)];
}

function foldersOf({ file = '' }: GraphNode): string[] {
  return file.split('/').slice(0, -1);
}

function commonFolder(nodes: readonly GraphNode[]): string {
  const [first = [], ...others] = nodes.map(foldersOf);
  const parting = first.findIndex((folder, at) => others.some((other) => other[at] !== folder));
  return (parting < 0 ? first : first.slice(0, parting)).join('/');
}

/** Equal parts of a group that no folder divides, with nodes that need each other kept together. */
function inParts(nodes: readonly GraphNode[], network: Network): NodeGroup[] {
  const title = commonFolder(nodes) || 'other';
  const left = new Set(nodes);
  const ordered: GraphNode[] = [];
  for (const start of nodes) {
    for (let stack = [start], node; (node = stack.pop());) {
      if (!left.delete(node)) continue;
      ordered.push(node);
      stack = [...stack, ...network.users(node), ...network.needs(node)].filter((each) => left.has(each));
    }
  }
  const parts = Math.ceil(nodes.length / LARGEST_GROUP);
  const size = Math.ceil(nodes.length / parts);
  return Array.from({ length: parts }, (_, at) => ({
    title: parts > 1 ? `${title} (${at + 1}/${parts})` : title,
    nodes: ordered.slice(at * size, (at + 1) * size),
  })).filter((part) => part.nodes.length > 0);
}
