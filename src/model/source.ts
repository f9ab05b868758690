import type { ClassDescription, Declaration } from './declaration.js';
import type { ScanwireError } from './errors.js';

/** Loads a module, given its file URL. */
export type Importer = (url: string) => unknown;

/** What `from` and `fromPackages` ask of the disk or of a catalog. Plain data. */
export interface SourceRequest {
  readonly kind: 'files' | 'packages';
  readonly patterns: readonly string[];
  /** Patterns may find nothing. */
  readonly optional?: boolean;
  /** Each matching file or folder is one plugin, which loads whole or not at all. */
  readonly isolate?: boolean;
  /** Milliseconds that one plugin may take to load. */
  readonly timeout?: number;
}

/** One file that a request found, read but not imported. */
export interface FoundModule {
  /** Relative to the base, with `/`. */
  readonly file: string;
  /** Under `isolate`: the file or folder, relative to the base, that it stands or falls with. */
  readonly plugin?: string;
  /** The classes that it exports, each at its declaration, abstract ones included. */
  readonly classes: readonly ClassDescription[];
  /** The name of every interface, alias, class and enum that it declares. */
  readonly typeNames?: readonly string[];
  /**
   * Present when syntax cannot list its exports, as with `module.exports = build()`. Imports the file, and
   * gives the classes that `classes` lacks, each with its `value` and `location`.
   */
  readonly discover?: () => readonly ClassDescription[] | Promise<readonly ClassDescription[]>;
  /** Why it could not be read. The scan reports all such errors together. */
  readonly error?: ScanwireError;
  /** Under `isolate`: a warning that its plugin has caused. */
  readonly warning?: ScanwireError;
}

/**
 * Where a scan's `from` and `fromPackages` get their classes: the disk, or a catalog. One per run of a scan.
 * A method returns a promise only where it has to wait, and may throw as well as reject.
 */
export interface ClassSource {
  /** The modules for one request, each once. Imports none of the user's code. */
  find(request: SourceRequest): readonly FoundModule[] | Promise<readonly FoundModule[]>;
  /**
   * Imports a declaration that has a `location`, and sets its `value`. Leaves `value` unset when the export
   * proves to be neither class nor token, as that of `export const Thing = someCall()` may.
   */
  load(declaration: Declaration): void | Promise<void>;
  /** Called once the scan has what it needs, and after a failure too. */
  close(): void | Promise<void>;
  /** The code that leaves out broken plugins. A source that finds plugins brings it, so that bundles go without. */
  readonly isolation?: object;
  /** What a scan does only while types are read. The disk brings it, so that bundles go without. */
  readonly typeChecks?: object;
}

/** What the disk needs to know of a scan. */
export interface DiskSettings {
  /** A file URL or a folder path. The default is the working directory. */
  readonly base?: string;
  /** The URL or path of the scanning file. Its folder is the base, and it is never scanned itself. */
  readonly caller?: string;
  readonly import?: Importer;
  /** `false` turns the cache of type facts off; a path moves it. */
  readonly cache?: boolean | string;
  /** Makes a source that never returns a promise. What it cannot load at once fails with `sync-unavailable`. */
  readonly sync?: boolean;
  /** Called at once, perhaps while an import is pending. If it throws, that import or search fails. */
  readonly onWarning?: (warning: ScanwireError) => void;
}

/** The default export of a module that `scanwire generate` wrote. */
export interface Catalog {
  /** The format version. */
  readonly scanwireCatalog: number;
}
