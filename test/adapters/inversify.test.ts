import { setTimeout as delay } from 'node:timers/promises';
import { Container } from 'inversify';
import { contract, token } from 'scanwire';
import { toInversify } from 'scanwire/inversify';
import { describe, expect, it } from 'vitest';
import { rejectionOf, thrownBy } from '../support/errors.js';
import {
  getAsync,
  isBoundNamed,
  isVersion6,
  unbind,
  unbindAll,
  whenDefault,
  whenParentIs,
} from './inversify-calls.js';
import * as shop from './shop.js';
import { EMITS, classNames, library, named } from './support.js';

const Clock = contract('Clock');
const CLOCK = Symbol.for('Clock');
const SOURCE = `
  import { inject, injectable, multiInject, named, optional, postConstruct, preDestroy, unmanaged } from 'inversify';
  ${isVersion6 ? '' : "import { injectFromBase } from 'inversify';"}
  const CLOCK = Symbol.for('Clock');
  export interface Clock { now(): number }
  export class SystemClock implements Clock { now() { return 1; } }
  export class FrozenClock implements Clock { now() { return 0; } }
  export interface Cache {}

  @injectable() export class Whole implements Cache {
    @inject('url') property!: string;
    events: string[] = [];
    constructor(
      @multiInject(CLOCK) readonly clocks: Clock[],
      @inject(CLOCK) @named('frozen') readonly frozen: Clock,
      @inject('absent') @optional() readonly absent?: string,
      @unmanaged() readonly mine = 3,
    ) {}
    @postConstruct() async start() { this.events.push('start ' + this.property); }
    @preDestroy() dispose() { this.events.push('stop'); }
  }
  @injectable() export class Partly {
    @inject('url') property!: string;
    started = false;
    constructor(readonly clock: Clock, @inject('url') readonly url: string, readonly all: Clock[], readonly extra = 4) {}
    @postConstruct() start() { this.started = true; }
  }
  @injectable() export class Base { @inject('url') property!: string; }
  @injectable() ${isVersion6 ? '' : '@injectFromBase()'} export class Heir extends Base { constructor(readonly clock: Clock) { super(); } }
  @injectable() export class Late implements Clock {
    constructor(@inject(CLOCK) readonly inner: Clock) {}
    now() { return this.inner.now() + 10; }
  }
  @injectable('Singleton') export class Memory implements Cache {}
  @injectable('Request') export class Work {}
  export class Job { constructor(readonly one: Work, readonly other: Work) {} }
  @injectable() export class Broken { constructor(@named('x') readonly clock: Clock) {} }
  @injectable() export class ByHand { constructor(@inject(CLOCK) readonly clock: Clock) {} }
`;

