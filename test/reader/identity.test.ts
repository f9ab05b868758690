import { describe, expect, it } from 'vitest';
import { installed, link, parametersOf, project, supertypesOf, typeOfParameter } from './project.js';

const taking = (specifier, name = 'Store') =>
  `import type { ${name} } from '${specifier}'; export class A { constructor(x: ${name}) {} }`;
const takenBy = (reader, file) => typeOfParameter(reader.classes(file).A).declaration;

const CONTRACTS = {
  'node_modules/@shop/contracts': link('contracts'),
  'contracts/package.json': { name: '@shop/contracts', type: 'module', main: './dist/index.js' },
  'contracts/src/index.ts': `export * from './store.js'; export { Store as OldStore } from './old/store.js';`,
  'contracts/src/store.ts': 'export interface Store {} export abstract class Port {}',
  'contracts/src/old/store.ts': 'export interface Store {}',
  'contracts/dist/index.js': '',
};
const BUILT = {
  'contracts/dist/index.d.ts': CONTRACTS['contracts/src/index.ts'],
  'contracts/dist/store.d.ts': 'export interface Store {} export declare abstract class Port {}',
  'contracts/dist/store.js': '',
  'contracts/dist/old/store.d.ts': 'export interface Store {}',
};
const BUNDLED = {
  'contracts/dist/index.d.ts': `interface Store$1 {} interface Store {} declare abstract class Port {}
    export { type Store as OldStore, Port, type Store$1 as Store };`,
};

describe('the id of a type', () => {
  it.each([
    ['one declaration file per source', BUILT],
    ['one bundled declaration file', BUNDLED],
  ])('is the same by path, alias, package name and copy, in a build with %s', (_, build) => {
    const copy = Object.entries({ ...CONTRACTS, ...build })
      .filter(([file]) => /^contracts\/(dist|package)/.test(file))
      .map(([file, text]) => [`plugin/node_modules/@shop/${file}`, text]);
    const users = ['path.ts', 'alias.ts', 'name.ts', 'plugin/main.ts'];
    const reader = project({
      ...CONTRACTS,
      ...build,
      ...Object.fromEntries(copy),
      'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./contracts/src/*'] } } },
      'path.ts': taking('./contracts/src/store.js'),
      'alias.ts': taking('@/index'),
      'name.ts': taking('@shop/contracts'),
      'plugin/main.ts': taking('@shop/contracts'),
      'old-path.ts': taking('./contracts/src/old/store.js'),
      'old-name.ts': taking('@shop/contracts', 'OldStore'),
    });
    expect(users.map((file) => takenBy(reader, file).id)).toEqual(users.map(() => '@shop/contracts#Store'));
    expect(new Set(users.map((file) => takenBy(reader, file).file)).size).toBe(3);
    expect(takenBy(reader, 'old-path.ts').id).toBe('@shop/contracts#OldStore');
    expect(takenBy(reader, 'old-name.ts').id).toBe('@shop/contracts#OldStore');
  });

  it('is the same in the source and the build of an application, and from any base', () => {
    const reader = project({
      'src/orders/store.ts': 'export interface Store {}',
      'src/orders/a.ts': taking('./store.js'),
      'dist/orders/store.d.ts': 'export interface Store {}',
      'dist/orders/a.d.ts': taking('./store.js'),
      'dist/orders/a.js': '',
    });
    const inner = reader.open({ base: reader.path('src/orders') });
    const found = [
      takenBy(reader, 'src/orders/a.ts'),
      takenBy(reader, 'dist/orders/a.js'),
      takenBy(inner, 'src/orders/a.ts'),
    ];
    expect(found.map(({ id }) => id)).toEqual(Array(3).fill('app:orders/store#Store'));
    expect(found.map(({ file }) => file)).toEqual([
      'src/orders/store.ts',
      'dist/orders/store.d.ts',
      'store.ts',
    ]);
  });

  it('differs between namesakes, whatever folders and plugins they are in', () => {
    const folders = ['', 'src/', 'lib/', 'src/lib/', 'src/types/', 'src/a/', 'src/b/'];
    const plugins = ['one', 'two', 'three', 'four', 'five'].map((name) => `plugins/${name}/`);
    const source = 'export interface Store {} export class A { constructor(x: Store) {} }';
    const files = [...folders, ...plugins].map((folder) => `${folder}index.ts`);
    const reader = project({
      ...Object.fromEntries(files.map((file) => [file, source])),
      'plugins/one/package.json': { name: 'plugin' },
      'plugins/two/package.json': { name: 'plugin' },
      'plugins/three/package.json': { main: 'index.js' },
      'plugins/four/package.json': { type: 'module' },
      'plugins/five/package.json': { name: 'app' },
    });
    const ids = files.map((file) => takenBy(reader, file).id);
    expect(new Set(ids).size).toBe(files.length);
    expect(ids.join()).not.toContain(reader.root);
  });

  it('differs between two interfaces with the same members', () => {
    const { A } = project({
      'a.ts': 'interface R { id: 1 } interface W { id: 1 } export class A implements R, W {}',
    }).classes('a.ts');
    expect(A.supertypes.map(({ declaration }) => declaration.id)).toEqual(['app:a#R', 'app:a#W']);
  });
});

