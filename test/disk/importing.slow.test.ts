import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { afterEach, describe, expect, it } from 'vitest';
import { openDisk } from '../../src/disk/disk-source.js';
import { Project } from '../support/project.js';
import { PRELUDE, outcome, under } from './support.js';

const CLASSES = `scan(import.meta).from('lib').addClasses().classes()`;
const project = (files: Record<string, string>) => new Project(files).install();

/** Runs a CommonJS script that has `classes`, the result of scanning lib/. */
function inCommonJs(app: Project, expression: string, file = 'main.cjs') {
  const script = `require('scanwire').scan(__dirname).from('lib').addClasses().classes()
    .then((classes) => console.log(JSON.stringify(${expression})), (error) => console.log(JSON.stringify((error.problems[0] ?? error).code)));`;
  app.write({ [file]: script });
  return JSON.parse(file.endsWith('ts') ? app.run('tsx', file) : app.run(file));
}

describe('exports', () => {
  const app = project(
    under('lib', {
      'a.js': 'export default class EsmDefault {}',
      'b.cjs': 'module.exports = class Whole {};',
      'c.cjs': `Object.defineProperty(exports, '__esModule', { value: true });
        exports.Named = void 0; class Named {} exports.Named = Named; class TscDefault {} exports.default = TscDefault;`,
      'd.js': `export const nothing = null, loop = {}; loop.loop = loop; export var Color; (function (Color) { Color[Color.Red = 0] = 'Red'; })(Color || (Color = {}));
        export function Helper() {} export class Only {}`,
      'e.js': 'export class Thrice {} export default Thrice;',
      'f.cjs': `const build = () => ({ Built: class Built {}, helper() {}, Plain: function Plain() {}, get Gone() { throw new Error('removed'); } });
        module.exports = build();`,
      'g.cjs':
        'class Known {} exports.Known = Known; Object.assign(exports, (() => ({ Again: Known, Late: class Late {} }))());',
      'h.js': 'await null; export class Awaited {}',
      'index.js': "export * from './e.js'; export { Thrice as Renamed } from './e.js';",
    }),
  );
  const EXPECTED = [
    'Awaited',
    'Built',
    'EsmDefault',
    'Known',
    'Late',
    'Named',
    'Only',
    'Thrice',
    'TscDefault',
    'Whole',
  ];

  it('gives every class once, and nothing else, to an ES module', () => {
    expect(outcome(app, `print(names(await ${CLASSES}).sort());`, 'main.js')).toEqual(EXPECTED);
  });

  it('gives the same to CommonJS', () => {
    expect(inCommonJs(app, 'classes.map((each) => each.name).sort()')).toEqual(EXPECTED);
  });
});

describe('the copy of a class', () => {
  const TWINS = {
    'lib/a.ts': "export class A { static from = 'ts'; }",
    'lib/a.js': "export class A { static from = 'js'; }",
  };

  it.each([
    ['main.ts', 'ts'],
    ['main.js', 'js'],
  ])('is the one that %s imports, of a.ts beside a.js', (file, from) => {
    const script = `import { A } from './lib/a.js'; print([A.from, (await ${CLASSES}).map((each) => each === A)]);`;
    expect(outcome(project(TWINS), script, file)).toEqual([from, [true]]);
  });

  it('is the one that a CommonJS application requires under tsx', () => {
    const app = project({
      'package.json': '{}',
      'lib/a.ts': 'export class A {}',
      'lib/b.ts': 'export default class B {}',
    });
    expect(
      inCommonJs(
        app,
        "[classes[0] === require('./lib/a').A, classes[1] === require('./lib/b').default]",
        'main.ts',
      ),
    ).toEqual([true, true]);
  });

  const DUAL = under('node_modules/dual', {
    'package.json': '{ "name": "dual", "exports": { "import": "./index.mjs", "require": "./index.cjs" } }',
    'index.mjs': 'export class Client {}',
    'index.cjs': 'exports.Client = class Client {};',
    'index.d.mts': 'export declare class Client {}',
    'index.d.cts': 'export declare class Client {}',
  });

  it.each([
    ['mjs', 'd.mts', 'export class User', "(await import('dual'))"],
    ['cjs', 'd.cts', 'exports.User = class User', "createRequire(import.meta.url)('dual')"],
  ])('follows the format of the .%s file that names a dual package', (code, types, declaration, dual) => {
    const app = project({
      ...DUAL,
      [`lib/user.${code}`]: `${declaration} { constructor(client) { this.client = client; } }`,
      [`lib/user.${types}`]:
        "import type { Client } from 'dual'; export declare class User { constructor(client: Client); }",
    });
    const script = `import { createRequire } from 'node:module';
      const report = await scan(import.meta).from('lib').addClasses().into(services);
      print(services.addValue(${dual}.Client, 'mine').build().get(report.registrations[0].class).client);`;
    expect(outcome(app, script, 'main.js')).toBe('mine');
  });
});

it("gives a test its own classes where Vite runs scanwire's files too", async () => {
  const app = new Project({
    'a.ts': 'export class A {}',
    'b.js': 'export class B {}',
    'c.js': 'export class C {}',
  });
  const source = openDisk({ base: app.root, cache: false });
  const classes = (await source.find({ kind: 'files', patterns: ['.'] })).flatMap((module) => module.classes);
  await Promise.all(classes.map((each) => source.load(each)));
  expect(classes).toHaveLength(3);
  for (const { file, name, value } of classes) expect(value).toBe((await import(app.path(file!)))[name]);
});

