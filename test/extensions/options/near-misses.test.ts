import { token } from 'scanwire';
import { addOptions, chooseImplementation, setting } from 'scanwire/options';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { rejectionOf } from '../../support/errors.js';
import { bound, configured, env, everythingIn, keysRefused } from './support.js';

class BrokerOptions {
  host = 'localhost';
  port = 5672;
  verifyTls = false;
  password = '';
  maxConnections = 5;
  httpProxy = '';
  retries = 1;
  origins = ['a'];
  pool = { idleTimeout: 30 };
  headers = {};
}
const taking = (wanted) =>
  class Client {
    static inject = [wanted];
    constructor(readonly value) {}
  };

describe('a near miss is refused', () => {
  it.each([
    [{ broker: { verifyTLS: true } }, 'verifyTls'],
    [{ broker: { verify_tls: true } }, 'verifyTls'],
    [{ broker: { verifyTsl: true } }, 'verifyTls'],
    [{ broker: { prot: 1 } }, 'port'],
    [{ broker: { retry: 3 } }, 'retries'],
    [{ broker: { origin: 'b' } }, 'origins'],
    [{ broker: { pool: { idleTimeoutMs: 1 } } }, 'pool.idleTimeout'],
    [{ broker: { pol: { idleTimeout: 1 } } }, 'pool.idleTimeout'],
    [{ brokre: { port: 1 } }, 'port'],
    [{ Broker: { port: 1 } }, 'port'],
    [{ BROKER_PORT: '1' }, 'port'],
    [env({ BROKER_PASWORD: 'x' }), 'password'],
    [env({ BROKER_MAX_CONECTIONS: '1' }), 'maxConnections'],
    [env({ BROKER_POOL_IDLE_TIMOUT: '1' }), 'pool.idleTimeout'],
    [env({ BROKER_HEADRES_ACCEPT: 'x' }), 'headers'],
    [env({ BORKER_HOST: 'x' }), 'host'],
    [env({ SHOP_BROKER_HOTS: 'x' }, 'SHOP_'), 'host'],
    [env({ SHPO_BROKER_HOST: 'x' }, 'SHOP_'), 'host'],
  ])('%# in options', async (source, key) => {
    expect(await keysRefused(bound(BrokerOptions, [source]))).toEqual([`broker.${key}`]);
  });

  it('by both names and without its value, also when an earlier source has the key', async () => {
    const sources = [{ broker: { password: 'dev' } }, env({ BROKER_PASWORD: 'hunter2' })];
    const error = await rejectionOf(bound(BrokerOptions, sources));
    expect(error.problems[0].message).toBe(
      'broker.password (BROKER_PASSWORD), for BrokerOptions, has a near miss that nothing reads, BROKER_PASWORD: ' +
        'correct that name, or set both if both are meant.',
    );
    expect(everythingIn(error)).not.toContain('hunter2');
  });

  it.each([
    ['zod', z.object({ timeout: z.int().default(1) })],
    ['valibot', v.object({ timeout: v.optional(v.number(), 1) })],
  ])('where a schema would strip it (%s)', async (_, schema) => {
    for (const source of [{ job: { timeuot: 2 } }, env({ JOB_TIMEUOT: '2' })])
      expect(await keysRefused(bound(token('Job'), [source], { schema }))).toEqual(['job.timeout']);
  });

  it('in the entries of a record or list', async () => {
    const entry = z.object({ weight: z.int().default(1) });
    const schema = z.object({ byName: z.record(z.string(), entry), inOrder: z.array(entry) });
    const job = { byName: { a: { wieght: 2 } }, inOrder: [{ weight: 3 }, { wieght: 2 }] };
    expect(await keysRefused(bound(token('Job'), [{ job }], { schema }))).toEqual([
      'job.byName.a.weight',
      'job.inOrder.1.weight',
    ]);
  });

  it('for a setting() with a default, and for a choice', async () => {
    const Store = token('Store');
    const services = configured({ hash: { ruonds: 12 } }, env({ STORE_KNID: 'cloud' }))
      .addSingleton(taking(setting('hash.rounds', { default: 4 })))
      .addValue(Store, 1, { key: 'disk' })
      .addValue(Store, 2, { key: 'cloud' });
    chooseImplementation(services, Store, 'store.kind', { default: 'disk' });
    expect(await keysRefused(services.buildAsync())).toEqual(['store.kind', 'hash.rounds']);
  });
});

describe('the names of other programs are no near misses', () => {
  it('in the section and around it', async () => {
    const variables = {
      BROKER_URL: 'x',
      BROKER_POST: 'x',
      BROKER_COST: 'x',
      BROKER_HOST2: 'x',
      BROKER2_HOST: 'x',
      BROKER_MIN_CONNECTIONS: '1',
      BROKER_HTTPS_PROXY: 'x',
      BROKER_PORT_5672_TCP: 'x',
      BROKER_SERVICE_HOST: 'x',
      BROKER_PROT: '',
      BROKERS: 'x',
    };
    const file = { brokers: { count: 2 }, broker: { minConnections: 1, sort: 'up', retry: { on: true } } };
    expect((await bound(BrokerOptions, [file, env(variables)])).port).toBe(5672);
  });

  it("among the system's variables, for options without a section", async () => {
    const defaults = { users: [], paths: [], langs: [], httpProxy: '', mail: { host: '' } };
    const variables = { USER: 'a', PATH: 'b', LANG: 'c', HTTPS_PROXY: 'd', EMAIL_HOST: 'e', GMAIL_HOST: 'f' };
    expect(await bound(token('App'), [env(variables)], { section: '', defaults })).toEqual(defaults);
  });

  it("in a section whose name is the plural, or in sshd's variables", async () => {
    expect((await bound(BrokerOptions, [{ brokers: { port: 1 } }])).port).toBe(5672);
    const defaults = { clients: 1 };
    expect(await bound(token('Ssh'), [env({ SSH_CLIENT: '2' })], { defaults })).toEqual(defaults);
  });

  it('among the keys of a record', async () => {
    const binding = {
      defaults: { quota: { user: 1 } },
      schema: z.object({ quota: z.record(z.string(), z.int()) }),
    };
    expect(await bound(token('Job'), [{ job: { quota: { users: 9 } } }], binding)).toEqual({
      quota: { user: 1, users: 9 },
    });
  });

  it('when both are set, as the message says', async () => {
    for (const source of [{ broker: { port: 1, ports: [2] } }, env({ BROKER_PORT: '1', BROKER_PORTS: '2' })])
      expect((await bound(BrokerOptions, [source])).port).toBe(1);
  });

  it('when other options or a setting() read them', async () => {
    const services = configured({ broker: { ports: [2] } }, env({ BROKERS_HOST: 'x' }));
    addOptions(services, BrokerOptions);
    addOptions(services, token('Brokers'), { defaults: { host: '' } });
    services.addSingleton(taking(setting('broker.ports')));
    expect((await services.buildAsync()).get(BrokerOptions).host).toBe('localhost');
  });

  it('when the schema or the configure step renames them', async () => {
    const sources = [{ broker: { verify_tls: true } }];
    const configure = (broker) => void (broker.verifyTls = broker.verify_tls);
    expect((await bound(BrokerOptions, sources, { configure })).verifyTls).toBe(true);
    const inner = z.object({ verifyTls: z.boolean().transform(String) });
    const schema = z.preprocess(({ verify_tls }) => ({ verifyTls: verify_tls }), inner);
    expect(await bound(token('Broker'), sources, { schema })).toEqual({ verifyTls: 'true' });
  });
});
