import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { dependencyFolders } from '../../project/libraries.js';
import type { FileFacts } from '../syntax/facts.js';
import type { ReaderSettings } from '../type-reader.js';
import { checksum } from './digest.js';
import { attempt, entryAt } from '../../project/files.js';
import { isCode } from '../../project/module-names.js';
import { upFrom } from '../../project/paths.js';
import type { FileSystem } from '../../project/file-system.js';

/** `stamp` is empty for a file that was too fresh for its times to prove anything. */
export type CacheEntry = [file: string, stamp: readonly number[], contentDigest: string, facts: FileFacts];

/** Where a project's facts are kept. Projects that share a folder, as those of a monorepo do, get a file each. */
export function cacheFileFor({ base, cache = true }: ReaderSettings, files: FileSystem): string | undefined {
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
  const here = dirname(fileURLToPath(import.meta.url));
  // Before a build, the reader's code lies in several folders.
  const code = [here, join(here, '../syntax'), join(here, '../link'), join(here, '../snapshot')].flatMap(
    (folder) => (attempt(() => readdirSync(folder)) ?? []).filter(isCode).map((name) => join(folder, name)),
  );
  const parsers = dependencyFolders('oxc-parser').map((folder) => join(folder, 'package.json'));

  return (version = checksum([...code, ...parsers].flatMap((file) => entryAt(file)?.stamp ?? []).join()));
}

/** The first line. Whatever does not match it, from another version to one flipped bit, is not read. */
function seal(body: string | Buffer): string {
  return `${readerVersion()} ${checksum(body)}\n`;
}

/** The text of a file that this very installation wrote, and that is whole. */
export function readSealed(file: string): string | undefined {
  const bytes = attempt(() => readFileSync(file));
  if (!bytes) return undefined;
  const start = bytes.indexOf('\n') + 1;
  const body = bytes.subarray(start);
  return bytes.toString('latin1', 0, start) === seal(body) ? body.toString() : undefined;
}

/** Readers see the old file or the new one, never a part. A failure leaves the old one. */
export function writeSealed(file: string, body: string): void {
  const temporary = `${file}.${process.pid}-${Math.random().toString(36).slice(2)}`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(temporary, seal(body) + body);
    renameSync(temporary, file);
  } catch {
    attempt(() => rmSync(temporary));
  }
}

export function readCache(file: string): Map<string, CacheEntry> {
  const entries = attempt(() => JSON.parse(readSealed(file) ?? '[]') as CacheEntry[]);
  return new Map(entries?.map((entry) => [entry[0], entry]));
}

export function writeCache(file: string, entries: readonly CacheEntry[]): void {
  attempt(() => writeSealed(file, JSON.stringify(entries)));
}
