import { all, keyed, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../support/errors.js';
import { classNamed, collection, namesOf, problemsOf, unvalidated } from './stand-ins.js';

const Store = token('Store');
const [Sql, Redis, Memory] = ['Sql', 'Redis', 'Memory'].map((name) => classNamed(name));
const twoKeys = () =>
  collection().addTransient(Store, Sql, { key: 'a' }).addTransient(Store, Redis, { key: 'b' });

describe('keyed services', () => {
  it('gives each key its own, and nothing without a key', () => {
    const provider = twoKeys().build();
    expect(namesOf([provider.get(Store, 'a'), provider.get(Store, 'b')])).toEqual(['Sql', 'Redis']);
    expect(provider.tryGet(Store)).toBeUndefined();
    expect([provider.has(Store), provider.has(Store, 'a')]).toEqual([false, true]);
  });

  it('takes null for no key, when registering and when looking up', () => {
    const services = collection().addSingleton(Store, Sql, { key: null });
    const provider = services.build();
    expect(provider.get(Store, null)).toBe(provider.get(Store));
    expect(provider.getAll(Store, null)).toHaveLength(1);
    expect([services.has(Store, null), provider.has(Store, null)]).toEqual([true, true]);
  });

  it('gives the last under a key, and lists keyed and unkeyed registrations apart', () => {
    const provider = twoKeys().addTransient(Store, Memory, { key: 'a' }).addTransient(Store, Redis).build();
    expect(provider.get(Store, 'a')).toBeInstanceOf(Memory);
    expect(namesOf(provider.getAll(Store, 'a'))).toEqual(['Sql', 'Memory']);
    expect(namesOf(provider.getAll(Store))).toEqual(['Redis']);
  });

  it("names the service, the key's type and the known keys for an unknown key", () => {
    const provider = twoKeys().build();
    expect(provider.tryGet(Store, 7)).toBeUndefined();
    expect(thrownBy(() => provider.get(Store, 7))).toMatchObject({
      code: 'missing-service',
      key: 7,
      message:
        'Nothing is registered as Store with the number key 7.\n  It is registered with these keys: "a", "b".',
    });
  });

  it('accepts any value as a key, and keeps look-alikes apart', () => {
    const awkward = ['__proto__', 'constructor', 'toString', `"'\`\${x}\\\n`, 'undefined'];
    const keys = [0, '0', '', false, NaN, 1n, {}, {}, Object.create(null), Symbol('k'), Sql, ...awkward];
    const services = collection();
    keys.forEach((key, at) => services.addValue(Store, at, { key }));
    const User = classNamed('User', ...keys.map((key) => keyed(Store, key)));
    const provider = services.addTransient(User).build();
    expect(keys.map((key) => provider.get(Store, key))).toEqual([...keys.keys()]);
    expect(provider.get(User).args).toEqual([...keys.keys()]);
    expect(provider.get(Store, ['con', 'structor'].join(''))).toBe(keys.indexOf('constructor'));
    expect(thrownBy(() => provider.get(Store, 'valueOf')).code).toBe('missing-service');
  });

  it.each([
    ['addSingleton', 2],
    ['addScoped', 4],
    ['addTransient', 8],
  ])('follows the lifetime of %s for each key', (add, instances) => {
    const provider = collection()[add](Sql, { key: 'a' })[add](Sql, { key: 'b' }).build();
    const scopes = [provider.createScope(), provider.createScope()];
    const got = scopes.flatMap((scope) => [...'abab'].map((key) => scope.get(Sql, key)));
    expect(new Set(got).size).toBe(instances);
  });

  it('hands a keyed factory the provider and the key', async () => {
    const make = (from, key) => [from.get(Sql), key];
    const provider = collection()
      .addSingleton(Sql)
      .addFactory(Store, make, { key: 'a' })
      .addAsyncFactory(Store, async (from, key) => make(from, key), { key: 'b' })
      .build();
    expect(provider.get(Store, 'a')).toEqual([provider.get(Sql), 'a']);
    expect(await provider.getAsync(Store, 'b')).toEqual([provider.get(Sql), 'b']);
  });

  it('gives each keyed dependency its own', () => {
    const User = classNamed('User', keyed(Store, 'b'), keyed(Store, 'a'), all(Store, 'b'));
    expect(namesOf(twoKeys().addTransient(User).build().get(User).args.flat())).toEqual([
      'Redis',
      'Sql',
      'Redis',
    ]);
  });

  it('never falls back from a missing key to the unkeyed service, but does to a default value', () => {
    const Strict = classNamed('Strict', keyed(Store, 'a'));
    class Lenient {
      static inject = [keyed(Store, 'a')];
      constructor(readonly store = 'default') {}
    }
    const services = collection().addTransient(Store, Sql).addTransient(Strict).addTransient(Lenient);
    expect(thrownBy(() => unvalidated(services).get(Strict)).message).toContain(
      'It is registered without a key.',
    );
    expect(unvalidated(services).get(Lenient).store).toBe('default');
    expect(problemsOf(services)).toMatchObject([{ code: 'missing-service', class: Strict, key: 'a' }]);
  });

  it('lets a class choose by key at run time', () => {
    const User = classNamed('User', keyed(Store));
    const [stores] = twoKeys().addTransient(Store, Memory).addTransient(User).build().get(User).args;
    expect(stores.keys()).toEqual(['a', 'b']);
    expect(stores.get('b')).toBeInstanceOf(Redis);
    expect(thrownBy(() => stores.get('c')).code).toBe('missing-service');
  });
});

describe('awkward names', () => {
  it.each(['__proto__', 'constructor', 'a"b\'c`${d}\n*/'])('treats %j as any other name', (name) => {
    const named = token(name);
    const Class = classNamed(name, named);
    const User = classNamed('User', Class);
    const scope = collection()
      .addValue(named, name)
      .addScoped(Class)
      .addTransient(User)
      .build()
      .createScope();
    expect(scope.get(User).args[0].args).toEqual([name]);
    expect(problemsOf(collection().addScoped(Class))[0].message).toContain(`${name} needs ${name}`);
  });

  it('passes arguments named __proto__ and constructor, and takes none from Object.prototype', () => {
    class Odd {
      given;
      constructor(__proto__, constructor, toString = 'default') {
        this.given = [__proto__, constructor, toString];
      }
    }
    const args = JSON.parse('{ "__proto__": 1, "constructor": 2 }');
    const provider = collection().addTransient(Odd, { args }).build();
    expect(provider.get(Odd).given).toEqual([1, 2, 'default']);
    expect(collection().build().create(Odd, args).given).toEqual([1, 2, 'default']);
  });
});
