import { ServiceCollection, contract, scan, token } from 'scanwire';
import { intercept } from 'scanwire/intercept';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../../support/errors.js';
import { Project } from '../../support/project.js';

class Counter {
  #count = 0;
  reset = () => (this.#count = 0);
  Failure = class extends Error {};

  get count() {
    return this.#count;
  }
  set count(value) {
    this.#count = value;
  }
  get formatter() {
    return String;
  }
  add(amount) {
    if (amount < 0) throw new Error('negative');
    return (this.#count += amount);
  }
  async addLater(amount) {
    await null;
    return this.add(amount);
  }
  itself() {
    return this;
  }
  *[Symbol.iterator]() {
    yield this.#count;
  }
}

const everything = (c) => c;

function recorder() {
  const calls = [];
  return { calls, record: (call) => (calls.push(`${call.className}.${call.method}`), call.proceed()) };
}

function counterThrough(interceptor, options?) {
  const services = new ServiceCollection().addSingleton(Counter);
  intercept(services, everything, interceptor, options);
  return services.build().get(Counter);
}

describe('an intercepted object', () => {
  it('keeps sync methods sync and async ones async, and tells both outcomes alike', async () => {
    const log = [];
    const counter = counterThrough((call) =>
      call.proceedThen(
        (result) => (log.push(`${call.method} gave ${result}`), result),
        (error) => (log.push(`${call.method} threw ${error.message}`), 'recovered'),
      ),
    );
    expect([counter.add(1), counter.add(-1)]).toEqual([1, 'recovered']);
    expect([await counter.addLater(1), await counter.addLater(-1)]).toEqual([2, 'recovered']);
    expect(log).toEqual(['add gave 1', 'add threw negative', 'addLater gave 2', 'addLater threw negative']);
  });

  it('passes errors on unchanged', async () => {
    const counter = counterThrough((call) => call.proceedThen());
    expect(() => counter.add(-1)).toThrow('negative');
    await expect(counter.addLater(-1)).rejects.toThrow('negative');
  });

  it('lets the interceptor change arguments and repeat the call', () => {
    expect(counterThrough((call) => (call.proceed([10]), call.proceed())).add(1)).toBe(11);
  });

  it('rejects, rather than throws, when the call of an async method is refused', async () => {
    const counter = counterThrough(() => {
      throw new Error('forbidden');
    });
    await expect(counter.addLater(1)).rejects.toThrow('forbidden');
  });

  it('works with private fields through getters, setters, iterators and detached methods', () => {
    const { calls, record } = recorder();
    const counter = counterThrough(record);
    const { add } = counter;
    counter.count = 5;
    expect([add(1), counter.count, [...counter], counter.formatter]).toEqual([6, 6, [6], String]);
    counter.reset();
    expect(calls).toEqual(['Counter.add', 'Counter.reset']);
  });

  it('looks like the real one', () => {
    const counter = counterThrough(recorder().record);
    expect(counter).toBeInstanceOf(Counter);
    expect(counter.constructor).toBe(Counter);
    expect(counter.add).toBe(counter.add);
    expect(counter.itself()).toBe(counter);
    expect([counter.add.name, counter.add.length, Object.keys(counter)]).toEqual([
      'add',
      1,
      ['reset', 'Failure'],
    ]);
    expect(new counter.Failure()).toBeInstanceOf(Error);
  });

  it('can be frozen, a Map, or a value that is no object', () => {
    const [Frozen, Cache, Port] = [token('Frozen'), token('Cache'), token('Port')];
    const { calls, record } = recorder();
    const services = new ServiceCollection()
      .addFactory(Frozen, () => Object.freeze({ size: 1, greet: () => 'hello' }))
      .addValue(Cache, new Map([[1, 2]]))
      .addValue(Port, 80);
    intercept(services, everything, record);
    const provider = services.build();
    const frozen = provider.get(Frozen);
    expect([frozen.greet(), JSON.stringify(frozen), provider.get(Cache).get(1), provider.get(Port)]).toEqual([
      'hello',
      '{"size":1}',
      2,
      80,
    ]);
    expect(() => (frozen.size = 2)).toThrow(TypeError);
    expect(calls).toEqual(['Frozen.greet', 'Map.get']);
  });

  it('has only the chosen methods intercepted', async () => {
    const { calls, record } = recorder();
    const counter = counterThrough(record, { methods: (name) => name.endsWith('Later') });
    counter.add(1);
    expect(await counter.addLater(1)).toBe(2);
    expect(calls).toEqual(['Counter.addLater']);
  });
});

describe('intercept', () => {
  class Log {
    lines = [];
    write(line) {
      this.lines.push(line);
    }
  }
  class Logging {
    static inject = [Log];
    constructor(readonly log) {}
    intercept(call) {
      this.log.write(call.method);
      return call.proceed();
    }
  }
  const counters = (c) => c.assignableTo(Counter);

  it('gives the interceptor the dependencies of the scope in which the service lives', () => {
    const services = new ServiceCollection().addScoped(Counter).addScoped(Log);
    intercept(services, counters, Logging);
    const provider = services.build();
    const [one, other] = [provider.createScope(), provider.createScope()];
    one.get(Counter).add(1);
    expect([one.get(Log).lines, other.get(Log).lines]).toEqual([['add'], []]);
  });

  it.each([
    ['missing-service', (s) => s, counters],
    ['captive-dependency', (s) => s.addScoped(Log), counters],
    ['cycle', (s) => s.addSingleton(Log), everything],
  ])('has the build report a %s of the interceptor', (code, arrange, filter) => {
    const services = arrange(new ServiceCollection().addSingleton(Counter));
    intercept(services, filter, Logging);
    const { problems } = thrownBy(() => services.build());
    expect(problems.map((problem) => problem.code)).toEqual([code]);
    expect(problems[0].message).toContain('intercept(Logging)');
  });

  it.each(['singleton', 'scoped'])(
    'keeps one %s instance behind all services, disposed once',
    async (lifetime) => {
      const [Reader, Writer] = [token('Reader'), token('Writer')];
      let disposals = 0;
      class File {
        read() {}
        dispose() {
          disposals++;
        }
      }
      const services = new ServiceCollection();
      await scan().fromClasses(File).asSelf().as(Reader, Writer).withLifetime(lifetime).into(services);
      const order = [];
      for (const name of ['inner', 'outer'])
        intercept(
          services,
          (c) => c.assignableTo(Reader),
          (call) => (order.push(name), call.proceed()),
        );
      const provider = services.build();
      const scope = provider.createScope();
      expect(new Set([File, Reader, Writer].map((service) => scope.get(service))).size).toBe(1);
      scope.get(Writer).read();
      await scope.dispose();
      await provider.dispose();
      expect([order, disposals]).toEqual([['outer', 'inner'], 1]);
    },
  );

  it('wraps keyed and async services, and leaves scope inputs alone', async () => {
    const Input = token('Input');
    const { calls, record } = recorder();
    const services = new ServiceCollection()
      .addAsyncFactory(Counter, async () => new Counter(), { lifetime: 'singleton', key: 'a' })
      .addScopeInput(Input);
    intercept(services, everything, record);
    const input = {};
    const scope = (await services.buildAsync()).createScope().provide(Input, input);
    scope.get(Counter, 'a').add(1);
    expect(calls).toEqual(['Counter.add']);
    expect(scope.get(Input)).toBe(input);
  });

  it('filters plain TypeScript by folder and by interface, members of a generic family too', async () => {
    const project = new Project({
      'app/store.ts': `export interface Store<T> { load(): T | undefined }
        export class MemoryStore<T> implements Store<T> { load() { return undefined } }`,
      'app/web/page.ts': `import type { Store } from '../store.js';
        export class User {}
        export class Page { constructor(private users: Store<User>) {} show() { this.users.load() } }`,
    });
    const services = new ServiceCollection();
    const { registrations } = await scan(project.root, { import: (url) => import(url) })
      .from('app')
      .addClasses((c) => c.named('Page'))
      .addClasses((c) => c.endingWith('Store'))
      .asImplementedInterfaces()
      .into(services);
    const { calls, record } = recorder();
    intercept(services, (c) => c.inFolder('app/web'), record);
    intercept(services, (c) => c.assignableTo(contract('Store')), record);
    services.build().get(registrations[0].class).show();
    expect(calls).toEqual(['Page.show', 'MemoryStore.load']);
  });

  it('says so, and changes nothing, when no service passes the filter', () => {
    const services = new ServiceCollection().addSingleton(Counter);
    const error = thrownBy(() => intercept(services, (c) => c.endingWith('Service'), Logging));
    expect(error.code).toBe('nothing-to-intercept');
    expect(error.message).toContain('found no registered service where its name ends with "Service".');
    intercept(services, (c) => c.endingWith('Service'), Logging, { optional: true });
    expect([...services]).toHaveLength(1);
  });

  it('refuses a class that has no intercept method', () => {
    const services = new ServiceCollection().addSingleton(Counter);
    expect(thrownBy(() => intercept(services, everything, Log)).message).toContain(
      'an intercept(call) method',
    );
  });
});
