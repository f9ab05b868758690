import { posix } from 'node:path';
import fc from 'fast-check';

/** The choices that a team makes when it lays out an application and the library beside it. */
export const layouts = fc.record({
  app: fc.constantFrom('.', 'server', 'apps/api'),
  source: fc.constantFrom('src', 'source/main', 'code', 'lib'),
  output: fc.constantFrom('dist', 'dist/server', 'build/esm', '.artifacts', 'target/js'),
  /** Where the output folder lies. Nx puts that of every project at the root. */
  outputAtRoot: fc.boolean(),
  rootDir: fc.constantFrom('source', 'project', 'inferred'),
  declarationDir: fc.constantFrom(undefined, 'types', 'typings/all'),
  config: fc.constantFrom('tsconfig.json', 'tsconfig.build.json', 'referenced'),
  /** Whether `paths` is declared in a base config at the root. */
  base: fc.boolean(),
  commonJs: fc.boolean(),
  library: fc.record({ source: fc.constantFrom('src', 'code'), output: fc.constantFrom('dist', 'out/node') }),
  /** How each of the application's consumers names the interfaces. */
  ways: fc.uniqueArray(fc.constantFrom('relative', 'paths', 'imports', 'self', 'rootDirs'), { minLength: 2 }),
  keepsSources: fc.boolean(),
});

export type Layout = typeof layouts extends fc.Arbitrary<infer Value> ? Value : never;

const relative = (from: string, to: string) =>
  `./${posix.relative(`/${from}`, `/${to}`)}`.replace('./../', '../');

/** The files of a layout, the tsconfig files to build in order, and the folders to scan. */
export function filesOf(layout: Layout) {
  const { app, library, ways } = layout;
  const at = (...parts: string[]) => posix.join(app, ...parts);
  const source = at(layout.source);
  const atRoot = layout.outputAtRoot && app !== '.';
  const outputFolder = (name: string) => (atRoot ? posix.join(name, app) : at(name));
  const outDir = outputFolder(layout.output);
  const built = layout.rootDir === 'project' ? posix.join(outDir, layout.source) : outDir;
  const type = layout.commonJs ? 'commonjs' : 'module';
  const common = { module: 'nodenext', target: 'es2022', strict: true, declaration: true, types: [] };

  // tsc needs a rootDir to map `imports` and `exports`, and a package's targets must lie inside it.
  const mapsTargets = layout.rootDir !== 'inferred' && !atRoot;
  const targets = (file: string) => ({
    ...(layout.declarationDir && {
      types: `${relative(app, built.replace(outDir, outputFolder(layout.declarationDir)))}/${file}.d.ts`,
    }),
    default: `${relative(app, built)}/${file}.js`,
  });
  const specifiers = {
    relative: '../ports/check.js',
    paths: '@app/ports/check.js',
    imports: mapsTargets ? '#ports/check' : '../ports/check.js',
    self: mapsTargets ? 'shop/check' : '../ports/check.js',
    rootDirs: './check.js',
  };

  const paths = (from: string) => ({ '@app/*': [`${relative(from, source)}/*`] });
  const shared = { ...common, rootDirs: ['features', 'ports'].map((each) => `${layout.source}/${each}`) };
  const editing = {
    extends: layout.base ? relative(app, 'tsconfig.base.json') : undefined,
    compilerOptions: { ...shared, paths: layout.base ? undefined : paths(app) },
    include: [layout.source],
  };
  const emitting = {
    outDir: relative(app, outDir),
    declarationDir: layout.declarationDir && relative(app, outputFolder(layout.declarationDir)),
    rootDir: { source: layout.source, project: '.', inferred: undefined }[layout.rootDir],
  };
  const whole = { ...editing, compilerOptions: { ...editing.compilerOptions, ...emitting } };
  const configs = {
    'tsconfig.json': { 'tsconfig.json': whole },
    'tsconfig.build.json': {
      'tsconfig.json': editing,
      'tsconfig.build.json': { extends: './tsconfig.json', compilerOptions: emitting },
    },
    referenced: {
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': whole,
    },
  }[layout.config];

  const files: Record<string, string | object> = {
    'package.json': { name: 'root', type, workspaces: ['packages/*'] },
    ...(layout.base && { 'tsconfig.base.json': { compilerOptions: { paths: paths('.') } } }),
    [at('package.json')]: {
      name: 'shop',
      type,
      workspaces: app === '.' ? ['packages/*'] : undefined,
      ...(mapsTargets && {
        imports: { '#ports/*': targets('ports/*') },
        exports: { './check': targets('ports/check') },
      }),
    },
    ...Object.fromEntries(Object.entries(configs).map(([name, config]) => [at(name), config])),
    [`${source}/ports/check.ts`]: 'export interface Check { run(): boolean }',
    [`${source}/ports/store.ts`]: 'export abstract class Store {}',
    // A namesake, which must stay a service of its own.
    [`${source}/features/other/check.ts`]:
      'export interface Check {} export class Unrelated implements Check {}',
    [`${source}/features/sql.ts`]: `import { Store } from '../ports/store.js'; export class Sql extends Store {}`,
    'packages/audit/package.json': { name: '@shop/audit', type, exports: `./${library.output}/index.js` },
    'packages/audit/tsconfig.json': {
      compilerOptions: { ...common, outDir: library.output },
      include: [library.source],
    },
    [`packages/audit/${library.source}/index.ts`]: `export * from './log.js';`,
    [`packages/audit/${library.source}/log.ts`]:
      'export interface Log {} export class FileLog implements Log {}',
  };
  for (const way of ways) {
    files[`${source}/features/by-${way}.ts`] = `
      import type { Log } from '@shop/audit';
      import type { Check } from '${specifiers[way]}';
      import type { Store } from '@app/ports/store.js';
      export class Check_${way} implements Check { run() { return true; } }
      export class Uses_${way} { constructor(public checks: Check[], public logs: Log[], public store?: Store) {} }`;
  }
  return {
    files: Object.fromEntries(
      Object.entries(files).map(([name, text]) => [
        name,
        typeof text === 'string' ? text : JSON.stringify(text),
      ]),
    ),
    builds: ['packages/audit/tsconfig.json', at(Object.keys(configs).at(-1)!)],
    sources: [source, `packages/audit/${library.source}`],
    built,
  };
}
