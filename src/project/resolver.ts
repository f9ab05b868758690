import { dirname, join } from 'node:path';
import { textFields } from './config-text.js';
import type { FileProblem } from './config-text.js';
import { FileLookup, beside } from './file-lookup.js';
import type { FileSystem } from './file-system.js';
import { likelySourcesOf } from './layout.js';
import { isSource, stemOf } from './module-names.js';
import { isForbidden } from './node-flags.js';
import type { Package, Packages } from './packages.js';
import { isInstalled, isWithin, packageNameOf, relativePath } from './paths.js';
import { bySubpath, keyFor, targetsOf } from './subpaths.js';
import type { Trees } from './trees.js';
import type { Tsconfig, Tsconfigs } from './tsconfig.js';

/** An entry of Vite's `resolve.alias`. */
export interface Alias {
  readonly find: string | RegExp;
  readonly replacement: string;
}

/** Where an import leads. */
export interface Resolved {
  /** The file with its types, or else its JavaScript. */
  readonly file?: string;
  /** Set when the running program must resolve the specifier itself, as for a package, and not load `file`. */
  readonly package?: 'installed' | 'missing';
  /** True when `file` is a package's source, and the running program gets a build of it instead. */
  readonly built?: boolean;
  /** The file, such as a broken tsconfig.json, that may be why nothing was found. */
  readonly obstacle?: string;
  /** What is wrong with the obstacle, as in "is empty". */
  readonly reason?: string;
}

const PACKAGE_SPECIFIER = /^(?:(?:npm|jsr):)?(?:@[\w.-]+\/)?\w[\w.-]*(?:[/@]|$)/;
const PATH_SPECIFIER = /^(?:\.\.?(?:\/|$)|\/|[A-Za-z]:[\\/])/;

/**
 * Finds the file that has an import's types, as TypeScript does. A source gets sources, and compiled code gets the
 * output of its own build. oxc-resolver knows nothing of that mapping, and finds no target that is not built yet.
 */
export class TypesResolver {
  private readonly lookup: FileLookup;

  constructor(
    private readonly files: FileSystem,
    private readonly packages: Packages,
    private readonly tsconfigs: Tsconfigs,
    private readonly trees: Trees,
    private readonly viteAliases: readonly Alias[] | undefined,
  ) {
    this.lookup = new FileLookup(files, trees);
  }

  resolve(importer: string, specifier: string): Resolved {
    const resolved = this.follow(importer, specifier);
    if (!this.viteAliases || isInstalled(importer) || resolved.package === 'installed') return resolved;
    // The types are those that TypeScript sees. The value is the one that Vite gives, which may be another file's.
    const replaced = this.viteAliasOf(specifier);
    const aliased = replaced === undefined ? undefined : this.follow(importer, replaced);
    if (aliased && !resolved.file) return aliased.file ? aliased : { package: 'installed' };
    if (!resolved.file) return resolved;
    const running = aliased
      ? (aliased.file ?? replaced)
      : PACKAGE_SPECIFIER.test(specifier) && this.running(importer, specifier);
    return running && running !== resolved.file ? { ...resolved, package: 'installed' } : resolved;
  }

  /** The folder of a package that a file can import. */
  packageFolder(importer: string, name: string): string | undefined {
    return this.files.packageFolder(dirname(importer), name);
  }

  /** The file that an alias gives a specifier: one of Vite's, or else one of the importer's tsconfig. */
  aliased(importer: string, specifier: string): string | undefined {
    const replaced = this.viteAliasOf(specifier);
    if (replaced !== undefined) return this.follow(importer, replaced).file;
    const config = this.tsconfigs.governing(importer);
    return config && this.lookup.firstOf(importer, this.pathsOf(config, specifier));
  }

  /** What Node would load for a package's name. */
  private running(importer: string, specifier: string): string | undefined {
    if (!this.packageFolder(importer, packageNameOf(specifier))) return undefined;
    const conditions = this.files.ask('conditions', this.lookup.formatOf(importer));
    return this.files.ask('running', conditions, dirname(importer), specifier).path;
  }

