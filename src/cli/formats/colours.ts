import type { GraphNode } from '../wiring/wiring.js';

/** Blue, green and amber differ in lightness too, and each node also says its lifetime in words. */
export const COLOURS = {
  singleton: { fill: '#cfe3ff', stroke: '#2b62b8' },
  scoped: { fill: '#d3f2dc', stroke: '#22804a' },
  transient: { fill: '#fff0c7', stroke: '#a67608' },
  missing: { fill: '#ffffff', stroke: '#d1242f' },
} as const;

export const PROBLEM_COLOUR: string = COLOURS.missing.stroke;

export function toneOf({ lifetime }: GraphNode): keyof typeof COLOURS {
  return lifetime ?? 'missing';
}
