import { ServiceCollection, all, contract, keyed, lazy, scan, token, use } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { classWith, filled, onDisk, rows, rowsOf } from './support.js';

const app = onDisk({
  'ports.ts': `
    export interface Store {}
    export interface Healthy {}
    export interface Sink {}
    export interface Gateway {}
    export interface Mailer {}
    export interface Repo<T> {}
    export interface Mapper<T> {}
    export type Lazy<T> = { value: T };`,
  'app/mongo.ts': `
    import type { Healthy, Store } from '../ports.js';
    import type { Database } from './database.js';
    export class MongoStore implements Store, Healthy { constructor(readonly database: Database) {} }`,
  'app/database.ts': `
    import type { Settings } from './settings.js';
    export class Database { constructor(readonly url: string, readonly settings: Settings) {} }`,
  'app/settings.ts': 'export class Settings { constructor(readonly path: string) {} }',
  'app/memory.ts': `
    import type { Store } from '../ports.js';
    export class MemoryStore implements Store {}`,
  'app/cached.ts': `
    import type { Store } from '../ports.js';
    export class Cache {}
    export class CachedStore implements Store { constructor(readonly inner: Store, readonly cache: Cache) {} }`,
  'app/orders.ts': `
    import type { Healthy, Store } from '../ports.js';
    import type { MongoStore } from './mongo.js';
    export class OrderService { constructor(readonly store: Store) {} }
    export class Orders { constructor(readonly service: OrderService) {} }
    export class Status { constructor(readonly store: Store, readonly checks: Healthy[], readonly mongo: MongoStore) {} }`,
  'app/sinks.ts': `
    import type { Sink } from '../ports.js';
    export class MailSink implements Sink {}
    export class FileSink implements Sink { static service = { order: -1 }; }
    export class AllSinks implements Sink { constructor(readonly sinks: Sink[]) {} }
    export class Audit { constructor(readonly sinks: Sink[]) {} }
    export class Journal { constructor(readonly sink: Sink) {} }`,
  'app/forms.ts': `
    import type { Factory, Keyed } from 'scanwire';
    import type { Gateway } from '../ports.js';
    export class Clock {}
    export class Ink {}
    export class Extra {}
    export class Queue {}
    export class Report { constructor(readonly year: number, readonly ink: Ink) {} }
    export class Stripe implements Gateway { static service = { key: 'stripe' }; }
    export class Paypal implements Gateway { static service = { key: 'paypal' }; }
    export class Forms {
      constructor(
        readonly clock: () => Clock,
        readonly reports: Factory<Report, { year: number }>,
        readonly gateways: Keyed<Gateway>,
        readonly deps: { queue: Queue },
        readonly extra?: Extra,
      ) {}
    }`,
  'app/mail.ts': `
    import type { Mailer } from '../ports.js';
    export class SmtpMailer implements Mailer { static service = { when: { profile: 'prod' } }; }
    export class LogMailer implements Mailer { static service = { when: { profile: '!prod' } }; }
    export class Signup { constructor(readonly mailer: Mailer) {} }`,
  'app/generic.ts': `
    import type { Mapper, Repo } from '../ports.js';
    export class User {}
    export class Post {}
    export class UserMapper implements Mapper<User> {}
    export class PostMapper implements Mapper<Post> {}
    export class PostRepo implements Repo<Post> {}
    export class SqlRepo<T> implements Repo<T> { constructor(readonly mapper: Mapper<T>) {} }
    export class Blog { constructor(readonly users: Repo<User>, readonly posts: Repo<Post>) {} }`,
  'app/unreached.ts': `
    export class Money { constructor(readonly cents: number) {} }
    export class Marked { static service = { key: 'x' }; }
    throw new Error('nothing reaches this file');`,
  'broken/a.ts': `
    import type { Sink } from './gone.js';
    export class LostSink implements Sink {}`,
});

const roots = (name, options = {}) =>
  app
    .start({ onWarning: 'throw', ...options })
    .from('app')
    .addRoots((c) => c.named(name));
const prefers = (pattern) => (c) => c.named(pattern);
const built = async (chain, services?) => (await filled(chain, services)).build({ onWarning: 'throw' });
const names = (values) => values.map((each) => each.constructor.name);
const SETTINGS = { url: 'db://', path: '.' };

