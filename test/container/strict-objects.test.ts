import { contract, input, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { rejectionOf } from '../support/errors.js';
import { classNamed, collection } from './stand-ins.js';

/** Throws on any key that it does not have itself, as checked settings do. */
const strict = (values = {}) =>
  new Proxy(values, {
    get(target, key) {
      if (Object.hasOwn(target, key)) return target[key];
      throw new ReferenceError(`There is no ${String(key)}.`);
    },
  });

const Settings = token('Settings');
const Server = classNamed('Server', Settings);
const settings = strict({ port: 80 });
class StrictSettings {
  constructor() {
    return settings;
  }
}

const SOURCES = {
  'a value': (services) => services.addValue(Settings, settings),
  'an input': (services) => services.addValue(Settings, input('settings')),
  'a scope input': (services) => services.addScopeInput(Settings),
  "a factory's result": (services) => services.addFactory(Settings, () => settings),
  'a borrowed result': (services) => services.addFactory(Settings, () => settings, { dispose: false }),
  'a result with a dispose function': (services) =>
    services.addFactory(Settings, () => settings, { dispose: (ended) => ended }),
  "an async factory's result": (services) => services.addAsyncFactory(Settings, () => settings),
  "a constructor's result": (services) => services.addTransient(Settings, StrictSettings),
  'a scoped instance': (services) => services.addScoped(Settings, StrictSettings),
  'a decorated value': (services) =>
    services.addValue(Settings, settings).decorate(Settings, (inner) => inner),
  "a decorator's result": (services) => services.addValue(Settings, 1).decorate(Settings, () => settings),
  "an initializer's result": (services) =>
    services.addSingleton(Settings, StrictSettings).addInitializer(Settings, (made) => made),
  'a fake': (services) => services.addValue(Settings, 1).override(Settings, { value: settings }),
};

describe('an object that throws on unknown keys', () => {
  it.each(Object.keys(SOURCES))('is injected and left alone as %s', async (source) => {
    const services = SOURCES[source](collection()).addTransient(Server);
    const provider = await services.buildAsync({ inputs: source === 'an input' ? { settings } : {} });
    const scope = provider.createScope();
    if (source === 'a scope input') scope.provide(Settings, settings);
    expect((await scope.getAsync(Server)).args[0] === settings).toBe(true);
    expect((await scope.getAllAsync(Settings))[0] === settings).toBe(true);
    await scope.dispose();
    await provider.dispose();
  });

  it('is disposed when it does have a dispose method, and named when that fails', async () => {
    const failing = strict({ dispose: () => Promise.reject(new Error('stuck')) });
    const provider = collection()
      .addFactory(contract('Pool'), () => failing)
      .build();
    provider.get(contract('Pool'));
    expect((await rejectionOf(provider.dispose())).message).toContain('Disposing an object failed: stuck');
  });
});

it('disposes a proxy that only forwards reads', async () => {
  let ended = 0;
  const pool = { dispose: () => ended++ };
  const provider = collection()
    .addFactory(Settings, () => new Proxy({}, { get: (_, key) => pool[key] }))
    .build();
  provider.get(Settings);
  await provider.dispose();
  expect(ended).toBe(1);
});
