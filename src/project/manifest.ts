import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ScanwireError, messageOf } from '../model/errors.js';
import { attempt, isFile } from './files.js';
import { upFrom } from './paths.js';

/** A package.json. Anyone may have written it, so no field's type is taken on trust. */
export type Manifest = Readonly<Record<string, unknown>>;

/** How a module is loaded, named as the conditions of a package's `exports` are. */
export type Format = 'import' | 'require';

export function hasManifest(folder: string): boolean {
  return isFile(join(folder, 'package.json'));
}

export function readManifest(folder: string): Manifest {
  const file = join(folder, 'package.json');
  try {
    const manifest: unknown = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
    if (isRecord(manifest)) return manifest;
    throw new Error('it must hold a JSON object.');
  } catch (cause) {
    throw new ScanwireError('invalid-package', `${file} could not be read: ${messageOf(cause)}`, {
      file,
      cause,
    });
  }
}

export function isRecord(value: unknown): value is Manifest {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The folder of the package that holds a folder. */
export function packageAround(folder: string): string | undefined {
  return upFrom(folder).find(hasManifest);
}

/** The format that Node gives a file, and that TypeScript compiles it to. */
export function formatOf(file: string): Format {
  return new Formats().of(file);
}

/** Tells the formats of many files, reading each package.json once. */
export class Formats {
  private readonly byFolder = new Map<string, Format>();

  of(file: string): Format {
    if (/\.m[jt]s$/.test(file)) return 'import';
    return /\.c[jt]s$/.test(file) ? 'require' : this.ofFolder(dirname(file));
  }

  private ofFolder(folder: string): Format {
    let format = this.byFolder.get(folder);
    if (format) return format;
    // A broken package.json is for the import itself to report.
    if (hasManifest(folder))
      format = attempt(() => readManifest(folder))?.type === 'module' ? 'import' : 'require';
    else format = dirname(folder) === folder ? 'require' : this.ofFolder(dirname(folder));
    this.byFolder.set(folder, format);
    return format;
  }
}

/** The export conditions that this runtime applies. */
export function conditionsFor(format: Format): string[] {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  const custom = [...flags.matchAll(/(?:^|\s)(?:--conditions[= ]|-C )"?([^\s"]+)/g)].flatMap(
    (match) => match[1] ?? [],
  );
  const runtime = ['bun', 'deno'].filter((name) => name in process.versions);
  return [...custom, ...runtime, 'node', 'node-addons', 'module-sync', format];
}
