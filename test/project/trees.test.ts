import { describe, expect, it } from 'vitest';
import { link, parametersOf, project, typeOfParameter } from '../reader/project.js';

const PORT = 'export class Port {}';
const taking = (specifier) =>
  `import type { Port } from '${specifier}'; export class A { constructor(port: Port) {} }`;
const declared = (source) => source.replace('class', 'declare class').replace(') {}', ');');
const compiled = (stem, types) => ({ [`${stem}.d.ts`]: declared(types), [`${stem}.js`]: '' });
const takenBy = (reader, file) => typeOfParameter(reader.classes(file).A).declaration;
const PATHS = { paths: { '@app/*': ['./src/*'] } };

describe('an alias in compiled code', () => {
  // prettier-ignore
  it.each([
    ['a tsconfig.build.json', 'dist/server', { 'tsconfig.json': { compilerOptions: PATHS }, 'tsconfig.build.json': { extends: './tsconfig.json', compilerOptions: { rootDir: 'src', outDir: 'dist/server' } } }],
    ['a tsconfig in a folder of its own', 'target', { 'config/tsconfig.json': { compilerOptions: { baseUrl: '..', ...PATHS, rootDir: '../src', outDir: '../target' } } }],
    ['a rootDir that tsc works out', 'target', { 'tsconfig.json': { compilerOptions: { ...PATHS, outDir: 'target' } } }],
    ['a rootDir that a file beside the sources moves up', 'target/src', { 'tsconfig.json': { compilerOptions: { ...PATHS, outDir: 'target' } }, 'tool.config.ts': '' }],
    ['a composite project', 'target/src', { 'tsconfig.json': { compilerOptions: { ...PATHS, outDir: 'target', composite: true }, include: ['src'] } }],
    ['another compiler than tsc', 'dist', { 'tsconfig.json': { compilerOptions: { ...PATHS, noEmit: true } } }],
  ])('stays in the output of %s, with and without the sources', (_, output, configs) => {
    const files = { ...configs, ...compiled(`${output}/ports/port`, PORT), ...compiled(`${output}/a`, taking('@app/ports/port.js')) };
    for (const sources of [{}, { 'src/ports/port.ts': PORT, 'src/a.ts': '' }]) {
      const reader = project({ ...files, ...sources });
      expect(takenBy(reader, `${output}/a.js`).location.module).toBe(reader.path(`${output}/ports/port.js`));
    }
  });

  it("leads to the output of another project, from an Nx workspace's base", () => {
    const config = (folder) => ({
      extends: '../../tsconfig.base.json',
      compilerOptions: { outDir: `../../dist/${folder}` },
      include: ['src'],
    });
    const reader = project({
      'tsconfig.base.json': { compilerOptions: { paths: { '@org/ports': ['./libs/ports/src/index.ts'] } } },
      'libs/ports/tsconfig.json': config('libs/ports'),
      'libs/ports/src/index.ts': PORT,
      'apps/api/tsconfig.json': config('apps/api'),
      'apps/api/src/a.ts': taking('@org/ports'),
      ...compiled('dist/libs/ports/index', PORT),
      ...compiled('dist/apps/api/a', taking('@org/ports')),
    });
    const { id, file } = takenBy(reader, 'dist/apps/api/a.js');
    expect([id, file]).toEqual([takenBy(reader, 'apps/api/src/a.ts').id, 'dist/libs/ports/index.d.ts']);
  });
});

it('takes no namesake in the output for a module that is not there', () => {
  const reader = project({
    'tsconfig.json': { compilerOptions: { ...PATHS, rootDir: 'src', outDir: 'dist' } },
    ...compiled('dist/port', PORT),
    ...compiled('dist/a', taking('@app/gone/port.js')),
  });
  expect(reader.classes('dist/a.js').A.parameters[0].dependency.kind).toBe('unknown');
});

it('finds a declaration file that tsc did not copy to the output', () => {
  const reader = project({
    'tsconfig.json': { compilerOptions: { rootDir: 'src', outDir: 'dist' } },
    'src/port.d.ts': declared(PORT),
    'src/a.ts': '',
    ...compiled('dist/a', taking('./port.js')),
  });
  expect(takenBy(reader, 'dist/a.js').file).toBe('src/port.d.ts');
});

it.each([
  [{ 'tsconfig.json': { compilerOptions: { rootDir: 'src', outDir: 'dist', declarationDir: 'types' } } }],
  [
    {
      'tsconfig.json': { compilerOptions: { rootDir: 'src', outDir: 'dist' } },
      'tsconfig.types.json': {
        compilerOptions: { rootDir: 'src', outDir: 'types', emitDeclarationOnly: true },
      },
    },
  ],
])('reads types that lie apart from the JavaScript, with %j', (configs) => {
  const reader = project({
    ...configs,
    'dist/a.js': '',
    'dist/port.js': '',
    'types/a.d.ts': declared(taking('./port.js')),
    'types/port.d.ts': declared(PORT),
  });
  expect(parametersOf(reader.classes('dist/a.js').A)).toEqual(['port: Port']);
  expect(takenBy(reader, 'dist/a.js').location.module).toBe(reader.path('dist/port.js'));
});

