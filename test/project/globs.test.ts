import fc from 'fast-check';
import fastGlob from 'fast-glob';
import { expect, it } from 'vitest';
import { openDisk } from '../../src/disk/disk-source.js';
import { nameMatcher } from '../../src/project/globs.js';
import { empty, filesFound } from '../disk/support.js';
import { Project } from '../support/project.js';

const FOLDERS = ['', 'a/', 'old/', 'a/old/', 'a/b1/', 'old/a/b2/', 'a/chart.js/', 'a/.hidden/'];
const NAMES = ['job.js', 'mail.js', 'mail.fake.js', 'mail.stub.js', 'b1.js', 'A.js'];
const FILES = FOLDERS.flatMap((folder) => NAMES.map((name) => folder + name));
const { root } = new Project(empty(...FILES));

const start = fc.constantFrom('', '', './', 'a/', 'a/', 'old/a/');
// prettier-ignore
const folder = fc.constantFrom('**', '**', '*', 'a', 'old', '{a,old}', '(a|old)', '!(old)', 'b[12]', 'b{1..2}', '@(a|b1)', '**d', 'o**', '{**,a}', '{a/b1,old}', '?');
// prettier-ignore
const name = fc.constantFrom('*', '**', '*.js', 'job.js', 'b?.js', '*.(fake|stub).js', '*.{fake,stub}.js', '!(mail*).js', '[[:upper:]].js', '[!a-k]*.js', '+(b|1).js', 'mail?(.fake).js', '*.{js,mjs}',
  '**.js', '**.fake.js', '{**,b1}.js', '**{b,.fake}.js', 'm**', '***', '*.*', 'old', 'o*', '{old,b*}', '(a|old)', 'b?', '{job,A}.js');
const glob = fc
  .tuple(start, fc.array(folder, { maxLength: 2 }), name)
  .map(([first, folders, last]) => (first + [...folders, last].join('/')).replace(/^!/, './!'));
const byFastGlob = (patterns: string | string[], options = {}) =>
  fastGlob
    .sync(patterns, { cwd: root, ignore: ['package.json'], ...options })
    .map((path) => path.replace(/^\.\//, ''))
    // A dot name has to be named, which fast-glob forgets for `!(…)`.
    .filter((path) => !path.includes('/.'))
    .sort();
const found = (...patterns: string[]) => filesFound({ base: root }, patterns, { optional: true });

it('includes what fast-glob finds', async () => {
  // A plain path of a folder means all beneath it.
  const property = fc.asyncProperty(
    glob.filter((each) => fastGlob.isDynamicPattern(each)),
    async (pattern) => {
      expect(await found(pattern)).toEqual(byFastGlob(pattern));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

it('excludes what fast-glob excludes', async () => {
  const property = fc.asyncProperty(glob, async (pattern) => {
    const patterns = ['**', pattern.replace(/^(\.\/)?/, '!./')];
    expect(await found(...patterns)).toEqual(byFastGlob(patterns));
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

it('excludes what fast-glob excludes, for the globs that are matched without it', async () => {
  for (const name of ['*', '*.js', '*l.fake.js', 'old', 'old/**', 'b1/**', 'job.{js,ts}', 'chart.js', '*d']) {
    for (const patterns of [
      ['**', `!**/${name}`],
      ['**', `!a/**/${name}`],
    ])
      expect(await found(...patterns), patterns[1]).toEqual(byFastGlob(patterns));
  }
});

it('takes a slash at the end of a glob to mean folders', async () => {
  expect(await found('old/*/')).toEqual([]);
  expect(await found('old', '!old/*/')).toEqual(byFastGlob('old/*'));
});

it.each([
  [['a/*/', '!a/c*', '!a/o*'], ['a/b1']],
  [['a/*/', '!a/{o,c}*/'], ['a/b1']],
  [['old/**', '!old/?', '!old/*.js'], []],
])('leaves out a plugin whose folder is matched, with all in it: %j', (patterns, plugins) => {
  const request = { kind: 'files', patterns, isolate: true, optional: true } as const;
  const modules = openDisk({ base: root, cache: false }).find(request) as { plugin?: string }[];
  expect([...new Set(modules.map((module) => module.plugin))]).toEqual(plugins);
});

it.each(['**/old/job', '**/job', '*/{job,mail}', '**/(job|b1)', '**/mail.fake'])(
  'lets %s name modules without their extension, to include and to exclude',
  async (pattern) => {
    const included = await found(pattern);
    expect(included).toEqual(byFastGlob(`${pattern}.js`));
    expect((await found('.', `!${pattern}`)).filter((file) => included.includes(file))).toEqual([]);
  },
);

it.each(['*/*', '(a|old)/*', '{a,old}/!(job.js)', 'a/*.(fake|stub).js', '[a-c]/?(b1).js'])(
  'matches the names of packages against %s as fast-glob matches paths',
  (pattern) => expect(FILES.filter(nameMatcher(pattern)).sort()).toEqual(byFastGlob(pattern)),
);
