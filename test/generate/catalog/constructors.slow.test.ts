import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { installed } from '../../support/installed-tools.js';
import { Project } from '../../support/project.js';
import { STRICTEST, complaints } from '../compiled/type-check.js';
import { generateCatalog, scanOf, textOf } from './support.js';

const CONTRACTS = `export interface Inbox { take(): string }
  export interface Outbox { put(text: string): void }
  export interface Queue<T, Size = number> { push: (item: T) => Size }
  export default interface Ledger { balance: number }
  export namespace Deep { export interface Inbox { depth: number } }
  export type Inboxes = readonly Inbox[];
  export enum Level { Low, High }
  export class Mailer { #sent = 0; private constructor() {} send() { return this.#sent++; } }
  export class Printer { private pages = 0; print() { return this.pages++; } }
  export const Anonymous = class { anonymous = true; };
  export abstract class Worker<T> { constructor(readonly queue: Queue<T>, readonly inbox: Inbox) {} }`;

const PREAMBLE = `import type { Factory, Keyed, Lazy } from 'scanwire';
  import type Ledger from '../contracts.js';
  import * as c from '../contracts.js';
  import type { Pool, Socket } from 'driver';
  export type Used = [Factory<0>, Keyed<0>, Lazy<0>, Ledger, c.Inbox, Pool, Socket, Own, Other];
  interface Own { own(): void }
  interface Other { other(): void }`;

const OTHER_FILES = {
  'contracts.ts': CONTRACTS,
  'globals.d.ts': 'interface Tenant { tenant: string }',
  'node_modules/driver/package.json': '{ "name": "driver" }',
  'node_modules/driver/index.js': 'exports.Pool = class Pool {}; exports.Socket = class Socket {};',
  'node_modules/driver/index.d.ts': `export interface Link { port: number; open(): void }
    export declare class Pool { private size; } export declare class Socket implements Link { private port; }`,
};

const TYPESCRIPT_4_7 = () => [
  join(installed('typescript@4.7'), 'typescript/bin/tsc'),
  ...'--strict --noEmit --noUnusedLocals --isolatedModules --skipLibCheck --target es2020 --module node16'.split(
    ' ',
  ),
];

async function projectWith(code: string) {
  const project = new Project({ ...OTHER_FILES, 'lib/classes.ts': `${PREAMBLE}\n${code}` }).install();
  await generateCatalog(scanOf(project).from('lib').addClasses(), { out: project.path('catalog.ts') });
  return project;
}

