import { describe, expect, it } from 'vitest';
import { openDisk } from '../../src/disk/disk-source.js';
import { Project } from '../support/project.js';
import { empty, link, outcome, under } from './support.js';

describe('what counts as a plugin', () => {
  const project = new Project({
    ...under(
      'plugins',
      empty('README.md', 'single.js', 'single.d.ts', 'folder/a.js', 'folder/deep/b.js', 'folder/a.test.js'),
    ),
    ...under('plugins/packaged', {
      'package.json': '{ "exports": { ".": "./dist/a.js", "./cli": "./cli.js" } }',
      ...empty('dist/a.js', 'cli.js'),
    }),
    'plugins/garbled/package.json': '{ "main": ',
    'plugins/unbuilt/package.json': '{ "main": "dist/index.js" }',
    'plugins/bare/package.json': '{}',
    'elsewhere/c.js': '',
  });
  link(project, 'plugins/linked', 'elsewhere');

  async function plugins(...patterns: string[]) {
    const found = await openDisk({ base: project.root, cache: false }).find({
      kind: 'files',
      patterns,
      isolate: true,
    });
    return found.map(({ plugin, file, error }) => `${plugin}: ${error?.code ?? file}`).sort();
  }

  it.each(['plugins/*', 'plugins/**'])(
    'is each module or folder that %s matches, with its own error',
    async (pattern) => {
      expect(await plugins(pattern)).toEqual([
        'plugins/bare: entry-point-missing',
        'plugins/folder: plugins/folder/a.js',
        'plugins/folder: plugins/folder/deep/b.js',
        'plugins/garbled: invalid-package',
        'plugins/linked: elsewhere/c.js',
        'plugins/packaged: plugins/packaged/dist/a.js',
        'plugins/single.js: plugins/single.js',
        'plugins/unbuilt: entry-point-missing',
      ]);
    },
  );

  it('is the folder itself for a plain path, less what is excluded', async () => {
    expect(await plugins('plugins/folder', '!**/deep')).toEqual(['plugins/folder: plugins/folder/a.js']);
  });

  it('is not a folder whose contents are excluded', async () => {
    expect(await plugins('plugins/{bare,single.js}', '!plugins/bare/**')).toEqual([
      'plugins/single.js: plugins/single.js',
    ]);
  });
});

describe('a plugin with its own copy of the contracts', () => {
  const CONTRACTS = {
    'package.json': '{ "name": "contracts", "type": "module", "main": "index.js" }',
    'index.js': "export * from './parts.js';",
    'index.d.ts': "export * from './parts.js';",
    'parts.js':
      "import { token } from 'scanwire'; export const Clock = token('Clock'); export class Exporter {} export class Settings {}",
    'parts.d.ts': `import type { Token } from 'scanwire';
      export interface Greeter {} export interface Clock {} export declare const Clock: Token<Clock>;
      export declare abstract class Exporter {} export declare class Settings {}`,
  };
  const project = new Project({
    ...under('node_modules/contracts', CONTRACTS),
    ...under('plugins/csv/node_modules/contracts', CONTRACTS),
    ...under('plugins/csv', {
      'package.json':
        '{ "name": "csv", "type": "module", "main": "dist/index.js", "types": "types/index.d.ts" }',
      'dist/index.js': `import { Exporter } from 'contracts';
        export class Csv extends Exporter { constructor(settings) { super(); this.settings = settings; } }`,
      'types/index.d.ts': `import { Clock, Exporter, Greeter, Settings } from 'contracts';
        export declare class Csv extends Exporter implements Clock, Greeter { constructor(settings: Settings); }`,
    }),
    'plugins/shared.ts':
      "import type { Greeter } from 'contracts'; export class Shared implements Greeter {}",
  }).install();

  it.each([
    ['Exporter', ['Csv']],
    ['Clock', ['Csv']],
    ["contract('Greeter')", ['Csv', 'Shared']],
  ])("serves the host's %s and takes the host's services", (service, expected) => {
    const script = `import { Clock, Exporter, Settings } from 'contracts';
      await scan(import.meta).from('plugins/*', { isolate: true })
        .addClasses((c) => c.assignableTo(${service})).asImplementedInterfaces().into(services);
      const all = services.addValue(Settings, "the host's").build().getAll(${service});
      print([names(all), all[0].settings]);`;
    expect(outcome(project, script)).toEqual([expected, "the host's"]);
  });
});

it('loads the sound plugins when others hang, throw or do not parse, and runs no more of one that is late', () => {
  const project = new Project(
    under('plugins', {
      'hangs.js': 'await new Promise(() => {}); export class Hangs {}',
      'addon/index.js': "import './native.cjs'; export class Addon {}",
      'addon/native.cjs': "throw new Error('not compiled');",
      'late/a.js': 'await new Promise((resolve) => (globalThis.wake = resolve)); export class A {}',
      'late/b.js': 'globalThis.ranLate = true; export class B {}',
      'half/a.js': 'export class Fine {}',
      'half/b.js': "export class Throws {} throw new Error('no licence');",
      'typo.js': 'export class {',
      'z.js': 'export class Sound {}',
    }),
  ).install();
  const script = `const report = await scan(import.meta).from('plugins/*', { isolate: true, timeout: 2000 }).addClasses().into(services);
    globalThis.wake();
    await new Promise((resolve) => setTimeout(resolve, 200));
    print([report.registrations.map((each) => each.class.name), report.failures.length, 'ranLate' in globalThis]);`;
  expect(outcome(project, script, 'main.js')).toEqual([['Sound'], 5, false]);
});
