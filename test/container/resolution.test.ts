import { ServiceProvider, all, contract, token } from 'scanwire';
import { describe, expect, it, vi } from 'vitest';
import { thrownBy } from '../support/errors.js';
import { classNamed, collection, namesOf, problemsOf, unvalidated } from './stand-ins.js';

const Store = token('Store');
const [Sql, Redis, Memory] = ['Sql', 'Redis', 'Memory'].map((name) => classNamed(name));

describe('a lookup', () => {
  it('gives an instance of the class registered for the service, and does not register the class itself', () => {
    const provider = collection().addTransient(Store, Sql).build();
    expect(provider.get(Store)).toBeInstanceOf(Sql);
    expect(provider.has(Store)).toBe(true);
    expect(provider.has(Sql)).toBe(false);
    expect(provider.tryGet(Sql)).toBeUndefined();
  });

  it.each([[{}], [0], [''], [false], [NaN], [0n], [null]])(
    'gives the very value %s that was handed in',
    (value) => {
      const User = classNamed('User', Store);
      const provider = collection().addValue(Store, value).addTransient(User).build();
      expect(provider.get(Store)).toBe(value);
      expect(provider.tryGet(Store)).toBe(value);
      expect(provider.getAll(Store)).toEqual([value]);
      expect(provider.get(User).args[0]).toBe(value);
    },
  );

  it.each(['singleton', 'scoped'])('keeps a zero-like result of a %s factory', (lifetime) => {
    const factory = vi.fn(() => 0);
    const scope = collection()
      .addFactory(Store, () => factory(), { lifetime })
      .build()
      .createScope();
    expect([scope.get(Store), scope.get(Store)]).toEqual([0, 0]);
    expect(factory).toHaveBeenCalledOnce();
  });

  it('hands a factory a provider, both when it is asked for and when it is a dependency', () => {
    const User = classNamed('User', Store);
    const provider = collection()
      .addSingleton(Sql)
      .addFactory(Store, (from) => ({ sql: from.get(Sql) }))
      .addTransient(User)
      .build();
    expect(provider.get(Store).sql).toBe(provider.get(Sql));
    expect(provider.get(User).args[0].sql).toBe(provider.get(Sql));
  });

  it('finds nothing for an unregistered service, and only get throws', () => {
    const provider = collection().build();
    expect(provider.tryGet(Store)).toBeUndefined();
    expect(provider.getAll(Store)).toEqual([]);
    expect(thrownBy(() => provider.get(Store))).toMatchObject({ code: 'missing-service', service: Store });
  });

  it.each([null, undefined])('treats a factory that returns %s as giving nothing', (nothing) => {
    const provider = collection()
      .addFactory(Store, () => nothing)
      .build();
    expect(provider.tryGet(Store)).toBeUndefined();
    expect(thrownBy(() => provider.get(Store))).toMatchObject({ code: 'empty-factory', service: Store });
  });

  it('gives the last of several registrations, and all of them in order as a list', () => {
    const services = collection().addTransient(Store, Sql);
    expect(namesOf(services.build().getAll(Store))).toEqual(['Sql']);
    const provider = services.addSingleton(Store, Redis).addTransient(Store, Memory).build();
    expect(provider.get(Store)).toBeInstanceOf(Memory);
    expect(namesOf(provider.getAll(Store))).toEqual(['Sql', 'Redis', 'Memory']);
  });

  it('gives a fresh array each time, so that changing one harms nobody', () => {
    const provider = collection().addSingleton(Store, Sql).build();
    provider.getAll(Store).pop();
    expect(provider.getAll(Store)).toHaveLength(1);
  });

  it('gives a class both the one service and the list that it asks for', () => {
    const User = classNamed('User', Memory, all(Store));
    const services = collection().addTransient(Memory).addTransient(Store, Sql).addTransient(Store, Redis);
    const [one, list] = services.addTransient(User).build().get(User).args;
    expect(namesOf([one, ...list])).toEqual(['Memory', 'Sql', 'Redis']);
  });

  it.each(['addScoped', 'addSingleton'])('keeps three %s calls for one class apart', (add) => {
    const scope = collection()[add](Store, Sql)[add](Store, Sql)[add](Store, Sql).build().createScope();
    const list = scope.getAll(Store);
    expect(new Set(list).size).toBe(3);
    expect(scope.get(Store)).toBe(list[2]);
  });

  it('fails for a class with a missing dependency however it is asked for, as the default build does', () => {
    const User = classNamed('User', Store);
    const services = collection().addTransient(User);
    const facts = { code: 'missing-service', service: Store, class: User };
    const provider = unvalidated(services);
    for (const call of ['get', 'tryGet', 'getAll'])
      expect(thrownBy(() => provider[call](User))).toMatchObject(facts);
    expect(problemsOf(services)).toMatchObject([facts]);
  });

  it("passes on a constructor's own error, and tries a failed singleton again", () => {
    const failure = new RangeError('not yet');
    let attempts = 0;
    class Flaky {
      constructor() {
        if (attempts++ === 0) throw failure;
      }
    }
    const User = classNamed('User', Flaky);
    const provider = collection().addSingleton(Flaky).addTransient(User).build();
    expect(() => provider.get(User)).toThrow(expect.toSatisfy((error) => error === failure));
    expect(provider.get(User).args[0]).toBe(provider.get(Flaky));
    expect(attempts).toBe(2);
  });

  it('tells tokens and classes apart by identity, and contracts that no scan has read by name', () => {
    const provider = collection().addValue(Store, 1).addTransient(Sql).addValue(contract('Clock'), 2).build();
    expect(provider.has(token('Store'))).toBe(false);
    expect(provider.has(classNamed('Sql'))).toBe(false);
    expect(provider.has(contract('Store'))).toBe(false);
    expect(provider.get(contract('Clock'))).toBe(2);
  });

  it('behaves the same once it has been repeated many times', () => {
    const User = classNamed('User', Sql, Redis, Memory);
    const provider = collection()
      .addSingleton(Sql)
      .addScoped(Redis)
      .addTransient(Memory)
      .addTransient(User)
      .build();
    const scopes = [provider.createScope(), provider.createScope()];
    const users = Array.from({ length: 600 }, (_, at) => scopes[at % 2].get(User));
    expect([0, 1, 2].map((at) => new Set(users.map((user) => user.args[at])).size)).toEqual([1, 2, 600]);
  });
});

