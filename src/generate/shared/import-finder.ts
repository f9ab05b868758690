import { isBuiltin } from 'node:module';
import { dirname, isAbsolute } from 'node:path';
import { isClassDescription } from '../../model/declaration.js';
import type { Declaration } from '../../model/declaration.js';
import { ScanwireError, show, withHints } from '../../model/errors.js';
import { entryPointsOf } from '../../project/entry-points.js';
import { attempt, isFile } from '../../project/files.js';
import { Formats, formatOf, hasManifest, readManifest } from '../../project/manifest.js';
import { isDeclarationFile, isTypeScript, sibling, stemOf } from '../../project/module-names.js';
import type { Format } from '../../project/node-flags.js';
import { installedPackage } from '../../project/packages.js';
import { isInstalled, isWithin, packageNameOf, relativeTo, upFrom } from '../../project/paths.js';
import { SpecifierResolver } from '../../project/specifier-resolver.js';
import { remember } from '../../reader/link/graph.js';
import type { ExportedEntity } from '../../reader/module-outline.js';
import { withEnding } from './dialect.js';
import type { Dialect } from './dialect.js';
import { isIdentifier } from './names.js';
import type { ValueSource } from './loaded-exports.js';
import type { StandIns } from './stand-ins.js';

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

type Export = Pick<Import, 'specifier' | 'path'>;

interface EntryPoint {
  readonly specifier: string;
  readonly subpath: string;
  readonly file: string;
  readonly types?: string;
}

