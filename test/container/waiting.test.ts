import { ServiceProvider, token } from 'scanwire';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { injection } from '../../src/model/dependency.js';
import { classNamed, collection, gate, idle } from './stand-ins.js';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'setInterval', 'clearInterval'] }));
afterEach(async () => {
  await runOutOfWork();
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** Does what Node does when nothing is left: it says so, and again for as long as that gives it more to do. */
async function runOutOfWork() {
  for (let round = 0; round < 10; round++) {
    process.emit('beforeExit', 0);
    await idle();
  }
}

const [Cache, Db] = [token('Cache'), token('Db')];
const promised = (type) => ({ kind: 'promise', of: { kind: 'one', type } }) as const;
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Each form of parameter, and how its holder asks it for the Db. */
const FORMS = {
  ServiceProvider: [ServiceProvider, (provider) => provider.getAsync(Db)],
  'a scope of its ServiceProvider': [ServiceProvider, (provider) => provider.createScope().getAllAsync(Db)],
  '() => Promise<T>': [injection({ kind: 'function', of: promised(Db) }), (get) => get()],
  'Promise<T>': [injection(promised(Db)), (promise) => promise],
};

/** The Db needs the Cache, whose initializer is `warm`. */
function looping(form, warm, lifetime = 'singleton') {
  const [parameter, ask] = FORMS[form];
  const add = lifetime === 'singleton' ? 'addSingleton' : 'addTransient';
  const services = collection()[add](Cache, classNamed('MemoryCache', parameter));
  return services
    .addAsyncFactory(Db, async (from) => ({ cache: await from.getAsync(Cache) }), { lifetime })
    .addInitializer(Cache, (cache) => warm(() => ask(cache.args[0])));
}

async function outcomeOf(promise, ms = 5000) {
  const outcome = promise.then(
    () => 'done',
    (error) => error,
  );
  await vi.advanceTimersByTimeAsync(ms);
  return Promise.race([outcome, 'waiting']);
}

describe.each(Object.keys(FORMS))('an initializer that reaches its own consumer through %s', (form) => {
  it.each([
    ['at once', (db) => db()],
    ['after other work', async (db) => void [await sleep(700), await db()]],
    ['among other promises', (db) => Promise.all([sleep(1), db().then((made) => made)])],
    ['through two callbacks, as older targets do', (db) => new Promise((...both) => db().then(...both))],
  ])('and awaits it %s is a warning, and a cycle once nothing else is left', async (_, warm) => {
    const heard = [];
    const building = looping(form, warm).buildAsync({ onWarning: ({ code }) => heard.push(code) });
    expect(await outcomeOf(building, 60_000)).toBe('waiting');
    expect(heard).toEqual(['long-wait']);
    await runOutOfWork();
    const error = await outcomeOf(building);
    expect(error.code).toBe('cycle');
    expect(error.path).toEqual(['Cache (MemoryCache)', 'Db', 'Cache (MemoryCache)']);
  });

  describe.each([
    ['at once', (work) => work()],
    ['a little later', (work) => Promise.resolve().then(work)],
  ])('%s', (_, when) => {
    it.each([
      ['leaves a callback', (db) => db().then(() => 'done')],
      ['leaves two callbacks', (db) => db().then(() => 'done', String)],
      ['awaits it in the background', async (db) => (await db(), 'done')],
    ])('is sound, however slow, when it only %s', async (_, inBackground) => {
      const listeners = process.listenerCount('beforeExit');
      let background;
      const warm = async (db) => void [(background = when(() => inBackground(db))), await sleep(60_000)];
      expect(await outcomeOf(looping(form, warm).buildAsync({ onWarning: 'ignore' }), 60_000)).toBe('done');
      expect(await background).toBe('done');
      expect(vi.getTimerCount()).toBe(0);
      expect(process.listenerCount('beforeExit')).toBe(listeners);
    });
  });
});

it('fails the lookup that closes a loop, and spares one that only waits for it', async () => {
  let codeInside;
  const warm = async (db) => void [await sleep(100), await db().catch(({ code }) => (codeInside = code))];
  const provider = looping('ServiceProvider', warm).build();
  void provider.getAsync(Cache);
  await vi.advanceTimersByTimeAsync(50);
  const outside = provider.getAsync(Cache);
  await vi.advanceTimersByTimeAsync(100);
  await runOutOfWork();
  expect(codeInside).toBe('cycle');
  expect(await outcomeOf(outside)).toBe('done');
});

it('takes a factory that never finishes for no cycle', async () => {
  const provider = collection()
    .addAsyncFactory(Cache, () => gate().opened, { lifetime: 'singleton' })
    .build({ onWarning: 'throw' });
  const both = Promise.all([provider.getAsync(Cache), provider.getAsync(Cache)]);
  await outcomeOf(both, 60_000);
  await runOutOfWork();
  expect(await outcomeOf(both)).toBe('waiting');
  expect(provider.warnings).toEqual([]);
});

describe('a loop of transients', () => {
  it('is a cycle, although each round makes new instances', async () => {
    const provider = looping(
      '() => Promise<T>',
      async (db) => void [await null, await db()],
      'transient',
    ).build();
    expect((await outcomeOf(provider.getAsync(Db))).code).toBe('cycle');
  });

  it('may end by itself', async () => {
    let rounds = 0;
    const warm = async (db) => void [await null, rounds++ < 5 && (await db())];
    expect(await outcomeOf(looping('ServiceProvider', warm, 'transient').build().getAsync(Db))).toBe('done');
  });
});

it('finds a loop through a helper that the initializer calls', async () => {
  const Helper = classNamed('Helper', ServiceProvider);
  const services = collection()
    .addTransient(Helper)
    .addSingleton(Cache, classNamed('MemoryCache', Helper))
    .addSingleton(Db, classNamed('SqlDb', Cache))
    .addInitializer(Cache, async (cache) => void [await null, await cache.args[0].args[0].getAsync(Db)]);
  const outcome = services.buildAsync().catch(({ code }) => code);
  await idle();
  await runOutOfWork();
  expect(await outcome).toBe('cycle');
});

describe('a wait that cannot be proved endless', () => {
  function captured(onWarning) {
    const provider = collection()
      .addAsyncFactory(Cache, async () => [await null, await provider.getAsync(Db)], {
        lifetime: 'singleton',
      })
      .addSingleton(Db, classNamed('SqlDb', Cache))
      .build({ onWarning });
    return provider;
  }

  it('is a warning after ten seconds, with who waits for whom', async () => {
    const heard = [];
    const provider = captured((warning) => heard.push(warning));
    const cache = provider.getAsync(Cache);
    await outcomeOf(cache, 9900);
    expect(heard).toEqual([]);
    expect(await outcomeOf(cache, 30_000)).toBe('waiting');
    expect(heard).toMatchObject([{ code: 'long-wait', path: ['Db (SqlDb)', 'Cache'] }]);
    expect(provider.warnings).toEqual(heard);
  });

  it("is only logged under onWarning: 'throw', since no timer may fail a lookup", async () => {
    const logged = vi.spyOn(console, 'warn').mockImplementation(() => {});
    expect(await outcomeOf(captured('throw').getAsync(Cache), 60_000)).toBe('waiting');
    expect(logged).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('(long-wait)'));
  });

  it('is a cycle once nothing else is left', async () => {
    const cache = captured('ignore').getAsync(Cache);
    await outcomeOf(cache, 0);
    await runOutOfWork();
    expect(await outcomeOf(cache)).toMatchObject({ code: 'cycle', path: ['Cache', 'Db (SqlDb)', 'Cache'] });
  });

  it('is no warning for a factory that is only slow, and leaves no timer', async () => {
    const { opened, open } = gate();
    const building = collection()
      .addAsyncFactory(Cache, () => opened, { lifetime: 'singleton' })
      .addAsyncFactory(Db, (from) => from.getAsync(Cache), { lifetime: 'singleton' })
      .buildAsync({ onWarning: 'throw' });
    expect(await outcomeOf(building, 60_000)).toBe('waiting');
    expect(vi.getTimerCount()).toBe(0);
    open(1);
    expect((await building).warnings).toEqual([]);
  });
});