describe.each(EMITS)('classes with Inversify decorators, $title', async ({ metadata }) => {
  const { lib, pick } = await library(SOURCE, { metadata });
  const clock = () => pick('SystemClock').asImplementedInterfaces().withSingletonLifetime();
  const scanned = async (chain) => {
    const container = new Container();
    container.bind('url').toConstantValue('db://x');
    const target = toInversify(container, { identifiers: { Clock: CLOCK } });
    await chain.into(target);
    return { container, target };
  };
  const whole = () =>
    clock()
      .addClasses(named('FrozenClock'))
      .as(Clock)
      .withKey('frozen')
      .addClasses(named('Whole'))
      .asSelfWithInterfaces()
      .withSingletonLifetime();

  it('keep every kind of injection', async () => {
    const made = await (await scanned(whole())).container.getAsync(lib.Whole);
    expect(classNames([made, ...made.clocks, made.frozen])).toEqual(['Whole', 'SystemClock', 'FrozenClock']);
    expect(made).toMatchObject({ property: 'db://x', absent: undefined, mine: 3 });
  });

  it.each([
    ['unbindAll', unbindAll],
    ['unbind', (container) => unbind(container, lib.Whole)],
  ])('run each hook once, up to %s', async (_, end) => {
    const { container, target } = await scanned(whole());
    const made = await container.getAsync(target.identifierOf(contract('Cache')));
    expect(await container.getAsync(lib.Whole)).toBe(made);
    await end(container);
    expect(made.events).toEqual(['start db://x', 'stop']);
  });

  it('get their plain parameters by type, and are not changed by it', async () => {
    const { container } = await scanned(clock().addClasses(named('Partly', 'Heir')));
    const time = container.get(CLOCK);
    expect(container.get(lib.Partly)).toEqual({
      clock: time,
      url: 'db://x',
      all: [time],
      extra: 4,
      property: 'db://x',
      started: true,
    });
    expect(container.get(lib.Heir)).toEqual({ clock: time, property: 'db://x' });
    const other = new Container();
    expect(() => (other.bind(lib.Partly).toSelf(), other.get(lib.Partly))).toThrow(
      /missing (metadata|required @inject)|found unexpected missing|serviceIdentifier: Object/i,
    );
  });

  it('take a named argument before their decorator', async () => {
    const { container } = await scanned(clock().addClasses(named('Partly')).withArguments({ url: 'mine' }));
    expect(container.get(lib.Partly).url).toBe('mine');
  });

  it('decorate the service that they @inject', async () => {
    expect((await scanned(clock().addDecorators(named('Late')))).container.get(CLOCK).now()).toBe(11);
  });

  it.skipIf(isVersion6)('keep their own scope', async () => {
    const { container } = await scanned(pick('Memory', 'Work', 'Job'));
    expect(container.get(lib.Memory)).toBe(container.get(lib.Memory));
    const job = container.get(lib.Job);
    expect(job.one).toBe(job.other);
    expect(container.get(lib.Job).one).not.toBe(job.one);
  });

  it('fail the scan before anything is bound when Inversify rejects them', async () => {
    const container = new Container();
    const error = await rejectionOf(pick('SystemClock', 'Broken').into(toInversify(container)));
    expect([error.code, error.message]).toEqual([
      'invalid-decorators',
      expect.stringContaining('decorators of Broken'),
    ]);
    expect(container.isBound(lib.SystemClock)).toBe(false);
  });

  it('are shared by the containers that a prepared scan fills, and their instances are not', async () => {
    const prepared = await whole().addClasses(named('Partly')).withSingletonLifetime().prepare();
    const made = [];
    for (let round = 0; round < 2; round++) {
      const { container } = await scanned(prepared);
      made.push(container.get(lib.Partly), await container.getAsync(lib.Whole));
      expect(made.at(-2).clock).toBe(container.get(CLOCK));
    }
    expect(new Set(made).size).toBe(4);
  });

  it('let a class bound by hand take a scanned interface', async () => {
    const { container } = await scanned(clock());
    container.bind(lib.ByHand).toSelf();
    expect(container.get(lib.ByHand).clock).toBe(container.get(CLOCK));
  });
});

