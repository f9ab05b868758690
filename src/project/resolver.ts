import { dirname, join, sep } from 'node:path';
import type * as oxc from 'oxc-resolver';
import { isCode, languageOf, sibling } from './module-names.js';
import { fillPattern } from './layout.js';
import type { Layout } from './layout.js';
import { packageNameOf } from './packages.js';
import type { Package, Packages } from './packages.js';
import { isInstalled, relativePath, upFrom } from './paths.js';
import type { FileSystem } from './file-system.js';

/** Where an import leads. */
export interface Resolved {
  /** The real path of the file with its types, or else of its JavaScript. */
  readonly file?: string;
  /** Set when it names a package. At run time such an import is resolved by that name, not by `file`. */
  readonly package?: 'installed' | 'missing';
  /** True when `file` is a package's source, and the running program gets a build of it instead. */
  readonly built?: boolean;
  /** The path of a tsconfig.json or package.json that kept the resolver from looking. */
  readonly obstacle?: string;
}

const PACKAGE_SPECIFIER = /^(?:(?:npm|jsr):)?(?:@[\w.-]+\/)?\w[\w.-]*(?:[/@]|$)/;
const PATH_SPECIFIER = /^(?:\.\.?(?:\/|$)|\/|[A-Za-z]:[\\/])/;

const PLAIN_RELATIVE = /^(?:\.\/|((?:\.\.\/)+))((?:[^./\\][^/\\]*\/)*[^./\\][^/\\]*)$/;

/** Where a relative specifier leads from a file. `join` would walk the whole path, character by character. */
function beside(importer: string, specifier: string): string {
  const parts = sep === '/' ? PLAIN_RELATIVE.exec(specifier) : null;
  if (!parts) return join(dirname(importer), specifier);
  let end = importer.lastIndexOf('/');
  for (let up = (parts[1]?.length ?? 0) / '../'.length; up > 0 && end > 0; up--)
    end = importer.lastIndexOf('/', end - 1);
  return importer.slice(0, end + 1) + parts[2];
}

/** Follows imports as TypeScript does, but never to another tree than the one that the importer runs with. */
export class Resolver {
  constructor(
    private readonly files: FileSystem,
    private readonly packages: Packages,
    private readonly layoutOf: (owner: Package) => Layout,
  ) {}

  resolve(importer: string, specifier: string): Resolved {
    if (PATH_SPECIFIER.test(specifier)) {
      const file =
        this.nearby(importer, specifier) ?? this.types(importer, specifier, !isInstalled(importer));
      return { file: file && this.inTreeOf(importer, file) };
    }
    // Compiled code runs with what Node finds, though tsconfig's `paths` may point at another package's source.
    const configured = languageOf(importer) === 'source' && !isInstalled(importer);
    const file =
      this.types(importer, specifier, configured) ??
      (specifier[0] === '#' ? this.firstOf(importer, this.sourcesOfImport(importer, specifier)) : undefined);
    const isPackage = PACKAGE_SPECIFIER.test(specifier);
    if (file && isPackage && (!configured || this.isInPackage(importer, specifier, file))) {
      return this.inPackage(importer, specifier, file);
    }
    if (file) return { file: this.inTreeOf(importer, file) };

    const aliases = isInstalled(importer) ? [] : this.aliasesOf(importer, specifier);
    const aliased = this.firstOf(importer, aliases);
    if (aliased) return { file: aliased };
    const folder = isPackage ? this.packageFolder(importer, packageNameOf(specifier)) : undefined;
    const owner = folder === undefined ? undefined : this.packages.at(folder);
    if (owner && !owner.installed) {
      const subpath = specifier.slice(packageNameOf(specifier).length);
      const source = this.firstOf(importer, this.layoutOf(owner).sourcesOf(subpath));
      return source ? { file: source } : { obstacle: this.obstacleTo(importer, specifier) };
    }
    if (folder) return { package: 'installed' };
    const obstacle = this.obstacleTo(importer, specifier);
    return isPackage && aliases.length === 0 && !obstacle ? { package: 'missing' } : { obstacle };
  }

  /** The real path of a package that a file can import. */
  packageFolder(importer: string, name: string): string | undefined {
    for (const folder of upFrom(dirname(importer))) {
      const candidate = join(folder, 'node_modules', name);
      if (this.files.isFolder(candidate)) return this.files.real(candidate);
    }
    return undefined;
  }

  /** Most imports name a file nearby. Finding those here spares most starts from loading the resolver. */
  private nearby(importer: string, specifier: string): string | undefined {
    if (specifier[0] !== '.' || /(^|\/)\.{0,2}$/.test(specifier)) return undefined;
    const path = beside(importer, isCode(specifier) ? specifier : `${specifier}.js`);
    const isSource = languageOf(importer) === 'source';
    const file = sibling(path, isSource ? '.ts' : '.d.ts');
    if (this.files.isFile(file)) return this.files.realFile(file);
    return languageOf(importer) === 'javascript' && this.files.isFile(path)
      ? this.files.realFile(path)
      : undefined;
  }

