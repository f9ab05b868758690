import { scan, token } from 'scanwire';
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

  it('of a service that a test has replaced is none', () => {
    const services = collection()
      .addSingleton(Store, classNamed('SqlStore'))
      .addInitializer(Store, () => {});
    expect(codesOf(services)).toEqual([]);
    expect(codesOf(services.clone().override(Store, { value: 1 }))).toEqual([]);
    expect(codesOf(services.clone().addValue(Store, 1, { onDuplicate: 'replace' }))).toEqual([]);
  });
});

it('warns of arguments for the base of a registered class, but not of those for create()', () => {
  class Base {
    constructor(readonly size = 1) {}
  }
  class Derived extends Base {}
  const services = collection().withArguments(Base, { size: 2 });
  expect(codesOf(services)).toEqual([]);
  expect(codesOf(services.addSingleton(Derived))).toEqual(['unused-arguments']);
});

it('warns when a class is replaced as itself while consumers get the real one through an interface', async () => {
  const SqlStore = Object.assign(classNamed('SqlStore'), { implements: [Store] });
  const services = collection().addTransient(classNamed('Orders', Store));
  await scan().fromClasses(SqlStore).asSelfWithInterfaces().into(services);
  const replaced = (service) => services.clone().addValue(service, {}, { onDuplicate: 'replace' });
  expect(codesOf(replaced(SqlStore))).toEqual(['nothing-replaced']);
  expect(codesOf(replaced(Store))).toEqual([]);
  expect(codesOf(services.clone().remove(SqlStore))).toEqual([]);
  expect(codesOf(services.clone().override(SqlStore, { value: {} }))).toEqual([]);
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
