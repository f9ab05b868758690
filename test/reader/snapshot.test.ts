import { readFileSync, readdirSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { openDisk } from '../../src/disk/disk-source.js';
import type { SourceRequest } from '../../src/model/source.js';
import { inspectClass } from '../../src/scan/rules/inspection.js';
import { Project } from '../support/project.js';

const REQUEST: SourceRequest = { kind: 'files', patterns: ['features'] };
const aliasTo = (file: string) =>
  JSON.stringify({ compilerOptions: { paths: { '@store': ['./first', file] } } });
const library = (types: string) => JSON.stringify({ name: 'lib', types });

const FILES = {
  'tsconfig.json': aliasTo('./one'),
  'one.ts': 'export interface Store {}',
  'two.ts': 'export interface Store {}',
  'barrel.ts': `export * from './one';`,
  'node_modules/lib/package.json': library('a.d.ts'),
  'node_modules/lib/a.d.ts': 'interface Old {} export interface Log extends Old {}',
  'node_modules/lib/b.d.ts': 'interface New {} export interface Log extends New {}',
  'features/a.ts': `import { Store } from '../barrel'; import { Store as Aliased } from '@store'; import { Log } from 'lib';
    import { Late } from '../late'; import { Linked } from '../link/linked';
    export class A implements Store, Log { constructor(store: Aliased, late: Late, ambient: Ambient, linked: Linked) {} }`,
  'features/b.js': 'export class B { static service = {} } export class C {}',
  'features/b.d.ts': 'interface I {} export declare class B implements I {} export declare class C {}',
  'left/linked.ts': 'export interface Linked {}',
  'right/linked.ts': 'export interface Linked {}',
};

/** One start: what it found, and whether its classes came from a snapshot. */
async function start(project: Project, cache: string | false = project.path('.cache'), withMarks = false) {
  const disk = openDisk({ base: project.root, cache }, [REQUEST]);
  const classes = (await disk.find(REQUEST)).flatMap((module) => module.classes);
  const found = classes.map((each) => ({
    ...inspectClass(each),
    id: each.id,
    marks: withMarks && each.mayHaveMarks,
  }));
  await disk.close();
  return { found, recalled: classes[0].constructor.name === 'Recalled' };
}

async function warmed() {
  const project = new Project(FILES);
  symlinkSync(project.path('left'), project.path('link'));
  const starts = [await start(project), await start(project), await start(project)];
  expect(starts.map((each) => each.recalled)).toEqual([false, false, true]);
  expect(starts[2].found).toEqual(starts[0].found);
  return { project, found: starts[0].found };
}

const snapshotOf = (project: Project) =>
  project.path('.cache', readdirSync(project.path('.cache')).sort().at(-1)!);

function editUnseen(project: Project) {
  const file = project.path('barrel.ts');
  const { ctimeMs, atime, mtime } = statSync(file);
  // The change time cannot be set, so it has to be seen to move on.
  while (statSync(file).ctimeMs === ctimeMs) {
    writeFileSync(file, `export * from './two';`);
    utimesSync(file, atime, mtime);
  }
}

function relink(project: Project) {
  rmSync(project.path('link'));
  symlinkSync(project.path('right'), project.path('link'));
}

beforeEach(() => void vi.setSystemTime(vi.getRealSystemTime() + 60_000));
afterEach(() => void vi.useRealTimers());

describe('a snapshot', () => {
  it.each<[string, Record<string, string> | ((project: Project) => void)]>([
    ['an edit of the same size and time in a barrel', editUnseen],
    ['a changed tsconfig', { 'tsconfig.json': aliasTo('./two') }],
    ['a new file that an alias prefers', { 'first.ts': 'export interface Store {}' }],
    ['a new file that mends an import', { 'late.ts': 'export interface Late {}' }],
    ['a new file among those scanned', { 'features/d.ts': 'export class D {}' }],
    ['a new global declaration', { 'types/global.d.ts': 'interface Ambient {}' }],
    ['a package whose types have moved', { 'node_modules/lib/package.json': library('b.d.ts') }],
    ['a renamed package', { 'package.json': '{ "name": "other", "type": "module" }' }],
    ['a deleted declaration file', (project) => rmSync(project.path('features/b.d.ts'))],
    ['a link that now leads elsewhere', relink],
  ])('is dropped after %s', async (_, change) => {
    const { project, found } = await warmed();
    if (typeof change === 'function') change(project);
    else project.write(change);

    const after = await start(project);
    expect(after).toEqual(await start(project, false));
    expect(after.found).not.toEqual(found);
  });

  it('is not made while a file is too fresh for its times to be trusted', async () => {
    vi.useRealTimers();
    const project = new Project(FILES);
    vi.setSystemTime(statSync(project.path('barrel.ts')).ctimeMs);
    for (let round = 0; round < 3; round++) expect((await start(project)).recalled).toBe(false);
  });

  it('learns about marks once a rule asks, and then watches the JavaScript too', async () => {
    const { project } = await warmed();
    const marks = async () => (await start(project, undefined, true)).found.map((each) => each.marks);
    expect(await marks()).toEqual([false, true, false]);
    const written = readFileSync(snapshotOf(project), 'utf8');
    expect(written).toContain('mayHaveMarks');
    expect(await marks()).toEqual([false, true, false]);

    project.write({ 'features/b.js': 'export class B {} export class C { static service = {} }\n' });
    expect(await marks()).toEqual([false, false, true]);
  });

  it('costs only time when it is damaged', async () => {
    const { project, found } = await warmed();
    const file = snapshotOf(project);
    writeFileSync(file, readFileSync(file, 'utf8').replace('"Store"', '"Stork"'));
    expect(await start(project)).toEqual({ found, recalled: false });
  });
});
