import assert from 'node:assert/strict';
import type { Sample } from '../measure.js';
import type { Contestant, Lifetime, Wired } from './contestant.js';
import { application, objectsOf, tree } from './graph.js';
import type { Part } from './graph.js';
import { nanosecondsEach } from './timing.js';

const [work, name] = process.argv.slice(2) as [keyof typeof WORKS, string];
const contestant = ((await import(`./contestants/${name}.js`)) as { default: Contestant }).default;

/** Results are kept here, so that the optimiser cannot drop the work that made them. */
const kept: unknown[] = new Array(64);

function wire(parts: readonly Part[], lifetime: Lifetime): Wired {
  contestant.annotate?.(parts);
  return contestant.register(parts, lifetime);
}

/** The last two results must be whole graphs that share no object. */
function assertFreshGraphs(root: Part): void {
  assert.equal(objectsOf(root, kept[1], objectsOf(root, kept[0])).size, 26);
}

const WORKS = {
  async transient(): Promise<Sample> {
    const parts = tree();
    const wired = wire(parts, 'transient');
    const root = wired.identifierOf(parts.at(-1)!) as never;
    const sample = await nanosecondsEach((count) => {
      for (let done = 0; done < count; done++) kept[done & 63] = wired.get(root);
    });
    assertFreshGraphs(parts.at(-1)!);
    return sample;
  },

  async scoped(): Promise<Sample> {
    const parts = tree();
    const wired = wire(parts, 'scoped');
    const root = wired.identifierOf(parts.at(-1)!) as never;
    const sample = await nanosecondsEach(async (count) => {
      for (let done = 0; done < count; done++) kept[done & 63] = await wired.inScope!(root);
    });
    assertFreshGraphs(parts.at(-1)!);
    return sample;
  },

  async singleton(): Promise<Sample> {
    const parts = application(500);
    const wired = wire(parts, 'singleton');
    const identifiers = parts.map((part) => wired.identifierOf(part) as never);
    const sample = await nanosecondsEach((count) => {
      for (let done = 0; done < count; done++) kept[done & 63] = wired.get(identifiers[(done * 7) % 500]!);
    });
    assertSingletons(
      parts,
      identifiers.map((identifier) => wired.get(identifier)),
    );
    return sample;
  },

  /** Once, in a fresh process, as at start-up: nothing is warm. */
  async once(): Promise<Sample> {
    const parts = application(1000);
    contestant.annotate?.(parts);
    // Otherwise whoever allocates first would pay for collecting what generating the classes left behind.
    gc!();
    const start = performance.now();
    const wired = contestant.register(parts, 'singleton');
    const made = parts.map((part) => wired.get(wired.identifierOf(part) as never));
    const ms = performance.now() - start;
    assertSingletons(parts, made);
    return { ms };
  },
};

function assertSingletons(parts: readonly Part[], made: readonly unknown[]): void {
  const found = new Set<unknown>();
  parts.forEach((part, index) => objectsOf(part, made[index], found));
  assert.equal(found.size, parts.length);
}

console.log(JSON.stringify(await WORKS[work]()));
