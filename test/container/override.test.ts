import { scan, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../support/errors.js';
import { classNamed, collection, namesOf } from './stand-ins.js';

const [Store, Health, Clock] = ['Store', 'Health', 'Clock'].map((name) => token(name));

/** A scanned, eager store behind two interfaces, which logs when it connects. */
async function application() {
  const log = [];
  const SqlStore = Object.assign(classNamed('SqlStore'), {
    implements: [Store, Health],
    service: { eager: true },
  });
  const Ping = Object.assign(classNamed('Ping'), { implements: [Health] });
  const Orders = classNamed('Orders', Store);
  const services = collection();
  await scan()
    .fromClasses(SqlStore, Ping, Orders)
    .asSelfWithInterfaces()
    .withSingletonLifetime()
    .into(services);
  services.addInitializer(SqlStore, (made) => log.push(made.constructor.name));
  return { services, log, SqlStore, Orders };
}

describe('override', () => {
  const Fake = classNamed('Fake');

  it.each([
    { value: new Fake() },
    { class: Fake },
    { factory: () => new Fake() },
    { factory: async () => new Fake() },
  ])('of a class puts one fake behind all its services, in its place (%#)', async (fake) => {
    const { services, log, SqlStore, Orders } = await application();
    const provider = await services.clone().override(SqlStore, fake).buildAsync();
    const [store] = provider.get(Orders).args;
    expect(store).toBeInstanceOf(Fake);
    expect(provider.get(SqlStore)).toBe(store);
    expect(provider.getAll(Health)[0]).toBe(store);
    expect(namesOf(provider.getAll(Health))).toEqual(['Fake', 'Ping']);
    expect(log).not.toContain('SqlStore');
    expect((await services.buildAsync()).get(Store)).toBeInstanceOf(SqlStore);
  });

  it('of a class can be repeated', async () => {
    const { services, SqlStore } = await application();
    services.override(SqlStore, { value: 1 }).override(SqlStore, { value: 2 });
    expect(services.build().get(Store)).toBe(2);
  });

  it('of an interface leaves the real class unstarted, until something takes it', async () => {
    const { services, log, SqlStore, Orders } = await application();
    services.override(Store, { value: 'fake' });
    expect((await services.buildAsync()).get(Orders).args).toEqual(['fake']);
    expect(log).toEqual([]);
    await services.addTransient(classNamed('Backup', SqlStore)).buildAsync();
    expect(log).toEqual(['SqlStore']);
  });

  it('forgives what only the real class lacked', async () => {
    const services = collection();
    await scan().fromClasses(classNamed('SqlStore', Clock)).asSelf().as(Store).into(services);
    expect(services.override(Store, { value: 'fake' }).build().get(Store)).toBe('fake');
  });

  it('of an interface leaves one member in its list', async () => {
    const { services } = await application();
    const provider = await services.override(Health, { value: 'fake' }).buildAsync();
    expect(provider.getAll(Health)).toEqual(['fake']);
  });

  it('keeps decorators, unless told not to', () => {
    const services = collection()
      .addValue(Store, 'real')
      .decorate(Store, (inner) => `(${inner})`);
    expect(services.clone().override(Store, { value: 'fake' }).build().get(Store)).toBe('(fake)');
    expect(services.override(Store, { value: 'fake' }, { decorators: false }).build().get(Store)).toBe(
      'fake',
    );
  });

  it('keeps the lifetime, unless given another, which its decorators then share', () => {
    const services = collection()
      .addSingleton(Store, classNamed('Real'))
      .decorate(Store, (inner) => ({ inner }));
    const isShared = (options?) => {
      const provider = services.clone().override(Store, { class: Fake }, options).build();
      return provider.get(Store).inner === provider.get(Store).inner;
    };
    expect([isShared(), isShared({ lifetime: 'transient' })]).toEqual([true, false]);
  });

  it('goes by the key, and gives a fake class inject or args', () => {
    class Stub {
      constructor(readonly clock) {}
    }
    const provider = collection()
      .addValue(Clock, 'clock')
      .addValue(Store, 'a', { key: 'a' })
      .addValue(Store, 'b', { key: 'b' })
      .addValue(Store, 'c', { key: 'c' })
      .override(Store, { class: Stub, inject: [Clock] }, { key: 'a' })
      .override(Store, { class: Stub }, { key: 'b', args: { clock: 1 } })
      .build();
    expect(['a', 'b', 'c'].map((key) => provider.get(Store, key))).toEqual([
      { clock: 'clock' },
      { clock: 1 },
      'c',
    ]);
  });

  it('throws when nothing is registered, and says what comes close', () => {
    const error = thrownBy(() =>
      collection().addValue(Store, 1, { key: 'main' }).override(Store, { value: 2 }),
    );
    expect(error).toMatchObject({ code: 'nothing-to-override', service: Store });
    expect(error.message).toContain('these keys: "main"');
  });

  it.each([
    [Fake],
    [new Fake()],
    [{}],
    [{ value: undefined }],
    [{ value: 1, class: Fake }],
    [{ useValue: 1 }],
    [{ class: () => 1 }],
    [{ factory: Fake }],
    [{ value: 1, args: {} }],
    [{ value: 1 }, { lifetime: 'scoped' }],
    [{ value: 1 }, { decorator: false }],
  ])('refuses a bad argument and changes nothing (%#)', (...given) => {
    const services = collection().addValue(Store, 'real');
    expect(thrownBy(() => services.override(Store, ...given)).code).toBe('invalid-argument');
    expect(services.build().get(Store)).toBe('real');
  });
});
