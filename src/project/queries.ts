import { readFileSync, readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { ResolverFactory } from 'oxc-resolver';
import { attempt } from './files.js';
import { oxcResolver } from './libraries.js';
import { isDeclarationFile } from './module-names.js';
import { conditionsFor, preservesSymlinks } from './node-flags.js';
import type { Format } from './node-flags.js';

/**
 * Every question, besides a path's own entry, that is put to the disk or the runtime. Questions and answers are
 * plain JSON, so that a later start can ask them again and know whether anything has changed.
 */
export class Queries {
  readonly #resolvers = new Map<string, ResolverFactory>();

  preservesSymlinks(): boolean {
    return preservesSymlinks();
  }

  conditions(format: Format): string[] {
    return conditionsFor(format);
  }

  /** The path by which Node knows a module or a folder of modules. */
  real(path: string): string {
    return preservesSymlinks() ? path : (attempt(() => realpathSync.native(path)) ?? path);
  }

  /** Links are neither `folders` nor `files`. */
  list(folder: string): { folders: string[]; files: string[] } {
    const entries = attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [];
    const namesOf = (kind: 'isDirectory' | 'isFile'): string[] =>
      entries
        .filter((each) => each[kind]())
        .map(({ name }) => name)
        .sort();
    return { folders: namesOf('isDirectory'), files: namesOf('isFile') };
  }

  /** The names of a folder's tsconfig files, tsconfig.json first. */
  tsconfigs(folder: string): string[] {
    const names =
      attempt(() => readdirSync(folder))?.filter((name) => /^[jt]sconfig.*\.json$/.test(name)) ?? [];
    return names.sort().sort((a, b) => Number(b === 'tsconfig.json') - Number(a === 'tsconfig.json'));
  }

  /** Whether a file is laid out as tsc prints: four spaces a level, no class on one line, and `declare` where it is due. */
  isPrintedByTsc(file: string): boolean {
    const text = attempt(() => readFileSync(file, 'utf8'));
    if (!text || /^(export )?(declare |default )?(abstract )?class .*\}$|^( {1,3}|\t)[^ *]/m.test(text))
      return false;
    return !isDeclarationFile(file) || !/^export (abstract )?class /m.test(text);
  }

  types(conditions: readonly string[], folder: string, specifier: string): { path?: string } {
    const resolver = this.#resolver(['types', 'node', ...conditions]);
    return { path: resolver.resolveDtsSync(join(folder, 'index.ts'), specifier).path };
  }

  /** The file that runs. Loaders also take a source for the JavaScript that a specifier names. */
  running(
    conditions: readonly string[],
    folder: string,
    specifier: string,
  ): { path?: string; error?: string } {
    const { path, error } = this.#resolver(conditions).sync(folder, specifier);
    return { path, error };
  }

  #resolver(conditions: readonly string[]): ResolverFactory {
    const key = conditions.join();
    if (!this.#resolvers.has(key)) {
      const resolver = new (oxcResolver().ResolverFactory)({
        conditionNames: [...conditions],
        symlinks: !preservesSymlinks(),
        extensions: ['.js', '.ts', '.tsx', '.jsx', '.mjs', '.mts', '.cjs', '.cts'],
        extensionAlias: { '.js': ['.js', '.ts', '.tsx'], '.mjs': ['.mjs', '.mts'], '.cjs': ['.cjs', '.cts'] },
      });
      this.#resolvers.set(key, resolver);
    }
    return this.#resolvers.get(key)!;
  }
}

/** For a question about what lies in a folder, the path to watch for another answer. */
export function pathBehind(question: string): string | undefined {
  const [name, folder] = JSON.parse(question) as [keyof Queries, string];
  if (name === 'tsconfigs') return join(folder, 'tsconfig.json');
  return name === 'list' ? folder : undefined;
}
