import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { repository } from '../support/built-package.js';
import { examplesOf } from '../support/examples.js';
import { installed, npm, packedPackage } from '../support/installed-tools.js';
import { textOf } from '../support/pages.js';
import { Project } from '../support/project.js';

function run(command: string, args: string[], cwd: string) {
  return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
}

const install = (project: Project, ...what: string[]) => npm(['install', ...what], project.root);

const scanAndGreet = (base: string) => `
  const services = new ServiceCollection();
  scan(${base}).from('parts').addClasses().asSelfWithInterfaces().into(services)
    .then(() => console.log(services.build().get(contract('Greeter')).greet()));`;

const declarations = `
  export interface Greeter { greet(): string }
  export declare class Name { text: string }
  export declare class Hello implements Greeter { constructor(name: Name); greet(): string }`;

const classes = `
  class Name { text = 'world'; }
  class Hello { constructor(name) { this.name = name; } greet() { return 'hello ' + this.name.text; } }`;

const application = {
  'esm/main.mjs': `import { ServiceCollection, contract, scan } from 'scanwire'; ${scanAndGreet('import.meta')}`,
  'esm/parts/hello.mjs': `${classes} export { Name, Hello };`,
  'esm/parts/hello.d.mts': declarations,
  'cjs/main.cjs': `const { ServiceCollection, contract, scan } = require('scanwire'); ${scanAndGreet('__dirname')}`,
  'cjs/parts/hello.cjs': `${classes} module.exports = { Name, Hello };`,
  'cjs/parts/hello.d.cts': declarations,
};

let tarball: string;

beforeAll(() => void (tarball = packedPackage()));

test('the packed tarball scans from ESM and from CommonJS, with no TypeScript installed', () => {
  const project = new Project(application);
  install(project, tarball);

  expect(existsSync(project.path('node_modules/typescript'))).toBe(false);
  expect(project.run('esm/main.mjs')).toBe('hello world\n');
  expect(project.run('cjs/main.cjs')).toBe('hello world\n');
  expect(run('npx', ['--no', 'scanwire', 'inspect', 'esm'], project.root)).toContain('Hello');
});

test.each(['5.9', 'latest'])(
  "the README's example compiles and runs under a fresh tsc --init of %s",
  (version) => {
    const [{ files, programs }] = examplesOf(textOf('README.md')).examples;
    const project = new Project(files);
    install(project, tarball);
    const tsc = join(installed(`typescript@${version}`), 'typescript/bin/tsc');
    project.run(tsc, '--init');
    project.run(tsc);

    expect(project.attempt(['main.js'])).toEqual({ status: 0, stdout: programs[0].output, stderr: '' });
    expect(existsSync(project.path('node_modules/scanwire/docs/guide/first-steps.md'))).toBe(true);
  },
);

test('it installs beside old frameworks and containers, and moves none of them', () => {
  const project = new Project();
  const lockOnly = (...what) => {
    install(project, '--package-lock-only', ...what);
    const { packages } = JSON.parse(readFileSync(project.path('package-lock.json'), 'utf8'));
    return Object.fromEntries(Object.entries(packages).map(([path, { version }]) => [path, version]));
  };
  const nest = ['@nestjs/common@9', '@nestjs/core@9', 'reflect-metadata@0.1', 'rxjs@7'];
  const before = lockOnly(
    ...nest,
    'vite@5',
    'fastify@4',
    'hono@3',
    'express@4',
    'inversify@6.0',
    'tsyringe@4.8',
    'awilix@10',
  );

  expect(lockOnly(tarball)).toMatchObject({ ...before, 'node_modules/scanwire': expect.any(String) });
});

test('installing from a git URL builds the package', { timeout: 600_000 }, () => {
  const origin = new Project();
  for (const name of [
    'src',
    'build',
    'package.json',
    'package-lock.json',
    'tsconfig.json',
    'tsup.config.ts',
    '.gitignore',
  ]) {
    cpSync(join(repository, name), origin.path(name), { recursive: true });
  }
  run('git', ['init', '--quiet'], origin.root);
  run('git', ['add', '.'], origin.root);
  run(
    'git',
    ['-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '--quiet', '-m', 'Add'],
    origin.root,
  );
  const project = new Project(application);
  install(project, `git+${pathToFileURL(origin.root)}`);

  expect(project.run('esm/main.mjs')).toBe('hello world\n');
});

test('publint finds nothing', () => {
  expect(run('npx', ['--no', '--', 'publint', 'run', tarball, '--strict'], repository)).toContain('All good');
});

test('the types resolve in every module mode', () => {
  expect(run('npx', ['--no', '--', 'attw', tarball], repository)).toContain('No problems found');
});
