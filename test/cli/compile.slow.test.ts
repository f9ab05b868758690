import { spawn } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { complaints, STRICTEST } from '../generate/compiled/type-check.js';
import { App, CLI } from './run.js';

const SHOP = {
  'features/stores.ts': `export interface Store { find(): string }
    export class SqlStore implements Store { static service = { when: { profile: 'prod' } }; find() { return 'sql'; } }
    export class FakeStore implements Store { static service = { when: { profile: '!prod' } }; find() { return 'fake'; } }`,
  'features/orders.ts': `import type { Store } from './stores.js';
    if (!process.env.RUNNING) throw new Error('This file ran.');
    export default class Orders { constructor(readonly store: Store, readonly secret: string) {} }`,
  'wiring.ts': `import { input, scan } from 'scanwire';
    export default scan(import.meta, { profiles: [] }).from('features').addClasses().asSelfWithInterfaces().withArguments({ secret: input('secret') });`,
};
const COMPILE = ['compile', 'wiring.ts', '--out', 'services.ts'];
const textOf = (app: App, name = 'services.ts') => readFileSync(app.path(name), 'utf8');

describe('compile', () => {
  it('writes the file without running a plain class file, tells when it is stale, and takes profiles', () => {
    const app = new App(SHOP);
    expect(app.json(...COMPILE, '--check')).toMatchObject({ status: 1, data: { status: 'stale' } });
    expect(existsSync(app.path('services.ts'))).toBe(false);
    expect(app.scanwire(...COMPILE)).toEqual({ status: 0, stdout: 'Wrote services.ts.\n', stderr: '' });
    expect(textOf(app)).toContain('new FakeStore(');
    expect(textOf(app)).not.toContain('SqlStore');
    expect(app.scanwire(...COMPILE, '--check').status).toBe(0);
    expect(app.scanwire(...COMPILE, '--check', '--profile', 'prod').status).toBe(1);
    app.scanwire(...COMPILE, '--profile', 'prod');

    rmSync(app.path('node_modules'), { recursive: true });
    app.write({
      'main.ts': `import Orders from './features/orders.js'; import { createProvider } from './services.js';
        const provider = createProvider({ secret: 's' });
        console.log(provider.get(Orders).secret, provider.get('Store').find());`,
    });
    expect(app.attempt(['tsx', 'main.ts'], { env: { RUNNING: '1' } }).stdout).toBe('s sql\n');
  });

  it('writes the same text in another folder, from another working directory and in another locale', () => {
    const [one, other] = [1, 2].map(() => new App({ ...SHOP, 'package.json': '{ "type": "module" }' }));
    one.scanwire(...COMPILE);
    const elsewhere = { cwd: other.path('features'), env: { LC_ALL: 'tr_TR.UTF-8', TZ: 'Asia/Tokyo' } };
    other.attempt([other.path(CLI), 'compile', '../wiring.ts', '-o', '../services.ts'], elsewhere);
    expect(textOf(other)).toBe(textOf(one));
  });

  it('fails with 1 on a refusal, shows its place, and prints no secret', () => {
    const app = new App({
      ...SHOP,
      'wiring.ts': SHOP['wiring.ts'].replace("input('secret')", 'process.env.KEY'),
    });
    for (const format of [[], ['--json']]) {
      const { status, stdout, stderr } = app.attempt([CLI, ...COMPILE, ...format], {
        env: { KEY: 'hunter2' },
      });
      expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('at wiring.ts:2')]);
      expect(stdout + stderr).not.toContain('hunter2');
    }
    expect(app.scanwire('compile', 'wiring.ts').status).toBe(2);
    expect(app.scanwire('compile', 'wiring.ts', '-o', 'features/stores.ts').status).toBe(3);
    expect(textOf(app, 'features/stores.ts')).toBe(SHOP['features/stores.ts']);
  });

  it('follows a new class while it watches, with its output among the scanned files', async () => {
    const app = new App(SHOP);
    const child = spawn(
      process.execPath,
      [CLI, 'compile', 'wiring.ts', '-o', 'features/services.ts', '--watch'],
      { cwd: app.root },
    );
    onTestFinished(() => void child.kill());
    const written = expect.poll(
      () => existsSync(app.path('features/services.ts')) && textOf(app, 'features/services.ts'),
      { timeout: 60_000 },
    );
    await written.toMatch('new Orders(');
    app.write({ 'features/tax.ts': 'export class Tax {}' });
    await expect.poll(() => textOf(app, 'features/services.ts'), { timeout: 60_000 }).toMatch('new Tax(');
  });
});

