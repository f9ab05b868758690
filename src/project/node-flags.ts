import { createRequire } from 'node:module';
import { ScanwireError, withHints } from '../model/errors.js';
import { realPath } from './files.js';

/** How a module is loaded, named as the conditions of a package's `exports` are. */
export type Format = 'import' | 'require';

/** The options that Node was started with, each apart from its value. Later ones override earlier ones. */
export function nodeFlags(): string[] {
  const inherited = process.env.NODE_OPTIONS?.match(/(?:[^\s"]|"[^"]*")+/g) ?? [];
  return [...inherited.map((flag) => flag.replaceAll('"', '')), ...process.execArgv].flatMap((flag) => {
    const [, name, value] = /^(--[\w-]+)(?:=(.*))?$/s.exec(flag) ?? [];
    return name ? [name.replaceAll('_', '-'), ...(value === undefined ? [] : [value])] : flag;
  });
}

/** The export conditions that this runtime applies. */
export function conditionsFor(format: Format): string[] {
  const flags = nodeFlags();
  const custom = flags.filter((_, at) => flags[at - 1] === '--conditions' || flags[at - 1] === '-C');
  const runtime = ['bun', 'deno'].filter((name) => name in process.versions);
  return [...custom, ...runtime, 'node', 'node-addons', 'module-sync', format];
}

/** Whether a tool such as tsx or ts-node compiles the files that `require` loads. */
export function hasRequireHooks(): boolean {
  return '.ts' in createRequire(import.meta.url).extensions;
}

let preserves: boolean | undefined;

/** Whether Node knows a module by the path that reached it, rather than by its real path. */
export function preservesSymlinks(): boolean {
  if (preserves !== undefined) return preserves;
  const flag = nodeFlags().findLast((each) => /^--(no-)?preserve-symlinks$/.test(each));
  return (preserves = flag ? flag === '--preserve-symlinks' : process.env.NODE_PRESERVE_SYMLINKS === '1');
}

/** The path by which Node knows the module at a path, or the modules in a folder. */
export function modulePath(path: string): string {
  return preservesSymlinks() ? path : realPath(path);
}

/** Whether Node's permission model hides a path, which then looks as if it did not exist. */
export function isForbidden(path: string): boolean {
  return process.permission?.has('fs.read', path) === false;
}

export function requireReadable(path: string): void {
  if (isForbidden(path)) throw permissionDenied(`read ${path}`, `--allow-fs-read=${path}`);
}

export function permissionDenied(action: string, flag: string, cause?: unknown): ScanwireError {
  const message = withHints(
    `Node runs with --permission, which does not let the scan ${action}.`,
    `Start it with ${flag}, or scan a catalog with using(catalog), which needs no permission.`,
  );
  return new ScanwireError('permission-denied', message, { flag: flag.split('=')[0], cause });
}
