import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Project } from '../../support/project.js';
import { SHOP, generateCatalog, scanOf, shopWiring, textOf } from './support.js';

async function specifiersIn(project: Project, name: string, wiring: unknown = shopWiring(project)) {
  await generateCatalog(wiring, { out: project.path(name) });
  return [...textOf(project, name).matchAll(/^import (?!type ).* from '(.*)';$/gm)].map((match) => match[1]);
}

function link(project: Project, path: string, target: string) {
  mkdirSync(dirname(project.path(path)), { recursive: true });
  symlinkSync(project.path(target), project.path(path), 'junction');
}

/** What a catalog's imports come to when Node, or a tool, runs it. */
function valuesIn(project: Project, name: string, ...tool: string[]) {
  project.write({
    'show.mjs': `import loaded from './${name}';
      const { values } = loaded.default ?? loaded;
      console.log(Object.values(values).map((value) => value.name).join());`,
  });
  return project.run(...tool, 'show.mjs').trim();
}

describe('the ending of an import', () => {
  test.each([
    ['catalog.ts', '.js', '.js'],
    ['catalog.ts', '.ts', '.ts'],
    ['catalog.ts', '', ''],
    ['catalog.mts', '', '.js'],
    ['catalog.mjs', '.js', '.ts'],
  ])('in %s, beside imports that end in "%s", is "%s"', async (name, used, expected) => {
    const project = new Project({
      ...SHOP,
      'main.ts': `import {\n  SqlStore,\n} from './features/store${used}';`,
    });
    expect(await specifiersIn(project, name)).toEqual([
      `./features/orders${expected}`,
      `./features/store${expected}`,
    ]);
  });

  test('follows the scanned files when the catalog has no neighbours', async () => {
    const files = Object.entries(SHOP).map(([name, text]) => [name, text.replace('.js', '.ts')]);
    const project = new Project(Object.fromEntries(files));
    expect(await specifiersIn(project, 'generated/catalog.ts')).toContain('../features/store.ts');
  });
});

describe('CommonJS', () => {
  const files = {
    'features/whole.cjs': 'module.exports = class Whole {};',
    'features/compiled.cjs': `Object.defineProperty(exports, '__esModule', { value: true });
      class Main {} class Named {} exports.default = Main; exports.Named = Named;`,
    'features/hidden.cjs': 'module.exports = (() => ({ Hidden: class Hidden {} }))();',
  };

  test.each(['catalog.mjs', 'catalog.cjs', 'catalog.js'])(
    'gives a %s each class, however it is exported',
    async (name) => {
      const project = new Project({ ...files, 'package.json': '{ "name": "app" }' });
      await generateCatalog(scanOf(project).from('features').addClasses(), { out: project.path(name) });
      expect(valuesIn(project, name).split(',').sort()).toEqual(['Hidden', 'Main', 'Named', 'Whole']);
      expect(textOf(project, name).includes('require(')).toBe(name !== 'catalog.mjs');
    },
  );
});

test('a catalog in each kind of TypeScript file passes the strictest compiler, and runs', async () => {
  const project = new Project({
    'features/modern.mts': `import type { Untyped } from '../legacy.cjs';
      export namespace Inside { export class Modern { constructor(_: Untyped) {} } }`,
    'features/classic.cts': 'class Classic {}\nexport = Classic;',
    'features/plain.cjs': 'exports.Plain = class Plain {};',
    'legacy.cjs': 'exports.Untyped = class Untyped {};',
    'legacy.d.cts': 'export declare class Untyped {}',
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        ...{ module: 'NodeNext', strict: true, noUnusedLocals: true, verbatimModuleSyntax: true, types: [] },
        ...{ declaration: true, isolatedDeclarations: true, noPropertyAccessFromIndexSignature: true },
      },
    }),
  });
  const wiring = scanOf(project, {
    import: (url: string) =>
      url.endsWith('.cts') ? { default: class Classic {} } : import(/* @vite-ignore */ url),
  })
    .from('features')
    .addClasses();
  for (const name of ['a.ts', 'b.mts', 'c.cts']) await generateCatalog(wiring, { out: project.path(name) });
  project.run('tsc');
  for (const name of ['a.js', 'b.mjs', 'c.cjs'])
    expect(valuesIn(project, name)).toBe('Classic,Modern,Plain,Untyped');
});

describe('packages', () => {
  const manifest = (name: string, exports: unknown = './index.js') =>
    JSON.stringify({ name, type: 'module', exports });

  function workspace() {
    const project = new Project({
      'app/package.json': manifest('@shop/app'),
      'orders/package.json': manifest('@shop/orders'),
      'orders/index.js': "export * from './orders.js';",
      'orders/index.d.ts': "export * from './orders.js';",
      'orders/orders.js': 'export class Orders {}',
      'orders/orders.d.ts': `import type { Driver } from 'driver';
        export declare class Orders { constructor(driver: Driver); }`,
      'orders/node_modules/driver/package.json': manifest('driver'),
      'orders/node_modules/driver/index.js': 'export class Driver {}',
      'orders/node_modules/driver/index.d.ts': 'export declare class Driver {}',
    });
    link(project, 'app/node_modules/@shop/orders', 'orders');
    return project;
  }

  async function generateIn(project: Project) {
    project.install().write({
      'app/wiring.js': `import { scan } from 'scanwire';
        export default scan(import.meta).fromPackages('@shop/*').addClasses();`,
    });
    project.run('node_modules/scanwire/dist/cli.js', 'generate', 'app/wiring.js', '--out', 'app/catalog.js');
    return textOf(project, 'app/catalog.js').match(/^import .*/gm);
  }

  test('are imported by name, or by path where the application cannot name them', async () => {
    const project = workspace();
    expect(await generateIn(project)).toEqual([
      "import { Orders } from '@shop/orders';",
      "import { Driver } from '../orders/node_modules/driver/index.js';",
    ]);
    expect(valuesIn(project, 'app/catalog.js')).toBe('Orders,Driver');
  });

  test('are imported from their sources while they are not built', async () => {
    const project = new Project({
      'package.json': '{ "workspaces": ["app", "orders"] }',
      'app/package.json': manifest('@shop/app'),
      'orders/package.json': manifest('@shop/orders', './dist/index.js'),
      'orders/src/index.ts': 'export class Orders {}',
    });
    link(project, 'node_modules/@shop/orders', 'orders');
    expect(await generateIn(project)).toEqual(["import { Orders } from '../orders/src/index.ts';"]);
  });

  test('are imported by name when a class and the application see the same copy', async () => {
    const project = workspace();
    link(project, 'app/node_modules/driver', 'orders/node_modules/driver');
    expect(await generateIn(project)).toContain("import { Driver } from 'driver';");
  });

  test('are not mistaken for another version that the application has', async () => {
    const project = workspace().write({
      'app/node_modules/driver/package.json': manifest('driver'),
      'app/node_modules/driver/index.js': 'export class Driver {}',
    });
    expect(await generateIn(project)).toContain(
      "import { Driver } from '../orders/node_modules/driver/index.js';",
    );
  });
});
