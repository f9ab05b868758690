import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { openDisk } from '../../src/disk/disk-source.js';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { Project } from '../support/project.js';
import { empty, filesFound, link, under } from './support.js';

const APP = 'work (old) [v2]/app';
const FEATURES = [
  'features/a.ts',
  'features/b.service.js',
  'features/deep/c.mts',
  'features/deep/d.service.tsx',
];
const NEVER = {
  ...empty('a.d.ts', 'a.js.map', 'a.test.js', 'a.spec.ts', 'README.md', 'data.json', '.eslintrc.js'),
  ...empty('node_modules/x/index.js', '__tests__/index.js', '__mocks__/index.js', '.cache/index.js'),
};
const project = new Project({
  ...under(APP, empty(...FEATURES, 'main.ts', 'routes/[id]/page.ts', 'routes/i/page.ts')),
  ...under(`${APP}/features`, NEVER),
  ...under(`${APP}/../shared`, empty('e.ts', 'e.fake.ts')),
});
const base = project.path(APP);
const find = (...patterns: string[]) => filesFound({ base }, patterns);

describe('the base', () => {
  it.each([
    ['a folder path', { base }],
    ['a folder URL', { base: pathToFileURL(base).href }],
    ['the URL of a file in it', { base: pathToFileURL(`${base}/main.ts`).href }],
    ['the scanning file', { caller: `${pathToFileURL(`${base}/main.ts`).href}?t=1` }],
  ])('can be %s, whatever characters it holds', async (_, settings) => {
    expect(await filesFound(settings, ['features/**'])).toEqual(FEATURES);
  });

  it('is the working directory by default', async () => {
    expect(await filesFound({}, ['src/project/walk.ts'])).toEqual(['src/project/walk.ts']);
  });

  it('can be reached through a link', async () => {
    link(project, 'current', APP);
    expect(await filesFound({ base: project.path('current') }, ['features'])).toEqual(FEATURES);
  });

  it('is an error when it does not exist', () => {
    const error = thrownBy(() => openDisk({ base: project.path('nowhere/deep') }));
    expect(error).toMatchObject({ code: 'base-not-found', nearest: project.root });
    expect(error.message).toContain(`${project.path('nowhere/deep')}, does not exist.`);
  });

  it('is an error when it is not on disk', () => {
    expect(thrownBy(() => openDisk({ caller: 'webpack://app/main.js' })).message).toContain('using(catalog)');
  });
});

describe('patterns', () => {
  it.each([
    'features',
    'features/',
    './features/**',
    'features/**/*',
    '{features,none}/**',
    `${base}/features/**`,
  ])('finds only the modules with %s', async (pattern) => expect(await find(pattern)).toEqual(FEATURES));

  it.each([
    [['features/*'], ['features/a.ts', 'features/b.service.js']],
    [['features/a.ts'], ['features/a.ts']],
    [['features/a.js'], ['features/a.ts']],
    [['features/a'], ['features/a.ts']],
    [['features/{a,z}.js'], ['features/a.ts']],
    [['features/!(a).ts'], ['features/b.service.js']],
    [['features/{*.ts,*.css}'], ['features/a.ts', 'features/b.service.js']],
    [['**/*.service.ts'], ['features/b.service.js', 'features/deep/d.service.tsx']],
    [['*/*/*.{mjs,cjs}'], ['features/deep/c.mts']],
    [['routes/[id]/*'], ['routes/[id]/page.ts']],
    [['routes/[hi]/*'], ['routes/i/page.ts']],
    [['../shared/e.*'], ['../shared/e.fake.ts', '../shared/e.ts']],
    [['features/{.cache,none}/*'], ['features/.cache/index.js']],
    [['features/{none/a,.cache}/*'], ['features/.cache/index.js']],
    [['features/.cache'], ['features/.cache/index.js']],
    [['features/node_modules/x'], ['features/node_modules/x/index.js']],
    [['*/node_modules/*/*.js'], ['features/node_modules/x/index.js']],
    [['features', 'features/deep/**', 'features/a.ts'], FEATURES],
    [
      ['features', '!features/deep'],
      ['features/a.ts', 'features/b.service.js'],
    ],
    [
      ['!**/deep', 'features/**'],
      ['features/a.ts', 'features/b.service.js'],
    ],
    [['features', '!**/deep/**', '!features/a.js'], ['features/b.service.js']],
    [
      ['features', '!**/*.service.js'],
      ['features/a.ts', 'features/deep/c.mts'],
    ],
    [
      ['{features,routes}/**', '!features'],
      ['routes/[id]/page.ts', 'routes/i/page.ts'],
    ],
    [['../shared', '!**/*.fake.ts'], ['../shared/e.ts']],
  ])('%j finds %j', async (patterns, files) => expect(await find(...patterns)).toEqual(files));

  it('never finds the scanning file', async () => {
    expect(await filesFound({ caller: `${base}/main.ts` }, ['**'])).not.toContain('main.ts');
    expect(await find('**')).toContain('main.ts');
  });

  it('scans a project that itself lies in a test folder', async () => {
    expect(await filesFound({ base: `${base}/features/__tests__` }, ['.'])).toEqual(['index.js']);
  });

  it('finds one of a source and its output', async () => {
    const both = new Project(empty('a.ts', 'a.js', 'b.mts', 'b.mjs', 'c.ts', 'c.mjs'));
    expect(await filesFound({ base: both.root }, ['.', 'a.ts'])).toEqual(['a.js', 'b.mjs', 'c.mjs', 'c.ts']);
  });
});

