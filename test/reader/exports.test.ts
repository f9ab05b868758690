import { transformSync } from 'esbuild';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { classesIn, installed, parametersOf, project, supertypesOf } from './project.js';

const names = (source, file?) => Object.keys(classesIn(source, file));
const paths = ({ classes }) => Object.fromEntries(classes.map((each) => [each.name, each.location.path]));

describe('the classes of a module', () => {
  it('are only the classes among its exports', () => {
    const source = `export const nothing = null; export enum Mode { A } export function Helper() {}
      export const Self = { get self() { return Self; } }; class Hidden {} export declare class Ambient {}
      class Erased {} export type { Erased }; export interface Shape {} export class Only {}`;
    expect(names(source)).toEqual(['Only']);
  });

  it('hold a class once, located in its own file, however often it is exported', () => {
    const { read, path } = project({
      'a.ts': 'export class A {}\nexport default A;\nexport { A as B };',
      'index.ts': `export * from './a'; export { default, A as C } from './a'; export * as all from './a';`,
    });
    const [direct, throughBarrel] = [read('a.ts').classes, read('index.ts').classes];
    expect(direct).toHaveLength(1);
    expect(throughBarrel).toHaveLength(1);
    expect(throughBarrel[0]).toBe(direct[0]);
    expect(direct[0].location).toEqual({ module: path('a.ts'), path: ['A'] });
  });

  it('include class expressions, default exports and members of namespaces, with their positions', () => {
    const reading = project({
      'a.ts': `export const Made = class Inner {}; export default class {}
        export namespace Orders { export abstract class Store {} class Hidden {} }`,
    }).read('a.ts');
    expect(paths(reading)).toEqual({ Made: ['Made'], default: ['default'], Store: ['Orders', 'Store'] });
    const [made, anonymous, store] = reading.classes;
    expect(made.position).toBeLessThan(anonymous.position);
    expect(store).toMatchObject({ qualifiedName: 'Orders.Store', abstract: true, line: 2 });
  });

  it("leave out a third party's classes that it re-exports", () => {
    const { classes } = project({ ...installed('rxjs'), 'a.ts': `export * from 'rxjs'; export class A {}` });
    expect(Object.keys(classes('a.ts'))).toEqual(['A']);
  });

  it('may be more than syntax shows when a re-export is broken', () => {
    const { read } = project({
      'star.ts': `export * from './gone';`,
      'named.ts': `export { Gone } from './gone';`,
      'types.ts': `export type { Gone } from './gone'; export type * from './gone'; export { Shape } from './shape';`,
      'shape.ts': 'export interface Shape {}',
    });
    expect(['star.ts', 'named.ts', 'types.ts'].map((file) => read(file).open)).toEqual([true, true, false]);
  });
});

describe('an export that is made by a call', () => {
  const reading = (source) =>
    project({
      ...installed('zod', 'pino'),
      'kit.ts': `export class Base {}
        export const mixin = (base) => class extends base {};
        export function make() { class Made {} return Made; }
        export function connect() { return { open: true }; }
        export function typed(): Base { return cache.get(); }
        export declare function anything(): any;`,
      'a.ts': `import { token } from 'scanwire'; import { z } from 'zod'; import pino from 'pino';
        import { Base, mixin, make, connect, typed, anything } from './kit';\n${source}`,
    }).read('a.ts');

  it.each([
    ['export const Made = mixin(Base);', 'Made'],
    ['export const made = mixin(Base);', 'made'],
    ['export const Made = mixin(Base); export type Made = InstanceType<typeof Made>;', 'Made'],
    ['export default make();', 'default'],
    ['export const Made = anything();', 'Made'],
    ['export const { Made } = anything();', 'Made'],
    ['export const Made = Math.random() ? Base : make();', 'Made'],
  ])('may be a class in: %s', (source, name) => {
    const { classes, open } = reading(source);
    expect(
      classes.map((each) => [each.name, each.uncertain, each.opaqueBase, each.untyped, each.location.path]),
    ).toEqual([[name, true, true, true, [name]]]);
    expect(open).toBe(false);
  });

  it.each([
    'export const db = anything();',
    'const db = anything(); export default db;',
    'export default await anything();',
    'export default connect();',
    'export default pino();',
    'export const DB_URL = anything();',
    'export const Db = connect();',
    'export const Db = typed();',
    'export const Db = new Base();',
    "export const Clock = token('Clock');",
    "export const Key = Symbol('key'), Frozen = Object.freeze({});",
    'export const User = z.object({}), Strict = z.object({}).strict();',
    'export const View = () => null;',
  ])('is no class in: %s', (source) => {
    expect(reading(source)).toMatchObject({ classes: [], open: false });
  });
});

