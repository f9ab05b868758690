import { scan, token } from 'scanwire';
import { HostedService } from 'scanwire/hosting';
import { describe, expect, it } from 'vitest';
import { classWith, filled, onDisk, rows } from '../scan/support.js';
import { thrownBy } from '../support/errors.js';
import { scanned } from './diagnostics/support.js';
import { classNamed, collection, namesOf } from './stand-ins.js';

const [Cache, Health, Missing] = ['Cache', 'Health', 'Missing'].map((name) => token(name));
const of = (...classes) => scan().fromClasses(...classes);

describe.each(['before', 'after'])('a class that is registered by hand as itself, %s a scan,', (order) => {
  const Redis = classWith('Redis', { implements: [Cache], inject: [Missing] });
  const own = { host: 'production' };
  async function both(chain, byHand = (services) => services.addValue(Redis, own)) {
    const services = collection();
    if (order === 'before') byHand(services);
    await chain.into(services);
    if (order === 'after') byHand(services);
    return services;
  }

  it('is not registered again, and serves the interfaces', async () => {
    const services = await both(of(Redis).asSelfWithInterfaces());
    const provider = services.build();
    expect([provider.getAll(Redis), provider.getAll(Cache)]).toEqual([[own], [own]]);
    expect(provider.get(Cache)).toBe(own);
    expect(rows(services).sort()).toEqual(['Cache=Redis', 'Redis=value singleton']);
  });

  it('keeps its own lifetime, behind a decorator of an interface too', async () => {
    const services = await both(of(Redis).as(Cache).withSingletonLifetime(), (each) =>
      each.addFactory(Redis, () => ({}), { lifetime: 'scoped' }),
    );
    const provider = services.decorate(Cache, (inner) => ({ inner })).build();
    const [one, other] = [provider.createScope(), provider.createScope()];
    expect(one.get(Cache)).toBe(one.get(Cache));
    expect(one.get(Cache).inner).toBe(one.get(Redis));
    expect(other.get(Cache).inner).not.toBe(one.get(Redis));
  });

  it("gets the rule's decoratedBy once, and its eager", async () => {
    const made = [];
    const chain = of(Redis).asSelfWithInterfaces().withSingletonLifetime().eager();
    const services = await both(
      chain.decoratedBy((inner) => ({ guarded: inner })),
      (each) => each.addFactory(Redis, () => made.push('redis'), { lifetime: 'singleton' }),
    );
    const provider = services.build();
    expect(made).toEqual(['redis']);
    expect(provider.get(Redis)).toEqual({ guarded: 1 });
    expect(provider.get(Cache)).toBe(provider.get(Redis));
  });

  it('counts only under its own key', async () => {
    const Plain = classWith('Plain', { implements: [Cache] });
    const chain = of(Plain).asSelfWithInterfaces();
    const byHand = (each) => each.addValue(Plain, own, { key: 'hot' });
    expect((await both(chain, byHand)).build().get(Cache)).toBeInstanceOf(Plain);
    expect((await both(chain.withKey('hot'), byHand)).build().get(Cache, 'hot')).toBe(own);
  });

  it('can be overridden, and leaves the initializer of the scanned class unused without a word', async () => {
    const services = (await both(of(Redis).asSelfWithInterfaces())).addInitializer(Redis, () => {});
    expect(services.build().warnings).toEqual([]);
    expect(services.override(Redis, { value: 'fake' }).build().get(Cache)).toBe('fake');
  });
});

