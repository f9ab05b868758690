import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { context } from 'esbuild';
import { watch } from 'rollup';
import { build, createServer } from 'vite';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import webpack from 'webpack';
import { CLI } from '../cli/run.js';
import { textOf } from '../generate/catalog/support.js';
import { Project } from '../support/project.js';

type Plugin = (options: object) => never;
/** Starts watching, reports the errors of each build, and gives a way to stop. */
type Start = (
  project: Project,
  plugin: never,
  built: (errors: string) => void,
  dist?: string,
) => Promise<() => unknown>;

const BUNDLERS: Record<string, Start> = {
  async esbuild(project, plugin, built, dist = 'dist') {
    const report = {
      name: 'report',
      setup: (build) => build.onEnd(({ errors }) => built(errors.map((each) => each.text).join())),
    };
    const building = await context({
      ...{
        absWorkingDir: project.root,
        entryPoints: ['main.js'],
        outfile: `${dist}/main.mjs`,
        logLevel: 'silent',
      },
      ...{ bundle: true, format: 'esm', external: ['scanwire'], plugins: [plugin, report] },
    });
    await building.watch();
    return () => building.dispose();
  },
  async rollup(project, plugin, built, dist = 'dist') {
    const output = { file: project.path(dist, 'main.mjs') };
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
  async webpack(project, plugin, built, dist = 'dist') {
    const watching = webpack({
      ...{ mode: 'development', devtool: false, target: 'node', context: project.root, entry: './main.js' },
      output: { path: project.path(dist), filename: 'main.mjs', module: true },
      ...{ experiments: { outputModule: true }, externals: ['scanwire'], plugins: [plugin] },
    }).watch({}, (error, stats) => built(error?.message ?? stats!.compilation.errors.join()))!;
    return () => new Promise((done) => watching.close(done));
  },
  async vite(project, plugin, built, dist = 'dist') {
    const rollupOptions = { external: ['scanwire'], output: { entryFileNames: 'main.mjs' } };
    const watcher = await build({
      ...{ root: project.root, configFile: false, logLevel: 'silent', plugins: [plugin] },
      build: { ssr: 'main.js', outDir: dist, emptyOutDir: false, watch: {}, rollupOptions },
    });
    watcher.on('event', (event) => {
      if (event.code === 'ERROR') built(event.error.message);
      if (event.code === 'BUNDLE_END') built('');
    });
    return () => watcher.close();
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
  }).install('vite');
}

function pluginOf(project: Project, bundler: string, options = {}) {
  const scanwire: Plugin = createRequire(project.path('config.js'))(`scanwire/${bundler}`).default;
  return scanwire({ wiring: project.path('wiring.js'), ...options });
}

const SMS = `import { Job } from '../../job.js'; export class Sms extends Job {}`;
const eventually = <Value>(read: () => Value) => expect.poll(read, { timeout: 60_000, interval: 200 });

