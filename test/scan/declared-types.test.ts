import { inspect } from 'node:util';
import { ServiceCollection, contract } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { namesOf, problemsOf } from '../container/stand-ins.js';
import { rejectionOf } from '../support/errors.js';
import { filled, onDisk, reasonsOf, rowsOf } from './support.js';

const shop = onDisk({
  'shapes/all.ts': `
export interface Reader { read(): string }
export interface Store extends Reader, Disposable {}
export abstract class Base implements Store { read() { return 'sql' } [Symbol.dispose]() {} }
export class Zebra extends Base implements Iterable<string> { *[Symbol.iterator]() {} }
export class Cached implements Reader { constructor(readonly inner: Reader) {} read() { return 'cached' } }
export class Hidden { private constructor() {} }
export class Guarded { protected constructor() {} }
export enum Colour { Red }
export namespace Tools { export const size = 1 }`,
  'shapes/unwanted.ts': `throw new Error('imported'); export class Unwanted {}`,
  'features/orders/order-repository.ts': 'export interface OrderRepository { find(): void }',
  'features/orders/mail-repository.ts':
    'export interface Mails {}\nexport class MailRepository implements Mails {}',
  'features/orders/sql-order-store.ts': `import type { OrderRepository } from './order-repository.js';\n\n
export class SqlOrderStore implements OrderRepository { find() {} }`,
  'features/orders/order-service.ts': `import type { OrderRepository } from './order-repository.js';\n\n\n\n
export class OrderService {
  constructor(private orders: OrderRepository) {}
}`,
  'features/orders/orders-endpoint.ts': `import { OrderService } from './order-service.js';
export class OrdersEndpoint { constructor(private service: OrderService) {} }`,
  'twins/a.ts': 'export interface Store {}\nexport class A implements Store {}',
  'twins/b.ts': 'export interface Store {}\nexport class B implements Store {}',
  'broken/lost.ts': `import type { Gone } from './gone.js';\nexport class Lost implements Gone {}`,
  'modules/data.ts': `
export interface Clock { now(): number }
export class Settings { url = 'u' }
export class Users { register(name: string) { throw new Error(name) } }
export class DataModule {
  static factories = { clock: { lifetime: 'singleton' } };
  register() {}
  clock(settings: Settings): Promise<Clock> { return Promise.resolve({ now: () => settings.url.length }) }
}`,
});
const shapes = () =>
  shop
    .start()
    .from('shapes')
    .addClasses((c) => c.except((e) => e.named('Unwanted')));
const orders = () =>
  shop
    .start()
    .from('features/**')
    .addClasses((c) => c.endingWith('Repository'))
    .asImplementedInterfaces()
    .addClasses((c) => c.endingWith('Service', 'Endpoint'))
    .withScopedLifetime();

describe('a scan of TypeScript files', () => {
  it('takes only classes that can be constructed, in the order of the file, and imports no other file', async () => {
    expect(await rowsOf(shapes())).toEqual(['Zebra=Zebra', 'Cached=Cached']);
    expect(await reasonsOf(shapes())).toEqual([
      'Base: it is abstract',
      'Hidden: its constructor is private or protected',
      'Guarded: its constructor is private or protected',
      'Unwanted: except() leaves it out: its name fits "Unwanted"',
    ]);
  });

  it("follows interfaces all the way up, with abstract bases and without JavaScript's own", async () => {
    const interfaces = ['Base=Zebra', 'Reader=Zebra', 'Store=Zebra'];
    expect((await rowsOf(shapes().asImplementedInterfaces())).sort()).toEqual(interfaces);
    expect((await rowsOf(shapes().asSelfWithInterfaces())).sort()).toEqual(
      [...interfaces, 'Cached=Cached', 'Zebra=Zebra'].sort(),
    );
  });

  it('has a decorator ready that no rule selected, and leaves derived interfaces undecorated', async () => {
    const { Cached } = await shop.load('shapes/all.ts');
    const chain = shop
      .start()
      .from('shapes')
      .addClasses((c) => c.assignableTo(contract('Store')));
    const provider = (await filled(chain.asImplementedInterfaces()))
      .decorate(contract('Reader'), Cached)
      .build();
    expect(namesOf(['Reader', 'Store'].map((name) => provider.get(contract(name))))).toEqual([
      'Cached',
      'Zebra',
    ]);
  });

  it('shares no instance between two collections', async () => {
    const chain = shapes().asImplementedInterfaces().withSingletonLifetime().addDecorators();
    const [one, other] = [await filled(chain), await filled(chain)].map((each) =>
      each.build().get(contract('Store')),
    );
    expect(one.constructor).toBe(other.constructor);
    expect(one).not.toBe(other);
  });

  it("wires a module's factory by its declared types, and leaves another kind of register method alone", async () => {
    const chain = shop
      .start()
      .from('modules')
      .addModules()
      .addClasses((c) => c.named('Settings'));
    expect((await (await filled(chain)).buildAsync()).get(contract('Clock')).now()).toBe(1);
  });

  it('describes every exported class without importing any', async () => {
    const classes = await shop
      .start({ import: () => expect.unreachable() })
      .from('features')
      .inspect();
    const OrderRepository = { name: 'OrderRepository', file: 'features/orders/order-repository.ts' };
    expect(classes).toMatchObject([
      { name: 'MailRepository' },
      {
        name: 'OrderService',
        file: 'features/orders/order-service.ts',
        line: 6,
        abstract: false,
        assignableTo: [],
        parameters: [{ name: 'orders', type: OrderRepository, many: false, optional: false }],
      },
      { name: 'OrdersEndpoint' },
      { name: 'SqlOrderStore', assignableTo: [OrderRepository] },
    ]);
  });
});

