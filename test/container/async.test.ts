import { all, token } from 'scanwire';
import { describe, expect, it, vi } from 'vitest';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { classNamed, collection, disposableNamed, gate, idle, namesOf } from './stand-ins.js';

const [Db, A, B] = ['Db', 'A', 'B'].map((name) => token(name));
const Repository = classNamed('Repository', Db);
const singleton = { lifetime: 'singleton' };
const outcomeOf = (promise) =>
  Promise.race([promise.catch((error) => error.code), idle().then(() => 'hangs')]);

describe('an async factory', () => {
  it('gives its dependents the finished value, in lists and decorators too', async () => {
    const User = classNamed('User', Repository, all(Db));
    const services = collection().addAsyncFactory(Db, async () => 'db');
    services
      .decorate(Db, (inner) => `${inner}!`)
      .addTransient(Repository)
      .addTransient(User);
    const [repository, list] = (await services.build().getAsync(User)).args;
    expect([repository.args, list]).toEqual([['db!'], ['db!']]);
  });

  it('is not ready for get until it has been awaited', async () => {
    const services = collection().addAsyncFactory(Db, async () => 'db', singleton);
    const provider = services.addTransient(Repository).build();
    const error = thrownBy(() => provider.get(Repository));
    expect(error.code).toBe('async-service');
    expect(error.message).toContain('Db is created asynchronously and is not ready.');
    expect(error.message).toContain('Use getAsync(), or build the provider with buildAsync().');
    await provider.getAsync(Db);
    expect(provider.get(Repository).args).toEqual(['db']);
  });

  it.each([
    ['singleton', 1],
    ['scoped', 2],
    ['transient', 6],
  ])('as a %s runs %i times for overlapping requests from two scopes', async (lifetime, runs) => {
    const connect = vi.fn(() => idle().then(() => ({})));
    const services = collection().addAsyncFactory(Db, () => connect(), { lifetime });
    const provider = services.addScoped(Repository).build();
    const ask = (scope) => [scope.getAsync(Db), scope.getAsync(Repository), scope.getAllAsync(Db)];
    await Promise.all([provider.createScope(), provider.createScope()].flatMap(ask));
    expect(connect).toHaveBeenCalledTimes(runs);
  });

  it('rejects all who wait with its own error, and is tried again afterwards', async () => {
    const failure = new Error('refused');
    const connect = vi.fn().mockRejectedValueOnce(failure).mockResolvedValue('db');
    const provider = collection()
      .addAsyncFactory(Db, () => connect(), singleton)
      .build();
    const outcomes = await Promise.allSettled([provider.getAsync(Db), provider.getAsync(Db)]);
    expect(outcomes.map((outcome) => outcome.reason === failure)).toEqual([true, true]);
    expect(await provider.getAsync(Db)).toBe('db');
  });

  it('does not have its dependents mistaken for promises', async () => {
    class Query extends Repository {
      then = () => expect.unreachable();
    }
    const User = classNamed('User', Query);
    const services = collection().addAsyncFactory(Db, async () => 'db');
    expect(
      namesOf((await services.addScoped(Query).addScoped(User).build().createScope().getAsync(User)).args),
    ).toEqual(['Query']);
  });

  it('is subject to scope validation, and to the rule about returning nothing', async () => {
    const provider = collection()
      .addAsyncFactory(Db, async () => null, { lifetime: 'scoped' })
      .build();
    expect((await rejectionOf(provider.getAsync(Db))).code).toBe('scoped-from-root');
    expect((await rejectionOf(provider.createScope().getAsync(Db))).code).toBe('empty-factory');
    expect((await rejectionOf(provider.getAsync(A))).code).toBe('missing-service');
    expect(await provider.getAllAsync(A)).toEqual([]);
  });

  it('has its result disposed when that arrives after the scope has ended', async () => {
    const log = [];
    const { opened, open } = gate();
    const services = collection().addAsyncFactory(Db, () => opened, { lifetime: 'scoped' });
    const scope = services.build().createScope();
    const request = rejectionOf(scope.getAsync(Db));
    await idle();
    const ended = scope.dispose();
    open(new (disposableNamed(log, 'Late'))());
    await ended;
    expect((await request).code).toBe('disposed');
    expect(log).toEqual(['Late']);
  });

  it('gives no list whose last members were made after the scope had ended', async () => {
    const log = [];
    const { opened, open } = gate();
    const services = collection().addAsyncFactory(Db, () => opened, singleton);
    const scope = services.addScoped(Db, disposableNamed(log, 'Late')).build().createScope();
    const request = rejectionOf(scope.getAllAsync(Db));
    await idle();
    await scope.dispose();
    open({});
    expect((await request).code).toBe('disposed');
    expect(log).toEqual(['Late']);
  });

  it('does not make a disposal that is under way run in parallel, or end early', async () => {
    const log = [];
    const [connecting, flushing] = [gate(), gate()];
    const Pool = disposableNamed(log, 'Pool');
    const scope = collection()
      .addScoped(Pool)
      .addFactory(A, () => ({ dispose: () => flushing.opened.then(() => log.push('Flushed')) }))
      .addAsyncFactory(Db, () => connecting.opened)
      .build()
      .createScope();
    scope.get(Pool);
    scope.get(A);
    const request = rejectionOf(scope.getAsync(Db));
    await idle();
    const ended = scope.dispose();
    connecting.open({});
    await idle();
    flushing.open();
    await Promise.all([ended, request]);
    expect(log).toEqual(['Flushed', 'Pool']);
  });
});

