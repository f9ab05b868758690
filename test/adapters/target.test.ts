import { contract, input, keyed, lazy, token } from 'scanwire';
import { createTarget } from 'scanwire/adapter';
import { describe, expect, it } from 'vitest';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { Locator } from './fifth/locator.js';
import { toLocator } from './fifth/to-locator.js';
import { from, lib, pick } from './shop.js';
import { library, named, warningsOf } from './support.js';

const Clock = contract('Clock');

describe('identifiers', () => {
  it('are the class itself, or a symbol that is the same in every container', async () => {
    const [one, other] = [toLocator(new Locator()), toLocator(new Locator())];
    for (const target of [one, other]) await pick('SystemClock').asSelfWithInterfaces().into(target);
    expect(one.identifierOf(lib.SystemClock)).toBe(lib.SystemClock);
    expect(one.identifierOf(Clock)).toBe(other.identifierOf(Clock));
    expect(String(one.identifierOf(Clock))).toBe('Symbol(Clock)');
    expect(one.identifierOf(token('Clock'))).not.toBe(one.identifierOf(Clock));
  });

  it('are known before the scan for an interface with a companion token', async () => {
    const { lib, pick } = await library(`
      import { token } from 'scanwire';
      export interface Db {} export const Db = token<Db>('Db');
      export class Users { constructor(readonly db: Db) {} }`);
    const locator = new Locator();
    locator.factories.set(toLocator(locator).identifierOf(lib.Db), () => 'db');
    await pick('Users').into(toLocator(locator));
    expect(locator.get(lib.Users).db).toBe('db');
  });

  it('are not guessed for a contract that no scan has read', () => {
    const error = thrownBy(() => toLocator(new Locator()).identifierOf(Clock));
    expect([error.code, error.message]).toEqual([
      'unknown-contract',
      'No scan into this container has read a type named "Clock".\n' +
        '  Ask after the scan, or choose its identifier beforehand: { identifiers: { Clock: … } }.',
    ]);
  });

  it('stay mapped for later targets, and cannot be changed', async () => {
    const locator = new Locator();
    await pick('SystemClock')
      .as(Clock)
      .into(toLocator(locator, { identifiers: new Map([[Clock, 'CLOCK']]) }));
    expect(toLocator(locator).identifierOf(Clock)).toBe('CLOCK');
    const error = await rejectionOf(
      pick('Orders').into(toLocator(locator, { identifiers: { Clock: 'TIME' } })),
    );
    expect([error.code, error.message]).toEqual([
      'identifier-conflict',
      expect.stringContaining('Clock cannot be "TIME": in this container it is already "CLOCK".'),
    ]);
  });

  it('may be shared by two interfaces that are registered by hand, but not by two scanned ones', async () => {
    const locator = new Locator();
    const identifiers = { Reader: 'disk', Writer: 'disk' };
    const scanned = pick('Files').asImplementedInterfaces().into(toLocator(locator, { identifiers }));
    expect((await rejectionOf(scanned)).code).toBe('name-clash');
    locator.factories.set('disk', () => 'mine');
    await pick('Copier', 'Files').into(toLocator(locator, { identifiers }));
    expect(locator.get(lib.Copier)).toMatchObject({ source: 'mine', sink: 'mine' });
  });

  it('bring a member of an open generic class into being when mapped', async () => {
    const locator = new Locator();
    const identifiers = [[contract('Store').of(lib.Wallet), 'wallets']];
    await pick('Repo').asImplementedInterfaces().into(toLocator(locator, { identifiers }));
    expect(locator.get('wallets')).toBeInstanceOf(lib.Repo);
  });

  it('can come from a function of name and file, which stays for later scans', async () => {
    const [locator, asked] = [new Locator(), new Set()];
    const identifiers = ({ name, file }) => (
      asked.add(`${name} ${file}`),
      name === 'Orders' ? undefined : name
    );
    await pick('SystemClock')
      .asSelfWithInterfaces()
      .addClasses(named('Orders'))
      .into(toLocator(locator, { identifiers }));
    expect([...asked].sort()).toEqual(['Clock lib/app.ts', 'Orders lib/app.ts', 'SystemClock lib/app.ts']);
    expect([locator.get('Clock'), locator.get(lib.Orders).time]).toEqual([
      new lib.SystemClock(),
      locator.get('SystemClock'),
    ]);
    await pick('Files').into(toLocator(locator));
    expect(locator.get('Files')).toBeInstanceOf(lib.Files);
    const renamed = pick('Wall').into(toLocator(locator, { identifiers: ({ name }) => `new ${name}` }));
    expect((await rejectionOf(renamed)).problems[0].code).toBe('identifier-conflict');
  });

  it('refuse what is no identifier from a function', async () => {
    const error = await rejectionOf(pick('Files').into(toLocator(new Locator(), { identifiers: () => 7 })));
    expect(error.message).toContain('a string, a symbol or a class to stand for Files, but got 7');
  });

  it('go by name to a token, unless an interface of that name is registered too', async () => {
    const [one, other, Time] = [new Locator(), new Locator(), token('Clock')];
    const options = { identifiers: { Clock: 'CLOCK' } };
    await pick('SystemClock').as(Time).addClasses(named('Orders')).into(toLocator(one, options));
    await pick('SystemClock')
      .as(Time)
      .addClasses(named('FrozenClock'))
      .as(Clock)
      .into(toLocator(other, options));
    expect([one.get('CLOCK').now(), one.get(lib.Orders).time.now(), other.get('CLOCK').now()]).toEqual([
      1, 1, 0,
    ]);
  });

  const unusedAmong = (identifiers, locator = new Locator()) =>
    warningsOf(from, (scan) =>
      scan
        .addClasses(named('SystemClock'))
        .as(Clock)
        .addClasses(named('Files'))
        .as(contract('Reader'))
        .withKey('local')
        .into(toLocator(locator, { identifiers })),
    );

  it.each([
    ['a misspelt name', { Clokc: 'CLOCK', Reader: 'READER' }, ['Clock']],
    [
      'a misspelt key',
      [[keyed(contract('Reader'), 'locla'), 'files']],
      ['Reader with the string key "local"'],
    ],
    ['a name from another file', [[contract('Clock', 'time.ts'), 'CLOCK']], ['Clock']],
    ['a mapping that does nothing at all', { TimeSource: 'CLOCK' }, []],
  ])('warn of %s', async (_, identifiers, near) => {
    expect(await unusedAmong(identifiers)).toMatchObject([{ code: 'unused-identifier', near }]);
  });

  it('may name what is only similar to a scanned service, or is registered by hand', async () => {
    expect(await unusedAmong({ Lock: 'LOCK', Reader: 'READER' })).toEqual([]);
    for (const name of ['Clocks', 'TimeSource']) {
      const locator = new Locator();
      locator.factories.set('OTHER', () => 'by hand');
      expect(await unusedAmong({ [name]: 'OTHER' }, locator)).toEqual([]);
    }
  });

  it('leave the container empty when one is misspelt, and are refused again', async () => {
    const locator = new Locator();
    const chain = from({ onWarning: undefined }).addClasses(named('SystemClock')).as(Clock);
    for (let attempt = 0; attempt < 2; attempt++) {
      const error = await rejectionOf(chain.into(toLocator(locator, { identifiers: { Clokc: 'CLOCK' } })));
      expect([error.code, locator.factories.size]).toEqual(['unused-identifier', 0]);
    }
  });

  it('may name, without a warning, what only another scan will meet', async () => {
    expect(await unusedAmong({ Clock: 'CLOCK', Mailer: 'MAILER', Writer: 'WRITER' })).toEqual([]);
  });

  it.each([
    [{ identifiers: { Clock: undefined } }, 'a string, a symbol or a class to stand for Clock'],
    [{ identifiers: [['Clock', 'x']] }, 'write contract("Clock")'],
    [{ identifiers: [Clock] }, 'pairs of a service and its identifier'],
    [{ identifiers: [[lazy(Clock), 'x']] }, 'a service, keyed(service, key) or all(service)'],
    [{ identifiers: 'Clock' }, 'an object, a Map or an array of pairs'],
    [{ identifier: {} }, 'options among identifiers'],
  ])('reject bad options %#', (options, message) => {
    expect(thrownBy(() => toLocator(new Locator(), options)).message).toContain(message);
  });
});

