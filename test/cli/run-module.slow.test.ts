import { describe, expect, it } from 'vitest';
import { App } from './run.js';

const MAKE = `import { ServiceCollection, scan } from 'scanwire';
class One {}
const make = () => new ServiceCollection().addSingleton(One);\n`;

describe("finding a module's wiring", () => {
  const app = new App({});
  let number = 0;
  const list = (text: string, ...flags: string[]) => {
    const file = `m${++number}.js`;
    return app.write({ [file]: MAKE + text }).json('list', file, ...flags);
  };

  it.each([
    ['export default make();'],
    ['export default scan().fromClasses(One);'],
    ['export default make;'],
    ['export default async () => scan().fromClasses(One);'],
    ['export default Promise.resolve(make());'],
    ['export const services = await make(); export function main() { throw 1; }'],
    ['export function createServices() { return make(); } export class Other {}'],
    ['export default 1; export const wanted = make;', '--export', 'wanted'],
  ])('accepts %s', (text, ...flags) => {
    expect(list(text, ...flags)).toMatchObject({ status: 0, data: [{ name: 'One' }] });
  });

  it.each([
    ['', 'no-wiring', 'Export a scan, a ServiceCollection, or a function that gives one.'],
    ['export const a = make(), b = make();', 'no-wiring', 'Choose one with --export: a, b.'],
    ['export default make();', 'no-wiring', 'has no export named "other".', '--export', 'other'],
    ['export default () => {};', 'no-wiring', 'gives undefined, which is neither'],
    ['export default make().build();', 'no-wiring', 'That is a provider'],
    ['export default scan().fromClasses(One).into(make());', 'no-wiring', 'That is the report of a scan'],
    ['export default make();', 'not-a-scan', '--profile needs a scan', '--profile', 'dev'],
    ['export default scan(import.meta).from("nope").addClasses();', 'no-files', '"nope" found no file'],
    ['throw new Error("no database");', 'module-failed', /failed: no database\n {2}at .*\.js:4:7$/],
    ['throw null;', 'module-failed', 'failed: null'],
    ['export default (;', 'module-failed', 'Unexpected token'],
    [
      'setTimeout(() => { throw new Error("later"); }); await new Promise(() => {});',
      'module-failed',
      'later',
    ],
    ['process.exit(0);', 'module-exited', 'ended the process (exit code 0)'],
    ['await new Promise(() => {});', 'module-exited', 'never settles'],
    ['for (;;);', 'module-timeout', 'within 0.5 s', '--timeout', '0.5'],
  ])('fails with exit code 3 on: %s', (text, code, message, ...flags) => {
    const { status, data } = list(text, ...flags);
    expect([status, data.error.code]).toEqual([3, code]);
    expect(data.error.message).toMatch(message);
  });

  it.each([
    ['node_modules_of_mine/throws.js', ''],
    ['cli-worker/throws.ts', 'interface Skipped {\n  one: 1;\n}\n'],
  ])('shows where %s threw, and takes no line of the message for a frame', (file, types) => {
    const thrower = `${types}function fail() { throw new Error('no\\n    at /quoted.js:1:1'); }\n[1].map(fail);`;
    const { message } = app.write({ [file]: thrower }).json('list', file).data.error;
    const line = types.split('\n').length;
    expect(message.split('\n').slice(1)).toEqual([
      '    at /quoted.js:1:1',
      expect.stringMatching(new RegExp(`^  at fail .*${file}:${line}:25`)),
      expect.stringContaining(`${file}:${line + 1}:5`),
    ]);
  });

  it('moves all that the module prints to stderr, and ends though it leaves handles open', () => {
    const { status, data, stderr } = list(`import { writeSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
console.log('log');
writeSync(1, 'raw\\n');
execFileSync(process.execPath, ['-p', '"child"'], { stdio: 'inherit' });
process.send?.('ready');
process.exitCode = 9;
setInterval(() => {}, 1000);
export default make();`);
    expect([status, data.length, stderr]).toEqual([0, 1, 'log\nraw\nchild\n']);
  });

  it('does not make the module think that it is the program, or show it our arguments', () => {
    const { stderr } = list(`console.log(process.argv.slice(2), import.meta.filename === process.argv[1]);
export default make();`);
    expect(stderr).toBe('[] false\n');
  });

  it("runs a scan with the given profiles in place of the scan's own", () => {
    const text = `export default scan(undefined, { profiles: 'dev' })
  .fromClasses(class Dev {}).addClasses().when({ profile: 'dev' })
  .fromClasses(class Eu {}).addClasses().when({ profile: 'eu' })
  .fromClasses(class Prod {}).addClasses().when({ profile: 'prod' });`;
    expect(list(text).data).toMatchObject([{ name: 'Dev' }]);
    expect(list(text, '--profile', 'prod', '--profile=eu').data).toMatchObject([
      { name: 'Eu' },
      { name: 'Prod' },
    ]);
  });
});

