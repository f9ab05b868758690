import { contract, scan, token } from 'scanwire';
import { intercept } from 'scanwire/intercept';
import { describe, expect, it } from 'vitest';
import { moduleNamed, pluginScan } from '../plugins/support.js';
import { classWith, filled, onDisk } from '../scan/support.js';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { classNamed, collection } from './stand-ins.js';

const [Store, Missing] = [token('Store'), token('Missing')];
const [Sql, Redis] = ['Sql', 'Redis'].map((name) => classWith(name, { implements: [Store] }));
const [Cached, Logged] = ['Cached', 'Logged'].map((name) =>
  classWith(name, { implements: [Store], inject: [Store] }),
);
const layers = (store) => [store.constructor.name, ...store.args.flatMap(layers)].join(' ');
const listed = (services, key?) => services.build({ onWarning: 'ignore' }).getAll(Store, key).map(layers);
const cached = (options?) => collection().addSingleton(Store, Sql).decorate(Store, Cached, options);
const modules = (...classes) => scan().fromClasses(classes).addModules();

describe('a registration that is added after decorate()', () => {
  it.each([
    ['by hand', (s) => s.addValue(Store, new Redis())],
    ['by a scan', (s) => scan().fromClasses(Redis).as(Store).into(s)],
    [
      'by a module',
      (s) => modules(moduleNamed('Late', (each) => each.addScoped(Store, Redis) && undefined)).into(s),
    ],
  ])('%s is wrapped in the order of the calls', async (_, add) => {
    const services = cached().decorate(Store, Logged);
    await add(services);
    const stores = services.build().createScope().getAll(Store);
    expect(stores.map(layers)).toEqual(['Logged Cached Sql', 'Logged Cached Redis']);
  });

  it('is wrapped when it replaces another', () => {
    expect(listed(cached().addTransient(Store, Redis, { onDuplicate: 'replace' }))).toEqual(['Cached Redis']);
  });

  it('is left bare by "when", which is asked once about it, and by another key', () => {
    const asked = [];
    const services = cached({ when: (each) => asked.push(each.class) && each.class === Sql });
    services
      .addTransient(Store, Redis, { onDuplicate: 'replace' })
      .addTransient(Store, Sql, { key: 'spare' });
    expect([listed(services), listed(services, 'spare'), asked]).toEqual([['Redis'], ['Sql'], [Sql, Redis]]);
  });

  it('is wrapped after a tryDecorate() that found nothing, and not after a decorate() that threw', () => {
    const services = collection();
    expect(thrownBy(() => services.decorate(Store, Logged)).code).toBe('nothing-to-decorate');
    expect(services.tryDecorate(Store, Cached, { key: 'spare' })).toBe(false);
    services.addTransient(Store, Sql).addTransient(Store, Redis, { key: 'spare' });
    expect([listed(services), listed(services, 'spare')]).toEqual([['Sql'], ['Cached Redis']]);
  });

  it('keeps its layers, and gains none twice, when it is a copy of a wrapped one', () => {
    const services = cached();
    const [wrapped] = services;
    expect(listed(services.decorate(Store, Logged).add(wrapped))).toEqual([
      'Logged Cached Sql',
      'Logged Cached Sql',
    ]);
  });

  it('is refused, and replaces nothing, when the decorator would outlive it', () => {
    const services = cached({ lifetime: 'singleton' });
    const replace = () => services.addScoped(Store, Redis, { onDuplicate: 'replace' });
    expect(thrownBy(replace).code).toBe('decorator-lifetime');
    expect(listed(services)).toEqual(['Cached Sql']);
  });

  it('is wrapped in a clone, whose own decorators stay there', () => {
    const services = cached();
    const clone = services.clone().decorate(Store, Logged);
    expect(listed(clone.addTransient(Store, Redis))).toEqual(['Logged Cached Sql', 'Logged Cached Redis']);
    expect(listed(services.addTransient(Store, Redis))).toEqual(['Cached Sql', 'Cached Redis']);
  });

  it('is not wrapped by the decorators of a scan that failed', async () => {
    const services = collection().addTransient(Store, Sql);
    const failing = moduleNamed('Failing', (each) => each.decorate(Store, Cached).decorate(Missing, Logged));
    await rejectionOf(modules(failing).into(services));
    expect(listed(services.addTransient(Store, Redis))).toEqual(['Sql', 'Redis']);
  });

  it("is wrapped by a sound plugin's decorator, and not by that of a plugin that is left out", async () => {
    const Broken = classNamed('Broken', Store, Missing);
    const plugins = pluginScan({
      broken: [moduleNamed('Bad', (each) => void each.tryDecorate(Store, Broken))],
      sound: [moduleNamed('Good', (each) => void each.tryDecorate(Store, Cached))],
    });
    const services = (await filled(plugins.addModules())).addTransient(Store, Sql);
    expect(listed(services)).toEqual(['Cached Sql']);
  });

  it('is wrapped although all that the call had wrapped left with a plugin', async () => {
    const Broken = classNamed('Broken', Missing);
    const services = await filled(
      pluginScan({ broken: [Broken] })
        .addClasses()
        .as(Store),
    );
    expect(listed(services.decorate(Store, Cached).addTransient(Store, Sql))).toEqual(['Cached Sql']);
  });

  it('is wrapped as a member of a generic family, unless it is a fake that is to be bare', async () => {
    const { start, load } = onDisk({
      'app.ts': `export interface Repo<T> {} export class User {} export class Order {}
        export class AnyRepo<T> implements Repo<T> {} export class OrderRepo implements Repo<Order> {}`,
    });
    const { User, Order } = await load('app.ts');
    const Repo = contract('Repo');
    const services = collection();
    services.tryDecorate(Repo, (inner) => ({ all: inner }));
    services.tryDecorate(Repo.of(User), (inner) => ({ users: inner }));
    await start().from('app.ts').addClasses().asImplementedInterfaces().into(services);
    const repoOf = (type, from = services) => JSON.stringify(from.build().get(Repo.of(type)));
    expect([repoOf(User), repoOf(Order)]).toEqual(['{"users":{"all":{}}}', '{"all":{}}']);
    const faked = (options) => services.clone().override(Repo.of(User), { value: 1 }, options);
    expect(repoOf(User, faked({}))).toBe('{"users":{"all":1}}');
    expect(repoOf(User, faked({ decorators: false }))).toBe('1');
  });
});

