import { basename, dirname, join } from 'node:path';
import { subfolders } from './build.js';
import type { Build } from './build.js';
import { isSource, isTestFile, isTestFolder, sibling, spellingsOf } from './module-names.js';
import { isWithin, upFrom } from './paths.js';
import type { Project } from './project.js';
import type { Base } from './scan-base.js';

/** The file that scans, and the folders that its patterns listed. */
export type Search = Pick<Base, 'caller' | 'searched'>;

/**
 * tsc never deletes output, so that of a deleted or renamed source stays in `outDir`. Other JavaScript lies there too,
 * copied or generated, so lacking a source is not enough: the file must also show that it was compiled.
 */
export class Leftovers {
  readonly #stems = new Map<string, ReadonlySet<string> | undefined>();
  readonly #isCurrent = new Map<string, boolean>();

  constructor(
    private readonly project: Project,
    private readonly search: Search,
  ) {}

  /** Whether a module that a pattern found is the output of a source that is gone. */
  has(file: string): boolean {
    if (isSource(file)) return false;
    const stems = this.sourcesBehind(file);
    if (!stems || stems.has(moduleNameOf(basename(file))) || this.hasSource(file)) return false;

    const { trees, packages } = this.project;
    const builds = trees.builds.emitting(file);
    const build = builds.find((each) => each.hasSources)!;
    const output = build.folderOf(file)!;
    const { caller, searched } = this.search;
    // A file that is named outright, or belongs to a package that was put there, is meant.
    const root = upFrom(dirname(file)).findLast((each) => isWithin(output, each) && searched.has(each));
    if (!root || isWithin(output, dirname(packages.at(dirname(file))?.root ?? output))) return false;
    const sources = build.sourceOf(root);
    // A deployment may hold a few sources, such as its migrations.
    const isCallerBuilt = caller !== undefined && isWithin(output, caller);
    if (isCallerBuilt ? !this.hasSource(caller) : !this.project.files.isFolder(sources)) return false;
    return this.wasCompiled(file, build, sources) && this.isCurrent(sources, builds);
  }

  /**
   * The names, without extensions, in the source folders behind an output's folder, if a build has its sources. Any
   * file counts: JavaScript to copy, its declarations, or what another compiler takes.
   */
  private sourcesBehind(file: string): ReadonlySet<string> | undefined {
    const folder = dirname(file);
    if (!this.#stems.has(folder)) {
      const { trees, files } = this.project;
      const builds = trees.builds.emitting(file).filter((each) => each.hasSources);
      const names = builds.flatMap((build) => files.ask('list', dirname(build.sourceOf(file))).files);
      this.#stems.set(folder, builds[0] && new Set(names.map(moduleNameOf)));
    }
    return this.#stems.get(folder);
  }

  /** Also sees a source that is a link, which a listing lacks. */
  private hasSource(file: string): boolean {
    const { trees, files } = this.project;
    return trees.builds
      .emitting(file)
      .flatMap((build) => spellingsOf(build.sourceOf(file)))
      .some((source) => files.isFile(source));
  }

  /** A source map tells. Without one, a whole folder that has no sources may have been copied from another build. */
  private wasCompiled(file: string, build: Build, sources: string): boolean {
    const { trees, files } = this.project;
    const mapped = trees.mappedSourcesOf(file);
    if (mapped.length > 0)
      return mapped.every((each) => isSource(each) && isWithin(build.rootDir, each) && !files.isFile(each));
    const types = files.isFolder(sources) && trees.typesOf(file);
    return !!types && files.ask('isPrintedByTsc', types);
  }

  /** Whether each source beneath a folder has its output. Until a renamed one is built, the old output is all there is. */
  private isCurrent(folder: string, builds: readonly Build[]): boolean {
    if (!this.#isCurrent.has(folder)) {
      const { files } = this.project;
      const listed = files.ask('list', folder);
      const isUnbuilt = (source: string): boolean =>
        builds.every(({ config }) => config.includes(source)) &&
        !builds
          .flatMap((build) => build.outputsOf(source))
          .some((output) => spellingsOf(sibling(output, '.js')).some((each) => files.isFile(each)));
      const sources = listed.files.filter((name) => isSource(name) && !isTestFile(name) && name[0] !== '.');
      const inner = subfolders(folder, listed.folders).filter((each) => !isTestFolder(basename(each)));
      this.#isCurrent.set(
        folder,
        !sources.some((name) => isUnbuilt(join(folder, name))) &&
          inner.every((each) => builds[0]!.config.excludes(each) || this.isCurrent(each, builds)),
      );
    }
    return this.#isCurrent.get(folder)!;
  }
}

/** A file's name without its extension, but for the `c` or `m` of a module format: `a.mts` does not explain `a.js`. */
function moduleNameOf(name: string): string {
  return name.replace(/(?:\.d)?\.(?:([cm])[jt]s|\w+)$/, '.$1');
}