describe.each([
  ['esbuild', 'catalog'],
  ['esbuild', 'compiled'],
  ['rollup', 'compiled'],
  ['webpack', 'catalog'],
  ['vite', 'catalog'],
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

const kit = (name: string) => ({
  [`kits/${name}/package.json`]: JSON.stringify({ name: `kit-${name}`, type: 'module', main: 'index.js' }),
  [`kits/${name}/index.js`]: `export class Kit${name} {}`,
});

/** Everything that follows changes. Each gives a way to stop. */
const WATCHERS: Record<string, (project: Project) => Promise<() => unknown>> = {
  ...Object.fromEntries(
    Object.entries(BUNDLERS).map(([name, start]) => [
      name,
      (project) => start(project, pluginOf(project, name), () => {}),
    ]),
  ),
  async "Vite's development server"(project) {
    const server = await createServer({
      ...{ root: project.root, logLevel: 'silent', plugins: [pluginOf(project, 'vite')] },
      server: { middlewareMode: true, ws: false },
    });
    return () => server.close();
  },
  next: async (project) =>
    inProcess(
      project,
      '-e',
      `require('scanwire/next').scanwire({ wiring: 'wiring.js' })()('phase-development-server'); process.stdin.resume()`,
    ),
  'generate --watch': async (project) =>
    inProcess(project, CLI, 'generate', 'wiring.js', '--out', 'wiring.catalog.js', '--watch'),
};

function inProcess(project: Project, ...args: string[]) {
  const child = spawn(process.execPath, args, { cwd: project.root, stdio: ['pipe', 'ignore', 'ignore'] });
  return () => child.kill();
}

test.each(Object.keys(WATCHERS))('%s follows all that the scan read', async (name) => {
  const project = new Project({
    'package.json': '{ "name": "app", "type": "module", "workspaces": ["kits/*"] }',
    ...kit('a'),
    'features/.drafts/first.js': 'export class First {}',
    'elsewhere/shared.js': 'export class Shared {}',
    'extras/extra.js': 'export class Extra {}',
    'folders.json': '["features", "features/.drafts"]',
    'wiring.js': `import { scan } from 'scanwire';
      import folders from './folders.json' with { type: 'json' };
      export const rules = scan(import.meta).from(...folders).addClasses().fromPackages('kit-*').addClasses();`,
    'main.js': `export { default } from './wiring.catalog.js';`,
  }).install('vite');
  symlinkSync(project.path('elsewhere'), project.path('features/linked'), 'junction');
  onTestFinished(await WATCHERS[name](project));
  const catalog = () => existsSync(project.path('wiring.catalog.js')) && textOf(project, 'wiring.catalog.js');
  await eventually(catalog).toMatch('Kita');

  const changes: [string, () => unknown][] = [
    ['Kitb', () => project.write(kit('b'))],
    ['Linked', () => project.write({ 'elsewhere/linked.js': 'export class Linked {}' })],
    ['Second', () => project.write({ 'features/.drafts/second.js': 'export class Second {}' })],
    ['Extra', () => project.write({ 'folders.json': '["features", "extras"]' })],
    ['Extra', () => rmSync(project.path('wiring.catalog.js'))],
  ];
  for (const [added, change] of changes) {
    // Otherwise the run for the last change could pick this one up.
    await delay(1500);
    change();
    await eventually(catalog).toMatch(added);
  }
});

test.each(Object.keys(BUNDLERS))(
  'two %s configs that scan the root come to rest, and see a new class there',
  async (name) => {
    const project = new Project({
      'mail.job.js': 'export class Mail {}',
      'wiring.js': `import { scan } from 'scanwire'; export default scan(import.meta).from('**/*.job.js').addClasses();`,
      'main.js': `export { default } from './wiring.catalog.js';`,
    }).install('vite');
    let builds = 0;
    const outputs = ['esm', 'node'];
    for (const dist of outputs) {
      mkdirSync(project.path(dist));
      onTestFinished(await BUNDLERS[name](project, pluginOf(project, name), () => void builds++, dist));
    }
    const bundlesHave = async (text: string) => {
      for (const file of outputs.map((dist) => `${dist}/main.mjs`))
        await eventually(() => existsSync(project.path(file)) && textOf(project, file)).toMatch(text);
    };
    const buildsInAPause = async () => {
      builds = 0;
      await delay(3000);
      return builds;
    };
    await bundlesHave('Mail');
    await eventually(buildsInAPause).toBe(0);
    project.write({ 'sms.job.js': 'export class Sms {}' });
    await bundlesHave('Sms');
    await eventually(buildsInAPause).toBe(0);
  },
);

test.each(['one plugin', 'a plugin each'])(
  'Rollup rebuilds both of two configs with %s, change after change',
  async (kind) => {
    const project = shop('catalog');
    const shared = pluginOf(project, 'rollup');
    const outputs = ['esm/main.mjs', 'node/main.mjs'];
    const watcher = watch(
      outputs.map((file) => ({
        ...{ input: project.path('main.js'), output: { file: project.path(file) }, external: ['scanwire'] },
        plugins: [kind === 'one plugin' ? shared : pluginOf(project, 'rollup')],
      })),
    );
    onTestFinished(() => watcher.close());
    for (const name of ['Mail', 'Fax', 'Pager', 'Telex']) {
      const text = `import { Job } from '../job.js'; export class ${name} extends Job {}`;
      if (name !== 'Mail') project.write({ [`features/${name}.js`]: text });
      for (const file of outputs)
        await eventually(() => existsSync(project.path(file)) && textOf(project, file)).toMatch(
          `class ${name}`,
        );
      await delay(500);
    }
  },
);

test.each([
  ['loads', (build) => build.onLoad({ filter: /./ }, ({ path }) => ({ contents: readFileSync(path) }))],
  [
    'resolves',
    (build) =>
      build.onResolve({ filter: /^[./]/ }, (args) => ({ path: resolve(args.resolveDir, args.path) })),
  ],
])('esbuild sees a new class behind a plugin that %s every file', async (_, setup) => {
  const project = shop('catalog');
  const building = await context({
    ...{ absWorkingDir: project.root, entryPoints: ['main.js'], outfile: 'dist/main.mjs', bundle: true },
    ...{
      format: 'esm',
      external: ['scanwire'],
      plugins: [{ name: 'first', setup }, pluginOf(project, 'esbuild')],
    },
  });
  onTestFinished(() => building.dispose());
  await building.watch();
  const bundle = () => existsSync(project.path('dist/main.mjs')) && textOf(project, 'dist/main.mjs');
  await eventually(bundle).toMatch('Mail');
  await delay(1500);
  project.write({ 'features/new/sms.js': SMS });
  await eventually(bundle).toMatch('Sms');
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
