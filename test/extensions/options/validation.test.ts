import { token } from 'scanwire';
import { setting } from 'scanwire/options';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { rejectionOf } from '../../support/errors.js';
import { bound, configured, env, keysRefused } from './support.js';

const App = token('App');
const isEnabled = (text) => text === 'on';
const bySemicolon = (value) => (typeof value === 'string' ? value.split(';') : value);
const toMilliseconds = (value) => (typeof value === 'string' ? Number(value) * 1000 : value);
const emptyAsUnset = (value) => (value === '' ? undefined : value);

const ofZod = (lib) => [
  ['a preprocess that compares the text', lib.preprocess(isEnabled, lib.boolean()), 'on', false, true],
  ['one that splits it', lib.preprocess(bySemicolon, lib.array(lib.string())), 'a,b;c', ['x'], ['a,b', 'c']],
  ['one that scales it', lib.preprocess(toMilliseconds, lib.number()), '2', 1, 2000],
  [
    'one that parses JSON',
    lib.preprocess((text) => JSON.parse(text), lib.object({ a: lib.number() })),
    '{"a":2}',
    { a: 1 },
    { a: 2 },
  ],
  ['one that passes it on', lib.preprocess(emptyAsUnset, lib.number()), '2', 1, 2],
  ['one before a coercion', lib.preprocess(emptyAsUnset, lib.coerce.boolean()), 'off', true, false],
  ['a transform of text', lib.string().transform((text) => text.length), '1234', 1, 4],
  ['a transform of a boolean', lib.boolean().transform((on) => !on), 'yes', true, false],
  ['a coerced boolean', lib.coerce.boolean(), 'FALSE', true, false],
  ['a coerced 0', lib.coerce.boolean(), '0', true, false],
  ['a fallback', lib.number().catch(5), '7', 1, 7],
  ['a number', lib.number(), '1', 0, 1],
  ['a boolean', lib.boolean(), '1', false, true],
  ['a bigint', lib.bigint(), '12', 0n, 12n],
  ['a date', lib.date(), '2030-01-02', new Date(0), new Date('2030-01-02')],
  ['text', lib.string(), '007', '', '007'],
];
const OF_VALIBOT = [
  ['a transform of text', v.pipe(v.string(), v.transform(isEnabled)), 'on', false, true],
  ['a transform of anything', v.pipe(v.unknown(), v.transform(toMilliseconds)), '2', 1, 2000],
  ['a fallback', v.fallback(v.boolean(), true), 'no', true, false],
  ['a number', v.number(), '2', 1, 2],
  ['a list', v.array(v.string()), 'a, b', ['x'], ['a', 'b']],
  ['a list of numbers', v.array(v.number()), '1, 2', [0], [1, 2]],
  ['a set', v.set(v.string()), 'a', new Set(), new Set(['a'])],
  ['a word beside a number', v.union([v.number(), v.literal('auto')]), 'auto', 1, 'auto'],
];

describe.each([
  ['zod 4', z.object, ofZod(z)],
  ['zod 3', z3.object, ofZod(z3)],
  ['valibot', v.object, OF_VALIBOT],
])('text means what the schema makes of it, or else what its type does (%s)', (_, objectOf, rows) => {
  it.each(rows)('%s', async (_, inner, text, initial, expected) => {
    const schema = objectOf({ it: inner });
    class AppOptions {
      it = initial;
    }
    class Reader {
      static inject = [setting('app.it', inner)];
      constructor(readonly it) {}
    }
    const source = env({ APP_IT: text });
    expect((await bound(App, [source], { schema })).it).toEqual(expected);
    expect((await bound(AppOptions, [source], { schema })).it).toEqual(expected);
    expect(configured(source).addSingleton(Reader).build().get(Reader).it).toEqual(expected);
  });
});

describe('a schema that reads some of its texts', () => {
  const fields = { tls: z.preprocess(isEnabled, z.boolean()), port: z.int(), log: z.coerce.boolean() };
  const sources = [env({ APP_TLS: 'on', APP_PORT: '25', APP_LOG: 'false' })];
  const expected = { tls: true, port: 25, log: false };

  it('gets each in its own way, in a union of objects too', async () => {
    for (const schema of [z.object(fields), z.union([z.object({ path: z.string() }), z.object(fields)])])
      expect(await bound(App, sources, { schema })).toEqual(expected);
  });

  it('gets the items of a list and the members of JSON in the same way', async () => {
    const schema = z.object({ each: z.array(fields.tls), logs: z.array(fields.log), mail: z.object(fields) });
    const variables = {
      APP_EACH: 'on, off',
      APP_LOGS: 'no, yes',
      APP_MAIL: '{"tls":"on","port":"25","log":"no"}',
    };
    expect(await bound(App, [env(variables)], { schema })).toEqual({
      each: [true, false],
      logs: [false, true],
      mail: expected,
    });
  });

  it('may rename its keys, and give something new each time', async () => {
    let runs = 0;
    const schema = z.object(fields).transform((mail) => ({ mail, run: runs++ }));
    expect((await bound(App, sources, { schema })).mail).toEqual(expected);
  });

  it.each([[[]], [['tls']]])('is not talked past a check by a conversion (path %j)', async (path) => {
    const schema = z
      .object(fields)
      .refine(({ tls, port }) => !tls || port !== 25, { path, error: 'needs 465' });
    expect((await rejectionOf(bound(App, sources, { schema }))).message).toContain('needs 465');
  });

  it('is not talked past one by a guess at a type', async () => {
    const schema = z3.object({ port: z3.coerce.number() });
    expect(await keysRefused(bound(App, [env({ APP_PORT: 'on' })], { schema }))).toEqual(['app.port']);
  });

  it('gets what the configure step has made of a text', async () => {
    const configure = (app) => void (app.port += 1);
    expect((await bound(App, sources, { schema: z.object(fields), configure })).port).toBe(26);
  });
});
