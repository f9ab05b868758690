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

describe('an intercepted object that hands itself out', () => {
  class Session {
    self = this;
    ready = Promise.resolve(this);
    get and() {
      return this;
    }
    async open() {
      return this;
    }
    reopen() {
      return this.open();
    }
    *walk() {
      yield this;
      return this;
    }
    async *stream() {
      yield this;
    }
    async subscribe() {
      return this.stream();
    }
    *[Symbol.iterator]() {
      yield this;
    }
    poll() {
      return Object.assign(Promise.resolve(1), { cancel: () => 'cancelled' });
    }
  }
  function session() {
    const services = new ServiceCollection().addSingleton(Session);
    intercept(services, everything, (call) => call.proceedThen(), { methods: (name) => name !== 'poll' });
    intercept(services, everything, (call) => call.proceed(), { methods: (name) => name !== 'reopen' });
    return services.build().get(Session);
  }

  it.each([
    ['a field', (it) => it.self],
    ['a promise in a field', (it) => it.ready],
    ['a getter', (it) => it.and],
    ['an async method', (it) => it.open()],
    ['a returned promise', (it) => it.reopen()],
    ['a yield', (it) => it.walk().next().value],
    ["a generator's result", (it, steps = it.walk()) => steps.next() && steps.next().value],
    ['an async yield', async (it) => (await it.stream().next()).value],
    ['a promised generator', async (it) => (await (await it.subscribe()).next()).value],
    ['its iterator', (it) => [...it][0]],
  ])('through %s gives the proxy', async (_, reach) => {
    const proxy = session();
    expect(await reach(proxy)).toBe(proxy);
  });

  it('keeps the identity of a promise in a field, and the extras of a returned one', () => {
    const proxy = session();
    expect(proxy.ready).toBe(proxy.ready);
    expect(proxy.poll().cancel()).toBe('cancelled');
  });
});

describe('a promise that an intercepted method returns', () => {
  class Loader {
    #cached = Promise.resolve(this);
    load() {
      return this.#cached;
    }
    owns(promise) {
      return promise === this.#cached;
    }
    async fail() {
      throw new Error('down');
    }
  }
  function loader() {
    const services = new ServiceCollection().addSingleton(Loader);
    intercept(services, everything, (call) => call.proceed());
    intercept(services, everything, (call) => call.proceed());
    return services.build().get(Loader);
  }

  it('is the same each time if the method caches it, and is known to the service when it comes back', () => {
    const proxy = loader();
    expect(proxy.load()).toBe(proxy.load());
    expect(proxy.owns(proxy.load())).toBe(true);
  });

  it.each([
    ['await', async (promise) => await promise],
    ['then', (promise) => promise.then((value) => value)],
    ['finally', (promise) => promise.finally(() => {})],
    ['Promise.race', (promise) => Promise.race([promise])],
    ["the built-in then, as Node's own code calls it", (promise) => Promise.prototype.then.call(promise)],
  ])('settles through %s', async (_, wait) => {
    const proxy = loader();
    expect(await wait(proxy.load())).toBe(proxy);
    await expect(wait(proxy.fail())).rejects.toThrow('down');
  });

  it('is an unhandled rejection exactly where it is one without interception', () => {
    const project = new Project({
      'main.js': `import { ServiceCollection } from 'scanwire';
        import { intercept } from 'scanwire/intercept';
        const failed = (name) => Promise.reject(new Error(name));
        class Mailer {
          warming = failed('field');
          send() { const sent = failed('handled'); sent.catch(() => {}); return sent; }
          forget() { return failed('ignored'); }
          async later(name) { throw new Error(name); }
        }
        const services = new ServiceCollection().addSingleton(Mailer);
        for (const _ of process.argv.slice(2)) intercept(services, (c) => c.named('Mailer'), (call) => call.proceed());
        process.on('unhandledRejection', (error) => console.log(error.message));
        const mailer = services.build().get(Mailer);
        mailer.warming; mailer.send(); mailer.forget(); mailer.later('async'); mailer.later('caught').catch(() => {});`,
    }).install();
    for (const layers of [[], ['one'], ['one', 'two']])
      expect(project.run('main.js', ...layers)).toBe('field\nignored\nasync\n');
  });
});

describe.each(['rows', 'rowsLater', 'promisedRows'])('proceedThen around the generator of %s()', (method) => {
  async function opened(fails = false, onError = (error) => error.message) {
    const log = [];
    class Table {
      *rows() {
        try {
          yield log.push('read');
          if (fails) throw new Error('lost');
          return 'all';
        } finally {
          log.push('close');
        }
      }
      async *rowsLater() {
        return yield* this.rows();
      }
      async promisedRows() {
        return this.rowsLater();
      }
    }
    const services = new ServiceCollection().addSingleton(Table);
    intercept(services, everything, (call) =>
      call.proceedThen(
        (result) => (log.push(`commit ${result}`), result),
        (error) => (log.push('rollback'), onError(error)),
      ),
    );
    return { log, rows: await services.build().get(Table)[method]() };
  }

  it('tells its result once, after the last step', async () => {
    const { log, rows } = await opened();
    expect(await rows.next()).toEqual({ value: 1, done: false });
    expect(log).toEqual(['read']);
    expect(await rows.next()).toEqual({ value: 'all', done: true });
    await rows.next();
    expect(log).toEqual(['read', 'close', 'commit all']);
  });

  it('tells its error, and passes on what the handler throws', async () => {
    const { log, rows } = await opened(true, (cause) => {
      throw new Error('wrapped', { cause });
    });
    await rows.next();
    await expect(async () => rows.next()).rejects.toThrow('wrapped');
    expect(log).toEqual(['read', 'close', 'rollback']);
  });

  it('ends when a loop leaves early', async () => {
    const { log, rows } = await opened();
    for await (const row of rows) if (row) break;
    expect(log).toEqual(['read', 'close', 'commit undefined']);
  });

  it('ends on a throw that comes before the first step, with what the handler returns', async () => {
    const { log, rows } = await opened();
    expect(await rows.throw(new Error('aborted'))).toEqual({ value: 'aborted', done: true });
    expect(log).toEqual(['rollback']);
  });
});

describe('an object that inherits from an intercepted one', () => {
  class Logger {
    topic = 'app';
    get prefix() {
      return `[${this.topic}]`;
    }
    set prefix(topic) {
      this.topic = topic;
    }
    rename(topic) {
      this.topic = topic;
    }
  }

  it.each([
    ['a field', (child) => (child.topic = 'job'), []],
    ['a setter', (child) => (child.prefix = 'job'), []],
    ['a method', (child) => child.rename('job'), ['Logger.rename', 'Logger.rename']],
  ])('keeps what is written through %s to itself', (_, write, intercepted) => {
    const { calls, record } = recorder();
    const services = new ServiceCollection().addSingleton(Logger);
    intercept(services, everything, record);
    intercept(services, everything, record);
    const logger = services.build().get(Logger);
    const child = Object.create(logger);
    write(child);
    expect([logger.prefix, child.prefix, calls]).toEqual(['[app]', '[job]', intercepted]);
  });

  it('is not confused with a proxy around it, or with an object that borrows a method', () => {
    const counter = counterThrough(recorder().record);
    const outer = new Proxy(counter, {});
    outer.count = 2;
    expect([outer.add(1), { add: counter.add }.add(1), outer.count]).toEqual([3, 4, 4]);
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
