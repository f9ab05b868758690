import { dirname, join } from 'node:path';
import { entryAt } from './files.js';
import type { Entry } from './files.js';
import { isInstalled, packageNameOf, upFrom } from './paths.js';
import { firstTypeFile, typesPackageOf } from './package-types.js';
import { Queries } from './queries.js';

/** The coarsest file times in use. A file changed this recently can change again and keep its stamp. */
const CLOCK_TICK_MS = 2000;

/** All that a reader learnt from the disk. While none of it changes, it would come to the same results. */
export interface Observations {
  readonly entries: readonly (readonly [path: string, ...signature: number[]])[];
  readonly answers: readonly (readonly [question: string, answer: string])[];
}

/** Stands for the stamp of a file that is too fresh for it to prove anything. */
const UNSETTLED = [-1, 0, 0, 0];

/** What must stay the same at a path. Of a folder, that is only that it is one: its listing is a question of its own. */
function signatureOf(entry: Entry | undefined, stamp = entry?.stamp): readonly number[] {
  if (!entry) return [];
  return [Number(entry.isLink), ...(entry.kind === 'file' ? stamp! : [Number(entry.kind === 'folder')])];
}

/** The way to the disk for the reader and the project model. It asks each question once, so that a scan sees one state of it. */
export class FileSystem {
  readonly #entries = new Map<string, Entry | undefined>();
  readonly #answers = new Map<string, unknown>();
  readonly #realPaths = new Map<string, string>();
  readonly #typeFiles = new Map<string, string | undefined>();
  readonly #queries = new Queries();
  /** Taken before any file is looked at, since entries are remembered. */
  readonly #trustedBefore = Date.now() - CLOCK_TICK_MS;

  entry(path: string): Entry | undefined {
    let entry = this.#entries.get(path);
    if (!entry && !this.#entries.has(path)) this.#entries.set(path, (entry = entryAt(path)));
    return entry;
  }

  isFile(path: string): boolean {
    return this.entry(path)?.kind === 'file';
  }

  isFolder(path: string): boolean {
    return this.entry(path)?.kind === 'folder';
  }

  /** Whether any further change to a file is sure to change its stamp. */
  isSettled(entry: Entry): boolean {
    return entry.changed < this.#trustedBefore;
  }

  /** The path of an existing file, without symbolic links. The cache then has to confirm only its folder. */
  realFile(file: string): string {
    if (this.entry(file)?.isLink) return this.real(file);
    const folder = dirname(file);
    const real = this.real(folder);
    return real === folder ? file : real + file.slice(folder.length);
  }

  real(path: string): string {
    if (!this.#realPaths.has(path)) this.#realPaths.set(path, this.ask('real', path));
    return this.#realPaths.get(path)!;
  }

  /** The folder of the package that an import from a folder reaches. */
  packageFolder(start: string, name: string): string | undefined {
    for (const folder of upFrom(start)) {
      const modules = join(folder, 'node_modules');
      if (this.isFolder(modules) && this.isFolder(join(modules, name))) return this.real(join(modules, name));
    }
    return undefined;
  }

  /**
   * The types of a package, as TypeScript finds them. Where the first of the files that could hold them is the answer,
   * the look at those files stands for the question, and confirming it needs no resolver.
   */
  typesOf(conditions: readonly string[], folder: string, specifier: string): string | undefined {
    const { path } = this.#queries.types(conditions, folder, specifier);
    if (path && isInstalled(path) && path === this.#firstTypeFile(conditions, folder, specifier)) return path;
    return this.ask('types', conditions, folder, specifier).path;
  }

  #firstTypeFile(conditions: readonly string[], folder: string, specifier: string): string | undefined {
    const name = packageNameOf(specifier);
    const subpath = `.${specifier.slice(name.length)}`;
    const isFile = (path: string): boolean => this.isFile(path);
    const roots = [name, typesPackageOf(name)].flatMap((each) => this.packageFolder(folder, each) ?? []);
    const key = JSON.stringify([roots, subpath, conditions]);
    if (!this.#typeFiles.has(key))
      this.#typeFiles.set(key, firstTypeFile(roots, subpath, conditions, isFile));
    return this.#typeFiles.get(key);
  }

  ask<Name extends keyof Queries>(name: Name, ...args: Parameters<Queries[Name]>): ReturnType<Queries[Name]> {
    const question = JSON.stringify([name, ...args]);
    if (!this.#answers.has(question))
      this.#answers.set(question, Reflect.apply(this.#queries[name], this.#queries, args));
    return this.#answers.get(question) as ReturnType<Queries[Name]>;
  }

  observations(): Observations {
    return {
      entries: [...this.#entries].map(([path, entry]) => [
        path,
        ...signatureOf(entry, entry && this.isSettled(entry) ? entry.stamp : UNSETTLED),
      ]),
      answers: [...this.#answers].map(([question, answer]) => [question, JSON.stringify(answer)]),
    };
  }

  /** Whether the disk still gives every answer that it gave then. `isUnaffected` may excuse a file's new stamp. */
  confirms({ entries, answers }: Observations, isUnaffected: (file: string) => boolean): boolean {
    const isSame = (then: Observations['entries'][number]): boolean => {
      const entry = this.entry(then[0]);
      const now = signatureOf(entry);
      if (now.length !== then.length - 1 || now[0] !== then[1]) return false;
      return (
        now.every((part, at) => part === then[at + 1]) || (entry?.kind === 'file' && isUnaffected(then[0]))
      );
    };
    const asked = (question: string): unknown => this.ask(...(JSON.parse(question) as ['real', string]));
    return (
      entries.every(isSame) &&
      answers.every(([question, answer]) => JSON.stringify(asked(question)) === answer)
    );
  }
}
