import { InjectionMode, RESOLVER, asClass, asValue, createContainer } from 'awilix';
import { camelCase } from 'awilix/lib/camel-case.js';
import { all, contract, keyed, scan } from 'scanwire';
import { toAwilix } from 'scanwire/awilix';
import { describe, expect, it } from 'vitest';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { Project } from '../support/project.js';
import * as shop from './shop.js';
import { library, named } from './support.js';

const Clock = contract('Clock');
const namesIn = (container) => Object.keys(container.registrations).sort();
const scanned = async (chain, containerOptions?, options?) => {
  const container = createContainer(containerOptions);
  await chain.into(toAwilix(container, options));
  return container;
};

describe('names', () => {
  const { lib, pick } = shop;

  it('are camel-cased, and distinct for keys, lists and the members of a family', async () => {
    const chain = pick('SystemClock', 'CreateHandler', 'RemoveHandler').asImplementedInterfaces();
    const container = await scanned(
      chain.addClasses(named('FrozenClock')).asSelfWithInterfaces().withKey('on-hold'),
    );
    expect(namesIn(container)).toEqual([
      'clock',
      'clockOnHold',
      'everyClock',
      'everyClockOnHold',
      'everyHandler',
      'everyHandlerOfCreate',
      'everyHandlerOfRemove',
      'frozenClockOnHold',
      'handlerOfCreate',
      'handlerOfRemove',
    ]);
  });

  it.each([
    'OrderService',
    'HTMLParser',
    'IOrders',
    'S3Store',
    'OAuth2Client',
    'Base64',
    'SQL',
    'K8sAPI',
    'order_2fa',
  ])('give %s the name that loadModules gives it', (name) => {
    expect(toAwilix(createContainer()).identifierOf({ [name]: class {} }[name])).toBe(camelCase(name));
  });

  it('can be chosen, and stay for later scans', async () => {
    const name = ({ service, list, defaultName }) =>
      service === lib.Orders || list ? undefined : `${defaultName}Port`;
    const container = await scanned(pick('SystemClock').as(Clock), {}, { name });
    await pick('Orders').into(toAwilix(container));
    expect(namesIn(container)).toEqual(['clockPort', 'everyClockPort', 'orders']);
    expect(container.cradle.orders.time.now()).toBe(1);
  });

  it('may not be shared by two services', async () => {
    const file = 'export interface Store {} export class NAME implements Store {}';
    const project = new Project({
      'a/store.ts': file.replace('NAME', 'A'),
      'b/store.ts': file.replace('NAME', 'B'),
    });
    const chain = (...folders) =>
      scan(project.root, { import: (url) => import(url), cache: false })
        .from(...folders)
        .addClasses()
        .asImplementedInterfaces();
    const container = createContainer();
    const error = await rejectionOf(chain('a', 'b').into(toAwilix(container)));
    expect([error.code, error.message]).toEqual([
      'name-clash',
      'Store (a/store.ts:1) and Store (b/store.ts:1) would both be "store" in awilix.\n' +
        '  Give one of them another identifier, with the "name" or "identifiers" option.',
    ]);
    expect(Reflect.ownKeys(container.registrations)).toEqual([]);

    await chain('a').into(toAwilix(container));
    expect((await rejectionOf(chain('b').onDuplicate('skip').into(toAwilix(container)))).code).toBe(
      'name-clash',
    );
    await chain('b').into(
      toAwilix(container, { identifiers: [[contract('Store', 'b/store'), 'otherStore']] }),
    );
    expect(
      [container.cradle.store, container.cradle.otherStore].map((each) => each.constructor.name),
    ).toEqual(['A', 'B']);
  });

  it('must be given for a key that is an object', async () => {
    const key = {};
    const chain = pick('SystemClock').as(Clock).withKey(key);
    expect((await rejectionOf(scanned(chain))).message).toMatch(
      /^Clock with an object key has no name that can be used/,
    );
    const container = await scanned(chain, {}, { identifiers: [[keyed(Clock, key), 'special']] });
    expect(container.cradle.special.now()).toBe(1);
  });

  it('must be strings or symbols', () => {
    expect(thrownBy(() => toAwilix(createContainer(), { identifiers: { Clock: lib.Files } })).code).toBe(
      'invalid-argument',
    );
  });
});

