import fc from 'fast-check';
import fastGlob from 'fast-glob';
import { minimatch } from 'minimatch';
import { expect, it } from 'vitest';
import { globMatcher, nameMatcher, simpleGlob } from '../../src/project/globs.js';
import { empty, filesFound } from '../disk/support.js';
import { Project } from '../support/project.js';

const FOLDERS = ['', 'a/', 'old/', 'a/old/', 'a/b1/', 'old/a/b2/'];
const NAMES = ['job.js', 'mail.js', 'mail.fake.js', 'mail.stub.js', 'b1.js', 'A.js'];
const FILES = FOLDERS.flatMap((folder) => NAMES.map((name) => folder + name));
const { root } = new Project(empty(...FILES));

const folder = fc.constantFrom(
  '**',
  '*',
  'a',
  'old',
  '{a,old}',
  '(a|old)',
  '!(old)',
  'b[12]',
  'b{1..2}',
  '@(a|b1)',
);
// prettier-ignore
const name = fc.constantFrom('*', '**', '*.js', 'job.js', 'b?.js', '*.(fake|stub).js', '*.{fake,stub}.js', '!(mail*).js', '[[:upper:]].js', '[!a-k]*.js', '+(b|1).js', 'mail?(.fake).js', '*.{js,mjs}');
const glob = fc
  .tuple(fc.array(folder, { maxLength: 3 }), name)
  .map(([folders, last]) => [...folders, last].join('/').replace(/^!/, './!'));
const byFastGlob = (pattern: string, options = {}) =>
  fastGlob
    .sync(pattern, { cwd: root, ignore: ['package.json'], ...options })
    .map((path) => path.replace(/^\.\//, ''))
    .sort();
const found = (...patterns: string[]) => filesFound({ base: root }, patterns, { optional: true });

it('includes what fast-glob finds', async () => {
  const property = fc.asyncProperty(glob, async (pattern) => {
    expect(await found(pattern)).toEqual(byFastGlob(pattern));
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

it('excludes what fast-glob finds, with all that lies in a folder that it finds', async () => {
  const property = fc.asyncProperty(glob, async (pattern) => {
    const matched = byFastGlob(pattern, { onlyFiles: false });
    const kept = FILES.filter((file) => !matched.some((each) => `${file}/`.startsWith(`${each}/`)));
    expect(await found('.', `!./${pattern}`)).toEqual(kept.sort());
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

it.each(['**/old/job', '**/job', '*/{job,mail}', '**/(job|b1)', '**/mail.fake'])(
  'lets %s name modules without their extension, to include and to exclude',
  async (pattern) => {
    const included = await found(pattern);
    expect(included).toEqual(byFastGlob(`${pattern}.js`));
    expect((await found('.', `!${pattern}`)).filter((file) => included.includes(file))).toEqual([]);
  },
);

it('matches a simple glob as fast-glob and minimatch do, without them', () => {
  const simple = fc
    .tuple(
      fc.constantFrom('', '**/'),
      fc.constantFrom('*', '*.js', '*l.fake.js', 'old', 'job.{js,ts}', '*.{js,ts}', 'b1'),
    )
    .map((parts) => parts.join(''));
  const paths = byFastGlob('**', { onlyFiles: false });
  const property = fc.property(simple, (pattern) => {
    expect(simpleGlob(pattern)).toBeDefined();
    const matching = paths.filter(globMatcher(pattern));
    expect(matching).toEqual(byFastGlob(pattern, { onlyFiles: false }));
    expect(matching).toEqual(paths.filter((path) => minimatch(path, pattern)));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it.each(['*/*', '(a|old)/*', '{a,old}/!(job.js)', 'a/*.(fake|stub).js', '[a-c]/?(b1).js'])(
  'matches the names of packages against %s as fast-glob matches paths',
  (pattern) => expect(FILES.filter(nameMatcher(pattern)).sort()).toEqual(byFastGlob(pattern)),
);
