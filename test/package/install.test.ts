import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { builtPackage, repository } from '../support/built-package.js';
import { Project } from '../support/project.js';

function run(command: string, args: string[], cwd: string) {
  return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
}

function install(project: Project, what: string) {
  run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', what], project.root);
}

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

beforeAll(() => {
  const staging = new Project();
  cpSync(builtPackage(), staging.root, { recursive: true });
  for (const file of ['README.md', 'LICENSE']) cpSync(join(repository, file), staging.path(file));
  // The copy is already built, and has no tools to build with.
  const manifest = JSON.parse(readFileSync(staging.path('package.json'), 'utf8'));
  staging.write({ 'package.json': JSON.stringify({ ...manifest, scripts: {} }) });
  tarball = staging.path(run('npm', ['pack', '--silent'], staging.root).trim());
});

test('the packed tarball scans from ESM and from CommonJS, with no TypeScript installed', () => {
  const project = new Project(application);
  install(project, tarball);

  expect(existsSync(project.path('node_modules/typescript'))).toBe(false);
  expect(project.run('esm/main.mjs')).toBe('hello world\n');
  expect(project.run('cjs/main.cjs')).toBe('hello world\n');
  expect(run('npx', ['--no', 'scanwire', 'inspect', 'esm'], project.root)).toContain('Hello');
});

test('installing from a git URL builds the package', { timeout: 600_000 }, () => {
  const origin = new Project();
  for (const name of [
    'src',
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