describe('what a rule says of a class that is also registered by hand', () => {
  class Pool {
    constructor(
      readonly url = 'local',
      readonly size = 1,
    ) {}
  }
  const wrapIn = (name) => (inner) => ({ [name]: inner });

  it.each(['scoped', 'transient'])('leaves a decorator the %s lifetime that it names', async (lifetime) => {
    const services = await filled(of(Pool).as(Cache).withLifetime(lifetime));
    const provider = services.decorate(Cache, wrapIn('inner'), { lifetime }).addSingleton(Pool).build();
    const [one, other] = [provider.createScope().get(Cache), provider.createScope().get(Cache)];
    expect(one).not.toBe(other);
    expect(one.inner).toBe(other.inner);
  });

  it('shows a decorator, and its when, the lifetime that was given by hand', async () => {
    const services = await filled(of(Pool).as(Cache), collection().addSingleton(Pool));
    services.decorate(Cache, wrapIn('inner'), {
      lifetime: 'scoped',
      when: (each) => each.lifetime === 'singleton',
    });
    const scope = services.build().createScope();
    expect(scope.get(Cache).inner).toBe(scope.get(Pool));
  });

  it('keeps the decoratedBy of each interface apart', async () => {
    const chain = of(Pool)
      .as(Cache)
      .decoratedBy(wrapIn('cache'))
      .addClasses()
      .as(Health)
      .decoratedBy(wrapIn('health'));
    const provider = (await filled(chain)).addSingleton(Pool).build();
    expect([provider.get(Cache), provider.get(Health)]).toEqual([
      { cache: new Pool() },
      { health: new Pool() },
    ]);
  });

  it('stops the build when the class is eager, and no singleton by hand', async () => {
    const services = (await filled(of(Pool).asSelf().withSingletonLifetime().eager())).addTransient(Pool);
    expect(thrownBy(() => services.build())).toMatchObject({ code: 'shadowed-rule', class: Pool });
    expect(services.addSingleton(Pool).build().warnings).toEqual([]);
  });

  it('wraps each of several registrations', async () => {
    const services = await filled(of(Pool).asSelf().decoratedBy(wrapIn('guarded')));
    expect(services.addValue(Pool, 1).addValue(Pool, 2).build().getAll(Pool)).toEqual([
      { guarded: 1 },
      { guarded: 2 },
    ]);
  });

  it('makes a second object of other arguments for another service', async () => {
    const services = await filled(of(Pool).as(Cache).withArguments({ url: 'replica' }));
    const provider = services.addSingleton(Pool, { args: { url: 'primary' } }).build();
    expect([provider.get(Pool).url, provider.get(Cache).url]).toEqual(['primary', 'replica']);
  });

  it('adds its arguments for the class itself to those given by hand', async () => {
    const services = await filled(of(Pool).asSelf().as(Cache).withArguments({ url: 'rule', size: 8 }));
    const provider = services.addSingleton(Pool, { args: { url: 'hand' } }).build();
    expect(provider.get(Cache)).toEqual(new Pool('hand', 8));
    expect(provider.get(Cache)).toBe(provider.get(Pool));
  });

  it('serves an interface under a key, unless the class has that key too', async () => {
    const served = async (chain) =>
      (await filled(chain.withKey('hot'))).addValue(Pool, 'hand').build().get(Cache, 'hot');
    expect(await served(of(Pool).as(Cache))).toBe('hand');
    expect(await served(of(Pool).asSelf().as(Cache))).toBeInstanceOf(Pool);
  });

  it('serves the members of a generic interface, and a Factory of an interface', async () => {
    const services = await scanned({
      'f/stores.ts': `import type { Factory } from 'scanwire';
        export class Song {} export interface Store<T> {} export interface Job {}
        export class Table<T> implements Store<T> { constructor(readonly url: string) {} }
        export class Export implements Job { constructor(readonly name = '', readonly bucket = 'local') {} }
        export class Page {
          constructor(readonly store: Store<Song>, readonly table: Table<Song>, readonly job: Factory<Job, { name: string }>) {}
        }`,
    });
    const [Table, Export, Page] = ['Table', 'Export', 'Page'].map(services.classNamed);
    services
      .addSingleton(Table, { args: { url: 'live' } })
      .addTransient(Export, { args: { bucket: 'live' } });
    const { store, table, job } = services.build().get(Page);
    expect(store).toBe(table);
    expect([store.url, job({ name: 'nightly' }).bucket]).toEqual(['live', 'live']);
  });

  it('is ambiguous behind its interface when two modules register it', async () => {
    const modules = ['Billing', 'Search'].map((name) =>
      Object.defineProperty(
        class {
          register(services) {
            services.addValue(Pool, name);
          }
        },
        'name',
        { value: name },
      ),
    );
    const services = await filled(of(Pool).as(Cache), await filled(of(...modules).addModules()));
    expect(services.build().getAll(Cache)).toEqual(['Billing', 'Search']);
    expect(thrownBy(() => services.build().get(Cache)).code).toBe('ambiguous-service');
    services.addTransient(classWith('Page', { inject: [Cache] }));
    expect(thrownBy(() => services.build()).problems).toMatchObject([{ code: 'ambiguous-service' }]);
  });

  it('names the way out when the registration by hand is an alias of the interface', async () => {
    const services = (await filled(of(Pool).as(Cache))).addFactory(Pool, (provider) => provider.get(Cache));
    expect(thrownBy(() => services.build().get(Pool)).message).toContain('asSelfWithInterfaces()');
  });
});

