import { isBuiltin } from 'node:module';
import { dirname, isAbsolute } from 'node:path';
import { entryPointsOf } from '../../project/entry-points.js';
import { installedPackage, packageNameOf } from '../../project/packages.js';
import { formatOf, readManifest, hasManifest } from '../../project/manifest.js';
import { isTypeScript, preferredTwin } from '../../project/module-names.js';
import { isFile } from '../../project/files.js';
import { relativeTo, upFrom } from '../../project/paths.js';
import { SpecifierResolver } from '../../project/specifier-resolver.js';
import type { Declaration } from '../../model/declaration.js';
import { ScanwireError, show, withHints } from '../../model/errors.js';
import { withEnding } from './dialect.js';
import type { Dialect } from './dialect.js';
import type { Recording } from './recording.js';

/** How the catalog gets at one value. */
export interface Import {
  readonly specifier: string;
  /** The export, then any namespace members. */
  readonly path: readonly string[];
  /** True for CommonJS, whose exports each runtime and bundler presents in its own way. */
  readonly interop: boolean;
  /** Whether the compiler will find types for the module. */
  readonly typed: boolean;
}

/** Finds, for each loaded declaration, the import that gives the catalog the very same value. */
export class ImportFinder {
  private readonly resolver: SpecifierResolver;
  private readonly found = { files: new Set<string>(), packages: new Set<string>() };

  constructor(
    private readonly recording: Recording,
    private readonly out: string,
    private readonly dialect: Dialect,
  ) {
    this.resolver = new SpecifierResolver(recording.base, formatOf(out), false);
    for (const { request, files } of recording.findings.values())
      for (const file of files) this.found[request.kind].add(file);
  }

  async importOf(declaration: Declaration): Promise<Import> {
    const { module, importer = this.out, path } = declaration.location!;
    if (isBuiltin(module)) {
      const specifier = module.replace(/^(node:)?/, 'node:');
      return { specifier, path, interop: (path[0] ?? 'default') === 'default', typed: hasTypes(declaration) };
    }
    if (!isAbsolute(module) && this.isSeenAlike(module, importer))
      return this.byName(declaration, module, path);
    const file = isAbsolute(module)
      ? preferredTwin(module, this.recording.base.prefersTypeScript)
      : this.resolver.resolve(module, importer);
    return (await this.throughPackage(declaration, file)) ?? this.byPath(file, path);
  }

  /** Whether a specifier means the same package in the catalog as in the file that wrote it. */
  private isSeenAlike(specifier: string, importer: string): boolean {
    const name = packageNameOf(specifier);
    const here = installedPackage(dirname(this.out), name);
    return here !== undefined && here === installedPackage(dirname(importer), name);
  }

  /** A path into another package would not survive a build or a deployment, so its name is tried first. */
  private async throughPackage(declaration: Declaration, file: string): Promise<Import | undefined> {
    const folder = namedPackageAround(file);
    // What `from` found is imported by its path, as the scan does.
    if (!folder || folder === namedPackageAround(this.out) || this.found.files.has(file)) return undefined;
    for (const specifier of this.specifiersOf(folder, file)) {
      for (const path of [declaration.location!.path, [declaration.name]]) {
        const location = { module: specifier, importer: this.out, path };
        const probe: Declaration = { id: '', name: '', kind: declaration.kind, supertypes: [], location };
        // A package that is not built, or not a dependency of the application, cannot be imported by name.
        await this.recording.disk.load(probe).catch(() => undefined);
        if (probe.value === declaration.value) return this.byName(declaration, specifier, path);
      }
    }
    return undefined;
  }

  /** Trying an entry point runs it, so only those are tried that the application is likely to import anyway. */
  private specifiersOf(folder: string, file: string): string[] {
    const manifest = readManifest(folder);
    try {
      return entryPointsOf(folder, manifest, formatOf(this.out))
        .filter(({ subpath, path }) => subpath === '.' || path === file || this.found.packages.has(path))
        .sort((one, other) => Number(other.path === file) - Number(one.path === file))
        .map(({ subpath }) => `${manifest.name as string}${subpath.slice(1)}`);
    } catch (error) {
      if (!(error instanceof ScanwireError)) throw error;
      return [];
    }
  }

  private byName(declaration: Declaration, specifier: string, path: readonly string[]): Import {
    const file = this.resolver.resolve(specifier, this.out);
    return { specifier, path, interop: this.needsInterop(file, path), typed: hasTypes(declaration) };
  }

  private byPath(file: string, path: readonly string[]): Import {
    const relative = relativeTo(dirname(this.out), file);
    // Node reads a specifier as a URL and bundlers read it as a path, so no spelling of these suits both.
    if (/[#?\\]|%[\da-f]{2}/i.test(relative) || isAbsolute(relative)) {
      const message = withHints(
        `A catalog cannot import ${show(relative)}: no relative import of that path works everywhere.`,
        'Keep "#", "?", "\\" and "%" out of its name, and keep it on the drive of the catalog.',
      );
      throw new ScanwireError('unsupported-source', message, { file: relative });
    }
    return {
      specifier: withEnding(relative.startsWith('../') ? relative : `./${relative}`, this.dialect),
      path,
      interop: this.needsInterop(file, path),
      typed: isTypeScript(file) || isFile(file.replace(/\.([cm]?)jsx?$/, '.d.$1ts')),
    };
  }

  private needsInterop(file: string, path: readonly string[]): boolean {
    if (path.length === 0) return true;
    if (formatOf(file) === 'import') return false;
    // One compiler treats the catalog and its fellow sources alike.
    return !isTypeScript(file) || !this.dialect.typeScript || formatOf(this.out) === 'import';
  }
}

function hasTypes({ file }: Declaration): boolean {
  return file !== undefined && isTypeScript(file);
}

/** A package.json without a name only sets the module format of a folder. */
function namedPackageAround(file: string): string | undefined {
  return upFrom(dirname(file)).find((folder) => hasManifest(folder) && readManifest(folder).name);
}