describe('compile in a CommonJS project', () => {
  const LIBRARY = {
    'node_modules/pool/package.json': '{ "name": "pool", "main": "index.js" }',
    'node_modules/pool/index.js': `Object.assign(exports, { ['Po' + 'ol']: class Pool { size = 3; } });`,
    'node_modules/pool/index.d.ts': 'export declare class Pool { size: number }',
  };

  it.each(['services.js', 'services.cjs', 'services.mjs'])('writes %s for plain JavaScript', (out) => {
    const app = new App({
      ...LIBRARY,
      'package.json': '{ "name": "app" }',
      'features/clock.js': 'module.exports = class Clock { now = 1; };',
      'features/orders.js': `const Clock = require('./clock.js'); const { Pool } = require('pool');
        exports.Orders = class Orders { static inject = [Clock, Pool]; constructor(clock, pool) { this.sum = clock.now + pool.size; } };`,
      'wiring.js': `const { ServiceCollection, scan } = require('scanwire'); const { Pool } = require('pool');
        module.exports = new ServiceCollection().addSingleton(Pool);
        scan(__filename).from('features').addClasses().intoSync(module.exports);`,
      'main.js': `import('./${out}').then(({ createProvider }) => console.log(createProvider().get(require('./features/orders.js').Orders).sum));`,
    });
    expect(app.scanwire('compile', 'wiring.js', '-o', out).stderr).toBe('');
    expect(app.run('main.js')).toBe('4\n');
  });

  it.each([
    [
      'commonjs',
      'services.ts',
      { module: 'commonjs', moduleResolution: 'node10', verbatimModuleSyntax: false },
    ],
    ['commonjs', 'services.cts', { verbatimModuleSyntax: false }],
    ['module', 'services.ts', {}],
  ])('writes TypeScript that compiles and runs, in a package of type %s as %s', (type, out, settings) => {
    const app = new App({
      ...LIBRARY,
      'package.json': JSON.stringify({ name: 'app', type }),
      'features/clock.cts': 'class Clock { now = 1; } export = Clock;',
      'features/orders.ts': `import type { Pool } from 'pool'; import Clock ${type === 'module' ? "from './clock.cjs'" : "= require('./clock.cjs')"};
        export interface Sum { sum: number }
        export default class Orders implements Sum { sum: number; constructor(clock: Clock, pool: Pool) { this.sum = clock.now + pool.size; } }`,
      'wiring.ts': `import { ServiceCollection, scan } from 'scanwire'; import pool from 'pool';
        export default async () => {
          const services = new ServiceCollection().addSingleton(pool.Pool);
          await scan(${type === 'module' ? 'import.meta' : '__filename'}).from('features').addClasses().asSelfWithInterfaces().into(services);
          return services;
        };`,
      'main.ts': `import { createProvider } from './${out.replace('ts', 'js')}'; console.log(createProvider().get('Sum').sum);`,
    });
    expect(app.scanwire('compile', 'wiring.ts', '-o', out).stderr).toBe('');
    expect(complaints([app.path('main.ts')], { ...STRICTEST, ...settings })).toEqual([]);
    expect(app.run('tsx', 'main.ts')).toBe('4\n');
  });

  it('writes import = require() where verbatimModuleSyntax has the project do so', () => {
    const app = new App({
      'package.json': '{ "name": "app", "type": "commonjs" }',
      'features/clock.ts': 'class Clock { constructor(readonly zone: string) {} } export = Clock;',
      'wiring.ts': `import scanwire = require('scanwire');
        export = scanwire.scan(__filename).from('features').addClasses().withArguments({ zone: scanwire.input('zone') });`,
      'main.ts': `import Clock = require('./features/clock.js'); import services = require('./services.js');
        const inputs: services.Inputs = { zone: 'utc' };
        console.log(services.createProvider(inputs).get(Clock).zone);`,
    });
    expect(app.scanwire(...COMPILE).stderr).toBe('');
    expect(complaints([app.path('main.ts')])).toEqual([]);
    expect(app.run('tsx', 'main.ts')).toBe('utc\n');
  });
});

describe('compile refuses what check refuses', () => {
  const RULES = `import { scan } from 'scanwire';
    export default scan(import.meta).from('parts').addClasses();`;

  it.each([
    [
      'a collection that was filled from',
      'export const services = new ServiceCollection(); await scan.into(services);',
    ],
    ['a scan that names', 'export default scan;'],
  ])('%s a stale catalog', (_, exporting) => {
    const app = new App({
      'parts/wheel.js': 'export class Wheel {}',
      'rules.js': RULES,
      'filled.js': `import { ServiceCollection } from 'scanwire';
        import catalog from './catalog.js';
        import rules from './rules.js';
        const scan = rules.using(catalog);
        ${exporting}`,
    });
    app.scanwire('generate', 'rules.js', '-o', 'catalog.js');
    expect(app.json('compile', 'filled.js', '-o', 'out.js').data).toMatchObject({ status: 'written' });
    app.write({ 'parts/brake.js': 'export class Brake {}' });
    expect(app.json('compile', 'filled.js', '-o', 'out.js')).toMatchObject({
      status: 1,
      data: { error: { problems: [{ code: 'stale-catalog', message: expect.stringContaining('Brake') }] } },
    });
  });
});
