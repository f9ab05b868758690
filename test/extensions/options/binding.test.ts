import { ServiceCollection, keyed, scan, token } from 'scanwire';
import { addConfiguration, addOptions, environment, options } from 'scanwire/options';
import * as v from 'valibot';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { rejectionOf, thrownBy } from '../../support/errors.js';
import { Project } from '../../support/project.js';
import { bound, configured, env } from './support.js';

class DatabaseOptions {
  host = 'localhost';
  port = 5432;
  useTLS = true;
  replicas = [1];
  pool = { maxSize: 10, idle: 5 };
  password = undefined;

  get address() {
    return `${this.host}:${this.port}`;
  }
}

afterEach(() => vi.unstubAllEnvs());

describe('binding options', () => {
  it('lays a section over the defaults of a class, group by group', async () => {
    const database = await bound(DatabaseOptions, [{ database: { port: 1, pool: { idle: 2 } } }]);
    expect(database).toBeInstanceOf(DatabaseOptions);
    expect(database).toMatchObject({ address: 'localhost:1', pool: { maxSize: 10, idle: 2 } });
  });

  it('converts environment variables to the types of the defaults', async () => {
    const variables = {
      DATABASE_HOST: '007',
      DATABASE_PORT: ' 6000 ',
      DATABASE_USE_TLS: 'false',
      DATABASE_REPLICAS: '2, 3',
      DATABASE__POOL__MAXSIZE: '20',
      DATABASE_PASSWORD: '123',
      DATABASE_UNRELATED: 'x',
      DATABASE: 'postgres',
    };
    expect({ ...(await bound(DatabaseOptions, [env(variables)])) }).toEqual({
      host: '007',
      port: 6000,
      useTLS: false,
      replicas: [2, 3],
      pool: { maxSize: 20, idle: 5 },
      password: '123',
    });
  });

  it('converts dates, URLs, big integers and JSON', async () => {
    const defaults = {
      since: new Date(0),
      home: new URL('https://a.test'),
      id: 1n,
      tags: [],
      pool: { a: 1 },
    };
    const variables = {
      X_SINCE: '2020-01-02',
      X_HOME: 'https://b.test/',
      X_ID: '9007199254740993',
      X_TAGS: '["a,b"]',
      X_POOL: '{"a":"2"}',
    };
    expect(await bound(token('X'), [env(variables)], { defaults })).toEqual({
      since: new Date('2020-01-02'),
      home: new URL('https://b.test/'),
      id: 9007199254740993n,
      tags: ['a,b'],
      pool: { a: 2 },
    });
  });

  it('lets later sources win, and heeds a prefix', async () => {
    const sources = [
      { database: { host: 'file', port: 1 } },
      env({ SHOP_DATABASE_PORT: '2', DATABASE_HOST: 'other' }, 'SHOP_'),
    ];
    expect((await bound(DatabaseOptions, sources)).address).toBe('file:2');
  });

  it('reads process.env, by default and when it is passed itself', async () => {
    vi.stubEnv('DATABASE_PORT', '77');
    expect((await bound(DatabaseOptions, [environment()])).port).toBe(77);
    expect((await bound(DatabaseOptions, [process.env])).port).toBe(77);
  });

  it('lets a clone override settings without touching the original', async () => {
    const services = configured({ database: { host: 'real', port: 1 } });
    addOptions(services, DatabaseOptions);
    const clone = services.clone();
    addConfiguration(clone, { database: { port: 2 } });
    expect((await clone.buildAsync()).get(DatabaseOptions).address).toBe('real:2');
    expect((await services.buildAsync()).get(DatabaseOptions).address).toBe('real:1');
  });

  it('binds one class to several sections under keys', async () => {
    const services = configured({ db: { main: { port: 1 }, copy: { port: 2 } } });
    for (const key of ['main', 'copy']) addOptions(services, DatabaseOptions, { section: `db.${key}`, key });
    const provider = await services.buildAsync();
    expect(['main', 'copy'].map((key) => provider.get(DatabaseOptions, key).port)).toEqual([1, 2]);
  });

  it('draws no warning when a class is bound with and without a key', async () => {
    class Reports {
      static inject = [keyed(DatabaseOptions, 'copy')];
      constructor(readonly database) {}
    }
    const services = configured({}).addSingleton(Reports);
    for (const key of [undefined, 'copy']) addOptions(services, DatabaseOptions, { key });
    expect((await services.buildAsync()).warnings).toEqual([]);
  });

  it('takes keys and types from a zod schema, and gives its output', async () => {
    const schema = z.object({
      maxRetries: z.int(),
      apiURL: z.string().transform((text) => text.toUpperCase()),
      verbose: z.coerce.boolean(),
      limit: z.number().nullable().default(3),
      since: z.coerce.date(),
      weights: z.record(z.string(), z.number()),
    });
    const variables = {
      MAIL_MAX_RETRIES: '4',
      MAIL_API_URL: 'a',
      MAIL_VERBOSE: 'false',
      MAIL_SINCE: '2020-01-02',
      MAIL_WEIGHTS_FAST_LANE: '2',
    };
    expect(await bound(token('MailSettings'), [env(variables)], { schema })).toEqual({
      maxRetries: 4,
      apiURL: 'A',
      verbose: false,
      limit: 3,
      since: new Date('2020-01-02'),
      weights: { fastLane: 2 },
    });
  });

  it('offers a schema that cannot list its keys every variable of the section', async () => {
    const schema = v.object({
      port: v.number(),
      userName: v.string(),
      tls: v.object({ certFile: v.string() }),
    });
    const variables = { MAIL_PORT: '25', MAIL_USER_NAME: 'me', MAIL_TLS__CERT_FILE: 'c' };
    expect(await bound(token('Mail'), [env(variables)], { schema, defaults: { port: 1 } })).toEqual({
      port: 25,
      userName: 'me',
      tls: { certFile: 'c' },
    });
  });

  it('runs an async step with services that have options of their own, and then validates', async () => {
    class VaultOptions {
      path = '';
    }
    class Vault {
      static inject = [VaultOptions];
      constructor(readonly own) {}
      read = async (name) => `${this.own.path}/${name}`;
    }
    const services = configured({ vault: { path: 'secrets' } }).addSingleton(Vault);
    addOptions(services, DatabaseOptions, {
      async configure(database, provider) {
        database.password = await (await provider.getAsync(Vault)).read(database.host);
      },
      schema: z.object({ password: z.string().refine(async (text) => text.length > 3) }),
    });
    addOptions(services, VaultOptions);
    const database = (await services.buildAsync()).get(DatabaseOptions);
    expect(database).toMatchObject({ password: 'secrets/localhost', port: 5432 });
  });

  it('fills a nested class, and passes on whole an instance that the configuration holds', async () => {
    class Retry {
      times = 1;
    }
    class Agent {
      self = this;
    }
    class HttpOptions {
      retry = new Retry();
      agent = new Agent();
    }
    const agent = new Agent();
    const http = await bound(HttpOptions, [{ http: { agent } }, env({ HTTP_RETRY_TIMES: '3' })]);
    expect(http.retry).toBeInstanceOf(Retry);
    expect(http.retry.times).toBe(3);
    expect(http.agent).toBe(agent);
  });

  it('refuses a setting that would replace a method, a getter or a prototype', async () => {
    const hostile = JSON.parse(
      '{"database":{"__proto__":{"bad":1},"constructor":1,"address":"x","pool":{"__proto__":{"bad":1}}}}',
    );
    const { problems } = await rejectionOf(bound(DatabaseOptions, [hostile]));
    expect(problems.map(({ key }) => key)).toEqual([
      'database.__proto__',
      'database.constructor',
      'database.address',
      'database.pool.__proto__',
    ]);
    expect([new DatabaseOptions().bad, {}.bad]).toEqual([undefined, undefined]);
  });
});

