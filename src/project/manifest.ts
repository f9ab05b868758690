import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type * as vm from 'node:vm';
import { ScanwireError } from '../model/errors.js';
import { readFields } from './config-text.js';
import type { Fields } from './config-text.js';
import { attempt, isFile } from './files.js';
import { requireDependency } from './libraries.js';
import { isTypeScript } from './module-names.js';
import type { Format } from './node-flags.js';
import { upFrom } from './paths.js';

/** A package.json. */
export type Manifest = Fields;

export function hasManifest(folder: string): boolean {
  return isFile(join(folder, 'package.json'));
}

/** The package.json in a folder, with no fields where it has a problem. */
export function tryReadManifest(folder: string): ReturnType<typeof readFields> {
  return readFields(join(folder, 'package.json'), 'JSON', (text, encoding) => {
    if (encoding !== 'utf-8') throw new Error('Node reads it as UTF-8, but it is encoded as UTF-16');
    return JSON.parse(text);
  });
}

export function readManifest(folder: string): Manifest {
  const { fields, problem } = tryReadManifest(folder);
  if (!problem) return fields;
  const { file, reason } = problem;
  throw new ScanwireError('invalid-package', `${file} could not be read: it ${reason}.`, { file });
}

/** The folder of the package that holds a folder. */
export function packageAround(folder: string): string | undefined {
  return upFrom(folder).find(hasManifest);
}

/** The format that a file's name and package give it, and that TypeScript compiles it to. */
export function formatOf(file: string, formats = new Formats()): Format {
  return formats.declared(file) ?? 'require';
}

/** Tells CommonJS from ES modules, reading each package.json once. */
export class Formats {
  private readonly byFolder = new Map<string, Format | undefined>();

  /** `exists` lets the cache see which package.json files were looked for. */
  constructor(private readonly exists: (file: string) => boolean = isFile) {}

  /** The format that Node runs a file in. In a package with no `type`, the syntax of JavaScript decides. */
  of(file: string): Format {
    return this.declared(file) ?? (isTypeScript(file) || isCommonJs(file) ? 'require' : 'import');
  }

  /** Absent for a `.js` or `.ts` file in a package with no `type`. */
  declared(file: string): Format | undefined {
    if (/\.m[jt]s$/.test(file)) return 'import';
    return /\.c[jt]s$/.test(file) ? 'require' : this.ofFolder(dirname(file));
  }

  private ofFolder(folder: string): Format | undefined {
    if (!this.byFolder.has(folder)) this.byFolder.set(folder, this.find(folder));
    return this.byFolder.get(folder);
  }

  private find(folder: string): Format | undefined {
    if (!this.exists(join(folder, 'package.json')))
      return dirname(folder) === folder ? undefined : this.ofFolder(dirname(folder));
    // A broken package.json is for the import itself to report.
    const { type } = tryReadManifest(folder).fields;
    return type === 'module' ? 'import' : type === 'commonjs' ? 'require' : undefined;
  }
}

/** Node's own test: what compiles as the body of a CommonJS module is one. Nothing is run. */
function isCommonJs(file: string): boolean {
  const { compileFunction } = requireDependency<typeof vm>('node:vm');
  const text = attempt(() => readFileSync(file, 'utf8').replace(/^\uFEFF?#!.*/, '')) ?? '';
  const parameters = ['exports', 'require', 'module', '__filename', '__dirname'];
  return attempt(() => compileFunction(text, parameters)) !== undefined;
}
