import { Module, Scope } from '@nestjs/common';
import { ModulesContainer, NestFactory } from '@nestjs/core';
import { all, contract } from 'scanwire';
import { toNestModule } from 'scanwire/nest';
import { describe, expect, it } from 'vitest';
import { rejectionOf } from '../support/errors.js';
import * as shop from './shop.js';
import { startNest } from './start-nest.js';
import { EMITS, classNames, library, named } from './support.js';

const Clock = contract('Clock');
const SOURCE = `
  import { Controller, Get, Inject, Injectable, Optional, Param, Scope, SetMetadata, UseGuards, forwardRef } from '@nestjs/common';
  import { ModuleRef, REQUEST, Reflector } from '@nestjs/core';
  export interface Clock { now(): number }
  export class SystemClock implements Clock { now() { return 1; } }
  export interface Cache {}
  export interface Absent {}

  @Injectable() export class Partly implements Cache {
    @Inject('url') property!: string;
    events: string[] = [];
    constructor(
      readonly clock: Clock,
      @Inject('url') readonly url: string,
      @Optional() @Inject('absent') readonly absent: string,
      @Optional() readonly alsoAbsent: Absent,
      readonly ref: ModuleRef,
    ) {}
    onModuleInit() { this.events.push('init ' + this.property); }
    onModuleDestroy() { this.events.push('destroy'); }
    dispose() { this.events.push('dispose'); }
  }
  export class Hooked { events: string[] = []; onModuleDestroy() { this.dispose(); } dispose() { this.events.push('dispose'); } }
  export class Starter { started = 0; onModuleInit() { this.started++; } }
  @SetMetadata('command', 'charge') export class Discovered implements Cache { constructor(@Inject('url') readonly url: string) {} }
  export class Caller { constructor(readonly now: Cache, readonly later: () => Cache, readonly all: Cache[]) {} }
  export class Listener { @SetMetadata('event', 'paid') onPaid() {} }
  export class ListenerHeir extends Listener {}
  export class Plain { constructor(@Inject('url') readonly url: string) {} }
  @Injectable() export class Late implements Clock {
    constructor(@Inject('CLOCK') readonly inner: Clock) {}
    now() { return this.inner.now() + 10; }
  }
  @Injectable() export class Left { constructor(@Inject(forwardRef(() => Right)) readonly right: any) {} }
  @Injectable() export class Right { constructor(@Inject(forwardRef(() => Left)) readonly left: Left) {} }
  @Injectable() export class ByHand { constructor(@Inject('CLOCK') readonly clock: Clock) {} }

  export interface Visitor { name(): string }
  @Injectable({ scope: Scope.REQUEST }) export class HeaderVisitor implements Visitor {
    constructor(@Inject(REQUEST) private request: any) {}
    name() { return this.request.headers['x-name']; }
  }
  @Injectable() export class Greeter {
    constructor(private visitor: Visitor, private clock: Clock) {}
    greet() { return this.visitor.name() + ' at ' + this.clock.now(); }
  }
  @Injectable() export class Guard { canActivate(context: any) { return context.getClass() === GreetController; } }
  @Controller('greet') @UseGuards(Guard) export class GreetController {
    constructor(private greeter: Greeter, @Inject('url') private url: string, private clocks: Clock[]) {}
    @Get(':word') greet(@Param('word') word: string) { return [word, this.greeter.greet(), this.url, this.clocks.length]; }
  }
  @Injectable() export class OpenGuard {
    constructor(private reflector: Reflector, private clock: Clock) {}
    canActivate() { return this.reflector instanceof Reflector && this.clock.now() === 1; }
  }
  export class StampPipe {
    constructor(private clocks: Clock[]) {}
    transform(word: string) { return word + this.clocks.length; }
  }
  @Controller('shop') @UseGuards(OpenGuard) export class Shop {
    @Get(':word') echo(@Param('word', StampPipe) word: string) { return word; }
  }
  @Controller('time') export class TimeController {
    constructor(readonly clock: Clock) {}
    @Get() time() { return { now: this.clock.now() }; }
  }
`;

