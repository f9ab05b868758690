import { token } from 'scanwire';
import { addOptions, setting } from 'scanwire/options';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { configured, env, keysRefused } from './support.js';

async function bound(binding, variables) {
  const Options = token('DbOptions');
  const services = configured(env(variables));
  addOptions(services, Options, binding);
  return (await services.buildAsync()).get(Options);
}

async function injected(how, variables) {
  class Reader {
    static inject = [setting('db.it', how)];
    constructor(readonly value) {}
  }
  return (await configured(env(variables)).addSingleton(Reader).buildAsync()).get(Reader).value;
}

describe('a variable reaches its key', () => {
  const chain = z.object({
    size: z.int().default(0),
    get next() {
      return chain.optional();
    },
  });
  const ssl = z.union([z.boolean(), z.object({ ca: z.string(), depth: z.int().optional() })]);
  const store = z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('disk'), limit: z.int() }),
    z.object({ kind: z.literal('cloud'), limit: z.enum(['none']), apiURL: z.string() }),
  ]);

  it.each([
    [
      'behind a reference',
      z.object({ on: z.boolean() }).meta({ id: 'a/b' }),
      { DB_IT_ON: 'yes' },
      { on: true },
    ],
    [
      'in a recursive schema',
      chain,
      { DB_IT_NEXT_NEXT_SIZE: '2' },
      { size: 0, next: { size: 0, next: { size: 2 } } },
    ],
    ['in the object branch of a union', ssl, { DB_IT_CA: 'pem', DB_IT_DEPTH: '2' }, { ca: 'pem', depth: 2 }],
    ['in the plain branch of that union', ssl, { DB_IT: 'off' }, false],
    ['as JSON for that union', ssl, { DB_IT: '{"ca":"a"}', DB_IT_DEPTH: '1' }, { ca: 'a', depth: 1 }],
    ['as a number beside a literal', z.union([z.int(), z.literal('auto')]), { DB_IT: '4' }, 4],
    ['as that literal', z.union([z.int(), z.literal('auto')]), { DB_IT: 'auto' }, 'auto'],
    ['as a number beside a pattern', z.union([z.string().regex(/kb$/), z.int()]), { DB_IT: '4' }, 4],
    ['as a boolean beside a URL', z.union([z.url(), z.boolean()]), { DB_IT: 'false' }, false],
    ['as a boolean beside a number', z.union([z.int(), z.boolean()]), { DB_IT: 'true' }, true],
    ['as text where all text is allowed', z.union([z.int(), z.string()]), { DB_IT: '007' }, '007'],
    ['among mixed literals', z.literal([1, 'max']), { DB_IT: '1' }, 1],
    [
      'in a record of objects',
      z.record(z.string(), z.object({ baseURL: z.string().default('local') })),
      { DB_IT__EU__BASE_URL: 'a', DB_IT_US_EAST_BASE_URL: 'b' },
      { eu: { baseURL: 'a' }, usEast: { baseURL: 'b' } },
    ],
    ['in a tuple', z.tuple([z.string(), z.int()]), { DB_IT: '1, 2' }, ['1', 2]],
    [
      'in the first of tagged branches',
      store,
      { DB_IT_KIND: 'disk', DB_IT_LIMIT: '3' },
      { kind: 'disk', limit: 3 },
    ],
    [
      'in the last of tagged branches',
      store,
      { DB_IT_KIND: 'cloud', DB_IT_LIMIT: 'none', DB_IT_API_URL: 'u' },
      { kind: 'cloud', limit: 'none', apiURL: 'u' },
    ],
    [
      'in both halves of an intersection',
      z.intersection(z.object({ a: z.int() }), z.object({ b: z.boolean() })),
      { DB_IT_A: '1', DB_IT_B: '1' },
      { a: 1, b: true },
    ],
  ])('%s', async (_, schema, variables, expected) => {
    expect(await bound({ schema: z.object({ it: schema }) }, variables)).toEqual({ it: expected });
    expect(await injected(schema, variables)).toEqual(expected);
  });
});

