import { isBuiltin } from 'node:module';
import { isAbsolute, join } from 'node:path';
import { describeUnread, isClassDescription } from '../model/declaration.js';
import type { ClassDescription, Declaration, ValueLocation } from '../model/declaration.js';
import { ScanwireError } from '../model/errors.js';
import type { DiskSettings } from '../model/source.js';
import { attempt } from '../project/files.js';
import { preferredTwin } from '../project/module-names.js';
import { isInstalled, relativeTo, upFrom } from '../project/paths.js';
import type { SpecifierResolver } from '../project/specifier-resolver.js';
import type { Base } from './base.js';
import { requireSameTypes } from './changed-types.js';
import { exportedClasses, exportedValue } from './exported-values.js';
import { exportMissing, importFailed, importOverdue } from './import-errors.js';
import { ModuleLoader } from './module-loader.js';
import type { Loaded, ModuleRequest } from './module-loader.js';
import { OWN_FORMAT } from './module-system.js';
import type { Generation, SharedImporter } from './shared-globals.js';
import { SyncLoader } from './sync-loader.js';

type Value = Declaration['value'];
/** A promise only where something had to be waited for, and so never in a synchronous scan. */
type Soon<T> = T | Promise<T>;

function after<T, Result>(value: Soon<T>, next: (value: T) => Soon<Result>): Soon<Result> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Errors of the loading itself, which say more than `import-failed` would. */
const OWN_ERRORS = new Set(['sync-unavailable', 'import-overdue', 'permission-denied']);

/** Gives declarations their run-time values: the very ones that the application's own imports get. */
export class ValueLoader {
  private readonly modules: ModuleLoader | SyncLoader;
  private readonly usesVite: boolean;
  /** The paths of the plugins found so far. */
  private readonly plugins = new Set<string>();
  private readonly pluginOfClass = new Map<Declaration, string>();
  private readonly specifierOfEntryPoint = new Map<string, string>();

  constructor(
    private readonly base: Base,
    private readonly resolver: SpecifierResolver,
    settings: DiskSettings,
    vite: SharedImporter | undefined,
    private readonly generation: Generation | undefined,
  ) {
    const importer = settings.import ?? vite;
    const show = ({ file, specifier }: ModuleRequest): string => specifier ?? this.shown(file);
    this.usesVite = vite !== undefined && importer === vite;
    this.modules = settings.sync
      ? new SyncLoader(importer !== undefined, show)
      : new ModuleLoader(importer, resolver.formats, (waiting) =>
          settings.onWarning?.(importOverdue(show(waiting), this.callerName())),
        );
  }

  addPlugin(plugin: string, classes: readonly ClassDescription[]): void {
    this.plugins.add(plugin);
    for (const description of classes) this.pluginOfClass.set(description, plugin);
  }

  addEntryPoint(file: string, specifier: string): void {
    this.specifierOfEntryPoint.set(file, specifier);
  }

  load(declaration: Declaration): Soon<void> {
    const { location } = declaration;
    if (!location || declaration.value) return;
    const exporter = this.pluginOfClass.get(declaration);
    const plugin = exporter ?? this.pluginAround(location.importer ?? location.module);
    const hostCopy = plugin && !exporter ? this.hostCopyOf(location) : undefined;
    const own = (): Soon<Value> => this.valueAt(location, declaration, plugin);
    const found = hostCopy ? after(this.valueAt(hostCopy, declaration), (value) => value ?? own()) : own();
    return after(found, (value) => {
      if (!value && isClassDescription(declaration) && !declaration.untyped)
        throw exportMissing(declaration, this.shown(location.module));
    });
  }