describe.each(EMITS)('classes with Nest decorators, $title', async ({ metadata }) => {
  const { lib, pick, from } = await library(SOURCE, { metadata });
  const clock = () => pick('SystemClock').asImplementedInterfaces().withSingletonLifetime();
  const options = { identifiers: { Clock: 'CLOCK' }, providers: [{ provide: 'url', useValue: 'db://x' }] };
  const started = async (chain) => startNest(await toNestModule(chain, options));

  it('answer HTTP requests through scanned controllers and providers', async () => {
    const chain = clock()
      .addClasses(named('HeaderVisitor', 'Greeter', '*Controller'))
      .asSelfWithInterfaces()
      .addDecorators(named('Late'));
    const app = await NestFactory.create(await toNestModule(chain, { ...options, controllers: true }), {
      logger: false,
      abortOnError: false,
    });
    try {
      await app.listen(0, '127.0.0.1');
      const get = async (path, name = '') =>
        (await fetch((await app.getUrl()) + path, { headers: { 'x-name': name } })).json();
      expect(await get('/greet/hi', 'Ada')).toEqual(['hi', 'Ada at 11', 'db://x', 1]);
      expect(await get('/greet/ho', 'Bo')).toEqual(['ho', 'Bo at 11', 'db://x', 1]);
      expect(await get('/time')).toEqual({ now: 11 });
      expect(app.get(lib.TimeController).clock).toBe(app.get('CLOCK'));
    } finally {
      await app.close();
    }
  });

  it('are wired by type where Nest builds them itself, as guards and pipes of another module', async () => {
    const scanned = await toNestModule(clock().addClasses(named('OpenGuard', 'StampPipe')), { exports: [] });
    const root = { module: class Root {}, imports: [scanned], controllers: [lib.Shop] };
    const app = await NestFactory.create(root, { logger: false, abortOnError: false });
    try {
      await app.listen(0, '127.0.0.1');
      expect(await (await fetch(`${await app.getUrl()}/shop/tea`)).text()).toBe('tea1');
    } finally {
      await app.close();
    }
  });

  it('are skipped when they are controllers and none are asked for', async () => {
    const module = await toNestModule(clock().addClasses(named('TimeController')));
    expect(module.controllers).toEqual([]);
    expect(module.report.skipped.map((each) => each.reason)).toContain(
      'it is a controller, and the "controllers" option is off',
    );
  });

  it('keep their injection, get plain parameters by type, and stay singletons', async () => {
    const app = await started(clock().addClasses(named('Partly')));
    const partly = app.get(lib.Partly);
    expect(partly).toMatchObject({
      url: 'db://x',
      property: 'db://x',
      absent: undefined,
      alsoAbsent: undefined,
    });
    expect([partly.constructor, partly.clock, partly.ref.get(lib.Partly)]).toEqual([
      lib.Partly,
      app.get('CLOCK'),
      partly,
    ]);
  });

  it('run each hook once', async () => {
    const app = await started(
      clock().addClasses(named('Partly', 'Hooked')).asSelfWithInterfaces().withSingletonLifetime(),
    );
    const [partly, hooked] = [app.get(lib.Partly), app.get(lib.Hooked)];
    await app.close();
    expect([partly.events, hooked.events]).toEqual([['init db://x', 'destroy'], ['dispose']]);
  });

  it("get Nest's default scope when they have a hook or can be discovered, and no lifetime is named", async () => {
    const chain = pick('Starter', 'Discovered', 'Listener', 'ListenerHeir', 'Plain');
    const lifetimes = async (scan) =>
      (await toNestModule(scan, options)).report.registrations
        .map((each) => `${each.class.name} ${each.lifetime}`)
        .sort();
    expect(await lifetimes(chain)).toEqual([
      'Discovered singleton',
      'Listener singleton',
      'ListenerHeir singleton',
      'Plain transient',
      'Starter singleton',
    ]);
    expect((await lifetimes(chain.withTransientLifetime())).join()).not.toContain('singleton');
    expect((await started(await chain.prepare())).get(lib.Starter).started).toBe(1);
  });

  it('are discovered once, however many services they have', async () => {
    const app = await started(
      pick('Discovered').asSelfWithInterfaces().addClasses(named('Caller')).withSingletonLifetime(),
    );
    const providers = [...app.get(ModulesContainer).values()].flatMap((module) => [
      ...module.providers.values(),
    ]);
    const found = providers.filter(({ instance }) => instance instanceof lib.Discovered);
    const { now, later, all } = app.get(lib.Caller);
    expect(found).toHaveLength(1);
    expect(new Set([found[0].instance, now, later(), ...all]).size).toBe(1);
  });

  it('are drawn in for the parameters that Nest itself wires', async () => {
    const roots = from().addRoots(named('TimeController', 'ByHand')).prefer(named('SystemClock'));
    const app = await startNest(
      await toNestModule(roots.withSingletonLifetime(), { ...options, controllers: true }),
    );
    expect(app.get(lib.ByHand).clock).toBe(app.get(lib.TimeController).clock);
    const alone = await started(from().addRoots(named('ByHand')).prefer(named('SystemClock')));
    expect(alone.get(lib.ByHand).clock.now()).toBe(1);
  });

  it('keep a cycle that forwardRef() breaks', async () => {
    const app = await started(pick('Left', 'Right'));
    expect(app.get(lib.Left).right.left).toBe(app.get(lib.Left));
  });

  it('let a provider of another module take a scanned interface', async () => {
    const app = await startNest({
      module: class {},
      imports: [await toNestModule(clock(), options)],
      providers: [lib.ByHand],
    });
    expect(app.get(lib.ByHand).clock.now()).toBe(1);
  });
});

