import { readdirSync, realpathSync } from 'node:fs';
import type * as oxc from 'oxc-resolver';
import { requireDependency } from './libraries.js';

/** Which resolver to ask: for types or for what runs, with or without tsconfig.json. */
export type ResolverKind = readonly [format: string, configured: boolean, runtime?: boolean];

/**
 * Every question, besides a path's own entry, that the reader puts to the disk. Questions and answers are plain
 * JSON, so that a later start can ask them again and know whether anything has changed.
 */
export class Queries {
  readonly #resolvers = new Map<string, oxc.ResolverFactory>();

  real(path: string): string {
    try {
      return realpathSync.native(path);
    } catch {
      return path;
    }
  }

  /** Links are neither `folders` nor `files`. */
  list(folder: string): { folders: string[]; files: string[] } {
    try {
      const entries = readdirSync(folder, { withFileTypes: true });
      return {
        folders: entries
          .filter((each) => each.isDirectory())
          .map(({ name }) => name)
          .sort(),
        files: entries
          .filter((each) => each.isFile())
          .map(({ name }) => name)
          .sort(),
      };
    } catch {
      return { folders: [], files: [] };
    }
  }

  types(kind: ResolverKind, importer: string, specifier: string): { path?: string; error?: string } {
    const { path, error } = this.#resolver(kind).resolveDtsSync(importer, specifier);
    return { path, error };
  }

  running(format: string, folder: string, specifier: string): { path?: string } {
    return { path: this.#resolver([format, false, true]).sync(folder, specifier).path };
  }

  /** `options` is absent when no tsconfig.json that can be read applies to the file. */
  tsconfig(file: string): { options?: oxc.TsconfigCompilerOptions } {
    try {
      const found = this.#resolver(['import', true]).findTsconfigSync(file);
      return found ? { options: found.tsconfig.compilerOptions ?? {} } : {};
    } catch {
      return {};
    }
  }

  #resolver([format, configured, runtime = false]: ResolverKind): oxc.ResolverFactory {
    const key = `${format} ${configured} ${runtime}`;
    let resolver = this.#resolvers.get(key);
    if (!resolver) {
      const { ResolverFactory } = requireDependency<typeof oxc>('oxc-resolver');
      resolver = new ResolverFactory({
        tsconfig: configured ? 'auto' : undefined,
        conditionNames: runtime ? ['node', format] : ['types', 'node', format],
      });
      this.#resolvers.set(key, resolver);
    }
    return resolver;
  }
}