  /** Imports a module, and describes the classes that reading it did not show. */
  discover(path: string, known: readonly ClassDescription[], plugin?: string): Soon<ClassDescription[]> {
    const file = this.shown(path);
    this.generation?.standIn(path, undefined, this.base.folder);
    const loading = this.explained(path, () =>
      this.modules.load(this.requestFor({ module: path, path: [] }), plugin),
    );
    return after(loading, ({ exports }: Loaded) => {
      const loads = known.map((description) => this.load(description));
      return after<unknown, ClassDescription[]>(loads.some(Boolean) ? Promise.all(loads) : loads, () => {
        const values = new Set(known.map((description) => description.value));
        return exportedClasses(exports)
          .filter(({ value }) => !values.has(value))
          .map(({ value, path: names }) => ({
            ...describeUnread(value, (typeof value.name === 'string' && value.name) || names.join('.'), file),
            location: { module: path, path: names },
          }));
      });
    });
  }

  close(): void {
    this.modules.close();
  }

  /** Sets the declaration's value, if the location has one. */
  private valueAt(location: ValueLocation, declaration: Declaration, plugin?: string): Soon<Value> {
    const { generation, base } = this;
    const file = generation && this.fileAt(location);
    const standIn = file && generation.standIn(file, declaration, base.folder);
    if (standIn) return (declaration.value = standIn);
    const found = this.explained(location.module, () =>
      after(this.modules.load(this.requestFor(location), plugin), ({ exports }) =>
        exportedValue(exports, location.path, declaration.kind === 'class'),
      ),
    );
    return after(found, (value) => {
      if (typeof value === 'function' && isClassDescription(declaration))
        requireSameTypes(declaration, value, base.folder);
      declaration.value = value;
      if (value && file) generation.loaded(file, declaration);
      return value;
    });
  }

  /** Says which module it was that failed to load. */
  private explained<T>(module: string, load: () => Soon<T>): Soon<T> {
    const fail = (cause: unknown): never => {
      if (cause instanceof ScanwireError && OWN_ERRORS.has(cause.code)) throw cause;
      throw importFailed(this.shown(module), cause, this.callerName());
    };
    try {
      const loading = load();
      return loading instanceof Promise ? loading.catch(fail) : loading;
    } catch (cause) {
      return fail(cause);
    }
  }

  private requestFor({ module, importer = this.hostFile() }: ValueLocation): ModuleRequest {
    // Only Vite knows which alias and conditions apply, and whether it leaves a package to Node.
    const specifier = isAbsolute(module) ? this.specifierOfEntryPoint.get(module) : module;
    if (this.usesVite && specifier !== undefined && !isBuiltin(specifier) && !isInstalled(importer))
      return { file: importer, format: 'import', specifier };
    if (isAbsolute(module))
      return { file: preferredTwin(module, this.base.prefersTypeScript), format: OWN_FORMAT };
    const format = this.resolver.formatFor(importer);
    return { file: this.resolver.resolve(module, importer, format), format };
  }

  private fileAt({ module, importer = this.hostFile() }: ValueLocation): string | undefined {
    if (isAbsolute(module)) return preferredTwin(module, this.base.prefersTypeScript);
    return attempt(() => this.resolver.resolve(module, importer));
  }

  /**
   * A plugin may bring its own copy of a package that the host has too. The host asks for the tokens and base
   * classes of its own copy, so those are the ones that the plugin's classes must be registered under.
   */
  private hostCopyOf({ module, path }: ValueLocation): ValueLocation | undefined {
    if (isAbsolute(module) || /^[.#]/.test(module)) return undefined;
    const isVisible = attempt(() => this.resolver.resolve(module, this.hostFile(), OWN_FORMAT));
    return isVisible ? { module, path } : undefined;
  }

  private pluginAround(file: string): string | undefined {
    return this.plugins.size > 0 ? upFrom(file).find((above) => this.plugins.has(above)) : undefined;
  }

  /** The file whose imports stand for the application's. A test runner's script is none. */
  private hostFile(): string {
    const { caller, folder } = this.base;
    return caller === undefined || (this.usesVite && isInstalled(caller))
      ? join(folder, OWN_FORMAT === 'import' ? 'index.mjs' : 'index.cjs')
      : caller;
  }

  private shown(module: string): string {
    return isAbsolute(module) ? relativeTo(this.base.folder, module) : module;
  }

  private callerName(): string | undefined {
    return this.base.caller && relativeTo(this.base.folder, this.base.caller);
  }
}