describe('importers', () => {
  const SHARED = Symbol.for('scanwire.importer');
  const app = new Project({ 'a.ts': 'export class A {} export class B {}' });
  const url = pathToFileURL(app.path('a.ts')).href;
  afterEach(() => Reflect.deleteProperty(globalThis, SHARED));

  async function calls(own: boolean) {
    const made: string[] = [];
    const importer = (name: string) => (url: string) => {
      made.push(`${name} ${url}`);
      return { A: class {}, B: class {} };
    };
    Object.assign(globalThis, { [SHARED]: importer('shared') });
    const source = openDisk({ base: app.root, cache: false, import: own ? importer('own') : undefined });
    const [{ classes }] = await source.find({ kind: 'files', patterns: ['.'] });
    await Promise.all([...classes, ...classes].map((each) => source.load(each)));
    expect(classes.map((each) => each.value?.name)).toEqual(['A', 'B']);
    return made;
  }

  it("uses the scan's own, once per file", async () => expect(await calls(true)).toEqual([`own ${url}`]));
  it('uses the shared one otherwise', async () => expect(await calls(false)).toEqual([`shared ${url}`]));
});

describe('failures', () => {
  const failureIn = (files: Record<string, string>, before = '') =>
    outcome(project(files), `${before} print(await failure(() => ${CLASSES}));`, 'main.js');

  it('names the file that throws, and no other, with the original as the cause', () => {
    const app = project(
      under('lib', {
        'a.js': 'export class A {}',
        'b.js': "export class B {} throw new Error('no database');",
        'c.cjs': "exports.C = class C {}; throw new Error('no queue');",
        'd.js': 'export class D {}',
      }),
    );
    const script = `print(await ${CLASSES}.catch((error) => error.problems.map((each) => [each.code, each.message, each.cause.message])));`;
    expect(outcome(app, script, 'main.js')).toEqual([
      ['import-failed', 'lib/b.js could not be imported: no database', 'no database'],
      ['import-failed', 'lib/c.cjs could not be imported: no queue', 'no queue'],
    ]);
  });

  it('reports a CommonJS file that throws while others import it', () => {
    const files = under('lib', {
      'a.js': "import './b.cjs'; export class A {}",
      'b.cjs': "exports.B = class B {}; throw new Error('no queue');",
      'c.js': "import './b.cjs'; export class C {}",
    });
    expect(failureIn(files)).toMatchObject({ code: 'import-failed', cause: 'no queue' });
  });

  // A parameter property is beyond the runtimes that only strip types, too.
  const TYPESCRIPT = { 'lib/a.ts': 'export class A { constructor(private size?: number) {} }' };

  it('gives the ways out when the runtime cannot import TypeScript', () => {
    const { code, message, cause } = failureIn(TYPESCRIPT);
    expect([code, cause]).toEqual(['typescript-not-importable', expect.stringMatching(/^ERR_/)]);
    expect(message).toMatch(
      /^lib\/a\.ts could not be imported: [^]*--import tsx[^]*"declaration": true[^]*scanwire\/vite/,
    );
  });

  it.each(['{}', '{ "type": "module" }'])('gives them to CommonJS too, in a package of %s', (manifest) => {
    expect(inCommonJs(project({ ...TYPESCRIPT, 'package.json': manifest }), 'null')).toBe(
      'typescript-not-importable',
    );
  });

  it('says when a declaration file promises a class that is not there', () => {
    const { code, message } = failureIn({
      'lib/a.js': 'export class New {}',
      'lib/a.d.ts': 'export declare class Old {}',
    });
    expect(code).toBe('export-missing');
    expect(message).toContain(
      'Old (lib/a.d.ts:1) is declared as a class, but importing lib/a.js gave no such export.',
    );
  });

  it('explains a file that imports the scanning file, where Node would exit in silence', () => {
    const files = {
      'lib/a.js': "import { size } from '../main.js'; export class A { size = size; }",
      'lib/b.js': 'export class B {}',
    };
    const { code, message } = failureIn(files, 'export const size = 1;');
    expect(code).toBe('import-stalled');
    expect(message).toMatch(
      /^lib\/a\.js could not be imported: it never finishes loading\.\n.*it needs main\.js, which is waiting/,
    );
  });
});

describe('many files', () => {
  it('imports those whose names hold characters that mean something in a URL or in code', () => {
    const files = ['a 100%25', 'b#1', "c'`${d}", 'é [x]'].map((name, at) => [
      `${name}.js`,
      `export class C${at} {}`,
    ]);
    const app = project(under('lib', Object.fromEntries(files)));
    expect(outcome(app, `print(names(await ${CLASSES}));`, 'main.js')).toEqual(['C0', 'C1', 'C2', 'C3']);
  });

  it('runs them in a fixed order, which files that import each other may depend on', () => {
    // The large file is the last to be read, so racing imports would enter the cycle at b.js.
    const app = project(
      under('lib', {
        'a.js': `import { B } from './b.js'; export class A extends B {} /*${' '.repeat(3_000_000)}*/`,
        'b.js': "import { A } from './a.js'; export class B { child = () => new A(); }",
      }),
    );
    expect(outcome(app, `print(names(await ${CLASSES}));`, 'main.js')).toEqual(['A', 'B']);
  });

  it.skipIf(process.platform === 'win32').each([
    [10_000, "'lib'"],
    [1_000, "'lib/*', { isolate: true }"],
  ])('imports %i of them from(%s) with 256 open files allowed', (amount, source) => {
    const files = Array.from({ length: amount }, (_, at) => [`lib/m${at}.js`, `export class M${at} {}`]);
    const main = `${PRELUDE} print((await scan(import.meta).from(${source}).addClasses().into(services)).registrations.length);`;
    const app = project({ ...Object.fromEntries(files), 'main.js': main });
    const printed = execFileSync('sh', ['-c', 'ulimit -n 256 && exec "$0" main.js', process.execPath], {
      cwd: app.root,
    });
    expect(Number(printed)).toBe(amount);
  });
});
