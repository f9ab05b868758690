import { cpSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { Project } from '../support/project.js';

const tsconfig = (module: string) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      target: 'ES2022',
      module,
      lib: ['ES2023', 'ESNext.Disposable'],
      types: [],
      skipLibCheck: true,
      declaration: true,
      outDir: 'dist',
    },
    include: ['src'],
  });

/** The contracts package as a registry would deliver it. */
const contracts = (version: string) => ({
  'node_modules/@acme/contracts/package.json': JSON.stringify({
    name: '@acme/contracts',
    version,
    main: 'index.js',
    types: 'index.d.ts',
  }),
  'node_modules/@acme/contracts/index.js': '',
  'node_modules/@acme/contracts/index.d.ts': `export interface Exporter { describe(): string }
    export interface Clock { now(): string }`,
});

function compiledPlugin(name: string, type: string) {
  const plugin = new Project({
    ...contracts('1.1.0'),
    'package.json': JSON.stringify({ name, type, main: 'dist/index.js', types: 'dist/index.d.ts' }),
    'tsconfig.json': tsconfig('NodeNext'),
    'src/index.ts': `export { Pdf } from './pdf.js';`,
    'src/private.ts': `import type { Exporter } from '@acme/contracts';
      export class Unpublished implements Exporter { describe() { return 'unpublished' } }`,
    'src/pdf.ts': `import type { Clock, Exporter } from '@acme/contracts';
      import { ServiceProvider, singleton } from 'scanwire';
      @singleton()
      export class Pdf implements Exporter {
        constructor(private clock: Clock, private provider: ServiceProvider) {}
        describe() {
          const isOwnCopy = !(this.provider instanceof ServiceProvider);
          return '${name} at ' + this.clock.now() + (isOwnCopy ? ', with its own scanwire' : '');
        }
      }`,
  }).install();
  plugin.run('tsc', '-p', '.');
  return plugin;
}

describe('plugins compiled elsewhere, with their own contracts package and their own scanwire', () => {
  const host = new Project({
    ...contracts('1.0.0'),
    'tsconfig.json': tsconfig('NodeNext').replace('"ES2023"', '"ES2023","DOM"'),
    'src/clock.ts': `import type { Clock } from '@acme/contracts';
      export class FixedClock implements Clock { now() { return 'noon' } }`,
    'src/menu.ts': `import type { Exporter } from '@acme/contracts';
      export class Menu { constructor(readonly exporters: Exporter[]) {} }`,
    'src/main.ts': `import { ServiceCollection, contract, scan } from 'scanwire';
      import { Menu } from './menu.js';
      const services = new ServiceCollection();
      const report = await scan(import.meta)
        .from('.').addClasses().asSelfWithInterfaces()
        .from('../plugins/*', { isolate: true, timeout: 100_000 })
        .addClasses((c) => c.assignableTo(contract('Exporter', '@acme/contracts'))).asImplementedInterfaces()
        .into(services);
      const provider = services.build();
      const { exporters } = provider.get(Menu);
      for (const each of exporters) console.log(each.describe());
      console.log('singletons:', provider.get(Menu).exporters.every((each, at) => each === exporters[at]));
      console.log('failures:', report.failures.map((each) => each.reason).join());`,
  });
  const expected = [
    'pdf-cjs at noon, with its own scanwire',
    'pdf-esm at noon, with its own scanwire',
    'singletons: true',
    'failures: \n',
  ].join('\n');

  beforeAll(() => {
    host.install();
    for (const [name, type] of Object.entries({ 'pdf-esm': 'module', 'pdf-cjs': 'commonjs' })) {
      const plugin = compiledPlugin(name, type);
      for (const part of ['package.json', 'dist', 'node_modules'])
        cpSync(plugin.path(part), host.path('plugins', name, part), { recursive: true });
    }
  });

  it('implement the interface of a host that runs from source, take its services and keep their marks', () => {
    expect(host.run('tsx', 'src/main.ts')).toBe(expected);
  });

  it('do the same in a compiled host under plain Node', () => {
    host.run('tsc', '-p', '.');
    expect(host.run('dist/main.js')).toBe(expected);
  });
});