describe('one class in a narrow rule and a wide one', () => {
  const [Redis, Other] = ['RedisCache', 'Other'].map((name) => classNamed(name));
  const Page = classWith('Page', { inject: [Redis] });
  const narrow = (...more) => of(Redis, ...more).addClasses((c) => c.endingWith('Cache'));

  it.each([[[]], [[Other]]])('has the lifetime that the earlier, narrow one names (%#)', async (more) => {
    const services = await filled(
      narrow(...more)
        .as(Cache)
        .withSingletonLifetime()
        .addClasses()
        .withScopedLifetime(),
    );
    const provider = services.build();
    expect(provider.createScope().get(Redis)).toBe(provider.get(Cache));
    const faked = services.override(Redis, { factory: () => ({}) }).build();
    expect(faked.createScope().get(Redis)).toBe(faked.get(Cache));
  });

  it("never takes the wide one's, and stops the build only if a parameter takes the wide one's object", async () => {
    const chain = (...more) =>
      narrow(...more)
        .as(Cache)
        .addClasses()
        .withSingletonLifetime();
    const provider = (await filled(chain(Other))).build();
    expect(provider.get(Cache)).not.toBe(provider.get(Cache));
    const taken = await filled(chain(Page));
    expect(thrownBy(() => taken.build())).toMatchObject({ code: 'shadowed-rule', class: Redis });
  });

  it('stays a singleton where it is hosted', async () => {
    const provider = (
      await filled(narrow(Other).as(HostedService).addClasses().withScopedLifetime())
    ).build();
    expect(provider.get(HostedService)).toBe(provider.get(HostedService));
  });

  it('is two objects for two sets of arguments', async () => {
    class Client {
      constructor(readonly url: string) {}
    }
    const first = of(Client).as(Cache).withSingletonLifetime().withArguments({ url: 'cache' });
    const provider = (await filled(first.addClasses().as(Health).withArguments({ url: 'health' }))).build();
    expect([provider.get(Cache).url, provider.get(Health).url]).toEqual(['cache', 'health']);
  });

  it('follows the first of two scans that draw it in', async () => {
    const files = {
      'f/time.ts': `export interface Clock {} export class Wall implements Clock {}
        export class Job { constructor(readonly clock: Wall) {} }
        export class Route { constructor(readonly clock: Clock) {} }`,
    };
    const { start, load } = onDisk(files);
    const { Job, Route } = await load('f/time.ts');
    const root = (name) =>
      start()
        .from('f')
        .addRoots((c) => c.named(name));
    const services = await filled(
      root('Route').withScopedLifetime(),
      await filled(root('Job').withSingletonLifetime()),
    );
    const scope = services.build().createScope();
    expect(scope.get(Route).clock).toBe(scope.get(Job).clock);
  });
});

describe('one class in two rules', () => {
  const Redis = classNamed('Redis');
  const narrow = of(Redis).as(Cache).withScopedLifetime();

  it('has the lifetime that one of them names, whichever comes first, and across scans', async () => {
    for (const services of [
      await filled(narrow.addClasses()),
      await filled(of(Redis).asSelf().addClasses().as(Cache).withScopedLifetime()),
      await filled(narrow, await filled(of(Redis).asSelf())),
    ]) {
      const scope = services.build().createScope();
      expect(scope.get(Redis)).toBe(scope.get(Cache));
    }
  });

  it('stops the build when each names another, or their arguments differ', async () => {
    const twice = await filled(narrow.addClasses().withSingletonLifetime());
    expect(thrownBy(() => twice.build())).toMatchObject({ code: 'shadowed-rule', class: Redis });
    class Pool {
      constructor(readonly size = 1) {}
    }
    const sized = of(Pool).as(Cache).withSingletonLifetime().withArguments({ size: 8 });
    const services = await filled(sized.addClasses());
    expect(thrownBy(() => services.build()).message).toMatch(/singleton as Cache.*transient as Pool/);
  });

  it('is two objects where a key or its marks say so', async () => {
    const keyed = (await filled(narrow.addClasses().withSingletonLifetime().withKey('all'))).build();
    expect(keyed.createScope().get(Cache)).not.toBe(keyed.get(Redis, 'all'));
    const Marked = classWith('Marked', {
      service: [
        { as: Cache, lifetime: 'singleton' },
        { as: Health, lifetime: 'transient' },
      ],
    });
    const marked = (await filled(of(Marked).as(Cache).addClasses().as(Health))).build();
    expect(marked.get(Health)).not.toBe(marked.get(Cache));
  });
});

