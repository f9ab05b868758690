import { existsSync, readFileSync, rmSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { build, createLogger, createServer } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import scanwire from '../../src/entries/vite.js';
import { SHOP, textOf } from '../generate/catalog/support.js';
import { Project } from '../support/project.js';

const WIRING = `import { scan } from 'scanwire';
  export default scan(import.meta).from('features').addClasses((c) => c.endingWith('Store', 'Service'))`;

function shop(files = {}) {
  return new Project({ ...SHOP, 'wiring.ts': WIRING, ...files }).install('vite');
}

describe('in a build', () => {
  test("the catalog is written first, with the project's aliases and plugins, even for a wiring module that imports it", () => {
    const project = shop({
      'vite.config.ts': `import scanwire from 'scanwire/vite';
        const words = { name: 'words', transform: (text, id) => id.endsWith('.words') ? 'export default ' + JSON.stringify(text) : null };
        export default {
          plugins: [scanwire({ wiring: 'wiring.ts', out: 'made/catalog.ts' }), words],
          resolve: { alias: { '~': import.meta.dirname } },
          build: { ssr: 'main.ts' },
        };`,
      'hello.words': 'hello',
      'features/greeting.ts': `import text from '~/hello.words';
        export class GreetingService { static text = text; }`,
      'wiring.ts': `import catalog from './made/catalog.js';\n${WIRING}.using(catalog)`,
      'main.ts': `import wiring from './wiring.js';
        console.log(String((await wiring.classes()).map((type) => type.text ?? type.name)));`,
    });
    project.run('node_modules/vite/bin/vite.js', 'build');
    expect(project.run('dist/main.js')).toBe('hello,OrderService,SqlStore\n');
  });

  test('the config is read with the real command and mode, and so are its plugins chosen', () => {
    const project = shop({
      'vite.config.js': `import scanwire from 'scanwire/vite';
        const suffix = (apply, text) => ({ name: apply, apply, transform: (code) => code.replace('SUFFIX', text) });
        export default ({ command, mode }) => ({
          define: { FOLDER: JSON.stringify(command + '-' + mode) },
          plugins: [scanwire({ wiring: 'wiring.ts' }), suffix('serve', 'Mock'), suffix('build', 'Api')],
        });`,
      'build-staging/api.ts': 'export class RealApi {} export class RealMock {}',
      'wiring.ts': `import { scan } from 'scanwire';
        export default scan(import.meta).from(FOLDER).addClasses((c) => c.endingWith('SUFFIX'));`,
    });
    project.run('node_modules/vite/bin/vite.js', 'build', '--ssr', 'wiring.ts', '--mode', 'staging');
    expect(textOf(project, 'wiring.catalog.ts')).toContain('import { RealApi } from');
  });

  test.each([false, true])('no class file runs, with compile: %s', async (compile) => {
    const project = shop({
      'features/clock.ts': `window.scrollTo(0, 0); export abstract class Clock {}`,
      'features/zone.ts': `import { Clock } from '~/features/clock.js';
        document.title = ''; export class ZoneClock extends Clock {}`,
      'features/marked.ts': `import 'server-only';
        export class Marked { static service = { lifetime: 'singleton' }; }`,
      'wiring.ts': `import { scan } from 'scanwire';
        import { Clock } from '~/features/clock.js';
        export default scan(import.meta).from('features')
          .addClasses((c) => c.assignableTo(Clock)).as(Clock).addClasses((c) => c.named('Marked'));`,
      'main.ts': '',
    });
    await build({
      ...{ root: project.root, configFile: false, logLevel: 'silent', build: { ssr: 'main.ts' } },
      resolve: { alias: { '~': project.root } },
      plugins: [scanwire({ wiring: 'wiring.ts', out: 'made.ts', compile })],
    });
    expect(textOf(project, 'made.ts')).toMatch(/^import .*ZoneClock/m);
    expect(textOf(project, 'made.ts')).toMatch(/^import .*Marked/m);
  });

  test("a catalog's check of a constructor follows an alias to the parameter's type", async () => {
    const project = shop({
      'shared/clock.ts': 'export interface Clock { now(): number }',
      'features/report.ts': `import type { Clock } from '~/shared/clock.js';
        export class ReportService { constructor(readonly clock: Clock) {} }`,
      'main.ts': '',
    });
    await build({
      ...{ root: project.root, configFile: false, logLevel: 'silent', build: { ssr: 'main.ts' } },
      resolve: { alias: { '~': project.root } },
      plugins: [scanwire({ wiring: 'wiring.ts' })],
    });
    expect(textOf(project, 'wiring.catalog.ts')).toContain('typeof ReportService, [Clock]>');
  });

  test.each(['default async () =>', 'const rules =', 'const limit = 3, makeRules = () =>'])(
    'the wiring is found in "export %s", as the command line finds it',
    async (form) => {
      const project = shop({ 'wiring.ts': WIRING.replace('default', form), 'main.ts': '' });
      const plugins = [scanwire({ wiring: 'wiring.ts' })];
      await build({
        root: project.root,
        configFile: false,
        logLevel: 'silent',
        plugins,
        build: { ssr: 'main.ts' },
      });
      expect(readFileSync(project.path('wiring.catalog.ts'), 'utf8')).toContain('import { OrderService');
    },
  );

  test.each([
    ['wiring.ts', 'features/broken.ts:1:14 has a syntax error'],
    ['missing.ts', 'missing.ts, which does not exist.'],
    ['features/jobs.ts', 'has no default export, and no other that is clearly the wiring.'],
  ])('a fault in %s fails the build', async (wiring, message) => {
    const { root } = shop({ 'features/broken.ts': 'export class 1', 'index.html': '' });
    await expect(build({ root, logLevel: 'silent', plugins: [scanwire({ wiring })] })).rejects.toThrow(
      message,
    );
  });
});

describe('in development', () => {
  async function serve(project: Project) {
    const errors: string[] = [];
    const server = await createServer({
      root: project.root,
      plugins: [scanwire({ wiring: 'wiring.ts' })],
      customLogger: { ...createLogger('silent'), error: (message) => errors.push(message) },
      server: { middlewareMode: true, ws: false },
    });
    onTestFinished(() => server.close());
    return { server, errors };
  }

  const eventually = <Value>(read: () => Value) => expect.poll(read, { timeout: 60_000 });
  const catalogIn = (project: Project) => eventually(() => textOf(project, 'wiring.catalog.ts'));

  test('the catalog follows new classes, changed types, changed rules and its own deletion', async () => {
    const project = shop();
    await serve(project);
    expect(textOf(project, 'wiring.catalog.ts')).toContain('import { OrderService }');

    project.write({ 'features/mail.ts': 'export class MailService {}' });
    await catalogIn(project).toContain('import { MailService }');
    project.write({
      'shared/contracts.ts': 'export interface Root {} export interface Store extends Root {}',
    });
    await catalogIn(project).toContain('"is":["Store","Root"]');
    project.write({ 'wiring.ts': WIRING.replace("'Store'", "'up'") });
    await catalogIn(project).toContain('import { Cleanup, Job }');
    rmSync(project.path('wiring.catalog.ts'));
    await catalogIn(project).toContain('import { Cleanup, Job }');
  });

  test('a restarted server goes on following, and a closed one does not', async () => {
    const project = shop();
    const { server } = await serve(project);
    await server.restart();
    project.write({ 'features/mail.ts': 'export class MailService {}' });
    await catalogIn(project).toContain('import { MailService }');
    await server.close();
    project.write({ 'features/sms.ts': 'export class SmsService {}' });
    await delay(2000);
    expect(textOf(project, 'wiring.catalog.ts')).not.toContain('SmsService');
  });

  test('a fault is logged, and the catalog is written once it is mended', async () => {
    const project = shop({ 'features/new.ts': 'export class 1' });
    const { errors } = await serve(project);
    expect(errors[0]).toContain(
      '[scanwire] The catalog was not updated: features/new.ts:1:14 has a syntax error',
    );
    expect(existsSync(project.path('wiring.catalog.ts'))).toBe(false);

    project.write({ 'features/new.ts': 'export class NewService {}' });
    await catalogIn(project).toContain('import { NewService }');
  });
});
