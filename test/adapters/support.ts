import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scan } from '../../src/index.js';
import { repository } from '../support/built-package.js';
import { Project } from '../support/project.js';

/**
 * One TypeScript file on disk, its exports, and a scan of it. With `emit` it is compiled by tsc with legacy
 * decorators, and with or without their metadata.
 */
export async function library(source: string, emit?: { metadata: boolean }) {
  const project = new Project({ 'lib/app.ts': source });
  mkdirSync(project.path('node_modules'));
  for (const name of ['awilix', 'inversify', 'tsyringe', '@nestjs']) {
    // CONTAINERS is the node_modules of other releases, when the tests run against those.
    const folders = [process.env.CONTAINERS ?? [], join(repository, 'node_modules')].flat();
    const installed = folders.map((folder) => join(folder, name)).find(existsSync)!;
    symlinkSync(installed, project.path('node_modules', name), 'junction');
  }
  if (emit) {
    const { default: ts } = await import('typescript');
    const compilerOptions = {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      experimentalDecorators: true,
      emitDecoratorMetadata: emit.metadata,
    };
    project.write({ 'out/app.js': ts.transpileModule(source, { compilerOptions }).outputText });
  }
  const load = (url: string) => {
    const file = url.startsWith('file:') ? fileURLToPath(url) : url;
    return import(emit && file === project.path('lib/app.ts') ? project.path('out/app.js') : file);
  };
  const from = (options = {}) =>
    scan(project.root, { import: load, cache: project.path('cache'), onWarning: 'throw', ...options }).from(
      'lib',
    );
  return {
    project,
    lib: await load(project.path('lib/app.ts')),
    from,
    /** A first rule, for the classes with these names. */
    pick: (...names: string[]) => from().addClasses(named(...names)),
  };
}

/** Runs a scan that is made from `from`, and gives its warnings. */
export async function warningsOf(from, run) {
  const warnings = [];
  await run(from({ onWarning: (warning) => warnings.push(warning) }));
  return warnings;
}

export function named(...names: string[]) {
  return (classes) => classes.named(...names);
}

export function classNames(instances: readonly object[]) {
  return instances.map((each) => each.constructor.name);
}

export const EMITS = [
  { title: 'with emitDecoratorMetadata', metadata: true },
  { title: 'without emitDecoratorMetadata', metadata: false },
];