describe('JavaScript without a declaration file', () => {
  const SOURCE = `import { Base } from './base.js';
    export * from './base.js';
    export { Base as Root } from './base.js';
    export class Plain extends Base { size = 1; }
    export class Listed { static inject = [Base]; constructor(db, { log }, ...rest) {} }
    @mark() export class Decorated extends Base {}
    export namespace Space { export class Inner {} }
    export const limit = 3;
    export enum Mode { Fast }
    export function mark() { return (value) => value; }
    export default class Main { constructor(size = 1) {} }`;

  const tsc = (module, target, experimentalDecorators) => (source) =>
    ts.transpileModule(source, {
      compilerOptions: { module, target, experimentalDecorators, esModuleInterop: true },
    }).outputText;
  const esbuild = (format, target) => (source) =>
    transformSync(source, { loader: 'ts', format, target }).code;
  const { CommonJS, ESNext } = ts.ModuleKind;
  const { ES2020, ES2022 } = ts.ScriptTarget;

  it.each([
    ['tsc, as CommonJS with legacy decorators', tsc(CommonJS, ES2020, true)],
    ['tsc, as CommonJS with standard decorators', tsc(CommonJS, ES2022, false)],
    ['tsc, as an ES module with legacy decorators', tsc(ESNext, ES2022, true)],
    ['tsc, as an ES module with standard decorators', tsc(ESNext, ES2020, false)],
    ['esbuild, as CommonJS', esbuild('cjs', 'es2022')],
    ['esbuild, as an ES module', esbuild('esm', 'es2022')],
  ])('is read as written by %s', (_, compile) => {
    const { read, classes } = project({
      'a.js': compile(SOURCE),
      'base.js': compile('export class Base { constructor(db) {} }'),
    });
    expect(read('a.js').open).toBe(false);
    expect(paths(read('a.js'))).toEqual({
      Base: ['Base'],
      Plain: ['Plain'],
      Listed: ['Listed'],
      Decorated: ['Decorated'],
      Inner: ['Space', 'Inner'],
      Main: ['default'],
    });
    const { Plain, Listed, Decorated, Main } = classes('a.js');
    expect([supertypesOf(Plain), supertypesOf(Decorated), Plain.untyped]).toEqual([['Base'], ['Base'], true]);
    expect([Plain, Listed, Main].map(parametersOf)).toEqual([
      ['db: untyped'],
      ['db: untyped', ': untyped', '...rest: untyped'],
      ['size: optional(untyped)'],
    ]);
    expect([Plain, Listed, Decorated, Main].map((each) => each.mayHaveMarks)).toEqual([
      false,
      true,
      true,
      false,
    ]);
  });

  it('is read as tsc writes it for ES5', () => {
    const source = 'class Base { constructor(db) {} } export class A extends Base {}';
    const { A } = classesIn(tsc(CommonJS, ts.ScriptTarget.ES5, true)(source), 'a.js');
    expect([supertypesOf(A), parametersOf(A)]).toEqual([['Base'], ['db: untyped']]);
  });

  it.each([
    ['module.exports = class A {};', { A: [] }],
    ['class A {} class B {} module.exports = A; module.exports.B = B;', { A: [], B: ['B'] }],
    [
      'class A {} exports = module.exports = { A, Other: class {}, size: 1 };',
      { A: ['A'], Other: ['Other'] },
    ],
    ['class A {} Object.assign(exports, { A }); if (!A) return;', { A: ['A'] }],
    ['var _default = (exports.default = class A {});', { A: ['default'] }],
    ['let _A; class B { static { _A = wrap(this); } } exports.A = _A;', { A: ['A'] }],
    ['var A = (exports.A = function A() { _classCallCheck(this, A); });', { A: ['A'] }],
    ['function Old() {} Old.prototype.run = function () {}; module.exports = Old;', {}],
  ])('is read as people write it: %s', (source, expected) => {
    const reading = project({ 'a.cjs': source }).read('a.cjs');
    expect([paths(reading), reading.open]).toEqual([expected, false]);
  });

  it('follows require through destructuring, re-exports and spreads', () => {
    const { classes } = project({
      'base.cjs': 'exports.Base = class {};',
      'all.cjs': `module.exports = { ...require('./base.cjs') };`,
      'loop.cjs': `var _all = require('./all.cjs');
        Object.keys(_all).forEach(function (key) {
          if (key !== 'default') Object.defineProperty(exports, key, { get: () => _all[key] });
        });`,
      'index.cjs': `module.exports = require('./loop.cjs');`,
      'a.cjs': `const { Base: Root } = require('./index.cjs'); module.exports = class A extends Root {};`,
    });
    expect(supertypesOf(classes('a.cjs').A)).toEqual(['Base']);
    expect(Object.keys(classes('index.cjs'))).toEqual(['Base']);
  });

  it.each([
    'module.exports = build();',
    'for (const name of names) exports[name] = make(name);',
    'if (ready) { module.exports = class {}; }',
    'const all = {}; all.A = class {}; module.exports = all;',
    'const api = module.exports; api.A = class {};',
    'register(exports);',
  ])('is open when its exports cannot be listed: %s', (source) => {
    expect(project({ 'a.cjs': source }).read('a.cjs').open).toBe(true);
  });
});

