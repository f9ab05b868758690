import { ServiceCollection, contract, scan, token } from 'scanwire';
import { createContainer } from 'awilix';
import { toAwilix } from 'scanwire/awilix';
import { describe, expect, it } from 'vitest';
import { catalogOf } from '../generate/catalog/support.js';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { classWith, filled, onDisk, rowsOf } from './support.js';

const payment = (name, from = '..') => `import type { Payment } from '${from}/payment.js';
  export class ${name} implements Payment {}`;
const app = onDisk({
  'payment.ts': 'export interface Payment {}',
  'shop/card.ts': payment('CardPayment'),
  'shop/demo/free.ts': payment('FreePayment', '../..'),
  'till/till.ts': `import type { Payment } from '../payment.js';
    import type { FreePayment } from '../shop/demo/free.js';
    export class Till { constructor(readonly payments: Payment[]) {} }
    export class Kiosk { constructor(readonly payment: Payment) {} }
    export class Demo { constructor(readonly payment: FreePayment) {} }`,
  'live/bank.ts': 'export class Bank {}',
  'pruned/seeder.ts': "import 'a-package-for-development';\nexport class Seeder {}",
  'pruned/orders.ts': 'export class Orders {}',
  'marked/debug.ts': 'export class Debug { static service = { order: 1 }; }\nexport class Plain {}',
});
const DEMO = { profile: 'demo' };
const start = (profile = 'live') => app.start({ profiles: [profile] });
const free = (c) => c.named('FreePayment');
const demoFirst = (profile?, filter = free) => start(profile).from('shop').addClasses(filter).when(DEMO);
const namesOf = async (chain, services?) =>
  [...new Set([...(await filled(chain, services))].map((each) => each.class.name))].sort();

