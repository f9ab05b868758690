import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { openDisk } from '../../src/disk/disk-source.js';
import type { DiskSettings, SourceRequest } from '../../src/model/source.js';
import type { Project } from '../support/project.js';

/** Files that declare nothing, for tests of finding alone. */
export function empty(...names: string[]) {
  return Object.fromEntries(names.map((name) => [name, '']));
}

/** The same files, inside a folder. */
export function under(folder: string, files: Record<string, string>) {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
}

export function link(project: Project, from: string, to: string) {
  mkdirSync(dirname(project.path(from)), { recursive: true });
  symlinkSync(project.path(to), project.path(from));
}

/** The files that a request finds, sorted. */
export async function filesFound(
  settings: DiskSettings,
  patterns: string[],
  more: Partial<SourceRequest> = {},
) {
  const modules = await openDisk({ cache: false, ...settings }).find({ kind: 'files', patterns, ...more });
  return modules.map((module) => module.file).sort();
}

/** What every script in these tests starts with. */
export const PRELUDE = `
import { ServiceCollection, contract, scan } from 'scanwire';
const services = new ServiceCollection();
const print = (value) => console.log(JSON.stringify(value));
const names = (values) => values.map((value) => (typeof value === 'function' ? value : value.constructor).name);
const failure = async (work) => {
  try {
    await work();
  } catch (error) {
    const { code, message, cause } = error.problems?.[0] ?? error;
    return { code, message, cause: cause?.code ?? cause?.message };
  }
  throw new Error('Nothing failed.');
};
`;

/** Runs a script after the prelude, under tsx if it is TypeScript, and gives the value that it printed. */
export function outcome(project: Project, script: string, file = 'main.ts') {
  project.write({ [file]: PRELUDE + script });
  return JSON.parse(file.endsWith('ts') ? project.run('tsx', file) : project.run(file));
}
