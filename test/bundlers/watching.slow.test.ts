import { execFileSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout as delay } from 'node:timers/promises';
import { context } from 'esbuild';
import { watch } from 'rollup';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import webpack from 'webpack';
import { textOf } from '../generate/catalog/support.js';
import { Project } from '../support/project.js';

type Plugin = (options: object) => never;
/** Starts watching, reports the errors of each build, and gives a way to stop. */
type Start = (project: Project, plugin: never, built: (errors: string) => void) => Promise<() => unknown>;

const BUNDLERS: Record<string, Start> = {
  async esbuild(project, plugin, built) {
    const report = {
      name: 'report',
      setup: (build) => build.onEnd(({ errors }) => built(errors.map((each) => each.text).join())),
    };
    const building = await context({
      ...{
        absWorkingDir: project.root,
        entryPoints: ['main.js'],
        outfile: 'dist/main.mjs',
        logLevel: 'silent',
      },
      ...{ bundle: true, format: 'esm', external: ['scanwire'], plugins: [plugin, report] },
    });
    await building.watch();
    return () => building.dispose();
  },
  async rollup(project, plugin, built) {
    const output = { file: project.path('dist/main.mjs') };
    const watcher = watch({
      input: project.path('main.js'),
      output,
      external: ['scanwire'],
      plugins: [plugin],
    });
    watcher.on('event', (event) => {
      if (event.code === 'ERROR') built(event.error.message);
      if (event.code === 'BUNDLE_END') built('');
    });
    return () => watcher.close();
  },
  async webpack(project, plugin, built) {
    const watching = webpack({
      ...{ mode: 'development', devtool: false, target: 'node', context: project.root, entry: './main.js' },
      output: { path: project.path('dist'), filename: 'main.mjs', module: true },
      ...{ experiments: { outputModule: true }, externals: ['scanwire'], plugins: [plugin] },
    }).watch({}, (error, stats) => built(error?.message ?? stats!.compilation.errors.join()))!;
    return () => new Promise((done) => watching.close(done));
  },
};

const MAIN = {
  catalog: `import { ServiceCollection } from 'scanwire';
    import wiring from './wiring.js';
    import catalog from './wiring.catalog.js';
    const services = new ServiceCollection();
    await wiring.using(catalog).into(services);
    const provider = services.build();`,
  compiled: `import { createProvider } from './wiring.compiled.js';
    const provider = createProvider();`,
};

function shop(kind: keyof typeof MAIN) {
  return new Project({
    'job.js': 'export class Job {}',
    'features/mail.js': `import { Job } from '../job.js'; export class Mail extends Job {}`,
    'wiring.js': `import { scan } from 'scanwire';
      import { Job } from './job.js';
      export default scan(import.meta).from('features').addClasses().as(Job);`,
    'main.js': `import { Job } from './job.js';
      ${MAIN[kind]}
      console.log(provider.getAll(Job).map((job) => job.constructor.name).join());`,
  }).install();
}

function pluginOf(project: Project, bundler: string, options = {}) {
  const { scanwire } = createRequire(project.path('config.js'))(`scanwire/${bundler}`) as {
    scanwire: Plugin;
  };
  return scanwire({ wiring: project.path('wiring.js'), ...options });
}

const SMS = `import { Job } from '../../job.js'; export class Sms extends Job {}`;
const eventually = <Value>(read: () => Value) => expect.poll(read, { timeout: 60_000, interval: 200 });

describe.each([
  ['esbuild', 'catalog'],
  ['esbuild', 'compiled'],
  ['rollup', 'compiled'],
  ['webpack', 'catalog'],
] as const)('%s, with %s output', (bundler, kind) => {
  test('fails on a fault, and follows its cure, a new class and a removed one', async () => {
    const project = shop(kind).write({ 'features/broken.js': 'export class 1' });
    const builds: string[] = [];
    const plugin = pluginOf(project, bundler, { compile: kind === 'compiled' });
    onTestFinished(await BUNDLERS[bundler](project, plugin, (errors) => void builds.push(errors)));
    const bundle = () => (builds.at(-1) === '' ? textOf(project, 'dist/main.mjs') : builds.at(-1));
    const printed = () =>
      execFileSync(process.execPath, [project.path('dist/main.mjs')], { encoding: 'utf8' });

    await eventually(() => builds[0]).toContain('features/broken.js:1:14 has a syntax error');
    // Rollup reports a build before its watcher has started.
    await delay(500);
    rmSync(project.path('features/broken.js'));
    await eventually(bundle).toMatch(/extends .*Job/);
    project.write({ 'features/new/sms.js': SMS });
    await eventually(bundle).toContain('Sms');
    await eventually(printed).toBe('Mail,Sms\n');

    const failures = builds.filter(Boolean).length;
    rmSync(project.path('features/mail.js'));
    await eventually(bundle).not.toContain('Mail');
    expect(builds.filter(Boolean)).toHaveLength(failures);
  });
});

describe('Next.js', () => {
  const load = (project: Project, phase: string, options = {}) =>
    (pluginOf(project, 'next', options) as (config: object) => (phase: string) => Promise<object>)({})(phase);

  test('a wiring error fails the build', async () => {
    const project = shop('compiled').write({
      'features/needy.js': 'export class Needy { constructor(db) {} }',
    });
    await expect(load(project, 'phase-production-build', { compile: true })).rejects.toThrow(/Needy[^]*db/);
    expect(existsSync(project.path('wiring.compiled.js'))).toBe(false);
  });

  test('in development a fault is logged, and the catalog follows its cure', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    const project = shop('catalog');
    await load(project, 'phase-development-server');
    expect(textOf(project, 'wiring.catalog.js')).toContain('import { Mail }');
    project.write({ 'features/new/sms.js': 'export class 1' });
    await eventually(() => logged.mock.calls.join()).toContain(
      'The catalog was not updated: features/new/sms.js',
    );
    project.write({ 'features/new/sms.js': SMS });
    await eventually(() => textOf(project, 'wiring.catalog.js')).toContain('import { Sms }');
  });
});