  private viteAliasOf(specifier: string): string | undefined {
    const alias = this.viteAliases?.find(({ find }) =>
      typeof find === 'string' ? `${specifier}/`.startsWith(`${find}/`) : specifier.search(find) >= 0,
    );
    return alias && specifier.replace(alias.find, alias.replacement);
  }

  private follow(importer: string, specifier: string): Resolved {
    if (PATH_SPECIFIER.test(specifier)) return this.byPath(importer, specifier);
    // Loaders apply `paths` to sources. Compiled code runs with what Node finds, and only its types need them.
    const config = isSource(importer) ? this.tsconfigs.governing(importer) : undefined;
    const aliased = config && this.lookup.firstOf(importer, this.pathsOf(config, specifier), config);
    if (aliased)
      return isInstalled(aliased) ? this.inPackage(importer, specifier, aliased) : { file: aliased };

    const own = this.inOwnPackage(importer, specifier, config);
    if (own) return own;
    const file = this.lookup.types(importer, specifier, config);
    if (file) return this.inPackage(importer, specifier, file);
    return this.byAnyAlias(importer, specifier) ?? this.unresolved(importer, specifier);
  }

  private byPath(importer: string, specifier: string): Resolved {
    const path = beside(importer, specifier);
    const near = this.lookup.firstOf(importer, [path]);
    if (near || isInstalled(importer)) return { file: near };
    // The file may be in another of the `rootDirs`, or in the output of another project.
    const [build] = isSource(importer) ? [] : this.trees.builds.emittingInWorkspace(importer);
    const config = build?.config ?? this.tsconfigs.governing(importer);
    const source = build ? beside(build.sourceOf(importer), specifier) : path;
    const roots = config?.paths('rootDirs') ?? [];
    const [root] = roots.filter((each) => isWithin(each, source)).sort((a, b) => b.length - a.length);
    const merged = root === undefined ? [] : roots.map((each) => join(each, relativePath(root, source)));
    const file = this.lookup.inTreeOf(importer, [source, ...merged], config);
    if (file) return { file };
    if (isForbidden(path))
      return blockedBy({ file: path, reason: 'is hidden by --permission (add it to --allow-fs-read)' });
    return blockedBy(config?.problem);
  }

  /** A name in the `imports` of the importer's own package, or that package's own name. */
  private inOwnPackage(
    importer: string,
    specifier: string,
    config: Tsconfig | undefined,
  ): Resolved | undefined {
    const owner = this.packages.at(dirname(importer));
    const name = packageNameOf(specifier);
    const isSelf = name === owner?.manifest.name && !owner.installed;
    if (!owner || (specifier[0] !== '#' && !isSelf)) return undefined;
    const map = isSelf ? bySubpath(owner.manifest.exports) : owner.manifest.imports;
    const key = isSelf ? `.${specifier.slice(name.length)}` : specifier;
    const runtime = this.files.ask('conditions', this.lookup.formatOf(importer));
    const custom = textFields(config?.option('customConditions'));
    const [running] = targetsOf(map, key, runtime);
    const targets = new Set([
      ...targetsOf(map, key, ['types', ...custom, ...runtime]),
      ...targetsOf(map, key),
    ]);
    for (const target of targets) {
      if (!target.startsWith('./')) return target[0] === '#' ? undefined : this.follow(importer, target);
      const path = join(owner.root, target);
      const file = isSource(importer)
        ? this.sourceAt(importer, owner, path)
        : this.lookup.inTreeOf(importer, [path]);
      if (!file) continue;
      const script = running === undefined ? undefined : join(owner.root, running);
      const runsAnother =
        script && this.files.isFile(script) && stemOf(this.files.realFile(script)) !== stemOf(file);
      return runsAnother ? { file, package: 'installed' } : { file };
    }
    return undefined;
  }

  /** As for TypeScript, a target in the output folder means its source. */
  private sourceAt(importer: string, owner: Package, target: string): string | undefined {
    const own = this.lookup.firstOf(importer, [target]);
    if (own && isSource(own)) return own;
    const builds = this.trees.builds.emittingInWorkspace(target);
    const stated = this.lookup.firstOf(
      importer,
      builds.map((build) => build.sourceOf(target)),
    );
    return stated ?? own ?? this.lookup.firstOf(importer, likelySourcesOf(owner.root, target));
  }

