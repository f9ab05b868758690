import { contract, keyed, token, use } from 'scanwire';
import { addConfiguration } from 'scanwire/options';
import { describe, expect, it } from 'vitest';
import { generateCatalog } from '../generate/catalog/support.js';
import { rejectionOf } from '../support/errors.js';
import { from, lib, pick, project } from './shop.js';
import { subjects } from './subjects.js';
import { classNames, library, named } from './support.js';

const [Clock, Reader, Writer, Handler] = ['Clock', 'Reader', 'Writer', 'Handler'].map((name) =>
  contract(name),
);
const clocks = (...names) =>
  pick(...names)
    .asImplementedInterfaces()
    .withSingletonLifetime();
const byHand = { now: () => 5 };

describe.each(subjects)('$name', ({ name, lacks, start, open }) => {
  const isBuiltIn = name === 'the built-in container';
  /** Runs `check`, unless the container lacks the feature: then the scan must be refused for just that. */
  const unlessRefused = async (feature, starting, check) => {
    if (!lacks.includes(feature)) return check(await starting);
    const error = await rejectionOf(starting);
    for (const each of error.problems.length > 0 ? error.problems : [error])
      expect(each).toMatchObject({ code: 'unsupported-by-container', feature });
  };
  /** The built-in container meets a wiring mistake at the lookup here, and the others during the scan. */
  const failure = (chain, service) => rejectionOf(start(chain).then((app) => app.get(service)));

  describe('wiring', () => {
    it('wires undecorated classes by their types', async () => {
      const app = await start(clocks('SystemClock').addClasses(named('Orders')));
      const orders = await app.get(lib.Orders);
      expect(orders.constructor).toBe(lib.Orders);
      expect(orders.time).toBeInstanceOf(lib.SystemClock);
      expect(await app.get(Clock)).toBe(orders.time);
    });

    it('registers under a token', async () => {
      const Time = token('Time');
      expect(await (await start(pick('SystemClock').as(Time))).get(Time)).toBeInstanceOf(lib.SystemClock);
    });

    it('leaves optional parameters empty, or fills them when it can', async () => {
      expect(await (await start(pick('Maybe'))).get(lib.Maybe)).toEqual({ b: null, d: 7 });
      const maybe = await (await start(pick('Maybe', 'SystemClock').asSelfWithInterfaces())).get(lib.Maybe);
      expect(classNames([maybe.a, maybe.b, maybe.c])).toEqual(Array(3).fill('SystemClock'));
    });

    it('fills lazy, promised, destructured and rest parameters', async () => {
      const app = await start(clocks('SystemClock').addClasses(named('Later', 'Bundle', 'Spread')));
      const [later, clock] = [await app.get(lib.Later), await app.get(Clock)];
      const given = [later.call(), later.lazy.value, await later.promise];
      given.push(...(await app.get(lib.Bundle)).parts, ...(await app.get(lib.Spread)).clocks);
      expect(given.map((each) => each === clock)).toEqual(Array(6).fill(true));
    });

    it('breaks a cycle at a lazy parameter', async () => {
      const hen = await (await start(pick('Hen', 'Egg').withSingletonLifetime())).get(lib.Hen);
      expect(hen.egg().hen).toBe(hen);
    });

    it('passes named arguments, values and services alike', async () => {
      const chain = pick('Hasher').withArguments({ rounds: 12, time: use(lib.FrozenClock) });
      const hasher = await (await start(chain.addClasses(named('FrozenClock')))).get(lib.Hasher);
      expect([hasher.rounds, hasher.time.now()]).toEqual([12, 0]);
    });

    it('builds from run-time arguments with a Factory', async () => {
      const starting = start(clocks('SystemClock').addClasses(named('Desk')));
      if (lacks.includes('factory-parameter'))
        return expect((await rejectionOf(starting)).message).toMatch(/Desk .* takes a Factory of Ticket/);
      const ticket = (await (await starting).get(lib.Desk)).issue({ seat: 4 });
      expect([ticket.seat, ticket.time.now()]).toEqual([4, 1]);
    });

    it('decorates what a Factory builds', async () => {
      const chain = clocks('SystemClock', 'DayPass').addClasses(named('Gate'));
      const starting = start(chain.addDecorators(named('Upgraded')));
      if (lacks.includes('factory-parameter'))
        return expect((await rejectionOf(starting)).message).toMatch(/Gate .* takes a Factory of Pass/);
      expect((await (await starting).get(lib.Gate)).issue({ seat: 4 }).seat).toBe(5);
    });

    it('keeps to the constraints of a generic decorator, from a catalog', async () => {
      const chain = pick('CreateHandler', 'WalletHandler')
        .asImplementedInterfaces()
        .addClasses(named('Auditor'))
        .addDecorators(named('Audited'));
      await generateCatalog(chain, { out: project.path('constraints.ts') });
      const { default: catalog } = await import(project.path('constraints.ts'));
      const app = await start(chain.using(catalog));
      expect((await app.get(lib.Auditor)).all.map((each) => each.run())).toEqual([
        'audited create',
        'wallet',
      ]);
    });

    it('wires the same from a catalog', async () => {
      const chain = clocks('SystemClock').addClasses(named('Orders')).addDecorators(named('LateClock'));
      await generateCatalog(chain, { out: project.path('catalog.ts') });
      const { default: catalog } = await import(project.path('catalog.ts'));
      const app = await start(chain.using(catalog));
      expect((await app.get(lib.Orders)).time).toBe(await app.get(Clock));
      expect((await app.get(Clock)).now()).toBe(11);
    });
  });

  describe('lifetimes', () => {
    it('keeps one singleton behind all of its services, keyed or not', async () => {
      const files = pick('Files').asSelfWithInterfaces().withSingletonLifetime();
      const app = await start(
        files
          .addClasses(named('Files'))
          .as(Reader)
          .withKey('a')
          .withSingletonLifetime()
          .addClasses(named('Copier')),
      );
      const found = [await app.get(Reader), await app.get(Writer), await app.get(Reader, 'a')];
      expect(new Set([...found, ...Object.values(await app.get(lib.Copier))]).size).toBe(1);
    });

    it('makes a transient anew for each lookup and each consumer', async () => {
      const app = await start(pick('Files', 'Copier', 'Pair').asSelfWithInterfaces());
      expect(await app.get(Reader)).not.toBe(await app.get(Reader));
      expect((await app.get(lib.Copier)).source).not.toBe((await app.get(lib.Pair)).one);
    });

    it('keeps one scoped instance per scope', () =>
      unlessRefused(
        'lifetime',
        start(pick('Files', 'Copier').asSelfWithInterfaces().withScopedLifetime()),
        async (app) => {
          const [one, other] = [app.scope(), app.scope()];
          const copier = await one.get(lib.Copier);
          expect(new Set([...Object.values(copier), await one.get(Writer)]).size).toBe(1);
          expect(await other.get(Writer)).not.toBe(copier.sink);
        },
      ));

    it('disposes a singleton once, however many services it has', async () => {
      const app = await start(pick('Files', 'Socket').asSelfWithInterfaces().withSingletonLifetime());
      const made = [...(await app.getAll(Reader)), await app.get(Writer), await app.get(lib.Socket)];
      await app.dispose();
      expect(made.map((each) => each.disposals)).toEqual([1, 1, 1, 1]);
    });

    it('shares no instance between two containers', async () => {
      const chain = clocks('SystemClock');
      expect(await (await start(chain)).get(Clock)).not.toBe(await (await start(chain)).get(Clock));
    });

    it('takes an eager singleton only where it can create one at the start', () =>
      unlessRefused('eager', start(clocks('SystemClock').eager()), async (app) =>
        expect((await app.get(Clock)).now()).toBe(1),
      ));
  });

  describe('lists and keys', () => {
    it('gives a list in the order of the scan, or an empty one', async () => {
      const app = await start(clocks('SystemClock', 'FrozenClock').addClasses(named('Wall')));
      expect(classNames((await app.get(lib.Wall)).clocks)).toEqual(['SystemClock', 'FrozenClock']);
      expect((await app.getAll(Clock))[1]).toBe((await app.get(lib.Wall)).clocks[1]);
      expect((await (await start(pick('Wall'))).get(lib.Wall)).clocks).toEqual([]);
    });

    it('keeps keyed registrations apart from each other and from unkeyed ones', async () => {
      const key = {};
      const app = await start(
        clocks('SystemClock', 'FrozenClock')
          .withKey((type) => (type === lib.SystemClock ? 'live' : 2))
          .addClasses(named('Zones', 'Wall'))
          .addClasses(named('Orders'))
          .withArguments({ time: keyed(Clock, 2) }),
      );
      const { clocks: zones } = await app.get(lib.Zones);
      expect([(await app.get(Clock, 'live')).now(), zones.get('live').now(), zones.get(2).now()]).toEqual([
        1, 1, 0,
      ]);
      expect(zones.keys()).toEqual(['live', 2]);
      expect(() => zones.get(name.startsWith('awilix') ? 'other' : key)).toThrow(
        /registered with these keys: "live", 2/,
      );
      expect((await app.get(lib.Orders)).time.now()).toBe(0);
      expect((await app.get(lib.Wall)).clocks).toEqual([]);
    });

    it('gives a single lookup the primary class', () =>
      unlessRefused(
        'primary',
        start(clocks('SystemClock', 'AtomicClock').addClasses(named('Orders', 'Wall'))),
        async (app) => {
          expect((await app.get(lib.Orders)).time.now()).toBe(2);
          expect(classNames((await app.get(lib.Wall)).clocks)).toEqual(['AtomicClock', 'SystemClock']);
        },
      ));

    it('gives a composite the others, and keeps it out of lists', () =>
      unlessRefused('composite', start(clocks('MeanClock', 'SystemClock', 'FrozenClock')), async (app) => {
        expect((await app.get(Clock)).now()).toBe(2);
        expect(classNames(await app.getAll(Clock))).toEqual(['SystemClock', 'FrozenClock']);
      }));
  });

  describe('generics', () => {
    const handlers = () => clocks('*Handler').addClasses(named('Bus'));

    it('tells the members of a family apart, and collects subtypes in a list', async () => {
      const app = await start(handlers());
      const bus = await app.get(lib.Bus);
      expect([...bus.commands, bus.one].map((each) => each.run())).toEqual(['create', 'remove', 'remove']);
      expect((await app.get(Handler.of(lib.Wallet))).run()).toBe('wallet');
      expect(await app.getAll(Handler)).toHaveLength(3);
    });

    it('decorates a whole family', async () => {
      const bus = await (await start(handlers().addDecorators(named('Logged')))).get(lib.Bus);
      expect(bus.commands.map((each) => each.run())).toEqual(['logged create', 'logged remove']);
      expect(bus.one).toBe(bus.commands[1]);
    });

    it('lists a member that is registered by hand beside scanned ones', async () => {
      const before = [[Handler.of(lib.Create), { run: () => 'mine' }]];
      const chain = clocks('CreateHandler', 'RemoveHandler').addClasses(named('Bus'));
      await unlessRefused('list', start(chain, { before }), async (app) =>
        expect((await app.get(lib.Bus)).commands.map((each) => each.run())).toEqual([
          'mine',
          'create',
          'remove',
        ]),
      );
    });

    it('makes one instance of an open generic class per type argument', async () => {
      const { a, b, c } = await (
        await start(clocks('Repo', '*Handler').addClasses(named('Bank')))
      ).get(lib.Bank);
      expect(a).toBe(b);
      expect([a.handles.run(), c.handles.run()]).toEqual(['wallet', 'create']);
    });

    it('finds a generic class that is registered as itself', async () => {
      const pool = new lib.Pool();
      const app = await start(pick('Rows'), { after: [[lib.Pool, pool]] });
      expect((await app.get(lib.Rows)).source).toBe(pool);
    });
  });

  describe('registrations made by hand', () => {
    const before = [[Clock, byHand]];
    const consumers = (chain) => chain.addClasses(named('Orders'));

    it.each(['before', 'after'])('are injected when made %s the scan', async (when) => {
      const app = await start(pick('Orders', 'Maybe', 'Later'), { [when]: before });
      expect((await app.get(lib.Orders)).time).toBe(byHand);
      expect((await app.get(lib.Maybe)).a).toBe(byHand);
      expect((await app.get(lib.Later)).call()).toBe(byHand);
    });

    it('lose a single lookup to an appended class', async () => {
      const app = await start(consumers(clocks('SystemClock')), { before });
      expect((await app.get(lib.Orders)).time.now()).toBe(1);
    });

    it('come first in a list', () =>
      unlessRefused('list', start(clocks('SystemClock').addClasses(named('Wall')), { before }), async (app) =>
        expect((await app.get(lib.Wall)).clocks.map((each) => each.now())).toEqual([5, 1]),
      ));

    it('stay under "skip"', async () => {
      const app = await start(consumers(clocks('SystemClock').onDuplicate('skip')), { before });
      expect((await app.get(lib.Orders)).time).toBe(byHand);
    });

    it('go under "replace"', () =>
      unlessRefused(
        'replace',
        start(clocks('SystemClock').onDuplicate('replace'), { before }),
        async (app) => {
          expect(classNames([await app.get(Clock), ...(await app.getAll(Clock))])).toEqual([
            'SystemClock',
            'SystemClock',
          ]);
        },
      ));

    it('fail the scan under "throw"', async () => {
      const error = await rejectionOf(start(clocks('SystemClock').onDuplicate('throw'), { before }));
      expect(error.code).toBe('duplicate-registration');
    });

    it('are seen by a strategy function, by a condition and by a module', async () => {
      const unlessHeld = (services, each) => services.has(each.service) || services.add(each);
      const chain = consumers(clocks('SystemClock').onDuplicate(unlessHeld))
        .addClasses(named('FrozenClock'))
        .as(Clock)
        .when({ missing: Clock })
        .addModules(named('FallbackModule'));
      const app = await start(chain, { before: [...before, [lib.Greeting, { text: 'mine' }]] });
      expect([(await app.get(lib.Orders)).time, (await app.get(lib.Greeting)).text]).toEqual([
        byHand,
        'mine',
      ]);
    });

    it('can be decorated', () =>
      unlessRefused('decorate', start(from().addDecorators(named('LateClock')), { before }), async (app) => {
        expect((await app.get(Clock)).inner).toBe(byHand);
        expect(await app.get(Clock)).toBe(await app.get(Clock));
      }));
  });

  describe('decorators and modules', () => {
    it('wraps each registration, the last decorator outermost', async () => {
      const chain = clocks('SystemClock', 'FrozenClock').addDecorators(named('LateClock', 'FastClock'));
      expect((await (await start(chain)).getAll(Clock)).map((each) => each.now())).toEqual([22, 20]);
    });

    it('wraps the same instance that the class gives as itself', async () => {
      const app = await start(clocks('SystemClock').asSelf().addDecorators(named('LateClock')));
      expect((await app.get(Clock)).inner).toBe(await app.get(lib.SystemClock));
    });

    it("takes a module's factory methods and values, and never disposes a value", async () => {
      const app = await start(pick('SystemClock').addModules(named('MethodModule', 'ValueModule')));
      expect((await app.get(lib.Greeting)).text).toBe('at 1');
      expect(await app.get(lib.Greeting)).toBe(await app.get(lib.Greeting));
      expect(await app.get(lib.Files)).toBe(lib.ValueModule.files);
      await app.dispose();
      expect(lib.ValueModule.files.disposals).toBe(0);
    });

    it("takes a module's factory and decorator functions", () =>
      unlessRefused('provider', start(pick('SystemClock').addModules(named('ProviderModule'))), async (app) =>
        expect((await app.get(lib.Greeting)).text).toBe('at 1!'),
      ));

    it.skipIf(isBuiltIn)('awaits an async factory', () =>
      unlessRefused('async-factory', start(from().addModules(named('AsyncModule'))), async (app) =>
        expect((await app.get(lib.Greeting)).text).toBe('late'),
      ),
    );
  });

  describe('mistakes', () => {
    it('reports a cycle', async () => {
      expect((await failure(pick('Ping', 'Pong'), lib.Ping)).message).toMatch(
        /depends on itself: P.ng → P.ng → P.ng/,
      );
    });

    it('reports rivals for a single parameter', async () => {
      const error = await failure(
        clocks('SystemClock', 'FrozenClock').addClasses(named('Orders')),
        lib.Orders,
      );
      expect(error.code).toBe('ambiguous-service');
    });

    it('reports a singleton that would keep a scoped service', async () => {
      const chain = pick('SystemClock')
        .as(Clock)
        .withScopedLifetime()
        .addClasses(named('Orders'))
        .withSingletonLifetime();
      expect((await failure(chain, lib.Orders)).message).toMatch(/Orders is a singleton, but needs Clock/);
    });

    it('names a missing service when it is needed', async () => {
      await expect(
        start(pick('Orders').withSingletonLifetime()).then((app) => app.get(lib.Orders)),
      ).rejects.toThrow(
        name.startsWith('awilix in CLASSIC') ? /Could not resolve 'time'/ : /Orders[^]*Clock/,
      );
    });

    it.skipIf(isBuiltIn)('refuses a configuration', async () => {
      const chain = pick('Files').forEach((_type, _info, services) => addConfiguration(services, {}));
      expect(await rejectionOf(start(chain))).toMatchObject({ feature: 'options' });
    });

    it.skipIf(isBuiltIn)('refuses what only the built-in container has, all at once', async () => {
      const error = await rejectionOf(start(from().addModules(named('HookModule'))));
      expect(error.problems.map((each) => each.feature)).toEqual(['initializer', 'scope-input']);
      const nosy = await rejectionOf(start(clocks('SystemClock').addClasses(named('Nosy'))));
      expect(nosy.message).toMatch(
        /^Nosy \(lib\/app.ts:\d+\) takes the ServiceProvider \(parameter "provider"\), but/,
      );
    });
  });

  describe('one class', () => {
    it.each([
      ['as itself and its interfaces', (rule) => rule.asSelfWithInterfaces()],
      ['as its interfaces', (rule) => rule.asImplementedInterfaces()],
    ])('is the object registered by hand, when a rule registers it %s', async (_, as) => {
      const chain = as(pick('SystemClock')).addClasses(named('Orders', 'Wall'));
      const app = await start(chain, { before: [[lib.SystemClock, byHand]] });
      expect(await app.get(lib.SystemClock)).toBe(byHand);
      expect(await app.get(Clock)).toBe(byHand);
      expect((await app.get(lib.Orders)).time).toBe(byHand);
      expect((await app.get(lib.Wall)).clocks).toEqual([byHand]);
    });

    it('is one object when only one of its rules names a lifetime', async () => {
      const app = await start(
        pick('Files').as(Reader, Writer).withSingletonLifetime().addClasses(named('Files', 'Copier')),
      );
      expect(new Set(Object.values(await app.get(lib.Copier))).size).toBe(1);
    });

    it.skipIf(isBuiltIn)('is refused when its rules name two lifetimes', async () => {
      const chain = pick('Files')
        .as(Reader, Writer)
        .withSingletonLifetime()
        .addClasses(named('Files', 'Copier'))
        .withTransientLifetime();
      expect((await rejectionOf(start(chain))).message).toMatch(/^Files .*singleton/s);
    });

    it('is in the list of its concrete base class', async () => {
      const { lib, from } = await library(`export class Check {} export class Disk extends Check {}
        export class Health { constructor(readonly checks: Check[], readonly base: Check, readonly disk: Disk) {} }`);
      const { checks, base, disk } = await (
        await start(from().addClasses().withSingletonLifetime())
      ).get(lib.Health);
      expect(checks.map((each) => [base, disk].indexOf(each))).toEqual([0, 1]);
    });
  });

  describe.runIf(open)('further scans', () => {
    it('leave the container as it was when they fail', async () => {
      const app = open([[Clock, byHand]]);
      await rejectionOf(
        app.scan(pick('Files').addClasses(named('SystemClock')).as(Clock).onDuplicate('throw')),
      );
      expect(app.has(lib.Files)).toBe(false);
      await app.scan(pick('Files'));
      expect(app.has(lib.Files)).toBe(true);
    });

    it('register nothing twice', async () => {
      const chain = clocks('SystemClock').addDecorators(named('LateClock'));
      const app = await start([chain, chain]);
      expect((await app.getAll(Clock)).map((each) => each.now())).toEqual([11]);
      expect((await app.scan(chain)).registrations).toEqual([]);
    });

    it('share instances and contracts with earlier ones', async () => {
      const app = await start(pick('Files').as(Reader).withSingletonLifetime());
      const files = isBuiltIn ? undefined : await app.get(Reader);
      await app.scan(pick('Files').asSelf().as(Writer).withSingletonLifetime().addClasses(named('Copier')));
      const copier = await app.get(lib.Copier);
      expect(new Set([files ?? copier.own, ...Object.values(copier)]).size).toBe(1);
    });

    it('add to the lists of earlier consumers', async () => {
      const app = await start(clocks('SystemClock').addClasses(named('Wall')));
      await app.get(lib.Wall);
      await app.scan(clocks('FrozenClock'));
      expect(classNames((await app.get(lib.Wall)).clocks)).toEqual(['SystemClock', 'FrozenClock']);
    });

    it("do not take an earlier consumer's single lookup, unless a preference says so", async () => {
      const first = clocks('SystemClock').addClasses(named('Orders'));
      expect((await failure([first, clocks('FrozenClock')], lib.Orders)).code).toBe('ambiguous-service');
      const app = await start([first, clocks('FrozenClock').prefer(named('FrozenClock'))]);
      expect((await app.get(lib.Orders)).time.now()).toBe(0);
      const reversed = await start([clocks('FrozenClock').prefer(named('FrozenClock')), first]);
      expect((await reversed.get(lib.Orders)).time.now()).toBe(0);
    });

    it('give a class without a lifetime the one that another scan names', async () => {
      const [unnamed, shared] = [
        pick('Files', 'Copier').asSelf(),
        pick('Files').as(Reader, Writer).withSingletonLifetime(),
      ];
      for (const scans of [
        [unnamed, shared],
        [shared, unnamed],
      ])
        expect(new Set(Object.values(await (await start(scans)).get(lib.Copier))).size).toBe(1);
    });

    it('supply what an earlier scan lacked', async () => {
      const app = await start([pick('Orders', 'Wall'), clocks('SystemClock')]);
      expect([(await app.get(lib.Orders)).time]).toEqual((await app.get(lib.Wall)).clocks);
    });

    it("replace an earlier scan's class", async () => {
      const app = await start([clocks('SystemClock'), clocks('FrozenClock').onDuplicate('replace')]);
      expect(classNames([await app.get(Clock), ...(await app.getAll(Clock))])).toEqual([
        'FrozenClock',
        'FrozenClock',
      ]);
    });

    it("change an earlier scan's lifetime with replace-class", async () => {
      const app = await start([
        pick('SystemClock').as(Clock),
        clocks('SystemClock').onDuplicate('replace-class'),
      ]);
      expect(await app.get(Clock)).toBe(await app.get(Clock));
      expect(await app.getAll(Clock)).toHaveLength(1);
    });

    it("decorate an earlier scan's class", async () => {
      const app = await start([clocks('SystemClock').asSelf(), from().addDecorators(named('LateClock'))]);
      expect((await app.get(Clock)).inner).toBe(await app.get(lib.SystemClock));
      expect(await app.getAll(Clock)).toHaveLength(1);
    });
  });
});