describe('the catalog of a sound program', () => {
  let project: Project;
  beforeAll(async () => {
    project = await projectWith(`
      export class Wrapped { constructor(_a: Lazy<c.Inbox>, _b: Keyed<c.Inbox, string>, _c: Factory<Empty, { id: 1n }>,
        _d: Promise<Own>, _e: () => c.Inboxes, _f: <T>() => T, _g: (text?: string) => void, _h: () => Own | null) {} }
      export class Named { constructor(_a: Ledger, _b: c.Deep.Inbox, _c: c.Level, _d: c.Level.Low, _e: c.Mailer,
        _f: InstanceType<typeof c.Anonymous>, _g: typeof c.Printer, _h: Tenant, _i: Own, _j: Pool, _k: Named['x']) {} x = 1; }
      export class Arguments { constructor(_a: c.Queue<readonly c.Inbox[]>, _b: c.Queue<Own>, _c: c.Queue<"it's" | 'a\\nb'>,
        _d: c.Queue<unknown>, _e: c.Queue<{ readonly a: 1 }>, _f: c.Queue<c.Printer, any>, _g: c.Queue<never>) {} }
      export class Shapes { constructor(_a: [c.Inbox, c.Outbox?], _b: c.Inbox & Own, _c: keyof c.Inbox, _d: Map<string, Date>,
        _e: Pick<c.Inbox, 'take'>, _f: { [key: string]: c.Inbox }, _g: { run(): void; 'a b'?: Own }, _h: {}, _i: \`a\${string}\`,
        _j: 'a' extends Own ? 'b' : 'c', _k: string & { brand: 1 }, _l: object, _m: void) {} }
      export class Defaults { constructor(_a = 3, _b: c.Inbox | undefined, _c = new Map(), _d = new Box(1), _e?: Own, ..._f: readonly Own[]) {} }
      export class Destructured { constructor({ own }: Own, { take }: Partial<c.Inbox> = {}, { print }: c.Printer) { void [own, take, print]; } }
      export class Box<T = string> { constructor(readonly content: T) {} }
      export class Generic<T extends Own, K extends keyof T> { constructor(_a: T, _b: c.Queue<T>, _c: K[], _d: c.Inbox) {} }
      export class Overloaded { constructor(a: c.Inbox, b: c.Outbox); constructor(a: c.Inbox); constructor(..._all: unknown[]) {} }
      export class Spread { constructor(..._all: [c.Inbox, c.Outbox]) {} }
      export class Anything { constructor(..._all: any[]) {} }
      export class Guarded { protected constructor(_a: c.Inbox) {} }
      export class OpenedUp extends Guarded { constructor(a: c.Inbox, _b: Guarded) { super(a); } }
      export class Inheriting extends c.Worker<c.Printer> {}
      export class Forwarding extends Inheriting { constructor(...all: ConstructorParameters<typeof Inheriting>) { super(...all); } }
      export class Failure extends Error {}
      const narrowed = (Base: new (...args: any[]) => object) => class extends Base {} as new () => object;
      export class Mixed extends narrowed(Inheriting) {}
      export const Expression = class { constructor(_a: c.Outbox) {} };
      export const Annotated: new () => object = class { constructor(_a?: c.Outbox) {} };
      export const Cast = class { constructor(_a?: c.Outbox) {} } as new () => object;
      export class Linked { constructor(_a: Socket, _b: import('driver').Link) {} }
      export class Empty {}
      export namespace Inner { export class Values { constructor(_a: Takes) {} } }
      export class Takes {} export class Checked {} export class Function {} export class Required {}
      export default class { constructor(_a: c.Inbox) {} }
      class Renamed { constructor(_a: Renamed[]) {} } export { Renamed as Alias };`);
  });

  test('compiles under the strictest settings, and under the loosest', () => {
    const files = [project.path('catalog.ts'), project.path('globals.d.ts')];
    const inCatalog = (settings: object) =>
      complaints(files, settings).filter((line) => /catalog\.ts:/.test(line));
    expect(complaints(files, { ...STRICTEST, declaration: false })).toEqual([]);
    expect(inCatalog({ ...STRICTEST, isolatedDeclarations: true, erasableSyntaxOnly: true })).toEqual([]);
    expect(inCatalog({ target: 'es2020', module: 'commonjs', types: [], skipLibCheck: true })).toEqual([]);
  });

  test('compiles with TypeScript 4.7', () => {
    expect(project.attempt([...TYPESCRIPT_4_7(), 'catalog.ts', 'globals.d.ts']).stdout).toBe('');
  });

  test('checks constructors at no cost in code', () => {
    const { code } = transformSync(textOf(project), { loader: 'ts' });
    expect(textOf(project)).toContain('interface Values');
    expect(code.slice(0, code.indexOf('const catalog'))).not.toMatch(/Checked<|scanwire'|Ledger|Stale/);
  });
});

describe('a catalog stops compiling', () => {
  const CHANGES = {
    Swapped: ['a: c.Inbox, b: c.Outbox', 'b: c.Outbox, a: c.Inbox'],
    SwappedClasses: ['a: c.Mailer, b: c.Printer', 'b: c.Printer, a: c.Mailer'],
    SwappedLibraries: ['a: Pool, b: Socket', 'b: Socket, a: Pool'],
    SwappedUnexported: ['a: Own, b: Other', 'b: Other, a: Own'],
    SwappedPrimitives: ['host: string, port: number', 'port: number, host: string'],
    Added: ['', 'a: c.Inbox'],
    AddedOptional: ['a: c.Inbox', 'a: c.Inbox, b?: c.Outbox'],
    AddedRest: ['a: c.Inbox', 'a: c.Inbox, ...b: c.Outbox[]'],
    Removed: ['a: c.Inbox, b: Tenant', 'a: c.Inbox'],
    RemovedOptional: ['a?: c.Inbox', ''],
    NowRequired: ['a?: c.Inbox', 'a: c.Inbox'],
    Retyped: ['a: c.Inbox', 'a: c.Deep.Inbox'],
    RetypedArgument: ['a: c.Queue<c.Inbox>', 'a: c.Queue<c.Outbox>'],
    RetypedList: ['a: Tenant[]', 'a: Tenant'],
    RetypedLazy: ['a: Lazy<c.Inbox>', 'a: () => c.Inbox'],
    RetypedProperty: ['{ a }: { a: c.Inbox }', '{ a }: { a: c.Outbox }'],
    AddedProperty: ['deps: { a: c.Inbox }', 'deps: { a: c.Inbox; b: c.Outbox }'],
  };
  const codeOf = (version: 0 | 1) =>
    [
      ...Object.entries(CHANGES).map(
        ([name, lists]) => `export class ${name} { constructor(${lists[version]}) {} }`,
      ),
      'export class Inherited extends Swapped {}',
      `export class NowPrivate { ${version ? 'private' : ''} constructor() {} }`,
      `export class Generic<T> { constructor(a: T, b: ${version ? 'c.Inbox' : 'c.Outbox'}) {} }`,
      `export class Untouched implements Own { constructor(${version ? 'a' : 'renamed'}: c.Inbox) {} own() {} }`,
    ].join('\n');
  const changed = [...Object.keys(CHANGES), 'Inherited', 'NowPrivate', 'Generic'];
  const namedIn = (lines: string[]) =>
    lines.map((line) => /"(\w+) has another constructor: run scanwire generate"/.exec(line)?.[1] ?? line);

  const project = new Project();
  beforeAll(async () => {
    cpSync((await projectWith(codeOf(0))).root, project.root, { recursive: true });
    project.write({ 'lib/classes.ts': `${PREAMBLE}\n${codeOf(1)}` });
  });

  test('and names each class whose constructor has changed', () => {
    const files = [project.path('catalog.ts'), project.path('globals.d.ts')];
    expect(namedIn(complaints(files, { ...STRICTEST, noUnusedParameters: false }))).toEqual(changed);
  });

  test('with TypeScript 4.7 too', () => {
    const { stdout } = project.attempt([...TYPESCRIPT_4_7(), 'catalog.ts', 'globals.d.ts']);
    expect(namedIn(stdout.trim().split('\n'))).toEqual(changed);
  });
});

test('a CommonJS catalog checks classes that are whole modules, and leaves out the types of ES modules', async () => {
  const project = new Project({
    'shapes.ts': 'export interface Shape { sides: number }',
    'lib/pen.cts': 'class Pen { ink = 1; }\nexport = Pen;',
    'lib/plotter.cts': `import Pen = require('./pen.cjs');
      import type { Shape } from '../shapes.js' with { 'resolution-mode': 'import' };
      class Plotter { constructor(_pen: Pen, _shape: Shape) {} }
      export = Plotter;`,
  });
  const wiring = scanOf(project, { import: () => ({ default: class {} }) }).from('lib');
  const catalogs = ['a.cts', 'b.mts'].map((name) => project.path(name));
  for (const out of catalogs) await generateCatalog(wiring.addClasses(), { out });
  const settings = { ...STRICTEST, module: 'node16' };
  expect(complaints(catalogs, settings)).toEqual([]);

  project.write({
    'lib/plotter.cts': textOf(project, 'lib/plotter.cts').replace('_pen: Pen', '_pen: Pen[]'),
  });
  expect(complaints(catalogs, settings)).toEqual([
    expect.stringMatching(/a\.cts:.*Plotter has another constructor/),
    expect.stringMatching(/b\.mts:.*Plotter has another constructor/),
  ]);
});