describe('with a schema that shows no shape', () => {
  const text = v.optional(v.string(), 'unset');

  it.each([
    [
      'valibot',
      v.strictObject({ baseURL: text, max_size: text, tls: v.optional(v.object({ caPEM: text })) }),
    ],
    ['async valibot', v.objectAsync({ baseURL: text, max_size: text, tls: v.objectAsync({ caPEM: text }) })],
    [
      'zod 3',
      z3.object({ baseURL: z3.string(), max_size: z3.string(), tls: z3.object({ caPEM: z3.string() }) }),
    ],
  ])('a variable reaches a key of any spelling and depth (%s)', async (_, schema) => {
    expect(await bound({ schema }, { DB_BASE_URL: 'u', DB_MAX_SIZE: '1', DB_TLS_CA_PEM: 'c' })).toEqual({
      baseURL: 'u',
      max_size: '1',
      tls: { caPEM: 'c' },
    });
  });

  it('a variable reaches the branch that a tag chooses', async () => {
    const schema = v.variant('kind', [
      v.object({ kind: v.literal('a') }),
      v.object({ kind: v.literal('b'), apiURL: text }),
    ]);
    expect(await bound({ schema }, { DB_KIND: 'b', DB_API_URL: 'u' })).toEqual({ kind: 'b', apiURL: 'u' });
  });

  it('a variable whose name only starts like a key does not disturb it', async () => {
    const schema = v.object({ url: text, host: text });
    expect(await bound({ schema }, { DB_URL_UNPOOLED: 'x' })).toEqual({ url: 'unset', host: 'unset' });
  });

  it('a variable reaches a key at any depth of a recursive schema', async () => {
    const schema = v.object({ appID: text, next: v.optional(v.lazy(() => schema)) });
    let link = await bound({ schema }, { [`DB_${'NEXT_'.repeat(12)}APP_ID`]: 'deep' });
    for (let step = 0; step < 12; step++) link = link.next;
    expect(link.appID).toBe('deep');
  });

  it('a variable reaches a nested record, and a key called length', async () => {
    const schema = v.object({
      shards: v.record(v.string(), v.number()),
      salt: v.optional(v.object({ length: v.optional(v.number(), 8) }), {}),
    });
    expect(await bound({ schema }, { DB_SHARDS_FAR_EAST: '2', DB_SALT_LENGTH: '32' })).toEqual({
      shards: { farEast: 2 },
      salt: { length: 32 },
    });
  });

  it('a recursive schema is probed to an end', async () => {
    const schema = v.object({ appID: text, next: v.optional(v.lazy(() => schema)) });
    expect(await bound({ schema }, { DB_NEXT_APP_ID: 'a' })).toEqual({
      appID: 'unset',
      next: { appID: 'a' },
    });
  });
});

describe('the build refuses', () => {
  it.each(['2025-02-30', '2025-04-31T10:00:00Z', '2023-02-29', '2025-13-01'])('the date %s', async (day) => {
    const variables = { DB_IT: day };
    expect(await keysRefused(bound({ defaults: { it: new Date(0) } }, variables))).toEqual(['db.it']);
    expect(await keysRefused(bound({ schema: z.object({ it: z.coerce.date() }) }, variables))).toEqual([
      'db.it',
    ]);
    expect(await keysRefused(injected((text) => new Date(text), variables))).toEqual(['db.it']);
  });

  it('no leap day, in any time zone', async () => {
    const { it } = await bound({ defaults: { it: new Date(0) } }, { DB_IT: '2024-02-29T23:00:00-05:00' });
    expect(it.toISOString()).toBe('2024-03-01T04:00:00.000Z');
  });

  it('a variable for one item of a list', async () => {
    expect(await keysRefused(bound({ defaults: { hosts: ['a'] } }, { DB_HOSTS__0: 'b' }))).toEqual([
      'db.hosts',
    ]);
  });

  it('plain text for a group', async () => {
    expect(await keysRefused(bound({ defaults: { pool: { size: 1 } } }, { DB_POOL: '5' }))).toEqual([
      'db.pool',
    ]);
  });

  it('a value beside variables for its parts', async () => {
    const schema = z.object({ ssl: z.union([z.boolean(), z.object({ ca: z.string() })]) });
    expect(await keysRefused(bound({ schema }, { DB_SSL: 'false', DB_SSL_CA: 'pem' }))).toEqual(['db.ssl']);
  });
});