describe('loading TypeScript', () => {
  // The wiring module registers Clock by hand, so a second copy of the class would be reported as missing.
  const sources = (base: string, decorator: string) => ({
    'api/src/clock.ts': 'export enum Zone { Utc }\nexport class Clock {}',
    'api/src/features/greeter.ts': `import { singleton } from 'scanwire';
import { Clock } from '@/clock.js';
const noted = (...args: unknown[]) => { console.log(args.length); };
@singleton() export class Greeter { constructor(${decorator} private clock: Clock) {} }`,
    'api/src/wiring.ts': `import { ServiceCollection, scan } from 'scanwire';
import { Clock } from './clock.js';
import { Greeter } from '@/features/greeter';
export default async (): Promise<ServiceCollection> => {
  const services = new ServiceCollection().addSingleton(Clock);
  await scan(${base}).from('features').addClasses().into(services);
  if (!services.has(Greeter)) throw new Error('two copies');
  return services;
};`,
  });
  const tsconfig = (experimentalDecorators: boolean) =>
    JSON.stringify({
      compilerOptions: { target: 'es2022', experimentalDecorators, paths: { '@/*': ['./src/*'] } },
    });

  it.each([
    ['module', 'standard', 'import.meta'],
    ['module', 'legacy', 'import.meta'],
    ['commonjs', 'standard', '__dirname'],
    ['commonjs', 'legacy', '__dirname'],
  ])(
    'shares classes with the scan in a %s project with paths and %s decorators',
    (type, decorators, base) => {
      const legacy = decorators === 'legacy';
      const app = new App({
        'package.json': JSON.stringify({ type }),
        'api/tsconfig.json': tsconfig(legacy),
        ...sources(base, legacy ? '@noted' : ''),
      });
      expect(app.json('check', 'api/src/wiring.ts')).toEqual({
        status: 0,
        stderr: legacy ? '3\n' : '',
        data: { ok: true, registrations: 2, problems: [], warnings: [] },
      });
    },
  );

  it('takes another tsconfig, and a module named without its extension', () => {
    const app = new App({
      'tsconfig.app.json': '{ "compilerOptions": { "paths": { "#make": ["./make.ts"] } } }',
      'make.ts': `${MAKE}export default make;`,
      'wiring.ts': `export { default } from '#make';`,
    });
    expect(app.json('list', 'wiring').data.error.code).toBe('module-failed');
    expect(app.json('list', 'wiring', '--tsconfig', 'tsconfig.app.json').data).toHaveLength(1);
  });

  it('loads the TypeScript that a JavaScript module scans, and plain CommonJS without a loader', () => {
    const app = new App({
      'features/a.ts': 'export class A { constructor(private b?: A[]) {} }',
      'wiring.js': `import { scan } from 'scanwire';\nexport default scan(import.meta).from('features').addClasses();`,
      'wiring.cjs': `console.log(process.execArgv);\nmodule.exports = require('scanwire').scan().fromClasses(class B {});`,
    });
    expect(app.json('list', 'wiring.js').data).toMatchObject([{ name: 'A' }]);
    expect(app.json('list', 'wiring.cjs')).toMatchObject({ stderr: '[]\n', data: [{ name: 'B' }] });
  });

  it.each(['wiring.js', 'wiring.ts'])(
    'gives %s and its scan one copy of a CommonJS class with a.ts beside a.js',
    (module) => {
      const body = `const services = new ServiceCollection().addSingleton(A);
  await scan(__dirname).from('features').addClasses().onDuplicate('skip').into(services);
  return services;`;
      const app = new App({
        'package.json': '{ "name": "app" }',
        'features/a.ts': 'console.log("loaded");\nexport class A {}',
        'features/a.js': 'console.log("loaded");\nclass A {}\nexports.A = A;',
        [module]: module.endsWith('.js')
          ? `const { ServiceCollection, scan } = require('scanwire');
const { A } = require('./features/a');
module.exports = async () => { ${body} };`
          : `import { ServiceCollection, scan } from 'scanwire';
import { A } from './features/a';
export default async () => { ${body} };`,
      });
      expect(app.json('list', module)).toMatchObject({ stderr: 'loaded\n', data: [{ name: 'A' }] });
    },
  );
});
