import { contract } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { rejectionOf } from '../support/errors.js';
import { subjects } from './subjects.js';
import { classNames, library, named, warningsOf } from './support.js';

const { lib, from, pick } = await library(`
  export interface Store { kind: string }
  export class MongoStore implements Store { kind = 'mongo'; }
  export class MemoryStore implements Store { kind = 'memory'; }
  export interface Sink {}
  export class FileSink implements Sink {}
  export class MailSink implements Sink {}
  export class Settings { constructor(readonly url: string) {} }
  export class Cache {}
  export class Database { constructor(readonly settings: Settings, readonly cache: Cache) {} }
  export class Users { constructor(readonly database: Database) {} }
  export class Orders { constructor(readonly store: Store, readonly sinks: Sink[]) {} }

  export interface Controller { handle(): string }
  export class OrdersController implements Controller { constructor(readonly orders: Orders) {} handle() { return this.orders.store.kind; } }
  export class PingController implements Controller { constructor(readonly reply: string) {} handle() { return this.reply; } }
  export class Logged implements Controller { constructor(readonly inner: Controller) {} handle() { return 'logged ' + this.inner.handle(); } }

  export class Pool { events: string[] = []; dispose() { this.events.push('dispose'); } end() { this.events.push('end'); } }
  export class Logger { constructor(readonly topic: unknown) {} }
  export class Billing { constructor(readonly logger: Logger) {} }
  export class Shipping { constructor(readonly logger: Logger) {} }
  export class Report { constructor(readonly direct: MongoStore) {} }
  export class CachedStore implements Store { kind = 'cached'; constructor(readonly inner: Store) {} }
`);
const [Store, Controller] = ['Store', 'Controller'].map((name) => contract(name));

const withModule = (chain, register) => {
  class Setup {
    register(services) {
      register(services);
    }
  }
  return chain.fromClasses(Setup).addModules(named('Setup'));
};

