import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FileSystem } from '../../project/file-system.js';
import { attempt, entryAt } from '../../project/files.js';
import { dependencyFolders } from '../../project/libraries.js';
import { isCode, stemOf } from '../../project/module-names.js';
import { upFrom } from '../../project/paths.js';
import { checksum } from './digest.js';

/** Where a project's facts are kept. Projects that share a folder, as those of a monorepo do, get a file each. */
export function cacheFileFor(
  base: string,
  files: FileSystem,
  cache: boolean | string = true,
): string | undefined {
  if (cache === false) return undefined;
  const folders = upFrom(base);
  const project = folders.find((folder) => files.isFile(join(folder, 'package.json'))) ?? base;
  const name = `facts-${checksum(project)}`;
  if (typeof cache === 'string') return resolve(base, cache, name);
  const modules = folders.map((folder) => join(folder, 'node_modules')).find((path) => files.isFolder(path));
  return modules && join(modules, '.cache', 'scanwire', name);
}

let version: string | undefined;

/** Changes whenever scanwire's code or the parser is replaced, whatever their version numbers say. */
function readerVersion(): string {
  if (version) return version;
  const parsers = dependencyFolders('oxc-parser').map((folder) => join(folder, 'package.json'));

  return (version = checksum(
    [...ownCode(), ...parsers].flatMap((file) => entryAt(file)?.stamp ?? []).join(),
  ));
}

/** A build has the reader in one file per module format, and the two share their cache. */
function ownCode(): string[] {
  const self = fileURLToPath(import.meta.url);
  if (typeof SCANWIRE_FORMAT !== 'undefined') return [`${stemOf(self)}.js`, `${stemOf(self)}.cjs`];
  return ['.', '../syntax', '../link', '../snapshot', '../../stored', '../../project']
    .map((folder) => join(dirname(self), folder))
    .flatMap((folder) => (attempt(() => readdirSync(folder)) ?? []).map((name) => join(folder, name)))
    .filter(isCode);
}

/** The first line. Whatever does not match it, from another version to one flipped bit, is not read. */
function seal(body: Buffer): string {
  return `${readerVersion()} ${checksum(body)}\n`;
}

/** The lines of a file that this very installation wrote, and that is whole. */
export function readSealed(file: string): string[] | undefined {
  const bytes = attempt(() => readFileSync(file));
  if (!bytes) return undefined;
  const start = bytes.indexOf('\n') + 1;
  const body = bytes.subarray(start);
  return bytes.toString('latin1', 0, start) === seal(body) ? body.toString().split('\n') : undefined;
}

/**
 * A cache that cannot be written costs only time. The seal shows a file that is half written, so there is no need
 * for write-file-atomic, which would hook the signals of the user's application.
 */
export function writeSealed(file: string, lines: readonly string[]): void {
  attempt(() => {
    const body = Buffer.from(lines.join('\n'));
    mkdirSync(dirname(file), { recursive: true });
    // A new file, so that no two processes write into one.
    rmSync(file, { force: true });
    writeFileSync(file, Buffer.concat([Buffer.from(seal(body)), body]), { flag: 'wx' });
  });
}
