import { inject, lazy } from 'scanwire';
import { setting } from 'scanwire/options';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { rejectionOf, thrownBy } from '../../support/errors.js';
import { configured, env } from './support.js';

class Holder {
  constructor(readonly value) {}
}

const holding = (source, wanted) => configured(source).addTransient(Holder, { args: { value: wanted } });

describe('setting()', () => {
  it.each([
    ['as it is', { a: { b: [1] } }, setting('a.b'), [1]],
    ['as text from the environment', env({ A_MAX_SIZE: '1' }), setting('a.maxSize'), '1'],
    ['through a function', { a: 'x y' }, setting('a', (text) => text.split(' ')), ['x', 'y']],
    ['through Number', env({ A: '1.5' }), setting('a', Number), 1.5],
    ['through Boolean, for which "false" is false', env({ A: 'false' }), setting('a', Boolean), false],
    ['through a schema', env({ A: '2' }), setting('a', z.int()), 2],
    ['from the default of a schema', {}, setting('a', z.int().default(3)), 3],
    ['from its default', {}, setting('a', { default: 4, transform: () => 0 }), 4],
    ['converted like its default', env({ A: '5' }), setting('a', { default: 4 }), 5],
    ['that is falsy', { a: 0 }, setting('a', { default: 4 }), 0],
  ])('injects a value %s', async (_, source, wanted, expected) => {
    expect((await holding(source, wanted).buildAsync()).get(Holder).value).toEqual(expected);
  });

  it('fills a marked field', () => {
    class Server {}
    inject(setting('port', Number))(Server.prototype, 'port');
    expect(configured({ port: '80' }).addSingleton(Server).build().get(Server).port).toBe(80);
  });

  it('leaves a parameter its own default when the setting is unset', async () => {
    class Server {
      static inject = [setting('port', Number)];
      constructor(readonly port = 80) {}
    }
    expect((await configured({}).addSingleton(Server).buildAsync()).get(Server).port).toBe(80);
  });

  it('does so as a named argument too, and still takes the default of its schema first', async () => {
    class Server {
      constructor(readonly port = 80) {}
    }
    const portWith = async (port) =>
      (await configured({}).addSingleton(Server, { args: { port } }).buildAsync()).get(Server).port;
    expect(await portWith(setting('port', z.int()))).toBe(80);
    expect(await portWith(setting('port', z.int().default(443)))).toBe(443);
  });

  it('works behind lazy()', async () => {
    const services = holding(
      env({ A: '2' }),
      lazy(() => setting('a', Number)),
    );
    expect((await services.buildAsync()).get(Holder).value.value).toBe(2);
  });

  it('works inside a Map', async () => {
    const services = holding(env({ A: '2' }), new Map([['a', setting('a', Number)]]));
    expect((await services.buildAsync()).get(Holder).value).toEqual(new Map([['a', 2]]));
  });

  it('fails at the lookup when the provider was built without the start-up check', () => {
    const error = thrownBy(() => holding({}, setting('a')).build().get(Holder));
    expect(error.problems).toMatchObject([{ code: 'invalid-setting', key: 'a' }]);
  });

  it.each([
    [setting('a', parseInt), 'must be a number'],
    [setting('a', async () => Promise.reject(new Error('late'))), 'has an async transform'],
    [setting('a', z.email()), 'is invalid: Invalid email address'],
  ])('reports a transform that gives no usable value (%#)', async (wanted, wording) => {
    expect((await rejectionOf(holding({ a: 'zzz' }, wanted).buildAsync())).message).toContain(wording);
  });

  it('refuses a missing key and an unknown option', () => {
    expect(thrownBy(() => setting('')).message).toContain('needs a key');
    expect(thrownBy(() => setting('a', { fallback: 1 })).message).toContain('default, transform');
  });
});
