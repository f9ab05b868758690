import nodePath from 'node:path';
import type { PlatformPath } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ScanwireError, messageOf, withHints } from '../model/errors.js';
import type { DiskSettings } from '../model/source.js';
import { isTypeScript } from '../project/module-names.js';
import { isFile, isFolder, nearestFolder, realPath } from '../project/files.js';
import { modulePath, nodeFlags, requireReadable } from '../project/node-flags.js';
import type { Base } from '../project/scan-base.js';
import { ENTRY_MODULE } from './shared-globals.js';

export type { Base };

/** The absolute path that a file URL or a path names. */
export function toPath(location: string, path: PlatformPath = nodePath): string {
  // A scheme has two letters or more, which tells it from a Windows drive.
  if (!/^(?:file:|[a-z][a-z\d+.-]+:\/\/)/i.test(location)) return path.resolve(location);
  try {
    return path.resolve(fileURLToPath(location, { windows: path.sep === '\\' }));
  } catch (cause) {
    const message = withHints(
      `The scan's base, ${location}, is not a place on disk: ${messageOf(cause)}`,
      'Where there are no files to read, as in a bundle, scan a catalog with using(catalog).',
    );
    throw new ScanwireError('base-not-found', message, { base: location, cause });
  }
}

export function locateBase(settings: DiskSettings): Base {
  const given = settings.base === undefined ? undefined : toPath(settings.base);
  // `scan(import.meta.url)` names the scanning file, not a folder.
  const namesFile = given !== undefined && isFile(given);
  const file = settings.caller === undefined ? (namesFile ? given : undefined) : toPath(settings.caller);
  const folder = (namesFile ? undefined : given) ?? (file ? nodePath.dirname(file) : process.cwd());
  if (!isFolder(folder)) {
    requireReadable(folder);
    const nearest = nearestFolder(folder);
    const message = withHints(
      `The scan's base, ${folder}, does not exist.`,
      `The nearest folder that exists is ${nearest}.`,
    );
    throw new ScanwireError('base-not-found', message, { base: folder, nearest });
  }
  const caller = file ?? (globalThis as { [ENTRY_MODULE]?: string })[ENTRY_MODULE] ?? process.argv[1];
  return {
    folder: modulePath(folder),
    // Node follows the links to the script of the process, even under --preserve-symlinks.
    caller: caller && (file ? modulePath(caller) : realPath(caller)),
    prefersTypeScript: caller !== undefined && isTypeScript(caller) && loaderPrefersTypeScript(),
    searched: new Set(),
  };
}

/** tsx takes `./a.js` to mean `a.ts`, and type stripping has users write `./a.ts`. The rest take `a.js` literally. */
function loaderPrefersTypeScript(): boolean {
  if (nodeFlags().some((flag) => /(?:^|[/\\])tsx(?:$|[/\\])/.test(flag))) return true;
  const literal = process.versions.bun !== undefined || Symbol.for('ts-node.register.instance') in process;
  return !literal && isTypeScript(process.argv[1] ?? '');
}
