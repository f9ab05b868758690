import { mkdirSync, readFileSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { catalogGenerator } from '../../../src/generate/catalog/generator.js';
import { generateWith } from '../../../src/generate/shared/generator.js';
import { Updater } from '../../../src/generate/shared/updater.js';
import { Project } from '../../support/project.js';
import { scanOf } from '../catalog/support.js';

/** Lets the times of files fall before the next run. */
const settle = () => delay(50);

/** An updater around the real generator. `runsAfter` gives the number of runs that a change causes. */
function updating(files: Record<string, string>, sources, during = (_: Project) => {}) {
  const project = new Project({ 'wiring.ts': '', ...files });
  const module = project.path('wiring.ts');
  const out = project.path('features/catalog.ts');
  let runs = 0;
  const updater = new Updater(module, out, async () => {
    runs++;
    const load = async () => sources(scanOf(project)).addClasses();
    const result = await generateWith(undefined, catalogGenerator(), { module, out }, load);
    during(project);
    return result as never;
  });
  const runsAfter = async (change: () => unknown = () => {}) => {
    runs = 0;
    change();
    await settle();
    await Promise.all([updater.update(), updater.update()]);
    return runs;
  };
  return { project, updater, runsAfter };
}

const FILES = {
  'contracts/tool.ts': 'export interface Tool {}',
  'features/saw.ts': `import type { Tool } from '../contracts/tool.js'; export class Saw implements Tool {}`,
  'features/old/axe.ts': 'export class Axe {}',
  'features/.hidden/pick.ts': 'export class Pick {}',
};
const features = (scan) => scan.from('features', '!features/old');

describe('an update generates again', () => {
  test.each([
    ['a class file that was edited', { 'features/saw.ts': 'export class Saw {}' }],
    ['a new class file', { 'features/drill.ts': '' }],
    ['a new folder', { 'features/power/drill.ts': '' }],
    ['a type that was read elsewhere', { 'contracts/tool.ts': 'export interface Tool { x: 1 }' }],
    ['the package.json', { 'package.json': '{ "name": "other", "type": "module" }' }],
  ])('after %s', async (_, change) => {
    const { project, runsAfter } = updating(FILES, features);
    expect(await runsAfter()).toBe(1);
    expect(await runsAfter(() => project.write(change))).toBe(1);
  });

  test.each(['features/saw.ts', 'features/catalog.ts'])('after %s was deleted', async (file) => {
    const { project, runsAfter } = updating({ ...FILES, 'features/awl.ts': 'export class Awl {}' }, features);
    await runsAfter();
    expect(await runsAfter(() => rmSync(project.path(file)))).toBe(1);
  });

  test('after a new file in a linked folder, and after the link was turned elsewhere', async () => {
    const { project, runsAfter } = updating({ ...FILES, 'one/a.ts': '', 'two/a.ts': '' }, features);
    const link = (target: string) => {
      rmSync(project.path('features/linked'), { force: true });
      symlinkSync(project.path(target), project.path('features/linked'), 'junction');
    };
    await runsAfter(() => link('two'));
    expect(await runsAfter(() => link('one'))).toBe(1);
    expect(await runsAfter(() => project.write({ 'one/b.ts': '' }))).toBe(1);
  });

  test('after a new file in a dot folder that a pattern names, or in an optional one that was missing', async () => {
    const sources = (scan) => scan.from('features', 'features/.hidden', 'extra/tools', { optional: true });
    const { project, runsAfter } = updating(FILES, sources);
    await runsAfter();
    expect(await runsAfter(() => project.write({ 'features/.hidden/b.ts': '' }))).toBe(1);
    expect(await runsAfter(() => project.write({ 'extra/tools/c.ts': '' }))).toBe(1);
  });

  test('after a folder of the workspace has become a package', async () => {
    const kit = (name: string) => ({
      [`kits/${name}/package.json`]: JSON.stringify({
        name: `kit-${name}`,
        type: 'module',
        main: 'index.js',
      }),
      [`kits/${name}/index.js`]: 'export class Kit {}',
    });
    const workspace = { 'package.json': '{ "type": "module", "workspaces": ["kits/*"] }', ...kit('a') };
    const { project, runsAfter } = updating(workspace, (scan) => scan.fromPackages('kit-*'));
    mkdirSync(project.path('features'));
    await runsAfter();
    await runsAfter(() => mkdirSync(project.path('kits/b')));
    expect(await runsAfter(() => project.write(kit('b')))).toBe(1);
  });

  test('after a new file anywhere beside the wiring, while an import is broken', async () => {
    const broken = `import type { Blade } from '../later/deep/blade.js'; export class Saw implements Blade {}`;
    const { project, runsAfter } = updating(
      { 'features/saw.ts': broken, 'later/deep/other.ts': '' },
      features,
    );
    await runsAfter();
    expect(await runsAfter(() => project.write({ 'later/deep/blade.ts': 'export interface Blade {}' }))).toBe(
      1,
    );
  });

  test('after a tsconfig has appeared where one was looked for', async () => {
    const aliased = `import type { Tool } from '~/tool.js'; export class Saw implements Tool {}`;
    const { project, updater, runsAfter } = updating({ ...FILES, 'features/saw.ts': aliased }, features);
    await runsAfter();
    expect(updater.watched.missing).toContain(project.path('tsconfig.json'));
    const tsconfig = JSON.stringify({ compilerOptions: { paths: { '~/*': ['./contracts/*'] } } });
    expect(await runsAfter(() => project.write({ 'tsconfig.json': tsconfig }))).toBe(1);
    expect(updater.watched.files).toContain(project.path('contracts/tool.ts'));
  });

  test.each([
    ['edited', (project) => project.write({ 'features/saw.ts': 'export class Saw {}' })],
    ['added', (project) => project.write({ 'features/late.ts': '' })],
    ['deleted', (project) => rmSync(project.path('features/saw.ts'), { force: true })],
  ])('when a source was %s during the last run', async (_, during) => {
    const { runsAfter } = updating(FILES, features, during);
    expect(await runsAfter()).toBe(2);
  });

  test('after a failure, whose cure may lie anywhere', async () => {
    const { updater, runsAfter } = updating({ 'features/saw.ts': 'export class 1' }, features);
    expect(await runsAfter()).toBe(2);
    expect(await updater.update()).toMatchObject({ error: { message: expect.stringContaining('saw.ts:1') } });
  });
});

describe('an update generates nothing', () => {
  test.each([
    'features/notes.md',
    'features/saw.test.ts',
    'features/old/adze.ts',
    'features/.hidden/pick.ts',
    'contracts/unused.ts',
  ])('after a change to %s, which the scan does not read', async (file) => {
    const { project, runsAfter } = updating(FILES, features);
    await runsAfter();
    expect(await runsAfter(() => project.write({ [file]: 'export {};' }))).toBe(0);
  });

  test('for a file whose time lies in the future', async () => {
    const { project, runsAfter } = updating(FILES, features);
    const later = new Date(Date.now() + 86_400_000);
    expect(await runsAfter(() => utimesSync(project.path('features/saw.ts'), later, later))).toBe(1);
  });
});

describe('while watching', () => {
  function watching(...given: Parameters<typeof updating>) {
    const { project, updater } = updating(...given);
    const updates: unknown[] = [];
    updater.watch((update) => updates.push(update), { onError: (error) => updates.push(error) });
    onTestFinished(() => updater.close());
    return { project, updater, updates };
  }
  const eventually = <Value>(read: () => Value) => expect.poll(read, { timeout: 20_000 });

  test('an output that someone else wrote is left alone until the next build', async () => {
    const { project, updater, updates } = watching(FILES, features);
    await eventually(() => updates).toMatchObject([{ result: { status: 'written' } }]);
    const other = readFileSync(updater.out, 'utf8') + '// another';
    project.write({ 'features/catalog.ts': other });
    await delay(500);
    expect(readFileSync(updater.out, 'utf8')).toBe(other);
    expect(await updater.update()).toMatchObject({ result: { status: 'written' } });
  });

  test('a module that writes a log and fails comes to rest, and any source may cure it', async () => {
    const { project, updates } = watching(
      { ...FILES, 'log.json': '', 'tools/ready.json': 'false' },
      features,
      (project) => {
        project.write({ 'log.json': String(performance.now()) });
        if (readFileSync(project.path('tools/ready.json'), 'utf8') === 'false') throw new Error('not ready');
      },
    );
    await eventually(() => updates.length).toBe(1);
    await delay(500);
    expect(updates).toMatchObject([{ error: { message: 'not ready' } }]);
    project.write({ 'tools/ready.json': 'true' });
    await eventually(() => updates.at(-1)).toHaveProperty('result');
  });
});
