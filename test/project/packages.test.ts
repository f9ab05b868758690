import { describe, expect, it } from 'vitest';
import { under } from '../disk/support.js';
import { project } from '../reader/project.js';

const SOURCE = 'export interface Store {} export class A implements Store {}';
const json = (value) => JSON.stringify(value);

/** The id of the Store in a file, for a scan from a folder. */
function idOf(made, base: string, file: string) {
  return made.open({ base: made.path(base) }).classes(file).A.supertypes[0].declaration.id;
}

describe.each([
  ['a package', { 'package.json': json({ name: 'shop' }), 'src/a.ts': SOURCE }, 'src'],
  ['a package without a name', { 'package.json': json({ private: true }), 'src/a.ts': SOURCE }, 'src'],
  ['a package with only a type', { 'package.json': json({ type: 'module' }), 'src/a.ts': SOURCE }, 'src'],
  [
    'a workspace',
    {
      'package.json': json({ name: 'shop', workspaces: ['apps/*'] }),
      'apps/api/package.json': json({ private: true }),
      'apps/api/a.ts': SOURCE,
    },
    'apps/api',
  ],
])('the ids of %s', (_, files, base) => {
  const idIn = (checkout: string, all) =>
    idOf(project(all), `${checkout}/${base}`, `${checkout}/${base}/a.ts`);

  it('are the same in a copy inside it', () => {
    const all = { ...files, ...under('work/fix', files), ...under('work/other', files) };
    expect([idIn('work/fix', all), idIn('.', all)]).toEqual(Array(2).fill(idIn('.', files)));
  });

  it('are the same in a repository that lies in another package, beside a second clone', () => {
    const clone = { ...files, '.git': 'gitdir: elsewhere' };
    expect(idIn('one', { ...under('one', clone), ...under('two', clone) })).toBe(idIn('.', files));
  });
});

it('keeps its name beside a copy, in a folder that only has packages installed', () => {
  const shop = { 'package.json': json({ name: 'shop' }), 'a.ts': SOURCE };
  const made = project({
    'package.json': { dependencies: {} },
    ...under('one', shop),
    ...under('two', shop),
  });
  expect(idOf(made, 'one', 'one/a.ts')).toBe('shop:a#Store');
});

it('tells plugins of one template apart, and alike from the host and from themselves', () => {
  const plugin = { 'package.json': json({ name: 'plugin' }), 'a.ts': SOURCE };
  const made = project({ '.git/HEAD': '', ...under('plugins/a', plugin), ...under('plugins/b', plugin) });
  const ids = ['app(plugins/a):a#Store', 'app(plugins/b):a#Store'];
  const plugins = ['plugins/a', 'plugins/b'];
  expect(plugins.map((folder) => idOf(made, '.', `${folder}/a.ts`))).toEqual(ids);
  expect(plugins.map((folder) => idOf(made, folder, `${folder}/a.ts`))).toEqual(ids);
});
