import 'reflect-metadata';
import { contract, keyed } from 'scanwire';
import { toTsyringe } from 'scanwire/tsyringe';
import { Lifecycle, container as globalContainer, inject } from 'tsyringe';
import { describe, expect, it } from 'vitest';
import { rejectionOf, thrownBy } from '../support/errors.js';
import * as shop from './shop.js';
import { EMITS, classNames, library, named } from './support.js';

const Clock = contract('Clock');
const hasOptional = inject.length > 1;
const SOURCE = `
  import { Lifecycle, delay, inject, injectAll, injectWithTransform, injectable, scoped, singleton } from 'tsyringe';
  export interface Clock { now(): number }
  export class SystemClock implements Clock { now() { return 1; } }
  export class FrozenClock implements Clock { now() { return 0; } }
  export class Upper { transform(text: string) { return text.toUpperCase(); } }
  export class Work {}

  @injectable() export class Whole {
    constructor(
      @inject('url') readonly url: string,
      @injectAll('Clock') readonly clocks: Clock[],
      @injectWithTransform('url', Upper) readonly loud: string,
      ${hasOptional ? "@inject('absent', { isOptional: true })" : ''} readonly absent?: string,
    ) {}
  }
  @injectable() export class Partly {
    constructor(readonly clock: Clock, @inject('url') readonly url: string, readonly upper: Upper) {}
  }
  export class Heir extends Partly {}
  @injectable() export class Late implements Clock {
    constructor(@inject('Clock') readonly inner: Clock, @inject('url') readonly url: string) {}
    now() { return this.inner.now() + 10; }
  }
  export interface Cache {}
  @singleton() export class Memory implements Cache {
    disposals = 0;
    constructor(@inject('url') readonly url: string, readonly clock: Clock) {}
    dispose() { this.disposals++; }
  }
  export class Pages { constructor(readonly cache: Cache, readonly memory: Memory) {} }
  @scoped(Lifecycle.ContainerScoped) export class Session implements Cache {}
  @injectable() export class Left { constructor(@inject(delay(() => Right)) readonly right: any) {} name = 'left'; }
  @injectable() export class Right { constructor(@inject(delay(() => Left)) readonly left: Left) {} }
  export class Step { constructor(readonly work: Work) {} }
  export class Job { constructor(readonly step: Step, readonly work: Work) {} }
`;

describe.each(EMITS)('classes with tsyringe decorators, $title', async ({ metadata }) => {
  const { lib, pick } = await library(SOURCE, { metadata });
  const clock = () => pick('SystemClock').asImplementedInterfaces().withSingletonLifetime();
  const scanned = async (chain) => {
    const container = globalContainer.createChildContainer().registerInstance('url', 'db://x');
    const target = toTsyringe(container, { identifiers: { Clock: 'Clock' } });
    await chain.into(target);
    return { container, target };
  };

  it('keep every kind of injection', async () => {
    const { container } = await scanned(pick('*Clock').asImplementedInterfaces().addClasses(named('Whole')));
    const whole = container.resolve(lib.Whole);
    expect(whole).toMatchObject({ url: 'db://x', loud: 'DB://X', absent: undefined });
    expect(classNames([whole, ...whole.clocks])).toEqual(['Whole', 'SystemClock', 'FrozenClock']);
  });

  it('get their plain parameters by type, inherited ones too', async () => {
    const { container } = await scanned(clock().addClasses(named('Partly', 'Heir')));
    for (const type of [lib.Partly, lib.Heir]) {
      expect(container.resolve(type)).toEqual({
        clock: container.resolve('Clock'),
        url: 'db://x',
        upper: {},
      });
      expect(classNames(Object.values(container.resolve(type)))).toEqual(['SystemClock', 'String', 'Upper']);
    }
  });

  it('take a named argument before their decorator, in that container only', async () => {
    const { container } = await scanned(clock().addClasses(named('Partly')).withArguments({ url: 'mine' }));
    expect(container.resolve(lib.Partly).url).toBe('mine');
    expect((await scanned(clock().addClasses(named('Partly')))).container.resolve(lib.Partly).url).toBe(
      'db://x',
    );
  });

  it('decorate the service that they @inject', async () => {
    const { container } = await scanned(clock().addDecorators(named('Late')));
    expect([container.resolve('Clock').now(), container.resolve('Clock').url]).toEqual([11, 'db://x']);
  });

  it('stay the one @singleton(), whatever the rule says', async () => {
    const chain = clock().addClasses(named('Memory')).asSelfWithInterfaces().addClasses(named('Pages'));
    const { container } = await scanned(chain);
    const { cache, memory } = container.resolve(lib.Pages);
    expect(
      new Set([cache, memory, ...container.resolveAll(lib.Memory), globalContainer.resolve(lib.Memory)]).size,
    ).toBe(1);
    expect([memory.url, memory.clock.now()]).toEqual(['db://x', 1]);
    await container.dispose();
    expect(memory.disposals).toBe(1);
  });

  it('count as registered under any strategy but "append"', async () => {
    const { container } = await scanned(pick('Session').asSelfWithInterfaces().onDuplicate('skip'));
    expect(container.resolveAll(lib.Session)).toHaveLength(1);
    expect((await rejectionOf(scanned(pick('Session').onDuplicate('throw')))).code).toBe(
      'duplicate-registration',
    );
  });

  it('refuse a second class under their own', async () => {
    const chain = pick('Session').addClasses(named('Work')).as(lib.Session);
    expect((await rejectionOf(scanned(chain))).feature).toBe('decorated-class');
  });

  it('stay @scoped()', async () => {
    const { container, target } = await scanned(
      pick('Session').asImplementedInterfaces().withSingletonLifetime(),
    );
    const child = container.createChildContainer();
    expect(child.resolve(target.identifierOf(contract('Cache')))).toBe(child.resolve(lib.Session));
    expect(child.resolve(lib.Session)).not.toBe(container.resolve(lib.Session));
  });

  it('keep a cycle that delay() breaks', async () => {
    const { container } = await scanned(pick('Left', 'Right').withSingletonLifetime());
    expect(container.resolve(lib.Right).left.name).toBe('left');
  });

  it.runIf(hasOptional)('let a class registered by hand take a scanned interface', async () => {
    const { container } = await scanned(clock());
    expect(container.resolve(lib.Whole).clocks).toEqual([container.resolve('Clock')]);
  });

  it('share a resolution-scoped dependency', async () => {
    const { container } = await scanned(pick('Step', 'Job'));
    container.register(lib.Work, lib.Work, { lifecycle: Lifecycle.ResolutionScoped });
    const job = container.resolve(lib.Job);
    expect(job.step.work).toBe(job.work);
    expect(container.resolve(lib.Job).work).not.toBe(job.work);
  });
});

