import { dirname, join, sep } from 'node:path';
import { FileSystem } from './file-system.js';
import { isModule, languageOf, spellingsOf, stemOf } from './module-names.js';
import { isInstalled, isWithin, relativePath, upFrom } from './paths.js';
import { Tsconfigs } from './tsconfig.js';
import type { Tsconfig } from './tsconfig.js';

/** How far below a workspace's root its projects' tsconfig files are looked for, as in `libs/shop/orders`. */
const PROJECT_DEPTH = 3;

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
    this.folders = [...config.paths('declarationDir'), ...config.paths('outDir')];
  }

  get rootDir(): string {
    const { config } = this;
    return (this.#rootDir ??=
      config.paths('rootDir')[0] ?? (config.option('composite') ? config.folder : this.inferRootDir()));
  }

  /** False where only the output was deployed. */
  get hasSources(): boolean {
    return this.commonFolder() !== undefined;
  }

  /** The innermost of its output folders that holds a path. One that holds the project itself tells nothing. */
  folderOf(output: string): string | undefined {
    const holds = (folder: string): boolean =>
      isWithin(folder, output) && (!isWithin(folder, this.config.folder) || !isWithin(this.rootDir, output));
    return this.folders.filter(holds).sort((a, b) => b.length - a.length)[0];
  }

  sourceOf(output: string): string {
    return join(this.rootDir, relativePath(this.folderOf(output)!, output));
  }

  /** Where a source's declarations and its JavaScript go. */
  outputsOf(source: string): string[] {
    if (!isWithin(this.rootDir, source)) return [];
    return this.folders.map((folder) => join(folder, relativePath(this.rootDir, source)));
  }

  /** Whether the sources bear out that this build, and not a bundler with another layout, wrote a file. */
  matchesSource(output: string): boolean {
    const [first, ...rest] = relativePath(this.folderOf(output)!, output).split('/');
    const source = join(this.rootDir, first!);
    return (rest.length > 0 ? [source] : spellingsOf(stemOf(source))).some((path) => this.files.entry(path));
  }

  /** Whether nothing speaks against its having written a file. */
  explains(output: string): boolean {
    return this.matchesSource(output) || !this.hasSources;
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
      (languageOf(name) === 'source' || (isModule(name) && config.option('allowJs') === true)) &&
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

function subfolders(folder: string, names: readonly string[]): string[] {
  return names
    .filter((name) => name[0] !== '.' && name !== 'node_modules')
    .map((name) => folder + sep + name);
}

/** Finds the builds that a file belongs to, as a source or as output. */
export class Builds {
  readonly #byConfig = new Map<Tsconfig, Build>();
  readonly #byOutputFolder = new Map<string, Build[]>();

  constructor(
    private readonly tsconfigs: Tsconfigs,
    private readonly files: FileSystem,
  ) {}

  /** Those of the tsconfig files around a file, whether it is theirs or not. */
  around(file: string): Build[] {
    return this.of(this.tsconfigs.around(file));
  }

  /** Those that write to a file's folder, the most specific first. */
  emitting(output: string): Build[] {
    const folder = dirname(output);
    if (!this.#byOutputFolder.has(folder)) {
      const near = emitting(this.around(output), output);
      const builds = isProven(near, output) ? near : [...near, ...this.of(this.mirrored(output))];
      this.#byOutputFolder.set(folder, emitting(builds, output));
    }
    return this.#byOutputFolder.get(folder)!;
  }

  /** Like `emitting`, but where that is not sure it searches the workspace for tsconfig files. */
  emittingInWorkspace(output: string): Build[] {
    const found = [...this.emitting(output)];
    let level = isProven(found, output) ? [] : this.rootsAround(output).slice(-1);
    for (let depth = 0; depth < PROJECT_DEPTH; depth++) {
      level = level.flatMap((folder) => subfolders(folder, this.files.ask('list', folder).folders));
      level = level.filter((folder) => !isWithin(folder, output));
      found.push(...this.of(level.flatMap((folder) => this.tsconfigs.listedIn(folder))));
    }
    return emitting(found, output);
  }

  /** The tsconfig files of the project that an output folder is named after: Nx builds `apps/api` to `dist/apps/api`. */
  private mirrored(output: string): Tsconfig[] {
    return this.rootsAround(output).flatMap((root) => {
      const segments = relativePath(root, dirname(output)).split('/');
      const configs: Tsconfig[] = [];
      for (let start = 1; start < Math.min(segments.length, PROJECT_DEPTH); start++) {
        for (let end = start + 1; end <= segments.length; end++) {
          const folder = join(root, ...segments.slice(start, end));
          if (!this.files.isFolder(folder)) break;
          configs.push(...this.tsconfigs.in(folder));
        }
      }
      return configs;
    });
  }

  /** The folders around a file that have a package.json or a tsconfig.json, nearest first. */
  private rootsAround(file: string): string[] {
    return isInstalled(file) ? [] : upFrom(dirname(file)).filter((folder) => this.tsconfigs.isRoot(folder));
  }

  private of(configs: Iterable<Tsconfig>): Build[] {
    return [...new Set(configs)].map((config) => {
      if (!this.#byConfig.has(config)) this.#byConfig.set(config, new Build(config, this.files));
      return this.#byConfig.get(config)!;
    });
  }
}

/** The folders that the tsconfig files of a folder build into. */
export function outputFolders(folder: string): string[] {
  const files = new FileSystem();
  return new Tsconfigs(files).listedIn(folder).flatMap((config) => new Build(config, files).folders);
}

function isProven(builds: readonly Build[], output: string): boolean {
  return builds.some((build) => build.matchesSource(output));
}

function emitting(builds: readonly Build[], output: string): Build[] {
  const depth = (build: Build): number => build.folderOf(output)?.length ?? 0;
  const fitting = [...new Set(builds)].filter(depth);
  const doubt = (build: Build): number => Number(!build.explains(output));
  return fitting.sort((a, b) => depth(b) - depth(a) || doubt(a) - doubt(b));
}