  private types(importer: string, specifier: string, configured: boolean): string | undefined {
    const format = this.isCommonJs(importer) ? 'require' : 'import';
    const other = format === 'import' ? 'require' : 'import';
    return (
      this.files.ask('types', [format, configured], importer, specifier).path ??
      this.files.ask('types', [other, false], importer, specifier).path
    );
  }

  private firstOf(importer: string, paths: readonly string[]): string | undefined {
    for (const path of paths) {
      const plain = [`${path}.ts`, join(path, 'index.ts')].find((each) => this.files.isFile(each));
      const file = plain ? this.files.realFile(plain) : this.types(importer, path, false);
      if (file) return file;
    }
    return undefined;
  }

  /** Where sources are compiled in place, compiled code imports compiled code. */
  private inTreeOf(importer: string, file: string): string {
    if (languageOf(importer) === 'source' || languageOf(file) !== 'source') return file;
    const declaration = sibling(file, '.d.ts');
    return this.files.isFile(declaration) ? declaration : file;
  }

  private isCommonJs(file: string): boolean {
    if (/\.[cm][jt]s$/.test(file)) return file.at(-3) === 'c';
    return this.packages.at(dirname(file))?.manifest.type !== 'module';
  }

  private isInPackage(importer: string, specifier: string, file: string): boolean {
    if (isInstalled(file)) return true;
    const folder = this.packageFolder(importer, packageNameOf(specifier));
    const paths = Object.keys(this.optionsOf(importer).paths ?? {});
    return (
      !!folder && file.startsWith(folder + sep) && !paths.some((each) => fillPattern(each, '.', specifier))
    );
  }

  private inPackage(importer: string, specifier: string, file: string): Resolved {
    if (languageOf(file) !== 'source') {
      const isOwn = this.packages.at(dirname(file)) === this.packages.at(dirname(importer));
      const isThere = isOwn || this.packageFolder(importer, packageNameOf(specifier));
      return { file, package: isThere ? 'installed' : 'missing' };
    }
    const format = this.isCommonJs(importer) ? 'require' : 'import';
    const running = this.files.ask('running', format, dirname(importer), specifier).path;
    // When what runs is this source, or there is no build to run, it is a file like the project's own.
    return running && running !== file ? { file, package: 'installed', built: true } : { file };
  }

  /** The paths that tsconfig makes of a specifier. For compiled code, their places in the output folder. */
  private aliasesOf(importer: string, specifier: string): string[] {
    const { paths = {}, baseUrl, outDir, declarationDir = outDir } = this.optionsOf(importer);
    const head = specifier.split('/')[0]!;
    const compiled =
      declarationDir && languageOf(importer) !== 'source' && importer.startsWith(declarationDir);
    const targets = Object.entries(paths)
      .filter(([pattern]) => pattern !== '*')
      .sort(([a], [b]) => b.length - a.length)
      .flatMap(([pattern, each]) => each.flatMap((target) => fillPattern(pattern, target, specifier) ?? []));
    const isUnder = (folder: string): boolean => this.files.isFolder(join(folder, head));
    if (baseUrl && (isUnder(baseUrl) || (compiled && (head === 'src' || isUnder(declarationDir))))) {
      targets.push(join(baseUrl, specifier));
    }
    const root = this.packages.at(dirname(importer))?.root;
    if (!compiled || !root) return targets;
    const built = targets.flatMap((target) => {
      const parts = relativePath(root, target).split('/');
      // The source folder is usually, but not always, left out of the output.
      return parts[0] === '..' ? [] : [parts, parts.slice(1)].map((each) => join(declarationDir, ...each));
    });
    return [...built.map((path) => (isCode(path) ? sibling(path, '.js') : path)), ...targets];
  }

  /** An `imports` entry usually points into the output folder, which need not exist while sources are run. */
  private sourcesOfImport(importer: string, specifier: string): string[] {
    const owner = this.packages.at(dirname(importer));
    return owner ? this.layoutOf(owner).sourcesOfImport(specifier) : [];
  }

  private optionsOf(importer: string): oxc.TsconfigCompilerOptions {
    return this.files.ask('tsconfig', importer).options ?? {};
  }

  /** A package.json or tsconfig.json on the way that the resolver cannot read. */
  private obstacleTo(importer: string, specifier: string): string | undefined {
    if (isInstalled(importer)) return undefined;
    const { error = '' } = this.files.ask('types', ['import', true], importer, specifier);
    const manifest = /^JSONError \{ path: "(.*?)"/.exec(error)?.[1]?.replaceAll('\\\\', '\\');
    // It passes over a faulty tsconfig.json in silence.
    const nearest = [...upFrom(dirname(importer))]
      .map((folder) => join(folder, 'tsconfig.json'))
      .find((file) => this.files.isFile(file));
    return manifest ?? (this.files.ask('tsconfig', importer).options ? undefined : nearest);
  }
}
