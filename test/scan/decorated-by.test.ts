import { contract, scan } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { filled, onDisk } from './support.js';

const app = onDisk({
  'app/controllers.ts': `
    export interface Controller {}
    export interface Named {}
    export class Users {}
    export class UsersController implements Controller { constructor(readonly users: Users, readonly schema: string) {} }
    export class HealthController implements Controller, Named {}
    export class Menu { constructor(readonly entries: Named[]) {} }`,
  'app/logged.ts': `
    import type { Controller } from './controllers.js';
    export class Log {}
    export class LoggedController implements Controller { constructor(readonly log: Log, readonly inner: Controller) {} }
    export class Checked { constructor(readonly inner: Controller, readonly schema: string) {} }`,
});
const { UsersController, HealthController, Users } = await app.load('app/controllers.ts');
const { LoggedController, Checked, Log } = await app.load('app/logged.ts');

const controllers = app
  .start({ onWarning: 'throw' })
  .from('app')
  .addRoots((c) => c.endingWith('Controller'))
  .withSingletonLifetime()
  .withArguments((type) => ({ schema: `of ${type.name}` }));
const built = async (chain) => (await filled(chain)).build({ onWarning: 'throw' });

describe('decoratedBy', () => {
  it('wraps each selected class once, under all its services, and nothing that is drawn in', async () => {
    const provider = await built(controllers.asSelfWithInterfaces().decoratedBy(LoggedController));
    const [users, health] = provider.getAll(contract('Controller'));
    expect(users).toBeInstanceOf(LoggedController);
    expect([users.inner.constructor, users.log.constructor, users.inner.users.constructor]).toEqual([
      UsersController,
      Log,
      Users,
    ]);
    expect(provider.get(UsersController)).toBe(users);
    expect(provider.get(HealthController)).toBe(health);
    expect(provider.get(contract('Named'))).toBe(health);
    expect(provider.has(LoggedController)).toBe(false);
  });

  it('also wraps a root under a service that it is drawn in as', async () => {
    const provider = await built(controllers.decoratedBy(LoggedController).addRoots((c) => c.named('Menu')));
    expect(provider.get(contract('Menu')).entries[0]).toBe(provider.get(HealthController));
  });

  it('puts the last call outermost, and gives a class the arguments of what it wraps', async () => {
    const chain = controllers
      .decoratedBy(LoggedController)
      .decoratedBy(Checked)
      .decoratedBy((inner, provider) => ({ inner, log: provider.get(Log) }));
    const outer = (await built(chain)).get(HealthController);
    expect(outer.log).toBeInstanceOf(Log);
    expect(outer.inner).toMatchObject({ constructor: Checked, schema: 'of HealthController' });
    expect(outer.inner.inner.inner).toBeInstanceOf(HealthController);
  });

  it('takes a class whose types were not read', async () => {
    class Timed {
      constructor(inner) {
        this.inner = inner;
      }
    }
    const provider = await built(scan().fromClasses(Users).decoratedBy(Timed));
    expect(provider.get(Users)).toMatchObject({ constructor: Timed, inner: expect.any(Users) });
  });

  it.each([undefined, {}, async (inner) => inner])('refuses %s', (given) => {
    expect(thrownBy(() => controllers.decoratedBy(given))).toMatchObject({
      code: 'invalid-argument',
      call: 'decoratedBy',
    });
  });
});

describe('arguments per class', () => {
  class Hash {
    constructor(rounds, name) {
      Object.assign(this, { rounds, name });
    }
  }
  const chain = scan().fromClasses(Hash, Users).asSelf();

  it('add up with fixed ones, the later call winning', async () => {
    const perClass = (type, info) => (type === Hash ? { name: info.name, rounds: 12 } : undefined);
    const provider = await built(chain.withArguments({ rounds: 4 }).withArguments(perClass));
    expect(provider.get(Hash)).toMatchObject({ rounds: 12, name: 'Hash' });
  });

  it.each([
    ['a name that no class takes', () => ({ ronds: 12 }), 'unknown-argument'],
    ['a promise', async () => ({ rounds: 12 }), 'invalid-argument'],
    ['anything but an object', () => 12, 'invalid-argument'],
  ])('must not be %s', async (_, perClass, code) => {
    expect((await rejectionOf(filled(chain.withArguments(perClass)))).code).toBe(code);
  });
});