describe('toTsyringe', () => {
  const { lib, pick } = shop;
  const clock = () => pick('SystemClock').as(Clock).withSingletonLifetime().addClasses(named('Orders'));

  it('scans afresh after a reset, and survives clearInstances', async () => {
    const container = globalContainer.createChildContainer();
    await clock().into(toTsyringe(container));
    const first = container.resolve(lib.Orders).time;
    container.clearInstances();
    expect(container.resolve(lib.Orders).time).not.toBe(first);
    container.reset();
    expect((await clock().into(toTsyringe(container))).registrations).toHaveLength(2);
    expect(container.resolve(lib.Orders).time.now()).toBe(1);
  });

  it('lets a child container override what a scanned class takes', async () => {
    const container = globalContainer.createChildContainer();
    const target = toTsyringe(container);
    await clock().into(target);
    const child = container
      .createChildContainer()
      .registerInstance(target.identifierOf(Clock), { now: () => 9 });
    expect(child.resolve(lib.Orders).time.now()).toBe(9);
  });

  it("replaces a parent's registration, but refuses to replace the container's own", async () => {
    const parent = globalContainer.createChildContainer().registerInstance('Clock', { now: () => 9 });
    const replacing = (container) =>
      pick('SystemClock')
        .as(Clock)
        .onDuplicate('replace')
        .addClasses(named('Wall'))
        .into(toTsyringe(container, { identifiers: { Clock: 'Clock' } }));
    const child = parent.createChildContainer();
    await replacing(child);
    expect(classNames(child.resolveAll('Clock'))).toEqual(['SystemClock']);
    expect((await rejectionOf(replacing(parent))).message).toBe(
      'The scan would remove Clock, which is registered by hand, but tsyringe cannot remove it.\n' +
        "  Delete that registration, or use onDuplicate('append') or onDuplicate('skip').",
    );
    expect(parent.isRegistered(lib.Wall)).toBe(false);
  });

  it('gathers a whole generic family under one mapped token', async () => {
    const container = globalContainer.createChildContainer();
    await pick('*Handler')
      .asImplementedInterfaces()
      .into(toTsyringe(container, { identifiers: { Handler: 'handlers' } }));
    expect(container.resolveAll('handlers').map((each) => each.run())).toEqual([
      'create',
      'remove',
      'wallet',
    ]);
  });

  it('puts a keyed registration under its mapped token', async () => {
    const container = globalContainer.createChildContainer();
    await pick('SystemClock')
      .as(Clock)
      .withKey('live')
      .into(toTsyringe(container, { identifiers: [[keyed(Clock, 'live'), 'live']] }));
    expect(container.resolve('live').now()).toBe(1);
  });

  it('takes a primary class that is also the last', async () => {
    const container = globalContainer.createChildContainer();
    const target = toTsyringe(container);
    await pick('SystemClock').as(Clock).addClasses(named('AtomicClock')).as(Clock).into(target);
    expect(container.resolve(target.identifierOf(Clock)).now()).toBe(2);
  });

  it('lets an override of a class reach its other services, its lists and its decorators', async () => {
    const container = globalContainer.createChildContainer();
    await pick('SystemClock')
      .asSelfWithInterfaces()
      .withSingletonLifetime()
      .addClasses(named('Wall', 'Orders'))
      .addDecorators(named('LateClock'))
      .into(toTsyringe(container, { identifiers: { SystemClock: 'system', Clock: 'clocks' } }));
    container.registerInstance('system', { now: () => 100 });
    const reached = [
      ...container.resolveAll('clocks'),
      ...container.resolve(lib.Wall).clocks,
      container.resolve(lib.Orders).time,
    ];
    expect(reached.map((each) => each.now())).toEqual([110, 110, 110]);
  });

  it('lets an override of a class reach the list of its generic family', async () => {
    const container = globalContainer.createChildContainer();
    await pick('*Handler').asSelfWithInterfaces().addClasses(named('Bus')).into(toTsyringe(container));
    const child = container.createChildContainer().registerInstance(lib.CreateHandler, { run: () => 'fake' });
    const runs = (scope) => scope.resolve(lib.Bus).commands.map((each) => each.run());
    expect([runs(child), runs(container)]).toEqual([
      ['fake', 'remove'],
      ['create', 'remove'],
    ]);
  });

  it('rejects what is not a container', () => {
    expect(thrownBy(() => toTsyringe({})).message).toBe(
      'toTsyringe() needs a tsyringe container, but got an object.',
    );
  });
});
