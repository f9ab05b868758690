import { token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../support/errors.js';
import { classNamed, collection, namesOf } from './stand-ins.js';

const Store = token('Store');
const [Sql, Redis, Memory] = ['Sql', 'Redis', 'Memory'].map((name) => classNamed(name));
const stores = (services, key?) => namesOf(services.build().getAll(Store, key));

describe('a collection', () => {
  it('lists its registrations in order', () => {
    const services = collection()
      .addScoped(Store, Sql, { key: 'a' })
      .addValue(Store, 1)
      .addFactory(Store, () => 2)
      .addScopeInput(Redis);
    expect([...services]).toMatchObject([
      { kind: 'class', service: Store, class: Sql, lifetime: 'scoped', key: 'a' },
      { kind: 'value', value: 1, lifetime: 'singleton' },
      { kind: 'factory', lifetime: 'transient' },
      { kind: 'input', service: Redis, lifetime: 'scoped' },
    ]);
  });

  it('leaves a provider as it was built, whatever changes afterwards', () => {
    const services = collection().addTransient(Store, Sql).addTransient(Memory);
    const earlier = services.build({ validateOnBuild: false });
    services
      .decorate(Store, () => new Redis())
      .addTransient(Store, Memory)
      .remove(Memory);
    services.withArguments(Sql, { unknown: 1 }).addInitializer(Sql, () => {});
    expect(namesOf(earlier.getAll(Store))).toEqual(['Sql']);
    expect(earlier.has(Memory)).toBe(true);
    expect(services.build({ validateOnBuild: false }).has(Memory)).toBe(false);
    expect([...services].map((each) => each.class)).toEqual([Sql, Memory]);
  });

  it('takes the lifetime and key of a class added by hand from the call, not from its marks', () => {
    const Marked = Object.assign(classNamed('Marked'), { service: { lifetime: 'singleton', key: 'a' } });
    expect([...collection().addScoped(Marked)]).toMatchObject([{ lifetime: 'scoped', key: undefined }]);
  });

  it('gives each provider its own singletons', () => {
    const services = collection().addSingleton(Sql);
    expect(services.build().get(Sql)).not.toBe(services.build().get(Sql));
  });

  it('removes all registrations of a service under one key only', () => {
    const services = collection().addScoped(Store, Sql).addScoped(Store, Redis);
    services.addTransient(Store, Memory, { key: 'a' }).remove(Store).remove(Sql);
    expect([services.has(Store), services.has(Store, 'a')]).toEqual([false, true]);
    expect([...services.remove(Store, 'a')]).toEqual([]);
  });

  it('clones into a collection that changes independently', () => {
    const services = collection().addTransient(Store, Sql);
    const clone = services.clone().decorate(Store, () => new Redis());
    services.addTransient(Store, Memory);
    expect([stores(services), stores(clone)]).toEqual([['Sql', 'Memory'], ['Redis']]);
  });

  it.each([
    ['append', ['Sql', 'Redis', 'Memory']],
    ['skip', ['Sql', 'Redis']],
    ['replace', ['Memory']],
  ])('with %s leaves %j, and other keys alone', (onDuplicate, expected) => {
    const services = collection().addTransient(Store, Sql).addTransient(Store, Redis);
    services.addTransient(Store, Sql, { key: 'a', onDuplicate }).addTransient(Store, Memory, { onDuplicate });
    expect([stores(services), stores(services, 'a')]).toEqual([expected, ['Sql']]);
  });

  it('applies a strategy to values and factories as well', () => {
    const services = collection().addValue(Store, 1).addValue(Store, 2, { onDuplicate: 'skip' });
    expect(services.build().getAll(Store)).toEqual([1]);
    services.addFactory(Store, () => 3, { onDuplicate: 'replace' });
    expect(services.build().getAll(Store)).toEqual([3]);
  });

  it('with throw names both registrations, and adds nothing', () => {
    const services = collection().addValue(Store, 1);
    expect(thrownBy(() => services.addScoped(Store, Sql, { onDuplicate: 'throw' }))).toMatchObject({
      code: 'duplicate-registration',
      service: Store,
      class: Sql,
      message:
        'Store is already registered, by a value, so Sql cannot be added.\n' +
        '  Remove one of them, or choose an onDuplicate other than "throw".',
    });
    expect([...services]).toHaveLength(1);
  });
});

describe('a bad argument', () => {
  const make = () => ({});
  it.each([
    ['addSingleton', [undefined], 'A circular import'],
    ['addSingleton', [Store, undefined], 'A circular import'],
    ['addSingleton', [Store], 'Name the class that implements it'],
    ['addScoped', ['Store', Sql], 'write contract("Store")'],
    ['addScoped', [Store, () => 1], 'use addFactory()'],
    ['addScoped', [Sql, { eager: true }], 'the singleton lifetime'],
    ['addTransient', [Sql, { lifetime: 'scoped' }], 'but got "lifetime"'],
    ['addTransient', [Sql, { inject: Redis }], 'an array of services'],
    ['addTransient', [Sql, { inject: [undefined] }], 'A circular import'],
    ['addTransient', [Sql, { args: [1] }], 'named arguments'],
    ['addTransient', [Sql, { onDuplicate: 'ignore' }], '"append", "skip"'],
    ['addValue', [null, 1], 'a class, a token or a contract'],
    ['addValue', [Store, undefined], 'a value for Store'],
    ['addValue', [Store, 1, 'key'], 'an options object'],
    ['addFactory', [Store, {}], 'a function'],
    ['addFactory', [Store, Sql], 'For a class'],
    ['addFactory', [Store, async () => 1], 'Use addAsyncFactory()'],
    ['addFactory', [Store, make, { lifetime: 'request' }], '"singleton", "scoped", "transient"'],
    ['addAsyncFactory', [undefined, make], 'A circular import'],
    ['addAsyncFactory', [Store, Promise.resolve()], 'a function'],
    ['addScopeInput', ['Request'], 'write contract("Request")'],
    ['addInitializer', [Store], 'a function'],
    ['add', [undefined], 'a registration'],
    ['add', [{ service: Store, lifetime: 'scoped' }], 'a registration'],
    ['withArguments', [Store, {}], 'a class'],
    ['withArguments', [Sql, null], 'named arguments'],
    ['remove', [undefined], 'A circular import'],
    ['has', [7], 'but got 7'],
    ['decorate', [Store, undefined], 'A circular import'],
    ['decorate', [Store, async (inner) => inner], 'a synchronous function'],
    ['decorate', [Store, make, { lifetime: 'short' }], 'but got "short"'],
    ['tryDecorate', [Store, make, { when: 'dev' }], 'a function'],
    ['build', [{ validate: false }], 'validateOnBuild, validateScopes'],
  ])('fails at %s, says why and changes nothing (%#)', (call, args, why) => {
    const services = collection().addValue(Store, 1);
    const before = [...services];
    const error = thrownBy(() => services[call](...args));
    expect(error).toMatchObject({ code: 'invalid-argument', call });
    expect(error.message).toContain(`${call}() needs `);
    expect(error.message).toContain(why);
    expect([...services]).toEqual(before);
  });

  it.each(['get', 'tryGet', 'getAll', 'getAsync', 'getAllAsync', 'has', 'create', 'provide'])(
    "fails at a scope's %s",
    async (call) => {
      const scope = collection().build().createScope();
      for (const bad of [undefined, 'Store', () => Sql]) {
        await expect(async () => scope[call](bad, {})).rejects.toMatchObject({
          code: 'invalid-argument',
          call,
        });
      }
    },
  );
});