describe('addRoots', () => {
  it('draws in what its classes need, with its lifetime and arguments, and says who needed it', async () => {
    const services = new ServiceCollection();
    const chain = roots('Orders').prefer(prefers('Mongo*')).withSingletonLifetime().withArguments(SETTINGS);
    const report = await chain.into(services);
    expect(
      report.registrations.map((each) => `${each.service.name}=${each.class.name} ${each.drawnBy?.name}`),
    ).toEqual([
      'Orders=Orders undefined',
      'Database=Database MongoStore',
      'Store=MongoStore OrderService',
      'OrderService=OrderService Orders',
      'Settings=Settings Database',
    ]);
    expect(new Set(report.registrations.map((each) => each.lifetime))).toEqual(new Set(['singleton']));
    expect(`${report}`).toMatch(/Drawn in by\n[^]*MongoStore.* OrderService\n/);
    expect(report.skipped).toContainEqual(
      expect.objectContaining({ name: 'MemoryStore', reason: 'another implementation was preferred' }),
    );
    expect(services.build().get(contract('Orders')).service.store.database.url).toBe('db://');
    expect((await chain.classes()).map((each) => each.name)).toContain('Settings');
  });

  it('makes one instance behind the services of a class', async () => {
    const chain = roots('Status').prefer(prefers('Mongo*')).withSingletonLifetime().withArguments(SETTINGS);
    const { store, checks, mongo } = (await built(chain)).get(contract('Status'));
    expect(new Set([store, ...checks, mongo]).size).toBe(1);
  });

  it('gives a class the settings of the rule that registers it', async () => {
    const chain = roots('Orders')
      .prefer(prefers('Memory*'))
      .addClasses((c) => c.named('MemoryStore'))
      .withSingletonLifetime();
    const provider = await built(chain);
    expect(provider.get(contract('Orders')).service.store).toBe(provider.get(contract('MemoryStore')));
  });

  it('draws in a whole list in order, which a further member does not displace', async () => {
    const services = (await filled(roots('Audit'))).addSingleton(contract('Sink'), classWith('OwnSink'));
    expect(names(services.build().get(contract('Audit')).sinks)).toEqual(['FileSink', 'MailSink', 'OwnSink']);
  });

  it('takes a composite for a single parameter', async () => {
    const { sink } = (await built(roots('Journal'))).get(contract('Journal'));
    expect(names([sink, ...sink.sinks])).toEqual(['AllSinks', 'FileSink', 'MailSink']);
  });

  it('follows lazy, factory, keyed and object parameters, but no optional one', async () => {
    const forms = (await built(roots('Forms'))).get(contract('Forms'));
    expect(names([forms.clock(), forms.reports({ year: 1 }).ink, forms.deps.queue])).toEqual([
      'Clock',
      'Ink',
      'Queue',
    ]);
    expect(forms.gateways.keys()).toEqual(['stripe', 'paypal']);
    expect(forms.extra).toBeUndefined();
  });

  it('follows type arguments through an open generic class, which loses to a closed one', async () => {
    expect(await rowsOf(roots('Blog'))).not.toContain('Mapper=PostMapper');
    const { users, posts } = (await built(roots('Blog'))).get(contract('Blog'));
    expect(names([users, users.mapper, posts])).toEqual(['SqlRepo', 'UserMapper', 'PostRepo']);
  });

  it.each([
    [['prod'], 'SmtpMailer'],
    [[], 'LogMailer'],
  ])('heeds the conditions of a class under the profiles %j', async (profiles, name) => {
    expect(await rowsOf(roots('Signup', { profiles }))).toEqual(['Signup=Signup', `Mailer=${name}`]);
  });

  it('does not draw in what a rule holds back for another profile', async () => {
    const chain = (profiles) =>
      roots('Orders', { profiles })
        .addClasses((c) => c.named('MemoryStore'))
        .asImplementedInterfaces()
        .when({ profile: 'test' });
    expect((await rowsOf(chain([]))).filter((row) => row.startsWith('Store'))).toEqual(['Store=MongoStore']);
    expect((await rowsOf(chain(['test']))).filter((row) => row.startsWith('Store'))).toEqual([
      'Store=MemoryStore',
    ]);
  });

  it('draws in what a decorator of the scan takes', async () => {
    const provider = await built(
      roots('Orders').prefer(prefers('Memory*')).addDecorators(prefers('Cached*')),
    );
    const { store } = provider.get(contract('OrderService'));
    expect(names([store, store.inner, store.cache])).toEqual(['CachedStore', 'MemoryStore', 'Cache']);
  });

  it.each(['earlier', 'later'])(
    'yields to a registration made %s, and so does all that it needed',
    async (when) => {
      const { Database } = await app.load('app/database.ts');
      const database = {};
      const services = new ServiceCollection();
      if (when === 'earlier') services.addValue(Database, database);
      await roots('Orders').prefer(prefers('Mongo*')).into(services);
      if (when === 'later') services.addValue(Database, database);
      expect(services.build({ onWarning: 'throw' }).get(contract('Store')).database).toBe(database);
    },
  );

  it('leaves several implementations as one error that lists them, unless something takes their place', async () => {
    const services = await filled(roots('Orders'));
    const error = thrownBy(() => services.build());
    expect([error, ...error.problems].map(({ code }) => code).at(-1)).toBe('ambiguous-service');
    expect(error.problems.length).toBeLessThan(2);
    expect(error.message).toMatch(/MemoryStore \(app\/memory.ts:3\)[^]*MongoStore[^]*prefer/);
    const fake = {};
    expect(services.addValue(contract('Store'), fake).build().get(contract('OrderService')).store).toBe(fake);
  });

  it('refuses a class that may implement what is needed, behind a broken import', async () => {
    const chain = app
      .start()
      .from('app', 'broken')
      .addRoots((c) => c.named('Audit'));
    expect(await rejectionOf(filled(chain))).toMatchObject({ code: 'unresolved-type', file: 'broken/a.ts' });
  });

  it('follows statics and use() where no types are read', async () => {
    const [Step, Log] = [token('Step'), token('Log')];
    const Trim = classWith('Trim', { implements: [Step] });
    const Fast = classWith('Fast', { implements: [Log], service: { key: 'fast' } });
    const Slow = classWith('Slow', { implements: [Log], service: { key: 'slow' } });
    const [Late, Nested, Unused] = ['Late', 'Nested', 'Unused'].map((name) => classWith(name));
    class Pipeline {
      static inject = [all(Step), keyed(Log, 'fast'), lazy(() => Late)];
      constructor(steps, log, late, more) {
        Object.assign(this, { steps, log, late, more });
      }
    }
    const chain = scan()
      .fromClasses(Pipeline, Trim, Fast, Slow, Late, Nested, Unused)
      .addRoots((c) => c.named('Pipeline'))
      .withArguments({ more: { list: [use(Nested)] } });
    expect(await rowsOf(chain)).toEqual([
      'Pipeline=Pipeline',
      'Step=Trim',
      'Log=Fast#fast',
      'Late=Late',
      'Nested=Nested',
    ]);
    expect((await built(chain)).get(Pipeline).more.list[0]).toBeInstanceOf(Nested);
  });

  it('imports no other JavaScript file to look for a class that is registered by hand', async () => {
    const site = onDisk({
      'pool.js': 'export class Pool {}',
      'app/api.js': `import { Pool } from '../pool.js';\nexport class Api { static inject = [Pool]; }`,
      'app/job.js': `export class Job { static inject = []; }\nthrow new Error('nothing reaches this file');`,
    });
    expect(await rowsOf(site.start().from('app').addRoots(prefers('Api')))).toEqual(['Api=Api']);
  });

  it('leaves out a plugin that fails once a root reaches it', async () => {
    const site = onDisk({
      'host.ts':
        'export interface Command {}\nexport class Shell { constructor(readonly commands: Command[]) {} }',
      'plugins/bad.ts': `import type { Command } from '../host.js';\nexport class Bad implements Command {}\nthrow new Error('no');`,
      'plugins/good.ts': `import type { Command } from '../host.js';\nexport class Good implements Command {}`,
    });
    const services = new ServiceCollection();
    const { failures } = await site
      .start()
      .from('host.ts')
      .from('plugins/*', { isolate: true })
      .addRoots((c) => c.named('Shell'))
      .into(services);
    expect(failures.map(({ plugin }) => plugin)).toEqual(['plugins/bad.ts']);
    expect(rows(services)).toEqual(['Shell=Shell', 'Command=Good']);
  });
});

