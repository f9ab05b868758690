import { createRequire, isBuiltin } from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { FileSystem } from './file-system.js';
import { isFile } from './files.js';
import { Formats } from './manifest.js';
import { isDeclarationFile, isTypeScript, isSource, sibling } from './module-names.js';
import { conditionsFor, hasRequireHooks } from './node-flags.js';
import type { Format } from './node-flags.js';
import { isInstalled } from './paths.js';
import { Project } from './project.js';
import type { Alias } from './project.js';
import type { Base } from './scan-base.js';

/** How Vite resolves, where it runs the application's files. */
export interface ViteResolution {
  readonly aliases?: readonly Alias[];
  readonly conditions?: readonly string[];
}

/** Finds the file that an import runs, where `TypesResolver` finds the one with its types. */
export class SpecifierResolver {
  readonly formats = new Formats();
  #project: Project | undefined;

  constructor(
    private readonly base: Pick<Base, 'folder' | 'caller'>,
    /** How the application loaded scanwire. */
    private readonly ownFormat: Format,
    readonly vite?: ViteResolution,
  ) {}

  /** A dual package has one copy of each class per format, so the importing file's format picks the copy. */
  formatFor(importer: string | undefined): Format {
    const { caller } = this.base;
    if (importer === undefined || importer === caller) return this.ownFormat;
    if (this.vite && !isInstalled(importer) && !/\.c[jt]s$/.test(importer)) return 'import';
    if (!isSource(importer)) return this.formats.of(importer);
    // Jest and ts-node compile TypeScript to CommonJS, whatever package.json says.
    if (this.ownFormat === 'require') return 'require';
    // With no `type` in its package, tsx makes CommonJS of it. Node, Bun and Deno leave its imports as they are.
    const isStripped = !hasRequireHooks() || (caller !== undefined && !this.formats.declared(caller));
    return this.formats.declared(importer) ?? (isStripped ? 'import' : 'require');
  }

  /** An absolute path, or a built-in's name. Throws when the specifier leads nowhere. */
  resolve(specifier: string, importer: string, format = this.formatFor(importer)): string {
    return isAbsolute(specifier) || isBuiltin(specifier)
      ? specifier
      : this.search(specifier, importer, format);
  }

  /** The source that an alias gives a package's name, where the application itself runs from source. */
  aliasedSource(specifier: string): string | undefined {
    const { folder, caller } = this.base;
    if (!this.vite && (caller === undefined || !isTypeScript(caller))) return undefined;
    const importer = caller === undefined || isInstalled(caller) ? join(folder, 'index.ts') : caller;
    return this.aliased(specifier, importer);
  }

  /** The declaration file that an `@types` package has for an entry point without one. */
  separateTypes(specifier: string, entryPoint: string): string | undefined {
    if (isTypeScript(entryPoint) || isFile(sibling(entryPoint, '.d.ts'))) return undefined;
    const { path } = this.project.files.ask('types', [this.ownFormat], this.base.folder, specifier);
    return path && isDeclarationFile(path) ? path : undefined;
  }

  private get project(): Project {
    return (this.#project ??= new Project(this.base.folder, new FileSystem(), this.vite?.aliases));
  }

  private aliased(specifier: string, importer: string): string | undefined {
    const path = this.project.resolver.aliased(importer, specifier);
    return path && isDeclarationFile(path) ? this.project.trees.scriptOf(path) : path;
  }

  private search(specifier: string, importer: string, format: Format): string {
    let failure: unknown;
    if (format === 'require') {
      try {
        // Asks the module system itself, with the hooks that Jest, tsx or tsconfig-paths gave it.
        return createRequire(importer).resolve(specifier);
      } catch (error) {
        failure = error;
      }
    }
    // Loaders apply aliases to sources. Node does not, but a type-only import may have no other way.
    const plain = (each: Format): string | undefined => {
      const conditions = [...(this.vite?.conditions ?? []), ...conditionsFor(each)];
      const { path, error } = this.project.files.ask('running', conditions, dirname(importer), specifier);
      failure ??= error && new Error(error);
      return path;
    };
    const path =
      (isSource(importer) ? this.aliased(specifier, importer) : undefined) ??
      plain(format) ??
      this.aliased(specifier, importer) ??
      plain(format === 'import' ? 'require' : 'import');
    if (!path) throw failure;
    return path;
  }
}