describe('a target', () => {
  it('needs a whole adapter', () => {
    const adapter = { name: 'X', container: {}, lifetimes: ['singleton'], has: () => false, bind() {} };
    for (const name of Object.keys(adapter))
      expect(thrownBy(() => createTarget({ ...adapter, [name]: undefined })).code).toBe('invalid-argument');
  });

  it('binds nothing when the scan has any mistake, and reports them together', async () => {
    const locator = new Locator();
    const error = await rejectionOf(
      pick('Files', 'Hasher').addClasses(named('Socket')).withScopedLifetime().into(toLocator(locator)),
    );
    expect(error.message).toMatch(/^Nothing was registered in Locator: 2 problems\./);
    expect(error.problems.map((each) => each.code)).toEqual([
      'unknown-parameter',
      'unsupported-by-container',
    ]);
    expect(locator.factories.size).toBe(0);
  });

  it('reports all kinds of problem in one error', async () => {
    const identifiers = { Reader: 'disk', Writer: 'disk' };
    const chain = pick('Hasher', 'Nosy', 'Files')
      .asSelfWithInterfaces()
      .addClasses(named('Wallet'))
      .withScopedLifetime()
      .addClasses(named('Ticket'))
      .withArguments({ seat: input('seat') });
    const { problems } = await rejectionOf(chain.into(toLocator(new Locator(), { identifiers })));
    expect(problems.map((each) => each.feature ?? each.code).sort()).toEqual([
      'input',
      'lifetime',
      'name-clash',
      'provider',
      'unknown-parameter',
    ]);
  });

  it('binds an open generic class that nothing takes, where it needs no type arguments', async () => {
    const { lib, pick } = await library(
      `export interface Sorter<T> {} export class Quick<T> implements Sorter<T> {}`,
    );
    const locator = new Locator();
    const target = toLocator(locator);
    const report = await pick('Quick').asSelfWithInterfaces().withSingletonLifetime().into(target);
    const made = [lib.Quick, contract('Sorter')].map((service) => locator.get(target.identifierOf(service)));
    expect([report.registrations.length, new Set(made).size]).toEqual([2, 1]);
  });

  it('continues a scan into a frozen container, and leaves no property on any', async () => {
    for (const locator of [new Locator(), Object.freeze(new Locator())]) {
      await pick('Files').into(toLocator(locator));
      expect((await pick('Files').into(toLocator(locator))).registrations).toEqual([]);
      expect(Reflect.ownKeys(locator)).toEqual(['factories', 'onClose']);
    }
  });

  it('explains a missing service with what the scan skipped', async () => {
    const locator = new Locator();
    await pick('Orders').addClasses(named('Files')).asImplementedInterfaces().into(toLocator(locator));
    const error = thrownBy(() => locator.get(lib.Orders));
    expect(error.code).toBe('missing-service');
    expect(error.message).toMatch(
      /^Orders needs Clock \(parameter "time", lib\/app.ts:\d+\)[^]*SystemClock .* implements it/,
    );
  });

  it("refuses to remove an earlier scan's service where nothing can be removed", async () => {
    const locator = new Locator();
    await pick('SystemClock').as(Clock).into(toLocator(locator));
    const error = await rejectionOf(
      pick('SystemClock').onDuplicate('replace-class').into(toLocator(locator)),
    );
    expect(error.message).toMatch(
      /^The scan would remove an earlier scan's Clock, but Locator cannot remove it/,
    );
  });

  it("gives a module's factory the look-ups of a provider, and no more", async () => {
    const [Seen, locator] = [token('Seen'), new Locator()];
    class Looking {
      register(services) {
        services.addFactory(Seen, (provider) => ({
          found: [
            provider.has(Clock),
            provider.has(lib.Files),
            provider.tryGet(lib.Files),
            provider.getAll(lib.Files),
          ],
          clocks: provider.getAll(Clock).length,
          refused: [
            thrownBy(() => provider.get(lib.Files)).code,
            thrownBy(() => provider.createScope()).feature,
          ],
        }));
      }
    }
    const target = toLocator(locator);
    await pick('SystemClock', 'FrozenClock')
      .as(Clock)
      .fromClasses(Looking)
      .addModules(named('Looking'))
      .into(target);
    expect(locator.get(target.identifierOf(Seen))).toEqual({
      found: [true, false, undefined, []],
      clocks: 2,
      refused: ['missing-service', 'provider'],
    });
  });

  it('takes a scan inside a module, and no other scan meanwhile', async () => {
    const locator = new Locator();
    locator.factories.set('CLOCK', () => 'mine');
    const target = toLocator(locator, { identifiers: { Clock: 'CLOCK' } });
    let outside;
    class Nested {
      async register(services) {
        outside = await rejectionOf(pick('Files').into(target));
        await pick('SystemClock').as(Clock).onDuplicate('skip').addClasses(named('Orders')).into(services);
      }
    }
    await from().fromClasses(Nested).addModules(named('Nested')).into(target);
    expect([outside.code, locator.get(lib.Orders).time]).toEqual(['scan-in-progress', 'mine']);
  });
});
