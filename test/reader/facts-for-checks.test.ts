import { describe, expect, it } from 'vitest';
import { classesIn, project } from './project.js';

describe('a parameter that names no service', () => {
  it.each([
    ['x: string', 'primitive'],
    [`x: 'free' | 'paid' | 3`, 'primitive'],
    ['x: `id-${string}`', 'primitive'],
    [`x: string & { brand: 'id' }`, 'primitive'],
    ['x', 'any'],
    ['x: unknown', 'any'],
    ['...x: any[]', 'any'],
    [`x: Pick<Services, 'addValue'>`, 'collection'],
    [`x: Readonly<Omit<Services, 'build'>> & { name: string }`, 'collection'],
    ['x: Lost', 'unresolved'],
    ['x: Partial<{ name: string }>', 'shape'],
    ['x: (services: Services) => void', 'shape'],
    ['x: string[]', 'shape'],
  ])('gives a code for %s', (parameter, cause) => {
    const { A } = classesIn(`import type { ServiceCollection as Services } from 'scanwire';
      import type { Lost } from './lost'; export class A { register(${parameter}) {} }`);
    expect(A.methods[0].parameters[0].dependency).toMatchObject({ kind: 'unknown', cause });
  });
});

describe('a broken import', () => {
  const read = () =>
    project({
      'ports.ts': 'export interface Handler<T> {}',
      'bare.js': 'export {};',
      'index.d.ts': `export type * from './bare.js';`,
      'a.ts': `import { Handler, Banner as B } from './ports'; import { Placed } from './lost'; import { Sink } from './index.js';
      export class A implements Handler<Placed[]> { constructor(b?: B, placed?: Placed, ...sinks: Sink[]) {} }`,
    }).classes('a.ts').A;

  it('tells a parameter which type failed, and whether its module lacks the name', () => {
    const found = read().parameters.map(({ dependency }) => dependency.of ?? dependency);
    expect(found.map(({ typeName, notExported }) => [typeName, notExported])).toEqual([
      ['Banner', true],
      ['Placed', undefined],
      ['Sink', undefined],
    ]);
    expect(found[2].reason).toContain('bare.js has no .d.ts, so compile it with "declaration": true');
  });

  it('in a type argument leaves the supertype in place, and is listed apart', () => {
    const { unresolved, unresolvedArguments } = read();
    expect([unresolved, unresolvedArguments]).toEqual([
      undefined,
      [{ name: 'Placed', reason: 'a.ts:1 imports "./lost", which cannot be found' }],
    ]);
  });
});

describe('a declaration', () => {
  it('has the variance that its type parameters declare', () => {
    const { A } = classesIn(`interface Mixed<in A, out B, in out C, D> {} interface Plain<T> {}
      export class A implements Mixed<1, 2, 3, 4>, Plain<1> {}`);
    expect(A.supertypes.map((each) => each.declaration.variance)).toEqual([
      ['in', 'out', 'in out', null],
      undefined,
    ]);
  });

  it('is taken on trust only when its package has no types to read', () => {
    const { A } = project({
      'node_modules/typed/index.d.ts': 'export interface Typed {}',
      'a.ts': `import { Gone } from '@shop/gone'; import { Typed } from 'typed';
        import { Readable } from 'node:stream'; import { Catalog } from 'scanwire';
        export class A implements Gone, Typed, Readable, Catalog, Disposable {}`,
    }).classes('a.ts');
    expect(A.supertypes.filter((each) => each.declaration.trusted).map(String)).toEqual(['Gone']);
  });

  it('names a supertype that could not be followed as it was exported', () => {
    const { A } = classesIn(`import Own, { Sink as S } from './lost'; import * as lost from './lost';
      export class A extends Own implements S, lost.Store {}`);
    expect(A.unresolved.map(({ name }) => name)).toEqual(['Own', 'Sink', 'Store']);
  });

  it.each([
    ['export class A { static name = "B" }', true],
    [`export class A {} Object.defineProperty(A, 'name', { value: 'B' });`, true],
    [`export class A { static { Reflect.defineProperty(this, 'name', { value: 'B' }); } }`, true],
    ['export const A = class B {};', true],
    ['export const A = class _A {};', false],
    [`export class A { name = 'B' } Object.defineProperty(A, 'size', {});`, false],
  ])('knows whether its class has a name of its own: %s', (source, ownName) => {
    const declared = project({ 'a.js': source, 'a.d.ts': 'export declare class A {}' }).classes('a.js');
    expect([classesIn(source).A.ownName, declared.A.ownName]).toEqual([ownName, ownName]);
  });

  it('tells the output of tsc from JavaScript that a person wrote', () => {
    const { classes } = project({
      'built.cjs': 'Object.defineProperty(exports, "__esModule", { value: true });\nexports.A = class A {};',
      'written.cjs': 'exports.A = class A {};',
    });
    expect([classes('built.cjs').A.compiled, classes('written.cjs').A.compiled]).toEqual([true, false]);
  });
});

describe('a module', () => {
  it('lists every type that it declares', () => {
    const { read } = project({
      'a.ts': `import { X } from 'x'; interface I {} export type T = 1; enum E {} class C {} const c = 1;
        export namespace N { export interface Inner {} }`,
    });
    expect(read('a.ts').typeNames).toEqual(['I', 'T', 'E', 'C', 'Inner', 'N.Inner']);
  });
});
