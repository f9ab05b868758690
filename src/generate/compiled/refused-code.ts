import type { Expression } from '../../reader/expressions/origins.js';
import type { Node } from '../../reader/expressions/syntax-tree.js';
import { lineOf, quoted } from './refusal.js';
import type { Refusal } from './refusal.js';
import type { Decision } from './source/decisions.js';
import type { WiringSource } from './source/wiring-source.js';

const BY_PROFILE = 'Decide by a profile, and compile once for each with --profile.';

const DECISIONS: Readonly<Record<Decision['kind'], [subject: string, wayOut: string]>> = {
  when: ['A condition', BY_PROFILE],
  branch: ['A branch of the wiring', BY_PROFILE],
  mark: ["A class's mark", BY_PROFILE],
  other: ['A part of the wiring', BY_PROFILE],
  key: ['A key', 'Write it as a literal, and choose among keys at run time with Keyed<T>.'],
  config: [
    "The scan's config",
    'Decide by profiles, and compile once for each; pass run-time values as input().',
  ],
  profiles: ["The scan's profiles", 'Name them with --profile.'],
};

/** What the compiling machine would decide for every other. `hasProfiles` tells that --profile was given. */
export function refusedDecisions(source: WiringSource, hasProfiles: boolean): Refusal[] {
  const varying = source.varyingDecisions().filter(({ kind }) => !(hasProfiles && kind === 'profiles'));
  return [
    ...varying.map(({ kind, node, cause }) => {
      const [subject, wayOut] = DECISIONS[kind];
      const isInside =
        lineOf(cause).file === lineOf(node).file && node.start <= cause.start && cause.end <= node.end;
      const why = isInside ? '' : `, which depends on ${located(cause)}`;
      const headline = `${subject} may differ in another environment, but is decided once, when compiling: ${quoted(node)}${why}`;
      return { headline, place: node, wayOut };
    }),
    ...source.environmentReads(hasProfiles).map((node) => ({
      headline: `The wiring module reads the environment, but runs only when it is compiled: ${quoted(node)}`,
      place: node,
      wayOut: `Read it where the application starts, and pass it as an input(). ${BY_PROFILE}`,
    })),
  ];
}

/** Each of the functions and objects that would miss what the wiring left for it. They come by their names. */
export function refusedState(source: WiringSource, readers: readonly [string, Expression][]): Refusal[] {
  return readers.flatMap(([name, reader]) => {
    const write = source.lostWrites.readBy(reader);
    if (!write) return [];
    return {
      headline: `${name} depends on what the wiring leaves behind, but that code runs only when it is compiled: ${quoted(write)}`,
      place: write,
      wayOut: 'Register the value, and take it as a parameter. Or do that work in the file that declares it.',
    };
  });
}

function located(node: Node): string {
  const { file, line } = lineOf(node);
  return `${quoted(node)} (${file}:${line})`;
}
