import { library } from './support.js';

/** Plain classes, with no decorators, for the tests that every container must pass. */
export const { lib, from, pick, project } = await library(`
  import type { Factory, Keyed, Lazy, ServiceCollection, ServiceProvider } from 'scanwire';

  export interface Clock { now(): number }
  export class SystemClock implements Clock { now() { return 1; } }
  export class FrozenClock implements Clock { now() { return 0; } }
  export class AtomicClock implements Clock { static service = { primary: true, order: -1 }; now() { return 2; } }
  export class LateClock implements Clock { constructor(readonly inner: Clock) {} now() { return this.inner.now() + 10; } }
  export class FastClock implements Clock { constructor(readonly inner: Clock) {} now() { return this.inner.now() * 2; } }
  export class MeanClock implements Clock { constructor(readonly clocks: Clock[]) {} now() { return this.clocks.length; } }
  export class Orders { constructor(readonly time: Clock) {} }
  export class Wall { constructor(readonly clocks: Clock[]) {} }
  export class Zones { constructor(readonly clocks: Keyed<Clock>) {} }
  export class Maybe { constructor(readonly a?: Clock, readonly b: Clock | null = null, readonly c?: SystemClock, readonly d = 7) {} }
  export class Later { constructor(readonly call: () => Clock, readonly lazy: Lazy<Clock>, readonly promise: Promise<Clock>) {} }
  export class Bundle { readonly parts; constructor({ time, rest }: { time: Clock; rest: Clock[] }) { this.parts = [time, ...rest]; } }
  export class Spread { readonly clocks; constructor(...clocks: Clock[]) { this.clocks = clocks; } }
  export class Hasher { constructor(readonly time: Clock, readonly rounds: number) {} }
  export class Ticket { constructor(readonly time: Clock, readonly seat: number) {} }
  export class Desk { constructor(readonly issue: Factory<Ticket, { seat: number }>) {} }
  export interface Pass { seat: number }
  export class DayPass implements Pass { constructor(readonly seat = 0) {} }
  export class Upgraded implements Pass { seat; constructor(inner: Pass, time: Clock) { this.seat = inner.seat + time.now(); } }
  export class Gate { constructor(readonly issue: Factory<Pass, { seat: number }>) {} }
  export class Hen { constructor(readonly egg: () => Egg) {} }
  export class Egg { constructor(readonly hen: Hen) {} }
  export class Ping { constructor(readonly other: Pong) {} }
  export class Pong { constructor(readonly other: Ping) {} }
  export class Nosy { constructor(readonly time: Clock, readonly provider: ServiceProvider) {} }

  export interface Reader {} export interface Writer {}
  export class Files implements Reader, Writer { disposals = 0; dispose() { this.disposals++; } }
  export class Socket implements Reader { disposals = 0; async [Symbol.asyncDispose]() { this.disposals++; } }
  export class Copier { constructor(readonly source: Reader, readonly sink: Writer, readonly own: Files) {} }
  export class Pair { constructor(readonly one: Reader, readonly two: Reader) {} }

  export abstract class Command {} export class Create extends Command {} export class Remove extends Command {}
  export class Wallet {}
  export interface Handler<T> { run(): string }
  export class CreateHandler implements Handler<Create> { run() { return 'create'; } }
  export class RemoveHandler implements Handler<Remove> { run() { return 'remove'; } }
  export class WalletHandler implements Handler<Wallet> { run() { return 'wallet'; } }
  export class Logged<T> implements Handler<T> { constructor(readonly inner: Handler<T>) {} run() { return 'logged ' + this.inner.run(); } }
  export class Audited<T extends Command> implements Handler<T> { constructor(readonly inner: Handler<T>) {} run() { return 'audited ' + this.inner.run(); } }
  export class Auditor { constructor(readonly all: Handler<any>[]) {} }
  export class Bus { constructor(readonly commands: Handler<Command>[], readonly one: Handler<Remove>) {} }
  export interface Store<T> {}
  export class Repo<T> implements Store<T> { constructor(readonly handles?: Handler<T>) {} }
  export class Bank { constructor(readonly a: Store<Wallet>, readonly b: Store<Wallet>, readonly c: Store<Create>) {} }
  export class Pool<T> { row?: T }
  export class Rows { constructor(readonly source: Pool<Wallet>) {} }

  export class Greeting { constructor(readonly text: string) {} }
  export class MethodModule {
    static factories = { greet: { as: Greeting, lifetime: 'singleton', inject: [SystemClock] } };
    register(services: ServiceCollection) {}
    greet(clock: SystemClock) { return new Greeting('at ' + clock.now()); }
  }
  export class ValueModule {
    static files = new Files();
    register(services: ServiceCollection) { services.addValue(Files, ValueModule.files); }
  }
  export class ProviderModule {
    register(services: ServiceCollection) {
      services.addFactory(Greeting, (provider) => new Greeting('at ' + provider.get(SystemClock).now()));
      services.decorate(Greeting, (inner) => new Greeting(inner.text + '!'));
    }
  }
  export class AsyncModule {
    register(services: ServiceCollection) {
      services.addAsyncFactory(Greeting, async () => new Greeting('late'), { lifetime: 'singleton' });
    }
  }
  export class FallbackModule {
    register(services: ServiceCollection) {
      if (!services.has(Greeting)) services.addValue(Greeting, new Greeting('fallback'));
    }
  }
  export class HookModule {
    register(services: ServiceCollection) { services.addInitializer(Files, () => {}).addScopeInput(Greeting); }
  }
`);