describe('prefer', () => {
  it('takes the first call that fits, and excuses the arguments of the class that lost', async () => {
    const chain = roots('Orders')
      .prefer(prefers('*Sink'))
      .prefer(prefers('Memory*'))
      .prefer(prefers('Mongo*'));
    expect(await rowsOf(chain.withArguments(SETTINGS))).toEqual([
      'Orders=Orders',
      'Store=MemoryStore',
      'OrderService=OrderService',
    ]);
  });

  it('chooses among the classes of addClasses, and leaves their list whole', async () => {
    const chain = app
      .start()
      .from('app')
      .addClasses((c) => c.named('{File,Mail}Sink'))
      .asImplementedInterfaces();
    for (const each of [
      chain.prefer(prefers('File*')),
      chain.addRoots((c) => c.named('Journal')).prefer(prefers('File*')),
    ]) {
      const provider = await built(each);
      expect(names([provider.get(contract('Sink')), ...provider.getAll(contract('Sink'))])).toEqual([
        'FileSink',
        'FileSink',
        'MailSink',
      ]);
    }
  });

  it('comes before primary, which decides without it', async () => {
    const Log = token('Log');
    const chain = scan()
      .fromClasses(
        classWith('App', { inject: [Log] }),
        classWith('One', { implements: [Log] }),
        classWith('Two', { implements: [Log], service: { primary: true } }),
      )
      .addRoots((c) => c.named('App'));
    expect(await rowsOf(chain)).toEqual(['App=App', 'Log=Two']);
    expect(await rowsOf(chain.prefer(prefers('One')))).toEqual(['App=App', 'Log=One']);
  });

  it('breaks a tie by the next call, and then by primary', async () => {
    const Log = token('Log');
    const Disk = classWith('Disk');
    const logs = [
      classWith('FastFile', { implements: [Log], inject: [Disk], service: { primary: true } }),
      classWith('FastPipe', { implements: [Log] }),
      classWith('SlowPipe', { implements: [Log] }),
    ];
    const sources = scan().fromClasses(classWith('App', { inject: [Log] }), Disk, ...logs);
    for (const rule of [sources.addRoots(prefers('App')), sources.addClasses().asSelfWithInterfaces()]) {
      const fast = rule.prefer(prefers('Fast*'));
      const chosen = [(await built(fast)).get(Log), (await built(fast.prefer(prefers('*Pipe')))).get(Log)];
      expect(names(chosen)).toEqual(['FastFile', 'FastPipe']);
    }
  });

  it('warns when it fits no class', async () => {
    const error = await rejectionOf(filled(roots('Orders').prefer(prefers('Postgres*'))));
    expect(error).toMatchObject({
      code: 'unused-preference',
      rule: 1,
      message: expect.stringContaining('"Postgres*"'),
    });
  });
});

