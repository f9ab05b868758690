import { dirname, join, relative } from 'node:path';
import type { ValueLocation } from '../../model/declaration.js';
import { digest } from '../files/digest.js';
import type { Package } from '../../project/packages.js';
import { isWithin, packageNameOf, relativePath } from '../../project/paths.js';
import { languageOf, sibling, stemOf } from '../../project/module-names.js';
import type { ModuleName } from '../../project/trees.js';
import { Barrels } from './barrels.js';
import { exportPathOf, ownExportPathOf, plainName } from './exports.js';
import { remember } from './graph.js';
import type { Entity, Module, NameScope } from './graph.js';
import type { ScriptFinder } from './marks.js';
import type { Modules } from './modules.js';
import { builtInModuleOf } from './placeholders.js';

/** Its scopes are read only when no earlier entry point exports the type. */
type EntryPoint = readonly [specifier: string, scopes: () => readonly NameScope[]];

/** Gives declarations their identity, and tells where the running program can import their values. */
export class DeclarationLocator {
  /** The packages that have been read as part of the scan. */
  readonly #scanned = new Set<Package | undefined>();
  /** The packages whose declaration files lie apart from the JavaScript that is scanned. */
  readonly typedApart = new Set<Package | undefined>();
  readonly #entryPoints = new Map<string, EntryPoint[]>();

  readonly #scannedFiles = new Map<string, Module>();
  readonly #barrels: Barrels;

  constructor(private readonly modules: Modules) {
    this.#barrels = new Barrels(modules);
  }

  /** Notes a module that the scan has found as `file`. */
  addScanned(module: Module, file: string): void {
    this.#scanned.add(module.package);
    this.#scannedFiles.set(file, module);
    this.#barrels.addScanned(module);
  }

  scannedModules(): Iterable<Module> {
    return this.#scannedFiles.values();
  }

  idOf(entity: Entity): string {
    const { scope } = entity;
    const { file } = scope.module;
    const name = [...scope.namespaces, plainName(entity)].join('.');
    if (scope.specifier !== undefined) {
      const specifier = builtInModuleOf(scope.specifier) ?? scope.specifier;
      let block = scope;
      while (block.namespaces.length > 0) block = block.parent!;
      if (specifier[0] !== '.')
        return exportedId([[specifier, () => [block]]], entity) ?? `${specifier}#${name}`;
    }
    const { trees, packages } = this.modules.project;
    const named = trees.nameOf(file);
    // A file outside any package can be told from others only by its path.
    if (!named) return `${digest(stemOf(file))}#${name}`;
    return (
      exportedId(this.entryPointsOf(scope.module, named), entity) ??
      `${packages.labelOf(named.owner)}:${named.module}#${[...scope.namespaces, entity.name].join('.')}`
    );
  }

  packageNameOf({ scope: { specifier, module } }: Entity): string | undefined {
    if (specifier === undefined || specifier[0] === '.') return module.package?.name;
    return builtInModuleOf(specifier) ?? packageNameOf(specifier);
  }

