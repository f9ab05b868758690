import { all, keyed, token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../support/errors.js';
import { classNamed, collection, disposableNamed, namesOf, problemsOf } from './stand-ins.js';

const Store = token('Store');
const [Sql, Redis, Clock] = ['Sql', 'Redis', 'Clock'].map((name) => classNamed(name));
const [Cached, Logged] = ['Cached', 'Logged'].map((name) => classNamed(name, Store));
const layers = (store) => store.constructor.name + (store.args[0] ? `(${layers(store.args[0])})` : '');
const listed = (services, key?) => services.build().getAll(Store, key).map(layers);
const sql = () => collection().addTransient(Store, Sql);

describe('decorate', () => {
  it('wraps the original, with the last call outermost and a repeated decorator twice', () => {
    const services = sql().decorate(Store, Cached);
    expect(layers(services.build().get(Store))).toBe('Cached(Sql)');
    services.decorate(Store, Logged).decorate(Store, Logged);
    expect(layers(services.build().get(Store))).toBe('Logged(Logged(Cached(Sql)))');
  });

  it('wraps each registration once, in its place, and each that comes later', () => {
    const services = sql().addTransient(Clock).addTransient(Store, Redis).decorate(Store, Cached);
    expect([...services].map((each) => each.class)).toEqual([Sql, Clock, Redis]);
    expect(layers(services.build().get(Store))).toBe('Cached(Redis)');
    services.addTransient(Store, Clock);
    expect(listed(services)).toEqual(['Cached(Sql)', 'Cached(Redis)', 'Cached(Clock)']);
    expect(layers(services.build().get(Store))).toBe('Cached(Clock)');
  });

  it('wraps factories, async factories, scope inputs and the very value that was handed in', async () => {
    const value = new Sql();
    const scope = collection()
      .addValue(Store, value)
      .addFactory(Store, () => new Redis())
      .addAsyncFactory(Store, async () => new Clock())
      .addScopeInput(Store)
      .decorate(Store, Cached)
      .build()
      .createScope();
    const stores = await scope.provide(Store, value).getAllAsync(Store);
    expect(stores.map(layers)).toEqual(['Cached(Sql)', 'Cached(Redis)', 'Cached(Clock)', 'Cached(Sql)']);
    expect(stores[0].args[0]).toBe(value);
  });

  it('wraps a class registered as itself in its own subclass', () => {
    class Loud extends Sql {
      static inject = [Sql];
    }
    expect(layers(collection().addTransient(Sql).decorate(Sql, Loud).build().get(Sql))).toBe('Loud(Sql)');
  });

  it('wires the other dependencies of both, wherever the inner one stands', () => {
    const Inner = classNamed('Inner', Redis);
    const Outer = classNamed('Outer', Clock, Store);
    const services = collection().addSingleton(Redis).addSingleton(Clock).addTransient(Store, Inner);
    expect(services.decorate(Store, Outer).build().get(Store).args.map(layers)).toEqual([
      'Clock',
      'Inner(Redis)',
    ]);
  });

  it('gives a decorator the inner object for the service, and the keyed one for a key', () => {
    const Fallback = classNamed('Fallback', keyed(Store, 'spare'), Store);
    const services = sql().addTransient(Store, Redis, { key: 'spare' }).decorate(Store, Fallback);
    expect(namesOf(services.build().get(Store).args)).toEqual(['Redis', 'Sql']);
  });

  it("hands the inner object to a plain class's only unexplained parameter", () => {
    class Plain {
      constructor(
        readonly inner,
        readonly ttl,
      ) {}
    }
    const services = sql().decorate(Store, Plain).withArguments(Plain, { ttl: 5 });
    expect(services.build().get(Store)).toMatchObject({ inner: expect.any(Sql), ttl: 5 });
  });

  it("takes a function's result as the service, and hands it the resolving scope", () => {
    const services = collection().addScoped(Store, Sql);
    services.decorate(Store, (inner) => new Cached(inner));
    services.decorate(Store, function wrap(inner, provider) {
      return { inner, provider };
    });
    const scope = services.build().createScope();
    expect(layers(scope.get(Store).inner)).toBe('Cached(Sql)');
    expect(scope.get(Store).provider).toBe(scope);
  });

  it('constructs nothing until the lookup, and then the inner object first', () => {
    const log = [];
    const services = collection().addFactory(Store, () => log.push('inner'));
    const provider = services.decorate(Store, () => log.push('outer')).build();
    expect(log).toEqual([]);
    provider.get(Store);
    expect(log).toEqual(['inner', 'outer']);
  });

  it.each([
    ['addTransient', undefined, 4, 4],
    ['addScoped', undefined, 2, 2],
    ['addSingleton', undefined, 1, 1],
    ['addSingleton', 'scoped', 2, 1],
    ['addScoped', 'transient', 4, 2],
  ])('over %s with the lifetime %s makes %i outer and %i inner objects', (add, lifetime, outer, inner) => {
    const provider = collection()[add](Store, Sql).decorate(Store, Cached, { lifetime }).build();
    const stores = [provider.createScope(), provider.createScope()].flatMap((scope) => [
      scope.get(Store),
      scope.get(Store),
    ]);
    expect([new Set(stores).size, new Set(stores.map((store) => store.args[0])).size]).toEqual([
      outer,
      inner,
    ]);
  });

  it('still shares the scoped dependency of a decorated transient', () => {
    const services = collection().addScoped(Clock).addTransient(Store, classNamed('Timed', Clock));
    const scope = services.decorate(Store, Cached).build().createScope();
    expect(scope.get(Store).args[0].args[0]).toBe(scope.get(Clock));
  });

  it('refuses to outlive what it wraps, and then wraps nothing at all', () => {
    const services = collection().addSingleton(Store, Redis).addTransient(Store, Sql);
    expect(thrownBy(() => services.decorate(Store, Cached, { lifetime: 'scoped' }))).toMatchObject({
      code: 'decorator-lifetime',
      message:
        'Cached cannot be scoped: the Store that it wraps is transient.\n' +
        '  A decorator may live shorter than what it wraps, never longer.',
    });
    expect(listed(services)).toEqual(['Redis', 'Sql']);
  });

  it('disposes the outermost first and the original last, but never a value', async () => {
    const log = [];
    const Original = disposableNamed(log, 'Original');
    const services = collection()
      .addScoped(Store, Original)
      .addValue(Store, new Original(), { key: 'value' });
    services.decorate(Store, disposableNamed(log, 'Inner', Store));
    services.decorate(Store, disposableNamed(log, 'Outer', Store));
    const provider = services
      .decorate(Store, disposableNamed(log, 'OfValue', Store), { key: 'value' })
      .build();
    const scope = provider.createScope();
    scope.get(Store);
    scope.get(Store, 'value');
    await scope.dispose();
    await provider.dispose();
    expect(log).toEqual(['Outer', 'Inner', 'Original', 'OfValue']);
  });

  it.each([Cached, (inner) => inner])(
    'throws at the call when there is nothing to wrap (%#)',
    (decorator) => {
      expect(thrownBy(() => collection().decorate(Store, decorator))).toMatchObject({
        code: 'nothing-to-decorate',
        service: Store,
        message:
          'Store cannot be decorated: nothing is registered as it.\n  Register it first, or use tryDecorate().',
      });
    },
  );

  it('only says whether it wrapped anything, as tryDecorate', () => {
    const services = sql();
    expect(collection().tryDecorate(Store, Cached)).toBe(false);
    expect(services.tryDecorate(Store, Logged, { when: false })).toBe(false);
    expect(services.tryDecorate(Store, Cached)).toBe(true);
    expect(listed(services)).toEqual(['Cached(Sql)']);
  });

  it('wraps the unkeyed registrations, or those of one key', () => {
    const services = sql().addTransient(Store, Redis, { key: 'a' }).decorate(Store, Cached);
    expect([listed(services), listed(services, 'a')]).toEqual([['Cached(Sql)'], ['Redis']]);
    services.decorate(Store, Logged, { key: 'a' });
    expect([listed(services), listed(services, 'a')]).toEqual([['Cached(Sql)'], ['Logged(Redis)']]);
  });

  it('wraps only the registrations that pass its condition', () => {
    const services = sql().addTransient(Store, Redis).decorate(Store, Logged, { when: false });
    services.decorate(Store, Cached, { when: (registration) => registration.class === Redis });
    expect(listed(services)).toEqual(['Sql', 'Cached(Redis)']);
  });

  it('leaves a service that derives from the decorated one alone', () => {
    class Reader {}
    class Writer extends Reader {}
    const services = collection().addTransient(Reader, Sql).addTransient(Writer, Sql);
    const provider = services.decorate(Reader, classNamed('Traced', Reader)).build();
    expect([provider.get(Reader), provider.get(Writer)].map(layers)).toEqual(['Traced(Sql)', 'Sql']);
  });

  it("validates a decorator's own dependencies", () => {
    const Timed = classNamed('Timed', Store, Clock);
    const services = collection().addSingleton(Store, Sql).decorate(Store, Timed);
    expect(problemsOf(services)).toMatchObject([{ code: 'missing-service', class: Timed, service: Clock }]);
    expect(problemsOf(services.addScoped(Clock))).toMatchObject([
      { code: 'captive-dependency', class: Timed },
    ]);
  });

  it('reports a class that does not take the service', () => {
    const [problem] = problemsOf(sql().decorate(Store, Clock));
    expect(problem.code).toBe('not-a-decorator');
    expect(problem.message).toContain(
      'Clock cannot decorate Store: none of its parameters is known to take one.',
    );
  });

  it('reports a function that forgot to return', () => {
    const provider = sql()
      .decorate(Store, () => {})
      .build();
    expect(thrownBy(() => provider.get(Store)).message).toContain('The decorator of Store returned nothing.');
  });
});

describe('a composite', () => {
  it('is decorated like its members', () => {
    const services = sql()
      .addTransient(Store, classNamed('Fanout', all(Store)))
      .decorate(Store, Cached);
    const [fanout] = services.build().get(Store).args;
    expect(fanout.args[0].map(layers)).toEqual(['Cached(Sql)']);
  });

  it('gets the others, wins the single lookup wherever it stands, and is in no list', () => {
    const Fanout = classNamed('Fanout', all(Store));
    const provider = sql().addTransient(Store, Fanout).addTransient(Store, Redis).build();
    expect(namesOf(provider.get(Store).args[0])).toEqual(['Sql', 'Redis']);
    expect(namesOf(provider.getAll(Store))).toEqual(['Sql', 'Redis']);
  });
});
