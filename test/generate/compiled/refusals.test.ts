import { existsSync, readFileSync } from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Application } from './support.js';

const SECRET = 'hunter2';

const LIB = {
  'lib/app.ts': `export interface Store { name: string }
    export class Auth implements Store { name = 'auth'; constructor(readonly secret: unknown = 'none') {} }`,
  'config.ts': `import { input } from 'scanwire';
    export const config = { secret: process.env.SECRET };
    export const { secret } = config;
    export const mixed = { port: input('port'), secret };
    export const changed = { secret: 'a' };
    if (process.env.NOT_SET) changed.secret = 'b';`,
};

// The third line of the module, after the two of the preamble, is the first of each wiring.
const wired = (wiring: string, more = {}) => new Application({ ...LIB, ...more, 'wiring.ts': wiring });
const scanned = (args: string) => `export default lib.addClasses().withArguments(${args});`;
const byHand = (calls: string) =>
  `import { Auth } from './lib/app.js'; const Port = token('Port'); export default new ServiceCollection()${calls};`;

afterEach(() => void vi.unstubAllEnvs());

async function refusalOf(application: Application) {
  const error = await application.compile().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error?.code, error?.message).toBe('not-compilable');
  expect(existsSync(application.path('services.ts'))).toBe(false);
  for (const each of [error, ...error.problems])
    expect(JSON.stringify(Object.getOwnPropertyDescriptors(each))).not.toContain(SECRET);
  return error.message;
}