describe.each(['singleton', 'scoped', 'transient'])('a cycle of async %s factories', (lifetime) => {
  const looped = (ask) => {
    const needing = (other) => async (from) => ask(await Promise.resolve(from), other);
    const services = collection().addAsyncFactory(A, needing(B), { lifetime });
    return services.addAsyncFactory(B, needing(A), { lifetime }).build().createScope();
  };

  it('is an error that shows the path', async () => {
    const error = await rejectionOf(looped((from, other) => from.getAsync(other)).getAsync(A));
    expect(error.code).toBe('cycle');
    expect(error.message).toContain('A → B → A');
  });

  it('is an error when it is entered from both ends at once', async () => {
    const scope = looped((from, other) => from.getAsync(other));
    expect(await Promise.all([A, B].map((each) => outcomeOf(scope.getAsync(each))))).toEqual([
      'cycle',
      'cycle',
    ]);
  });

  it('is an error when it passes through scopes that the factories create', async () => {
    let rounds = 0;
    const scope = looped((from, other) => (rounds++ > 50 ? 'endless' : from.createScope().getAsync(other)));
    expect(await outcomeOf(scope.getAsync(A))).toBe('cycle');
  });
});

describe('buildAsync', () => {
  it('creates the async singletons, so that get works on all that depends on them', async () => {
    const log = [];
    const provider = await collection()
      .addSingleton(Repository)
      .addAsyncFactory(Db, async () => log.push('db'), singleton)
      .addAsyncFactory(A, async () => log.push('scoped'), { lifetime: 'scoped' })
      .addFactory(B, () => log.push('plain'), singleton)
      .buildAsync();
    expect(log).toEqual(['db']);
    expect(provider.get(Repository).args).toEqual([1]);
  });

  it('creates a singleton that holds an async transient', async () => {
    const services = collection().addAsyncFactory(Db, async () => 'db');
    expect((await services.addSingleton(Repository).buildAsync()).get(Repository).args).toEqual(['db']);
  });

  it('creates the eager singletons in order, as build does', async () => {
    const log = [];
    class First {
      at = log.push('first');
    }
    const services = collection().addSingleton(First, { eager: true });
    services.addFactory(A, () => log.push('second'), { ...singleton, eager: true }).build();
    expect(log.splice(0)).toEqual(['first', 'second']);
    await services.buildAsync();
    expect(log).toEqual(['first', 'second']);
  });

  it.each([true, false])(
    'is asked for by build, which creates nothing, if an eager one must wait (%s)',
    async (validateOnBuild) => {
      const made = [];
      const services = collection()
        .addFactory(A, () => made.push('first'), { ...singleton, eager: true })
        .addAsyncFactory(Db, async () => 'db', singleton)
        .addSingleton(Repository, { eager: true });
      const error = thrownBy(() => services.build({ validateOnBuild }));
      expect(error).toMatchObject({ code: 'async-service', class: Repository });
      expect(error.message).toContain('buildAsync');
      expect(made).toEqual([]);
      await services.buildAsync({ validateOnBuild });
      expect(made).toEqual(['first']);
    },
  );

  it('is like build in disposing the eager singletons that came before one that fails', async () => {
    const closed = { done: false };
    const failure = new Error('no port');
    const services = collection()
      .addFactory(A, () => ({ dispose: () => (closed.done = true) }), { ...singleton, eager: true })
      .addFactory(
        Db,
        () => {
          throw failure;
        },
        { ...singleton, eager: true },
      );
    expect(() => services.build()).toThrow(failure);
    await expect.poll(() => closed.done).toBe(true);
  });

  it('lets an eager factory get an async singleton that was registered after it', async () => {
    const services = collection().addFactory(A, (from) => from.get(Db), { ...singleton, eager: true });
    expect((await services.addAsyncFactory(Db, async () => 'db', singleton).buildAsync()).get(A)).toBe('db');
  });

  it('validates before it runs anything', async () => {
    const services = collection().addAsyncFactory(A, async () => expect.unreachable(), singleton);
    expect((await rejectionOf(services.addScoped(Repository).buildAsync())).code).toBe('invalid-wiring');
  });

  it('disposes what it had made when one fails, and rejects with that failure', async () => {
    const log = [];
    const failure = new Error('refused');
    const services = collection()
      .addAsyncFactory(A, async () => new (disposableNamed(log, 'A'))(), singleton)
      .addAsyncFactory(B, async () => new (disposableNamed(log, 'B'))(), singleton)
      .addAsyncFactory(Db, () => Promise.reject(failure), singleton);
    await expect(services.buildAsync()).rejects.toBe(failure);
    expect(log).toEqual(['B', 'A']);
  });

  it('reports both when that disposal fails too', async () => {
    const services = collection()
      .addAsyncFactory(A, async () => ({ dispose: () => Promise.reject(new Error('stuck')) }), singleton)
      .addAsyncFactory(Db, () => Promise.reject(new Error('refused')), singleton);
    const error = await rejectionOf(services.buildAsync());
    expect(error.code).toBe('start-failed');
    expect(error.message).toMatch(/^Starting failed, and so did disposing[^]*refused[^]*stuck/);
  });
});
