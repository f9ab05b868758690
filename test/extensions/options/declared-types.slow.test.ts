import { describe, expect, it } from 'vitest';
import { Project } from '../../support/project.js';

const VARIABLES = {
  STRICT: 'off',
  PORT: '8080',
  CODE: '007',
  WAIT: '15',
  LOUD: 'NO',
  SIZE: 'auto',
  DEPTH: '3',
  CODES: '1, 2',
  SINCE: '2030-01-02',
  HOME_PAGE: 'https://shop.test/',
  IDS: '4,5',
  LIMITS: '{"a":"6"}',
  TLS: '0',
  WORKERS: '2',
  CACHE_ON: 'false',
  LEVEL: 'warn',
  GRACE: '9',
};

const project = new Project({
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      target: 'es2022',
      module: 'nodenext',
      strict: true,
      declaration: true,
      outDir: 'dist',
      rootDir: 'src',
      noCheck: true,
    },
    include: ['src'],
  }),
  'src/app/server.ts': `type Port = number & { brand?: 'port' }; type Size = Port | 'auto'; enum Depth { Flat, Deep = 3 }
   
    const GRACE = 30;
    export class Server {
      rest: unknown[];
      constructor(
        readonly strict: boolean, readonly port: Port, readonly code: string, readonly name: string,
        readonly size: Size, readonly depth: Depth | 'auto', readonly codes: readonly number[],
        readonly since: Date, readonly homePage: URL, readonly ids: Set<number>, readonly limits: Map<string, number>,
        { tls, workers = 1 }: { tls: boolean; workers?: number }, readonly cache: { on: boolean },
        readonly level: 'info' | 'warn', readonly proxy: string | null,
        readonly loud?: boolean, readonly wait = 60 * 1000, readonly unset = 5, readonly grace = GRACE,
      ) { this.rest = [tls, workers]; }
    }
    export class PoolOptions { accessor size = 1; static options = { section: 'pool' }; }`,
  'src/wiring.ts': `import { scan } from 'scanwire';
    import { setting } from 'scanwire/options';
    const names = 'strict port code name size depth codes since homePage ids limits tls workers level proxy loud wait unset grace';
    const args = Object.fromEntries(names.split(' ').map((name) => [name, setting(name)]));
    export default scan(import.meta).from('app').addClasses().withArguments({ ...args, cache: { on: setting('cache.on') } });`,
  'src/main.ts': `import { inspect } from 'node:util';
    import { ServiceCollection } from 'scanwire';
    import { addConfiguration, environment } from 'scanwire/options';
    import { PoolOptions, Server } from './app/server.js';
    import wiring from './wiring.js';
    const services = new ServiceCollection();
    addConfiguration(services, { name: 42, pool: { size: '4' } }, environment({ prefix: 'T_' }));
    await (process.argv[2] ? wiring.using((await import(process.argv[2])).default) : wiring).into(services);
    const result = await services.buildAsync().then(
      (provider) => ({ ...provider.get(Server), pool: provider.get(PoolOptions).size }),
      (error) => error.problems.map((each) => each.message));
    console.log(JSON.stringify(result, function (key, value) {
      const own = this[key];
      return own instanceof URL ? 'URL' : [Date, Set, Map].some((type) => own instanceof type) ? inspect(own) : value;
    }));`,
}).install();

function outcome(args: string[], variables: object) {
  const env = Object.fromEntries(
    Object.entries(variables).flatMap(([name, text]) => (text ? [[`T_${name}`, text]] : [])),
  );
  const { stdout, stderr } = project.attempt(args, { env });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

project.run('tsc');
project.run('node_modules/scanwire/dist/cli.js', 'generate', 'src/wiring.ts', '--out', 'src/catalog.ts');

describe.each([
  ['source', ['tsx', 'src/main.ts']],
  ["tsc's build", ['dist/main.js']],
  ['a catalog', ['tsx', 'src/main.ts', './catalog.js']],
])('a setting() for a scanned class, from %s,', (_, args) => {
  it('arrives as the type of its parameter', () => {
    expect(outcome(args, { ...VARIABLES, GRACE: undefined })).toEqual({
      strict: false,
      port: 8080,
      code: '007',
      name: '42',
      size: 'auto',
      depth: 3,
      codes: [1, 2],
      since: '2030-01-02T00:00:00.000Z',
      homePage: 'URL',
      ids: 'Set(2) { 4, 5 }',
      limits: "Map(1) { 'a' => 6 }",
      rest: [false, 2],
      cache: { on: false },
      level: 'warn',
      proxy: null,
      loud: false,
      wait: 15,
      unset: 5,
      grace: 30,
      pool: 4,
    });
  });

  it('is refused when it cannot be that', () => {
    expect(
      outcome(args, { ...VARIABLES, GRACE: undefined, STRICT: 'maybe', SIZE: 'big', LEVEL: 'loud' }),
    ).toEqual([
      'strict (T_STRICT), for Server, must be true or false.',
      'size (T_SIZE), for Server, must be a number or a word that its type allows.',
      'level (T_LEVEL), for Server, must be one of "info", "warn".',
    ]);
  });
});

it('asks the source to declare a type that only the compiler infers', () => {
  expect(outcome(['dist/main.js'], VARIABLES).grace).toBe(9);
  expect(outcome(['tsx', 'src/main.ts'], VARIABLES)).toEqual([
    expect.stringContaining('grace (T_GRACE), for Server, is for a parameter without a type annotation'),
  ]);
});
