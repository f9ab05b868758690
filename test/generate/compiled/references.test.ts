import { use } from 'scanwire';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Application } from './support.js';
import { STRICTEST, complaints } from './type-check.js';

const FILES = {
  'lib/pool.ts': `export enum Mode { Read = 'read' }
    export class Pool {
      constructor(readonly url: string, readonly size = 1, readonly extra: unknown = null, readonly mode: Mode | null = null) {}
      static open() { return new Pool('opened'); }
    }`,
  'settings.ts': `const { env } = (globalThis as any).process as { env: Record<string, string | undefined> };
    export const secrets = { token: env['TOKEN'] };
    export const primary = { url: env['PRIMARY'] }, replica = { url: env['REPLICA'], size: env['SIZE']?.length };
    export const local = { place: 'local' }, live = { place: 'live' };
    export const current = env['LIVE'] ? live : local;
    export const { mail } = (() => ({ mail: { url: env['HOST'] } }))();
    export const tuning = { url: 'a', ...(env['SIZE'] ? { size: 9 } : {}) }, optional = env['SIZE'] ? { size: 9 } : {};
    export const TENANT = Symbol('tenant');
    export default new Map([['a', 1]]);`,
};

const wired = (calls: string, before = '') =>
  new Application({
    ...FILES,
    'wiring.ts': `import { Mode, Pool } from './lib/pool.js'; import * as settings from './settings.js'; ${before}
      export default new ServiceCollection()${calls};`,
  });
const pool = (args: string, key = 'undefined') => `.addSingleton(Pool, { key: ${key}, args: ${args} })`;

/** Starts the output with modules of its own, as another machine would. */
async function startedElsewhere(application: Application, env: Record<string, string> = {}) {
  const text = await application.compile();
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const elsewhere = new Application({ ...FILES, 'wiring.ts': '', 'services.ts': text });
  const provider = (await elsewhere.load('services.ts')).createProvider();
  return {
    text,
    provider,
    settings: await elsewhere.load('settings.ts'),
    path: elsewhere.path('services.ts'),
  };
}

afterEach(() => void vi.unstubAllEnvs());

describe('compiled wiring imports', () => {
  it('an exported object, also from inside a literal, and so reads its secret at run time', async () => {
    vi.stubEnv('TOKEN', 'at-build-time');
    const application = wired(pool(`{ url: 'a', extra: [settings.secrets, { table: settings.default }] }`));
    const { text, provider, settings } = await startedElsewhere(application, { TOKEN: 'at-run-time' });
    const [secrets, { table }] = provider.get('Pool').extra;
    expect(text).not.toContain('at-build-time');
    expect(secrets.token).toBe('at-run-time');
    expect(table).toBe(settings.default);
  });

  it('an exported object of arguments, and keeps two apart that were alike when it was compiled', async () => {
    const application = wired(pool('settings.primary', `'p'`) + pool('settings.replica', `'r'`));
    const { provider, path } = await startedElsewhere(application, { PRIMARY: 'one', REPLICA: 'two' });
    expect(provider.get('Pool', 'p').url).toBe('one');
    expect(provider.get('Pool', 'r')).toMatchObject({ url: 'two', size: 1 });
    expect(complaints([path], STRICTEST)).toEqual([]);
  });

  it('the same, and stops when a needed one is unset', async () => {
    const { provider } = await startedElsewhere(wired(pool('settings.primary')));
    expect(() => provider.get('Pool')).toThrow('primary.url is undefined');
  });

  it.each([
    ['tuning', pool('settings.tuning')],
    ['optional', `${pool(`{ url: 'a' }`)}.withArguments(Pool, settings.optional)`],
  ])('the same, and stops when it has a name that it lacked when compiled (%s)', async (name, calls) => {
    expect((await startedElsewhere(wired(calls))).provider.get('Pool').size).toBe(1);
    await expect(startedElsewhere(wired(calls), { SIZE: '9' })).rejects.toThrow(`${name}.size was not there`);
  });

  it('the export that defines a value, and not one that holds it only on this machine', async () => {
    const application = wired(pool(`{ url: 'a', extra: local }`), `import { local } from './settings.js';`);
    const { provider } = await startedElsewhere(application, { LIVE: '1' });
    expect(provider.get('Pool').extra.place).toBe('local');
  });

  it('an export that is a part of what a function made', async () => {
    const application = wired(pool(`{ url: 'a', extra: settings.mail }`) + pool('settings.mail', `'m'`));
    const { provider } = await startedElsewhere(application, { HOST: 'there' });
    expect(provider.get('Pool').extra.url).toBe('there');
    expect(provider.get('Pool', 'm').url).toBe('there');
  });

  it('an export that chooses among others, which then chooses at run time', async () => {
    const application = wired(pool(`{ url: 'a', extra: settings.current }`));
    const { provider } = await startedElsewhere(application, { LIVE: '1' });
    expect(provider.get('Pool').extra.place).toBe('live');
  });

  it('neither, where the wiring names both a choice and the side that it took here', async () => {
    const application = wired(pool(`{ url: 'a', extra: [settings.current, settings.local] }`));
    await expect(application.compile()).rejects.toThrow(
      /argument 'extra' of Pool may differ.*settings\.current/,
    );
  });

  it('an exported symbol or object as a key', async () => {
    const application = wired(
      pool(`{ url: 'a' }`, 'settings.TENANT') + pool(`{ url: 'b' }`, 'settings.secrets'),
    );
    const { provider, settings } = await startedElsewhere(application);
    expect([settings.TENANT, settings.secrets].map((key) => provider.get('Pool', key).url)).toEqual([
      'a',
      'b',
    ]);
  });

  it('a static method as a factory', async () => {
    const { provider } = await startedElsewhere(wired('.addFactory(Pool, Pool.open)'));
    expect(provider.get('Pool').url).toBe('opened');
  });
});

