import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { attempt, isFolder } from '../project/files.js';
import { isCode } from '../project/module-names.js';
import { isWithin } from '../project/paths.js';

/** What a generated file depends on, for watchers that do not look into folders. */
export interface Inputs {
  readonly files: string[];
  readonly folders: string[];
}

/** Whether a file in a scanned folder can change what a scan finds. */
export function isSource(file: string): boolean {
  return isCode(file) || file.endsWith('.json');
}

/** Whether a folder inside a scanned one is searched. */
export function isSearched(folder: string): boolean {
  return !/^(?:\.|node_modules$)/.test(basename(folder));
}

function entriesOf(folder: string): string[] {
  return (attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [])
    .filter((entry) => (entry.isDirectory() ? isSearched(entry.name) : isSource(entry.name)))
    .map((entry) => join(folder, entry.name));
}

export function inputsIn(paths: readonly string[]): Inputs {
  const inputs: Inputs = { files: [], folders: [] };
  const pending = [...paths];
  for (const path of pending) {
    if (!isFolder(path)) inputs.files.push(path);
    else {
      inputs.folders.push(path);
      pending.push(...entriesOf(path));
    }
  }
  return inputs;
}

/** Watching a folder that holds the bundle would build for ever, so its other entries take its place. */
export function withoutOutputs(paths: readonly string[], outputs: readonly string[]): string[] {
  return paths.flatMap((path) => {
    if (outputs.includes(path)) return [];
    return outputs.some((output) => isWithin(path, output)) ? withoutOutputs(entriesOf(path), outputs) : path;
  });
}
