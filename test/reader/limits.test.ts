import { mkdirSync } from 'node:fs';
import { ServiceCollection, contract } from 'scanwire';
import { describe, expect, it, vi } from 'vitest';
import { nameOf } from '../../src/model/service.js';
import { Queries } from '../../src/project/queries.js';
import { problemsOf, scanned } from '../container/diagnostics/support.js';
import { onDisk } from '../scan/support.js';
import { classesIn, parametersOf, project, supertypesOf, typeOfParameter } from './project.js';

/** Lines 1 to `count`, each of which may build on the one before. */
const chain = (count: number, line: (at: number, before: number) => string) =>
  Array.from({ length: count }, (_, before) => line(before + 1, before)).join('\n');

describe('the reader follows', () => {
  it('hundreds of nested unions, however often its parts are shared', () => {
    const unions = chain(
      300,
      (at, before) => `type U${at} = U${before} | V${before}; type V${at} = V${before} | U${before};`,
    );
    const { A } = classesIn(
      `type U0 = 'a' | 'b'; type V0 = 'c' | 'd'; ${unions} export class A { constructor(u: U300) {} }`,
    );
    expect(typeOfParameter(A).declaration.union.map(nameOf).sort()).toEqual(["'a'", "'b'", "'c'", "'d'"]);
  });

  it('nested utility types, and one alias that is used twice', () => {
    const { A } = classesIn(`interface Clock {} interface Log {} type P0 = { clock: Clock };
      ${chain(40, (at, before) => `type P${at} = Readonly<P${before}>;`)}
      type Both<T> = T & {}; export class A { constructor({ clock, log }: Both<P40> & Both<{ log: Log }>) {} }`);
    expect(parametersOf(A)).toEqual([': { clock: Clock, log: Log }']);
  });

  it('what a scanned file adds to the supertypes of an interface or a class', () => {
    const made = project({
      'ports.ts': 'export interface Store<T> {} export class Base {}',
      'index.ts': `export * from './ports.js';`,
      'a.ts': `import { Base, type Store } from './ports.js'; export class A extends Base implements Store<1> {}`,
      'audit.ts': `export interface Audited<T> {} export interface Timed {}
        declare module './index.js' { interface Store<T> extends Audited<T> {} interface Base extends Timed {} }`,
    });
    const { A } = made.classes('a.ts');
    made.read('audit.ts');
    expect(supertypesOf(A)).toEqual(['Base', 'Store<1>', 'Timed', 'Audited<1>']);
  });

  it('a mixin that calls itself', () => {
    const { A } = classesIn(`interface Tagged {}
      const again = (base) => (Math.random() ? again(base) : again(base));
      const tag = (base) => class extends base implements Tagged {};
      export class A extends tag(again(Object)) {}`);
    expect([supertypesOf(A), A.unresolved]).toEqual([['Tagged'], undefined]);
  });
});

describe('beside thousands of folders of uploads', () => {
  const GLOBAL = 'interface Check {} interface Audit extends Check {}';

  function readAmongUploads(files: Record<string, unknown>, heading = 'implements Audit {') {
    const made = project({ ...files, 'src/a.ts': `export class A ${heading} }` });
    for (let at = 0; at < 6000; at++) mkdirSync(made.path(`files/${at}`), { recursive: true });
    const list = vi.spyOn(Queries.prototype, 'list');
    const { A } = made.classes('src/a.ts');
    const found = [...supertypesOf(A), ...parametersOf(A)];
    const listed = list.mock.calls.length;
    list.mockRestore();
    return { found, listedAll: listed > 6000 };
  }

  it('a global type is found without listing them all', () => {
    expect(
      readAmongUploads(
        { 'src/deep/er/types.d.ts': GLOBAL },
        'implements Audit { constructor(a: HTMLElement) {}',
      ),
    ).toEqual({
      found: ['Audit', 'Check', 'a: HTMLElement'],
      listedAll: false,
    });
  });

  it('a supertype is found even among them, unless the tsconfig leaves them out', () => {
    const files = { 'files/zzz/types.d.ts': GLOBAL };
    expect(readAmongUploads(files).found).toEqual(['Audit', 'Check']);
    expect(readAmongUploads({ ...files, 'tsconfig.json': { include: ['src'] } })).toEqual({
      found: ['Audit'],
      listedAll: false,
    });
  });
});