describe('a list of a concrete base class', () => {
  const FILES = {
    'f/checks.ts': `
      export class Length extends Object {}
      export class Check {}
      export class Spelling extends Check {}
      export class Grammar extends Spelling {}
      export class AllChecks extends Check { constructor(readonly checks: Check[]) { super(); } }
      export class Editor { constructor(readonly checks: Check[], readonly one: Check) {} }`,
  };

  it.each([
    ['addClasses', (from) => from.addClasses().withSingletonLifetime()],
    ['interfaces', (from) => from.addClasses().asSelfWithInterfaces().withSingletonLifetime()],
    ['addRoots', (from) => from.addRoots((c) => c.named('Editor', 'Grammar')).withSingletonLifetime()],
  ])('holds its subclasses under %s, while a single lookup gets the base', async (_, rules) => {
    const services = await scanned(FILES, rules);
    const provider = services.build();
    const { checks, one } = provider.get(services.classNamed('Editor'));
    expect(namesOf(checks).sort()).toEqual(['Check', 'Grammar', 'Spelling']);
    expect(checks).toContain(provider.get(services.classNamed('Grammar')));
    expect(one.constructor.name).toBe('Check');
  });

  it('has them in order, with one by hand and a fake in their places, and each behind its decorators', async () => {
    const services = await scanned(FILES, (from) => from.addClasses());
    const [Check, Spelling, Grammar] = ['Check', 'Spelling', 'Grammar'].map(services.classNamed);
    expect(namesOf(services.build().getAll(Check))).toEqual(['Check', 'Spelling', 'Grammar']);
    services.addValue(Spelling, 'by hand').override(Grammar, { value: 'fake' });
    services.decorate(Check, (inner) => ({ inner }));
    const inners = services
      .build()
      .getAll(Check)
      .map(({ inner }) => inner);
    expect(inners).toEqual([new Check(), 'fake', 'by hand']);
  });
});

describe('a subclass in the list of its concrete base', async () => {
  const { start, load } = onDisk({
    'f/steps.ts': `export interface Timed {} export class Step {}
      export class Lint extends Step implements Timed { constructor(readonly level = 0) { super(); } }
      export class Pack extends Step {}`,
    'retry.ts': `import { Step } from './f/steps.js';
      export class Retry extends Step { constructor(readonly inner: Step) { super(); } }`,
  });
  const { Step, Lint, Pack } = await load('f/steps.ts');
  const all = (...more) =>
    start({ profiles: [] })
      .from(['f', ...more])
      .addClasses();
  const lint = (chain) => chain.addClasses((c) => c.named('Lint'));
  const listOf = (services) => namesOf(services.build().getAll(Step));

  it('is left out where a rule gives it the base under a key, or under a condition that is off', async () => {
    expect(listOf(await filled(lint(all()).as(Step).withKey('slow')))).toEqual(['Step', 'Pack']);
    expect(listOf(await filled(lint(all()).as(Step).when({ profile: 'ci' })))).toEqual(['Step', 'Pack']);
    expect(listOf(await filled(lint(all()).as(Health).when({ profile: 'ci' })))).toContain('Lint');
  });

  it('is left out when it is a decorator that is switched off', async () => {
    const services = await filled(all('retry.ts').addDecorators().when({ profile: 'ci' }));
    expect(listOf(services)).not.toContain('Retry');
  });

  it('goes with an override or a remove of the base, unless it comes later', async () => {
    expect((await filled(all())).override(Step, { value: 'fake' }).build().getAll(Step)).toEqual(['fake']);
    const services = (await filled(all())).remove(Step);
    expect(listOf(services)).toEqual([]);
    expect(listOf(services.addSingleton(Pack))).toEqual(['Pack']);
  });

  it.each([
    ['a class', (services) => services.addSingleton(Step, Lint)],
    ['a value', (services) => services.addValue(Step, new Lint())],
    ['a factory', (services) => services.addFactory(Step, (provider) => provider.get(Lint))],
  ])('is there once when it is also the base by hand, as %s', async (_, byHand) => {
    expect(listOf(byHand(await filled(all()))).filter((name) => name === 'Lint')).toEqual(['Lint']);
  });

  it('is the one that a single lookup gets', async () => {
    const services = await filled(all());
    for (const level of [1, 2]) services.addSingleton(Lint, { args: { level } });
    const provider = services.build();
    expect(provider.getAll(Step)).toContain(provider.get(Lint));
  });

  it('stays when an unrelated interface of it is decorated', async () => {
    const services = await filled(lint(start().from('f')).as(Health));
    expect(listOf(services.decorate(Health, (inner) => ({ inner })))).toEqual(['Lint']);
  });
});