describe('a registration that is added after addDecorators()', () => {
  const decorating = (...classes) => scan().fromClasses(classes).asImplementedInterfaces().addDecorators();

  it('is wrapped once, also by a scan that has the same decorator', async () => {
    const services = await filled(decorating(Redis, Cached), await filled(decorating(Sql, Cached)));
    expect(listed(services.addTransient(Store, Sql))).toEqual(['Cached Sql', 'Cached Redis', 'Cached Sql']);
  });

  it("gets the settings of its own scan's rule for that decorator, in the order of the first scan", async () => {
    class Tagged {
      static implements = [Store];
      static inject = [Store];
      args;
      constructor(
        inner,
        readonly tag = '',
      ) {
        this.args = [inner];
      }
    }
    const feature = (tag, ...classes) => decorating(...classes).withArguments({ tag });
    const services = await filled(
      feature('billing', Redis, Tagged),
      await filled(feature('orders', Sql, Tagged, Logged)),
    );
    expect(listed(services)).toEqual(['Logged Tagged Sql', 'Logged Tagged Redis']);
    const stores = services.build().getAll(Store);
    expect(stores.map((store) => store.args[0].tag)).toEqual(['orders', 'billing']);
  });

  it('is wrapped by an optional rule that had nothing to wrap', async () => {
    const services = await filled(scan().fromClasses(Cached).addDecorators().optional());
    expect(listed(services.addTransient(Store, Sql))).toEqual(['Cached Sql']);
  });

  it('counts for a condition of the rule', async () => {
    const services = await filled(decorating(Sql, Cached).when({ present: Missing }));
    expect(listed(services)).toEqual(['Sql']);
    services.addValue(Missing, {}).addTransient(Store, Redis);
    expect(listed(services)).toEqual(['Cached Sql', 'Cached Redis']);
  });
});

describe('a registration that is added after intercept()', () => {
  class Ledger {
    post() {}
  }
  const noting = (name, calls) =>
    class {
      intercept(call) {
        calls.push(`${name} ${call.method}`);
        return call.proceed();
      }
    };

  it('is intercepted, and judged by all the services that its scan gives its class', async () => {
    const calls = [];
    const services = collection();
    intercept(services, (c) => c.assignableTo(Store), noting('audit', calls), { optional: true });
    await scan().fromClasses(Ledger).asSelf().as(Store).withSingletonLifetime().into(services);
    const provider = services.build();
    expect(provider.get(Ledger)).toBe(provider.get(Store));
    provider.get(Ledger).post();
    expect(calls).toEqual(['audit post']);
  });

  it('is not intercepted when it is an interceptor, nor twice when it gives the object of another', () => {
    const calls = [];
    const [Inner, Outer] = [noting('inner', calls), noting('outer', calls)];
    const services = collection().addSingleton(Ledger);
    intercept(services, (c) => c, Inner);
    intercept(services.addSingleton(Outer), (c) => c, Outer);
    services.addFactory(Store, (provider) => provider.get(Ledger));
    services.build().get(Store).post();
    expect(calls).toEqual(['outer post', 'inner post']);
  });

  it('gives the interceptor its lifetime', async () => {
    const Audit = noting('audit', []);
    const services = collection().addSingleton(Ledger);
    intercept(services, (c) => c, Audit);
    const provider = (await filled(scan().fromClasses(Audit).withSingletonLifetime(), services)).build();
    expect(provider.get(Audit)).toBe(provider.get(Audit));
  });
});
