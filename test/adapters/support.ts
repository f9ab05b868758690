import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { scan } from '../../src/index.js';
import { repository } from '../support/built-package.js';
import { Project } from '../support/project.js';

/**
 * One TypeScript file on disk, its exports, and a scan of it. With `emit` it is compiled by tsc with legacy
 * decorators, and with or without their metadata.
 */
export async function library(source: string, emit?: { metadata: boolean }) {
  const project = new Project({ 'lib/app.ts': source });
  symlinkSync(join(repository, 'node_modules'), project.path('node_modules'), 'junction');
  if (emit) {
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
  const from = () => scan(project.root, { import: load, cache: false }).from('lib');
  return {
    project,
    lib: await load(project.path('lib/app.ts')),
    from,
    /** A first rule, for the classes with these names. */
    pick: (...names: string[]) => from().addClasses(named(...names)),
  };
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
