import { expect, it } from 'vitest';
import { openDisk } from '../../src/disk/disk-source.js';
import { Project } from '../support/project.js';
import { empty } from './support.js';

const { root } = new Project({
  ...empty('features/legacy/job.js', 'features/mail.fake.js', 'features/locks/a.js', 'features/orders.js'),
  ...empty('node_modules/@shop/orders/index.js', 'node_modules/@shop/legacy/index.js'),
  'node_modules/@shop/orders/package.json': '{}',
  'node_modules/@shop/legacy/package.json': '{}',
});

function warningsFor(patterns: string[], more = {}) {
  const warnings = [];
  const kind = patterns[0].startsWith('@') ? 'packages' : 'files';
  openDisk({ base: root, cache: false, onWarning: (warning) => warnings.push(warning) }).find({
    kind,
    patterns,
    ...more,
  });
  return warnings;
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
  ['@shop/*', '!legacy', '!@shop/legacy'],
  ['@shop/*', '!@shop/lgeacy', '!@shop/legacy'],
])('warns that beside %s, %s excludes nothing where %s would', (included, pattern, meant) => {
  expect(warningsFor([included, pattern])).toMatchObject([{ code: 'idle-exclusion', pattern, meant }]);
  expect(warningsFor([included, meant])).toEqual([]);
  expect(warningsFor([included, pattern], { optional: true })).toEqual([]);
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
  ['@shop/*', '!@shop/testing'],
])('is quiet about %s without %s, which may exist in another build', (...patterns) => {
  expect(warningsFor(patterns)).toEqual([]);
});

it.each([
  ['features/{locks,legcy}/**', 'legcy', 'legacy'],
  ['**/(ordres|job).js', 'ordres', 'orders'],
])('warns of the misspelt choice in %s', (pattern, choice, meant) => {
  expect(warningsFor([pattern])).toMatchObject([{ code: 'idle-choice', pattern, choice, meant }]);
  expect(warningsFor([pattern.replace(choice, meant)])).toEqual([]);
});

it.each(['features/{locks,billing}/**', 'features/{legacy,mocks}/**', '**/{order,orders}.js'])(
  'is quiet about the choice in %s that may exist in another build',
  (pattern) => expect(warningsFor([pattern])).toEqual([]),
);
