import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ServiceCollection, contract, scan, token } from '../../../src/index.js';
import { rejectionOf } from '../../support/errors.js';
import { Project } from '../../support/project.js';
import frozen from '../../release/fixtures/32f5867-catalog/frozen.catalog.js';
import { SHOP, catalogOf, moduleOf, registered, scanOf, shopWiring } from './support.js';

test('a scan with a catalog reads nothing from the disk', async () => {
  const project = new Project(SHOP);
  const catalog = await catalogOf(project, shopWiring(project));
  const { OrderService } = await moduleOf(project, 'features/orders.ts');
  rmSync(project.root, { recursive: true });
  const services = new ServiceCollection();
  await shopWiring(project).using(catalog).into(services);
  expect(services.build().get(OrderService).store.find()).toBe('found');
});

test('a scan with a catalog needs no promise', async () => {
  const project = new Project(SHOP);
  const catalog = await catalogOf(project, shopWiring(project));
  const { OrderService } = await moduleOf(project, 'features/orders.ts');
  const services = new ServiceCollection();
  shopWiring(project).using(catalog).intoSync(services);
  expect(services.build().get(OrderService).store.find()).toBe('found');
});

test('a class gets back its declared name, but keeps one that it chose', async () => {
  const project = new Project({
    'a.ts': `export class Plain {}
      export class Chosen { static name = 'chosen'; }
      export class Method { static name() { return 'method'; } }`,
  });
  const wiring = scanOf(project).from('a.ts').addClasses();
  const catalog = await catalogOf(project, wiring);
  const { Plain, Chosen, Method } = await moduleOf(project, 'a.ts');
  Object.defineProperty(Plain, 'name', { value: 'e' });
  await wiring.using(catalog).classes();
  expect([Plain.name, Chosen.name, Method.name()]).toEqual(['Plain', 'chosen', 'method']);
});

describe('rules that have changed since', () => {
  async function shop(files = {}) {
    const project = new Project({ ...SHOP, ...files });
    const start = scanOf(project).using(await catalogOf(project, shopWiring(project)));
    return { project, start };
  }

  test('work while the catalog has all that they need', async () => {
    const { start } = await shop();
    const wiring = start.from('features').addClasses((c) => c.assignableTo(contract('Store')));
    expect(await registered(wiring.asImplementedInterfaces())).toEqual(['Store: SqlStore']);
  });

  test('fail on a new pattern, even an optional one', async () => {
    const { start } = await shop();
    expect(await rejectionOf(start.from('more/**', { optional: true }).addClasses().classes())).toMatchObject(
      {
        code: 'stale-catalog',
        message: 'The catalog lacks from("more/**"): run "scanwire generate".',
      },
    );
  });

  test('fail on a source that is now isolated', async () => {
    const { start } = await shop();
    expect((await rejectionOf(start.from('features', { isolate: true }).addClasses().classes())).code).toBe(
      'stale-catalog',
    );
  });

  test('fail, with one error, when they select classes that were not imported', async () => {
    const { start } = await shop({ 'features/more.ts': 'export class One {} export class Two {}' });
    const services = new ServiceCollection();
    expect(await rejectionOf(start.from('features').addClasses().into(services))).toMatchObject({
      code: 'stale-catalog',
      message: 'The catalog lacks Cleanup (features/jobs.ts): run "scanwire generate".',
      file: 'features/jobs.ts',
    });
    expect([...services]).toEqual([]);
  });

  test('fail when a filter names a base class that was not imported, whatever a minifier calls it', async () => {
    const { project, start } = await shop();
    const { Job } = await moduleOf(project, 'features/jobs.ts');
    Object.defineProperty(Job, 'name', { value: 'xyz' });
    const wiring = start.from('features').addClasses((c) => c.assignableTo(Job));
    expect((await rejectionOf(wiring.optional().classes())).code).toBe('stale-catalog');
  });

  test('fail when such a base class takes the place of one that the catalog never knew', async () => {
    const project = new Project(SHOP);
    const wiring = (base) =>
      shopWiring(project)
        .addClasses((c) => c.assignableTo(base))
        .optional();
    const catalog = await catalogOf(project, wiring(class Unrelated {}));
    const { Job } = await moduleOf(project, 'features/jobs.ts');
    expect((await rejectionOf(wiring(Job).using(catalog).classes())).message).toContain('lacks Cleanup');
  });

  test('find the package classes that a class takes, though it was imported only to be judged', async () => {
    const project = new Project({
      'a.ts': `import type { Readable } from 'node:stream';
        export class Reader { constructor(readonly input?: Readable) {} }`,
      'node_modules/@types/node/stream.d.ts': `declare module 'node:stream' { export class Readable {} }`,
    });
    const wiring = (wanted: boolean) =>
      scanOf(project)
        .from('a.ts')
        .addClasses((c) => c.where((info) => Boolean(info.class) && wanted))
        .optional();
    const { Readable } = await import('node:stream');
    const input = new Readable();
    const services = new ServiceCollection();
    services.addValue(Readable, input);
    await wiring(true)
      .using(await catalogOf(project, wiring(false)))
      .into(services);
    expect(services.build().get((await moduleOf(project, 'a.ts')).Reader).input).toBe(input);
  });
});

test('a filter may name a token that no declaration stands for', async () => {
  const project = new Project(SHOP);
  const marker = token('Marker');
  const wiring = shopWiring(project)
    .addClasses((c) => c.assignableTo(marker))
    .optional();
  expect(await registered(wiring.using(await catalogOf(project, wiring)))).toEqual(await registered(wiring));
});

test('an import that has lost its class is an error', async () => {
  const catalog = { ...frozen, values: { ...frozen.values, Desk: undefined } };
  const error = await rejectionOf(scan().using(catalog).from('classes.js').addClasses().classes());
  expect(error.message).toBe(
    'The catalog lacks Desk: run "scanwire generate".\n' +
      '  If its file is still loading, in an import cycle, run the scan after the imports.',
  );
});

test('a format of the future is refused', async () => {
  const wiring = scan()
    .using({ ...frozen, scanwireCatalog: 2 })
    .from('classes.js')
    .addClasses();
  expect(await rejectionOf(wiring.classes())).toMatchObject({
    code: 'invalid-catalog',
    message: 'Catalog format 2 cannot be read: upgrade scanwire, or run "scanwire generate".',
    version: 2,
  });
});
