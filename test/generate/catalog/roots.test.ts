import { beforeAll, expect, test } from 'vitest';
import { ServiceCollection } from '../../../src/index.js';
import { Project } from '../../support/project.js';
import { catalogOf, moduleOf, scanOf, textOf } from './support.js';

const project = new Project({
  'app/contracts.ts': `export interface Store {} export interface Rule {} export interface Cache {}
    export interface Controller { handle(): unknown }`,
  'app/orders.ts': `import type { Cache, Controller, Rule, Store } from './contracts.js';
    export class OrdersController implements Controller {
      constructor(readonly store: Store, readonly rules: Rule[], readonly route: string, readonly cache?: Cache) {}
      handle() { return [this.route, this.store.constructor.name, this.rules.length, this.cache]; }
    }`,
  'app/mongo.ts': `import type { Store } from './contracts.js'; export class MongoStore implements Store {}`,
  'app/sql.ts': `import type { Store } from './contracts.js'; export class SqlStore implements Store {}`,
  'app/rules.ts': `import type { Rule } from './contracts.js';
    export class Stock implements Rule {} export class Credit implements Rule {}`,
  'app/cache.ts': `import type { Cache } from './contracts.js'; export class Redis implements Cache {}`,
  'app/order.ts': 'export class Order { constructor(id: number) {} }',
  'app/clock.ts': 'export class Clock {}',
  'app/logged.ts': `import type { Clock } from './clock.js';
    import type { Controller } from './contracts.js';
    export class Logged implements Controller {
      constructor(readonly inner: Controller, readonly clock: Clock) {}
      handle() { return ['logged', this.inner.handle()]; }
    }`,
});

let wiring, catalog, OrdersController;

beforeAll(async () => {
  ({ OrdersController } = await moduleOf(project, 'app/orders.ts'));
  wiring = scanOf(project, { onWarning: 'ignore' })
    .from('app')
    .addRoots((c) => c.endingWith('Controller'))
    .prefer((c) => c.named('Mongo*'))
    .decoratedBy((await moduleOf(project, 'app/logged.ts')).Logged)
    .withArguments((type) => (type === OrdersController ? { route: '/orders' } : {}))
    .addClasses((c) => c.named('OrdersController'))
    .withSingletonLifetime();
  catalog = await catalogOf(project, wiring);
});

async function outcomeOf(fill: (services: ServiceCollection) => unknown) {
  const services = new ServiceCollection();
  const report = await fill(services);
  const provider = services.build({ onWarning: 'ignore' });
  return {
    report: String(report),
    warnings: provider.warnings.map((warning) => warning.message),
    result: provider.get(OrdersController).handle(),
  };
}

test('a catalog imports what the roots draw in, and nothing else', () => {
  expect(
    textOf(project)
      .match(/(?<=^import (?!type ).*\/app\/)\w+/gm)!
      .sort(),
  ).toEqual(['clock', 'logged', 'mongo', 'orders', 'rules']);
});

test('it gives the registrations, objects and warnings of the disk, also at once and when prepared', async () => {
  const fromDisk = await outcomeOf((services) => wiring.into(services));
  expect(fromDisk.result).toEqual(['logged', ['/orders', 'MongoStore', 2, undefined]]);
  expect(fromDisk.warnings).toHaveLength(1);
  const prepared = await wiring.using(catalog).prepare();
  for (const scan of [wiring.using(catalog), prepared]) {
    expect(await outcomeOf((services) => scan.into(services))).toEqual(fromDisk);
    expect(await outcomeOf((services) => scan.intoSync(services))).toEqual(fromDisk);
  }
});

test('a preference for a class that it does not import makes it stale', async () => {
  const other = scanOf(project)
    .from('app')
    .addRoots((c) => c.endingWith('Controller'))
    .prefer((c) => c.named('Sql*'));
  await expect(other.using(catalog).into(new ServiceCollection())).rejects.toThrow(
    'The catalog lacks SqlStore (app/sql.ts)',
  );
});