describe('toInversify', () => {
  const { lib, pick, from } = shop;
  const clock = () => pick('SystemClock').as(Clock).withSingletonLifetime();
  const into = (chain, container) => chain.into(toInversify(container, { identifiers: { Clock: CLOCK } }));

  it('refuses the scoped lifetime by name', async () => {
    const error = await rejectionOf(into(pick('Files').withScopedLifetime(), new Container()));
    expect(error.message).toMatch(
      /^Files \(lib\/app.ts:\d+\) is scoped, but Inversify has no such lifetime.\n {2}Make it singleton or transient.$/,
    );
    expect(error).toMatchObject({ container: 'Inversify', feature: 'lifetime', class: lib.Files });
  });

  it("keeps a transient transient under the container's default scope", async () => {
    const container = new Container({ defaultScope: 'Singleton' });
    await into(pick('SystemClock').asSelfWithInterfaces().withTransientLifetime(), container);
    expect(container.get(CLOCK)).not.toBe(container.get(CLOCK));
  });

  it.each([
    ['Singleton', { inOneGet: true, acrossGets: true }],
    ['Request', { inOneGet: true, acrossGets: false }],
    ['Transient', { inOneGet: false, acrossGets: false }],
  ])('gives a rule without a lifetime the default scope %s', async (defaultScope, shared) => {
    const container = new Container({ defaultScope });
    await into(pick('Files', 'Copier').asSelfWithInterfaces(), container);
    const [one, other] = [container.get(lib.Copier), container.get(lib.Copier)];
    expect({ inOneGet: new Set(Object.values(one)).size === 1, acrossGets: one.own === other.own }).toEqual(
      shared,
    );
  });

  it('binds a generic family under its mapped identifier, with its keys', async () => {
    const { pick } = await library(`
      export interface Step<T = string> {} export class Trim implements Step {}
      export interface Sorter<T> {} export class Quick<T> implements Sorter<T> {}
      export class Smtp {}`);
    const container = new Container();
    await pick('Trim')
      .asImplementedInterfaces()
      .withKey('trim')
      .addClasses(named('Quick'))
      .asImplementedInterfaces()
      .addClasses(named('Smtp'))
      .as(token('Mail'))
      .into(toInversify(container, { identifiers: { Step: 'STEP', Sorter: 'SORTER', Mail: 'MAIL' } }));
    expect(
      classNames([await getAsync(container, 'STEP', 'trim'), container.get('SORTER'), container.get('MAIL')]),
    ).toEqual(['Trim', 'Quick', 'Smtp']);
    expect(isBoundNamed(container, 'STEP', 'other')).toBe(false);
  });

  it('lets a rebind of a mapped class reach its interfaces', async () => {
    const container = new Container();
    await pick('SystemClock')
      .asSelfWithInterfaces()
      .into(toInversify(container, { identifiers: ({ name }) => name }));
    await unbind(container, 'SystemClock');
    container.bind('SystemClock').toConstantValue('fake');
    expect(container.getAll('Clock')).toEqual(['fake']);
  });

  it('is the parent that a contextual binding asks for, and is activated once', async () => {
    const container = new Container();
    whenParentIs(container.bind(CLOCK).toConstantValue('for orders'), lib.Orders);
    let activations = 0;
    container.onActivation(lib.Orders, (_, orders) => (activations++, orders));
    await into(pick('Orders').withSingletonLifetime(), container);
    expect([container.get(lib.Orders).time, container.get(lib.Orders).time, activations]).toEqual([
      'for orders',
      'for orders',
      1,
    ]);
  });

  it('follows a rebind, and scans afresh after a restore', async () => {
    const container = new Container();
    await into(pick('Orders'), container);
    container.snapshot();
    await into(clock(), container);
    await unbind(container, CLOCK);
    container.bind(CLOCK).toConstantValue('fake');
    expect(container.get(lib.Orders).time).toBe('fake');
    container.restore();
    expect((await into(clock().addClasses(named('Orders')), container)).registrations).toHaveLength(1);
    expect(container.get(lib.Orders).time.now()).toBe(1);
  });

  it("keeps an earlier scan's keyed bindings when it replaces one made by hand", async () => {
    const container = new Container();
    await into(pick('FrozenClock').as(Clock).withKey('frozen'), container);
    whenDefault(container.bind(CLOCK).toConstantValue('old'));
    await into(clock().onDuplicate('replace'), container);
    expect([container.get(CLOCK).now(), (await getAsync(container, CLOCK, 'frozen')).now()]).toEqual([1, 0]);
  });

  function withResolvedClock(deactivate) {
    const container = new Container();
    container.bind(CLOCK).toConstantValue('old').onDeactivation(deactivate);
    container.get(CLOCK);
    return container;
  }

  it('waits for the async deactivation of a singleton that it replaces', async () => {
    const closed: unknown[] = [];
    const container = withResolvedClock(async (old) => void closed.push(await delay(5, old)));
    await into(clock().onDuplicate('replace'), container);
    expect([closed, classNames(container.getAll(CLOCK))]).toEqual([['old'], ['SystemClock']]);
  });

  it('registers nothing when that deactivation fails, and takes a later scan', async () => {
    const container = withResolvedClock(() => Promise.reject(new Error('still in use')));
    const chain = clock().onDuplicate('replace').addClasses(named('Orders'));
    expect(await rejectionOf(into(chain, container))).toMatchObject({
      code: 'deactivation-failed',
      message: expect.stringMatching(/a service that the scan replaces: .*still in use/),
    });
    expect([container.get(CLOCK), container.isBound(lib.Orders)]).toEqual(['old', false]);
    await into(pick('Orders'), container);
    expect(container.get(lib.Orders).time).toBe('old');
  });

  const replacingNow = async (container) => {
    const prepared = await clock().onDuplicate('replace').addClasses(named('Orders')).prepare();
    return () => prepared.intoSync(toInversify(container, { identifiers: { Clock: CLOCK } }));
  };

  // From 7.0 to 8.0 there is no harmless way to learn that.
  it.runIf(isVersion6 || 'inspectCurrentPlan' in Container.prototype)(
    'replaces at once what has no instance yet',
    async () => {
      const container = new Container();
      container
        .bind(CLOCK)
        .toDynamicValue(() => 'old')
        .inSingletonScope();
      (await replacingNow(container))();
      expect(classNames(container.getAll(CLOCK))).toEqual(['SystemClock']);
    },
  );

  it('changes nothing when intoSync would have to deactivate an instance', async () => {
    const closed: unknown[] = [];
    const container = withResolvedClock(async (old) => void closed.push(old));
    expect(thrownBy(await replacingNow(container)).code).toBe('sync-unavailable');
    await delay(1);
    expect([closed, container.get(CLOCK), container.isBound(lib.Orders)]).toEqual([[], 'old', false]);
    await into(clock().onDuplicate('replace'), container);
    expect(closed).toEqual(['old']);
  });

  describe('a prepared scan', () => {
    const fill = (prepared, container = new Container(), identifiers = { Clock: CLOCK }) => {
      const report = prepared.intoSync(toInversify(container, { identifiers }));
      return { container, report };
    };

    it('is planned once for containers that are alike, and anew for one that holds a service', async () => {
      const prepared = await clock().onDuplicate('skip').addClasses(named('Orders')).prepare();
      const [first, second] = [fill(prepared), fill(prepared)];
      expect(second.report).toBe(first.report);
      expect(second.container.get(lib.Orders).time).toBe(second.container.get(CLOCK));
      expect(second.container.get(CLOCK)).not.toBe(first.container.get(CLOCK));
      const holding = new Container();
      holding.bind(CLOCK).toConstantValue('mine');
      expect(fill(prepared, holding).container.get(lib.Orders).time).toBe('mine');
      expect(fill(prepared).container.get(lib.Orders).time.now()).toBe(1);
    });

    it.each([
      ['objects', (id) => ({ Clock: id })],
      [
        'functions',
        (id) =>
          ({ name }) =>
            name === 'Clock' ? id : undefined,
      ],
    ])('follows identifiers that differ, as %s', async (_, naming) => {
      const prepared = await clock().prepare();
      const bound = ['a', 'a', 'b'].map((id) => fill(prepared, new Container(), naming(id)).container);
      expect(bound.map((each) => [each.isBound('a'), each.isBound('b')])).toEqual([
        [true, false],
        [true, false],
        [false, true],
      ]);
    });

    it("notices each container's default scope", async () => {
      const prepared = await pick('SystemClock').as(Clock).prepare();
      fill(prepared);
      const container = new Container({ defaultScope: 'Singleton' });
      fill(prepared, container);
      expect(container.get(CLOCK)).toBe(container.get(CLOCK));
    });

    it('can be continued in one container, whatever was resolved in another', async () => {
      const prepared = await clock().addClasses(named('Zones')).prepare();
      const [first, second] = [fill(prepared).container, fill(prepared).container];
      first.get(CLOCK);
      await into(
        from().addDecorators(named('LateClock')).addClasses(named('FrozenClock')).as(Clock).withKey('frozen'),
        second,
      );
      expect(
        [first, second].map((each) => [each.get(CLOCK).now(), each.get(lib.Zones).clocks.keys()]),
      ).toEqual([
        [1, []],
        [11, ['frozen']],
      ]);
    });
  });

  it('refuses to decorate a singleton that it would have to make again', async () => {
    const container = new Container();
    await into(clock(), container);
    const made = container.get(CLOCK);
    const error = await rejectionOf(into(from().addDecorators(named('LateClock')), container));
    expect(error.message).toContain('whose singleton already exists, but Inversify would make a second one');
    expect(container.get(CLOCK)).toBe(made);
  });
});
