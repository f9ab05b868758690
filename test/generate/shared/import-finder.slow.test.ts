import { mkdirSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { rejectionOf } from '../../support/errors.js';
import { Project } from '../../support/project.js';
import { generateCatalog, scanOf, textOf } from '../catalog/support.js';
import { complaints } from '../compiled/type-check.js';

describe('a path that Node would read as another URL', () => {
  const CLI = 'node_modules/scanwire/dist/cli.js';

  function projectWith(file: string) {
    return new Project({
      [`stock/${file}.cjs`]: 'exports.Crate = class Crate {};',
      'wiring.js': `import { scan } from 'scanwire';
        export default scan(import.meta).from('stock').addClasses();`,
    }).install();
  }

  describe.each(['generate', 'compile'])('by %s', (command) => {
    test.each(['10% more', 'a\tb', 'a\nb', 'a\rb'])('is refused for an ES module: %j', (file) => {
      const { status, stderr } = projectWith(file).attempt([CLI, command, 'wiring.js', '--out', 'out.mjs']);
      expect(stderr).toContain(`A generated file cannot import ${JSON.stringify(`stock/${file}.cjs`)}`);
      expect(status).toBe(3);
    });

    test.each([
      ['out.cjs', '10% more\t\n\r '],
      ['out.mjs', ' ä "b" <c> {d} ^e| \u0001 \u2028 '],
    ])('is imported by %s where that finds the file', (out, file) => {
      const project = projectWith(file).write({
        'main.js': `import * as made from './${out}';
          const { values, createProvider } = made.default ?? made;
          console.log((values?.Crate ?? createProvider().get('Crate').constructor).name);`,
      });
      project.run(CLI, command, 'wiring.js', '--out', out);
      expect(project.run('main.js')).toBe('Crate\n');
    });
  });

  test('is refused when it ends in a space, as it may without its extension', async () => {
    const project = new Project({
      'stock/crate .ts': 'export class Crate {}',
      'stock/box.ts': '',
      'main.ts': "import {} from './stock/box';",
    });
    const wiring = scanOf(project, { import: () => ({ Crate: class {} }) }).from('stock');
    const error = await rejectionOf(
      generateCatalog(wiring.addClasses(), { out: project.path('catalog.ts') }),
    );
    expect(error.message).toContain('A generated file cannot import "stock/crate .ts"');
  });

  test('may still hold a type, which only the compiler reads', async () => {
    const project = new Project({
      'C# 100%/crate.ts': 'export interface Crate { size: number }',
      'stock/truck.ts': `import type { Crate } from '../C# 100%/crate.js';
        export class Truck { constructor(readonly crate: Crate) {} }`,
    });
    await generateCatalog(scanOf(project).from('stock').addClasses(), { out: project.path('catalog.ts') });
    expect(textOf(project)).toContain("import type { Crate } from './C# 100%/crate.js';");
    expect(complaints([project.path('catalog.ts')])).toEqual([]);
  });
});

describe('a type of another package', () => {
  const TYPES = `export interface Route {} export interface Stop {} export interface Fare {}
    export interface Secret {} export namespace Maps { export interface Tile {} }`;

  /** The imports that a catalog takes for these types, in a workspace whose package has these files. */
  async function typeImports(exports: object, files: Record<string, string>, parameters: string) {
    const project = new Project({
      'app/package.json': '{ "name": "app", "type": "module" }',
      'app/lib/trip.ts': `import type * as transit from '@city/transit';
        export class Trip { constructor(${parameters}) {} }`,
      'transit/package.json': JSON.stringify({ name: '@city/transit', type: 'module', exports }),
      ...files,
    });
    mkdirSync(project.path('app/node_modules/@city'), { recursive: true });
    symlinkSync(project.path('transit'), project.path('app/node_modules/@city/transit'), 'junction');
    const out = project.path('app/catalog.ts');
    await generateCatalog(scanOf(project).from('app/lib').addClasses(), { out });
    expect(complaints([out]).filter((line) => line.includes('catalog.ts:'))).toEqual([]);
    return textOf(project, 'app/catalog.ts').match(/^import type .*/gm);
  }

  test.each([
    ['sources', 'ts', 'ts'],
    ['build', 'js', 'd.ts'],
  ])('is imported through the exports of its %s, by the name that it has there', async (_, code, types) => {
    const files = {
      [`transit/index.${code}`]: '',
      [`transit/fares.${code}`]: '',
      [`transit/types.${types}`]: `${TYPES} export {};`,
      [`transit/index.${types}`]: `export type { Route, Stop as Halt, Maps } from './types.js';
        export interface Trips { secret: import('./types.js').Secret }`,
      [`transit/fares.${types}`]: "export type { Fare } from './types.js';",
    };
    const parameters = `a: transit.Route, b: transit.Halt, c: transit.Maps.Tile,
      d: import('@city/transit/fares').Fare, e: import('../../transit/types.js').Secret`;
    expect(
      await typeImports({ '.': `./index.${code}`, './fares': `./fares.${code}` }, files, parameters),
    ).toEqual([
      "import type { Route, Halt, Maps } from '@city/transit';",
      "import type { Fare } from '@city/transit/fares';",
    ]);
  });

  test('is imported from its source where the application does so, though the package is built', async () => {
    const files = {
      'transit/src/index.ts': 'export class Line { private stops = 0; } export interface Plan { line: Line }',
      'transit/dist/index.js': 'export class Line {}',
      'transit/dist/index.d.ts':
        'export declare class Line { private stops; } export interface Plan { line: Line }',
    };
    const parameters = "plan: import('../../transit/src/index.js').Plan";
    expect(await typeImports({ '.': './dist/index.js' }, files, parameters)).toEqual([
      "import type { Plan } from '../transit/src/index.js';",
    ]);
  });
});
