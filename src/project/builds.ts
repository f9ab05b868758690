import { dirname, join } from 'node:path';
import { Build, subfolders } from './build.js';
import { FileSystem } from './file-system.js';
import { isInstalled, isWithin, relativePath, upFrom } from './paths.js';
import { Tsconfigs } from './tsconfig.js';
import type { Tsconfig } from './tsconfig.js';

/** How far below a workspace's root its projects' tsconfig files are looked for, as in `libs/shop/orders`. */
const PROJECT_DEPTH = 3;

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
  const byProof = (a: Build, b: Build): number =>
    Number(b.matchesSource(output)) - Number(a.matchesSource(output));
  const byFit = (a: Build, b: Build): number => Number(b.explains(output)) - Number(a.explains(output));
  return fitting.sort((a, b) => depth(b) - depth(a) || byProof(a, b) || byFit(a, b));
}
