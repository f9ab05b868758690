import { dirname, join } from 'node:path';
import { isRecord } from './config-text.js';
import type { FileProblem } from './config-text.js';
import type { FileSystem } from './file-system.js';
import { hasManifest, tryReadManifest } from './manifest.js';
import type { Manifest } from './manifest.js';
import { modulePath } from './node-flags.js';
import { typesPackageOf } from './package-types.js';
import { isInstalled, isWithin, relativePath, upFrom } from './paths.js';

/** A folder with a package.json. */
export interface Package {
  readonly root: string;
  readonly manifest: Manifest;
  /** As users import it: `pg`, never `@types/pg`. */
  readonly name: string | undefined;
  /** Lies in node_modules, rather than being linked there. */
  readonly installed: boolean;
  /** Why its package.json could not be read. */
  readonly problem: FileProblem | undefined;
}

const INSTALLED_ROOT = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;
/** A package.json with no more than these only sets the module format of a folder. */
const FORMAT_FIELDS = new Set(['type', 'sideEffects']);
/** One with no more than these only installs packages, as after an `npm install` in a home folder. */
const INSTALL_FIELDS = new Set(['private', 'dependencies', 'devDependencies']);

/** The folder of the package that an import from `start` would reach. */
export function installedPackage(start: string, name: string): string | undefined {
  const folder = upFrom(start)
    .map((above) => join(above, 'node_modules', name))
    .find(hasManifest);
  return folder && modulePath(folder);
}

function nameIn(manifest: Manifest | undefined): string | undefined {
  if (typeof manifest?.name !== 'string' || manifest.name === '') return undefined;
  return manifest.name.replace(/^@types\/(.+)__/, '@$1/').replace(/^@types\//, '');
}

/** Finds the package that a folder belongs to, and a label that tells it from the others. */
export class Packages {
  readonly #byFolder = new Map<string, Package | undefined>();
  readonly #labels = new Map<Package, string>();
  readonly #namesInFolder = new Map<string, (string | undefined)[]>();

  constructor(
    private readonly base: string,
    private readonly files: FileSystem,
  ) {}

  at(folder: string): Package | undefined {
    if (!this.#byFolder.has(folder)) this.#byFolder.set(folder, this.find(folder));
    return this.#byFolder.get(folder);
  }

  /**
   * Its name, so that copies of a package agree. Where the name is missing, or is also that of the package
   * around it or of one beside it (plugins made from one template), its place tells it apart.
   */
  labelOf(found: Package): string {
    if (!this.#labels.has(found)) this.#labels.set(found, this.label(found));
    return this.#labels.get(found)!;
  }

  /** Whether a package.json around a folder explains why a package is missing: a production install leaves it out. */
  isPruned(name: string, folder: string): boolean {
    return [...new Set(upFrom(folder).flatMap((above) => this.at(above) ?? []))]
      .flatMap(({ manifest }) => [manifest.devDependencies, manifest.optionalDependencies])
      .filter(isRecord)
      .flatMap((versions) => [versions[name], versions[typesPackageOf(name)]])
      .some((version) => typeof version === 'string' && !version.startsWith('workspace:'));
  }

  private find(folder: string): Package | undefined {
    const installed = INSTALLED_ROOT.exec(folder);
    if (installed && installed[0] !== folder) return this.at(installed[0]);
    const read = this.manifestIn(folder);
    if (!read && !installed) return this.above(folder);
    const { fields: manifest = {}, problem } = read ?? {};
    const onlyFormat =
      !installed && !problem && Object.keys(manifest).every((field) => FORMAT_FIELDS.has(field));
    const name = nameIn(manifest) ?? installed?.[1]?.replace('\\', '/');
    const own = { root: folder, manifest, name, installed: isInstalled(folder), problem };
    return (onlyFormat && this.outerOf(folder)) || own;
  }

  private manifestIn(folder: string): ReturnType<typeof tryReadManifest> | undefined {
    return this.files.isFile(join(folder, 'package.json')) ? tryReadManifest(folder) : undefined;
  }

  private above(folder: string): Package | undefined {
    return dirname(folder) === folder ? undefined : this.at(dirname(folder));
  }

  /**
   * The package around another, unless the base's own checkout ends between them: at the top of a repository or a
   * worktree, or at a copy of that very package. What lies around a checkout must not show in generated files.
   */
  private outerOf(root: string): Package | undefined {
    const outer = this.above(root);
    if (!outer) return undefined;
    const isCheckout = (folder: string): boolean =>
      this.files.entry(join(folder, '.git')) !== undefined ||
      JSON.stringify(this.manifestIn(folder)?.fields) === JSON.stringify(outer.manifest);
    const between = upFrom(root).filter((folder) => !isWithin(folder, outer.root));
    return between.some((folder) => isWithin(folder, this.base) && isCheckout(folder)) ? undefined : outer;
  }

  private label(found: Package): string {
    const { name, root } = found;
    if (found.installed) return name!;
    const outer = this.outerOf(root);
    const isStray = outer && Object.keys(outer.manifest).every((field) => INSTALL_FIELDS.has(field));
    if ((!outer || (name && isStray)) && isWithin(root, this.base)) return name ?? '.';
    if (name && !this.hasNamesake(found, outer)) return name;
    if (outer) return `${this.labelOf(outer)}(${relativePath(outer.root, root)})`;
    return `(${relativePath(this.at(this.base)?.root ?? this.base, root)})`;
  }

  private hasNamesake({ name, root }: Package, outer: Package | undefined): boolean {
    const parent = dirname(root);
    let names = this.#namesInFolder.get(parent);
    if (!names) {
      // A link to a package is that package again.
      const folders = this.files.ask('list', parent).folders.map((each) => join(parent, each));
      names = folders.map((each) => nameIn(this.manifestIn(each)?.fields));
      this.#namesInFolder.set(parent, names);
    }
    return name === outer?.name || names.indexOf(name) !== names.lastIndexOf(name);
  }
}
