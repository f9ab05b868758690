import { scan, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { classWith, filled, rows } from '../scan/support.js';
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
    const inners = services.build().getAll(Check).map(({ inner }) => inner);
    expect(inners).toEqual([new Check(), 'fake', 'by hand']);
  });
});