describe('classes written for awilix', async () => {
  const { lib, pick } = await library(
    `
    import { RESOLVER } from 'awilix';
    export interface Db {} export interface Clock {}
    export class SystemClock implements Clock {}
    interface ReportDeps { db: Db; url: string }
    export class Destructured {
      readonly got;
      constructor({ db, replica, url, time, rounds = 3 }: { db: Db; replica: Db; url: string; time: Clock; rounds?: number }) {
        this.got = [db, replica, url, time.constructor.name, rounds];
      }
    }
    export class Typed { readonly got; constructor(deps: ReportDeps) { this.got = [deps.db, deps.url]; } }
    export class Loose { readonly got; constructor(opts: any) { this.got = [opts.db, opts.url]; } }
    export class Classic {
      readonly got;
      constructor(db: Db, replica: Db, url: string, time: Clock, rounds = 3) { this.got = [db, replica, url, time.constructor.name, rounds]; }
    }
    export class Inline {
      static [RESOLVER] = {
        name: 'special', lifetime: 'SINGLETON', injectionMode: 'CLASSIC',
        injector: () => ({ timeout: 20 }), dispose: (inline: Inline) => inline.closed++,
      };
      closed = 0;
      constructor(readonly timeout: number, readonly url: string) {}
      dispose() { this.closed += 10; }
    }
    export class Tuned { readonly tries; constructor({ tries }: { tries: number } = { tries: 2 }) { this.tries = tries; } }
    export class Needy { constructor(readonly url: string) {} }
  `,
    { metadata: false },
  );
  const values = { db: asValue('main'), replica: asValue('copy'), url: asValue('db://x') };
  const withClock = (...names) =>
    pick(...names)
      .addClasses(named('SystemClock'))
      .as(Clock);

  it.each([
    ['Destructured', InjectionMode.PROXY],
    ['Classic', InjectionMode.CLASSIC],
  ])('%s gets by name what is registered by hand, and the rest by type', async (name, injectionMode) => {
    const before = createContainer({ injectionMode }).register(values);
    await withClock(name).into(toAwilix(before));
    const after = (await scanned(withClock(name), { injectionMode })).register(values);
    for (const container of [before, after])
      expect(container.resolve(name.toLowerCase()).got).toEqual(['main', 'copy', 'db://x', 'SystemClock', 3]);
  });

  it('get the cradle of the scope that makes them', async () => {
    const scope = (await scanned(pick('Typed', 'Loose'))).createScope().register(values);
    expect([scope.cradle.typed.got, scope.cradle.loose.got]).toEqual(Array(2).fill(['main', 'db://x']));
  });

  // awilix 10.0.0 does not export it.
  it.runIf(RESOLVER)('keep their inline options', async () => {
    const container = (await scanned(pick('Inline'))).register(values);
    const inline = container.cradle.special;
    expect([container.cradle.special === inline, inline.timeout, inline.url]).toEqual([true, 20, 'db://x']);
    await container.dispose();
    expect(inline.closed).toBe(1);
  });

  it('keep the default of an options object', async () => {
    expect((await scanned(pick('Tuned'))).cradle.tuned.tries).toBe(2);
  });

  it('never get the cradle in place of a string', async () => {
    expect((await rejectionOf(scanned(pick('Needy')))).code).toBe('unknown-parameter');
  });

  it('can be registered by hand and take scanned services', async () => {
    const container = (
      await scanned(pick('SystemClock').as(Clock), {}, { identifiers: { Clock: 'time' } })
    ).register(values);
    expect(container.build(asClass(lib.Classic).classic()).got[3]).toBe('SystemClock');
  });
});

describe('toAwilix', () => {
  const { lib, pick, from } = shop;

  it("registers awilix's own lifetimes", async () => {
    const chain = pick('Files').withSingletonLifetime().addClasses(named('Socket')).withScopedLifetime();
    const { registrations } = await scanned(chain.addClasses(named('Wallet')));
    expect(['files', 'socket', 'wallet'].map((name) => registrations[name].lifetime)).toEqual([
      'SINGLETON',
      'SCOPED',
      'TRANSIENT',
    ]);
  });

  it('disposes a scoped instance with its scope', async () => {
    const scope = (await scanned(pick('Files').asSelfWithInterfaces().withScopedLifetime())).createScope();
    const [files] = [scope.cradle.reader, scope.cradle.writer];
    await scope.dispose();
    expect(files.disposals).toBe(1);
  });

  it('decorates a singleton that already exists, and leaves it its disposer', async () => {
    let disposals = 0;
    const container = createContainer().register(
      'clock',
      asClass(lib.SystemClock)
        .singleton()
        .disposer(() => disposals++),
    );
    const made = container.cradle.clock;
    await from().addDecorators(named('LateClock')).into(toAwilix(container));
    expect(container.cradle.clock.inner).toBe(made);
    await container.dispose();
    expect(disposals).toBe(1);
  });

  it('uses a list that is registered by hand, and will not add to it', async () => {
    const container = createContainer().register('mine', asValue(['a']));
    const target = toAwilix(container, { identifiers: [[all(Clock), 'mine']] });
    await pick('Wall').into(target);
    expect(container.cradle.wall.clocks).toEqual(['a']);
    expect((await rejectionOf(pick('SystemClock').as(Clock).into(target))).feature).toBe('list');
  });

  it('lets an override of a class reach its other services and its lists', async () => {
    const container = await scanned(pick('SystemClock').asSelfWithInterfaces().withSingletonLifetime(), {
      strict: true,
    });
    const fake = { now: () => 100 };
    container.register('systemClock', asValue(fake));
    expect([container.cradle.clock, ...container.cradle.everyClock]).toEqual([fake, fake]);
  });

  it('names the rivals when one of several is resolved', async () => {
    const container = await scanned(pick('SystemClock', 'FrozenClock').as(Clock));
    expect(thrownBy(() => container.cradle.clock).code).toBe('ambiguous-service');
  });

  it('satisfies strict mode, or refuses beforehand', async () => {
    const chain = (lifetime) =>
      pick('SystemClock')
        .as(Clock)
        .withLifetime(lifetime)
        .addClasses(named('Wall', 'Orders'))
        .withSingletonLifetime();
    const container = await scanned(chain('singleton'), { strict: true });
    expect(container.cradle.wall.clocks).toEqual([container.cradle.orders.time]);
    const error = await rejectionOf(scanned(chain('transient'), { strict: true }));
    expect(error.problems[0].message).toMatch(
      /is singleton and takes Clock, which is transient, but awilix forbids that in strict mode/,
    );

    const scope = createContainer({ strict: true }).createScope();
    await expect(
      pick('Files').addClasses(named('Socket')).withSingletonLifetime().into(toAwilix(scope)),
    ).rejects.toThrow(/singleton on a scoped/);
    expect(Reflect.ownKeys(scope.registrations)).toEqual([]);
  });
});