describe('the location of a class', () => {
  it('is the copy that its importer gets', () => {
    const reader = project({
      ...CONTRACTS,
      ...BUILT,
      'name.ts': taking('@shop/contracts', 'Port'),
      'path.ts': taking('./contracts/src/index.js', 'Port'),
    });
    expect(takenBy(reader, 'name.ts').location).toEqual({
      module: '@shop/contracts',
      importer: reader.path('name.ts'),
      path: ['Port'],
    });
    expect(takenBy(reader, 'path.ts').location).toEqual({
      module: reader.path('contracts/src/store.ts'),
      path: ['Port'],
    });
  });

  it("is the build when only a package's types point at its source", () => {
    const reader = project({
      ...CONTRACTS,
      'contracts/package.json': {
        name: '@shop/contracts',
        exports: { types: './src/index.ts', default: './dist/index.js' },
      },
      'name.ts': taking('@shop/contracts', 'Port'),
    });
    const scanned = reader.classes('contracts/src/store.ts').Port;
    const imported = takenBy(reader, 'name.ts');
    expect([scanned.location.module, imported.location.module]).toEqual([
      reader.path('contracts/src/store.ts'),
      '@shop/contracts',
    ]);
    expect(imported.id).toBe(scanned.id);
  });

  it('stays in the output folder when compiled code imports by a tsconfig alias', () => {
    const reader = project({
      'tsconfig.json': { compilerOptions: { outDir: 'dist', paths: { '@/*': ['./src/*'] } } },
      'src/port.ts': 'export class Port {}',
      'dist/port.d.ts': 'export declare class Port {}',
      'dist/port.js': '',
      'dist/a.d.ts': taking('@/port', 'Port'),
      'dist/a.js': '',
    });
    expect(takenBy(reader, 'dist/a.js').location).toEqual({
      module: reader.path('dist/port.js'),
      path: ['Port'],
    });
  });

  it('is the scanned entry point when the declaration files lie apart from it', () => {
    const reader = project({
      'types/index.d.ts': `export { A as Renamed } from './a.js';`,
      'types/a.d.ts': 'export declare class A {}',
      'types/a.js': '',
      'esm/index.js': 'class A {} export { A as Renamed };',
    });
    const { A } = reader.classes('esm/index.js', 'types/index.d.ts');
    expect([A.location, A.mayHaveMarks]).toEqual([
      { module: reader.path('esm/index.js'), path: ['Renamed'] },
      false,
    ]);
  });

  it('is absent when no value can be imported', () => {
    const { A } = project({
      'ambient.d.ts': 'export declare class Ambient {}',
      'erased.ts': 'class Erased {} export type { Erased };',
      'a.ts': `import { Ambient } from './ambient'; import { Erased } from './erased'; class Local {}
        export class A { constructor(a: Ambient, b: Erased, c: Local) {} }`,
    }).classes('a.ts');
    expect([0, 1, 2].map((at) => typeOfParameter(A, at).declaration.location)).toEqual(
      Array(3).fill(undefined),
    );
  });
});