describe('compiling refuses, with the place and without the value,', () => {
  it.each(
    Object.entries({
      'a variable of the environment': scanned('{ secret: process.env.SECRET }'),
      'one that is not set': scanned('{ secret: process.env.NOT_SET }'),
      'one with a default': scanned(`{ secret: process.env.NOT_SET ?? '${SECRET}' }`),
      'one behind a constant': `const { SECRET: secret } = process.env; ${scanned('{ secret }')}`,
      'one in a template': scanned('{ secret: `a${process.env.SECRET}` }'),
      'one deep in an object': scanned('{ secret: { list: [1, input("a"), process.env.SECRET] } }'),
      'a choice between literals': scanned(`{ secret: process.env.SECRET ? '${SECRET}' : 2 }`),
      'a literal that was changed afterwards': `const args = { secret: 'a' }; args.secret = process.env.SECRET; ${scanned('args')}`,
      'a variable that equals a literal elsewhere': `() => lib.withArguments({ secret: '${SECRET}' }); ${scanned('{ secret: process.env.SECRET }')}`,
      'a constant of another file that reads one': `import { secret } from './config.js'; ${scanned('{ secret }')}`,
      'a member of an exported object': `import { config } from './config.js'; ${scanned('{ secret: config.secret }')}`,
      'an object that only the wiring module exports': `export const own = new Map(); ${scanned('{ secret: own }')}`,
      'an export that is taken apart for its input()': `import { mixed } from './config.js'; ${scanned('{ secret: mixed }')}`,
      'a parameter': `const add = (secret) => lib.addClasses().withArguments({ secret }); export default add('a');`,
      'constants that refer to each other': `var a = { ...b }, b = { ...a }; ${scanned('{ secret: b }')}`,
      'a spread': `import { config } from './config.js'; ${scanned('{ ...config }')}`,
      'a value for each class': scanned('() => ({ secret: process.env.SECRET })'),
      'a closure': scanned(`{ secret: () => '${SECRET}' }`),
      'an instance': scanned('{ secret: new Date(0) }'),
      'the args of a class added by hand': byHand(
        '.addSingleton(Auth, { args: { secret: process.env.SECRET } })',
      ),
      'a ready value': byHand('.addValue(Port, process.env.SECRET)'),
      'a ready value that equals another': byHand(
        `.addValue(token('Other'), '${SECRET}').addValue(Port, process.env.SECRET)`,
      ),
    }),
  )('%s', async (_, wiring) => {
    vi.stubEnv('SECRET', SECRET);
    const message = await refusalOf(wired(wiring));
    expect(message).toMatch(/is not a literal.*\n.*wiring\.ts:3\n.*input\(/);
  });

  it.each(
    Object.entries({
      'a literal that another file may change': `import { changed } from './config.js'; ${scanned('{ secret: changed.secret }')}`,
      'a choice between exports': `import { config, changed, secret } from './config.js'; ${scanned('{ secret: secret ? config : changed }')}`,
    }),
  )('%s', async (_, wiring) => {
    vi.stubEnv('SECRET', SECRET);
    expect(await refusalOf(wired(wiring))).toMatch(/may differ in another.*\n.*wiring\.ts:3\n.*input\(/);
  });

  it.each([
    ['a factory', byHand(`.addFactory(Port, () => '${SECRET}')`), 'Export it'],
    ['a decorator function', byHand('.addSingleton(Auth).decorate(Auth, (inner) => inner)'), 'Export it'],
    ['an initializer', byHand('.addSingleton(Auth).addInitializer(Auth, () => {})'), 'Export it'],
    ['a dispose function', byHand('.addSingleton(Auth, { dispose: () => {} })'), 'Export it'],
    ['a class of the wiring module', `export class Local {} ${byHand('.addSingleton(Local)')}`, 'Export it'],
    [
      'a key from the environment',
      'export default lib.addClasses().withKey(process.env.SECRET);',
      'Keyed<T>',
    ],
    [
      'a key from a function that reads it',
      'export default lib.addClasses().withKey(() => process.env.SECRET);',
      'Keyed<T>',
    ],
    [
      'a key from a file',
      `import { key } from './key.js'; export default lib.addClasses().withKey(() => key);`,
      'Keyed<T>',
    ],
    [
      "a key that is neither written nor part of its class's name",
      `export default lib.addClasses().withKey((type) => type.name.slice(0, 0) + Reflect.get(globalThis, 'pro' + 'cess')['e' + 'nv'].SECRET);`,
      'Keyed<T>',
    ],
    [
      'a configuration',
      `import { addConfiguration } from 'scanwire/options'; const services = new ServiceCollection(); addConfiguration(services, { values: process.env }); export default services;`,
      'each options object',
    ],
    ['an object as a key', byHand('.addSingleton(Auth, { key: {} })'), 'Export it'],
    [
      'a condition on the environment',
      'export default lib.addClasses().when(!!process.env.SECRET);',
      '--profile',
    ],
    [
      'a config from the environment',
      `scan(import.meta, { config: process.env }); export default lib.addClasses();`,
      'profiles',
    ],
    [
      'profiles from the environment',
      `scan(import.meta, { profiles: process.env.SECRET }); export default lib.addClasses();`,
      '--profile',
    ],
  ])('%s', async (_, wiring, wayOut) => {
    vi.stubEnv('SECRET', SECRET);
    const message = await refusalOf(wired(wiring, { 'key.ts': 'export const key = process.env.SECRET;' }));
    expect(message).toMatch(/wiring\.ts:3\n/);
    expect(message).toContain(wayOut);
  });

  it('a factory method that needs what register() kept', async () => {
    const module = `export class Pool { constructor(readonly url: string) {} }
      export class PoolModule { static factories = { pool: {} }; url = '';
        register() { this.url = '${SECRET}'; } pool(): Pool { return new Pool(this.url); } }`;
    const application = wired('export default lib.addModules();', { 'lib/module.ts': module });
    expect(await refusalOf(application)).toMatch(/PoolModule\.pool\(\).*\n.*lib\/module\.ts:3/);
  });

  it('plugins that are to be isolated', async () => {
    const application = wired(
      `export default lib.addClasses().from('plugins/*', { isolate: true }).addClasses();`,
      { 'plugins/one.ts': 'export class One {}' },
    );
    expect(await refusalOf(application)).toContain('Drop isolate');
  });

  it('each call of a chain on its own line, with its expression', async () => {
    const wiring = byHand(`
      .addFactory(Port, () => 1)
      .addFactory(Port, (provider) => provider)
      .addValue(Port,
        Math.PI)`);
    const lines = (await refusalOf(wired(wiring))).matchAll(/: (.*)\n.*wiring\.ts:(\d+)/g);
    expect([...lines].map(([, expression, line]) => `${line} ${expression}`)).toEqual([
      '4 () => 1',
      '5 (provider) => provider',
      '7 Math.PI',
    ]);
  });

  it('all of them at once', async () => {
    const wiring = byHand('.addFactory(Port, () => 1).addSingleton(Auth, { args: { secret: Math.PI } })');
    expect(await refusalOf(wired(wiring))).toContain('2 problems');
  });
});

describe('compiling writes out', () => {
  it.each([
    [
      'constants and assertions',
      `const BASE = { a: -1, b: 2n } as const; ${scanned('{ secret: { ...BASE, c: BASE.a, d: `t`, e: /x/g } satisfies object }')}`,
      { a: -1, b: 2n, c: -1, d: 't', e: /x/g },
    ],
    [
      'literals for each class',
      `const BY_NAME = { Auth: 1, Other: 2 }; ${scanned('(_, info) => (info.name ? { secret: BY_NAME[info.name] } : undefined)')}`,
      1,
    ],
    [
      'constants of other files, through a barrel',
      `import * as ns from './barrel.js'; const { LIMITS: { most } } = ns; ${scanned('{ secret: [ns.NAME, most, ...ns.default] }')}`,
      ['shop', 3, 1, 2],
    ],
    [
      'sums and templates of literals',
      `import { NAME } from './barrel.js'; ${scanned('{ secret: [60 * 1000, `/${NAME}/v${1 + 1}`, -Infinity] }')}`,
      [60_000, '/shop/v2', -Infinity],
    ],
    [
      "an enum's members",
      `enum Level { Low = 4, High, Named = 'n' } ${scanned('{ secret: [Level.High, Level.Named] }')}`,
      [5, 'n'],
    ],
    [
      'the constant that is in scope',
      `const secret = Date.now(); function rule() { const secret = 'inner'; return lib.addClasses().withArguments({ secret }); } export default rule();`,
      'inner',
    ],
    [
      'a literal in a helper file',
      `import { more } from './more.js'; export default more(lib.addClasses());`,
      [true],
    ],
  ])('%s', async (_, wiring, expected) => {
    const application = wired(wiring, {
      'more.ts': 'export const more = (rule) => rule.withArguments({ secret: [true] });',
      'barrel.ts': `export * from './constants.js'; export default [1, 2];`,
      'constants.ts': `const NAME = 'shop'; export { NAME }; export const LIMITS = Object.freeze({ most: 3 });`,
    });
    const provider = await application.compiled();
    expect(provider.get((await application.load('lib/app.ts')).Auth).secret).toEqual(expected);
  });

  it('a key that is worked out from the class, and a token that only the wiring knows', async () => {
    const application = wired(`export const Port = token('the port');
      const services = new ServiceCollection().addValue(Port, 80);
      await lib.addClasses().asImplementedInterfaces().withKey((type) => type.name.toUpperCase()).into(services);
      export default services;`);
    const provider = await application.compiled();
    expect(provider.get('Store', 'AUTH').name).toBe('auth');
    expect(provider.get((await application.load('wiring.ts')).Port)).toBe(80);
    expect(readFileSync(application.path('services.ts'), 'utf8')).not.toContain('./wiring');
  });
});

it('leaves a file that it did not write as it is', async () => {
  const application = wired('export default lib.addClasses();', { 'services.ts': 'export const mine = 1;' });
  await expect(application.compile()).rejects.toThrow('left as it is');
  expect(readFileSync(application.path('services.ts'), 'utf8')).toBe('export const mine = 1;');
});

it('keeps the last good file when the wiring has a mistake', async () => {
  const application = wired('export default lib.addClasses();');
  const good = await application.compile();
  application.project.write({
    'lib/broken.ts': 'interface Lost {} export class Broken { constructor(lost: Lost) {} }',
  });
  await expect(application.compile()).rejects.toMatchObject({ code: 'invalid-wiring' });
  expect(readFileSync(application.path('services.ts'), 'utf8')).toBe(good);
});
