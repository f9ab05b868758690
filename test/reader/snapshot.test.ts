import {
  existsSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { openDisk } from '../../src/disk/disk-source.js';
import type { SourceRequest } from '../../src/model/source.js';
import { FileSystem } from '../../src/project/file-system.js';
import { Queries } from '../../src/project/queries.js';
import { inspectClass } from '../../src/scan/rules/inspection.js';
import { under } from '../disk/support.js';
import { Project } from '../support/project.js';

const REQUEST: SourceRequest = { kind: 'files', patterns: ['features'] };
const aliasTo = (file: string) =>
  JSON.stringify({ compilerOptions: { paths: { '@store': ['./first', file] } } });
const library = (types: string) => JSON.stringify({ name: 'lib', types });

const FILES = {
  'tsconfig.json': aliasTo('./one'),
  'one.ts': 'export interface Store<in T = 1> {}',
  'two.ts': 'export interface Store {}',
  'barrel.ts': `export * from './one';`,
  'node_modules/lib/package.json': library('a.d.ts'),
  'node_modules/lib/a.d.ts': 'interface Old {} export interface Log extends Old {}',
  'node_modules/lib/b.d.ts': 'interface New {} export interface Log extends New {}',
  'features/a.ts': `import { Store } from '../barrel'; import { Store as Aliased } from '@store'; import { Log } from 'lib';
    import { Gone } from 'gone'; import { Late } from '../late'; import { Linked } from '../link/linked';
    export class A implements Store, Log, Gone { constructor(store: Aliased, late: Late, ambient: Ambient, linked: Linked) {} run() {} }
    const limit = 1;`,
  'features/b.js': 'export class B { static service = {} } export class C {}',
  'features/b.d.ts': 'interface I {} export declare class B implements I {} export declare class C {}',
  'left/linked.ts': 'export interface Linked {}',
  'right/linked.ts': 'export interface Linked {}',
};

const cacheOf = (project: Project) => project.path('.cache', readdirSync(project.path('.cache'))[0]);
const snapshotOf = (project: Project) => `${cacheOf(project)}/${readdirSync(cacheOf(project)).sort().at(-1)}`;
let starts = 0;

/** One scan: what it found, and whether its classes came from a snapshot. */
async function scan(project: Project, cache: string | false = cacheOf(project), withMarks = false) {
  const disk = openDisk({ base: project.root, cache }, [REQUEST]);
  const modules = await disk.find(REQUEST);
  const classes = modules.flatMap((module) => module.classes);
  const found = classes.map((each) => ({
    ...inspectClass(each),
    id: each.id,
    location: each.location,
    variance: each.supertypes.map((type) => type.declaration?.variance),
    trusted: each.supertypes.map((type) => Boolean(type.declaration?.trusted)),
    marks: withMarks && each.mayHaveMarks,
  }));
  await disk.close();
  return { found, decoded: classes[0].constructor.name === 'DecodedDeclaration' };
}

/** The scan of a new process. Moving the cache keeps this one from answering out of its memory. */
function start(project: Project, withMarks = false) {
  const cache = project.path('.cache', String(starts++));
  if (existsSync(project.path('.cache'))) renameSync(cacheOf(project), cache);
  else project.write({ [`.cache/${starts - 1}/.keep`]: '' });
  return scan(project, cache, withMarks);
}

async function warmed(withMarks = false) {
  const project = new Project(FILES);
  symlinkSync(project.path('left'), project.path('link'));
  const first = await start(project, withMarks);
  expect(first.decoded).toBe(false);
  expect(await start(project, withMarks)).toEqual({ found: first.found, decoded: true });
  return { project, found: first.found };
}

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
afterEach(() => void vi.useRealTimers().restoreAllMocks().unstubAllGlobals());

describe('a snapshot', () => {
  describe.each([
    ['a new start', start],
    ['a further scan in one process', scan],
  ])('is dropped by %s', (_, again) => {
    it.each<[string, Record<string, string> | ((project: Project) => void)]>([
      ['an edit of the same size and time in a barrel', editUnseen],
      ['a changed tsconfig', { 'tsconfig.json': aliasTo('./two') }],
      ['a new file that an alias prefers', { 'first.ts': 'export interface Store {}' }],
      ['a new file that mends an import', { 'late.ts': 'export interface Late {}' }],
      ['a new file among those scanned', { 'features/d.ts': 'export class D {}' }],
      ['a new global declaration', { 'types/global.d.ts': 'interface Ambient {}' }],
      [
        'a global that a source declares',
        { 'setup.ts': 'export {}; declare global { interface Ambient {} }' },
      ],
      ['a class that has moved to another line', { 'features/a.ts': `\n${FILES['features/a.ts']}` }],
      ['a package whose types have moved', { 'node_modules/lib/package.json': library('b.d.ts') }],
      ['a renamed package', { 'package.json': '{ "name": "other", "type": "module" }' }],
      ['a deleted declaration file', (project) => rmSync(project.path('features/b.d.ts'))],
      ['a link that now leads elsewhere', relink],
    ])('after %s', async (_, change) => {
      const { project, found } = await warmed();
      if (typeof change === 'function') change(project);
      else project.write(change);

      const after = await again(project);
      expect(after).toEqual(await scan(project, false));
      expect(after.found).not.toEqual(found);
    });
  });

  it.each([
    [
      'a new line in a method',
      { 'features/a.ts': FILES['features/a.ts'].replace('run() {', 'run() {\nwork();') },
    ],
    [
      'a build that wrote the same files again',
      { 'features/b.d.ts': FILES['features/b.d.ts'], 'features/b.js': '' },
    ],
  ])('outlasts %s, and takes the new times', async (_, change) => {
    const { project, found } = await warmed();
    const written = () => readFileSync(snapshotOf(project), 'utf8');
    const before = written();
    project.write(change);
    expect(await start(project)).toEqual({ found, decoded: true });
    expect(written()).not.toBe(before);
  });

  describe('of types from an installed package', () => {
    const sink = (base: string) => `interface ${base} {} export interface Sink extends ${base} {}`;
    const [OLD, NEW] = [sink('Old'), sink('New')];
    const json = JSON.stringify;
    const manifest = (fields: object) => ({ 'kit/package.json': json({ name: 'kit', ...fields }) });
    const installed = (files: Record<string, string>) => under('node_modules', files);

    it.each<[string, string, Record<string, string>, Record<string, string> | string]>([
      ['an edited file', 'kit', { 'kit/index.d.ts': OLD }, { 'kit/index.d.ts': NEW }],
      [
        'an edited package.json of a folder',
        'kit/log',
        { 'kit/log/package.json': json({ types: 'a.d.ts' }), 'kit/log/a.d.ts': OLD, 'kit/log/b.d.ts': NEW },
        { 'kit/log/package.json': json({ types: 'b.d.ts' }) },
      ],
      [
        'a new package.json in a folder',
        'kit/log',
        { 'kit/log/index.d.ts': OLD, 'kit/b.d.ts': NEW },
        { 'kit/log/package.json': json({ types: '../b.d.ts' }) },
      ],
      ['a new file beside a folder', 'kit/log', { 'kit/log/index.d.ts': OLD }, { 'kit/log.d.ts': NEW }],
      ['a removed file', 'kit/log', { 'kit/log.d.ts': OLD, 'kit/log/index.d.ts': NEW }, 'kit/log.d.ts'],
      [
        'new types in place of @types',
        'kit',
        { ...manifest({ main: 'lib/kit.js' }), 'kit/lib/kit.js': '', '@types/kit/index.d.ts': OLD },
        { 'kit/lib/kit.d.ts': NEW },
      ],
      [
        'a new file that exports names',
        'kit',
        { ...manifest({ exports: { types: './b.d.ts', default: './a.js' } }), 'kit/a.d.ts': OLD },
        { 'kit/b.d.ts': NEW },
      ],
      [
        'a new file that typesVersions names',
        'kit/log',
        { ...manifest({ typesVersions: { '*': { '*': ['b/*', 'a/*'] } } }), 'kit/a/log.d.ts': OLD },
        { 'kit/b/log.d.ts': NEW },
      ],
    ])('needs no resolver, and is dropped after %s', async (_, specifier, files, patch) => {
      const project = new Project({
        ...installed({ ...manifest({}), ...files }),
        'features/a.ts': `import type { Sink } from '${specifier}'; export class A implements Sink {}`,
      });
      const { found } = await start(project);
      const resolve = vi.spyOn(Queries.prototype, 'types');
      expect(await start(project)).toEqual({ found, decoded: true });
      expect(resolve).not.toHaveBeenCalled();

      if (typeof patch === 'string') rmSync(project.path('node_modules', patch));
      else project.write(installed(patch));
      expect(json(found)).toContain('Old');
      expect(json((await start(project)).found)).toContain('New');
    });
  });

  it('compares the content of a file that is too fresh for its times to be trusted', async () => {
    const { project, found } = await warmed();
    const { entry } = FileSystem.prototype;
    // As on a disk whose clock does not tick between two writes.
    vi.spyOn(FileSystem.prototype, 'entry').mockImplementation(function (path) {
      const seen = entry.call(this, path);
      const frozen = { changed: Date.now(), stamp: [1, 1, 1, 1] };
      return path === project.path('barrel.ts') ? Object.assign(seen, frozen) : seen;
    });
    project.write({ 'barrel.ts': `export * from './two';` });
    expect((await start(project)).found).not.toEqual(found);
    expect((await start(project)).decoded).toBe(true);
    project.write({ 'barrel.ts': FILES['barrel.ts'] });
    expect(await start(project)).toEqual({ found, decoded: false });
  });

  it('is the same whichever globals the process has', async () => {
    const project = new Project({ ...FILES, 'types/global.d.ts': 'interface Ambient {}' });
    const { found } = await scan(project, false);
    vi.stubGlobal('Ambient', class {});
    expect((await scan(project, false)).found).toEqual(found);
  });

  it.each([true, false])(
    'has marks once a rule asks, and then watches the JavaScript too',
    async (atOnce) => {
      const { project } = await warmed(atOnce);
      const marks = async () => (await start(project, true)).found.map((each) => each.marks);
      expect(readFileSync(snapshotOf(project), 'utf8').includes('mayHaveMarks')).toBe(atOnce);
      expect(await marks()).toEqual([false, true, false]);
      expect(readFileSync(snapshotOf(project), 'utf8')).toContain('mayHaveMarks');
      expect(await marks()).toEqual([false, true, false]);

      project.write({ 'features/b.js': 'export class B {} export class C { static service = {} }\n' });
      expect(await marks()).toEqual([false, false, true]);
    },
  );

  it('costs only time when it is damaged', async () => {
    const { project, found } = await warmed();
    const file = snapshotOf(project);
    writeFileSync(file, readFileSync(file, 'utf8').replace('"Store"', '"Stork"'));
    expect(await start(project)).toEqual({ found, decoded: false });
  });
});
