import { rmSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { withoutOutputs } from '../../src/bundlers/inputs.js';
import { Updater } from '../../src/bundlers/updater.js';
import { Project } from '../support/project.js';

/** Lets the times of files fall before the next run. */
const settle = () => delay(50);

function counting(during = (_: Project) => {}) {
  const project = new Project({ 'wiring.ts': '', 'features/a.ts': '' });
  const runs = { count: 0 };
  const updater = new Updater(
    { wiring: 'wiring.ts', out: 'out.ts', compile: false },
    project.root,
    async () => {
      runs.count++;
      during(project.write({ 'out.ts': '' }));
      return { status: 'written', differences: [], warnings: [], watch: [project.path('features')] };
    },
  );
  return { project, runs, updater };
}

test('generates again only after a source or the output has changed', async () => {
  const { project, runs, updater } = counting();
  const changes: [() => unknown, number][] = [
    [() => {}, 1],
    [() => project.write({ 'features/notes.md': '', 'other.ts': '' }), 1],
    [() => project.write({ 'features/deep/b.ts': '' }), 2],
    [() => project.write({ 'features/a.ts': '1' }), 3],
    [() => rmSync(project.path('features/deep'), { recursive: true }), 4],
    [() => rmSync(project.path('out.ts')), 5],
  ];
  for (const [change, count] of changes) {
    change();
    await settle();
    await Promise.all([updater.update(), updater.update()]);
    expect(runs.count).toBe(count);
  }
});

test('does not trust a run during which a source changed', async () => {
  const { runs, updater } = counting((project) => project.write({ 'features/a.ts': '' }));
  await settle();
  await updater.update();
  await updater.update();
  expect(runs.count).toBe(2);
});

test('a folder that holds the bundle is watched by its other entries', () => {
  const project = new Project({ 'dist/main.js': '', 'src/a.ts': '', 'node_modules/b/b.js': '' });
  expect(withoutOutputs([project.root], [project.path('dist')])).toEqual(
    ['package.json', 'src'].map((name) => project.path(name)),
  );
});