describe('past a limit', () => {
  const aliases = `type T0 = Check; ${chain(260, (at, before) => `type T${at} = T${before};`)}`;
  const doubled = `type T0<X> = Handler<X>; ${chain(12, (at, before) => `type T${at}<X> = T${before}<[X, X]>;`)}`;
  const properties = `interface T0 { check: Check } ${chain(1100, (at, before) => `interface T${at} extends T${before} {}`)}`;
  const supertypes = `interface T0 extends Check {} ${chain(5100, (at, before) => `interface T${at} extends T${before} {}`)}`;
  const unions = `type T0 = Check | 0; ${chain(5100, (at, before) => `type T${at} = T${before} | ${at};`)}`;
  const mixins = `const m0 = (b) => class extends b implements Check {};
    ${chain(13, (at, before) => `const m${at} = (b) => Math.E ? b : m${before}(m${before}(b));`)}`;
  const wrappers = `const m0 = (b) => class extends b implements Check {};
    ${chain(600, (at, before) => `const m${at} = (b) => m${before}(b);`)}`;
  const locals = `function mix(b0) { ${chain(12, (at, before) => `const b${at} = Math.E ? b${before} : b${before};`)} return b12; }`;

  it.each([
    ['250 type aliases', aliases, '{ constructor(check?: T260) {} }'],
    ['250 type aliases', aliases, '{ constructor(...checks: T260[]) {} }'],
    ['250 type aliases', aliases, 'implements T260 {}'],
    ['250 type aliases', aliases, 'implements Handler<T260> {}'],
    ['1000 parts', doubled, '{ constructor(handler?: T12<Check>) {} }'],
    ['1000 types', properties, '{ constructor({ check }: T1100 = {}) {} }'],
    ['1000 types', properties, `{ constructor(check?: T1100['check']) {} }`],
    ['5000 supertypes', supertypes, 'implements T5100 {}'],
    ['5000 aliases', unions, 'implements Handler<T5100> {}'],
    ['10000 steps', mixins, 'extends m13(Object) {}'],
    ['500 inside', wrappers, 'extends m600(Object) {}'],
    ['20000 characters', locals, 'extends mix(Object) {}'],
    [
      '32 parts',
      'declare namespace N { export import Loop = Loop.Next; }',
      '{ constructor(check?: N.Loop) {} }',
    ],
  ])('of %s, the build stops (%#)', async (limit, types, rest) => {
    const source = `export interface Check {} export interface Handler<E> {} ${types}
      export class Gate { constructor(checks: Check[], handlers: Handler<Check>[]) {} } export class A ${rest}`;
    const [problem] = problemsOf(
      await scanned({ 'f/a.ts': source }, (from) =>
        rest.includes('Handler') ? from.addClasses().asSelfWithInterfaces() : from.addClasses(),
      ),
    );
    expect(problem).toMatchObject({ code: 'unresolved-type', message: expect.stringContaining(limit) });
  });

  it('of 64 entry points, a list does not miss the classes of a second build', async () => {
    const exports = Object.fromEntries(Array.from({ length: 65 }, (_, at) => [`./p${at}`, `./p${at}.js`]));
    const kit = (folder: string, chunk: string) => ({
      [`${folder}/kit/package.json`]: JSON.stringify({ name: 'kit', exports }),
      [`${folder}/kit/p0.d.ts`]: `export * from './${chunk}.js';`,
      [`${folder}/kit/${chunk}.d.ts`]: 'export interface Job {}',
    });
    const job = (name: string) => `import type { Job } from 'kit/p0'; export class ${name} implements Job {}`;
    const services = await scanned({
      ...kit('node_modules', 'chunk-a'),
      ...kit('f/old/node_modules', 'chunk-b'),
      'f/a.ts': `${job('Backup')} export class Runner { constructor(jobs: Job[]) {} }`,
      'f/old/sweep.ts': job('Sweep'),
    });
    expect(() => services.build()).toThrow(/misses some[^]*Sweep/);
  });

  it('in a type argument, the lists of other families are not affected', async () => {
    const services = await scanned({
      'f/a.ts': `export interface Check {} export interface Handler<E> {} export interface Table<T> {} ${aliases}
        export class Gate { constructor(handlers: Handler<Check>[]) {} } export class A implements Table<T260> {}`,
    });
    expect(services.build().warnings).toEqual([]);
  });

  it('a filter does not pass over the class', async () => {
    const app = onDisk({
      'a.ts': `export interface Check {} ${aliases} export class A implements T260 {} export class B implements Check {}`,
    });
    const rule = app
      .start()
      .from('a.ts')
      .addClasses((c) => c.assignableTo(contract('Check')));
    await expect(rule.into(new ServiceCollection())).rejects.toThrow('250 type aliases');
  });
});
