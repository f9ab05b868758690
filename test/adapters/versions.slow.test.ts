import { spawnSync } from 'node:child_process';
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it, vi } from 'vitest';
import { repository } from '../support/built-package.js';
import { installed } from '../support/installed-tools.js';
import { Project } from '../support/project.js';

// Nest's install script asks a web site for donors.
vi.stubEnv('npm_config_ignore_scripts', 'true');

const nest = (version: string) =>
  ['common', 'core', 'platform-express'].map((name) => `@nestjs/${name}@${version}`);

/** The checkout has the newest of each. Containers do not get in each other's way, so one run tries several. */
const RELEASES = [
  ['inversify@6.0.1', 'tsyringe@4.8.0', 'awilix@10.0.0', ...nest('9.4.3'), 'reflect-metadata@0.1.14'],
  ['inversify@6.2.2', 'tsyringe@4.9.1', 'awilix@11.0.4', ...nest('10.4.22')],
  ['inversify@7.0.0', 'awilix@12.1.1', ...nest('11.0.1')],
  ['inversify@7.11.0', 'awilix@13.0.7', ...nest('11.2.14')],
  ['inversify@8.0.0'],
];

const TOO_OLD = [
  'inversify@5.1.1',
  'tsyringe@4.5.0',
  'awilix@4.3.4',
  ...nest('8.4.7').slice(0, 2),
  'reflect-metadata@0.1.14',
];

/** The built package, with these containers, and the checkout's for the rest. */
function projectWith(modules: string, files: Record<string, string>) {
  const project = new Project(files).install('@types/node');
  for (const name of ['awilix', 'inversify', 'tsyringe', '@nestjs']) {
    const folder = [modules, join(repository, 'node_modules')]
      .map((each) => join(each, name))
      .find(existsSync)!;
    symlinkSync(folder, project.path('node_modules', name), 'junction');
  }
  return project;
}

const PROGRAM = `
  import 'reflect-metadata';
  import { NestFactory } from '@nestjs/core';
  import { createContainer } from 'awilix';
  import { Container } from 'inversify';
  import { scan, token } from 'scanwire';
  import { toAwilix } from 'scanwire/awilix';
  import { toInversify } from 'scanwire/inversify';
  import { toNestModule } from 'scanwire/nest';
  import { toTsyringe } from 'scanwire/tsyringe';
  import { container } from 'tsyringe';

  class SystemClock { now() { return 7; } }
  const Clock = token<SystemClock>('Clock');
  const chain = scan().fromClasses(SystemClock).addClasses().as(Clock).withSingletonLifetime();
  const [inversify, awilix] = [new Container(), createContainer()];
  const targets = [toInversify(inversify), toAwilix(awilix), toTsyringe(container)] as const;
  for (const target of targets) chain.intoSync(target);
  void toNestModule(chain).then(async (module) => {
    const app = await NestFactory.createApplicationContext(module, { logger: false });
    console.log(
      inversify.get(targets[0].identifierOf(Clock)).now(),
      awilix.resolve<SystemClock>(targets[1].identifierOf(Clock)).now(),
      container.resolve(targets[2].identifierOf(Clock)).now(),
      app.get<SystemClock>(module.identifierOf(Clock)).now(),
    );
  });`;

describe.each(RELEASES.map((packages) => ({ packages, title: packages.join(' ') })))(
  '$title',
  ({ packages }) => {
    it("pass the adapters' tests", () => {
      const vitest = join(repository, 'node_modules/vitest/vitest.mjs');
      const config = 'test/adapters/versions/vitest.config.ts';
      const { status, stdout, stderr } = spawnSync(
        process.execPath,
        [vitest, 'run', '--root', '.', '--config', config, '--reporter=dot'],
        {
          cwd: repository,
          env: { ...process.env, CONTAINERS: installed(...packages), NO_COLOR: '1' },
          encoding: 'utf8',
        },
      );
      expect(status, stdout + stderr).toBe(0);
    }, 600_000);

    it('compile against the built declarations, and load the built entry points as ES modules and as CommonJS', () => {
      const project = projectWith(installed(...packages), { 'main.mts': PROGRAM, 'main.cts': PROGRAM });
      const program = ts.createProgram([project.path('main.mts'), project.path('main.cts')], {
        module: ts.ModuleKind.NodeNext,
        target: ts.ScriptTarget.ES2022,
        strict: true,
        types: [],
      });
      // The containers' own declarations are not ours to check.
      const ours = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(project.root));
      const problems = ours.flatMap((file) => program.getSemanticDiagnostics(file));
      expect(
        problems.map(
          (each) => `${each.file?.fileName}: ${ts.flattenDiagnosticMessageText(each.messageText, '\n')}`,
        ),
      ).toEqual([]);
      for (const name of ['main.mts', 'main.cts']) program.emit(program.getSourceFile(project.path(name)));
      expect([project.run('main.mjs'), project.run('main.cjs')]).toEqual(['7 7 7 7\n', '7 7 7 7\n']);
    }, 600_000);
  },
);

it('says so itself when it meets a version that it cannot serve', () => {
  const project = projectWith(installed(...TOO_OLD), {
    'main.js': `import 'reflect-metadata';
      import { scan } from 'scanwire';
      const calls = [
        async () => (await import('scanwire/inversify')).toInversify(new (await import('inversify')).Container()),
        async () => (await import('scanwire/tsyringe')).toTsyringe((await import('tsyringe')).container),
        async () => (await import('scanwire/awilix')).toAwilix((await import('awilix')).createContainer()),
        async () => (await import('scanwire/nest')).toNestModule(scan().fromClasses(class Empty {})),
      ];
      for (const call of calls) await call().catch((error) => console.log(error.code, error.package));`,
  });
  expect(project.run('main.js').trim().split('\n')).toEqual(
    ['inversify', 'tsyringe', 'awilix', '@nestjs/common'].map((name) => `unsupported-version ${name}`),
  );
}, 600_000);
