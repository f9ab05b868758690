import { describe, expect, it } from 'vitest';
import { openDisk } from '../../src/disk/disk-source.js';
import { rejectionOf } from '../support/errors.js';
import { Project } from '../support/project.js';
import { empty, filesFound, under } from './support.js';

async function modulesOfKit(manifest: object, files: Record<string, string>) {
  const kit = { 'package.json': JSON.stringify({ name: 'kit', ...manifest }), ...files };
  const { root } = new Project(under('node_modules/kit', kit));
  return openDisk({ base: root, cache: false }).find({ kind: 'packages', patterns: ['kit'] });
}

describe('entry points', () => {
  // prettier-ignore
  it.each([
    ['index.js by default', {}, ['index.js'], ['index.js']],
    ['main without an extension', { main: 'lib/kit' }, ['lib/kit.js'], ['lib/kit.js']],
    ['main as a folder', { main: 'lib' }, ['lib/index.js'], ['lib/index.js']],
    ['exports before main', { main: 'a.js', exports: './b.js' }, ['a.js', 'b.js'], ['b.js']],
    ['nested conditions', { exports: { browser: './a.js', node: { require: './b.js', import: ['./c.js'] } } }, ['a.js', 'b.js', 'c.js'], ['c.js']],
    ['the other format when there is only that', { exports: { require: './a.cjs' } }, ['a.cjs'], ['a.cjs']],
    ['subpaths that are modules', { exports: { '.': './a.js', './b': './b.js', './c': null, './package.json': './package.json' } }, ['a.js', 'b.js'], ['a.js', 'b.js']],
    ['subpath patterns, less the closed ones', { exports: { './*': './dist/*.js', './private/*': null } }, ['dist/a.js', 'dist/a.d.ts', 'dist/a.test.js', 'dist/deep/b.js', 'dist/private/c.js'], ['dist/a.js', 'dist/deep/b.js']],
    ['no pattern that merely opens every file', { exports: { '.': './a.js', './*': './*' } }, ['a.js', 'a.cjs', 'bin/cli.js'], ['a.js']],
    ['the build where there is one', { main: 'dist/index.js' }, ['dist/index.js', 'src/index.ts'], ['dist/index.js']],
    ['the source of a missing build', { exports: './dist/esm/index.mjs' }, ['src/index.ts'], ['src/index.ts']],
    ['the source field of a missing build', { main: 'dist/kit.js', source: 'code/all.ts' }, ['code/all.ts'], ['code/all.ts']],
    ['the source condition of a missing build', { exports: { source: './code/all.ts', default: './dist/kit.js' } }, ['code/all.ts'], ['code/all.ts']],
    ['the sources behind a subpath pattern', { exports: { './*': './dist/*.js' } }, ['src/a.ts', 'src/deep/b.ts'], ['src/a.ts', 'src/deep/b.ts']],
  ])('takes %s', async (_, manifest, files, expected) => {
    const found = await modulesOfKit(manifest, empty(...files));
    expect(found.map((module) => module.error ?? module.file.replace('node_modules/kit/', '')).sort()).toEqual(expected);
  });

  const TYPED = 'export declare class Kit { constructor(size: number); }';
  it.each([
    ['the types field', { main: 'kit.js', types: 'types/all.d.ts' }, 'types/all.d.ts'],
    ['the types field, without an extension', { main: 'kit.js', types: 'types/all' }, 'types/all.d.ts'],
    ['the types condition', { exports: { import: './kit.js', types: './types/all.d.ts' } }, 'types/all.d.ts'],
    ['an @types package', { main: 'kit.js' }, '../@types/kit/index.d.ts'],
  ])('reads types from %s', async (_, manifest, types) => {
    const [module] = await modulesOfKit(manifest, { 'kit.js': 'export class Kit {}', [types]: TYPED });
    expect(module.classes[0].parameters?.map((parameter) => parameter.name)).toEqual(['size']);
  });

  it.each([
    [
      { main: 'dist/index.js' },
      'names dist/index.js as an entry point, but neither that file nor its source exists.',
    ],
    [{}, 'has no entry point.'],
  ])('reports that %j leads nowhere', async (manifest, wording) => {
    const [{ error }] = await modulesOfKit(manifest, {});
    expect(error).toMatchObject({ code: 'entry-point-missing', package: 'kit' });
    expect(error?.message).toContain(wording);
  });
});

describe('names', () => {
  const project = new Project({
    'package.json': '{ "workspaces": { "packages": ["packages/**", "app", "!packages/old"] } }',
    'packages/config/package.json': '{ "name": "@shop/config" }',
  });
  for (const folder of [
    'app',
    'packages/orders',
    'packages/group/billing',
    'packages/old',
    'node_modules/@shop/audit',
  ]) {
    project.write(
      under(folder, { 'package.json': `{ "name": "@shop/${folder.split('/').at(-1)}" }`, 'index.js': '' }),
    );
  }
  const find = (...patterns: string[]) =>
    filesFound({ base: project.path('app') }, patterns, { kind: 'packages' });

  it('matches installed and workspace packages, but not the one that scans or one without code', async () => {
    expect(await find('@shop/*')).toEqual([
      '../node_modules/@shop/audit/index.js',
      '../packages/group/billing/index.js',
      '../packages/orders/index.js',
    ]);
  });

  it('takes exact names and exclusions', async () => {
    expect(await find('@shop/app', '@shop/*', '!@shop/{audit,billing}')).toEqual([
      '../packages/orders/index.js',
      'index.js',
    ]);
  });

  it('lists similar names when nothing matches', async () => {
    const error = await rejectionOf(find('@shop/odrers'));
    expect(error).toMatchObject({ code: 'no-packages', pattern: '@shop/odrers' });
    expect(error.message).toContain(
      'similar names: @shop/app, @shop/audit, @shop/billing, @shop/config, @shop/orders.',
    );
  });

  it('points a path to from()', async () => {
    expect((await rejectionOf(find('../packages/orders'))).message).toContain('For a path, use from().');
  });

  it('may find nothing when optional', async () => {
    expect(
      await filesFound({ base: project.root }, ['@none/*'], { kind: 'packages', optional: true }),
    ).toEqual([]);
  });
});