  private inPackage(importer: string, specifier: string, file: string): Resolved {
    if (!PACKAGE_SPECIFIER.test(specifier)) return { file };
    if (!isSource(file)) {
      const isOwn = this.packages.at(dirname(file)) === this.packages.at(dirname(importer));
      const isThere = isOwn || this.packageFolder(importer, packageNameOf(specifier));
      return { file, package: isThere ? 'installed' : 'missing' };
    }
    const running = this.running(importer, specifier);
    // A package's source counts as the project's own file, unless the running program gets a build of it.
    return running && running !== file ? { file, package: 'installed', built: true } : { file };
  }

  /** The tsconfig files that may have compiled a file, the likeliest first. */
  private configsOf(importer: string): Tsconfig[] {
    const isOutput = !isSource(importer) && !isInstalled(importer);
    const builds = isOutput ? this.trees.builds.emittingInWorkspace(importer) : [];
    return [...new Set([...builds.map(({ config }) => config), ...this.tsconfigs.around(importer)])];
  }

  private byAnyAlias(importer: string, specifier: string): Resolved | undefined {
    for (const config of this.configsOf(importer)) {
      const file = this.lookup.inTreeOf(importer, this.pathsOf(config, specifier), config);
      if (file) return { file };
    }
    return undefined;
  }

  /** Tells a package without types or without a build from one that is not installed, and that from a mistake. */
  private unresolved(importer: string, specifier: string): Resolved {
    const isPackage = PACKAGE_SPECIFIER.test(specifier);
    const folder = isPackage ? this.packageFolder(importer, packageNameOf(specifier)) : undefined;
    const owner = folder === undefined ? undefined : this.packages.at(folder);
    if (owner?.installed) return { package: 'installed' };
    const source = owner && this.unbuiltSourceOf(importer, owner, specifier);
    if (source) return { file: source };

    const configs = this.configsOf(importer);
    const isAlias = configs.some((config) => this.claims(config, specifier));
    const manifest = owner?.problem ?? this.packages.at(dirname(importer))?.problem;
    if (owner || isAlias || !isPackage)
      return blockedBy(manifest ?? configs.find((each) => each.problem)?.problem);
    // It may be an alias that a broken tsconfig was meant to declare.
    const nearest = configs.filter(({ folder }) => folder === configs[0]!.folder);
    const problem = manifest ?? nearest.find((each) => each.problem && !each.lacksPackage)?.problem;
    return problem ? blockedBy(problem) : { package: 'missing' };
  }

  private unbuiltSourceOf(importer: string, owner: Package, specifier: string): string | undefined {
    const { root, manifest } = owner;
    const subpath = specifier.slice(packageNameOf(specifier).length);
    const targets = [
      ...this.trees.layoutOf(owner).targets.flatMap(([each, path]) => (each === subpath ? path : [])),
      ...targetsOf(bySubpath(manifest.exports), `.${subpath}`).map((target) => join(root, target)),
      join(root, subpath || 'index'),
    ];
    return this.lookup.firstOf(
      importer,
      targets.flatMap((target) => this.trees.possibleSourcesOf(root, target)),
    );
  }

  /** The paths that `paths` and `baseUrl` make of a specifier. */
  private pathsOf(config: Tsconfig, specifier: string): string[] {
    return [...config.aliasesOf(specifier), ...config.paths('baseUrl').map((base) => join(base, specifier))];
  }

  /** Whether a specifier is meant as an alias, and not as the name of a package. */
  private claims(config: Tsconfig, specifier: string): boolean {
    const key = keyFor(Object(config.option('paths')) as Record<string, unknown>, specifier);
    const head = specifier.split('/')[0]!;
    return (
      (key ?? '*') !== '*' || config.paths('baseUrl').some((base) => this.files.isFolder(join(base, head)))
    );
  }
}

function blockedBy(problem: FileProblem | undefined): Resolved {
  return { obstacle: problem?.file, reason: problem?.reason };
}
