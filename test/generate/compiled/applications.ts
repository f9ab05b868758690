// Each application's use.ts does the same with the container and with the compiled provider, and is type-checked
// against the latter.

import { expect } from 'vitest';

const USE = `import { contract } from 'scanwire';
import type { Provider } from './services.js';
import * as app from './lib/app.js';
const code = (work: () => unknown) => (async () => work())().then(() => 'none', (error) => error.code ?? error.message);
void [contract, code];`;

function application(app: string, wiring: string, use: string, more: Record<string, string> = {}) {
  return {
    'lib/app.ts': app,
    'wiring.ts': wiring,
    'use.ts': `${USE}\nexport default async function (provider: Provider): Promise<unknown> {\n${use}\n}`,
    ...more,
  };
}

export const APPLICATIONS = {
  'lifetimes and disposal': {
    files: application(
      `export const log: string[] = [];
      export class Pool { async dispose() { await null; log.push('pool'); } }
      export class Unit { constructor(readonly pool: Pool) {} dispose = () => void log.push('unit'); }
      export class Step { constructor(readonly unit: Unit) { Object.assign(this, { dispose() { log.push('step'); throw new Error('no'); } }); } }
      export class Borrowed { dispose() { log.push('borrowed'); } }`,
      `import { Borrowed, Pool, Step, Unit } from './lib/app.js';
      const services = new ServiceCollection();
      await lib.addClasses((c) => c.named('Pool')).withSingletonLifetime()
        .addClasses((c) => c.named('Unit')).withScopedLifetime().addClasses((c) => c.named('Step')).into(services);
      export default services.addScoped(Borrowed, { dispose: false });`,
      `app.log.length = 0;
      const [one, other] = [provider.createScope(), provider.createScope()];
      const [first, second, third] = [one.get(app.Step), one.get(app.Step), other.get(app.Step)];
      one.get(app.Borrowed);
      const sharing = [first === second, first.unit === second.unit, first.unit === third.unit, first.unit.pool === third.unit.pool];
      const fromRoot = [await code(() => provider.get(app.Step)), await code(() => provider.getAll(app.Unit))];
      const failed = await one.dispose().catch((error) => [error.code, error.problems.length]);
      const afterwards = await code(() => one.get(app.Pool));
      await provider.dispose();
      return { sharing, fromRoot, failed, afterwards, last: await code(() => other.get(app.Pool)), log: [...app.log] };`,
    ),
    expected: {
      sharing: [false, true, false, true],
      fromRoot: ['scoped-from-root', 'scoped-from-root'],
      failed: ['dispose-failed', 2],
      afterwards: 'disposed',
      last: 'disposed',
      log: ['step', 'step', 'unit', 'pool'],
    },
  },

  'inputs and literals': {
    inputs: { secret: 's3', port: 80, database: { url: 'db' }, tags: ['x', 'y'] },
    files: application(
      `export interface Database { url: string }
      export class Clock {}
      export class Auth {
        readonly tags: string[];
        constructor(readonly secret: string, readonly rounds: number, readonly retry: { mode: 'fast' | 'slow'; waits: number[] },
          readonly server: { port: number; clock: Clock; host?: string }, readonly database: Database, readonly note = 'default', ...tags: string[]) { this.tags = tags; }
      }`,
      `import { Clock } from './lib/app.js';
      import { Limit } from './tokens.js';
      const ROUNDS = 12;
      const services = new ServiceCollection();
      await lib.addClasses().withArguments({
        secret: input('secret'), rounds: ROUNDS, retry: { mode: 'fast', waits: [1, -2] }, note: optional(input('note')),
        server: { port: input('port'), clock: use(Clock) }, tags: input('tags'),
      }).into(services);
      export default services.addValue(contract('Database'), input('database')).addValue(Limit, 5);`,
      `const { Limit } = await import('./tokens.js');
      const auth = provider.get(app.Auth);
      const limit: number = provider.get(Limit);
      return { ...auth, server: [auth.server.port, auth.server.clock instanceof app.Clock], limit, shared: auth.retry === provider.get(app.Auth).retry };`,
      { 'tokens.ts': `import { token } from 'scanwire'; export const Limit = token<number>('the limit');` },
    ),
    expected: {
      secret: 's3',
      rounds: 12,
      retry: { mode: 'fast', waits: [1, -2] },
      server: [80, true],
      database: { url: 'db' },
      note: 'default',
      tags: ['x', 'y'],
      limit: 5,
      shared: true,
    },
  },

  'every parameter form': {
    files: application(
      `import type { Factory, Keyed, Lazy, ServiceProvider } from 'scanwire';
      export interface Sink { readonly name: string }
      interface Absent { never: true }
      export interface Gateway { pay(): string }
      export class FileSink implements Sink { name = 'file'; }
      export class NetSink implements Sink { name = 'net'; }
      export class Card implements Gateway { static service = { key: 'card' }; card = 1; pay() { return 'card'; } }
      export class Cash implements Gateway { static service = { key: 'cash' }; cash = 1; pay() { return 'cash'; } }
      export class Clock { constructor(readonly all: Lazy<Everything>) {} }
      export class Zone { constructor(readonly name = 'utc') {} }
      export class Report { constructor(readonly year: number, readonly zone: Zone, readonly pages = 1) {} }
      export class Everything {
        readonly rest: Sink[];
        constructor(readonly sinks: readonly Sink[], readonly clock: Clock, readonly fresh: () => Zone, readonly promised: Promise<Zone>,
          readonly gateways: Keyed<Gateway, 'card' | 'cash'>, readonly report: Factory<Report, { year: number; zone?: Zone; pages?: number }>,
          readonly provider: ServiceProvider, readonly nothing: Absent | null, readonly bag: { zone: Zone; absent?: Absent },
          readonly absent?: Absent, ...rest: Sink[]) { this.rest = rest; }
      }`,
      `export default lib.addClasses((c) => c.named('*Sink', 'Card', 'Cash')).asImplementedInterfaces()
        .addClasses((c) => c.named('Everything', 'Clock')).withSingletonLifetime().addClasses((c) => c.named('Zone', 'Report'));`,
      `const all = provider.get(app.Everything);
      const reports = [all.report({ year: 1 }), all.report({ year: 2, zone: new app.Zone('cet'), pages: 3 })];
      return {
        lists: [all.sinks, all.rest].map((sinks) => sinks.map((sink) => sink.name)),
        lazy: all.clock.all.value === all,
        fresh: all.fresh() !== all.fresh(),
        promised: (await all.promised).name,
        keyed: [all.gateways.keys(), all.gateways.get('cash').pay(), await code(() => all.gateways.get('none' as never))],
        reports: reports.map(({ year, zone, pages }) => [year, zone.name, pages]),
        wrongCalls: [await code(() => all.report({} as never)), await code(() => all.report({ year: 1, month: 1 } as never)), await code(() => provider.get(app.Report))],
        provider: all.provider.get(app.Everything) === all,
        absent: [all.nothing, all.absent, Object.keys(all.bag)],
        lookups: [await code(() => provider.get(contract('Sink'))), provider.has(contract('Gateway')), provider.has(contract('Gateway'), 'card'),
          provider.tryGet(contract('Absent')), provider.getAll(contract('Sink', 'lib/app')).length, provider.getAll(contract('Sink', 'other')).length,
          provider.get(contract('Zone')) instanceof app.Zone, await code(() => provider.get(undefined as never))],
      };`,
    ),
    expected: {
      lists: [
        ['file', 'net'],
        ['file', 'net'],
      ],
      lazy: true,
      fresh: true,
      promised: 'utc',
      keyed: [['card', 'cash'], 'cash', 'missing-service'],
      reports: [
        [1, 'utc', 1],
        [2, 'cet', 3],
      ],
      wrongCalls: ['unknown-parameter', 'unknown-argument', 'unknown-parameter'],
      provider: true,
      absent: [null, undefined, ['zone']],
      lookups: ['ambiguous-service', false, true, undefined, 2, 0, true, 'invalid-argument'],
    },
  },

  'decorators, composites and roots': {
    files: application(
      `export interface Store { find(): string }
      export interface Check { run(): string }
      export interface Controller { handle(): string }
      export class SqlStore implements Store { find() { return 'sql'; } }
      export class FileStore implements Store { find() { return 'file'; } }
      export class Cached implements Store { constructor(private readonly inner: Store) {} find() { return 'cached ' + this.inner.find(); } }
      export class ACheck implements Check { run() { return 'a'; } }
      export class BCheck implements Check { run() { return 'b'; } }
      export class EveryCheck implements Check { constructor(private readonly checks: Check[]) {} run() { return this.checks.map((each) => each.run()).join('+'); } }
      export class OrdersController implements Controller { constructor(private readonly store: Store, private readonly check: Check) {} handle() { return this.store.find() + ' ' + this.check.run(); } }
      export class Logged implements Controller { constructor(private readonly inner: Controller) {} handle() { return 'logged ' + this.inner.handle(); } }`,
      `import { Logged } from './lib/app.js';
      export default lib.addClasses((c) => c.endingWith('Check')).asImplementedInterfaces()
        .addRoots((c) => c.endingWith('Controller')).asSelfWithInterfaces().withSingletonLifetime().prefer((c) => c.named('Sql*')).decoratedBy(Logged)
        .addDecorators((c) => c.named('Cached'));`,
      `const controller = provider.get(contract<app.Controller>('Controller'));
      return [controller.handle(), controller === provider.get(app.OrdersController), provider.getAll(contract('Check')).length];`,
    ),
    expected: ['logged cached sql a+b', true, 2],
  },

  generics: {
    files: application(
      `export class User { name = ''; } export interface Order { id: number }
      export interface Repository<T> { items: T[] }
      export class Memory<T> implements Repository<T> { items: T[] = []; }
      export class Cache<T> { last: T | undefined; }
      export type Orders = Repository<Order>;
      export class Shop { constructor(readonly users: Repository<User>, readonly orders: Orders, readonly texts: Repository<string[]>, readonly one: Cache<User>, readonly other: Cache<Order>) {} }
      export class Event { at = 0; } export class Placed extends Event { order = 1; }
      export interface Handler<in E, R = void> { handle(event: E): R }
      export class Audit implements Handler<Event> { handle(_: Event) {} }
      export class Mail implements Handler<Placed> { handle(_: Placed) {} }`,
      `export default lib.addClasses((c) => c.named('Memory', 'Audit', 'Mail')).asImplementedInterfaces().withSingletonLifetime()
        .addClasses((c) => c.named('Shop', 'Cache')).withSingletonLifetime();`,
      `const shop = provider.get(app.Shop);
      const handlers = (event: new () => unknown) => provider.getAll(contract<object>('Handler').of(event)).map((each) => each.constructor.name);
      return {
        members: [shop.users === provider.get(contract('Repository').of(app.User)), shop.orders === provider.get(contract('Orders')),
          shop.orders === provider.get(contract('Repository').of(contract('Order'))), shop.users.items === (shop.orders.items as unknown)],
        handlers: [app.Event, app.Placed, class extends app.Placed {}, class extends app.Event {}, app.User].map(handlers),
        family: provider.getAll(contract('Handler')).length,
      };`,
    ),
    expected: {
      members: [true, true, true, false],
      handlers: [['Audit'], ['Audit', 'Mail'], ['Audit', 'Mail'], ['Audit'], []],
      family: 2,
    },
  },

  'modules, async and eager services': {
    inputs: { url: 'pg://' },
    files: application(
      `export const log: string[] = [];
      export interface Settings { url: string }
      export interface Flag { on: boolean }
      export class Database { constructor(readonly url: string) { log.push('database'); } dispose() { log.push('close database'); } }
      export class Session { constructor() { log.push('session'); } dispose() { log.push('close session'); } }
      export interface Connection { url: string }
      export class Warm { constructor(readonly database: Database) { log.push('warm'); } }
      export class Work { constructor(readonly session: Session, readonly connection: Connection, readonly flag?: Flag) {} }
      export class DataModule {
        static factories = { connect: { lifetime: 'singleton' }, open: { lifetime: 'scoped' }, same: {}, flag: {} } as const;
        register() {}
        async connect(settings: Settings): Promise<Database> { await null; return new Database(settings.url); }
        async open(_database: Database): Promise<Session> { await null; return new Session(); }
        same(database: Database): Connection { return database; }
        flag(): Flag { return undefined as never; }
      }`,
      `const services = new ServiceCollection().addValue(contract('Settings'), { url: input('url') });
      await lib.addModules().addClasses((c) => c.named('Warm')).withSingletonLifetime().eager()
        .addClasses((c) => c.named('Work')).withScopedLifetime().into(services);
      export default services;`,
      `const started = app.log.splice(0);
      const scope = provider.createScope();
      const early = await code(() => scope.get(app.Work));
      const [work, again] = await Promise.all([scope.getAsync(app.Work), scope.getAsync(app.Work)]);
      const facts = [work === again, work === scope.get(app.Work), work.connection.url, work.flag, await code(() => scope.get(contract('Flag')))];
      await scope.dispose();
      const late = provider.createScope();
      const abandoned = code(() => late.getAsync(app.Session));
      await null;
      await late.dispose();
      const ended = await abandoned;
      await provider.dispose();
      return { started, early, facts, ended, log: app.log.splice(0).join().replace('session,close session,session,close session', 'session,close session') };`,
    ),
    expected: {
      started: ['database', 'warm'],
      early: 'async-service',
      facts: [true, true, 'pg://', undefined, 'empty-factory'],
      ended: 'disposed',
      log: 'session,close session,close database',
    },
  },

  'exported functions': {
    files: application(
      `import { token } from 'scanwire';
      import type { ServiceProvider } from 'scanwire';
      export const log: string[] = [];
      export interface Logger { prefix: string }
      export const Logger = token<Logger>('Logger');
      export class Pool { warm = false; constructor(readonly name: string) {} }
      export class Orders { constructor(readonly logger: Logger, readonly pool: Pool) {} }
      export class Nothing { none = true; }
      export const createLogger = (_: ServiceProvider, key: unknown, consumer?: { name: string }): Logger => ({ prefix: String(key ?? consumer?.name) });
      export function shout(inner: Logger): Logger { return { prefix: inner.prefix + '!' }; }
      export async function openPool(provider: ServiceProvider): Promise<Pool> { return new Pool((await provider.getAsync(Logger, 'db')).prefix); }
      export function closePool(pool: Pool): void { log.push('closed ' + pool.name); }
      export function warmUp(pool: Pool): void { pool.warm = true; }
      export default function (): Nothing | null { return null; }`,
      `import createNothing, * as app from './lib/app.js';
      const services = new ServiceCollection();
      await lib.addClasses((c) => c.named('Orders')).into(services);
      export default services.addFactory(app.Logger, app.createLogger).decorate(app.Logger, app.shout)
        .addFactory(app.Logger, app.createLogger, { key: 'db' }).addFactory(app.Nothing, createNothing, { dispose: app.closePool })
        .addAsyncFactory(app.Pool, app.openPool, { lifetime: 'singleton', dispose: app.closePool }).addInitializer(app.Pool, app.warmUp);`,
      `const { logger, pool } = provider.get(app.Orders);
      const lookups = [provider.get(app.Logger).prefix, provider.tryGet(app.Nothing), await code(() => provider.get(app.Nothing))];
      await provider.dispose();
      return { logger, pool: { ...pool }, lookups, log: app.log.splice(0) };`,
    ),
    expected: {
      logger: { prefix: 'Orders!' },
      pool: { name: 'db', warm: true },
      lookups: ['undefined!', undefined, 'empty-factory'],
      log: ['closed db'],
    },
  },

  'objects that throw on unknown keys': {
    inputs: { given: new Proxy({ port: 1 }, { get: (target, key) => target[key] ?? expect.unreachable() }) },
    files: application(
      `const strict = <T extends object>(values: T) => new Proxy(values, { get(target, key) { if (key in target) return Reflect.get(target, key); throw new Error('unknown'); } });
      export interface Made { port: number }
      export class Wrapped { port = 3; constructor() { return strict(this); } }
      export class Server { constructor(readonly given: { port: number }, readonly made: Made, readonly wrapped: Wrapped) {} }
      export const make = (): Made => strict({ port: 2 });
      export const passOn = (inner: Made): Made => inner;`,
      `import { make, passOn } from './lib/app.js';
      const services = new ServiceCollection();
      await lib.addClasses((c) => c.named('Server')).withArguments({ given: input('given') }).addClasses((c) => c.named('Wrapped')).withSingletonLifetime().into(services);
      export default services.addFactory(contract('Made'), make).decorate(contract('Made'), passOn);`,
      `const { given, made, wrapped } = provider.get(app.Server);
      await provider.dispose();
      return [given.port, made.port, wrapped.port];`,
    ),
    expected: [1, 2, 3],
  },

  'scope inputs': {
    files: application(
      `interface Caller { name: string }
      export class Greeter { constructor(readonly caller: Caller) {} }`,
      `const services = new ServiceCollection().addScopeInput(contract('Caller'));
      await lib.addClasses().withScopedLifetime().into(services);
      export default services;`,
      `const [scope, Caller] = [provider.createScope(), contract<{ name: string }>('Caller')];
      const before = [await code(() => scope.get(app.Greeter)), await code(() => scope.get(Caller)), scope.tryGet(Caller)];
      const name = scope.provide(Caller, { name: 'Ada' }).get(app.Greeter).caller.name;
      return [...before, name, await code(() => scope.provide(Caller, { name })), await code(() => scope.provide(app.Greeter, { caller: { name } }))];`,
    ),
    expected: [
      'missing-scope-input',
      'missing-scope-input',
      undefined,
      'Ada',
      'invalid-scope-input',
      'invalid-scope-input',
    ],
  },

  'cycles at run time': {
    files: application(
      `import type { Lazy, ServiceProvider } from 'scanwire';
      export class Hen { constructor(egg: Lazy<Egg>) { egg.value; } }
      export class Egg { constructor(readonly hen: Hen) {} }
      export class Slow { slow = true; } export class Patient { constructor(readonly slow: Slow) {} }
      export class Calm { calm = true; } export class Follower { constructor(readonly calm: Calm) {} }
      export const background: Promise<unknown>[] = [];
      export class LoopModule {
        static factories = { slow: { lifetime: 'scoped' }, calm: { lifetime: 'scoped' } } as const;
        register() {}
        async slow(provider: ServiceProvider): Promise<Slow> { await null; await provider.getAsync(Patient); return new Slow(); }
        async calm(follower: () => Promise<Follower>): Promise<Calm> { background.push(follower()); return new Calm(); }
      }`,
      `export default lib.addModules().addClasses((c) => c.named('Hen', 'Egg', 'Patient', 'Follower'));`,
      `const scope = provider.createScope();
      // A loop through an injected provider is only possible, and fails once the process has nothing left to do.
      const node = globalThis as unknown as { process: { emit(event: string): void }; setTimeout(work: () => void): void };
      node.setTimeout(() => node.process.emit('beforeExit'));
      return [await code(() => scope.get(app.Hen)), await code(() => scope.getAsync(app.Patient)), await code(() => scope.getAsync(app.Calm)), await code(() => background())];
      function background() { return app.background.pop(); }`,
    ),
    expected: ['cycle', 'cycle', 'none', 'none'],
  },

  'awkward names': {
    inputs: { "it's\n*/ ${x}": 1, ['__proto__']: 2, class: 3 },
    files: application(
      `export interface Plug { readonly id: unknown }
      export class Scope { constructor(readonly a: number, readonly b: number, readonly c: number, readonly text: string, readonly data: object) {} }
      export class Map implements Plug { static service = { key: "a'b\\"c\\n\\u2028</script>‹x›@own" }; id = 'map'; }
      export class Promise implements Plug { static service = { key: 'constructor' }; id = 'promise'; }
      export class $ implements Plug { static service = { key: 7 }; id = 'dollar'; }
      export class Größe implements Plug { static service = { key: Scope }; id = 'size'; }`,
      `export default lib.addClasses().asSelfWithInterfaces().withArguments({
        a: input("it's\\n*/ \${x}"), b: input('__proto__'), c: input('class'), text: 'scope \\\\ \`x\` \\n', data: { ['__proto__']: 1, 'a-b': 2, default: null },
      });`,
      `const made = provider.get(app.Scope);
      const keys = ["a'b\\"c\\n\\u2028</script>‹x›@own", 'constructor', 7, app.Scope, '7'];
      return [made.a, made.b, made.c, made.text, Object.entries(made.data), keys.map((key) => provider.tryGet(contract<app.Plug>('Plug', 'lib/app'), key)?.id),
        provider.get(contract<{ id: string }>('Plug', 'lib/other.ts')).id, await code(() => provider.get(contract('Plug')))];`,
      {
        'lib/other.ts': `export default class implements Plug { id = 'other'; }
          export interface Plug { id: string }
          export namespace Deep { export class Scope {} }
          const mixin = <T extends new (...args: any[]) => object>(Base: T) => class extends Base { mixed = true; };
          export const Mixed = mixin(Deep.Scope);`,
      },
    ),
    expected: [
      1,
      2,
      3,
      'scope \\ `x` \n',
      [
        ['__proto__', 1],
        ['a-b', 2],
        ['default', null],
      ],
      ['map', 'promise', 'dollar', 'size', undefined],
      'other',
      'ambiguous-contract',
    ],
  },

  'tokens and injected fields': {
    files: application(
      `import { inject, optional, token } from 'scanwire';
      export interface Mailer { send(): string }
      export const Mailer = token<Mailer>('mail');
      export class Smtp implements Mailer { send() { return 'smtp'; } }
      export class Signup { private readonly mailer!: Mailer; spare: Signup | string = 'kept'; run() { return this.mailer.send(); } }
      inject(Mailer)(Signup.prototype, 'mailer');
      inject(optional(token('nothing')))(Signup.prototype, 'spare');`,
      `export default lib.addClasses().asSelfWithInterfaces();`,
      `const { token } = await import('scanwire');
      const signup = provider.get(app.Signup);
      return [signup.run(), signup.spare, provider.get(app.Mailer).send(), provider.has(contract('Mailer')), provider.has(token('mail'))];`,
    ),
    expected: ['smtp', 'kept', 'smtp', true, false],
  },
};
