import { scan } from 'scanwire';
import { expect, it } from 'vitest';
import { openDisk } from '../../src/disk/disk-source.js';
import { rejectionOf } from '../support/errors.js';
import { Project } from '../support/project.js';
import { empty } from './support.js';

const { root } = new Project({
  ...empty('features/legacy/job.js', 'features/mail.fake.js', 'features/locks/a.js', 'features/orders.js'),
  ...empty('tasks/reports/dailyReport.js', 'tasks/reports/mailTask.js', 'tasks/report/README.md'),
  ...empty('node_modules/@shop/orders/index.js', 'node_modules/@shop/legacy/index.js'),
  'node_modules/@shop/orders/package.json': '{}',
  'node_modules/@shop/legacy/package.json': '{}',
});

function warningsFor(patterns: string[], more = {}, base = root) {
  const warnings = [];
  const kind = patterns[0].startsWith('@') ? 'packages' : 'files';
  const modules = openDisk({ base, cache: false, onWarning: (warning) => warnings.push(warning) }).find({
    kind,
    patterns,
    ...more,
  });
  return [...warnings, ...modules.flatMap((module) => module.warning ?? [])];
}

it.each([
  ['features', '!legacy', '!**/legacy'],
  ['features', '!*.fake.js', '!**/*.fake.js'],
  ['features', '!features/legcy', '!features/legacy'],
  ['features', '!feature/legacy/**', '!features/legacy/**'],
  ['features', '!**/Legacy', '!**/legacy'],
  ['features', '!**/*.fakes.ts', '!**/*.fake.ts'],
  ['features', '!features/leg*', '!features/leg*/**'],
  ['features', '!**/(legacy|old)', '!**/(legacy|old)/**'],
  ['features', '!lgeacy', '!**/legacy'],
  ['features', '!src/features/legacy', '!features/legacy'],
  ['features', '!/features/legacy', '!**/features/legacy'],
  ['features', '!features\\legacy', '!features/legacy'],
  ['features', '!**/*.fake', '!**/*.fake.ts'],
  ['features', '!**/{locks,legcy}', '!**/{locks,legacy}'],
  ['{features,jobs}/**', '!legacy', '!**/legacy'],
  ['@shop/*', '!@shpo/legacy', '!@shop/legacy'],
  ['@shop/*', '!@shop/lgeacy*', '!@shop/legacy*'],
  ['@shop/*', '!legacy', '!@shop/legacy'],
  ['@shop/*', '!@shop/lgeacy', '!@shop/legacy'],
])('warns that beside %s, %s excludes nothing where %s would', (included, pattern, meant) => {
  expect(warningsFor([included, pattern])).toMatchObject([{ code: 'idle-exclusion', pattern, meant }]);
  expect(warningsFor([included, meant])).toEqual([]);
  expect(warningsFor([included, pattern], { optional: true })).toHaveLength(1);
});

it('takes a wildcard at the top for a slip in the sources, which lack no file that a build may', () => {
  const sources = new Project(empty('mail/smtp.ts', 'mail/smtp.fake.ts'));
  expect(warningsFor(['**', '!*.fake.ts'], {}, sources.root)).toMatchObject([{ meant: '!**/*.fake.ts' }]);
});

it('warns of a plugin that was meant to be left out', () => {
  expect(warningsFor(['features/*', '!legacy'], { isolate: true })).toMatchObject([{ meant: '!**/legacy' }]);
});

it.each([
  ['features', '!**/*.stub.ts'],
  ['features', '!**/mocks'],
  ['features', '!features/generated'],
  ['features', '!**/node_modules'],
  ['features', '!features/legacy', '!features/legacy/job.js'],
  ['**', '!legacy'],
  ['**', '!*.fake.js'],
  ['features', '!features/jobs', '!**/jobs'],
  ['features', '!scripts/legacy'],
  ['tasks', '!tasks/*'],
  ['tasks', '!tasks/report'],
  ['@shop/*', '!@shop/testing'],
])('is quiet about %s without %s, which may exist in another build', (...patterns) => {
  expect(warningsFor(patterns)).toEqual([]);
});

it.each([
  ['features/{locks,legcy}/**', 'legcy', 'legacy'],
  ['**/(ordres|job).js', 'ordres', 'orders'],
  ['features/{locks,legac}/**', 'legac', 'legacy'],
  ['tasks/**/*{Task,Reprot}.js', 'Reprot', 'Report'],
  ['@shop/{orders,legcy}', 'legcy', 'legacy'],
])('warns of the misspelt choice in %s', (pattern, choice, meant) => {
  expect(warningsFor([pattern])).toMatchObject([{ code: 'idle-choice', pattern, choice, meant }]);
  expect(warningsFor([pattern.replace(choice, meant)])).toEqual([]);
  expect(warningsFor([pattern], { optional: true })).toEqual([]);
});

it.each([
  'features/{locks,billing}/**',
  'features/{legacy,mocks}/**',
  '**/{order,orders}.js',
  'features/{locks,order}/**',
  'features/*.{fake,order}.js',
])('is quiet about the choice in %s that may exist in another build', (pattern) =>
  expect(warningsFor([pattern])).toEqual([]),
);

it('accepts an exclusion by the handler that its message shows, which accepts no other', async () => {
  const classesBeside = (pattern, onWarning?) =>
    scan(root, { cache: false, onWarning }).from('features', pattern).addClasses().optional().classes();
  const { message } = await rejectionOf(classesBeside('!features/lock'));
  const onWarning = new Function(`return ${/onWarning: (.*)/.exec(message)[1]}`)();
  expect(await classesBeside('!features/lock', onWarning)).toEqual([]);
  expect((await rejectionOf(classesBeside('!features/legcy', onWarning))).code).toBe('idle-exclusion');
});
