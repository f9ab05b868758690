import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Project } from '../support/project.js';

const CONFIG = `import scanwire from 'scanwire/vite';
  export default { plugins: [scanwire()] };`;

const WIRING = `import { scan } from 'scanwire';
  export default scan(import.meta).from('work (old) [v2]').addClasses();`;

function vitestIn(files: Record<string, string>) {
  const project = new Project({
    'work (old) [v2]/a.ts': 'export class A { constructor(readonly size: number = 1) {} }',
    'wiring.ts': WIRING,
    'own.test.ts': `import { expect, test } from 'vitest';
      import { A } from './work (old) [v2]/a.js';
      import wiring from './wiring.js';
      test('finds its own class', async () => expect((await wiring.classes())[0]).toBe(A));`,
    ...files,
  }).install('vite', 'vitest');
  const { status, stdout, stderr } = project.attempt(['node_modules/vitest/vitest.mjs', 'run']);
  return { status, output: stdout + stderr };
}

test("in Vitest a scan finds the test's own copy of a class, and its mocks", () => {
  const { status, output } = vitestIn({
    'vitest.config.ts': CONFIG,
    'mocked.test.ts': `import { expect, test, vi } from 'vitest';
      import wiring from './wiring.js';
      vi.mock('./work (old) [v2]/a.js', () => ({ A: class Fake {} }));
      test('finds the mock', async () => expect((await wiring.classes())[0].name).toBe('Fake'));`,
  });
  expect(output).toContain('Tests  2 passed (2)');
  expect(status).toBe(0);
});

test.each([
  ['an alias', `resolve: { alias: { core: import.meta.dirname + '/core/source.ts' } }`],
  ['a condition', `ssr: { resolve: { conditions: ['source'] } }, resolve: { conditions: ['source'] }`],
])('in Vitest a parameter gets the copy that %s gives its file', (_, setting) => {
  const project = new Project({
    'vitest.config.ts': CONFIG.replace('plugins', `${setting}, plugins`),
    'core/package.json': JSON.stringify({
      ...{ name: 'core', type: 'module' },
      exports: { source: './source.ts', types: './built.d.ts', default: './built.js' },
    }),
    'core/source.ts': 'export class Clock { isSource = true; }',
    'core/built.js': 'export class Clock {}',
    'core/built.d.ts': 'export declare class Clock {}',
    'features/orders.ts': `import { Clock } from 'core';
      export class Orders { constructor(readonly clock?: Clock) {} }`,
    'own.test.ts': `import { Clock } from 'core';
      import { ServiceCollection, scan } from 'scanwire';
      import { expect, test } from 'vitest';
      import { Orders } from './features/orders.js';
      test('has its clock', async () => {
        const services = new ServiceCollection().addSingleton(Clock);
        await scan(import.meta).from('features').addClasses().into(services);
        expect(services.build().get(Orders).clock).toEqual({ isSource: true });
      });`,
  }).install('vite', 'vitest');
  symlinkSync(project.path('core'), project.path('node_modules/core'), 'junction');
  expect(project.run('node_modules/vitest/vitest.mjs', 'run')).toContain('Tests  1 passed (1)');
});

test('without the plugin the same test fails', () => {
  const { status, output } = vitestIn({});
  expect(output).toContain('Tests  1 failed (1)');
  expect(status).toBe(1);
});

test("in Vite's server-side modules a scan shares the application's classes, and sees a new file", () => {
  const project = new Project({
    'vite.config.ts': CONFIG,
    'work (old) [v2]/a.ts': 'export class A {}',
    'wiring.ts': WIRING,
    'entry.ts': `import wiring from './wiring.js';
      import { A } from './work (old) [v2]/a.js';
      export const found = (await wiring.classes()).map((type) => (type === A ? 'own A' : type.name));`,
    'serve.mjs': `import { writeFileSync } from 'node:fs';
      import { setTimeout } from 'node:timers/promises';
      import { createServer } from 'vite';
      const server = await createServer({ logLevel: 'error', server: { middlewareMode: true, ws: false } });
      const found = async () => (await server.ssrLoadModule('/entry.ts')).found;
      console.log(String(await found()));
      while ((await found()).length < 2) {
        writeFileSync('work (old) [v2]/b.ts', 'export class B {}');
        await setTimeout(200);
      }
      console.log(String(await found()));
      await server.close();`,
  }).install('vite');
  expect(project.run('serve.mjs')).toBe('own A\nown A,B\n');
});
