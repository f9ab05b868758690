import { execFile } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { REPOSITORY, filesOfSupertypes, installed, project } from './project.js';

const CACHE = 'node_modules/.cache/scanwire';
const FILES = {
  ...installed('oxc-parser', 'oxc-resolver'),
  'one.ts': 'export interface Store {}',
  'two.ts': 'export interface Store {}',
  'index.ts': `export * from './one';`,
  'a.ts': `import { Store } from './index'; export class A implements Store {}`,
};

function cached(files = {}) {
  const made = project({ ...FILES, ...files });
  const scan = (cache: boolean | string = true) => {
    const reader = made.open({ cache });
    const found = filesOfSupertypes(reader.classes('a.ts').A);
    reader.save();
    return found;
  };
  const cacheFile = () => join(made.path(CACHE), readdirSync(made.path(CACHE))[0]);
  return { ...made, scan, cacheFile };
}

/** A build of the reader inside the project, and a run of it in a process of its own. */
function withBuild(format: 'esm' | 'cjs' = 'esm') {
  const made = cached();
  const outfile = made.path(`reader/run.${format === 'esm' ? 'mjs' : 'cjs'}`);
  const contents = `import { createReader } from './src/reader/create-reader.ts';
    const reader = createReader({ base: process.cwd() });
    const [found] = reader.read(process.cwd() + '/a.ts').classes;
    const file = found.supertypes[0].declaration.file;
    reader.save();
    const parsed = process.report.getReport().sharedObjects.some((path) => /parser\\..*node$/.test(path));
    console.log(JSON.stringify({ file, parsed }));`;
  const build = () =>
    buildSync({
      stdin: { contents, resolveDir: REPOSITORY },
      bundle: true,
      platform: 'node',
      mainFields: ['module', 'main'],
      format,
      outfile,
      define: format === 'cjs' ? { 'import.meta.url': JSON.stringify(`file://${outfile}`) } : {},
    });
  const run = async (limits = 'true') => {
    const command = ['-c', `${limits} && exec "$0" "$1"`, process.execPath, outfile];
    return JSON.parse((await promisify(execFile)('sh', command, { cwd: made.root })).stdout);
  };
  build();
  return { ...made, build, run };
}

/** Files that were just written are checked by their content. This makes their times count instead. */
const later = () => vi.setSystemTime(Date.now() + 60_000);
afterEach(() => void vi.useRealTimers());

describe('the cache', () => {
  it.each(['esm', 'cjs'] as const)('spares a warm start the parser, in a build for %s', async (format) => {
    const { run } = withBuild(format);
    expect([await run(), await run()]).toEqual([
      { file: 'one.ts', parsed: true },
      { file: 'one.ts', parsed: false },
    ]);
  });

  it('is not used by another installation of scanwire', async () => {
    const { run, build, path } = withBuild();
    await run();
    rmSync(path('reader'), { recursive: true });
    build();
    expect((await run()).parsed).toBe(true);
  });

  it('is whole after several processes wrote it at once', async () => {
    const { run, path } = withBuild();
    const results = await Promise.all([run(), run(), run(), run()]);
    expect(results.map(({ file }) => file)).toEqual(Array(4).fill('one.ts'));
    expect(readdirSync(path(CACHE))).toHaveLength(1);
    expect((await run()).parsed).toBe(false);
  });

  it.runIf(process.platform === 'linux')(
    'is filled under caps on open files and virtual memory',
    async () => {
      const { run, write } = withBuild();
      const barrels = Array.from({ length: 400 }, (_, at) => [
        `b${at}.ts`,
        `export * from './b${at + 1}'; // ${'.'.repeat(99)}`,
      ]);
      write({
        ...Object.fromEntries(barrels),
        'index.ts': `export * from './b0';`,
        'b400.ts': `export * from './two';`,
      });
      expect(await run('ulimit -n 64 && ulimit -v 3000000')).toEqual({ file: 'two.ts', parsed: true });
    },
  );

  it.each([
    ['that was just written', () => {}],
    ['that is old', later],
  ])('notices an edit of the same size and time in a barrel %s', (_, age) => {
    const { scan, path, write } = cached();
    utimesSync(path('index.ts'), 1000, 1000);
    age();
    expect(scan()).toEqual(['Store one.ts']);
    // The change time cannot be set, so it has to be seen to move on.
    for (const { ctimeMs } = statSync(path('index.ts')); statSync(path('index.ts')).ctimeMs === ctimeMs;) {
      write({ 'index.ts': `export * from './two';` });
      utimesSync(path('index.ts'), 1000, 1000);
    }
    expect(scan()).toEqual(['Store two.ts']);
  });

  it('follows a changed tsconfig and a new file', () => {
    const aliasOf = (file) => ({ compilerOptions: { paths: { '@store': ['./first', file] } } });
    const { scan, write } = cached({
      'tsconfig.json': aliasOf('./one'),
      'index.ts': `export * from '@store';`,
    });
    later();
    expect(scan()).toEqual(['Store one.ts']);
    write({ 'tsconfig.json': aliasOf('./two') });
    expect(scan()).toEqual(['Store two.ts']);
    write({ 'first.ts': 'export interface Store {}' });
    expect(scan()).toEqual(['Store first.ts']);
  });

  it.each([
    ['empty', () => ''],
    ['cut short', (text) => text.slice(0, -20)],
    ['JSON of another shape', () => '{"files":7}'],
    ['changed but still valid', (text) => text.replace('./one', './two')],
  ])('is ignored and replaced when it is %s', (_, spoil) => {
    const { scan, cacheFile } = cached();
    later();
    scan();
    const sound = readFileSync(cacheFile(), 'utf8');
    writeFileSync(cacheFile(), spoil(sound));
    expect(scan()).toEqual(['Store one.ts']);
    expect(readFileSync(cacheFile(), 'utf8')).toBe(sound);
  });

  it('is not written again while nothing changes, and forgets deleted files', () => {
    const { scan, cacheFile, write, path } = cached();
    later();
    scan();
    utimesSync(cacheFile(), 1000, 1000);
    scan();
    expect(statSync(cacheFile()).mtimeMs).toBe(1_000_000);
    write({ 'index.ts': `export * from './two';` });
    rmSync(path('one.ts'));
    scan();
    expect(readFileSync(cacheFile(), 'utf8')).not.toContain('one.ts');
  });

  it('costs nothing but time when it cannot be written', () => {
    expect(cached({ 'node_modules/.cache': 'a file' }).scan()).toEqual(['Store one.ts']);
  });

  it('can be turned off or moved', () => {
    const { scan, path } = cached();
    scan(false);
    scan(path('elsewhere'));
    expect([existsSync(path(CACHE)), readdirSync(path('elsewhere')).length]).toEqual([false, 1]);
  });
});