describe.each(subjects)('wiring an existing application into $name', ({ name, lacks, start, open }) => {
  const roots = () =>
    from().addRoots(named('OrdersController')).withSingletonLifetime().prefer(named('Mongo*'));
  const mine = { kind: 'mine' };

  it('draws in what the roots need, and prefers one of several', async () => {
    const app = await start(roots());
    const { orders } = await app.get(lib.OrdersController);
    expect(classNames([orders.store, ...orders.sinks])).toEqual(['MongoStore', 'FileSink', 'MailSink']);
    expect(await app.get(Store)).toBe(orders.store);
  });

  it('lets what was drawn in yield to an earlier registration by hand', async () => {
    const app = await start(roots(), { before: [[Store, mine]] });
    expect([(await app.get(lib.Orders)).store, await app.get(Store)]).toEqual([mine, mine]);
  });

  it('does not mind what only a class that has yielded would need', async () => {
    const app = await start(from().addRoots(named('Users')).withSingletonLifetime(), {
      before: [[lib.Database, mine]],
    });
    expect((await app.get(lib.Users)).database).toBe(mine);
    // Nest would create them at the start, so it does not get them.
    if (!open) return;
    expect(await app.get(lib.Cache)).toBeInstanceOf(lib.Cache);
    await expect(async () => app.get(lib.Settings)).rejects.toThrow(/url/);
  });

  // A Nest module comes before all others for its own providers.
  it.runIf(open)(
    'lets what was drawn in yield to a later registration by hand, or a later scan',
    async () => {
      const byHand = await start(roots(), { after: [[Store, mine]] });
      expect([(await byHand.get(lib.Orders)).store, await byHand.get(Store)]).toEqual([mine, mine]);
      const scanned = await start([roots(), pick('MemoryStore').as(Store).withSingletonLifetime()]);
      expect(classNames([await scanned.get(Store), ...(await scanned.getAll(Store))])).toEqual([
        'MemoryStore',
        'MemoryStore',
      ]);
    },
  );

  it('gives a single parameter the preferred class, and a list all of them', async () => {
    for (const preferred of ['MongoStore', 'MemoryStore']) {
      const stores = pick('MongoStore', 'MemoryStore').as(Store).prefer(named(preferred));
      const app = await start(stores.addClasses(named('Orders')));
      expect(classNames([(await app.get(lib.Orders)).store])).toEqual([preferred]);
      expect(classNames(await app.getAll(Store))).toEqual(['MongoStore', 'MemoryStore']);
    }
  });

  it('wraps each class once, under all its services, with arguments of its own', async () => {
    const chain = pick('PingController')
      .asSelfWithInterfaces()
      .withSingletonLifetime()
      .withArguments((type) => ({ reply: type.name }))
      .decoratedBy(lib.Logged)
      .decoratedBy((inner) => ({ handle: () => `${inner.handle()}!` }));
    const app = await start(chain);
    expect((await app.get(lib.PingController)).handle()).toBe('logged PingController!');
    expect(await app.get(Controller)).toBe(await app.get(lib.PingController));
  });

  it('takes a prepared scan again and again', async () => {
    const prepared = await roots().prepare();
    const stores = [];
    for (const before of [[], [], [[Store, mine]]])
      stores.push((await (await start(prepared, { before })).get(lib.Orders)).store);
    expect([stores.map((each) => each.kind), new Set(stores).size]).toEqual([['mongo', 'mongo', 'mine'], 3]);
  });

  it.runIf(open)('registers at once with intoSync', async () => {
    const [app, prepared] = [open(), await roots().prepare()];
    void app.scan({ into: (target) => prepared.intoSync(target) });
    expect(app.has(lib.Orders)).toBe(true);
  });

  it.each([
    ['a class', (services, dispose) => services.addSingleton(lib.Pool, { dispose })],
    [
      'a factory',
      (services, dispose) =>
        services.addFactory(lib.Pool, () => new lib.Pool(), { lifetime: 'singleton', dispose }),
    ],
  ])('disposes %s as its option says', async (_, register) => {
    const events: string[][] = [];
    for (const dispose of [undefined, false, (pool) => pool.end()]) {
      const app = await start(withModule(pick('FileSink'), (services) => register(services, dispose)));
      events.push((await app.get(lib.Pool)).events);
      await app.dispose();
    }
    expect(events).toEqual([['dispose'], [], ['end']]);
  });

  it('lets a module override a class under all its services', async () => {
    const chain = pick('MongoStore')
      .asSelfWithInterfaces()
      .withSingletonLifetime()
      .addClasses(named('Orders'));
    const app = await start(
      withModule(chain, (services) => services.override(lib.MongoStore, { class: lib.MemoryStore })),
    );
    const found = new Set([
      await app.get(lib.MongoStore),
      (await app.get(lib.Orders)).store,
      ...(await app.getAll(Store)),
    ]);
    expect(classNames([...found])).toEqual(['MemoryStore']);
  });

  it.skipIf(lacks.includes('replace'))('lets a module override a registration by hand', async () => {
    const fake = { kind: 'fake' };
    const chain = withModule(pick('Orders'), (services) => services.override(Store, { value: fake }));
    expect((await (await start(chain, { before: [[Store, mine]] })).get(lib.Orders)).store).toBe(fake);
  });

  describe('a transient factory', () => {
    const chain = () =>
      withModule(pick('Billing', 'Shipping'), (services) =>
        services.addFactory(lib.Logger, (_provider, _key, consumer) => new lib.Logger(consumer)),
      );

    it('is told its consumer', async () => {
      const app = await start(chain());
      const loggers = [
        (await app.get(lib.Billing)).logger,
        (await app.get(lib.Shipping)).logger,
        await app.get(lib.Logger),
      ];
      expect(loggers.map((each) => each.topic)).toEqual([lib.Billing, lib.Shipping, undefined]);
    });

    it.skipIf(['Nest', 'Inversify'].includes(name))('can still be replaced by hand', async () => {
      expect((await (await start(chain(), { after: [[lib.Logger, mine]] })).get(lib.Billing)).logger).toBe(
        mine,
      );
    });
  });

  describe.skipIf(name === 'the built-in container')("a build's warning", () => {
    const bypassing = (scan) =>
      scan
        .addClasses(named('MongoStore'))
        .asSelfWithInterfaces()
        .addClasses(named('Report'))
        .addDecorators(named('CachedStore'));

    it("goes to the scan's handler", async () => {
      const warnings = await warningsOf(from, (scan) => start(bypassing(scan)));
      expect(warnings).toMatchObject([{ code: 'bypassed-decorator' }]);
    });

    it.runIf(open)(
      'is in the report of the first scan that has it, and registers nothing when it is thrown',
      async () => {
        const app = open();
        expect((await rejectionOf(app.scan(bypassing(from())))).code).toBe('bypassed-decorator');
        expect(app.has(lib.Report)).toBe(false);
        expect((await app.scan(bypassing(from({ onWarning: 'ignore' })))).warnings).toHaveLength(1);
        expect((await app.scan(pick('FileSink'))).warnings).toEqual([]);
      },
    );
  });
});
