import { inject, token } from 'scanwire';
import { setting } from 'scanwire/options';
import { describe, expect, it } from 'vitest';
import * as v from 'valibot';
import { z } from 'zod';
import { rejectionOf } from '../../support/errors.js';
import { bound, configured, env, keysRefused } from './support.js';

describe('text for options of no known type', () => {
  class GateOptions {
    skip;
    password;
    tls = { verify: undefined };
    flags = {};
    pool = new (class {
      shared;
    })();
  }

  it.each([
    [env({ GATE_SKIP: 'false' }), 'gate.skip'],
    [env({ GATE_SKIP: ' FALSE' }), 'gate.skip'],
    [{ gate: { skip: 'False' } }, 'gate.skip'],
    [{ gate: { undeclared: 'false' } }, 'gate.undeclared'],
    [env({ GATE_TLS_VERIFY: 'false' }), 'gate.tls.verify'],
    [env({ GATE_POOL_SHARED: 'false' }), 'gate.pool.shared'],
    [env({ GATE_FLAGS_BETA: 'false' }), 'gate.flags.beta'],
  ])('is refused when it is "false" (%#)', async (source, key) => {
    expect(await keysRefused(bound(GateOptions, [source]))).toEqual([key]);
  });

  it('is refused in a field that the schema does not know', async () => {
    const schema = z.object({ password: z.string() });
    const source = env({ GATE_SKIP: 'false', GATE_PASSWORD: 'false' });
    expect(await keysRefused(bound(GateOptions, [source], { schema }))).toEqual(['gate.skip']);
  });

  it('arrives otherwise, as a password of digits does', async () => {
    const sources = [{ gate: { flags: { header: 'false' } } }, env({ GATE_PASSWORD: '12345' })];
    expect(await bound(GateOptions, sources)).toMatchObject({
      password: '12345',
      flags: { header: 'false' },
    });
  });

  it.each([
    ['a boolean default', {}, { defaults: { skip: false } }, false],
    ['a text default', {}, { defaults: { skip: '' } }, 'false'],
    ['the boolean that it overrides', { skip: true }, {}, false],
    ['the text that it overrides', { skip: 'never' }, {}, 'false'],
    ['the configure step', {}, { configure: (gate) => (gate.skip = gate.skip === 'true') }, false],
    ['a schema', {}, { schema: v.object({ skip: v.string() }) }, 'false'],
  ])('gets its type from %s', async (_, gate, binding, expected) => {
    expect((await bound(GateOptions, [{ gate }, env({ GATE_SKIP: 'false' })], binding)).skip).toBe(expected);
  });

  it('is left alone in a token that takes the whole environment', async () => {
    expect(await bound(token('Env'), [env({ CI: 'false' })], { section: '' })).toEqual({ ci: 'false' });
  });
});

describe('a setting() of no known type', () => {
  function build(wanted, text) {
    class Gate {
      static inject = [wanted];
      constructor(readonly parameter) {}
    }
    inject(wanted)(Gate.prototype, 'field');
    const services = configured(env({ SKIP: text })).addSingleton(Gate);
    return services.buildAsync().then((provider) => ({ ...provider.get(Gate) }));
  }

  it('is refused when it is "false", with the transforms to choose from', async () => {
    expect((await rejectionOf(build(setting('skip'), 'False'))).message).toMatch(/SKIP.*Boolean, or String/);
  });

  it.each([
    [setting('skip', Boolean), 'false', false],
    [setting('skip', String), 'false', 'false'],
    [setting('skip'), '12345', '12345'],
  ])('arrives with one of those, or as other text (%#)', async (wanted, text, expected) => {
    expect(await build(wanted, text)).toEqual({ parameter: expected, field: expected });
  });
});
