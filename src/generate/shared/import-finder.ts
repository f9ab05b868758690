import { isBuiltin } from 'node:module';
import { dirname, isAbsolute } from 'node:path';
import { isClassDescription } from '../../model/declaration.js';
import { ScanwireError, show, withHints } from '../../model/errors.js';
import { entryPointsOf } from '../../project/entry-points.js';
import { attempt, isFile } from '../../project/files.js';
import { formatOf, hasManifest, readManifest } from '../../project/manifest.js';
import { isDeclarationFile, isTypeScript, sibling, stemOf } from '../../project/module-names.js';
import { installedPackage } from '../../project/packages.js';
import { isWithin, packageNameOf, relativeTo, upFrom } from '../../project/paths.js';
import { SpecifierResolver } from '../../project/specifier-resolver.js';
import { withEnding } from './dialect.js';
import type { Dialect } from './dialect.js';
import type { StandIns, ValueSource } from './stand-ins.js';

/** How a generated file gets at one value. */
export interface Import {
  readonly specifier: string;
  /** The export, then any namespace members. */
  readonly path: readonly string[];
  /** True for CommonJS, whose exports each runtime and bundler presents in its own way. */
  readonly interop: boolean;
  /** Whether the compiler will find types for the module. */
  readonly typed: boolean;
  /** Whether syntax shows a class, whose name is a type too. */
  readonly isClass: boolean;
}

type Named = Pick<Import, 'specifier' | 'path'>;

/** Finds, for an exported value, the import that gives the generated file the very same value. Runs nothing. */
export class ImportFinder {
  private readonly resolver: SpecifierResolver;
  private readonly found: ReadonlySet<string>;

  constructor(
    private readonly standIns: StandIns,
    private readonly out: string,
    private readonly dialect: Dialect,
  ) {
    this.resolver = new SpecifierResolver({ folder: dirname(out), caller: out }, formatOf(out));
    this.found = new Set(standIns.files);
  }

  /** Nothing for a value that no module is known to export. */
  async importOf(value: unknown): Promise<Import | undefined> {
    const source = await this.standIns.sourceOf(value);
    if (!source) return undefined;
    const { declaration } = source;
    const isClass = !!declaration && isClassDescription(declaration) && !declaration.uncertain;
    return { ...this.importFrom(source), isClass };
  }

  /** For `import type`: the package's name where an entry point is that file, or else a path. */
  specifierOf(file: string): string {
    const entry = this.entryPointsAround(file).find(
      (each) => stemOf(each.file) === stemOf(file) || each.types === file,
    );
    return entry?.specifier ?? this.pathTo(isDeclarationFile(file) ? sibling(file, '.js') : file);
  }

  private importFrom(source: ValueSource): Omit<Import, 'isClass'> {
    const { module, importer = this.out, path } = source.location;
    const typed = isTypeScript(source.declaration?.file ?? '.ts');
    if (isBuiltin(module)) {
      const specifier = module.replace(/^(node:)?/, 'node:');
      return { specifier, path, interop: (path[0] ?? 'default') === 'default', typed };
    }
    const named =
      !isAbsolute(module) && this.isSeenAlike(module, importer)
        ? { specifier: module, path }
        : this.throughPackage(source);
    const file = named && attempt(() => this.resolver.resolve(named.specifier, this.out));
    if (!named || !file) return this.byPath(source.file, path);
    return { ...named, interop: this.needsInterop(file, named.path), typed };
  }

  /** Whether a specifier means the same package in the output as in the file that wrote it. */
  private isSeenAlike(specifier: string, importer: string): boolean {
    const name = packageNameOf(specifier);
    const here = installedPackage(dirname(this.out), name);
    return here !== undefined && here === installedPackage(dirname(importer), name);
  }

  /** A path into another package would not survive a build or a deployment, so its name is tried first. */
  private throughPackage({ declaration, file, location }: ValueSource): Named | undefined {
    if (this.isScannedByPath(file)) return undefined;
    for (const { specifier, file: entry } of this.entryPointsAround(file)) {
      if (entry === file) return { specifier, path: location.path };
      // A package's sources and its build are two copies of each class.
      if (isTypeScript(entry) !== isTypeScript(file)) continue;
      for (const [name, exported] of this.standIns.running.exportsOf(entry))
        if (typeof exported === 'object' && exported.id === declaration?.id)
          return { specifier, path: [name] };
    }
    return undefined;
  }

  /** What `from` found is imported by its path, as the scan does. */
  private isScannedByPath(file: string): boolean {
    return this.found.has(file) && !this.entryPointsAround(file).some((entry) => entry.file === file);
  }

  /** Those of another package, as far as it is built and the application can name it. `file` itself is first. */
  private entryPointsAround(file: string): { specifier: string; file: string; types?: string }[] {
    const folder = namedPackageAround(file);
    if (!folder || folder === namedPackageAround(this.out)) return [];
    const manifest = readManifest(folder);
    return (attempt(() => entryPointsOf(folder, manifest, formatOf(this.out))) ?? [])
      .filter(({ subpath, path }) => subpath === '.' || stemOf(path) === stemOf(file) || this.found.has(path))
      .flatMap(({ subpath, types }) => {
        const specifier = `${manifest.name as string}${subpath.slice(1)}`;
        const entry = attempt(() => this.resolver.resolve(specifier, this.out));
        return entry && isWithin(folder, entry) ? { specifier, file: entry, types } : [];
      })
      .sort((one, other) => Number(other.file === file) - Number(one.file === file));
  }

  private byPath(file: string, path: readonly string[]): Omit<Import, 'isClass'> {
    return {
      specifier: this.pathTo(file),
      path,
      interop: this.needsInterop(file, path),
      typed: isTypeScript(file) || isFile(sibling(file, '.d.ts')),
    };
  }

  private pathTo(file: string): string {
    const relative = relativeTo(dirname(this.out), file);
    // Node reads a specifier as a URL and bundlers read it as a path, so no spelling of these suits both.
    if (/[#?\\]|%[\da-f]{2}/i.test(relative) || isAbsolute(relative)) {
      const message = withHints(
        `A generated file cannot import ${show(relative)}: no relative import of that path works everywhere.`,
        'Keep "#", "?", "\\" and "%" out of its name, and keep it on the drive of the output.',
      );
      throw new ScanwireError('unsupported-source', message, { file: relative });
    }
    return withEnding(relative.startsWith('../') ? relative : `./${relative}`, this.dialect);
  }

  private needsInterop(file: string, path: readonly string[]): boolean {
    if (path.length === 0) return true;
    if (formatOf(file) === 'import') return false;
    // One compiler treats the output and its fellow sources alike.
    return !isTypeScript(file) || !this.dialect.typeScript || formatOf(this.out) === 'import';
  }
}

/** A package.json without a name only sets the module format of a folder. */
function namedPackageAround(file: string): string | undefined {
  return upFrom(dirname(file)).find((folder) => hasManifest(folder) && readManifest(folder).name);
}