  isExternal({ scope: { specifier, module } }: Entity): boolean {
    const { base, project, entrances } = this.modules;
    const owner = module.package;
    if (specifier !== undefined && specifier[0] !== '.') return true;
    if (!owner || this.#scanned.has(owner) || owner === project.packages.at(base)) return false;
    return owner.installed || (entrances.has(owner) && !isWithin(base, owner.root));
  }

  locationOf(entity: Entity): ValueLocation | undefined {
    const owner = entity.scope.module.package;
    const isClosed = this.typedApart.has(owner) || (owner?.installed && !this.#scanned.has(owner));
    const inOwnFile = (): ValueLocation | undefined => (isClosed ? undefined : ownLocation(entity));
    if (entity.listed) {
      const own = inOwnFile();
      if (own && this.#scannedFiles.has(own.module)) return this.#barrels.locationOf(entity) ?? own;
      // A class that was found only through a barrel or an entry point is loaded as the application loads it.
      const { module, path } = entity.listed;
      const barrel = this.#scannedFiles.get(module);
      return { module, path: (barrel && ownExportPathOf(barrel.scope, entity, 'value')) ?? path };
    }
    if (entity.imported) return entity.imported;
    const isHome = this.#scanned.has(owner) || owner === this.modules.project.packages.at(this.modules.base);
    return (
      (isHome && !isClosed ? (this.#barrels.locationOf(entity) ?? inOwnFile()) : undefined) ??
      this.throughEntrance(entity) ??
      inOwnFile()
    );
  }

  /** The JavaScript of a class that the scan has found, unless that is its file or lies beside it. */
  scriptOf({ listed, scope: { module } }: Entity): string | undefined {
    if (!listed || languageOf(module.file) !== 'declaration') return undefined;
    let script = module.runtimeFile;
    if (!script) {
      // A package's folder of types mirrors its JavaScript, unless that is one bundle.
      const types = dirname(this.#scannedFiles.get(listed.module)?.file ?? module.file);
      const mirrored = sibling(join(dirname(listed.module), relative(types, module.file)), '.js');
      script = this.modules.files.isFile(mirrored) ? mirrored : listed.module;
    }
    return stemOf(script) === stemOf(module.file) ? undefined : relativePath(this.modules.base, script);
  }

  readonly findScript: ScriptFinder = (entity) => {
    const isApart = this.typedApart.has(entity.scope.module.package);
    const location = (isApart ? undefined : ownLocation(entity)) ?? this.locationOf(entity);
    if (!location || location.importer) return undefined;
    return { module: this.modules.open(location.module), path: location.path };
  };

  private throughEntrance(entity: Entity): ValueLocation | undefined {
    for (const { scope, module, importer } of this.modules.entrances.get(entity.scope.module.package) ?? []) {
      const path = exportPathOf(scope, entity, 'value');
      if (path) return importer === undefined ? { module, path } : { module, importer, path };
    }
    return undefined;
  }

  /** A package's entry points in the same tree and form as an entity: its sources, or one of its builds. */
  private entryPointsOf({ file, built }: Module, named: ModuleName): EntryPoint[] {
    const { trees, packages } = this.modules.project;
    const ending = file.slice(stemOf(file).length);
    return remember(this.#entryPoints, `${built} ${ending} ${dirname(file)}`, () => {
      const label = packages.labelOf(named.owner);
      const endings = [...new Set([ending, ...ENDINGS[languageOf(file)]])];
      const scopesAt = (stem: string): NameScope[] =>
        endings.flatMap((each) =>
          this.modules.files.isFile(stem + each) ? this.modules.open(stem + each, built).scope : [],
        );
      return trees.entryPointsBeside(file, named).map(([subpath, stem]) => {
        let scopes: NameScope[] | undefined;
        return [label + subpath, () => (scopes ??= scopesAt(stem))];
      });
    });
  }
}

const ENDINGS = {
  source: ['.ts', '.mts', '.cts', '.tsx'],
  declaration: ['.d.ts', '.d.mts', '.d.cts'],
  javascript: ['.js', '.mjs', '.cjs'],
};

function exportedId(entryPoints: readonly EntryPoint[], entity: Entity): string | undefined {
  for (const pathOf of [ownExportPathOf, exportPathOf]) {
    for (const [specifier, scopes] of entryPoints) {
      const path = scopes()
        .map((scope) => pathOf(scope, entity, 'type'))
        .find(Boolean);
      if (path) return `${specifier}#${path.join('.') || 'default'}`;
    }
  }
  return undefined;
}

function ownLocation(entity: Entity): ValueLocation | undefined {
  const { runtimeFile, scope } = entity.scope.module;
  const path = runtimeFile && exportPathOf(scope, entity, 'value');
  return path ? { module: runtimeFile, path } : undefined;
}