describe('a prefer() whose class is absent', () => {
  const [Queue, Clock] = [token('Queue'), token('Clock')];
  const sources = scan().fromClasses(
    classWith('Worker', { inject: [Queue] }),
    classWith('Planner', { inject: [Queue, Clock] }),
    classWith('SqlQueue', { implements: [Queue] }),
    classWith('MemoryQueue', { implements: [Queue] }),
    classWith('WallClock', { implements: [Clock] }),
  );
  const preferring = (root, ...names) =>
    names.reduce(
      (chain, name) => chain.prefer((c) => c.named(name)),
      sources.addRoots((c) => c.named(root)),
    );

  it('is meant when the next one names its stand-in, as its message says', async () => {
    const error = await rejectionOf(filled(preferring('Planner', 'Kafka*').optional()));
    expect(error.message).toContain('name the one that stands in with another prefer() after it');
    expect(await rowsOf(preferring('Planner', 'Kafka*', 'Sql*'))).toContain('Queue=SqlQueue');
  });

  it('after one that fits is meant only if no other service is left that it could be for', async () => {
    expect(await rowsOf(preferring('Worker', 'Sql*', 'Kafka*'))).toContain('Queue=SqlQueue');
    expect((await rejectionOf(filled(preferring('Planner', 'Sql*', 'Atomic*')))).code).toBe(
      'unused-preference',
    );
  });
});

describe('deeply nested types', () => {
  const nested = (depth) => `${'Box<'.repeat(depth)}Gift${'>'.repeat(depth)}`;
  const site = onDisk({
    'deep/all.ts': `
      export interface Box<T> { item?: T }
      export class Gift {}
      export interface Opener<T> { open?(item: T): void }
      export class DeepOpener implements Opener<${nested(9)}> {}
      export class Shelf<T> { constructor(readonly openers: Opener<T>[]) {} }
      export class Party { constructor(readonly shelf: Shelf<${nested(9)}>) {} }
      export class Endless<T> { constructor(readonly one: Endless<Box<T>>, readonly other: Endless<Opener<T>>) {} }
      export class Abyss { constructor(readonly endless: Endless<Gift>) {} }`,
  });
  const root = (name) =>
    site
      .start()
      .from('deep')
      .addRoots((c) => c.named(name));

  it('are followed to any depth', async () => {
    const party = (await filled(root('Party'))).build().get(contract('Party'));
    expect(party.shelf.openers.map((each) => each.constructor.name)).toEqual(['DeepOpener']);
  });

  it('are refused by the build where a class makes them ever deeper', async () => {
    const services = await filled(root('Abyss'));
    expect(thrownBy(() => services.build()).message).toContain('Endless');
  });
});

it('prefer() may name a subclass that its own condition switches off', async () => {
  const site = onDisk({
    'mail/all.ts': `
      export interface Mailer {}
      export class Smtp implements Mailer {}
      export class Catcher extends Smtp { static service = { when: { profile: 'dev' } }; }
      export class Signup { constructor(readonly mailer: Mailer) {} }`,
  });
  for (const [profile, name] of [
    ['dev', 'Catcher'],
    ['prod', 'Smtp'],
  ]) {
    const chain = site
      .start({ profiles: [profile] })
      .from('mail')
      .addRoots((c) => c.named('Signup'));
    expect(await rowsOf(chain.prefer((c) => c.named('Catcher')))).toContain(`Mailer=${name}`);
  }
});
