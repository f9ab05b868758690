import { ServiceCollection, scan } from 'scanwire';
import { beforeAll, describe, expect, it } from 'vitest';
import { builtPackage } from '../support/built-package.js';
import { Project } from '../support/project.js';

const plugin = (name: string, before = '', up = '..') => `import type { Exporter } from '${up}/exporter.js';
${before}
export class ${name} implements Exporter { format = '${name}' }`;

const HOST = `import { ServiceCollection, contract, scan } from 'scanwire';
  const Exporter = contract('Exporter');
  const services = new ServiceCollection();
  const outcome = await scan(import.meta)
    .from('plugins/*', JSON.parse(process.argv[2]))
    .addClasses((c) => c.assignableTo(Exporter)).asImplementedInterfaces()
    .into(services)
    .catch((error) => error);
  console.log(JSON.stringify({
    loaded: services.build().getAll(Exporter).map((each) => each.format),
    failures: outcome.failures?.map(({ plugin, file, error }) => [plugin, file, error.code]),
    problems: outcome.problems?.map(({ file, code }) => [file, code]),
    printed: String(outcome),
  }));`;

function hostWith(files: Record<string, string>, options: object) {
  const project = new Project({
    'exporter.ts': 'export interface Exporter { format: string }',
    'main.ts': HOST,
    ...files,
  });
  return JSON.parse(project.install().run('tsx', 'main.ts', JSON.stringify(options)));
}

const MIXED = {
  'plugins/csv.ts': plugin('Csv'),
  'plugins/office/excel.ts': plugin('Excel', '', '../..'),
  'plugins/office/word.ts': plugin('Word', '', '../..'),
  'plugins/half/fine.ts': plugin('Fine', '', '../..'),
  'plugins/half/throws.ts': plugin('Half', 'throw new Error("no licence");', '../..'),
  'plugins/throws.ts': plugin('Throws', 'throw new Error("no network");'),
  'plugins/typo.ts': 'export class Typo {',
  'plugins/zip.ts': plugin('Zip'),
};

beforeAll(() => void builtPackage());

describe('a plugin directory', () => {
  it('loads the sound plugins, and makes one failure of each that is broken anywhere', () => {
    const { loaded, failures, printed } = hostWith(
      {
        ...MIXED,
        'plugins/lacks-package.ts': plugin('Lacks', 'import "not-installed";'),
        'plugins/twice/a.ts': 'export class {',
        'plugins/twice/b.ts': 'export class {',
        'plugins/unbuilt/package.json': '{ "name": "unbuilt", "main": "dist/index.js" }',
        'plugins/README.md': 'Not a plugin.',
      },
      { isolate: true },
    );
    expect(loaded).toEqual(['Csv', 'Excel', 'Word', 'Zip']);
    expect(failures).toEqual([
      ['plugins/half', 'plugins/half/throws.ts', 'import-failed'],
      ['plugins/lacks-package.ts', 'plugins/lacks-package.ts', 'import-failed'],
      ['plugins/throws.ts', 'plugins/throws.ts', 'import-failed'],
      ['plugins/twice', 'plugins/twice/a.ts', 'scan-failed'],
      ['plugins/typo.ts', 'plugins/typo.ts', 'syntax-error'],
      ['plugins/unbuilt', 'plugins/unbuilt', 'entry-point-missing'],
    ]);
    expect(printed).toContain('4 registrations, 0 skipped, 6 failed');
    expect(printed).toMatch(/Failed: plugins\/half: .*no licence/);
  });

  it('gives up on a plugin that passes the time limit, and loads those after it', () => {
    const { loaded, failures, printed } = hostWith(
      {
        'plugins/hangs.ts': plugin('Hangs', 'await new Promise(() => {});'),
        'plugins/zip.ts': plugin('Zip'),
      },
      { isolate: true, timeout: 5000 },
    );
    expect(loaded).toEqual(['Zip']);
    expect(failures).toEqual([['plugins/hangs.ts', 'plugins/hangs.ts', 'plugin-timeout']]);
    expect(printed).toContain('plugins/hangs.ts did not load within 5000 ms.');
  });

  it('starts with no plugin when all are broken, or when an optional directory is missing', () => {
    expect(hostWith({ 'plugins/typo.ts': 'export class {' }, { isolate: true }).failures).toHaveLength(1);
    expect(hostWith({}, { isolate: true, optional: true })).toMatchObject({ loaded: [], failures: [] });
  });

  it('without isolate, registers nothing and reports every failure in one error', () => {
    const flat = Object.fromEntries(Object.entries(MIXED).filter(([file]) => file.split('/').length === 2));
    const { loaded, problems } = hostWith({ ...flat, 'plugins/worse.ts': plugin('Worse', 'throw 1;') }, {});
    expect(loaded).toEqual([]);
    expect(problems).toEqual([
      ['plugins/typo.ts', 'syntax-error'],
      ['plugins/throws.ts', 'import-failed'],
      ['plugins/worse.ts', 'import-failed'],
    ]);
  });
});

describe('a plugin that has been imported', () => {
  const pluginsIn = (files) =>
    scan(new Project(files).root, { import: (url) => import(url) }).from('plugins/*', { isolate: true });

  it('is left out at build when it needs a missing service', async () => {
    const services = new ServiceCollection();
    const source = 'interface Printer {}\nexport class Needy { constructor(printer: Printer) {} }';
    const { failures } = await pluginsIn({ 'plugins/needy.ts': source }).addClasses().into(services);
    expect(failures).toEqual([]);
    expect(services.build({ onWarning: 'ignore' }).failures).toMatchObject([
      { plugin: 'plugins/needy.ts', error: { code: 'missing-service' } },
    ]);
  });

  it('takes back what a module had registered before it threw', async () => {
    const services = new ServiceCollection();
    const source = `export class Setup {
      register(services) { services.addValue(Date, new Date()); throw new Error('no') }
    }`;
    const { failures } = await pluginsIn({ 'plugins/setup.js': source }).addModules().into(services);
    expect(failures).toMatchObject([{ plugin: 'plugins/setup.js', error: { code: 'module-failed' } }]);
    expect([...services]).toEqual([]);
  });
});
