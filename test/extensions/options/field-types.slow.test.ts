import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Project } from '../../support/project.js';

const VARIABLES = {
  GATE_SKIP: 'False',
  GATE_PORT: '8080',
  GATE_PASSWORD: '12345',
  GATE_WORD: 'false',
  GATE_LIMIT: '5',
  GATE_IDS: '1, 2',
  GATE_LEVEL: 'warn',
  GATE_SINCE: '2030-01-02',
  GATE_PEERS: 'https://a.test/',
  GATE_TLS_VERIFY: 'off',
  GATE_FLAGS_BETA: 'no',
  GATE_POOL_SIZE: '4',
  GATE_RETRIES: '3',
  GATE_FROZEN_MAX: '6',
  GATE_GRACE: '30s',
  GATE_SSL: 'off',
  GATE_AUTH_VERIFY: 'on',
  GATE_SPARE: '',
  IDLE_ON: 'false',
  LOUD: 'no',
  WORKERS: '2',
  QUIET: 'off',
  TOKEN: '007',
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
  'src/gate.ts': `export type Level = 'info' | 'warn';
    export interface Tls { verify: boolean; next?: Tls }
    class Retrying { retries!: number; }
    export class Gate extends Retrying {
      skip?: boolean; port!: number; password!: string; word?: string; pin!: string;
      limit: number | 'auto' = 'auto'; ids: number[] = []; level?: Level; since?: Date; peers?: Set<URL>;
      tls?: Tls; flags: Record<string, boolean> = {}; pool = new Pool(); frozen = Object.freeze({ max: 5 }); grace?: number;
      ssl?: boolean | Pool; auth?: false | Tls; spare?: number;
    }
    export class Pool { size?: number; }`,
  'src/app/server.ts': `import { inject } from 'scanwire';
    import { setting } from 'scanwire/options';
    import type { Gate, Pool } from '../gate.js';
    export class Server {
      @inject(setting('loud')) loud!: boolean;
      @inject(setting('workers')) protected workers?: number;
      @inject(setting('quiet')) quiet = true;
      @inject(setting('token')) private token!: string;
      @inject(setting('depth', { default: undefined })) private depth?: number;
      constructor(readonly gate: Gate, _pool?: Pool) {}
    }
    export class IdleOptions { declare on?: boolean; }`,
  'src/app/order.ts': `export class Order { total!: number; }`,
  'src/wiring.ts': `import { scan } from 'scanwire';
    export default scan(import.meta).from('app').addClasses((c) => c.named('Server'));`,
  'src/main.ts': `import { inspect } from 'node:util';
    import { ServiceCollection } from 'scanwire';
    import { addConfiguration, addOptions, environment } from 'scanwire/options';
    import { z } from 'zod';
    import { IdleOptions, Server } from './app/server.js';
    import { Gate } from './gate.js';
    import wiring from './wiring.js';
    const services = new ServiceCollection();
    addConfiguration(services, { gate: { pin: 1234 } }, environment({ prefix: 'T_' }));
    addOptions(services, Gate, { configure(gate) { if (gate.grace === '30s') gate.grace = 30; } });
    addOptions(services, IdleOptions, { schema: z.object({}) });
    await (process.argv[2] ? wiring.using((await import(process.argv[2])).default) : wiring).into(services);
    const result = await services.buildAsync().then(
      (provider) => ({ ...provider.get(Server), idle: provider.get(IdleOptions).on }),
      (error) => error.problems.map((each) => each.message));
    console.log(JSON.stringify(result, function (key, value) {
      const own = this[key];
      return own instanceof Set ? [...own].map((url) => url.host) : own instanceof Date ? inspect(own) : value;
    }));`,
}).install('zod');

function outcome(args: string[], changes = {}) {
  const entries = Object.entries({ ...VARIABLES, ...changes });
  const env = Object.fromEntries(entries.map(([name, text]) => [`T_${name}`, text]));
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
])('a setting for the field of a scanned class, from %s,', (_, args) => {
  it('arrives as the type of its field', () => {
    expect(outcome(args)).toEqual({
      gate: {
        skip: false,
        port: 8080,
        password: '12345',
        word: 'false',
        pin: '1234',
        limit: 5,
        ids: [1, 2],
        level: 'warn',
        since: '2030-01-02T00:00:00.000Z',
        peers: ['a.test'],
        tls: { verify: false },
        flags: { beta: false },
        pool: { size: 4 },
        retries: 3,
        frozen: { max: 6 },
        grace: 30,
        ssl: false,
        auth: { verify: true },
      },
      idle: false,
      loud: false,
      workers: 2,
      quiet: false,
      token: '007',
    });
  });

  it('is refused when it cannot be that, and the configure step does not make it so', () => {
    expect(outcome(args, { GATE_LEVEL: 'loud', GATE_GRACE: 'long', WORKERS: 'many' })).toEqual([
      'gate.level (T_GATE_LEVEL), for Gate, must be one of "info", "warn".',
      'gate.grace (T_GATE_GRACE), for Gate, must be a number.',
      'workers (T_WORKERS), for Server, must be a number.',
    ]);
  });
});

it('asks the source for a type that the build of a private field would lack', () => {
  expect(outcome(['tsx', 'src/main.ts'], { DEPTH: '3' })).toEqual([
    expect.stringContaining('depth (T_DEPTH), for Server, is for a private field'),
  ]);
});

it('keeps the fields of a class that can take no settings out of the catalog', () => {
  const catalog = readFileSync(project.path('src/catalog.ts'), 'utf8');
  expect(catalog).toContain('Order');
  expect(catalog).not.toContain('total');
});

it('finds a catalog stale once a field has another type', () => {
  const check = [
    'node_modules/scanwire/dist/cli.js',
    'generate',
    'src/wiring.ts',
    '--out',
    'src/catalog.ts',
    '--check',
  ];
  expect(project.attempt(check).status).toBe(0);
  const source = readFileSync(project.path('src/gate.ts'), 'utf8');
  project.write({ 'src/gate.ts': source.replace('port!: number', 'port!: string') });
  expect(project.attempt(check)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('has fields of other types'),
  });
});
