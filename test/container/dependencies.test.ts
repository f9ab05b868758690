import { EventEmitter } from 'node:events';
import { all, input, keyed, lazy, optional, token, use } from 'scanwire';
import { describe, expect, it, vi } from 'vitest';
import { thrownBy } from '../support/errors.js';
import { classNamed, collection, disposableNamed, namesOf, problemsOf } from './stand-ins.js';

const Store = token('Store');
const [Sql, Redis] = ['Sql', 'Redis'].map((name) => classNamed(name));
const base = () => collection().addSingleton(Store, Sql).addSingleton(Redis);
const made = (type, options = {}) => base().addTransient(type, options).build().get(type);

class Hasher {
  static inject = [Store];
  constructor(
    readonly store,
    readonly rounds = 10,
  ) {}
}

describe('explicit lists', () => {
  it('prefers a named argument to the inject option, and that to the static list', () => {
    expect(made(Hasher).store).toBeInstanceOf(Sql);
    expect(made(Hasher, { inject: [Redis] }).store).toBeInstanceOf(Redis);
    expect(made(Hasher, { inject: [Redis], args: { store: 'given' } }).store).toBe('given');
  });

  it('gives an optional service when it is registered, else nothing; and an empty list for none', () => {
    const User = classNamed('User', optional(Redis), optional(Sql), all(Sql));
    expect(made(User).args).toEqual([expect.any(Redis), undefined, []]);
  });

  it('uses a default value only when the service is not registered', () => {
    expect(made(Hasher, { inject: [Store, Sql] }).rounds).toBe(10);
    expect(made(Hasher, { inject: [Store, Redis] }).rounds).toBeInstanceOf(Redis);
  });

  it('does not let optional hide a service that is registered but broken', () => {
    const Broken = classNamed('Broken', Sql);
    const services = collection()
      .addTransient(Broken)
      .addTransient(classNamed('User', optional(Broken)));
    expect(problemsOf(services)).toMatchObject([{ code: 'missing-service', class: Broken }]);
  });

  it('spreads a list over a rest parameter', () => {
    class Fanout {
      static inject = [all(Store)];
      stores;
      constructor(...stores) {
        this.stores = stores;
      }
    }
    class Labelled extends Fanout {
      static inject = [Redis, all(Store)];
      constructor(first, ...stores) {
        super(first, ...stores);
      }
    }
    expect(namesOf(made(Labelled).stores)).toEqual(['Redis', 'Sql']);
    expect(namesOf(made(Fanout).stores)).toEqual(['Sql']);
  });

  it('resolves a lazy service once, on first use, and not after its scope has ended', async () => {
    const factory = vi.fn(() => ({}));
    const User = classNamed('User', lazy(Store), lazy(Store));
    const services = collection().addFactory(Store, () => factory());
    const scope = services.addScoped(User).build().createScope();
    const [used, unused] = scope.get(User).args;
    expect(factory).not.toHaveBeenCalled();
    expect(used.value).toBe(used());
    expect(factory).toHaveBeenCalledOnce();
    await scope.dispose();
    expect(thrownBy(() => unused.value).code).toBe('disposed');
  });

  it('validates what is behind lazy at build', () => {
    const services = collection().addTransient(classNamed('User', lazy(Store)));
    expect(problemsOf(services)).toMatchObject([{ code: 'missing-service', service: Store }]);
  });

  it('never passes undefined for a parameter that nothing explains', () => {
    class Mailer {
      static inject = [Store];
      constructor(
        readonly store,
        readonly host,
      ) {}
    }
    for (const options of [{}, { args: { host: undefined } }]) {
      const [problem] = problemsOf(base().addTransient(Mailer, options));
      expect(problem).toMatchObject({ code: 'unknown-parameter', class: Mailer, parameter: 'host' });
      expect(problem.message).toContain('Mailer cannot be wired (parameter "host"):\nits type is not known.');
      expect(problem.message).toContain('withArguments({ host: … })');
    }
  });

  it('reports a static list that a circular import left with a hole', () => {
    const [problem] = problemsOf(collection().addTransient(classNamed('User', undefined)));
    expect(problem.message).toMatch(/^User\.inject.*but got undefined\.\n {2}A circular import/);
  });
});

describe('inheritance', () => {
  it("gives a subclass without a constructor its base's list and parameter names", () => {
    class Child extends Hasher {}
    class Grandchild extends Child {}
    expect(made(Grandchild, { args: { rounds: 3 } })).toMatchObject({ store: expect.any(Sql), rounds: 3 });
  });

  it("does not hand the base's list to a constructor with other parameters", () => {
    class Fixed extends Hasher {
      constructor() {
        super('fixed');
      }
    }
    class Other extends Hasher {
      constructor(clock) {
        super(clock);
      }
    }
    expect(collection().addTransient(Fixed).build().get(Fixed).store).toBe('fixed');
    expect(problemsOf(base().addTransient(Other))).toMatchObject([{ parameter: 'clock' }]);
  });

  it.each([EventEmitter, Map, Error])('builds a subclass of %o with no arguments', (Base) => {
    expect(made(class extends Base {})).toBeInstanceOf(Base);
  });

  it('builds a class written as a plain function', () => {
    function Old(store) {
      this.store = store;
    }
    Old.inject = [Store];
    expect(made(Old).store).toBeInstanceOf(Sql);
  });
});

