import { describe, expect, it } from 'vitest';
import { Project } from '../support/project.js';

const step = (name, from = '..') => `import type { Step } from '${from}/step.js';
export class ${name} implements Step { run() { return '${name}'; } }`;
const layer = (name) => `import type { Step } from '../step.js';
export class ${name} implements Step {
  constructor(readonly inner: Step) {}
  run() { return '${name} ' + this.inner.run(); }
}`;
const module = (name) => `export class ${name} { register() {} }`;

// With their extensions, `cart.ts` would follow `cart.price.ts` and `cart.js` would not.
const SOURCES = {
  'src/step.ts': 'export interface Step { run(): string }',
  'src/steps/cart.ts': step('Cart'),
  'src/steps/cart.price.ts': step('Price'),
  'src/steps/cart.audit.mts': step('Audit'),
  'src/steps/cart/tax.ts': step('Tax', '../..'),
  'src/layers/log.ts': layer('Log'),
  'src/layers/log.slow.ts': layer('Slow'),
  'src/modules/data.ts': module('Data'),
  'src/modules/data.seed.ts': module('Seed'),
  'src/plugins/pay.ts': "export class Pay {}\nthrow new Error('broken');",
  'src/plugins/pay.later.ts': "export class Later {}\nthrow new Error('broken');",
  'src/barrel.ts': "export * from './steps/cart/tax.js';\nexport * from './steps/cart.js';",
  'src/wiring.ts': `import { scan } from 'scanwire';
    export default scan(import.meta)
      .from('steps').addClasses().asImplementedInterfaces()
      .from('layers').addDecorators()
      .from('modules').addModules();`,
  'src/main.ts': `import { ServiceCollection, contract, scan } from 'scanwire';
    import type { Step } from './step.js';
    import wiring from './wiring.js';
    declare const process: { argv: string[] };
    declare const console: { log(text: string): void };
    const catalog = process.argv[2] && (await import(process.argv[2])).default;
    const services = new ServiceCollection();
    const { modules } = await (catalog ? wiring.using(catalog) : wiring).into(services);
    const plugins = scan(import.meta, { onWarning: 'ignore' }).from('plugins/*', { isolate: true }).addClasses();
    const { failures } = await plugins.into(new ServiceCollection());
    const files: string[] = [];
    await scan(import.meta).from('barrel').addClasses((c) => c.inFolder('steps/cart'))
      .forEach((_type, info) => files.push(info.file!)).into(new ServiceCollection());
    console.log(JSON.stringify({
      steps: services.build().getAll<Step>(contract('Step')).map((each) => each.run()),
      modules: modules.map((each) => each.name),
      failed: failures.map((each) => each.plugin.replace(/.[jt]s$/, '')),
      files,
    }));`,
};

const expected = (extension) => ({
  steps: ['Cart', 'Audit', 'Price', 'Tax'].map((name) => `Slow Log ${name}`),
  modules: ['Data', 'Seed'],
  failed: ['plugins/pay', 'plugins/pay.later'],
  files: [`steps/cart/tax.${extension}`],
});

describe.each([
  ['beside the JavaScript', {}],
  ['in a declarationDir', { declarationDir: 'types' }],
])('with declaration files %s', (_, options) => {
  it('lists, decorators, modules and plugins have one order, and filters see the file that runs', () => {
    const compilerOptions = { module: 'nodenext', target: 'es2022', rootDir: 'src', outDir: 'dist' };
    const tsconfig = {
      compilerOptions: { ...compilerOptions, declaration: true, skipLibCheck: true, types: [], ...options },
      include: ['src'],
    };
    const project = new Project({ ...SOURCES, 'tsconfig.json': JSON.stringify(tsconfig) }).install();
    expect(JSON.parse(project.run('tsx', 'src/main.ts'))).toEqual(expected('ts'));
    project.run('tsc');
    // The second start is answered from the cache.
    for (const start of ['cold', 'warm'])
      expect(JSON.parse(project.run('dist/main.js')), start).toEqual(expected('js'));
    project.run(
      'node_modules/scanwire/dist/cli.js',
      'generate',
      'dist/wiring.js',
      '--out',
      'dist/catalog.js',
    );
    expect(JSON.parse(project.run('dist/main.js', './catalog.js'))).toEqual(expected('js'));
  });
});

it("filters see a package's JavaScript, and not its folder of types, also through a catalog", () => {
  const kit = (name, main, files) =>
    Object.fromEntries(
      Object.entries({
        'package.json': JSON.stringify({ name, type: 'module', main, types: 'typings/index.d.ts' }),
        'typings/index.d.ts': "export * from './tools/saw.js';",
        'typings/tools/saw.d.ts': 'export declare class Saw {}',
        ...files,
      }).map(([file, text]) => [`node_modules/${name}/${file}`, text]),
    );
  const project = new Project({
    ...kit('kit-apart', 'lib/index.js', {
      'lib/index.js': "export * from './tools/saw.js';",
      'lib/tools/saw.js': 'export class Saw {}',
    }),
    ...kit('kit-bundled', 'lib/bundle.js', { 'lib/bundle.js': 'export class Saw {}' }),
    'wiring.js': `import { scan } from 'scanwire';
      export const files = [];
      export default scan(import.meta).fromPackages('kit-*').addClasses((c) => c.inFolder('**/lib'))
        .forEach((_type, info) => files.push(info.file));`,
    'main.js': `import { ServiceCollection } from 'scanwire';
      import wiring, { files } from './wiring.js';
      await (process.argv[2] ? wiring.using((await import(process.argv[2])).default) : wiring).into(new ServiceCollection());
      console.log(JSON.stringify(files));`,
  }).install();
  const files = ['node_modules/kit-apart/lib/tools/saw.js', 'node_modules/kit-bundled/lib/bundle.js'];
  expect(JSON.parse(project.run('main.js'))).toEqual(files);
  project.run('node_modules/scanwire/dist/cli.js', 'generate', 'wiring.js', '--out', 'catalog.js');
  expect(JSON.parse(project.run('main.js', './catalog.js'))).toEqual(files);
});
