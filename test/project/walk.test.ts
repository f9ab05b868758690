import fc from 'fast-check';
import fastGlob from 'fast-glob';
import { expect, it } from 'vitest';
import { Walk, matchAt } from '../../src/project/walk.js';
import { thrownBy } from '../support/errors.js';
import { Project } from '../support/project.js';
import { empty } from '../disk/support.js';

const folder = fc.constantFrom('a', 'b c', '.hidden', '[id]', '(x)', 'chart.js', 'é');
const file = fc.constantFrom(
  'a.ts',
  'b.js',
  '.c.ts',
  'd.service.ts',
  'service.ts',
  'e-x.mjs',
  'F.TS',
  '{g}.ts',
  'ts',
);
const path = fc
  .tuple(fc.array(folder, { maxLength: 3 }), file)
  .map(([folders, name]) => [...folders, name].join('/'));

it('finds what fast-glob finds, for the globs that it matches without it', () => {
  const globs = [
    '**',
    '*',
    '**/*',
    '*.ts',
    '**/*.{ts,js}',
    '**/*.service.ts',
    '**/*service.{ts,tsx}',
    '*-x.mjs',
    '**/a.ts',
    '**/service.{ts,js}',
  ];
  const property = fc.property(fc.array(path, { maxLength: 25 }), (paths) => {
    const { root } = new Project(empty(...paths));
    for (const glob of globs) {
      const found = new Walk(matchAt(root)!, glob).matches().map((entry) => entry.path);
      expect(found.sort()).toEqual(
        fastGlob.sync(glob, { cwd: root, onlyFiles: false, absolute: true }).sort(),
      );
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it.each(['**', '**/i*.js'])('does not look into node_modules for %s', (glob) => {
  const { root } = new Project(empty('a/index.js', 'a/node_modules/x/index.js'));
  const seen: string[] = [];
  const excludeNothing = (path: string) => {
    seen.push(path.slice(root.length + 1));
    return false;
  };
  new Walk(matchAt(root)!, glob, { excluded: excludeNothing }).matches();
  expect(seen.sort()).toEqual(['a', 'a/index.js', 'package.json']);
});

it('names a folder that cannot be listed', () => {
  const gone = new Project().path('gone');
  const error = thrownBy(() =>
    new Walk({ name: 'gone', path: gone, real: gone, folder: true }, '**').matches(),
  );
  expect(error).toMatchObject({ code: 'folder-unreadable', folder: gone, cause: { code: 'ENOENT' } });
});
