import { isAbsolute, join } from 'node:path';
import { describeUnread, isClassDescription } from '../model/declaration.js';
import type { ClassDescription, Declaration, ValueLocation } from '../model/declaration.js';
import type { Importer } from '../model/source.js';
import type { Base } from './base.js';
import { exportedClasses, exportedValue } from './exported-values.js';
import { exportMissing, importFailed } from './import-errors.js';
import type { Format } from '../project/manifest.js';
import { ModuleLoader, OWN_FORMAT } from './module-loader.js';
import { preferredTwin } from '../project/module-names.js';
import { relativeTo, upFrom } from '../project/paths.js';
import type { Generation } from './shared-globals.js';
import type { SpecifierResolver } from '../project/specifier-resolver.js';

/** Gives declarations their run-time values: the very ones that the application's own imports get. */
export class ValueLoader {
  private readonly modules: ModuleLoader;
  /** The real paths of the plugins found so far. */
  private readonly plugins = new Set<string>();
  private readonly pluginOfClass = new Map<Declaration, string>();

  constructor(
    private readonly base: Base,
    private readonly resolver: SpecifierResolver,
    importer: Importer | undefined,
    private readonly generation?: Generation,
  ) {
    this.modules = new ModuleLoader(importer, resolver.formats);
  }

  addPlugin(plugin: string, classes: readonly ClassDescription[]): void {
    this.plugins.add(plugin);
    for (const description of classes) this.pluginOfClass.set(description, plugin);
  }

  async load(declaration: Declaration): Promise<void> {
    const { location } = declaration;
    if (!location || declaration.value) return;
    const exporter = this.pluginOfClass.get(declaration);
    const plugin = exporter ?? this.pluginAround(location.importer ?? location.module);
    const hostCopy = plugin && !exporter ? this.hostCopyOf(location) : undefined;
    const value =
      (hostCopy && (await this.valueAt(hostCopy, declaration))) ??
      (await this.valueAt(location, declaration, plugin));
    if (value) declaration.value = value;
    else if (isClassDescription(declaration) && !declaration.untyped) {
      throw exportMissing(declaration, this.shown(location.module));
    }
  }

  /** Imports a module, and describes the classes that reading it did not show. */
  async discover(
    path: string,
    known: readonly ClassDescription[],
    plugin?: string,
  ): Promise<ClassDescription[]> {
    const file = relativeTo(this.base.folder, path);
    this.generation?.standIn(path, undefined, this.base.folder);
    const { exports } = await this.modules.load(path, OWN_FORMAT, plugin).catch((cause: unknown) => {
      throw importFailed(file, cause, this.callerName());
    });
    await Promise.all(known.map((description) => this.load(description)));
    const values = new Set(known.map((description) => description.value));
    return exportedClasses(exports)
      .filter(({ value }) => !values.has(value))
      .map(({ value, path: names }) => ({
        ...describeUnread(value, (typeof value.name === 'string' && value.name) || names.join('.'), file),
        location: { module: path, path: names },
      }));
  }

  close(): void {
    this.modules.close();
  }

  private async valueAt(
    location: ValueLocation,
    declaration: Declaration,
    plugin?: string,
  ): Promise<Declaration['value']> {
    const { module, path } = location;
    try {
      const [file, format] = this.locate(location);
      const standIn = this.generation?.standIn(file, declaration, this.base.folder);
      if (standIn) return standIn;
      const { exports } = await this.modules.load(file, format, plugin);
      declaration.value = exportedValue(exports, path, declaration.kind === 'class');
      if (declaration.value) this.generation?.loaded(file, declaration);
      return declaration.value;
    } catch (cause) {
      throw importFailed(this.shown(module), cause, this.callerName());
    }
  }

  private locate({ module, importer = this.hostFile() }: ValueLocation): [file: string, format: Format] {
    if (isAbsolute(module)) return [preferredTwin(module, this.base.prefersTypeScript), OWN_FORMAT];
    const format = this.resolver.formatFor(importer);
    return [this.resolver.resolve(module, importer, format), format];
  }

  /**
   * A plugin may bring its own copy of a package that the host has too. The host asks for the tokens and base
   * classes of its own copy, so those are the ones that the plugin's classes must be registered under.
   */
  private hostCopyOf({ module, path }: ValueLocation): ValueLocation | undefined {
    if (isAbsolute(module) || /^[.#]/.test(module)) return undefined;
    try {
      return { module: this.resolver.resolve(module, this.hostFile(), OWN_FORMAT), path };
    } catch {
      return undefined;
    }
  }

  private pluginAround(file: string): string | undefined {
    return this.plugins.size > 0 ? upFrom(file).find((above) => this.plugins.has(above)) : undefined;
  }

  private hostFile(): string {
    return this.base.caller ?? join(this.base.folder, 'index.js');
  }

  private shown(module: string): string {
    return isAbsolute(module) ? relativeTo(this.base.folder, module) : module;
  }

  private callerName(): string | undefined {
    return this.base.caller && relativeTo(this.base.folder, this.base.caller);
  }
}
