import { ServiceProvider, token } from 'scanwire';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { injection } from '../../src/model/dependency.js';
import { classNamed, collection, gate } from './stand-ins.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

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
  ])('is a cycle when it awaits it %s', async (_, warm) => {
    const error = await outcomeOf(looping(form, warm).buildAsync());
    expect(error.code).toBe('cycle');
    expect(error.path).toEqual(['Cache (MemoryCache)', 'Db', 'Cache (MemoryCache)']);
    expect(vi.getTimerCount()).toBe(0);
  });

  it.each([
    [
      'leaves a callback and is slow',
      async (db) => void [await null, db().then(() => {}), await sleep(4000)],
    ],
    [
      'adds finally() and is slow',
      async (db) => void [await null, db().finally(() => {}), await sleep(4000)],
    ],
    [
      'adds two callbacks and is slow',
      async (db) =>
        void [
          await null,
          db().then(
            () => {},
            () => {},
          ),
          await sleep(4000),
        ],
    ],
    [
      'awaits it in the background',
      async (db) => void [await null, (async () => await db())(), await sleep(2000)],
    ],
  ])('is sound when it only %s', async (_, warm) => {
    expect(await outcomeOf(looping(form, warm).buildAsync({ onWarning: 'throw' }))).toBe('done');
    expect(vi.getTimerCount()).toBe(0);
  });
});

it('warns of a loop through two callbacks, as older targets compile an await', async () => {
  const heard = [];
  const warm = (db) =>
    new Promise((resolve, reject) =>
      db().then(
        (made) => resolve(made),
        (error) => reject(error),
      ),
    );
  const later = async (db) => void [await null, await warm(db)];
  const building = looping('() => Promise<T>', later).buildAsync({
    onWarning: ({ code }) => heard.push(code),
  });
  expect([await outcomeOf(building, 11_000), heard]).toEqual(['waiting', ['long-wait']]);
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
  expect((await outcomeOf(services.buildAsync())).code).toBe('cycle');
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

  it("fails the lookup under onWarning: 'throw'", async () => {
    expect((await outcomeOf(captured('throw').getAsync(Cache), 10_000)).code).toBe('long-wait');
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