describe('toNestModule', () => {
  const { lib, pick, from } = shop;
  const clock = () => pick('SystemClock').as(Clock).withSingletonLifetime();
  const identifiers = { Clock: 'CLOCK' };
  const orders = () => pick('Orders').withSingletonLifetime();

  it('links two scans through imports, or through a global module', async () => {
    const imported = await startNest(await toNestModule(orders(), { imports: [toNestModule(clock())] }));
    const global = await startNest(
      await toNestModule(orders()),
      await toNestModule(clock(), { global: true }),
    );
    expect(classNames([imported.get(lib.Orders).time, global.get(lib.Orders).time])).toEqual([
      'SystemClock',
      'SystemClock',
    ]);
  });

  it('exports only what is listed', async () => {
    const using = async (consumer, exports) =>
      startNest(await toNestModule(consumer, { imports: [await toNestModule(clock(), { exports })] }));
    expect((await using(orders(), [Clock])).get(lib.Orders).time.now()).toBe(1);
    expect(
      (await using(pick('Wall').withSingletonLifetime(), [all(Clock)])).get(lib.Wall).clocks,
    ).toHaveLength(1);
    await expect(using(orders(), [])).rejects.toThrow(/can't resolve dependencies of the Orders/);
  });

  it('sees what its imports export, through re-exports too, and refuses to decorate that', async () => {
    class Inner {}
    class Outer {}
    Module({ providers: [{ provide: 'CLOCK', useValue: 'imported' }], exports: ['CLOCK'] })(Inner);
    Module({ imports: [Inner], exports: [Inner] })(Outer);
    const options = { imports: [Outer], identifiers };
    const fallback = orders().addClasses(named('SystemClock')).as(Clock).onDuplicate('skip');
    expect((await startNest(await toNestModule(fallback, options))).get(lib.Orders).time).toBe('imported');
    expect((await rejectionOf(toNestModule(from().addDecorators(named('LateClock')), options))).feature).toBe(
      'decorate',
    );
  });

  it('refuses a plain singleton that would become request-scoped', async () => {
    const providers = [{ provide: 'CLOCK', scope: Scope.REQUEST, useFactory: () => ({}) }];
    expect((await rejectionOf(toNestModule(orders(), { identifiers, providers }))).code).toBe(
      'captive-dependency',
    );
  });

  it('refuses a lazy parameter for anything but a singleton', async () => {
    const error = await rejectionOf(toNestModule(pick('SystemClock').as(Clock).addClasses(named('Later'))));
    expect(error.message).toMatch(
      /takes Clock, which is transient, but Nest can look up only singletons later/,
    );
  });

  it('fails a constructor that uses its lazy parameter', async () => {
    const { pick } = await library(
      `export class Slow {} export class Hasty { constructor(slow: () => Slow) { slow(); } }`,
    );
    const error = await rejectionOf(startNest(await toNestModule(pick('*').withSingletonLifetime())));
    expect(error.message).toMatch(/uses its lazy dependency, but Nest may not have created it yet/);
  });

  it('starts with rivals that nobody asks for singly', async () => {
    const app = await startNest(
      await toNestModule(pick('SystemClock', 'FrozenClock').as(Clock), { identifiers }),
    );
    expect((await rejectionOf(app.resolve('CLOCK'))).code).toBe('ambiguous-service');
  });

  it('is refused when it is to take controllers and the scan selects none, unless they are optional', async () => {
    const error = await rejectionOf(toNestModule(pick('Files'), { controllers: true }));
    expect(error).toMatchObject({ code: 'empty-rule', message: expect.stringContaining('@Controller()') });
    const optional = pick('Files').addClasses(named('*Controller')).optional();
    expect((await toNestModule(optional, { controllers: true })).controllers).toEqual([]);
  });

  it.each([
    [from(), { controller: true }, /needs options among/],
    [from(), { controllers: [] }, /needs a boolean as controllers/],
    [from(), { imports: {} }, /needs an array as imports/],
    [from(), { providers: [undefined] }, /as providers/],
    [Promise.resolve(), {}, /needs a scan with a rule, before into\(\)/],
  ])('rejects bad input %#', async (chain, options, message) => {
    expect((await rejectionOf(toNestModule(chain, options))).message).toMatch(message);
  });
});
