import { createRequire, isBuiltin } from 'node:module';
import { isAbsolute, join } from 'node:path';
import type { ResolverFactory } from 'oxc-resolver';
import { isInstalled } from './paths.js';
import { isDeclarationFile, isTypeScript, sibling } from './module-names.js';
import type { Base } from '../disk/base.js';
import { oxcResolver } from './libraries.js';
import { Formats, conditionsFor } from './manifest.js';
import type { Format } from './manifest.js';
import { isFile } from './files.js';

/** Finds the very file that another file's own import of a specifier gets. */
export class SpecifierResolver {
  readonly formats = new Formats();
  private readonly resolvers = new Map<string, ResolverFactory>();
  private readonly resolved = new Map<string, string>();

  constructor(
    private readonly base: Base,
    /** How the application loaded scanwire. */
    private readonly ownFormat: Format,
    /** Whether Vite runs the application's files, which makes ES modules of them all. */
    private readonly underVite: boolean,
  ) {}

  /** A dual package has one copy of each class per format, so the importing file's format picks the copy. */
  formatFor(importer: string | undefined): Format {
    if (importer === undefined || importer === this.base.caller) return this.ownFormat;
    if (this.underVite && !isInstalled(importer) && !/\.c[jt]s$/.test(importer)) return 'import';
    // Jest and ts-node compile TypeScript to CommonJS, whatever package.json says.
    const compiled = this.ownFormat === 'require' && isTypeScript(importer) && !isDeclarationFile(importer);
    return compiled ? 'require' : this.formats.of(importer);
  }

  /** An absolute path, or a built-in's name. Throws when the specifier leads nowhere. */
  resolve(specifier: string, importer: string, format = this.formatFor(importer)): string {
    if (isAbsolute(specifier) || isBuiltin(specifier)) return specifier;
    const key = `${format}\0${importer}\0${specifier}`;
    const path = this.resolved.get(key) ?? this.search(specifier, importer, format);
    this.resolved.set(key, path);
    return path;
  }

  /** The source that a tsconfig alias gives a package's name, where the application itself runs from source. */
  aliasedSource(specifier: string): string | undefined {
    const { caller } = this.base;
    if (caller === undefined || !isTypeScript(caller)) return undefined;
    const { path } = this.resolver(this.ownFormat, true).resolveFileSync(caller, specifier);
    return path && isTypeScript(path) && !isDeclarationFile(path) ? path : undefined;
  }

  /** The declaration file that an `@types` package has for an entry point without one. */
  separateTypes(specifier: string, entryPoint: string): string | undefined {
    if (isTypeScript(entryPoint) || isFile(sibling(entryPoint, '.d.ts'))) return undefined;
    const { path } = this.resolver(this.ownFormat, false).resolveDtsSync(
      join(this.base.folder, '_.ts'),
      specifier,
    );
    return path && isDeclarationFile(path) ? path : undefined;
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
    // Loaders apply tsconfig aliases to sources. Node does not, but a type-only import may have no other way.
    const fromSource = isTypeScript(importer) && !isDeclarationFile(importer);
    for (const each of [format, format === 'import' ? 'require' : 'import'] as const) {
      for (const aliases of [fromSource, !fromSource]) {
        const { path, error } = this.resolver(each, aliases).resolveFileSync(importer, specifier);
        if (path) return path;
        failure ??= new Error(error);
      }
    }
    throw failure;
  }

  private resolver(format: Format, aliases: boolean): ResolverFactory {
    const key = `${format} ${aliases}`;
    const resolver =
      this.resolvers.get(key) ??
      new (oxcResolver().ResolverFactory)({
        conditionNames: conditionsFor(format),
        tsconfig: aliases ? 'auto' : undefined,
        extensions: ['.js', '.ts', '.tsx', '.jsx', '.mjs', '.mts', '.cjs', '.cts'],
        extensionAlias: { '.js': ['.js', '.ts', '.tsx'], '.mjs': ['.mjs', '.mts'], '.cjs': ['.cjs', '.cts'] },
      });
    this.resolvers.set(key, resolver);
    return resolver;
  }
}
