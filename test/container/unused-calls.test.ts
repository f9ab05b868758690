import { keyed, scan, token } from 'scanwire';
import { describe, expect, it, vi } from 'vitest';
import { thrownBy } from '../support/errors.js';
import { classNamed, collection } from './stand-ins.js';

const Store = token('Store');
const codesOf = (services) => services.build({ onWarning: 'ignore' }).warnings.map(({ code }) => code);

describe('an initializer', () => {
  it('that never runs is a warning', () => {
    expect(codesOf(collection().addInitializer(Store, () => {}))).toEqual(['unused-initializer']);
    expect(
      codesOf(
        collection()
          .addValue(Store, 1)
          .addInitializer(Store, () => {}),
      ),
    ).toEqual(['unused-initializer']);
  });

  it('is found beside an unrelated fake or removal', () => {
    const [Db, Clock] = [classNamed('Db'), token('Clock')];
    const services = collection()
      .addValue(Clock, 1)
      .addFactory(Store, () => new Db());
    services.override(Clock, { value: 2 }).remove(Clock);
    expect(codesOf(services.clone().addInitializer(Db, () => {}))).toEqual(['unused-initializer']);
    expect(codesOf(services.addInitializer(Store, () => {}))).toEqual([]);
  });

  it('of a service that a test has replaced is none', () => {
    const services = collection()
      .addSingleton(Store, classNamed('SqlStore'))
      .addInitializer(Store, () => {});
    expect(codesOf(services)).toEqual([]);
    expect(codesOf(services.clone().override(Store, { value: 1 }))).toEqual([]);
    expect(codesOf(services.clone().addValue(Store, 1, { onDuplicate: 'replace' }))).toEqual([]);
  });
});

it('warns of arguments for a service that another class or a value stands behind, but not of those for create()', () => {
  class Base {
    constructor(readonly size = 1) {}
  }
  class Derived extends Base {}
  const services = collection().withArguments(Base, { size: 2 });
  expect(codesOf(services)).toEqual([]);
  expect(codesOf(services.clone().addSingleton(Derived))).toEqual([]);
  expect(codesOf(services.clone().addFactory(Base, (provider) => provider.create(Base)))).toEqual([]);
  expect(codesOf(services.clone().addValue(Base, new Base()))).toEqual(['unused-arguments']);
  expect(codesOf(services.addSingleton(Base, Derived))).toEqual(['unused-arguments']);
  const asHinted = collection().withArguments(Derived, { size: 2 }).addSingleton(Base, Derived);
  expect(asHinted.build().get(Base).size).toBe(2);
});

describe('a remove that finds nothing', () => {
  const pages = () => collection().addValue(Store, 'debug', { key: 'admin' });

  it.each([[undefined], ['admni']])('stops the build when it missed the key (%s)', (key) => {
    const error = thrownBy(() => pages().remove(Store, key).build());
    expect(error.code).toBe('nothing-replaced');
    expect(error.message).toContain('"admin"');
    expect(pages().remove(Store, 'admin').build().has(Store, 'admin')).toBe(false);
  });

  it('stops the build when the class is registered only as an interface', async () => {
    const SqlStore = classNamed('SqlStore');
    const services = collection();
    await scan().fromClasses(SqlStore).as(Store).into(services);
    expect(codesOf(services.clone().remove(SqlStore))).toEqual(['nothing-replaced']);
    expect(codesOf(services.remove(Store))).toEqual([]);
  });

  it('is no mistake before the registration, a second time, or beside other keys', () => {
    expect(codesOf(collection().remove(Store).addValue(Store, 1, { key: 'admin' }))).toEqual([]);
    expect(codesOf(pages().addValue(Store, 1).remove(Store).remove(Store))).toEqual([]);
    expect(codesOf(pages().remove(Store).remove(Store, 'admin'))).toEqual([]);
    expect(codesOf(pages().remove(Store, 'public'))).toEqual([]);
  });
});

it('warns of a replacement that misses the key under which consumers take the service', () => {
  const services = collection()
    .addValue(Store, 'real', { key: 'main' })
    .addTransient(classNamed('Orders', keyed(Store, 'main')));
  const replaced = (key?) => services.clone().addValue(Store, 'fake', { key, onDuplicate: 'replace' });
  expect(codesOf(replaced())).toEqual(['nothing-replaced']);
  expect(codesOf(replaced('main'))).toEqual([]);
});

describe('onWarning', () => {
  const doubtful = (name) => collection().addInitializer(token(name), () => {});

  it('logs each warning once when told to, and keeps it on the provider', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const providers = [1, 2].map(() => doubtful('Logged').build({ onWarning: 'log' }));
    expect(warn.mock.calls).toEqual([[expect.stringContaining('unused-initializer')]]);
    expect(providers.map(({ warnings, failures }) => [warnings.length, failures])).toEqual([
      [1, []],
      [1, []],
    ]);
    warn.mockRestore();
  });

  it('throws before anything is created, or calls a function, and refuses anything else', async () => {
    const make = vi.fn(async () => 1);
    const services = doubtful('Thrown').addAsyncFactory(Store, make, { lifetime: 'singleton' });
    await expect(services.buildAsync()).rejects.toMatchObject({ code: 'unused-initializer' });
    expect(thrownBy(() => services.build({ onWarning: 'throw' })).code).toBe('unused-initializer');
    expect(make).not.toHaveBeenCalled();
    const heard = [];
    expect(services.build({ onWarning: (each) => heard.push(each) }).warnings).toEqual(heard);
    expect(heard).toHaveLength(1);
    expect(thrownBy(() => services.build({ onWarning: 'warn' })).code).toBe('invalid-argument');
  });
});
