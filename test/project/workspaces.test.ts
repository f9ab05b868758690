import { describe, expect, it } from 'vitest';
import { workspaceAround } from '../../src/project/workspaces.js';
import { filesFound } from '../disk/support.js';
import { rejectionOf } from '../support/errors.js';
import { Project } from '../support/project.js';

function workspace(files) {
  const project = new Project(files);
  for (const folder of ['libs/a', 'libs/old', 'app', 'other'])
    project.write({ [`${folder}/package.json`]: '{}' });
  return project;
}

describe('pnpm-workspace.yaml', () => {
  it.each([
    'packages:\n  # features\n  - \'libs/*\' # all\n\n  - app\n  - "!libs/old"\ncatalog:\n  - other\n',
    'onlyBuiltDependencies:\r\n- other\r\npackages:\r\n- libs/*\r\n- app\r\n- "!**/old"\r\n',
    "packages: [\n  'libs/*', app,\n  '!libs/old'\n]\n",
    '\uFEFF---\n  packages :\n    - >-\n      libs/a\n    - ./app/\n',
    'packages:\r  - libs/a\r  - app\r',
    'all: &all [libs/a, app]\npackages: *all\n',
    '{ "packages": ["libs/a", "app"] }',
    'packages: [libs/*/, app, "!libs/o*"]',
    Buffer.from('\uFEFFpackages: [libs/a, app]', 'utf16le'),
  ])('lists the packages in %j', (yaml) => {
    const project = workspace({ 'pnpm-workspace.yaml': yaml });
    expect(workspaceAround(project.path('app')).folders).toEqual([
      project.path('libs/a'),
      project.path('app'),
    ]);
  });

  it('leaves the list to package.json when it holds only settings', () => {
    const project = workspace({
      'pnpm-workspace.yaml': 'hoist: false',
      'package.json': '{ "workspaces": ["app"] }',
    });
    expect(workspaceAround(project.root).folders).toEqual([project.path('app')]);
  });
});

it.each([
  ['pnpm-workspace.yaml', '', 'no-packages', 'is empty.'],
  ['pnpm-workspace.yaml', '# packages:\n', 'no-packages', 'is empty.'],
  ['pnpm-workspace.yaml', 'package:\n  - libs/*', 'no-packages', 'lists no folder that has a package.json.'],
  ['pnpm-workspace.yaml', 'packages:\n\t- libs/*', 'invalid-workspace', 'is not valid YAML ('],
  ['pnpm-workspace.yaml', 'packages:\n  - libs/*\n  - !libs/old', 'invalid-workspace', 'is not valid YAML ('],
  ['pnpm-workspace.yaml', 'packages: libs/*', 'invalid-workspace', 'does not give its packages as a list'],
  [
    'pnpm-workspace.yaml',
    Buffer.from('packages: [app]', 'utf16le'),
    'invalid-workspace',
    'is not encoded as UTF-8',
  ],
  ['package.json', '{ "workspaces": "libs/*" }', 'invalid-workspace', 'does not give its packages as a list'],
  ['package.json', '{ "workspaces": ["lib/*"] }', 'no-packages', 'lists no folder that has a package.json.'],
  ['package.json', '', 'invalid-package', 'could not be read: it is empty.'],
])('names %s as the cause when it holds %j', async (file, content, code, reason) => {
  const project = workspace({ [file]: content });
  const error = await rejectionOf(
    filesFound({ base: project.path('app') }, ['@shop/*'], { kind: 'packages' }),
  );
  expect([error.code, error.message]).toEqual([
    code,
    expect.stringContaining(`${project.path(file)} ${reason}`),
  ]);
});
