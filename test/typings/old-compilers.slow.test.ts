import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { repository } from '../support/built-package.js';
import { installed } from '../support/installed-tools.js';
import { Project } from '../support/project.js';

// The other entry points import the declarations of their own framework, which set limits of their own.
const PROGRAM = `
  import { ServiceCollection, contract, scan, singleton, token } from 'scanwire';
  import * as adapter from 'scanwire/adapter';
  import * as esbuild from 'scanwire/esbuild';
  import { HostedService, startHost } from 'scanwire/hosting';
  import * as intercept from 'scanwire/intercept';
  import * as next from 'scanwire/next';
  import * as options from 'scanwire/options';
  import * as rollup from 'scanwire/rollup';
  import * as webpack from 'scanwire/webpack';

  interface Clock { now(): number }
  class SystemClock implements Clock { now() { return 1; } }
  const Port = token<number>('Port');
  const services = new ServiceCollection().addValue(Port, 80).addSingleton(contract<Clock>('Clock'), SystemClock);
  singleton()(SystemClock);
  export const port: number = services.build().get(Port);
  export const running = scan('.').from('a').addClasses().as(HostedService).into(services).then(() => startHost(services));
  export const generic = <T>(service: import('scanwire').Token<T>, value: T) => services.addValue(service, value);
  // @ts-expect-error a value must fit its token
  services.addValue(Port, 'eighty');
  // @ts-expect-error and so must a class
  services.addSingleton(contract<Clock>('Clock'), class { other = 1 });`;

function complaintsOf(version: string, options: object, files: Record<string, string>) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: 'es2019',
    lib: ['es2019'],
    types: [],
    ...options,
  };
  const project = new Project({ ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }) }).install();
  project.attempt([join(repository, 'build/subpath-folders.mjs')], {
    cwd: project.path('node_modules/scanwire'),
  });
  const { status, stdout, stderr } = project.attempt([
    join(installed(`typescript@${version}`), 'typescript/bin/tsc'),
  ]);
  return { status, output: stdout + stderr };
}

const NONE = { status: 0, output: '' };

describe('the declarations, with skipLibCheck off, the es2019 library and no Node types', () => {
  it.each(['4.7', '5.0', '5.4', 'latest'])(
    'compile under TypeScript %s, as ES module and CommonJS',
    (version) => {
      expect(
        complaintsOf(
          version,
          { module: 'node16' },
          { 'a.ts': PROGRAM, 'b.cts': PROGRAM.replace('<T>(', '<T,>(') },
        ),
      ).toEqual(NONE);
    },
  );

  it('compile under the module resolution that ignores "exports"', () => {
    expect(complaintsOf('4.7', { module: 'commonjs' }, { 'a.ts': PROGRAM })).toEqual(NONE);
  });
});

it('resolves under TypeScript 4.4', () => {
  expect(complaintsOf('4.4', { module: 'commonjs', skipLibCheck: true }, { 'a.ts': PROGRAM })).toEqual(NONE);
});