describe('named arguments', () => {
  it('passes a class as it is, unless use() asks for its service', () => {
    expect(made(Hasher, { args: { store: Redis } }).store).toBe(Redis);
    expect(made(Hasher, { args: { store: use(Redis) } }).store).toBeInstanceOf(Redis);
    expect(namesOf(made(Hasher, { args: { store: all(Store) } }).store)).toEqual(['Sql']);
  });

  it('resolves use() and input() among the keys and values of a Map, and in a Set', () => {
    const store = new Map<unknown, unknown>([
      ['fast', { pool: new Set([use(Redis), input('spare')]) }],
      [use(Store), undefined],
    ]);
    const provider = base()
      .addTransient(Hasher, { args: { store } })
      .build({ inputs: { spare: 'disk' } });
    expect(provider.get(Hasher).store).toEqual(
      new Map<unknown, unknown>([
        ['fast', { pool: new Set([provider.get(Redis), 'disk']) }],
        [provider.get(Store), undefined],
      ]),
    );
  });

  it('validates and awaits what a Map asks for', async () => {
    const Link = token('Link');
    const services = base().addTransient(Hasher, { args: { store: new Map([[1, use(Link)]]) } });
    expect(problemsOf(services)).toMatchObject([{ code: 'missing-service', parameter: 'store' }]);
    const provider = services.addAsyncFactory(Link, async () => 'open').build();
    expect((await provider.getAsync(Hasher)).store.get(1)).toBe('open');
  });

  class Box {
    constructor(readonly content) {}
  }
  class Registry extends Map {}

  it.each([
    ['a field', new Box(use(Redis))],
    ['an object in a field', [new Box({ url: input('url') })]],
    ['an instance in an instance', new Box(new Set([new Box(use(Redis))]))],
    ['a subclass of Map', new Registry([['a', use(Redis)]])],
  ])('refuses a use() in an object of a class, which cannot be built anew: %s', (_, store) => {
    const [problem] = problemsOf(base().addTransient(Hasher, { args: { store } }));
    expect(problem).toMatchObject({ code: 'unknown-parameter', parameter: 'store' });
    expect(problem.message).toContain('in an object of a class');
  });

  it('passes a Map, an instance or a provider without a use() as it is', () => {
    const other = base().addTransient(Hasher, { args: { store: [use(Redis)] } });
    for (const store of [new Map([[1, {}]]), new Box(Buffer.alloc(9)), other, other.build()])
      expect(made(Hasher, { args: { store } }).store === store).toBe(true);
  });

  it.each([0, '', false, null])('passes %j rather than the default', (rounds) => {
    expect(made(Hasher, { args: { rounds } }).rounds).toBe(rounds);
  });

  it('fills the properties of a destructured parameter', () => {
    class Client {
      given;
      constructor({ url, store: renamed, retries = 3 }) {
        this.given = [url, renamed, retries];
      }
    }
    expect(made(Client, { args: { url: 'u', store: use(Store) } }).given).toEqual(['u', expect.any(Sql), 3]);
  });

  it("applies a class's arguments wherever it is registered or created, before or after the call", () => {
    const services = base().addTransient(Hasher).withArguments(Hasher, { rounds: 12 });
    const provider = services
      .addTransient(Hasher, { key: 'a' })
      .withArguments(Hasher, { store: 's' })
      .build();
    for (const hasher of [provider.get(Hasher), provider.get(Hasher, 'a'), provider.create(Hasher)])
      expect(hasher).toMatchObject({ store: 's', rounds: 12 });
  });

  it("prefers a class's arguments to a registration's, and those of create to both", () => {
    const services = base()
      .addTransient(Hasher, { args: { rounds: 1 } })
      .withArguments(Hasher, { rounds: 2 });
    const provider = services.build();
    expect([provider.get(Hasher).rounds, provider.create(Hasher, { rounds: 3 }).rounds]).toEqual([2, 3]);
  });

  it('reports a misspelt name, with the names that there are', () => {
    const [problem] = problemsOf(base().addTransient(Hasher, { args: { round: 12 } }));
    expect(problem).toMatchObject({ code: 'unknown-argument', argument: 'round', class: Hasher });
    expect(problem.message).toContain(
      'Hasher was given the argument "round", but has no parameter of that name.\n  It takes: store, rounds.',
    );
  });
});

describe('create', () => {
  it('builds an unregistered class from fresh arguments plus services, keyed ones too', () => {
    class Job {
      static inject = [Store, keyed(Store, 'a')];
      constructor(
        readonly plain,
        readonly special,
        readonly id,
      ) {}
    }
    const provider = base().addSingleton(Store, Redis, { key: 'a' }).build();
    for (const id of [1, 2]) {
      expect(provider.create(Job, { id })).toMatchObject({
        plain: expect.any(Sql),
        special: expect.any(Redis),
        id,
      });
    }
    expect(provider.create(Job, { id: use(Redis) }).id).toBe(provider.get(Redis));
    expect(provider.has(Job)).toBe(false);
    expect(thrownBy(() => provider.create(Job)).code).toBe('unknown-parameter');
  });

  it('refuses an argument that no parameter takes', () => {
    expect(thrownBy(() => base().build().create(Hasher, { salt: 1 })).code).toBe('unknown-argument');
  });

  it('needs a scope for a scoped dependency', () => {
    const provider = collection().addScoped(Store, Sql).build();
    const scope = provider.createScope();
    expect(scope.create(Hasher).store).toBe(scope.get(Store));
    expect(thrownBy(() => provider.create(Hasher)).code).toBe('scoped-from-root');
  });

  it('makes a new object even of a registered singleton, and leaves disposing it to the caller', async () => {
    const log = [];
    const Part = disposableNamed(log, 'Part');
    const Whole = disposableNamed(log, 'Whole', Part);
    const provider = collection().addTransient(Part).addSingleton(Whole).build();
    expect(provider.create(Whole)).not.toBe(provider.create(Whole));
    await provider.dispose();
    expect(log).toEqual(['Part', 'Part']);
  });
});