describe('lifetimes', () => {
  it('gives a new transient on each lookup, at the root and in scopes', () => {
    const provider = collection().addTransient(Sql).build();
    const scope = provider.createScope();
    expect(new Set([provider, provider, scope, scope].map((from) => from.get(Sql))).size).toBe(4);
  });

  it('creates a singleton at first use, and gives it to the root and to every scope', () => {
    const made = vi.fn(() => ({}));
    const provider = collection()
      .addFactory(Store, () => made(), { lifetime: 'singleton' })
      .build();
    expect(made).not.toHaveBeenCalled();
    const askers = [provider.createScope(), provider, provider.createScope()];
    expect(new Set(askers.map((from) => from.get(Store))).size).toBe(1);
  });

  it('gives each scope one scoped instance, even a scope made from another', () => {
    const provider = collection().addScoped(Sql).build();
    const scope = provider.createScope();
    expect(scope.get(Sql)).toBe(scope.get(Sql));
    expect(provider.createScope().get(Sql)).not.toBe(scope.get(Sql));
    expect(scope.createScope().get(Sql)).not.toBe(scope.get(Sql));
  });

  it('shares a scoped factory between transients, and not a transient factory', () => {
    const Fresh = token('Fresh');
    const User = classNamed('User', Store, Fresh);
    const scope = collection()
      .addFactory(Store, () => ({}), { lifetime: 'scoped' })
      .addFactory(Fresh, () => ({}))
      .addTransient(User)
      .build()
      .createScope();
    const [one, other] = [scope.get(User).args, scope.get(User).args];
    expect(one[0]).toBe(other[0]);
    expect(one[1]).not.toBe(other[1]);
  });

  it('keeps a scope working after the scope that made it has ended', async () => {
    const outer = collection().addScoped(Sql).build().createScope();
    const inner = outer.createScope();
    await outer.dispose();
    expect(inner.get(Sql)).toBeInstanceOf(Sql);
  });

  it.each(['addScoped', 'addTransient'])('gives a class from %s the provider of its own scope', (add) => {
    const User = classNamed('User', ServiceProvider);
    const scope = collection().addScoped(Sql)[add](User).build().createScope();
    expect(scope.get(User).args[0].get(Sql)).toBe(scope.get(Sql));
    expect(scope.get(ServiceProvider)).toBe(scope);
  });

  it('gives a singleton the root provider, even when a scope asks first', () => {
    const User = classNamed('User', ServiceProvider);
    const provider = collection()
      .addSingleton(User)
      .addFactory(Store, (from) => ({ from }), { lifetime: 'singleton' })
      .build();
    expect(provider.createScope().get(User).args[0]).toBe(provider);
    expect(provider.createScope().get(Store).from).toBe(provider);
  });
});

describe('scope inputs', () => {
  const Request = token('Request');
  const Handler = classNamed('Handler', Request);
  const build = () => collection().addScopeInput(Request).addScoped(Handler).addScoped(Sql).build();

  it('gives each scope the value that it was provided with', () => {
    const provider = build();
    const scopes = [0, 'second'].map((value) => provider.createScope().provide(Request, value));
    expect(scopes.map((scope) => scope.get(Handler).args[0])).toEqual([0, 'second']);
  });

  it('fails until the value is provided, and works afterwards', () => {
    const scope = build().createScope();
    expect(scope.tryGet(Request)).toBeUndefined();
    expect(thrownBy(() => scope.get(Handler)).code).toBe('missing-scope-input');
    expect(scope.provide(Request, 1).get(Handler).args).toEqual([1]);
  });

  it('refuses a second value, the root, and a service that is no input', () => {
    const provider = build();
    const scope = provider.createScope().provide(Request, 1);
    expect(thrownBy(() => scope.provide(Request, 2)).message).toBe(
      'This scope has already been given Request.',
    );
    expect(thrownBy(() => provider.provide(Request, 2)).message).toContain(
      'The root provider cannot be given',
    );
    expect(thrownBy(() => scope.provide(Sql, new Sql()))).toMatchObject({
      code: 'invalid-scope-input',
      message: 'Sql is not a scope input.\n  Declare it with services.addScopeInput(Sql).',
    });
    expect(scope.get(Request)).toBe(1);
  });

  it('counts as scoped, so that no singleton can hold it', () => {
    const services = collection().addScopeInput(Request).addSingleton(Handler);
    expect(problemsOf(services)).toMatchObject([{ code: 'captive-dependency', scoped: Request }]);
  });
});
