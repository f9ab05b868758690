import { readFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import type { Declaration } from '../../model/declaration.js';
import { attempt } from '../../project/files.js';
import { formatOf } from '../../project/manifest.js';
import { isModule, stemOf } from '../../project/module-names.js';
import { isInstalled } from '../../project/paths.js';
import { SpecifierResolver } from '../../project/specifier-resolver.js';
import type { ExportMeaning, ModuleOutlines } from '../../reader/module-outline.js';
import type { ModuleHost } from './module-host.js';

/** One file's import of another. */
export interface ImportEdge {
  readonly importer: string;
  readonly specifier: string;
  /** Absolute, or the name of a built-in module. */
  readonly file: string;
  /** The exports that it takes. Absent for the whole module. */
  readonly names: readonly string[] | undefined;
}

export interface RunningFilesOptions {
  readonly module: string;
  readonly out: string;
  readonly host: ModuleHost | undefined;
  readonly placeholder?: Readonly<Record<string, unknown>>;
}

/** Follows the imports of the files that must run. An import that takes only classes and tokens gets stand-ins. */
export class RunningFiles {
  readonly files = new Set<string>();
  /** The imports that were left as they are. */
  readonly edges: ImportEdge[] = [];
  readonly #resolver: SpecifierResolver;
  /** The classes and tokens that these files declare. */
  readonly #realIds = new Set<string>();

  constructor(
    private readonly options: RunningFilesOptions,
    private readonly outlines: ModuleOutlines,
    private readonly standInFor: (declaration: Declaration, file: string) => Declaration['value'],
  ) {
    const { module, host } = options;
    const base = { folder: dirname(module), caller: module };
    this.#resolver = new SpecifierResolver(base, host?.import ? 'import' : formatOf(module), host?.import);
  }

  exportsOf(file: string): ReadonlyMap<string, ExportMeaning> {
    return this.outlines.exportsOf(file);
  }

  isReal({ id }: Declaration): boolean {
    return this.#realIds.has(id);
  }

  /** Adds files that are about to run, and what their imports will run. */
  add(...files: readonly string[]): void {
    const pending = files.flatMap((file) => this.#enter(file));
    // Whole modules first: the more is known to run, the fewer stand-ins prove wrong.
    for (let edge; (edge = pending.find((each) => !this.#takesOnlyDeclarations(each)) ?? pending[0]);) {
      pending.splice(pending.indexOf(edge), 1);
      if (this.#substitute(edge)) continue;
      this.edges.push(edge);
      if (isOwn(edge.file)) pending.push(...this.#enter(edge.file));
    }
  }

  /** Notes that a file's classes are real. Also called for a file that `add` did not foresee, as after `import()`. */
  noteRun(file: string): void {
    for (const each of this.exportsOf(file).values()) {
      if (typeof each !== 'object') continue;
      // What a barrel passes on may still be a stand-in.
      const homes = [each.location!.module, resolve(dirname(this.options.module), each.file ?? '')];
      if (homes.some((home) => stemOf(home) === stemOf(file))) this.#realIds.add(each.id);
    }
  }

  #enter(file: string): ImportEdge[] {
    if (this.files.has(file) || !isModule(file)) return [];
    this.files.add(file);
    this.noteRun(file);
    const replaced = this.#replaceOutput(file);
    return [...this.outlines.importsOf(file)].flatMap(([specifier, names]) => {
      if (replaced.includes(specifier) || /^scanwire(\/|$)/.test(specifier)) return [];
      const found = attempt(() => this.#resolver.resolve(specifier, file));
      return found ? { importer: file, specifier, file: found, names } : [];
    });
  }

  /** Gives the placeholder to a file's imports of the output. Tries every string in the file, for `import()`'s sake. */
  #replaceOutput(file: string): string[] {
    const { out, host, placeholder } = this.options;
    if (!placeholder) return [];
    const namesOutput = (specifier: string): boolean => {
      if (basename(stemOf(specifier)) !== basename(stemOf(out))) return false;
      if (specifier.startsWith('.')) return stemOf(resolve(dirname(file), specifier)) === stemOf(out);
      // An alias leads nowhere until the file is written.
      return (attempt(() => this.#resolver.resolve(specifier, file)) ?? out) === out;
    };
    const texts = attempt(() => readFileSync(file, 'utf8').match(/(?<=['"`])[^'"`\n]+(?=['"`])/g)) ?? [];
    const specifiers = texts.filter(namesOutput);
    for (const specifier of specifiers) host?.substitute(file, specifier, placeholder);
    return specifiers;
  }

  #takesOnlyDeclarations({ file, names }: ImportEdge): boolean {
    if (!isOwn(file) || this.files.has(file)) return false;
    const exported = this.exportsOf(file);
    const taken = names ?? [...exported.keys()];
    return taken.length > 0 && taken.every((name) => (exported.get(name) ?? 'value') !== 'value');
  }

  #extendsRealClass({ supertypes }: Declaration): boolean {
    return supertypes.some(({ declaration }) => declaration?.kind === 'class' && this.isReal(declaration));
  }

  #substitute(edge: ImportEdge): boolean {
    if (!this.#takesOnlyDeclarations(edge)) return false;
    const { importer, specifier, file, names } = edge;
    const exports = Object.create(null) as Record<string, unknown>;
    const exported = this.exportsOf(file);
    for (const name of names ?? exported.keys()) {
      const declaration = exported.get(name);
      exports[name] = undefined;
      if (typeof declaration !== 'object') continue;
      // Where no scan describes a class, only its prototype tells what it extends.
      if (this.#extendsRealClass(declaration)) return false;
      if (!(exports[name] = this.standInFor(declaration, file))) return false;
      if (declaration.location!.path.length === 0) exports['module.exports'] = exports[name];
    }
    this.options.host?.substitute(importer, specifier, exports);
    return true;
  }
}

/** A module of the project or of its workspace. */
export function isOwn(file: string): boolean {
  return isAbsolute(file) && isModule(file) && !isInstalled(file);
}