describe("a class that a rule's condition switches off", () => {
  it.each([
    ['a catch-all', (chain) => chain.addClasses()],
    ['a rule that registers it as something else', (chain) => chain.addClasses().asImplementedInterfaces()],
    ['a wider filter', (chain) => chain.addClasses((c) => c.endingWith('Payment'))],
    ['a wider rule with a condition of its own', (chain) => chain.addClasses().when({ profile: '!test' })],
    ['a later group', (chain) => chain.from('shop/**').addClasses()],
    ['a catch-all of roots', (chain) => chain.addRoots()],
  ])('is not picked up by %s', async (_, wider) => {
    for (const filter of [
      free,
      (c) => c.inFolder('shop/demo'),
      (c) => c.where(({ name }) => name[0] === 'F'),
    ]) {
      expect(await namesOf(wider(demoFirst('live', filter)))).toEqual(['CardPayment']);
      expect(await namesOf(wider(demoFirst('demo', filter)))).toEqual(['CardPayment', 'FreePayment']);
    }
  });

  it('is kept from a wider source, from forEach() and from classes()', async () => {
    const demos = start().from('shop/demo').addClasses().when(DEMO).from('shop');
    const handled = [];
    await filled(demos.addClasses().forEach((type) => handled.push(type.name)));
    expect(handled).toEqual(['CardPayment']);
    expect((await demos.addClasses().classes()).map(({ name }) => name)).toEqual(['CardPayment']);
  });

  it('is kept from a later scan into the same target, prepared or not', async () => {
    const rest = app.start().from('shop').addClasses();
    for (const later of [rest, await rest.prepare()])
      expect(await namesOf(later, await filled(demoFirst()))).toEqual(['CardPayment']);
    const target = toAwilix(createContainer());
    await demoFirst().into(target);
    expect((await rest.into(target)).registrations.map((each) => each.class.name)).toEqual(['CardPayment']);
  });

  it('stays off behind a wider rule whose condition holds', async () => {
    const chain = demoFirst()
      .addClasses((c) => c.endingWith('Payment'))
      .when(true)
      .addClasses();
    expect(await namesOf(chain)).toEqual(['CardPayment']);
  });

  it('is not imported', async () => {
    const chain = start()
      .from('pruned')
      .addClasses((c) => c.named('Seeder'))
      .when(DEMO)
      .addClasses();
    expect(await namesOf(chain)).toEqual(['Orders']);
  });

  it('is found also where only the loaded class can tell', async () => {
    const isMarked = (c) => c.where((info) => 'service' in info.class);
    expect(await namesOf(start().from('marked').addClasses(isMarked).when(DEMO).addClasses())).toEqual([
      'Plain',
    ]);
  });

  it('may be all that the wider rule has, or all that takes its argument', async () => {
    expect(await namesOf(start().from('shop/demo').addClasses(free).when(DEMO).addClasses())).toEqual([]);
    class Faker {
      constructor(readonly seed) {}
    }
    const chain = scan()
      .fromClasses(Faker, classWith('Clock'))
      .addClasses((c) => c.named('Faker'))
      .when(false);
    expect(await rowsOf(chain.addClasses().withArguments({ seed: 1 }))).toEqual(['Clock=Clock']);
  });

  it('is kept from a wider addDecorators() or addModules()', async () => {
    const Store = token('Store');
    const layer = (name) => classWith(name, { implements: [Store], inject: [Store] });
    const chain = scan()
      .fromClasses(classWith('Sql'))
      .as(Store)
      .fromClasses(layer('Traced'), layer('Cached'))
      .addDecorators((c) => c.named('Traced'))
      .when(false)
      .addDecorators();
    expect((await chain.into(new ServiceCollection())).registrations[0].decorators).toEqual(['Cached']);

    class Seeds {
      register() {}
    }
    class Data extends Seeds {}
    const modules = scan()
      .fromClasses(Seeds, Data)
      .addModules((c) => c.named('Seeds'))
      .when(false)
      .addModules();
    expect((await modules.into(new ServiceCollection())).modules).toEqual([Data]);
  });

  it("stops a later scan's addDecorators(), when all that keeps it off is when(false)", async () => {
    const Store = token('Store');
    const Guarded = classWith('Guarded', { implements: [Store], inject: [Store] });
    const guarded = (c) => c.named('Guarded');
    const first = () =>
      filled(
        scan()
          .fromClasses(classWith('Sql'))
          .as(Store)
          .fromClasses(Guarded)
          .addDecorators(guarded)
          .when(false),
      );
    const later = scan().fromClasses(Guarded);
    expect((await rejectionOf(filled(later.addDecorators(), await first()))).message).toContain(
      'would lose Guarded to the when(false) of an earlier scan',
    );
    const services = await filled(later.addDecorators(guarded).addDecorators(), await first());
    expect(services.build().get(Store)).toBeInstanceOf(Guarded);
  });

  describe('is not drawn in by addRoots', () => {
    const roots = (name) =>
      start()
        .from('shop', 'till')
        .addClasses(free)
        .when(DEMO)
        .addRoots((c) => c.named(name));

    it('for a list, or as a rival', async () => {
      expect(await namesOf(roots('Till'))).toEqual(['CardPayment', 'Till']);
      expect(await namesOf(roots('Kiosk'))).toEqual(['CardPayment', 'Kiosk']);
    });

    it('as itself, and the build says why', async () => {
      const services = await filled(roots('Demo'));
      expect(thrownBy(() => services.build()).message).toContain('it needs the profile "demo"');
    });

    it('through a catalog, which holds the class that stands in', async () => {
      const kiosk = (profile) =>
        start(profile)
          .from('shop', 'till')
          .addClasses(free)
          .when(DEMO)
          .addRoots((c) => c.named('Kiosk'))
          .prefer(free);
      const catalog = await catalogOf(app, kiosk('demo'));
      expect(await namesOf(kiosk('demo').using(catalog))).toEqual(['FreePayment', 'Kiosk']);
      expect(await namesOf(kiosk('live').using(catalog))).toEqual(['CardPayment', 'Kiosk']);
    });

    it('from a later group', async () => {
      const chain = demoFirst()
        .from('shop', 'till')
        .addRoots((c) => c.named('Till'));
      expect(await namesOf(chain)).toEqual(['CardPayment', 'Till']);
    });
  });
});