describe('finding options by scanning', () => {
  it('wires plain classes that import nothing', async () => {
    const project = new Project({
      'app/smtp.ts': `export class SMTPServerOptions { port = 25 }`,
      'app/limits.ts': `export class LimitOptions { static options = { section: 'http.limits' }; most = 1 }`,
      'app/mailer.ts': `import type { SMTPServerOptions } from './smtp.js';
        import type { LimitOptions } from './limits.js';
        export class Mailer { constructor(public smtp: SMTPServerOptions, public limits: LimitOptions) {} }`,
    });
    const services = configured(env({ SMTP_SERVER_PORT: '587', HTTP_LIMITS_MOST: '9' }));
    const report = await scan(project.root, { import: (url) => import(url) })
      .from('app')
      .addClasses((c) => c.named('SMTP*'))
      .forEach((type) => addOptions(services, type))
      .addClasses((c) => c.withMark(options))
      .forEach((type) => addOptions(services, type))
      .addClasses((c) => c.named('Mailer'))
      .into(services);
    const mailer = (await services.buildAsync()).get(report.registrations[0].class);
    expect([mailer.smtp.port, mailer.limits.most]).toEqual([587, 9]);
  });

  it('selects by the mark or the static, and registers under a token where asked', async () => {
    const Mail = token('Mail');
    class Marked {
      port = 1;
    }
    options({ section: 'mail', as: Mail })(Marked);
    class Plain {
      static options = { section: 'mail' };
      port = 1;
    }
    class Other {}
    const services = configured({ mail: { port: '2' } });
    await scan()
      .fromClasses(Marked, Plain, Other)
      .addClasses((c) => c.withMark(options))
      .forEach((type) => addOptions(services, type))
      .into(services);
    const provider = await services.buildAsync();
    expect([provider.get(Mail).port, provider.get(Plain).port]).toEqual([2, 2]);
    expect([provider.has(Marked), provider.has(Other)]).toEqual([false, false]);
  });
});

describe('mistakes in the calls', () => {
  class Needy {
    constructor(readonly vault) {}
  }
  class Misspelt {
    static options = { sektion: 'a' };
  }
  it.each([
    [(s) => addOptions(s, Needy), 'a class without constructor parameters'],
    [(s) => addOptions(s, Misspelt), 'Misspelt.options needs options among section'],
    [(s) => addOptions(s, DatabaseOptions, { schema: {} }), 'a Standard Schema'],
    [(s) => addOptions(s, DatabaseOptions, { required: 'port' }), 'an array of keys'],
    [() => addOptions({}, DatabaseOptions), 'a ServiceCollection'],
    [(s) => addConfiguration(s, {}, 'password=1'), 'source 2 is string.'],
    [(s) => addConfiguration(s, Promise.resolve({})), 'source 1 is a promise.'],
    [(s) => addConfiguration(s, new Map()), 'source 1 is a Map.'],
    [() => options(Needy), 'with parentheses'],
  ])('refuses bad arguments at the call (%#)', (call, wording) => {
    const error = thrownBy(() => call(configured()));
    expect(error.code).toBe('invalid-argument');
    expect(error.message).toContain(wording);
  });

  it('names the missing call when there is no configuration', async () => {
    const services = new ServiceCollection();
    addOptions(services, DatabaseOptions);
    expect((await rejectionOf(services.buildAsync())).message).toContain(
      'DatabaseOptions needs addConfiguration()',
    );
  });
});
