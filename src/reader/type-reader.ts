import type { ClassDescription } from '../model/declaration.js';
import type { Search } from '../project/leftovers.js';
import type { Alias } from '../project/project.js';
import type { FactStore } from './files/fact-store.js';

export interface ReaderSettings {
  /** The real, absolute path of the folder that `file` members are relative to. */
  readonly base: string;
  /** `false` turns the cache off; a path moves it. */
  readonly cache?: boolean | string;
  /** Present when Vite runs the code. */
  readonly aliases?: readonly Alias[];
  /** How the files were found. With it, output whose source is gone is read as empty. */
  readonly search?: Search;
  /** Every call of `read` that will follow, in order. `name` tells this scan from the others at its base. */
  readonly ahead?: {
    readonly name: string;
    readonly reads: readonly (readonly [file: string, types?: string])[];
  };
}

export interface ModuleReading {
  readonly classes: readonly ClassDescription[];
  /** The name of each interface, type alias, class and enum that the file declares, exported or not. */
  readonly typeNames: readonly string[];
  /** True when the module may export more than syntax shows, so that only importing it can tell. */
  readonly open: boolean;
}

/** Reads classes from source text and links their types across files. Runs none of the user's code. */
export interface TypeReader {
  /**
   * The classes that a module exports, re-exports included, each with a `location`. `file` is the real,
   * absolute path of what would be imported (`.ts` or `.js`); `types` is its declaration file where a
   * package names one. Throws a ScanwireError when the file cannot be read or parsed.
   */
  readonly read: (file: string, types?: string) => ModuleReading;
  /** The folders that were listed so far, and the files that were read or looked for. */
  readonly observedPaths: () => string[];
  readonly store: FactStore;
  /** Writes what was newly parsed to the cache. Never throws. */
  save(): void;
}
