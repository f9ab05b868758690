import { token } from 'scanwire';
import { describe, expect, it, vi } from 'vitest';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { classNamed, collection, disposableNamed, idle, namesOf } from './stand-ins.js';

const Warmable = token('Warmable');
class Cache {
  static implements = [Warmable];
  warm = false;
}
const warmUp = (cache) => idle().then(() => (cache.warm = true));

describe('an initialiser', () => {
  it('finishes before any consumer sees the instance', async () => {
    class User {
      static inject = [Cache];
      sawWarm;
      constructor(cache) {
        this.sawWarm = cache.warm;
      }
    }
    const provider = collection()
      .addSingleton(Cache)
      .addTransient(User)
      .addInitializer(Cache, warmUp)
      .build();
    const first = provider.getAsync(User);
    await Promise.resolve();
    expect(thrownBy(() => provider.get(User)).code).toBe('async-service');
    expect((await first).sawWarm).toBe(true);
  });

  it('runs in buildAsync for a singleton, so that get works', async () => {
    const provider = await collection().addInitializer(Cache, warmUp).addSingleton(Cache).buildAsync();
    expect(provider.get(Cache).warm).toBe(true);
  });

  it('covers subclasses, implementers and factories of the service, and nothing else', async () => {
    class Sub extends Cache {}
    const Other = classNamed('Other');
    const seen = [];
    await collection()
      .addSingleton(Sub)
      .addSingleton(Other, { eager: true })
      .addSingleton(token('Unrelated'), Cache)
      .addFactory(Warmable, () => new Map(), { lifetime: 'singleton' })
      .addValue(Warmable, new Set())
      .addInitializer(Warmable, (instance) => seen.push(instance))
      .buildAsync();
    expect(namesOf(seen)).toEqual(['Sub', 'Cache', 'Map']);
  });

  it("runs once per instance, after those added before it, with the instance's scope", async () => {
    const log = [];
    const Id = token('Id');
    const provider = collection()
      .addScopeInput(Id)
      .addScoped(Cache)
      .addInitializer(Cache, (_cache, from) => idle().then(() => log.push(from.get(Id))))
      .addInitializer(Warmable, () => log.push('then'))
      .build();
    for (const id of [1, 2]) {
      const scope = provider.createScope().provide(Id, id);
      await Promise.all([scope.getAsync(Cache), scope.getAsync(Cache)]);
    }
    expect(log).toEqual([1, 'then', 2, 'then']);
  });

  it('finishes on the inner object before it is decorated', async () => {
    const services = collection().addSingleton(Cache).addInitializer(Cache, warmUp);
    const provider = await services.decorate(Cache, (inner) => ({ sawWarm: inner.warm })).buildAsync();
    expect(provider.get(Cache).sawWarm).toBe(true);
  });

  it('runs for a decorator class that it names', async () => {
    const Outer = classNamed('Outer', Cache);
    const services = collection().addSingleton(Cache).decorate(Cache, Outer).addInitializer(Outer, warmUp);
    expect((await services.buildAsync()).get(Cache).warm).toBe(true);
  });

  it('is not skipped in silence by create', () => {
    const provider = collection().addInitializer(Cache, warmUp).build({ onWarning: 'ignore' });
    expect(thrownBy(() => provider.create(Cache)).code).toBe('async-service');
  });

  it('that fails keeps nothing, and the instance is still disposed', async () => {
    const log = [];
    const Pool = disposableNamed(log, 'Pool');
    const run = vi.fn().mockRejectedValueOnce(new Error('cold'));
    const provider = collection().addSingleton(Pool).addInitializer(Pool, run).build();
    await expect(provider.getAsync(Pool)).rejects.toThrow('cold');
    expect(await provider.getAsync(Pool)).not.toBe(run.mock.calls[0][0]);
    await provider.dispose();
    expect(log).toEqual(['Pool', 'Pool']);
  });

  it('that waits for its own service is a cycle', async () => {
    const services = collection().addSingleton(Cache);
    services.addInitializer(Cache, (_cache, from) => idle().then(() => from.getAsync(Cache)));
    expect((await rejectionOf(services.buildAsync())).code).toBe('cycle');
  });
});
