import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { openDisk } from '../../src/disk/disk-source.js';
import type { SourceRequest } from '../../src/model/source.js';
import { Project } from '../support/project.js';

const TSCONFIG = { compilerOptions: { rootDir: 'src', outDir: 'dist', declaration: true }, include: ['src'] };

/** What tsc writes for a file with one class. */
const output = (path: string, name: string) => ({
  [`${path}.js`]: `export class ${name} {\n}\n`,
  [`${path}.d.ts`]: `export declare class ${name} {\n    run(): void;\n}\n`,
});
const built = (path: string, name: string) => ({
  [`src/${path}.ts`]: `export class ${name} {}`,
  ...output(`dist/${path}`, name),
});
const mapTo = (source: string) => JSON.stringify({ version: 3, sources: [source] });

const APP = {
  'tsconfig.json': JSON.stringify(TSCONFIG),
  ...built('main', 'Main'),
  ...built('jobs/backup', 'Backup'),
};

async function namesIn(project: Project, pattern = 'jobs', more: Partial<SourceRequest> = {}) {
  const request: SourceRequest = { kind: 'files', patterns: [pattern], ...more };
  const disk = openDisk({ caller: project.path('dist/main.js'), cache: project.path('.cache') }, [request]);
  const modules = await disk.find(request);
  await disk.close();
  return modules.flatMap((module) => module.classes.map(({ name }) => name)).sort();
}

describe('output whose source is gone', () => {
  it.each([
    ['beside other output', output('dist/jobs/sweep', 'Sweep')],
    ['in a folder that is gone too', output('dist/jobs/nightly/sweep', 'Sweep')],
    [
      'that has only a source map',
      {
        'dist/jobs/sweep.js': 'export class Sweep {}',
        'dist/jobs/sweep.js.map': mapTo('../../src/jobs/sweep.ts'),
      },
    ],
    [
      'that is a barrel',
      {
        ...built('other', 'Other'),
        'dist/jobs/index.js': `export * from '../other.js';\n`,
        'dist/jobs/index.d.ts': `export * from '../other.js';\n`,
      },
    ],
    [
      'beside a source of the other module format',
      { ...output('dist/jobs/sweep', 'Sweep'), 'src/jobs/sweep.mts': '', 'dist/jobs/sweep.mjs': '' },
    ],
    ['beside a test that is not built', { ...output('dist/jobs/sweep', 'Sweep'), 'src/jobs/a.spec.ts': '' }],
  ])('is not scanned %s', async (_, files) => {
    expect(await namesIn(new Project({ ...APP, ...files }))).toEqual(['Backup']);
  });

  it('is no plugin', async () => {
    const project = new Project({ ...APP, ...output('dist/jobs/sweep', 'Sweep') });
    expect(await namesIn(project, 'jobs/*', { isolate: true })).toEqual(['Backup']);
  });

  it('is no entry point of a workspace package', async () => {
    const files = {
      'package.json': '{ "name": "@shop/jobs", "type": "module", "exports": { "./*": "./dist/jobs/*.js" } }',
      ...APP,
      ...output('dist/jobs/sweep', 'Sweep'),
    };
    const project = new Project({
      'package.json': '{ "workspaces": ["packages/*"] }',
      ...output('dist/main', 'Main'),
      ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`packages/jobs/${name}`, text])),
    });
    expect(await namesIn(project, '@shop/jobs', { kind: 'packages' })).toEqual(['Backup']);
  });

  it('leaves and joins a cached scan with its source', async () => {
    const project = new Project({ ...APP, ...built('jobs/sweep', 'Sweep') });
    expect(await namesIn(project)).toEqual(['Backup', 'Sweep']);
    rmSync(project.path('src/jobs/sweep.ts'));
    expect(await namesIn(project)).toEqual(['Backup']);
    project.write(built('jobs/sweep', 'Sweep'));
    expect(await namesIn(project)).toEqual(['Backup', 'Sweep']);
  });
});

describe('JavaScript without a TypeScript source', () => {
  const sweep = output('dist/jobs/sweep', 'Sweep');

  it.each([
    ['was written by hand', { 'dist/jobs/sweep.js': 'export class Sweep {}' }],
    [
      'was generated with its types',
      { ...sweep, 'dist/jobs/sweep.d.ts': 'export declare class Sweep { run(): void }' },
    ],
    ['was copied from the sources', { ...sweep, 'src/jobs/sweep.js': '' }],
    ['was made from another language', { ...sweep, 'src/jobs/sweep.proto': '' }],
    ['has its types among the sources', { ...sweep, 'src/jobs/sweep.d.ts': '' }],
    ['was compiled elsewhere', { ...sweep, 'dist/jobs/sweep.js.map': mapTo('../../vendor/sweep.ts') }],
    [
      'is a bundle of sources that are there',
      { ...sweep, 'dist/jobs/sweep.js.map': mapTo('../../src/main.ts') },
    ],
    [
      'belongs to a package of its own',
      { ...output('dist/jobs/kit/sweep', 'Sweep'), 'dist/jobs/kit/package.json': '{ "name": "kit" }' },
    ],
    ['stands for a renamed source that is not built yet', { ...sweep, 'src/jobs/more/clean.ts': '' }],
  ])('is scanned when it %s', async (_, files) => {
    expect(await namesIn(new Project({ ...APP, ...files }))).toEqual(['Backup', 'Sweep']);
  });

  it.each(['src', 'src/main.ts'])('is scanned in a deployment without %s', async (missing) => {
    const project = new Project({ ...APP, ...sweep });
    rmSync(project.path(missing), { recursive: true });
    expect(await namesIn(project)).toEqual(['Backup', 'Sweep']);
  });

  it('is scanned when it is named, or when its whole folder was copied from another build', async () => {
    const project = new Project({ ...APP, ...sweep, ...output('dist/addons/export', 'Export') });
    expect(await namesIn(project, 'jobs/sweep.js')).toEqual(['Sweep']);
    expect(await namesIn(project, 'addons')).toEqual(['Export']);
  });
});
