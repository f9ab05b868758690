import { ServiceCollection, scan, token } from 'scanwire';
import { chooseImplementation } from 'scanwire/options';
import { describe, expect, it } from 'vitest';
import { rejectionOf, thrownBy } from '../../support/errors.js';
import { configured, env } from './support.js';

const Storage = token('Storage');
class DiskStorage {}
class CloudStorage {
  static inject = [token('Credentials')];
  constructor(_credentials) {}
}

const keyed = (source) =>
  configured(source)
    .addScoped(Storage, DiskStorage, { key: 'disk' })
    .addSingleton(Storage, CloudStorage, { key: 'cloud' });

describe('chooseImplementation', () => {
  it('chooses by key, keeps the lifetime, and asks nothing of the others', async () => {
    const services = keyed(env({ STORAGE_KIND: 'disk' }));
    chooseImplementation(services, Storage, 'storage.kind');
    const provider = await services.buildAsync();
    expect(provider.createScope().get(Storage)).toBeInstanceOf(DiskStorage);
    expect(thrownBy(() => provider.get(Storage)).code).toBe('scoped-from-root');
  });

  it('chooses among scanned classes by name, with one instance behind all their services', async () => {
    class MemoryStorage {}
    const services = configured({ storage: 'DiskStorage' });
    await scan()
      .fromClasses(DiskStorage, MemoryStorage)
      .asSelf()
      .as(Storage)
      .withSingletonLifetime()
      .into(services);
    chooseImplementation(services, Storage, 'storage');
    const provider = await services.buildAsync();
    expect(provider.get(Storage)).toBe(provider.get(DiskStorage));
  });

  it('still gives a keyed factory its key, and falls back on the default', () => {
    const services = configured({}).addFactory(Storage, (_, key) => ({ key }), { key: 'memory' });
    chooseImplementation(services, Storage, 'storage', { default: 'memory' });
    expect(services.build().get(Storage)).toEqual({ key: 'memory' });
  });

  it.each([
    [{ storage: 'tape' }, 'storage, for Storage, must be one of "disk", "cloud".'],
    [{}, 'storage, for Storage, is not set, and must be one of "disk", "cloud".'],
  ])('lists the choices when %j names none', async (source, message) => {
    const services = keyed(source);
    chooseImplementation(services, Storage, 'storage');
    expect((await rejectionOf(services.buildAsync())).problems[0].message).toBe(message);
  });

  it.each([
    [new ServiceCollection(), undefined, 'Call addConfiguration() first.'],
    [configured({}), undefined, 'Register them first.'],
    [keyed({}), { default: 'tape' }, 'the default "tape" names none'],
    [
      configured({ storage: 'DiskStorage' })
        .addSingleton(Storage, DiskStorage)
        .addSingleton(Storage, class DiskStorage {}),
      undefined,
      'two classes have the name',
    ],
  ])('refuses a choice that cannot be made, and changes nothing (%#)', (services, options, wording) => {
    const before = [...services];
    const error = thrownBy(() => chooseImplementation(services, Storage, 'storage', options));
    expect(error.code).toBe('invalid-choice');
    expect(error.message).toContain(wording);
    expect([...services]).toEqual(before);
  });
});