describe('a condition on a further service', () => {
  const site = onDisk({
    'parts.ts': `export interface Traced {}
      export interface Check {}
      export class QuotaCheck implements Check, Traced {}
      export class OriginCheck implements Check {}
      export class Gate { constructor(readonly checks: Check[]) {} }
      export class Meter { constructor(readonly check: QuotaCheck) {} }
      export class Tracer { constructor(readonly all: Traced[]) {} }`,
    'pool.ts': `import type { Traced } from './parts.js';
      export class Pool implements Traced {}`,
  });
  const [Traced, Check] = [contract('Traced'), contract('Check')];
  const tracing = (chain, condition: unknown = false) =>
    chain
      .addClasses((c) => c.assignableTo(Traced))
      .as(Traced)
      .when(condition);
  const from = (...files) => site.start().from('parts.ts', ...files);
  const checks = (c) => c.endingWith('Check');
  const quota = (c) => c.named('QuotaCheck');

  it.each([checks, (c) => c.assignableTo(Check), (c) => c.where((info) => /Check/.test(info.class.name))])(
    'has no say in a rule that merely overlaps',
    async (filter) => {
      const chain = tracing(from('pool.ts')).addClasses(filter).as(Check);
      expect(await namesOf(chain)).toEqual(['OriginCheck', 'QuotaCheck']);
    },
  );

  it.each([
    ['as()', false, (rule) => rule.as(Check)],
    ['its interfaces', false, (rule) => rule.asImplementedInterfaces()],
    ['a condition about services', { present: token('Exporter') }, (rule) => rule.as(Check)],
  ])('stops a wider rule that would lose a member, with %s', async (_, condition, as) => {
    const first = tracing(from(), condition);
    const { code, message } = await rejectionOf(filled(as(first.addClasses(checks))));
    expect(code).toBe('shadowed-rule');
    expect(message).toContain('would lose QuotaCheck (parts.ts:3) as Check');
    expect(await namesOf(as(first.addClasses((c) => checks(c).except(quota))))).toEqual(['OriginCheck']);
    const services = await filled(as(first.addClasses(quota).as(Check).addClasses(checks)));
    expect(services.build().getAll(Check)).toHaveLength(2);
  });

  it('goes into a wider rule for the same service', async () => {
    const chain = from().addClasses(quota).as(Check).when(false).addClasses(checks).as(Check);
    expect(await namesOf(chain)).toEqual(['OriginCheck']);
  });

  it('stops an overlapping rule that gives the very service', async () => {
    const first = tracing(from('pool.ts'));
    const { message } = await rejectionOf(filled(first.addClasses(checks).asImplementedInterfaces()));
    expect(message).toContain('registers QuotaCheck (parts.ts:3) as Traced, though rule 1 switches that off');
    const rest = first.addClasses((c) => checks(c).except(quota)).asImplementedInterfaces();
    expect(await namesOf(rest)).toEqual(['OriginCheck']);
  });

  it.each([
    ['Gate', ['Gate', 'OriginCheck', 'QuotaCheck']],
    ['Meter', ['Meter', 'QuotaCheck']],
    ['Tracer', ['Tracer']],
  ])('keeps only that service from the root %s, in either order', async (name, names) => {
    const roots = (chain) => chain.addRoots((c) => c.named(name));
    expect(await namesOf(roots(tracing(from())))).toEqual(names);
    expect(await namesOf(tracing(roots(from())))).toEqual(names);
  });
});

describe("a scan in a module's register()", () => {
  const Seeder = classWith('Seeder', { service: { when: DEMO } });
  const inner = (options?) =>
    scan(undefined, options)
      .fromClasses(Seeder)
      .fromClasses(classWith('Cache'))
      .addClasses()
      .fromClasses(classWith('Mail'))
      .addClasses()
      .when({ config: 'mail' });
  const nested = (chain, options) =>
    scan(undefined, options)
      .fromClasses(
        class Setup {
          async register(services) {
            await chain.into(services);
          }
        },
      )
      .addModules();
  const OUTER = { profiles: ['demo'], config: { mail: true } };

  it('reads the profiles and config of the outer scan, prepared or not', async () => {
    for (const chain of [inner(), await inner().prepare()]) {
      expect(await namesOf(nested(chain, OUTER))).toEqual(['Cache', 'Mail', 'Seeder']);
      expect(await namesOf(nested(chain, { profiles: [], config: {} }))).toEqual(['Cache']);
    }
  });

  it('prefers its own', async () => {
    expect(await namesOf(nested(inner({ profiles: [] }), OUTER))).toEqual(['Cache', 'Mail']);
  });

  it('passes them to no scan that follows', async () => {
    const services = await filled(nested(inner(), OUTER));
    const later = scan().fromClasses(Seeder);
    expect((await rejectionOf(filled(later, services))).code).toBe('missing-context');
  });
});

