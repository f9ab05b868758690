import { dirname, join, posix, resolve } from 'node:path';
import type { Build } from './build.js';
import { Builds } from './builds.js';
import { readFields, textField, textFields } from './config-text.js';
import type { FileSystem } from './file-system.js';
import { PackageLayout, likelySourcesOf } from './layout.js';
import { isDeclarationFile, isTypeScript, isSource, sibling, spellingsOf } from './module-names.js';
import type { Package, Packages } from './packages.js';
import { isWithin, upFrom } from './paths.js';
import type { Tsconfigs } from './tsconfig.js';

/** A module, under the name that its source and each of its builds share. */
export interface ModuleName {
  readonly owner: Package;
  /** `orders/store`, for `src/orders/store.ts`. */
  readonly module: string;
}

/** Maps between the source tree of a project and the trees that are built from it. tsconfig decides where it can. */
export class Trees {
  readonly builds: Builds;
  readonly #sourceFolders = new Map<string, string>();
  readonly #names = new Map<string, ModuleName | undefined>();
  readonly #layouts = new Map<Package, PackageLayout>();
  readonly #entryPoints = new Map<Package, (readonly [subpath: string, module: string])[]>();

  constructor(
    private readonly files: FileSystem,
    private readonly packages: Packages,
    tsconfigs: Tsconfigs,
  ) {
    this.builds = new Builds(tsconfigs, files);
  }

  layoutOf(owner: Package): PackageLayout {
    if (!this.#layouts.has(owner)) this.#layouts.set(owner, new PackageLayout(owner, this.files));
    return this.#layouts.get(owner)!;
  }

  /** Absent for a file with no package around it. */
  nameOf(file: string): ModuleName | undefined {
    if (!this.#names.has(file)) this.#names.set(file, this.findName(file));
    return this.#names.get(file);
  }

  private findName(file: string): ModuleName | undefined {
    const source = this.sourceOf(file);
    const owner = this.packages.at(dirname(source ?? file));
    return (
      owner && { owner, module: this.layoutOf(owner).moduleOf(source ?? file, source ? true : undefined) }
    );
  }

  /** Where the entry points of a file's package lie in the file's own tree, without their extensions. */
  entryPointsBeside(file: string, { owner, module }: ModuleName): [subpath: string, stem: string][] {
    if (!this.#entryPoints.has(owner)) {
      const named = this.layoutOf(owner).targets.map(([subpath, path]) => {
        const module = this.nameOf(path)?.module ?? '';
        return [`${subpath} ${module}`, [subpath, module]] as const;
      });
      this.#entryPoints.set(owner, [...new Map(named).values()]);
    }
    // A name starts with `../` for a file outside the source folder.
    const rooted = (name: string): string => posix.join('/src', name);
    const folder = posix.dirname(rooted(module));
    return this.#entryPoints
      .get(owner)!
      .map(([subpath, entry]) => [subpath, join(dirname(file), posix.relative(folder, rooted(entry)))]);
  }

  /** The path that tsconfig says a file is built from, with the file's own extension. It may not exist. */
  sourceOf(output: string): string | undefined {
    if (isSource(output)) return undefined;
    const folder = dirname(output);
    const known = this.#sourceFolders.get(folder);
    if (known) return known + output.slice(folder.length);
    const builds = this.builds.emitting(output);
    const source = builds.find((build) => build.explains(output))?.sourceOf(output);
    // Beneath the top of an output folder, a file's name has no say in which build explains it.
    if (source && builds.every((build) => build.folderOf(output) !== folder))
      this.#sourceFolders.set(folder, dirname(source));
    return source;
  }

  /** Where the source of a file that a package has not built yet may be, the likeliest first. */
  possibleSourcesOf(root: string, output: string): string[] {
    const stated = this.builds.emitting(output).map((build) => build.sourceOf(output));
    return [...stated, ...likelySourcesOf(root, output)];
  }

  /** Where a source may be for compiled code: in the importer's own build, or in that of the source's project. */
  possibleOutputsOf(source: string, importer: string): string[] {
    const own = this.builds.emittingInWorkspace(importer);
    const owner = this.packages.at(dirname(importer));
    const isExplained = own.some((build) => build.explains(importer));
    const likely = owner && !isExplained ? this.layoutOf(owner).likelyOutputsOf(source, importer) : [];
    if (own.length === 0 && likely.length === 0) return [];
    const others = this.builds.around(source).filter((build) => !own.includes(build));
    return [...[...own, ...others].flatMap((build) => build.outputsOf(source)), ...likely];
  }

  /** The declaration file of a JavaScript file: beside it, or in a `declarationDir`. */
  typesOf(script: string): string | undefined {
    const file = this.counterpartOf(script, (path) => [sibling(path, '.d.ts')]);
    return file && this.files.entry(file)?.isLink ? this.files.real(file) : file;
  }

  /** The JavaScript file that a declaration file describes. */
  scriptOf(declaration: string): string | undefined {
    return this.counterpartOf(declaration, (path) => [sibling(path, '.js'), `${sibling(path, '.js')}x`]);
  }

  /** Whether a JavaScript file that has no declaration file is the output of a TypeScript source. */
  isCompiled(script: string): boolean {
    const build = this.builds.emitting(script).find((each) => each.explains(script));
    const source = build?.sourceOf(script) ?? script;
    if (spellingsOf(source).some((each) => isSource(each) && this.files.isFile(each))) return true;
    if (this.mappedSourcesOf(script).some(isTypeScript)) return true;
    if (!build || build.hasSources) return false;
    // Among output that was deployed with its declarations, it may have been copied or generated.
    return !this.hasDeclarations(build, script) || this.files.ask('isPrintedByTsc', script);
  }

  /** The files that the source map beside a JavaScript file names. */
  mappedSourcesOf(script: string): string[] {
    if (!this.files.isFile(`${script}.map`)) return [];
    const { sources, sourceRoot } = readFields(`${script}.map`, 'JSON', (text) => JSON.parse(text)).fields;
    return textFields(sources).map((each) => resolve(dirname(script), textField(sourceRoot) ?? '', each));
  }

  /** Whether a build has declaration files in the folder of one of its scripts, above it, or in a folder for them. */
  private hasDeclarations(build: Build, script: string): boolean {
    const around = upFrom(dirname(script)).filter((each) => isWithin(build.folderOf(script)!, each));
    return [...around, ...build.config.paths('declarationDir')].some((folder) =>
      this.files.ask('list', folder).files.some(isDeclarationFile),
    );
  }

  /** One tsconfig may emit the JavaScript and another the declarations, so the way leads through the source. */
  private counterpartOf(file: string, namesAt: (path: string) => string[]): string | undefined {
    const find = (paths: string[]): string | undefined =>
      paths.flatMap(namesAt).find((each) => this.files.isFile(each));
    const beside = find([file]);
    const source = beside ? undefined : this.sourceOf(file);
    if (!source) return beside;
    const builds = [...this.builds.emitting(file), ...this.builds.around(source)];
    // A folder that has this kind of file too belongs to another build, such as a second format.
    const lacksOwnKind = (path: string): boolean => !this.files.isFile(path);
    return find(builds.flatMap((build) => build.outputsOf(source)).filter(lacksOwnKind));
  }
}
