import { token } from 'scanwire';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { rejectionOf } from '../../support/errors.js';
import { bound, env, everythingIn, keysRefused } from './support.js';

describe('a setter', () => {
  class Timed {
    #wait = 1000;
    get wait() {
      return this.#wait;
    }
    set wait(seconds) {
      if (seconds < 0) throw new RangeError(`${seconds} lies in the past`);
      this.#wait = seconds * 1000;
    }
  }
  class JobOptions extends Timed {
    name = 'job';
    get label() {
      return `<${this.name}>`;
    }
  }

  it('gets its setting, converted like the value of its getter, also in a base class', async () => {
    expect((await bound(JobOptions, [{ job: { wait: 2 } }])).wait).toBe(2000);
    expect((await bound(JobOptions, [env({ JOB_WAIT: '3' })], { required: ['wait'] })).wait).toBe(3000);
  });

  it('runs once although a schema validates it, and not at all without a setting', async () => {
    const schema = z.object({ wait: z.number() });
    expect((await bound(JobOptions, [env({ JOB_WAIT: '3' })], { schema })).wait).toBe(3000);
    expect((await bound(JobOptions, [{}], { schema })).wait).toBe(1000);
  });

  it('does not trouble a strict schema that does not know it', async () => {
    expect((await bound(JobOptions, [{}], { schema: z.strictObject({ name: z.string() }) })).name).toBe(
      'job',
    );
  });

  it('that throws is reported by its key, without the value', async () => {
    const error = await rejectionOf(bound(JobOptions, [{ job: { wait: -4711 } }]));
    expect(error.problems[0].message).toBe('job.wait, for JobOptions, is invalid: … lies in the past.');
    expect(everythingIn(error)).not.toContain('4711');
  });

  it('is missed by a key for a getter, unless that gives the same value', async () => {
    expect(await keysRefused(bound(JobOptions, [{ job: { label: 'other' } }]))).toEqual(['job.label']);
    expect((await bound(JobOptions, [{ job: { label: '<a>', name: 'a' } }])).label).toBe('<a>');
  });

  it('is not missed by a variable that is named like a getter', async () => {
    expect((await bound(JobOptions, [env({ JOB_LABEL: 'of the scheduler' })])).label).toBe('<job>');
  });
});

describe('a nested object', () => {
  class Window {
    size = 1;
    #scale;
    constructor(scale = 1) {
      this.#scale = scale;
    }
    span() {
      return this.size * this.#scale;
    }
  }
  const SOURCE = env({ RATE_LIMITS_WINDOW_SIZE: '4' });

  it.each([
    ['no schema', {}],
    ['a schema that passes it on', { schema: z.object({ limits: z.any() }) }],
    [
      'a schema that copies it',
      { schema: z.object({ limits: z.object({ window: z.object({ size: z.int() }) }) }) },
    ],
  ])('keeps its class and its private state with %s', async (_, binding) => {
    class RateOptions {
      limits = { window: new Window(10) };
    }
    expect((await bound(RateOptions, [SOURCE], binding)).limits.window.span()).toBe(40);
  });

  it('is not changed where others share it', async () => {
    const shared = new Window();
    class RateOptions {
      limits = { window: shared };
    }
    const results = [
      await bound(RateOptions, [SOURCE]),
      await bound(token('Rate'), [SOURCE], { defaults: { limits: { window: shared } } }),
      await bound(token('Rate'), [{ rate: { limits: { window: shared } } }, SOURCE]),
    ];
    expect(results.map(({ limits }) => limits.window.span())).toEqual([4, 4, 4]);
    expect(shared.size).toBe(1);
  });

  it('keeps its getters alive, and may be frozen', async () => {
    class MailOptions {
      relay = Object.freeze({
        host: 'a',
        get url() {
          return `smtp://${this.host}`;
        },
      });
    }
    expect((await bound(MailOptions, [env({ MAIL_RELAY_HOST: 'b' })])).relay.url).toBe('smtp://b');
  });
});

describe('a frozen options object', () => {
  class FixedOptions {
    size = 1;
    constructor() {
      Object.freeze(this);
    }
  }

  it('serves with its defaults, and refuses a setting by name', async () => {
    expect((await bound(FixedOptions, [{}])).size).toBe(1);
    expect(await keysRefused(bound(FixedOptions, [env({ FIXED_SIZE: '2' })]))).toEqual(['fixed.size']);
  });
});

describe('a function', () => {
  const jitter = () => 0.5;
  class RetryOptions {
    times = 1;
    jitter = () => 0;
  }

  it('replaces that of a field, and reaches a schema', async () => {
    const sources = [{ retry: { jitter } }];
    const schema = v.object({ jitter: v.function() });
    expect((await bound(RetryOptions, sources)).jitter).toBe(jitter);
    expect((await bound(RetryOptions, sources, { schema })).jitter).toBe(jitter);
    expect((await bound(token('Retry'), [{}], { schema, defaults: { jitter } })).jitter).toBe(jitter);
  });

  it('of the class stays, and is kept from a strict schema', async () => {
    const schema = z.strictObject({ times: z.int() });
    expect((await bound(RetryOptions, [{}], { schema })).jitter()).toBe(0);
  });
});

describe("a class's schema", () => {
  class UserOptions {
    name = '';
    nick = 'none';
    theme = 'dark';
  }

  it('removes an undeclared key that it strips, and a declared one that it takes away', async () => {
    const schema = z.object({ name: z.string(), nick: z.string() }).transform(({ name }) => ({ name }));
    const user = await bound(UserOptions, [{ user: { name: 'a', theme: 'light', root: true } }], { schema });
    expect({ ...user }).toEqual({ name: 'a', theme: 'light' });
  });

  it('keeps foreign variables of the section off the object', async () => {
    const schema = v.object({ name: v.string() });
    expect(await bound(UserOptions, [env({ USER_SESSION_ID: 'x' })], { schema })).not.toHaveProperty(
      'sessionId',
    );
  });

  it('is refused when it gives no object', async () => {
    const schema = z.object({}).transform(() => 'text');
    expect(await keysRefused(bound(UserOptions, [{}], { schema }))).toEqual(['user']);
  });
});
