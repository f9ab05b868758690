import { token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { bound, env, keysRefused } from './support.js';

const App = token('App');
const withDefault = async (it, ...sources) => (await bound(App, sources, { defaults: { it } })).it;

describe('a setting becomes what its default is', () => {
  it.each([
    ['a Set', new Set([1]), env({ APP_IT: '2, 3' }), new Set([2, 3])],
    ['a Set, from an array', new Set(), { app: { it: ['a'] } }, new Set(['a'])],
    ['a Set that is given', new Set(['a']), { app: { it: new Set(['b']) } }, new Set(['b'])],
    [
      'a Map, from JSON',
      new Map([['a', 1]]),
      env({ APP_IT: '{"b":"2"}' }),
      new Map(Object.entries({ a: 1, b: 2 })),
    ],
    ['a Map, by entry', new Map([['a-b', true]]), env({ APP_IT_A_B: 'off' }), new Map([['a-b', false]])],
    ['a Map by numbers', new Map([[404, 'a']]), { app: { it: { 404: 'b' } } }, new Map([[404, 'b']])],
    ['a Map that is given', new Map([['a', 1]]), { app: { it: new Map([['b', 2]]) } }, new Map([['b', 2]])],
    ['a RegExp', /a/, env({ APP_IT: '^b+' }), /^b+/],
    ['a RegExp with flags', /a/, env({ APP_IT: '/b/i' }), /b/i],
    ['a RegExp that looks like a path', /a/, env({ APP_IT: '/api/health' }), /\/api\/health/],
    ['a bigint, from a number', 1n, { app: { it: 5 } }, 5n],
  ])('%s', async (_, initial, source, expected) => {
    expect(await withDefault(initial, source)).toEqual(expected);
  });

  it.each([
    ['a Set of numbers', new Set([1]), 'one'],
    ['a Map', new Map(), 'a=1'],
    ['a RegExp', /a/, '('],
    ['a RegExp, when empty', /a/, ''],
    ['a number that would lose digits', 1, '9007199254740993'],
    ['a Buffer', Buffer.alloc(1), 'abc'],
    ['a function', () => 1, 'abc'],
    ['a symbol', Symbol(), 'abc'],
  ])('or is refused: %s', async (_, initial, text) => {
    const [key] = await keysRefused(withDefault(initial, env({ APP_IT: text })));
    expect(key).toMatch(/^app\.it/);
  });

  it('unless the configure step or the schema converts it', async () => {
    const [sources, defaults] = [[env({ APP_IT: '6869' })], { it: Buffer.alloc(0) }];
    const configure = (app) => void (app.it = Buffer.from(app.it, 'hex'));
    const schema = z.object({ it: z.string().transform((text) => Buffer.from(text, 'hex')) });
    for (const binding of [{ configure }, { schema }])
      expect(String((await bound(App, sources, { defaults, ...binding })).it)).toBe('hi');
    expect(await keysRefused(bound(App, sources, { defaults, configure() {} }))).toEqual(['app.it']);
  });

  it('or, without a default, what it overrides', async () => {
    expect(await withDefault(undefined, { app: { it: true } }, env({ APP_IT: 'no' }))).toBe(false);
    expect(await withDefault(undefined, { app: { it: 1 } }, env({ APP_IT: 'word' }))).toBe('word');
    expect(await withDefault(undefined, { app: { it: { a: 1 } } }, env({ APP_IT_A: '2' }))).toEqual({ a: 2 });
  });
});

describe('a variable overrides the key of a record, however that is spelt', () => {
  const variable = env({ APP_IT_SOUTH_EAST: '2' });

  it.each(['south-east', 'south_east', 'SOUTH_EAST', 'SouthEast', 'south.east'])('%s', async (key) => {
    const file = { app: { it: { [key]: 1 } } };
    expect(await withDefault({}, file, variable)).toEqual({ [key]: 2 });
    expect(await withDefault({ north: 0 }, file, variable)).toEqual({ north: 0, [key]: 2 });
    expect(await withDefault({}, variable, file)).toEqual({ [key]: 1 });
  });

  it('in JSON of the same source, in a record of objects, and among listed keys', async () => {
    const withSchema = async (it, ...sources) => (await bound(App, sources, { schema: z.object({ it }) })).it;
    const both = env({ APP_IT: '{"south-east":1}', APP_IT_SOUTH_EAST: '2' });
    expect(await withSchema(z.record(z.string(), z.int()), both)).toEqual({ 'south-east': 2 });
    expect(await withSchema(z.partialRecord(z.enum(['south-east']), z.int()), variable)).toEqual({
      'south-east': 2,
    });
    const sources = [{ app: { it: { 'a-b': { size: 1 } } } }, env({ APP_IT_A_B_SIZE: '2' })];
    expect(await withSchema(z.record(z.string(), z.object({ size: z.int() })), ...sources)).toEqual({
      'a-b': { size: 2 },
    });
  });

  it('but PATH leaves alone a key that only a file has', async () => {
    const sources = [{ path: '/srv' }, env({ PATH: '/bin' })];
    expect((await bound(App, sources, { section: '', defaults: { port: 1 } })).path).toBe('/srv');
  });
});

describe('a source', () => {
  it('may have dotted keys', async () => {
    expect(await withDefault({ a: 1, b: 1 }, { 'app.it.a': '2' })).toEqual({ a: 2, b: 1 });
  });

  it('may have getters, of which only those run that are asked for', async () => {
    class Section {
      get it() {
        return '2';
      }
    }
    const source = {
      app: new Section(),
      get vault() {
        return expect.unreachable();
      },
    };
    expect(await withDefault(1, source)).toBe(2);
    expect(await withDefault(1, source, env({ APP_IT: '3' }))).toBe(3);
  });

  it('may be a module', async () => {
    const source = await import('node:path');
    expect((await bound(App, [source], { section: '', defaults: { sep: '' } })).sep).toBe(source.sep);
  });
});