describe('the report', () => {
  it('holds the registrations, the skipped classes and the failures', async () => {
    const { OrderService } = await shop.load('features/orders/order-service.ts');
    const { registrations, skipped, failures } = await orders().withKey('k').into(new ServiceCollection());
    const file = 'features/orders/order-service.ts';
    expect(registrations[1]).toMatchObject({
      service: OrderService,
      class: OrderService,
      lifetime: 'scoped',
      key: 'k',
      file,
      line: 6,
      rule: 2,
    });
    expect(skipped).toMatchObject([1, 2].map((rule) => ({ name: 'SqlOrderStore', line: 4, rule })));
    expect(failures).toEqual([]);
  });

  it('prints as a table, with decorators', async () => {
    const chain = shapes()
      .as(contract('Reader'))
      .withKey((type) => (type.name === 'Zebra' ? undefined : 'k'));
    const report = await chain.addDecorators().into(new ServiceCollection());
    expect(inspect(report)).toBe(`${report}`);
    expect(`${report}`.split('\n').slice(0, 3)).toEqual([
      'Service  Class           Lifetime   Key  File             Rule',
      'Reader   Zebra ← Cached  transient       shapes/all.ts:5  1',
      'Reader   Cached          transient  "k"  shapes/all.ts:6  1',
    ]);
    expect(`${report}`).toMatch(/\n2 registrations, 4 skipped, 0 failed$/);
  });
});

describe('an error about declared types', () => {
  it('says what is missing, where, through whom, and which rule skipped its implementation', async () => {
    const [problem] = problemsOf(await filled(orders()));
    expect(problem.message.split('\n').slice(0, 5)).toEqual([
      'OrderService needs OrderRepository (parameter "orders", features/orders/order-service.ts:7),',
      'but nothing is registered as OrderRepository.',
      '  Needed through: OrdersEndpoint → OrderService',
      '  SqlOrderStore (features/orders/sql-order-store.ts:4) implements it, but rule 1 skipped it:',
      '  its name does not end with "Repository".',
    ]);
    expect(problem).toMatchObject({
      code: 'missing-service',
      parameter: 'orders',
      file: 'features/orders/order-service.ts',
      line: 7,
    });
  });

  it('lists both declarations that a contract fits, and how to choose', async () => {
    const provider = (
      await filled(shop.start().from('twins').addClasses().asImplementedInterfaces())
    ).build();
    await expect(provider.getAsync(contract('Store'))).rejects.toMatchObject({
      code: 'ambiguous-contract',
      message:
        'contract("Store") fits 2 declarations:\n  Store (twins/a.ts:1)\n  Store (twins/b.ts:1)\n' +
        '  Say which one, as in contract("Store", "twins/a.ts").',
    });
    expect(namesOf([provider.get(contract('Store', 'b.ts'))])).toEqual(['B']);
  });

  it('names an interface that could not be followed, but only where it is needed', async () => {
    const rule = shop.start().from('broken').addClasses();
    const error = await rejectionOf(filled(rule.asImplementedInterfaces()));
    expect(error).toMatchObject({ code: 'unresolved-type', type: 'Gone', file: 'broken/lost.ts' });
    expect(error.message).toContain(
      'Lost (broken/lost.ts:2) extends or implements Gone, which could not be followed',
    );
    expect(await rowsOf(rule)).toEqual(['Lost=Lost']);
  });
});

describe('a plugin', () => {
  it('that overruns its time limit or has bad statics registers nothing, and the others load', async () => {
    const host = onDisk({
      'plugins/bad.ts': `export class Bad { static service = { lifetime: 'request' } }\nexport class Beside {}`,
      'plugins/good.ts': 'export class Good {}',
      'slow/slow.ts': 'await new Promise(() => {});\nexport class Slow {}',
    });
    const chain = host
      .start()
      .from('plugins/*', { isolate: true })
      .from('slow/*', { isolate: true, timeout: 20 });
    const { registrations, failures } = await chain.addClasses().into(new ServiceCollection());
    expect(registrations.map((each) => each.class.name)).toEqual(['Good']);
    expect(failures.map(({ plugin, error }) => [plugin, error.code])).toEqual([
      ['plugins/bad.ts', 'invalid-argument'],
      ['slow/slow.ts', 'plugin-timeout'],
    ]);
    expect(failures[1].reason).toContain('slow/slow.ts did not load within 20 ms.');
  });

  it.each([
    ['static implements', 'static implements = [undefined]'],
    ['static inject', 'static inject = 1'],
    ['module', `register() { throw new Error('broken') }`],
  ])('with a broken %s does not stop the host', async (_what, body) => {
    const host = onDisk({
      'plugins/bad.ts': `export class Bad { ${body} }`,
      'plugins/good.ts': 'export class Good {}',
    });
    const chain = host.start().from('plugins/*', { isolate: true }).addClasses().asSelfWithInterfaces();
    const { registrations, failures } = await chain.addModules().optional().into(new ServiceCollection());
    expect([registrations.map((each) => each.class.name), failures.map((each) => each.plugin)]).toEqual([
      ['Good'],
      ['plugins/bad.ts'],
    ]);
  });
});
