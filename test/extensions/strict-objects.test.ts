import { ServiceCollection, token } from 'scanwire';
import { intercept } from 'scanwire/intercept';
import { setting } from 'scanwire/options';
import { describe, expect, it } from 'vitest';
import { rejectionOf } from '../support/errors.js';
import { bound, configured } from './options/support.js';

/** Stricter than envalid's settings: of the keys that it lacks it allows only `then`, which `await` reads. */
function strict<T extends object>(target: T): T {
  return new Proxy(target, {
    get(_, key) {
      if (Object.hasOwn(target, key) || key === 'then') return Reflect.get(target, key);
      throw new ReferenceError(`${String(key)} is no setting`);
    },
  });
}

const schemaOf = (validate) => ({ '~standard': { validate } });

class MailOptions {
  host = 'localhost';
  port = 25;
}

describe('options, given an object that throws on unknown keys', () => {
  it('read it as a source, and as a section of one', async () => {
    const source = strict({ mail: strict({ port: '587' }) });
    const options = await bound(MailOptions, [{ mail: { host: 'relay' } }, source]);
    expect({ ...options }).toEqual({ host: 'relay', port: 587 });
  });

  it('read it as the whole configuration', async () => {
    const options = await bound(MailOptions, [strict({ port: 465 })], { section: '' });
    expect({ ...options }).toEqual({ host: 'localhost', port: 465 });
  });

  it('take it as the defaults, and as the value of a field', async () => {
    class PoolOptions {
      size = 1;
      limits = strict({ idle: 5, busy: 9 });
    }
    const binding = { defaults: strict({ size: 4 }) };
    const options = await bound(PoolOptions, [{ pool: { limits: { idle: '7' } } }], binding);
    expect({ ...options }).toEqual({ size: 4, limits: { idle: 7, busy: 9 } });
  });

  it('give it to consumers when a schema returns it', async () => {
    const checked = strict({ port: 2525 });
    const binding = { section: 'mail', schema: schemaOf(() => ({ value: checked })) };
    expect((await bound(token('Mail'), [{}], binding)) === checked).toBe(true);
    expect((await bound(MailOptions, [{}], binding)).port).toBe(2525);
  });

  it('mask its values in the message of a schema', async () => {
    const schema = schemaOf(() => ({ issues: [{ message: 'hunter22 is too weak' }] }));
    const sources = [{ mail: { login: strict({ password: 'hunter22' }) } }];
    const error = await rejectionOf(bound(MailOptions, sources, { schema }));
    expect(error.message).toContain('is invalid: … is too weak');
  });

  it('inject it as a setting, as a default and as the result of a transform', async () => {
    const limits = strict({ idle: 5 });
    class Pool {
      static inject = [
        setting('limits'),
        setting('unset', { default: limits }),
        setting('name', () => limits),
      ];
      readonly given: unknown[];
      constructor(...given) {
        this.given = given;
      }
    }
    const provider = await configured({ limits, name: 'main' }).addSingleton(Pool).buildAsync();
    expect(provider.get(Pool).given.map((each) => each === limits)).toEqual([true, true, true]);
  });
});

describe('intercept, given an object that throws on unknown keys', () => {
  it('wraps it, and passes it on as the result of a method', async () => {
    const limits = strict({ idle: 5 });
    const Settings = token<{ port: number; limits(): typeof limits }>('Settings');
    const services = new ServiceCollection().addValue(Settings, strict({ port: 80, limits: () => limits }));
    const calls: string[] = [];
    intercept(
      services,
      (classes) => classes.named('Settings'),
      (call) => {
        calls.push(`${call.className}.${call.method}`);
        return call.proceedThen();
      },
    );
    const provider = services.build();
    const settings = provider.get(Settings);
    expect([settings.port, settings.limits().idle]).toEqual([80, 5]);
    expect(calls).toEqual(['Settings.limits']);
    await provider.dispose();
  });
});
