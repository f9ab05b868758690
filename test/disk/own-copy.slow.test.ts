import { describe, expect, it } from 'vitest';
import { Project } from '../support/project.js';
import { PRELUDE, link, outcome, under } from './support.js';

/** Runs main.js with some of Node's flags, and gives the value that it printed. */
function run(project: Project, script: string, flags: string[] = [], env = {}) {
  const { status, stdout, stderr } = project
    .write({ 'main.js': PRELUDE + script })
    .attempt([...flags, 'main.js'], { env });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe('under --preserve-symlinks', () => {
  const project = new Project({
    'packages/orders/package.json': '{ "name": "@shop/orders", "type": "module", "exports": "./index.js" }',
    'packages/orders/index.js': "export * from './orders.js';",
    'packages/orders/orders.js': 'export class Orders {}',
    'store/mail.js': 'export class Mail {}',
    'lib/user.js': 'export class User { constructor(...given) { this.given = given; } }',
    'lib/user.d.ts': `import { Orders } from '@shop/orders'; import { Mail } from '../shared/mail.js';
      export declare class User { constructor(orders?: Orders, mail?: Mail); }`,
  }).install();
  link(project, 'node_modules/@shop/orders', 'packages/orders');
  link(project, 'shared', 'store');
  // The dependencies are links too here, and find their own only by their real paths.
  const NODE_PATH = new URL('../../node_modules', import.meta.url).pathname;
  const script = `import { Orders } from '@shop/orders'; import { Mail } from './shared/mail.js'; import { User } from './lib/user.js';
    const found = await scan(import.meta).from('shared').fromPackages('@shop/*').addClasses().classes();
    await scan(import.meta).from('lib').addClasses().into(services.addValue(Orders, 1).addValue(Mail, 2));
    print([found.includes(Orders), found.includes(Mail), services.build().get(User).given]);`;

  it.each([
    ['without the flag', [], {}],
    ['as a flag', ['--preserve-symlinks'], {}],
    ['in NODE_OPTIONS', [], { NODE_OPTIONS: '--preserve-symlinks' }],
    ['as NODE_PRESERVE_SYMLINKS', [], { NODE_PRESERVE_SYMLINKS: '1' }],
    ['turned off again', ['--no-preserve-symlinks'], { NODE_OPTIONS: '--preserve-symlinks' }],
  ])("a scan finds and injects the application's own copies %s", (_, flags, env) => {
    expect(run(project, script, flags, { NODE_PATH, ...env })).toEqual([true, true, [1, 2]]);
  });
});

it.each([
  ['an ES module', 'export class User', "(await import('dual'))"],
  [
    'CommonJS',
    'exports.User = class User',
    "(await import('node:module')).createRequire(import.meta.url)('dual')",
  ],
])('gives %s in a package with no type its own copy of a dual package', (_, declaration, dual) => {
  const project = new Project({
    'package.json': '{}',
    ...under('node_modules/dual', {
      'package.json':
        '{ "name": "dual", "exports": { "types": "./index.d.ts", "import": "./index.mjs", "require": "./index.cjs" } }',
      'index.d.ts': 'export declare class Client {}',
      'index.mjs': 'export class Client {}',
      'index.cjs': 'exports.Client = class Client {};',
    }),
    'lib/user.js': `${declaration} { constructor(client) { this.client = client; } }`,
    'lib/user.d.ts':
      "import { Client } from 'dual'; export declare class User { constructor(client?: Client); }",
  }).install();
  const script = `const report = await scan(import.meta).from('lib').addClasses().into(services);
    print(services.addValue(${dual}.Client, 'mine').build().get(report.registrations[0].class).client);`;
  expect(run(project, script)).toBe('mine');
});

describe('files that need their barrel to run first', () => {
  const files = {
    'index.js':
      "import './setup.js'; export * from './base.js'; export * from './orders.js'; export * from './rush.js';",
    'setup.js': 'globalThis.ready = true;',
    'base.js': "if (!globalThis.ready) throw new Error('too early'); export class Base {}",
    'orders.js': "import { Base } from './index.js'; export class Orders extends Base {}",
    'rush.js': "import { Orders } from './index.js'; export class RushOrders extends Orders {}",
  };
  const project = new Project({
    ...under('lib', files),
    ...under('node_modules/kit', { ...files, 'package.json': '{ "name": "kit", "type": "module" }' }),
    ...under('cjs', {
      'package.json': '{}',
      'index.js':
        "exports.Base = require('./base').Base; exports.Orders = require('./orders').Orders; exports.RushOrders = require('./rush').RushOrders;",
      'base.js': 'exports.Base = class Base {};',
      'orders.js': "const { Base } = require('./index'); exports.Orders = class Orders extends Base {};",
      'rush.js': "const { Orders } = require('.'); exports.RushOrders = class RushOrders extends Orders {};",
    }),
  }).install();

  it.each([
    "from('lib/index.js')",
    "from('lib')",
    "from('lib/{orders,rush}.js')",
    "fromPackages('kit')",
    "from('cjs')",
  ])('are scanned with %s', (source) => {
    const script = `print(names(await scan(import.meta).${source}.addClasses((c) => c.endingWith('Orders')).classes()));`;
    expect(run(project, script)).toEqual(['Orders', 'RushOrders']);
  });
});

describe('intoSync', () => {
  const noting = (name: string) => `(globalThis.ran ??= []).push('${name}');`;
  const project = new Project({
    'esm/a.js': `${noting('a')} export class A {}`,
    'cjs/a.cjs': `${noting('a')} module.exports = (() => ({ A: class A {} }))();`,
    'ts/a.ts': `${noting('a')} export class A {}`,
    'waits/a.js': `await new Promise((done) => setTimeout(done, 50)); ${noting('a')} export class A {}`,
    'back/a.js': "import '../main.js'; export class A {}",
    'hooks.js': 'export const load = (url, context, next) => next(url, context);',
  }).install();
  const syncScan = (folder: string, options = '{}') =>
    `scan(import.meta, ${options}).from('${folder}').addClasses().intoSync(services)`;
  const refusal = (scan: string) => `print([(await failure(() => ${scan})), globalThis.ran ?? []]);`;
  const unavailable = (reason: string) => ({
    code: 'sync-unavailable',
    message: expect.stringMatching(new RegExp(`${reason}[^]*prepare\\(\\)[^]*using\\(catalog\\)`)),
  });

  it.each([
    ['esm', "(await import('./esm/a.js')).A"],
    ['cjs', "(await import('./cjs/a.cjs')).default.A"],
  ])('gives an ES module its own copy of the class in %s/', (folder, own) => {
    expect(run(project, `${syncScan(folder)}; print([services.has(${own}), ran]);`)).toEqual([true, ['a']]);
  });

  it('gives CommonJS its own copy under tsx', () => {
    project.write({
      'legacy/package.json': '{}',
      'legacy/ts/a.ts': `${noting('a')} export class A {}`,
      'legacy/main.ts': `const { ServiceCollection, scan } = require('scanwire'); const services = new ServiceCollection();
        scan(__filename).from('ts').addClasses().intoSync(services);
        console.log(services.has(require('./ts/a').A), ran.length);`,
    });
    expect(project.run('tsx', 'legacy/main.ts').trim()).toBe('true 1');
  });

  it('loads no second copy of an ES module under tsx', () => {
    expect(outcome(project, refusal(syncScan('ts')))).toMatchObject([
      unavailable('a loader such as tsx'),
      [],
    ]);
  });

  it('does not go round hooks that the application has registered', () => {
    const script = `(await import('node:module')).register('./hooks.js', import.meta.url); ${refusal(syncScan('esm'))}`;
    expect(run(project, script)).toMatchObject([unavailable('a loader such as tsx'), []]);
  });

  describe.each([
    ['no names', 'Error.prepareStackTrace = (error) => error.message;'],
    ['no text', 'Error.prepareStackTrace = (_, frames) => frames;'],
    [
      'every name',
      "Error.prepareStackTrace = () => 'TypeError\\n at hasImportHooks (node:internal/modules/esm/a)';",
    ],
    ['no frames', "Object.defineProperty(Error, 'stackTraceLimit', { value: 0, writable: false });"],
  ])('where stacks have %s', (_, setUp) => {
    it('works without hooks', () => {
      expect(run(project, `${setUp} ${syncScan('esm')}; print(ran);`)).toEqual(['a']);
    });

    it('does not go round hooks', () => {
      const script = `${setUp} (await import('node:module')).register('./hooks.js', import.meta.url);`;
      expect(run(project, script + refusal(syncScan('esm')))).toMatchObject([unavailable('a loader'), []]);
    });

    it.each(['js', 'cjs'])('blames a .%s file for its own TypeError, and runs it once', (extension) => {
      const exported = extension === 'js' ? 'export class A {}' : 'exports.A = class A {};';
      project.write({ [`throws-${extension}/a.${extension}`]: `${noting('a')} null.x; ${exported}` });
      const script = setUp + refusal(syncScan(`throws-${extension}`));
      expect(run(project, script)).toMatchObject([{ code: 'import-failed' }, ['a']]);
    });
  });

  it("does not go round the scan's importer", () => {
    const script = refusal(syncScan('esm', '{ import: (url) => import(url) }'));
    expect(run(project, script)).toMatchObject([unavailable('"import" option'), []]);
  });

  it('refuses a file that imports the running main module', () => {
    expect(run(project, refusal(syncScan('back')))).toMatchObject([unavailable('still running'), []]);
  });

  it('refuses a module that awaits, which into() then loads once', () => {
    const script = `const refused = await failure(() => ${syncScan('waits')});
      await scan(import.meta).from('waits').addClasses().into(services);
      print([refused, services.has((await import('./waits/a.js')).A), ran]);`;
    expect(run(project, script)).toMatchObject([unavailable('waits/a.js: .*top-level await'), true, ['a']]);
  });

  it('either works or is unavailable beside an import in flight, and leaves that import whole', () => {
    const chain = [1, 2, 3, 4].map((at) => [
      `l${at}.js`,
      at < 4 ? `import './l${at + 1}.js';` : 'export {};',
    ]);
    project.write({ ...Object.fromEntries(chain), 'beside/a.js': "import '../l1.js'; export class A {}" });
    for (const turns of [1, 4]) {
      const script = `Error.stackTraceLimit = 0;
        await scan(import.meta).from('beside').inspect();
        const flying = import('./l1.js');
        for (let turn = 0; turn < ${turns}; turn++) await new Promise(setImmediate);
        let code = 'none';
        try { ${syncScan('beside')} } catch (error) { code = error.code; }
        await flying;
        print([code, names(await scan(import.meta).from('beside').addClasses().classes())]);`;
      expect(run(project, script)).toEqual([expect.stringMatching(/^(none|sync-unavailable)$/), ['A']]);
    }
  });
});

describe('under --permission', () => {
  const project = new Project({
    'app/lib/a.js': 'export class A {}',
    'shared/b.js': 'export class B {}',
  }).install();
  const flag = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  const scanning = (pattern: string) =>
    `scan('${project.path('app')}').from('${pattern}').addClasses().classes()`;

  it('names the flag that the parser needs', () => {
    const error = run(project, `print(await failure(() => ${scanning('lib')}));`, [
      flag,
      '--allow-fs-read=*',
    ]);
    expect(error).toMatchObject({
      code: 'permission-denied',
      message: expect.stringContaining('--allow-addons'),
    });
  });

  it('names the folder that may not be read', () => {
    const allowed = ['app/*', 'node_modules/*', 'main.js', 'package.json'].map(
      (path) => `--allow-fs-read=${project.path(path)}`,
    );
    const error = run(project, `print(await failure(() => ${scanning('../shared')}));`, [flag, ...allowed]);
    expect(error).toMatchObject({
      code: 'permission-denied',
      message: expect.stringContaining(`--allow-fs-read=${project.path('shared')}`),
    });
  });

  it('scans when it may read and load addons, though it may not write its cache', () => {
    const script = `print(names(await ${scanning('lib')}));`;
    expect(run(project, script, [flag, '--allow-fs-read=*', '--allow-addons'])).toEqual(['A']);
  });
});

it('says who waits for whom when an import hangs while a timer is open', () => {
  const project = new Project({
    'lib/a.js': 'export class A {}',
    'lib/orders.js': "import { size } from '../main.js'; export class Orders { size = size; }",
  }).install();
  const script = `export const size = 1;
    setInterval(() => {}, 1000);
    print(await failure(() => scan(import.meta, { onWarning: 'throw' }).from('lib').addClasses().classes()));
    process.exit();`;
  expect(run(project, script)).toMatchObject({
    code: 'import-overdue',
    message: expect.stringMatching(
      /^The scan in main\.js has waited 10 seconds for lib\/orders\.js to load\./,
    ),
  });
});