describe('a companion token', () => {
  it.each([
    ['a.ts', `import { token as make } from 'scanwire'; export const Clock = make<Clock>('Clock');`, true],
    ['a.d.ts', `export declare const Clock: import('scanwire').Token<Clock>;`, true],
    ['a.ts', `export const Clock = Symbol('Clock');`, false],
    ['a.ts', `const token = () => 1; export const Clock = token();`, false],
  ])('is looked for in %s: %s', (file, source, isToken) => {
    const reader = project({
      [file]: `${source} export interface Clock {}`,
      'a.js': '',
      'user.ts': taking('./a.js', 'Clock'),
    });
    const module = reader.path(file.replace('.d.ts', '.js'));
    expect(takenBy(reader, 'user.ts').location).toEqual(isToken ? { module, path: ['Clock'] } : undefined);
  });
});

describe('a type from a package', () => {
  const SOURCE = `import type { Pool } from 'pg'; import pg from 'pg'; import type { Logger } from 'pino';
    import { EventEmitter } from 'events'; import type { Readable } from 'node:stream';
    export class A { constructor(a: Pool, b: pg.Client, c: Logger, d: EventEmitter, e: Readable) {} }`;
  const EXPECTED = [
    ['pg#Pool', 'pg', true, 'pg Pool'],
    ['pg#Client', 'pg', true, 'pg Client'],
    ['pino#Logger', 'pino', true, undefined],
    ['node:events#EventEmitter', 'node:events', true, 'events EventEmitter'],
    ['node:stream#Readable', 'node:stream', true, 'node:stream Readable'],
  ];
  const facts = (A) =>
    A.parameters.map(({ dependency }) => {
      const { id, package: name, external, location } = dependency.type.declaration;
      return [id, name, external, location && `${location.module} ${location.path}`];
    });

  it('has the package that users import, and a location by that name', () => {
    const reader = project({
      ...installed('pg', 'pino', '@types/pg', '@types/node'),
      'a.ts': SOURCE,
    });
    expect(facts(reader.classes('a.ts').A)).toEqual(EXPECTED);
  });

  it('keeps its id where the types are not installed', () => {
    const reader = project({
      'node_modules/pg/package.json': { name: 'pg' },
      'node_modules/pg/index.js': 'module.exports = build();',
      'a.ts': SOURCE,
    });
    expect(facts(reader.classes('a.ts').A)).toEqual(
      EXPECTED.with(1, ['pg#Client', 'pg', true, 'pg default,Client']),
    );
  });

  it('has an alias when a package exports it under another name or from another package', () => {
    const { A } = project({
      'node_modules/core/package.json': { name: 'core' },
      'node_modules/core/index.d.ts': 'export interface Sink {}',
      'node_modules/kit/package.json': { name: 'kit' },
      'node_modules/kit/index.d.ts': `export { Sink as Output } from 'core';`,
      'a.ts': taking('kit', 'Output'),
    }).classes('a.ts');
    expect(typeOfParameter(A)).toMatchObject({ name: 'Sink', alias: { name: 'Output', package: 'kit' } });
  });

  it('gives its constructor and its supertypes to a subclass', () => {
    const reader = project({
      'node_modules/kit/package.json': { name: 'kit', types: 'types/index.d.ts', main: 'lib/index.js' },
      'node_modules/kit/lib/index.js': '',
      'node_modules/kit/types/index.d.ts': `export * from './base'; export { Db as Database } from './db';`,
      'node_modules/kit/types/db.d.ts': 'export declare class Db {}',
      'node_modules/kit/types/base.d.ts': `import { Db } from './db'; export interface Job {}
        export declare class Base implements Job { constructor(db: Db); }`,
      'a.ts': `import { Base } from 'kit'; export class A extends Base {}`,
    });
    const { A } = reader.classes('a.ts');
    expect([supertypesOf(A), parametersOf(A)]).toEqual([['Base', 'Job'], ['db: Db']]);
    expect(typeOfParameter(A).declaration.location).toEqual({
      module: 'kit',
      importer: reader.path('a.ts'),
      path: ['Database'],
    });
  });
});
