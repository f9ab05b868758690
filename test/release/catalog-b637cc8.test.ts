import { cpSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { staleCatalog } from '../../src/generate/catalog/stale-catalog.js';
import { ServiceCollection, contract } from '../../src/index.js';
import { Project } from '../support/project.js';
import { moduleOf, scanOf } from '../generate/catalog/support.js';

// Release b637cc8 wrote the fixture's catalog, which uses every member of the format. It stands for the catalogs
// that users have committed, and must never be generated again.
const project = new Project();
cpSync(new URL('fixtures/b637cc8-catalog', import.meta.url), project.root, { recursive: true });
renameSync(project.path('installed'), project.path('node_modules'));

const { default: frozen } = await moduleOf(project, 'frozen.catalog.ts');
const { rules } = await moduleOf(project, 'wiring.ts');
const classes = await moduleOf(project, 'features/services.ts');
const fromDisk = scanOf(project, { onWarning: 'ignore' });
const fromCatalog = fromDisk.using(frozen);

test('a catalog of the last release describes and registers what the disk does', async () => {
  const outcomeOf = async (start) => {
    const report = await rules(start).into(new ServiceCollection());
    const registered = report.registrations.map((each) => each.class);
    return { table: String(report), registered, inspected: await rules(start).inspect() };
  };
  expect(await outcomeOf(fromCatalog)).toEqual(await outcomeOf(fromDisk));
});

test('a catalog of the last release wires every kind of parameter', async () => {
  const services = new ServiceCollection();
  await rules(fromCatalog).into(services);
  services.addValue(contract('Label'), 'fragile', { key: 'glass' });
  const provider = services.build({ onWarning: 'ignore' });
  const counter = provider.get(classes.Counter);

  expect(counter.parcels).toBeInstanceOf(classes.EntityShelf);
  expect(counter.letters).toBeInstanceOf(classes.EntityShelf);
  expect(counter.sizes).toBeInstanceOf(classes.SizeShelf);
  expect(counter.inline['the notes']).toBeInstanceOf(classes.NoteShelf);
  expect(counter.inline.bus).toBeUndefined();
  expect(counter.handlers).toEqual([expect.any(classes.PostHandler)]);
  for (const clock of [counter.inline.clock, counter.later(), counter.lazy.value, await counter.promised])
    expect(clock.inner).toBe(provider.get(classes.SystemClock));
  expect(counter.nothing).toBeNull();
  expect(counter.labels.get('glass')).toBe('fragile');
  expect(counter.tickets({ seat: 12 }).seat).toBe(12);
  expect(counter.stations).toEqual([expect.any(classes.NorthStation)]);
  expect(provider.get(contract('Label'))).toBe('printed at 7');
});

test('an inline object type in a catalog of the last release is the type that the disk reads today', async () => {
  const services = new ServiceCollection();
  const others = (c) => c.except((other) => other.named('Broken', 'Labels', 'LoggedClock', '*Shelf'));
  await fromCatalog.from('features').addClasses(others).asSelfWithInterfaces().into(services);
  await fromDisk
    .from('features/services.ts')
    .addClasses((c) => c.named('SizeShelf', 'NoteShelf', 'EntityShelf'))
    .asSelfWithInterfaces()
    .into(services);
  const counter = services.build({ onWarning: 'ignore' }).get(classes.Counter);

  expect(counter.sizes).toBeInstanceOf(classes.SizeShelf);
  expect(counter.inline['the notes']).toBeInstanceOf(classes.NoteShelf);
});

test('check finds a catalog of the last release current while its sources are unchanged', async () => {
  expect(await staleCatalog(rules(fromCatalog)['~plan'])).toEqual([]);
});
