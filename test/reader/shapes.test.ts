import { describe, expect, it } from 'vitest';
import { nameOf } from '../../src/model/service.js';
import {
  classesIn,
  filesOfSupertypes,
  parametersOf,
  project,
  supertypesOf,
  typeOfParameter,
} from './project.js';
import { SHAPES } from './shapes.js';

describe('a type is followed to its declaration', () => {
  it.each(Object.entries(SHAPES))('through %s', (_, { files, main = 'main.ts', found }) => {
    const { A } = project(files).classes(main);
    const type = typeOfParameter(A);
    expect(filesOfSupertypes(A)).toEqual([found]);
    expect(type.declaration).toBe(A.supertypes[0].declaration);
    expect(A.unresolved).toBeUndefined();
  });
});

describe('supertypes', () => {
  it('are every interface and base class, nearest first, each once, with type arguments put in', () => {
    const { A } = classesIn(`
      interface Root {} interface Reader<T> extends Root {} interface Store<T, K = T[]> extends Reader<K>, Root {}
      class User {} abstract class Base<T> implements Store<T> {} abstract class Port {}
      export class A extends Base<User> implements Port, Reader<string> {}`);
    expect(supertypesOf(A)).toEqual([
      'Base<User>',
      'Port',
      'Reader<string>',
      'Store<User, User[]>',
      'Root',
      'Reader<User[]>',
    ]);
    expect(A.supertypes[1].declaration).toMatchObject({ kind: 'class', abstract: true });
    expect(supertypesOf(A.supertypes[3].declaration)).toEqual(['Reader<K>', 'Root']);
  });

  it('of an open generic class hold its type variables by position', () => {
    const { Repo } = classesIn('interface Store<T> {} export class Repo<K, T> implements Store<T> {}');
    expect(Repo.supertypes[0].args).toEqual([{ '~scanwire': 'variable', name: 'T', index: 1 }]);
  });

  it('include the parts of an intersection alias, and what a merged interface extends', () => {
    const { A } =
      classesIn(`interface R {} interface W {} interface M {} type Both = R & W & { size: number };
      export interface A extends M {} export class A implements Both, Partial<M> {}`);
    expect(supertypesOf(A)).toEqual(['Both', 'M', 'R', 'W']);
  });

  it('keep the alias that names a member of a family', () => {
    const { A } = classesIn(`interface Store<T> {} class Wallet {}
      type Wallets = Store<Wallet>; export class A implements Wallets {}`);
    expect(nameOf(A.supertypes[0])).toBe('Store<Wallet>');
    expect(A.supertypes[0].alias).toMatchObject({ name: 'Wallets', file: 'a.ts', line: 2 });
  });

  it('tell one member of a family from another, and equal unions are equal', () => {
    const { A } = classesIn(`interface Handler<T> {} class X {} class Y {}
      export class A implements Handler<X | Y>, Handler<Y | X> { constructor(next: Handler<Y>) {} }`);
    expect([supertypesOf(A), parametersOf(A)]).toEqual([['Handler<X | Y>'], ['next: Handler<Y>']]);
  });

  it("mark JavaScript's own types as global, but not a project type that shadows one", () => {
    const { A } = classesIn(`interface Response {} const Disposable = 1;
      export class A extends TypeError implements Response, Disposable {}`);
    expect(A.supertypes.map(({ declaration }) => [declaration.id, declaration.global])).toEqual([
      ['global#TypeError', true],
      ['app:a#Response', undefined],
      ['global#Disposable', true],
      ['global#Error', true],
    ]);
  });
});

describe('a base class made by a call', () => {
  const MIXINS = `
    export interface Db {} export interface Timed {} export interface Guard {}
    export class Base { constructor(db: Db) {} }
    type Constructor<T = {}> = new (...args: any[]) => T;
    export function timed<T extends Constructor>(base: T) { return class extends base implements Timed {}; }
    export const typed = <T>(base: Constructor<T>): Constructor<T & Timed> => null!;
    export declare function guard(name: string): { new (db: Db): Guard };
    export declare function strategy<T>(base: T): { new (...args: Options<T>): InstanceType<T> & Guard };
    export declare function anything(base: unknown): any;`;

  it.each([
    ['timed(Base)', ['Base', 'Timed'], ['db: Db']],
    ['timed(timed(Base))', ['Base', 'Timed'], ['db: Db']],
    ['typed(Base)', ['Base', 'Timed'], ['db: Db']],
    ["guard('jwt')", ['Guard'], ['db: Db']],
    ['strategy(Base)', ['Base', 'Guard'], undefined],
    ['anything(Base)', [], undefined],
  ])('%s gives what its declaration proves', (call, supertypes, parameters) => {
    const { A } = classesIn(`${MIXINS} export class A extends ${call} {}`);
    expect([supertypesOf(A), parametersOf(A)]).toEqual([supertypes, parameters]);
    expect(A).toMatchObject({ opaqueBase: true, mayHaveMarks: true });
  });

  it('is followed in a declaration file too', () => {
    const { classes } = project({
      'a.js': '',
      'a.d.ts': `interface Db {} declare class Base { constructor(db: Db); }
        declare const A_base: { new (...args: any[]): { at: Date } } & typeof Base;
        export declare class A extends A_base {} export {};`,
    });
    const { A } = classes('a.js');
    expect([supertypesOf(A), parametersOf(A), A.opaqueBase]).toEqual([['Base'], ['db: Db'], true]);
  });
});

describe('a broken import', () => {
  const broken = () =>
    project({
      'bad.ts': 'export interface Bad {\n  size: = 1;\n}',
      'fine.ts': 'export interface Fine {}',
      'a.ts': `import { Gone } from './gone';\nimport { Bad } from './bad';\nimport { Fine, Nope } from './fine';
        import { Aliased } from '@/nowhere';
        export class Unaffected implements Fine { run(gone: Gone) {} }
        export class Base implements Gone {} export class Sub extends Base {}
        export class Taker { constructor(a: Gone, b: Bad[], c?: Nope, d: Map<string, Aliased>) {} }`,
    }).classes('a.ts');

  it('does not matter to a class that does not need it', () => {
    const { Unaffected } = broken();
    expect([supertypesOf(Unaffected), Unaffected.unresolved]).toEqual([['Fine'], undefined]);
  });

  it('leaves a supertype unresolved, for subclasses too', () => {
    expect(broken().Sub.unresolved).toEqual([
      { name: 'Gone', reason: 'a.ts:1 imports "./gone", which cannot be found' },
    ]);
  });

  it.each([
    ['tsconfig.json', '{ "compilerOptions": '],
    ['package.json', '{ "name": "app", }'],
  ])('names a %s that cannot be read', (file, content) => {
    const { classes } = project({
      [file]: content,
      'a.ts': `import { Db } from '@app/db'; export class A implements Db {}`,
    });
    expect(classes('a.ts').A.unresolved[0].reason).toContain(
      `a.ts:1 imports "@app/db", which cannot be found, as ${file} is not valid JSON`,
    );
  });

  it('makes a parameter unknown, and says where it breaks', () => {
    expect(broken().Taker.parameters.map(({ dependency }) => (dependency.of ?? dependency).reason)).toEqual([
      'its type Gone could not be followed: a.ts:1 imports "./gone", which cannot be found',
      'its type Bad could not be followed: a.ts:2 imports "./bad", which cannot be read (bad.ts:2:9: Unexpected token)',
      'its type Nope could not be followed: a.ts:3 imports "./fine", which has no type named Nope',
      'its type Aliased could not be followed: a.ts:4 imports "@/nowhere", which cannot be found',
    ]);
  });
});
