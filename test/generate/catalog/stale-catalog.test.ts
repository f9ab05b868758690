import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { staleCatalog } from '../../../src/generate/catalog/stale-catalog.js';
import { Project } from '../../support/project.js';
import { SHOP, catalogOf, scanOf, shopWiring } from './support.js';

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
  ]);
});

test('a source that the catalog lacks is named', async () => {
  expect(await differencesAfter((project) => scanOf(project).from('shared').addClasses())).toEqual([
    'The catalog lacks from("shared"): run "scanwire generate".',
  ]);
});
