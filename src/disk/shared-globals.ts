import type { Declaration } from '../model/declaration.js';
import type { SourceRequest } from '../model/source.js';
import type { ViteResolution } from '../project/specifier-resolver.js';
import type { FactStore } from '../reader/files/fact-store.js';

/** Where the Vite plugin leaves an importer that shares the application's module graph. */
export const SHARED_IMPORTER = Symbol.for('scanwire.importer');

/** Where the command line names the module that it runs, which then stands for the script of the process. */
export const ENTRY_MODULE = Symbol.for('scanwire.entry');

/** Vite's importer. Given a specifier too, it gives what that file's own import of it gets. */
export interface SharedImporter extends ViteResolution {
  (url: string, specifier?: string): unknown;
}

/** A disk scan that runs while a file is generated. */
export interface OpenedScan {
  readonly base: string;
  readonly requests: readonly SourceRequest[];
  readonly files: readonly string[];
  readonly store: FactStore;
  /** The folders that the scan has listed so far, and the files that it has read or looked for. */
  observed(): string[];
}

/** What a disk scan tells and asks whoever is generating a file from it. */
export interface Generation {
  readonly import?: SharedImporter;
  opened(scan: OpenedScan): void;
  /** Asked before each import. A value takes the place of the declaration's own, and nothing is imported. */
  standIn(file: string, declaration: Declaration | undefined, base: string): Declaration['value'];
  /** The declaration has got its real value from this file. */
  loaded(file: string, declaration: Declaration): void;
}