it("an enum's member is written so that the compiler takes it", async () => {
  const { provider, path } = await startedElsewhere(wired(pool(`{ url: 'a', mode: Mode.Read }`)));
  expect(provider.get('Pool').mode).toBe('read');
  expect(complaints([path], STRICTEST)).toEqual([]);
});

it("a class that a package's helper registers is imported from that package", async () => {
  const application = new Application({
    ...FILES,
    'node_modules/clocks/package.json': '{ "name": "clocks", "type": "module", "exports": "./index.js" }',
    'node_modules/clocks/index.js':
      'export class Clock {} export const addClock = (all) => all.addSingleton(Clock);',
    'wiring.ts': `import { addClock } from 'clocks'; export default addClock(new ServiceCollection());`,
  });
  expect(await application.compile()).toContain(`import { Clock } from 'clocks';`);
});

it('what operators make of literals is written as its value', async () => {
  const extra = `[1 << 4 | 1, !0, 7 % 2, second, Number.MAX_SAFE_INTEGER, Symbol.for('tag')]`;
  const application = wired(pool(`{ url: 'a', extra: ${extra} }`), `const [, second] = ['a', 'b'];`);
  const { provider } = await startedElsewhere(application);
  expect(provider.get('Pool').extra).toEqual([17, true, 1, 'b', 2 ** 53 - 1, Symbol.for('tag')]);
});

it('the arguments of a method that is called through call() are found', async () => {
  const before = `const { addSingleton } = ServiceCollection.prototype; const made = new ServiceCollection();
    addSingleton.call(made, Pool, { args: { url: 'a' } });`;
  const { provider } = await startedElsewhere(wired(' && made', before));
  expect(provider.get('Pool').url).toBe('a');
});

it('an exported object that the wiring module changes is refused, since the change would be lost', async () => {
  const application = wired(pool(`{ url: 'a', extra: settings.local }`), `settings.local.place = 'changed';`);
  await expect(application.compile()).rejects.toThrow(/local depends on what the wiring leaves behind/);
});

it('a compiled Factory refuses a use(), which it could not look up', async () => {
  const application = new Application({
    'lib/jobs.ts': `import type { Factory } from 'scanwire';
      export class Job { constructor(readonly owner: object) {} }
      export class Queue { constructor(readonly make: Factory<Job, { owner: object }>) {} }`,
    'wiring.ts': `export default lib.addClasses((c) => c.named('Queue'));`,
  });
  const { make } = (await application.compiled()).get('Queue');
  expect(make({ owner: Map }).owner).toBe(Map);
  expect(() => make({ owner: use(Map) })).toThrow('was given a use() as "owner"');
});
