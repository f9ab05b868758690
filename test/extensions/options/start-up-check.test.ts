import { ServiceCollection, token } from 'scanwire';
import { addConfiguration, addOptions, chooseImplementation, setting } from 'scanwire/options';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { rejectionOf } from '../../support/errors.js';
import { configured, env, everythingIn } from './support.js';

const SECRET = 'Zq7-hunter2-Xk9';

class DatabaseOptions {
  port = 5432;
  tls = false;
  password = undefined;
}

describe('the start-up check', () => {
  it('reports every bad setting in one error, before anything else is created', async () => {
    const [Pool, Storage] = [token('Pool'), token('Storage')];
    class Client {
      static inject = [setting('api.timeout', Number), setting('api.url')];
      constructor(_timeout, _url) {}
    }
    let connections = 0;
    const services = new ServiceCollection()
      .addAsyncFactory(Pool, async () => ++connections, { lifetime: 'singleton' })
      .addScoped(Client)
      .addValue(Storage, {}, { key: 'disk' });
    const variables = { DATABASE_PORT: SECRET, DATABASE_TLS: SECRET, API_TIMEOUT: SECRET, STORAGE: SECRET };
    addConfiguration(services, { mail: { retries: 99 } }, env(variables));
    addOptions(services, DatabaseOptions, { required: ['password'] });
    addOptions(services, token('Mail'), { schema: z.object({ retries: z.int().max(5), from: z.email() }) });
    chooseImplementation(services, Storage, 'storage');

    const error = await rejectionOf(services.buildAsync());
    expect(error.code).toBe('invalid-configuration');
    expect(error.message.split('\n')).toEqual([
      'The configuration has 8 problems:',
      '  database.port (DATABASE_PORT), for DatabaseOptions, must be a number.',
      '  database.tls (DATABASE_TLS), for DatabaseOptions, must be true or false.',
      '  database.password (DATABASE_PASSWORD), for DatabaseOptions, is not set.',
      '  mail.retries (MAIL_RETRIES), for Mail, is invalid: Too big: expected number to be <=5.',
      '  mail.from (MAIL_FROM), for Mail, is not set.',
      '  storage (STORAGE), for Storage, must be one of "disk".',
      '  api.timeout (API_TIMEOUT), for Client, must be a number.',
      '  api.url (API_URL), for Client, is not set.',
    ]);
    expect(error.problems[0]).toMatchObject({ code: 'invalid-setting', key: 'database.port' });
    expect(everythingIn(error)).not.toContain('hunter');
    expect(connections).toBe(0);
  });

  it('reports the options behind a step that cannot run, but not what the step would have supplied', async () => {
    class VaultOptions {
      port = 8200;
    }
    const services = configured({ vault: { port: 'x' }, database: { port: 70000 } });
    addOptions(services, DatabaseOptions, {
      configure: (_, provider) => provider.getAsync(VaultOptions),
      schema: z.object({ port: z.int().max(65535), password: z.string() }),
    });
    addOptions(services, VaultOptions);
    const { problems } = await rejectionOf(services.buildAsync());
    expect(problems.map(({ key }) => key)).toEqual(['vault.port', 'database.port']);
  });

  it('checks the classes of a clone, not those of its original', async () => {
    class Client {
      static inject = [setting('url')];
      constructor(_url) {}
    }
    const services = configured({});
    const clone = services.clone().addTransient(Client);
    await services.buildAsync();
    expect((await rejectionOf(clone.buildAsync())).problems[0].key).toBe('url');
  });

  it.each([
    [{ database: 'text' }, 'database, for DatabaseOptions, must be an object.'],
    [{ database: { port: true } }, 'database.port, for DatabaseOptions, must be a number.'],
    [{ database: { port: '' } }, 'database.port, for DatabaseOptions, must be a number.'],
    [{ database: { port: '0x10' } }, 'database.port, for DatabaseOptions, must be a number.'],
  ])('refuses %j', async (source, message) => {
    const services = configured(source);
    addOptions(services, DatabaseOptions);
    expect((await rejectionOf(services.buildAsync())).problems.map((each) => each.message)).toEqual([
      message,
    ]);
  });
});

describe('values stay out of errors', () => {
  const quoting = (quote) => z.object({ password: z.string().refine(() => false, { error: quote }) });
  const failing = (work) => z.object({ password: z.string().transform(work) });
  it.each([
    ['valibot’s own message', { schema: v.object({ password: v.pipe(v.string(), v.email()) }) }],
    ['a custom message', { schema: quoting(({ input }) => `bad: ${input}`) }],
    ['a message in capitals', { schema: quoting(({ input }) => `bad: ${input.toUpperCase()}`) }],
    ['a message with a part of it', { schema: quoting(({ input }) => `ends in ${input.slice(4, 9)}`) }],
    [
      'a message about another key',
      {
        schema: z
          .looseObject({})
          .refine(() => false, { path: ['port'], error: ({ input }) => input.password }),
      },
    ],
    ['a schema that throws', { schema: failing((text) => JSON.parse(text)) }],
    ['an error that holds it in a field', { schema: failing((text) => new URL(text)) }],
    [
      'a step that throws',
      { configure: ({ password }) => Promise.reject(new Error(`No ${password}`, { cause: password })) },
    ],
  ])('hides a value in %s', async (_, binding) => {
    const services = configured({ database: { password: SECRET } });
    addOptions(services, DatabaseOptions, binding);
    const error = await rejectionOf(services.buildAsync());
    expect(error.code).toBe('invalid-configuration');
    expect(everythingIn(error)).not.toMatch(/hunt|zq7|xk9/i);
  });

  it('hides what the step fetched, and short values, and keeps the rest of the message', async () => {
    const services = configured({ database: { port: 42 } });
    addOptions(services, DatabaseOptions, {
      configure: (database) => void (database.password = SECRET),
      schema: v.object({
        password: v.pipe(v.string(), v.email()),
        port: v.pipe(v.number(), v.minValue(1024)),
      }),
    });
    expect((await rejectionOf(services.buildAsync())).problems.map(({ message }) => message)).toEqual([
      'database.password, for DatabaseOptions, is invalid: Invalid email: Received "…".',
      'database.port, for DatabaseOptions, is invalid: Invalid value: Expected >=1024 but received ….',
    ]);
  });

  it('hides a value in what the transform of a setting throws', async () => {
    class Client {
      constructor(_limits) {}
    }
    const services = configured({ limits: SECRET });
    services.addTransient(Client, { inject: [setting('limits', JSON.parse)] });
    const error = await rejectionOf(services.buildAsync());
    expect(error.message).toContain('limits, for Client, is invalid: Unexpected token');
    expect(everythingIn(error)).not.toMatch(/hunt|zq7|xk9|'Z'/i);
  });
});
