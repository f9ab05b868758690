import { expect, it } from 'vitest';
import { locateBase } from '../../src/disk/base.js';
import { FileFinder } from '../../src/disk/find-files.js';
import { findPackages } from '../../src/disk/find-packages.js';
import { relativeTo } from '../../src/project/paths.js';
import { SpecifierResolver } from '../../src/project/specifier-resolver.js';
import { Project } from '../support/project.js';
import { empty } from './support.js';

const searchedIn = ({ folder, searched }) =>
  [...searched].map((path) => relativeTo(folder, path)).filter((path) => !path.startsWith('..'));

it('records each folder that a pattern listed, and the start of one that found nothing', () => {
  const base = locateBase({ base: new Project(empty('f/a/a.js', 'f/old/b.js', 'other/c.js')).root });
  const request = { kind: 'files', patterns: ['f', 'later/*', '!f/old'], optional: true } as const;
  new FileFinder(base, request, () => {}).modules();
  expect(searchedIn(base)).toEqual(['f', 'f/a', 'later']);
});

it('records where a new package of the workspace, or a new entry point, would appear', () => {
  const project = new Project({
    'package.json': '{ "workspaces": ["packages/*"] }',
    'packages/orders/package.json': '{ "name": "orders", "exports": { "./*": "./lib/*.js" } }',
    ...empty('packages/orders/lib/a.js', 'packages/draft/a.js'),
  });
  const base = locateBase({ base: project.root });
  const request = { kind: 'packages', patterns: ['order*'] } as const;
  findPackages(base, request, new SpecifierResolver(base, 'import'), () => {});
  expect(searchedIn(base).sort()).toEqual([
    'package.json',
    'packages',
    'packages/draft/package.json',
    'packages/orders/lib',
    'packages/orders/package.json',
  ]);
});
