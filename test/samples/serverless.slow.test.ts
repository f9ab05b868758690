import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { repository } from '../support/built-package.js';
import { Project } from '../support/project.js';

const sample = join(repository, 'samples/serverless');
const project = new Project().install('@types/node');
cpSync(sample, project.root, { recursive: true, filter: (path) => path !== join(sample, 'node_modules') });

test('the committed file is what compiling writes today', () => {
  const compile = ['compile', 'src/wiring.ts', '--out', 'src/services.compiled.ts', '--check'];
  expect(project.attempt(['node_modules/scanwire/dist/cli.js', ...compile])).toEqual({
    status: 0,
    stdout: 'src/services.compiled.ts is up to date.\n',
    stderr: '',
  });
});

test('the sample passes its own compiler', () => {
  expect(project.run('tsc', '-p', '.')).toBe('');
});

test('it runs from one bundled file, with no node_modules and no generated code', () => {
  const platform = new Project({ 'invoke.mjs': readFileSync(project.path('invoke.mjs')) });
  const { metafile } = buildSync({
    absWorkingDir: project.root,
    entryPoints: ['src/handler.ts'],
    bundle: true,
    minify: true,
    platform: 'node',
    format: 'esm',
    metafile: true,
    outfile: platform.path('dist/handler.mjs'),
  });
  expect(Object.keys(metafile.inputs).filter((file) => /node_modules|wiring/.test(file))).toEqual([]);

  const invoke = (env) =>
    platform.attempt(['--disallow-code-generation-from-strings', 'invoke.mjs'], { env });
  expect(invoke({}).stderr).toContain('The input "linkSecret" is missing');
  expect(invoke({ LINK_SECRET: 'x' })).toEqual({
    status: 0,
    stderr: '',
    stdout: `[r1] save 56cb3ef8; POST / 201
{ status: 201, body: '56cb3ef8' }
[r2] find 56cb3ef8; GET /56cb3ef8 200
{ status: 200, body: 'https://example.com/a/long/path' }
[r3] find unknown; GET /unknown 404
{ status: 404, body: 'No such link' }
`,
  });
});