it("keeps to a bundler's output where it is not laid out as tsconfig says", () => {
  const reader = project({
    'package.json': { name: 'app', main: 'dist/index.js' },
    'tsconfig.json': { compilerOptions: { rootDir: '.', outDir: 'dist' } },
    'src/index.ts': `export * from './port.js';`,
    'src/port.ts': PORT,
    ...compiled('dist/index', PORT),
    'a.ts': taking('./src/port.js'),
    'b.ts': taking('./dist/index.js'),
  });
  expect([takenBy(reader, 'a.ts').id, takenBy(reader, 'b.ts').id]).toEqual(['app#Port', 'app#Port']);
});

describe("a package's own imports and name", () => {
  const APP = {
    'package.json': {
      name: 'app',
      imports: { '#*': './out/node/*.js' },
      exports: { './*': './out/node/*.js' },
    },
    'tsconfig.json': { compilerOptions: { rootDir: 'code', outDir: 'out/node' } },
    'code/port.ts': PORT,
  };

  it.each(['#port', 'app/port'])(
    'lead from %s to the source, and to the copy that runs once it is built',
    (specifier) => {
      const files = { ...APP, 'code/a.ts': taking(specifier) };
      const unbuilt = project(files);
      expect(takenBy(unbuilt, 'code/a.ts').location.module).toBe(unbuilt.path('code/port.ts'));
      const { file, location } = takenBy(
        project({ ...files, ...compiled('out/node/port', PORT) }),
        'code/a.ts',
      );
      expect([file, location.module]).toEqual(['code/port.ts', specifier]);
    },
  );

  it('follow a tsconfig in a folder of its own', () => {
    const reader = project({
      ...APP,
      ...compiled('out/node/port', PORT),
      'tsconfig.json': undefined,
      'config/tsconfig.json': { compilerOptions: { rootDir: '../code', outDir: '../out/node' } },
      'code/a.ts': taking('#port'),
    });
    expect(takenBy(reader, 'code/a.ts').file).toBe('code/port.ts');
  });

  it('may lead to another package', () => {
    const reader = project({
      'package.json': { imports: { '#db': 'db' } },
      'node_modules/db/package.json': { name: 'db' },
      ...compiled('node_modules/db/index', PORT),
      'a.ts': taking('#db'),
    });
    expect(takenBy(reader, 'a.ts')).toMatchObject({ id: 'db#Port', location: { module: '#db' } });
  });
});

it('reads the types for CommonJS in a folder whose package.json only says that it holds CommonJS', () => {
  const reader = project({
    'node_modules/dual/package.json': { exports: { import: './index.mjs', require: './index.cjs' } },
    'node_modules/dual/index.d.mts': declared(PORT),
    'node_modules/dual/index.d.cts': declared(PORT),
    'cjs/package.json': { type: 'commonjs' },
    ...compiled('cjs/a', taking('dual')),
  });
  expect(takenBy(reader, 'cjs/a.js').file).toMatch(/index\.d\.cts$/);
});

it('finds the source of a workspace package that is not built by its tsconfig', () => {
  const reader = project({
    'node_modules/ports': link('ports'),
    'ports/package.json': { name: 'ports', exports: './target/node/main.js' },
    'ports/tsconfig.json': { compilerOptions: { rootDir: 'code', outDir: 'target/node' } },
    'ports/code/main.ts': PORT,
    'a.ts': taking('ports'),
  });
  expect(takenBy(reader, 'a.ts')).toMatchObject({ id: 'ports#Port', file: 'ports/code/main.ts' });
});

const OUT = { 'tsconfig.json': { compilerOptions: { outDir: 'out' } } };

it.each([
  ['under an outDir', OUT, true],
  ['with a source map of TypeScript', { 'out/a.js.map': { sources: ['../src/a.ts'] } }, true],
  [
    'that allowJs copied',
    { 'tsconfig.json': { compilerOptions: { outDir: 'out', allowJs: true } }, 'src/a.js': '' },
    false,
  ],
  ['that was written by hand', {}, false],
  ['beside its source', { ...OUT, 'src/a.ts': '' }, true],
  ['that was copied among output', { ...OUT, 'src/main.ts': '' }, false],
  ['that was copied among deployed output', { ...OUT, 'out/main.d.ts': '' }, false],
  [
    'whose .d.ts was not deployed',
    { ...OUT, 'out/main.d.ts': '', 'out/a.js': 'export class A {\n}\n' },
    true,
  ],
])('tells whether JavaScript %s was compiled from TypeScript', (_, files, isCompiled) => {
  const { A } = project({ 'out/a.js': 'export class A {}', ...files }).classes('out/a.js');
  expect(Boolean(A.compiled)).toBe(isCompiled);
});
