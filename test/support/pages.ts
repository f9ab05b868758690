import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { repository } from './built-package.js';

/** The files beneath a folder of the repository that end in `ending`, by path from its root. */
export function filesIn(folder, ending) {
  const names = readdirSync(join(repository, folder), { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`);
}

export const textOf = (path) => readFileSync(join(repository, path), 'utf8').replaceAll('\r\n', '\n');

export const pages = [
  ...readdirSync(repository).filter((name) => name === 'README.md'),
  ...filesIn('docs', '.md'),
];

/** A fenced block: its indent, fence, info string and code. */
export const FENCE = /^( *)(`{3,})(.*)\n([^]*?)^ *\2 *$/gm;
