import { dirname, join, sep } from 'node:path';
import type { FileSystem } from './file-system.js';
import { isModule, isSource, languageOf, spellingsOf, stemOf } from './module-names.js';
import { isWithin, relativePath, upFrom } from './paths.js';
import type { Tsconfig } from './tsconfig.js';

/** What one tsconfig emits, and from where. Paths keep their extension: only their folders are mapped. */
export class Build {
  /** Its `declarationDir` and `outDir`. */
  readonly folders: readonly string[];
  #common: [string | undefined] | undefined;
  #rootDir: string | undefined;

  constructor(
    readonly config: Tsconfig,
    private readonly files: FileSystem,
  ) {
    // One that only references others emits nothing.
    this.folders =
      config.inputs.length > 0 ? [...config.paths('declarationDir'), ...config.paths('outDir')] : [];
  }

  get rootDir(): string {
    return (this.#rootDir ??= this.statedRootDir ?? this.inferRootDir());
  }

  /** False where only the output was deployed. */
  get hasSources(): boolean {
    return this.commonFolder() !== undefined;
  }

  /** The innermost of its output folders that holds a path. Under `outDir: "."`, what lies in `rootDir` is no output. */
  folderOf(output: string): string | undefined {
    const holds = (folder: string): boolean =>
      isWithin(folder, output) && (!isWithin(folder, this.config.folder) || !isWithin(this.rootDir, output));
    return this.folders.filter(holds).sort((a, b) => b.length - a.length)[0];
  }

  sourceOf(output: string): string {
    return join(this.rootDir, relativePath(this.folderOf(output)!, output));
  }

  /** Where a source's declarations and its JavaScript go, the likeliest first. */
  outputsOf(source: string): string[] {
    if (!isWithin(this.rootDir, source)) return [];
    const segments = relativePath(this.rootDir, source).split('/');
    // With its sources gone, a tsconfig that names no folder does not tell how many of them tsc left out.
    const isUnsure = this.rootDir === this.config.folder && !this.statedRootDir && !this.hasSources;
    const tails = isUnsure ? segments.map((_, at) => segments.slice(at)) : [segments];
    return tails.flatMap((tail) => this.folders.map((folder) => join(folder, ...tail)));
  }

  /** Whether an output has a source where this build would have it. A bundler may write to the same folder. */
  matchesSource(output: string): boolean {
    const [first, ...rest] = relativePath(this.folderOf(output)!, output).split('/');
    const source = join(this.rootDir, first!);
    return (rest.length > 0 ? [source] : spellingsOf(stemOf(source))).some((path) => this.files.entry(path));
  }

  /** Whether it may have written a file: the source is there, or no source is, as in a deployment. */
  explains(output: string): boolean {
    return this.matchesSource(output) || !this.hasSources;
  }

  private get statedRootDir(): string | undefined {
    const { config } = this;
    return config.paths('rootDir')[0] ?? (config.option('composite') ? config.folder : undefined);
  }

  /**
   * tsc takes the folder that holds all sources. Imports from outside the project move that upwards, as does
   * TypeScript 6, and the output shows by how much.
   */
  private inferRootDir(): string {
    const common = this.commonFolder() ?? sharedFolder(this.inputFolders()) ?? this.config.folder;
    const showsIn = (above: string): boolean => {
      const path = relativePath(above, common);
      const isThere = (folder: string): boolean => this.files.isFolder(join(folder, path));
      return this.folders.some(isThere) && !isThere(common);
    };
    return upFrom(common).slice(1).findLast(showsIn) ?? common;
  }

  /** The part of each input pattern before its first wildcard. */
  private inputFolders(): string[] {
    return this.config.inputs
      .filter((input) => languageOf(input) !== 'declaration')
      .map((input) =>
        /[*?]/.test(input) ? dirname(`${input.split(/[*?]/)[0]}_`) : isModule(input) ? dirname(input) : input,
      );
  }

  private commonFolder(): string | undefined {
    this.#common ??= [sharedFolder(this.inputFolders().flatMap((folder) => this.commonIn(folder) ?? []))];
    return this.#common[0];
  }

  private commonIn(folder: string): string | undefined {
    const { config } = this;
    const { files, folders } = this.files.ask('list', folder);
    const isInput = (name: string): boolean =>
      (isSource(name) || (isModule(name) && config.option('allowJs') === true)) &&
      !name.startsWith('.') &&
      config.includes(join(folder, name));
    if (files.some(isInput)) return folder;
    let only: string | undefined;
    for (const inner of subfolders(folder, folders)) {
      const common = config.excludes(inner) ? undefined : this.commonIn(inner);
      if (common && only) return folder;
      only ??= common;
    }
    return only;
  }
}

function sharedFolder(folders: readonly string[]): string | undefined {
  return folders[0] && upFrom(folders[0]).find((above) => folders.every((each) => isWithin(above, each)));
}

/** Those that tsc looks into. */
export function subfolders(folder: string, names: readonly string[]): string[] {
  return names
    .filter((name) => name[0] !== '.' && name !== 'node_modules')
    .map((name) => folder + sep + name);
}