describe('marks', () => {
  it.each([
    '@scoped() export class A {}',
    'export class A { @inject(B) b; }',
    'export class A { constructor(@inject(B) private b) {} }',
    'export class A { static implements = [B]; }',
    'export class A { static get service() { return {}; } }',
    'export class A { static options = {}; }',
    'export class A { static factories = []; }',
    'export class A { static [key] = 1; }',
    'export class A { static { mark(this); } }',
    'export class A { static done = mark(this); }',
    'export class A {} A.inject = [];',
    'export class A {} scoped()(A);',
    'export class A {} for (const each of [A]) mark(each);',
    'export class A {} const B = A; mark(B);',
    'export class A {} export namespace A { export const inject = []; }',
    'class Base { static inject = []; } export class A extends Base {}',
    "import { Base } from 'missing'; export class A extends Base {}",
  ])('may be on: %s', (source) => {
    expect(classesIn(source).A.mayHaveMarks).toBe(true);
  });

  it.each([
    'export class A { static size = 1; service = 1; static create() { return new A(); } }',
    'class Base {} export class A extends Base {} export const one: A = new A();',
    "import { EventEmitter } from 'node:events'; export class A extends EventEmitter {}",
    'export class A extends Error {}',
  ])('cannot be on: %s', (source) => {
    expect(classesIn(source).A.mayHaveMarks).toBe(false);
  });

  it('may be put on a class by the barrel that exports it', () => {
    const { classes } = project({
      'a.ts': 'export class A {}',
      'index.ts': `import { A } from './a'; scoped()(A); export { A };`,
    });
    expect(classes('index.ts').A.mayHaveMarks).toBe(true);
  });

  it('are looked for in the JavaScript behind a declaration file', () => {
    const { classes } = project({
      'a.d.ts': 'export declare class A {} export declare class B {} export declare class C extends A {}',
      'a.js':
        'let A = class A {}; A = __decorate([scoped()], A); export { A }; export class B {} export class C extends A {}',
    });
    expect(Object.values(classes('a.js')).map((each) => each.mayHaveMarks)).toEqual([true, false, true]);
  });
});
