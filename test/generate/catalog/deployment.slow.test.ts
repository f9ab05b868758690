import { cpSync, readdirSync, rmSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { Project } from '../../support/project.js';
import { SHOP, generateCatalog, shopWiring } from './support.js';

/** Just above what was measured, so that growth is noticed. */
const GZIPPED_CEILING = 62_000;

function main(using: boolean) {
  return `import { ServiceCollection } from 'scanwire';
    import { OrderService } from './features/orders.js';
    import wiring from './wiring.js';
    ${using ? "import catalog from './catalog.js';" : ''}
    const services = new ServiceCollection();
    wiring${using ? '.using(catalog)' : ''}.into(services)
      .then(() => services.build().get(OrderService, 'OrderService'))
      .then((orders) => console.log(orders.constructor.name, orders.store.find(), orders.limit))
      .catch((error) => console.log(error.message));`;
}

const WIRED = 'OrderService found 3\n';
const project = new Project({
  ...SHOP,
  'features/orders.ts': `import type { Store } from '../shared/contracts.js';
    export class OrderService { constructor(readonly store: Store, readonly limit: number) {} }`,
  'wiring.ts': `import { scan } from 'scanwire';
    export default scan(import.meta).from('features')
      .addClasses((c) => c.endingWith('Service')).withKey((type) => type.name).withArguments({ limit: 3 })
      .addClasses((c) => c.endingWith('Store')).asImplementedInterfaces();`,
  'from-disk.ts': main(false),
  'from-catalog.ts': main(true),
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      module: 'NodeNext',
      strict: true,
      declaration: true,
      outDir: 'dist',
      skipLibCheck: true,
      types: [],
    },
  }),
});

beforeAll(async () => {
  await generateCatalog(shopWiring(project.install()), { out: project.path('catalog.ts') });
});

describe('a minified bundle', () => {
  function bundle(entry: string, platform: 'node' | 'browser') {
    const { outputFiles, metafile, warnings } = buildSync({
      entryPoints: [project.path(entry)],
      ...{ bundle: true, minify: true, format: 'esm', platform, write: false, metafile: true },
    });
    expect(warnings).toEqual([]);
    return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
  }

  test.each(['node', 'browser'] as const)(
    'for %s is wired by its catalog, though classes and parameters are renamed',
    (platform) => {
      const { code } = bundle('from-catalog.ts', platform);
      expect(code).not.toMatch(/class OrderService|OrderService=class|constructor\(store/);
      expect(new Project({ 'bundle.js': code }).run('bundle.js')).toBe(WIRED);
    },
  );

  test('holds neither parser nor globber, and stays small', () => {
    const { code, inputs } = bundle('from-catalog.ts', 'browser');
    const packages = inputs.flatMap((path) => /.*node_modules\/(.*)/.exec(path)?.[1] ?? []);
    expect(packages).toContain('scanwire/dist/index.js');
    expect(
      packages.filter((path) => !/^scanwire\/dist\/(index|chunk-\w+|platform-others)\.js$/.test(path)),
    ).toEqual([]);
    expect(gzipSync(code).length).toBeLessThan(GZIPPED_CEILING);
  });

  test('without a catalog says that it needs one', () => {
    const { code } = bundle('from-disk.ts', 'node');
    expect(new Project({ 'bundle.js': code }).run('bundle.js')).toContain(
      'Write a catalog with "scanwire generate"',
    );
  });
});

describe('with only dist and the production dependencies', () => {
  beforeAll(() => void project.run('tsc'));

  function deploy({ declarations }: { declarations: boolean }) {
    const server = new Project().install();
    cpSync(project.path('dist'), server.path('dist'), { recursive: true });
    for (const file of readdirSync(server.path('dist'), { recursive: true, encoding: 'utf8' }))
      if (!declarations && file.endsWith('.d.ts')) rmSync(server.path('dist', file));
    return server;
  }

  test('the application starts from declaration files', () => {
    expect(deploy({ declarations: true }).run('dist/from-disk.js')).toBe(WIRED);
  });

  test('the application starts from a catalog', () => {
    expect(deploy({ declarations: false }).run('dist/from-catalog.js')).toBe(WIRED);
  });

  test('with neither, the error names both', () => {
    const message = deploy({ declarations: false }).run('dist/from-disk.js');
    expect(message).toMatch(/\.d\.ts|declaration file/);
    expect(message).toContain('catalog');
  });
});
