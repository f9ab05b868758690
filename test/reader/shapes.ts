import { link } from './project.js';

const STORE = 'export interface Store {}';
const user = (type) => `export class A implements ${type} { constructor(x: ${type}) {} }`;
const importing = (specifier) => `import { Store } from '${specifier}'; ${user('Store')}`;

const workspace = (manifest, files) => ({
  'node_modules/@shop/contracts': link('packages/contracts'),
  'packages/contracts/package.json': { name: '@shop/contracts', type: 'module', ...manifest },
  ...files,
  'main.ts': importing('@shop/contracts'),
});

/** In each, class `A` of `main` implements and takes one type, which is `found`. TypeScript cannot follow those `beyondChecker`. */
export const SHAPES = {
  'nested barrels and renamed re-exports': {
    files: {
      'deep/store.ts': STORE,
      'deep/other.ts': 'export interface Shop {}',
      'deep/index.ts': `export { Store as Shop } from './store';`,
      'middle.ts': `import { Shop as Local } from './deep'; export type { Local as Outer };`,
      'index.ts': `export * from './deep/other'; export type * from './middle';`,
      'main.ts': `import { Outer as Mine } from '.'; ${user('Mine')}`,
    },
    found: 'Store deep/store.ts',
  },
  'a barrel whose own export hides that of a star': {
    files: {
      'other.ts': STORE,
      'index.ts': `export * from './other'; ${STORE}`,
      'main.ts': importing('./index'),
    },
    found: 'Store index.ts',
  },
  'circular barrels': {
    files: {
      'one.ts': `export * from './two';`,
      'two.ts': `export * from './one'; export * from './store';`,
      'store.ts': STORE,
      'main.ts': importing('./one'),
    },
    found: 'Store store.ts',
  },
  ...Object.fromEntries(
    [
      ['./store', 'store.ts'],
      ['./store.js', 'store.ts'],
      ['./store.ts', 'store.ts'],
      ['./store.mjs', 'store.mts'],
      ['./store.cjs', 'store.cts'],
      ['./store.js', 'store.tsx'],
      ['./store', 'store.d.ts'],
      ['./store/', 'store/index.ts'],
      ['./user.store', 'user.store.ts'],
    ].map(([specifier, file]) => [
      `"${specifier}" for ${file}`,
      { files: { [file]: STORE, 'main.ts': importing(specifier) }, found: `Store ${file}` },
    ]),
  ),
  'tsconfig paths, inherited by extends': {
    files: {
      'config/base.json': '{ /* shared */ "compilerOptions": { "paths": { "@/*": ["../lib/*"], }, }, }',
      'tsconfig.json': { extends: './config/base.json' },
      'lib/store.ts': STORE,
      'main.ts': importing('@/store'),
    },
    found: 'Store lib/store.ts',
  },
  'a baseUrl folder that is named like a module of Node': {
    files: {
      'tsconfig.json': { compilerOptions: { baseUrl: 'src' } },
      'src/domain/index.ts': STORE,
      'main.ts': importing('domain'),
    },
    found: 'Store src/domain/index.ts',
  },
  'project references': {
    files: {
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': {
        include: ['src'],
        compilerOptions: { composite: true, paths: { '~/*': ['./src/*'] } },
      },
      'src/store.ts': STORE,
      'src/main.ts': importing('~/store'),
    },
    main: 'src/main.ts',
    tsconfig: 'tsconfig.app.json',
    found: 'Store src/store.ts',
  },
  'package imports': {
    files: {
      'package.json': { name: 'app', type: 'module', imports: { '#lib/*': './lib/*.js' } },
      'lib/store.ts': STORE,
      'main.ts': importing('#lib/store'),
    },
    found: 'Store lib/store.ts',
  },
  'package imports that point into an output folder that is not built': {
    files: {
      'package.json': { name: 'app', type: 'module', imports: { '#*': './dist/*.js' } },
      'src/store.ts': STORE,
      'main.ts': importing('#store'),
    },
    found: 'Store src/store.ts',
    beyondChecker: true,
  },
  'package exports': {
    files: {
      'node_modules/kit/package.json': {
        name: 'kit',
        exports: { './data': { types: './t/d.d.ts', default: './d.js' } },
      },
      'node_modules/kit/t/d.d.ts': STORE,
      'main.ts': importing('kit/data'),
    },
    found: 'Store node_modules/kit/t/d.d.ts',
  },
  'a package that declares itself as an ambient module': {
    files: {
      'node_modules/kit/package.json': { name: 'kit', types: 'index.d.ts' },
      'node_modules/kit/index.d.ts': `/// <reference path="./more.d.ts" />\ndeclare module 'kit' { type Store = Inner; }`,
      'node_modules/kit/more.d.ts': `declare module 'kit' { interface Inner {} }`,
      'main.ts': importing('kit'),
    },
    found: 'Inner node_modules/kit/more.d.ts',
  },
  'a built workspace package': {
    files: workspace(
      { exports: './dist/index.js' },
      { 'packages/contracts/dist/index.js': '', 'packages/contracts/dist/index.d.ts': STORE },
    ),
    found: 'Store packages/contracts/dist/index.d.ts',
  },
  'a workspace package that exports its source': {
    files: workspace({ exports: './src/index.ts' }, { 'packages/contracts/src/index.ts': STORE }),
    found: 'Store packages/contracts/src/index.ts',
  },
  'a workspace package that is not built': {
    files: workspace(
      { exports: { types: './dist/types/main.d.ts', default: './dist/esm/main.js' } },
      { 'packages/contracts/src/main.ts': STORE },
    ),
    found: 'Store packages/contracts/src/main.ts',
    beyondChecker: true,
  },
  'a default-exported interface': {
    files: {
      'store.ts': 'export default interface Store {}',
      'main.ts': `import Mine from './store'; ${user('Mine')}`,
    },
    found: 'Store store.ts',
  },
  'a separate default export, re-exported by name': {
    files: {
      'store.ts': 'interface Store {} export default Store;',
      'index.ts': `export { default as Store } from './store';`,
      'main.ts': importing('./index'),
    },
    found: 'Store store.ts',
  },
  'nested namespaces, one merged with an interface': {
    files: {
      'shop.ts': `export interface Shop {} export namespace Shop.Data { export interface Store {} }
        export namespace Shop { export type Mine = Data.Store; }`,
      'main.ts': `import { Shop } from './shop'; ${user('Shop.Mine')}`,
    },
    found: 'Store shop.ts',
  },
  'namespace imports and exports': {
    files: {
      'store.ts': STORE,
      'index.ts': `export * as data from './store';`,
      'main.ts': `import * as all from './index'; import data = all.data; ${user('data.Store')}`,
    },
    found: 'Store store.ts',
  },
  'an import type': {
    files: { 'store.ts': STORE, 'main.ts': `type Mine = import('./store').Store; ${user('Mine')}` },
    found: 'Store store.ts',
  },
  'export = and import = require': {
    files: {
      'store.d.cts': 'declare namespace kit { interface Store {} } export = kit;',
      'main.cts': `import kit = require('./store.cjs'); ${user('kit.Store')}`,
    },
    main: 'main.cts',
    found: 'Store store.d.cts',
  },
  'declare global': {
    files: {
      'globals.ts': 'declare global { interface Store {} } export {};',
      'main.ts': user('Store'),
    },
    found: 'Store globals.ts',
  },
  'an ambient namespace': {
    files: {
      'typings/shop.d.ts': 'declare namespace Shop { interface Store {} }',
      'main.ts': user('Shop.Store'),
    },
    found: 'Store typings/shop.d.ts',
  },
  "a project's own declaration of an untyped package": {
    files: {
      'node_modules/kit/index.js': '',
      'kit.d.ts': `declare module 'kit' { ${STORE} }`,
      'main.ts': importing('kit'),
    },
    found: 'Store kit.d.ts',
  },
  'a symbolic link': {
    files: { 'real/store.ts': STORE, linked: link('real'), 'main.ts': importing('./linked/store') },
    found: 'Store real/store.ts',
    beyondChecker: true,
  },
  'names that objects inherit': {
    files: {
      'store.ts': 'export interface __proto__ {} export type constructor = __proto__;',
      'index.ts': `export * from './store';`,
      'main.ts': `import { constructor as toString } from './index'; ${user('toString')}`,
    },
    found: '__proto__ store.ts',
  },
};