describe('a pattern that finds no file', () => {
  it('is an error that names the base, the pattern and the nearest folder', async () => {
    const error = await rejectionOf(find('features', 'features/odrers/**'));
    expect(error).toMatchObject({
      code: 'no-files',
      base,
      pattern: 'features/odrers/**',
      nearest: `${base}/features`,
    });
    expect(error.message).toBe(
      [
        `The pattern "features/odrers/**" found no file in ${base}.`,
        `  ${base}/features/odrers does not exist.`,
        `  The nearest folder that exists is ${base}/features.`,
        '  If it may find nothing, pass { optional: true } as the last argument of from().',
      ].join('\n'),
    );
  });

  it('is reported together with the others', async () => {
    expect((await rejectionOf(find('x', 'y/*'))).problems.map((problem) => problem.pattern)).toEqual([
      'x',
      'y/*',
    ]);
  });

  it('is fine when optional', async () => {
    expect(await filesFound({ base }, ['none/**'], { optional: true })).toEqual([]);
  });

  it.each([
    [['routes/*'], 'It matches only folders. For the files in them, write "routes/*/**".'],
    [['features/*.test.js'], 'It matches features/a.test.js, but tests,'],
    [['features/__mocks__'], 'Files in __tests__ and __mocks__ are never scanned.'],
    [['features', '!features'], 'A "!" pattern excludes every file that it matches.'],
    [['!features'], 'from("!features") only excludes.'],
  ])('says why %j does', async (patterns, hint) => {
    expect((await rejectionOf(find(...patterns))).message).toContain(hint);
  });
});

describe('links', () => {
  const linked = new Project(empty('plugins/own.js', 'store/pay/index.js', 'store/unrelated.js', 'other.js'));
  link(linked, 'plugins/pay', 'store/pay');
  link(linked, 'plugins/pay-again', 'store/pay');
  link(linked, 'plugins/alias.js', 'plugins/own.js');
  link(linked, 'plugins/dangling.js', 'missing.js');
  link(linked, 'plugins/circular', 'plugins/circular');
  link(linked, 'store/pay/parent', 'store');
  link(linked, 'store/pay/back', 'plugins');
  link(linked, 'store/pay/root', '.');

  it.each(['plugins', 'plugins/**/[a-z]*.js'])(
    'give each real file once, and never lead upwards, with %s',
    async (pattern) => {
      expect(await filesFound({ base: linked.root }, [pattern])).toEqual([
        'plugins/own.js',
        'store/pay/index.js',
      ]);
    },
  );

  it('do not bring back what is excluded', async () => {
    expect(await filesFound({ base: linked.root }, ['plugins', '!store'])).toEqual(['plugins/own.js']);
  });

  it.each(['in', 'in/**/?.js'])(
    'end between folders that all link to each other, with %s',
    async (pattern) => {
      const names = [...'abcdefghijklmn'];
      const web = new Project(empty(...names.map((name) => `${name}/${name}.js`)));
      for (const from of ['in', ...names]) for (const to of names) link(web, `${from}/to-${to}`, to);
      expect(await filesFound({ base: web.root }, [pattern])).toHaveLength(names.length);
    },
  );
});
