import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import type { Sample } from '../measure.js';
import type { Contestant } from '../resolving/contestant.js';
import { objectsOf } from '../resolving/graph.js';
import type { Part } from '../resolving/graph.js';
import { nanosecondsEach } from '../resolving/timing.js';

type Get = (type: Part['type']) => unknown;

const [work, folder, name] = process.argv.slice(2) as [keyof typeof WORKS, string, string];
const load = (file: string): Promise<Record<string, unknown>> =>
  import(pathToFileURL(`${folder}/${file}.js`).href);

const types = (await load('classes')).all as (Part['type'] & { inject: Part['type'][] })[];
const byType = new Map<unknown, Part>();
for (const type of types)
  byType.set(type, {
    name: type.name.toLowerCase(),
    type,
    needs: type.inject.map((need) => byType.get(need)!),
  });
const parts = [...byType.values()];

/** `compiled` and `by-hand` are files beside the classes. Any other name is a peer. */
async function wire(): Promise<{ get: Get; untimed: number }> {
  if (name === 'by-hand') return { get: (await load(name)).default as Get, untimed: 0 };
  if (name === 'compiled') {
    const provider = ((await load(name)).createProvider as () => { get: Get })();
    return { get: (type) => provider.get(type), untimed: 0 };
  }
  const peer = ((await import(`../resolving/contestants/${name}.js`)) as { default: Contestant }).default;
  const start = performance.now();
  peer.annotate?.(parts);
  const untimed = performance.now() - start;
  const wired = peer.register(parts, 'singleton');
  return { get: (type) => wired.get(wired.identifierOf(byType.get(type)!) as never), untimed };
}

const WORKS = {
  async transient(): Promise<Sample> {
    const { get } = await wire();
    const root = parts.at(-1)!;
    const kept: unknown[] = new Array(64);
    const sample = await nanosecondsEach((count) => {
      for (let done = 0; done < count; done++) kept[done & 63] = get(root.type);
    });
    assert.equal(objectsOf(root, kept[1], objectsOf(root, kept[0])).size, 26);
    return sample;
  },

  /** The classes are loaded already. A peer loads its library, and registers in a loop instead of reading a file. */
  async once(): Promise<Sample> {
    gc!();
    const start = performance.now();
    const { get, untimed } = await wire();
    const made = types.map(get);
    const ms = performance.now() - start - untimed;
    const found = new Set<unknown>();
    parts.forEach((part, index) => objectsOf(part, made[index], found));
    assert.equal(found.size, parts.length);
    return { ms };
  },
};

console.log(JSON.stringify(await WORKS[work]()));
