import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { staleCatalog } from '../../../src/generate/catalog/stale-catalog.js';
import { Project } from '../../support/project.js';
import { SHOP, catalogOf, generateCatalog, textOf, scanOf, shopWiring } from './support.js';

async function differencesAfter(change: (project: Project) => unknown) {
  const project = new Project({
    ...SHOP,
    'features/made.cjs': 'module.exports = (() => ({ Made: class Made {} }))();',
  });
  const catalog = await catalogOf(project, shopWiring(project));
  const wiring = change(project) ?? shopWiring(project);
  return staleCatalog((wiring instanceof Project ? shopWiring(project) : wiring).using(catalog)['~plan']);
}

test('a catalog is current while only lines and bodies have changed', async () => {
  const store = `\n\n${SHOP['features/store.ts'].replace('found', 'other')}`;
  expect(await differencesAfter((project) => project.write({ 'features/store.ts': store }))).toEqual([]);
});

test('new, removed and changed classes are named, and none of them runs', async () => {
  const differences = await differencesAfter((project) => {
    rmSync(project.path('features/jobs.ts'));
    project.write({
      'features/late.ts': 'throw new Error(); export class LateService {}',
      'features/orders.ts': SHOP['features/orders.ts'].replace('store: Store', 'store?: Store'),
      'shared/contracts.ts': 'export interface Root {} export interface Store extends Root {}',
    });
  });
  expect(differences).toEqual([
    'LateService (features/late.ts) is new.',
    'Job (features/jobs.ts) is gone.',
    'Cleanup (features/jobs.ts) is gone.',
    'OrderService (features/orders.ts) has other constructor parameters.',
    'SqlStore (features/store.ts) has other supertypes.',
    'Store (shared/contracts.ts) has other supertypes.',
  ]);
});

test('a source that the catalog lacks is named', async () => {
  expect(await differencesAfter((project) => scanOf(project).from('shared').addClasses())).toEqual([
    'The source from("shared") is new.',
  ]);
});

describe('check and generate --check agree', () => {
  const FILES = {
    'kitchen/ovens.ts': `import type { Heater } from '../heater.js';
      import type { Meter } from '../meter.js';
      export class GasOven implements Heater<1> { constructor(meter: Meter) {} }
      export class WoodOven<T> {}
      export const menu = JSON.parse('[]');`,
    'heater.ts': 'export interface Heater<T> {} export interface Fuel {}',
    'meter.ts': 'export class Meter {}',
  };
  const wiringOf = (project: Project) => scanOf(project).from('kitchen').addClasses();

  async function verdictsAfter(file: string, from: string, to: string) {
    const before = new Project(FILES);
    const catalog = await catalogOf(before, wiringOf(before));
    // A copy, since this process has imported the old classes.
    const project = new Project({
      ...FILES,
      [file]: FILES[file].replace(from, to),
      'catalog.ts': textOf(before),
    });
    const options = { out: project.path('catalog.ts'), check: true };
    return {
      check: await staleCatalog(wiringOf(project).using(catalog)['~plan']),
      generate: (await generateCatalog(wiringOf(project), options)).differences,
    };
  }

  test.each([
    ['a new mark', 'kitchen/ovens.ts', '<T> {}', '<T> { static service = {}; }', /^WoodOven .* may be marks/],
    ['a new constraint', 'kitchen/ovens.ts', '<T>', '<T extends GasOven>', /^WoodOven .* has changed/],
    ['a new variance', 'heater.ts', '<T>', '<in T>', /^Heater .* has changed/],
    ['a class that became abstract', 'kitchen/ovens.ts', 'class Wood', 'abstract class Wood', /^WoodOven /],
    [
      'a constructor outside the scan',
      'meter.ts',
      '{}',
      '{ constructor(a?: Meter) {} }',
      /^Meter .* parameters/,
    ],
  ])('on %s', async (_, file, from, to, expected) => {
    const sentences = [expect.stringMatching(expected)];
    expect(await verdictsAfter(file, from, to)).toEqual({ check: sentences, generate: sentences });
  });

  test('on classes that have changed places, and so join a list in another order', async () => {
    const [, , gas, wood] = FILES['kitchen/ovens.ts'].split('\n');
    const { check, generate } = await verdictsAfter('kitchen/ovens.ts', `${gas}\n${wood}`, `${wood}\n${gas}`);
    expect(check).toEqual([
      'WoodOven (kitchen/ovens.ts) has changed places with another class.',
      'GasOven (kitchen/ovens.ts) has changed places with another class.',
    ]);
    expect(generate).toEqual(expect.arrayContaining(check));
  });

  test('but only generate minds a line number', async () => {
    expect(await verdictsAfter('meter.ts', 'export', '\nexport')).toEqual({
      check: [],
      generate: ['Meter (meter.ts) has moved from line 1 to 2.'],
    });
  });
});

test('an interface that has gained a token makes the catalog stale', async () => {
  const contracts = `import { token } from 'scanwire';
    ${SHOP['shared/contracts.ts']} export const Store = token<Store>('Store');`;
  expect(await differencesAfter((project) => project.write({ 'shared/contracts.ts': contracts }))).toEqual([
    expect.stringMatching(/^Store .* token/),
  ]);
});
