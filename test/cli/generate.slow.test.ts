import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { SHOP } from './apps.js';
import { App, CLI } from './run.js';

const GENERATE = ['generate', 'src/wiring.ts', '--out', 'src/features/catalog.ts'];
const NEW_FILE = 'src/features/tax/tax-service.ts';
const catalogOf = (app: App) => readFileSync(app.path('src/features/catalog.ts'), 'utf8');

describe('generate', () => {
  it('writes a catalog that gives the same registrations, and tells when it is stale', () => {
    const app = new App(SHOP);
    expect(app.json(...GENERATE, '--check')).toMatchObject({ status: 1, data: { status: 'stale' } });
    expect(existsSync(app.path('src/features/catalog.ts'))).toBe(false);
    expect(app.scanwire(...GENERATE).stdout).toBe('Wrote src/features/catalog.ts.\n');
    expect(app.scanwire(...GENERATE, '--check')).toMatchObject({
      status: 0,
      stdout: 'src/features/catalog.ts is up to date.\n',
    });

    app.write({
      'src/bundled.ts': `import catalog from './features/catalog.js';
import wiring from './wiring.js';
export default wiring.using(catalog);`,
    });
    expect(app.scanwire('list', 'src/bundled.ts').stdout).toBe(app.scanwire('list', 'src/wiring.ts').stdout);

    app.write({ [NEW_FILE]: 'export class TaxService {}' });
    expect(app.scanwire(...GENERATE, '--check')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/is stale\.\n[^]*TaxService/),
    });
  });

  it('refuses a collection, a file that is no catalog, and a module that runs its catalog as it loads', () => {
    const app = new App({
      ...SHOP,
      'src/both.ts': `import catalog from './catalog.js';
import wiring from './wiring.js';
await wiring.using(catalog).classes();
export default wiring;`,
    });
    expect(app.json('generate', 'src/services.ts', '-o', 'c.ts').data.error.code).toBe('not-a-scan');
    expect(app.scanwire('generate', 'src/wiring.ts', '-o', 'src/services.ts').status).toBe(3);
    expect(readFileSync(app.path('src/services.ts'), 'utf8')).toBe(SHOP['src/services.ts']);
    expect(app.scanwire('generate', 'src/both.ts', '-o', 'src/catalog.ts').stderr).toContain(
      'runs a scan on its catalog while it loads',
    );
  });

  it.each([
    ['module', 'import.meta'],
    ['commonjs', '__filename'],
  ])('serves a module of type %s that imports its own catalog, missing or broken', (type, base) => {
    const app = new App({
      'package.json': JSON.stringify({ name: 'app', type }),
      'features/catalog.ts': 'export class Old {}',
      'wiring.ts': `import { scan } from 'scanwire';
import catalog from './catalog.js';
export default scan(${base}).from('features').addClasses().using(catalog);`,
    });
    const generate = (...more) => app.json('generate', 'wiring.ts', '-o', 'catalog.ts', ...more).data;
    expect(generate()).toMatchObject({ status: 'written' });
    rmSync(app.path('features/catalog.ts'));
    app.write({ 'features/new.ts': 'export class New {}' });
    expect(generate('--check')).toMatchObject({ status: 'stale' });
    expect(generate()).toMatchObject({ status: 'written' });
    expect(app.json('list', 'wiring.ts').data).toMatchObject([{ name: 'New' }]);
  });
});

describe('generate --watch', () => {
  function watch(app: App, args: string[]) {
    const child = spawn(process.execPath, [CLI, ...args, '--watch', '--json'], { cwd: app.root });
    onTestFinished(() => void child.kill());
    const runs: unknown[] = [];
    createInterface(child.stdout).on('line', (line) => runs.push(JSON.parse(line)));
    const reaches = async (outcome: object) => {
      await expect.poll(() => runs.at(-1), { timeout: 60_000 }).toMatchObject(outcome);
      runs.length = 0;
    };
    return { child, runs, reaches };
  }

  it('follows new, changed and deleted files, survives errors, and ignores its own output', async () => {
    const app = new App({ ...SHOP, 'src/wiring.ts': 'throw new Error("not yet");' });
    const { child, runs, reaches } = watch(app, GENERATE);
    await reaches({ error: { code: 'module-failed' } });
    app.write({ 'src/wiring.ts': SHOP['src/wiring.ts'] });
    await reaches({ status: 'written' });

    app.write({ [NEW_FILE]: 'export class TaxService {{' });
    await reaches({ error: { message: expect.stringContaining('tax-service.ts:1') } });
    app.write({ [NEW_FILE]: 'export class TaxService {}' });
    await reaches({ status: 'written' });
    expect(catalogOf(app)).toContain('TaxService');
    rmSync(app.path('src/features/tax'), { recursive: true });
    await reaches({ status: 'written' });
    expect(catalogOf(app)).not.toContain('TaxService');

    app.write({ 'notes.md': '', 'node_modules/x/index.js': '' });
    await delay(3000);
    expect(runs).toEqual([]);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([0, null]);
  });

  it("gives up a run that hangs for the next change, and watches sources outside the module's package", async () => {
    const app = new App({
      'api/package.json': '{ "type": "module" }',
      'api/wiring.js': 'console.log("hanging"); for (;;);',
      'shared/a.js': 'export class A {}',
    });
    const { child, reaches } = watch(app, ['generate', 'api/wiring.js', '--out', 'api/catalog.js']);
    await new Promise((resolve) =>
      child.stderr.on('data', (text) => String(text).includes('hanging') && resolve(text)),
    );
    app.write({
      'api/wiring.js': `import { scan } from 'scanwire';\nexport default scan(import.meta).from('../shared').addClasses();`,
    });
    await reaches({ status: 'written' });
    app.write({ 'shared/b.js': 'export class Added {}' });
    await reaches({ differences: expect.arrayContaining([expect.stringContaining('Added')]) });
  });
});