/** What Node, bundlers and test runners all read in a specifier as a query, a fragment, a separator or an escape. */
const MISREAD_BY_TOOLS = /[#?\\]|%[\da-f]{2}/i;
/** A URL needs digits after "%", drops tabs and line breaks, and is trimmed of spaces and control characters. */
const MISREAD_AS_URL = /[%\t\n\r]|[\0- ]$/;

/** Finds, for an exported value, the import that gives the generated file the very same value. Runs nothing. */
export class ImportFinder {
  private readonly formats = new Formats();
  /** By the folder of a file, since looking for its package reads the disk. */
  private readonly packages = new Map<string, string | undefined>();
  private readonly entryPoints = new Map<string, EntryPoint[]>();
  /** That of the generated file. */
  private readonly format: Format;
  private readonly resolver: SpecifierResolver;
  /** The files that the scans found. */
  private readonly scanned: ReadonlySet<string>;

  constructor(
    private readonly standIns: StandIns,
    private readonly out: string,
    private readonly dialect: Dialect,
  ) {
    this.format = formatOf(out);
    this.resolver = new SpecifierResolver({ folder: dirname(out), caller: out }, this.format);
    this.scanned = new Set(standIns.files);
  }

  /** Nothing for a value that no module is known to export. */
  async importOf(value: unknown): Promise<Import | undefined> {
    const source = await this.standIns.sourceOf(value);
    if (!source) return undefined;
    const { declaration } = source;
    const isClass = !!declaration && isClassDescription(declaration) && !declaration.uncertain;
    return { ...this.importFrom(source), isClass };
  }

  /**
   * How to `import type` a type that `file` declares. Nothing if the file or its package does not export it. Nothing
   * for an installed package either: which types the compiler finds there depends on its settings.
   */
  typeImportOf(file: string, { id }: Declaration): (ExportedEntity & Export) | undefined {
    if (isInstalled(file)) return undefined;
    const { outlines } = this.standIns;
    const entries = this.entryPointsAround(file);
    let isOfferedAsBuild = false;
    for (const { specifier, file: entry, types = entry } of entries) {
      const offered = outlines.find(types, id, 'type');
      if (!offered || !isNameable(offered.path)) continue;
      if (offered.entity.scope.module.file === file) return { ...offered, specifier };
      isOfferedAsBuild = !isDeclarationFile(file);
    }
    // A path leads into another package only where the application's own imports, or the scan, do so already.
    if (entries.length > 0 && !isOfferedAsBuild && !this.scanned.has(file)) return undefined;
    const exported = outlines.find(file, id, 'type');
    // Types are erased, so only the compiler reads this specifier, and as a path.
    const relative = relativeTo(dirname(this.out), isDeclarationFile(file) ? sibling(file, '.js') : file);
    const isReachable = !isAbsolute(relative) && !relative.includes('\\');
    return exported && isNameable(exported.path) && isReachable
      ? { ...exported, specifier: this.asSpecifier(relative) }
      : undefined;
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
  private throughPackage({ declaration, file, location }: ValueSource): Export | undefined {
    if (this.isScannedByPath(file)) return undefined;
    for (const { specifier, subpath, file: entry } of this.entryPointsAround(file)) {
      if (entry === file) return { specifier, path: location.path };
      // Of the other entry points, only the main one, a twin in another format and those that were scanned are read.
      if (subpath !== '.' && stemOf(entry) !== stemOf(file) && !this.scanned.has(entry)) continue;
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
    return this.scanned.has(file) && !this.entryPointsAround(file).some((entry) => entry.file === file);
  }

  /** The entry points of the package around a file that the output can import, `file` first. None for its own package. */
  private entryPointsAround(file: string): readonly EntryPoint[] {
    const folder = this.namedPackageAround(file);
    if (!folder || folder === this.namedPackageAround(this.out)) return [];
    const entries = remember(this.entryPoints, folder, () => this.entryPointsOf(folder));
    const isOwn = (entry: EntryPoint): boolean => entry.file === file || entry.types === file;
    return [...entries.filter(isOwn), ...entries.filter((entry) => !isOwn(entry))];
  }

  /** A package.json without a name only sets the module format of a folder. */
  private namedPackageAround(file: string): string | undefined {
    const isNamed = (folder: string): unknown => hasManifest(folder) && readManifest(folder).name;
    return remember(this.packages, dirname(file), () => upFrom(dirname(file)).find(isNamed));
  }

  private entryPointsOf(folder: string): EntryPoint[] {
    const manifest = readManifest(folder);
    return (attempt(() => entryPointsOf(folder, manifest, this.format)) ?? []).flatMap(
      ({ subpath, types }) => {
        const specifier = `${manifest.name as string}${subpath.slice(1)}`;
        const file = this.isPortable(specifier) && attempt(() => this.resolver.resolve(specifier, this.out));
        return file && isWithin(folder, file) ? { specifier, subpath, file, types } : [];
      },
    );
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
    const specifier = this.asSpecifier(relative);
    if (this.isPortable(specifier) && !isAbsolute(relative)) return specifier;
    const message = withHints(
      `A generated file cannot import ${show(relative)}: no relative import of that path works everywhere.`,
      'Keep "#", "?", "\\", "%", tabs and line breaks out of its name, and keep it on the drive of the output.',
    );
    throw new ScanwireError('unsupported-source', message, { file: relative });
  }

  private asSpecifier(relative: string): string {
    return withEnding(relative.startsWith('../') ? relative : `./${relative}`, this.dialect);
  }

  /** Node reads the specifier of an import as a URL, and bundlers as a path. No escape suits both. */
  private isPortable(specifier: string): boolean {
    const { commonJs, ending } = this.dialect;
    const mayRunAsModule = !commonJs && (ending === 'source' || this.format === 'import');
    return !MISREAD_BY_TOOLS.test(specifier) && !(mayRunAsModule && MISREAD_AS_URL.test(specifier));
  }

  private needsInterop(file: string, path: readonly string[]): boolean {
    if (path.length === 0) return true;
    if (formatOf(file, this.formats) === 'import') return false;
    // TypeScript files that are all compiled to CommonJS agree on what their exports look like.
    return !isTypeScript(file) || !this.dialect.typeScript || this.format === 'import';
  }
}

function isNameable(path: readonly string[]): boolean {
  return path.length > 0 && path.every(isIdentifier);
}
