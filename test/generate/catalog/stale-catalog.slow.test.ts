import { readFileSync, rmSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { Project } from '../../support/project.js';

const CLI = 'node_modules/scanwire/dist/cli.js';

// For this target, tsc sets a static field by a statement, which could as well attach a mark.
const project = new Project({
  'src/garden/beds.ts': `import type { Hose } from 'hoses';
    import type { Soil } from '../soil.js';
    export class Compost implements Soil { static heaps = 2; }
    export class Bed { constructor(readonly soil: Soil, readonly hose?: Hose) {} }`,
  'src/soil.ts': 'export interface Soil {}',
  'src/wiring.ts': `import { scan } from 'scanwire';
    export default scan(import.meta).from('garden').addClasses().asSelfWithInterfaces();`,
  'src/app.ts': `import catalog from './catalog.js';
    import wiring from './wiring.js';
    export default wiring.using(catalog);`,
  'node_modules/hoses/package.json': '{ "name": "hoses" }',
  'node_modules/hoses/index.js': '',
  'node_modules/@types/hoses/package.json': '{ "name": "@types/hoses" }',
  'node_modules/@types/hoses/index.d.ts': 'export interface Tube {} export interface Hose extends Tube {}',
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      target: 'es2020',
      module: 'nodenext',
      declaration: true,
      outDir: 'dist',
      skipLibCheck: true,
      types: [],
    },
  }),
});

beforeAll(() => {
  project.install().run(CLI, 'generate', 'src/wiring.ts', '--out', 'src/catalog.ts');
  project.run('tsc');
});

test('a catalog of the sources is current for their build, also where type packages are not installed', () => {
  expect(project.attempt([CLI, 'check', 'dist/app.js'])).toMatchObject({
    stdout: expect.not.stringContaining('stale'),
    status: 0,
  });
  rmSync(project.path('node_modules/@types'), { recursive: true });
  expect(project.attempt([CLI, 'check', 'dist/app.js'])).toMatchObject({
    stdout: expect.not.stringContaining('stale'),
    status: 0,
  });
});

test('a build whose constructor has changed since makes it stale', () => {
  const types = readFileSync(project.path('dist/garden/beds.d.ts'), 'utf8');
  project.write({
    'dist/garden/beds.d.ts': types.replace('constructor(soil: Soil', 'constructor(soil: Soil[]'),
  });
  const { status, stdout } = project.attempt([CLI, 'check', 'dist/app.js']);
  expect(stdout).toContain('has other constructor parameters');
  expect(status).toBe(1);
});