describe('a condition about services', () => {
  const Cache = token('Cache');
  const Memory = classWith('Memory', { implements: [Cache] });
  const chain = scan()
    .fromClasses(Memory, classWith('Clock'))
    .addClasses((c) => c.named('Memory'))
    .as(Cache)
    .when({ missing: Cache })
    .addClasses()
    .asSelfWithInterfaces();

  it('goes with its class into the wider rule', async () => {
    expect((await filled(chain)).build().get(Cache)).toBeInstanceOf(Memory);
    const before = await filled(chain, new ServiceCollection().addValue(Cache, 'mine'));
    const after = (await filled(chain)).addValue(Cache, 'mine');
    for (const provider of [before.build(), after.build()]) {
      expect(provider.getAll(Cache)).toEqual(['mine']);
      expect(provider.has(Memory)).toBe(false);
    }
  });
});

describe.each(['demo', 'live'])('under the profile %s, a rule for each side', (profile) => {
  const lifetime = profile === 'demo' ? 'singleton' : 'scoped';
  const oneSide = () => demoFirst(profile).withSingletonLifetime();

  it.each([
    ['each with its condition', (chain) => chain.when({ profile: '!demo' })],
    ['the second without one', (chain) => chain],
  ])('chooses a setting, %s', async (_, second) => {
    expect(await rowsOf(second(oneSide().addClasses(free).withScopedLifetime()).addClasses())).toEqual([
      `FreePayment=FreePayment ${lifetime}`,
      'CardPayment=CardPayment',
    ]);
  });

  it('may share a source with the other', async () => {
    const chain = start(profile)
      .from('shop/card.ts', 'shop/demo')
      .addClasses()
      .when(DEMO)
      .from('shop/card.ts', 'live')
      .addClasses()
      .when({ profile: 'live' });
    expect(await namesOf(chain)).toEqual(
      profile === 'demo' ? ['CardPayment', 'FreePayment'] : ['Bank', 'CardPayment'],
    );
  });

  it("may leave out the other's classes", async () => {
    const chain = start(profile)
      .from('shop', 'live')
      .addClasses((c) => c.except((e) => e.named('Bank')))
      .when(DEMO)
      .addClasses((c) => c.except(free))
      .when({ profile: 'live' });
    expect(await namesOf(chain)).toEqual(
      profile === 'demo' ? ['CardPayment', 'FreePayment'] : ['Bank', 'CardPayment'],
    );
  });

  it('may be narrower than the other', async () => {
    const chain = start(profile)
      .from('shop')
      .addClasses()
      .when(DEMO)
      .addClasses((c) => c.named('Card*'));
    expect(await namesOf(chain)).toContain('CardPayment');
  });

  it('may draw in what the other registers wholesale', async () => {
    const chain = start(profile)
      .from('shop', 'till')
      .addClasses()
      .when(DEMO)
      .addRoots((c) => c.named('Demo'));
    expect(await namesOf(chain)).toEqual(expect.arrayContaining(['Demo', 'FreePayment']));
  });

  it('does not lose a class that it names to an earlier rule in silence, though it has others', async () => {
    const chain = start(profile)
      .from('shop', 'live')
      .addClasses((c) => c.endingWith('Payment'))
      .addClasses((c) => c.named('FreePayment', 'Bank'))
      .when(DEMO);
    expect((await rejectionOf(filled(chain))).message).toContain(
      'FreePayment (shop/demo/free.ts:2) was taken by rule 1',
    );
  });

  it('is no rule that stands behind a wider one, in the same scan or in a later one', async () => {
    const wide = start(profile).from('shop').addClasses().asSelfWithInterfaces();
    const narrow = (chain) => chain.addClasses(free).as(contract('Payment')).when(DEMO);
    const errors = [
      await rejectionOf(filled(narrow(wide))),
      await rejectionOf(filled(narrow(start(profile).from('shop')), await filled(wide))),
    ];
    for (const { code, message } of errors) {
      expect(code).toBe('shadowed-rule');
      expect(message).toContain('goes without when()');
    }
    const reordered = narrow(start(profile).from('shop')).addClasses().asSelfWithInterfaces();
    expect((await filled(reordered)).build().getAll(contract('Payment'))).toHaveLength(
      profile === 'demo' ? 2 : 1,
    );
  });
});
