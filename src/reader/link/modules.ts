import { dirname, join } from 'node:path';
import type { FactStore } from '../files/fact-store.js';
import type { Package } from '../../project/packages.js';
import type { FileSystem } from '../../project/file-system.js';
import { isCode, languageOf } from '../../project/module-names.js';
import { packageNameOf, relativePath } from '../../project/paths.js';
import { Project } from '../../project/project.js';
import { emptyScope } from '../syntax/facts.js';
import type { Fault, FileFacts } from '../syntax/facts.js';
import type { ReaderSettings } from '../type-reader.js';
import { AmbientDeclarations } from './ambient.js';
import { isScanwire } from './companion.js';
import { remember } from './graph.js';
import type { Linker, Module, NameScope, ImportTarget } from './graph.js';
import { builtInModuleOf } from './placeholders.js';

/** An entry point of a package that some file imports, so that the running program can import it too. */
export interface PackageEntry {
  readonly scope: NameScope;
  /** A specifier to resolve from `importer`, or a file. */
  readonly module: string;
  readonly importer?: string;
}

/** "src/a.ts:3:14". */
export function placeOfFault({ shown }: Module, { line, column }: Fault): string {
  return line ? `${shown}:${line}:${column}` : shown;
}

class FileModule implements Module {
  readonly shown: string;
  readonly scope: NameScope;
  readonly package: Package | undefined;
  #runtimeFile: [string | undefined] | undefined;

  constructor(
    private readonly modules: Modules,
    readonly file: string,
    readonly facts: FileFacts,
    readonly built: boolean,
  ) {
    this.shown = relativePath(modules.base, file);
    this.package = modules.project.packages.at(dirname(file));
    this.scope = { module: this, facts, namespaces: [] };
  }

  get linker(): Linker {
    return this.modules.linker;
  }

  get runtimeFile(): string | undefined {
    if (languageOf(this.file) !== 'declaration') return this.built ? undefined : this.file;
    return (this.#runtimeFile ??= [this.modules.project.trees.scriptOf(this.file)])[0];
  }

  /** Spares a look at the disk when the caller has just found the file there. */
  set runtimeFile(file: string) {
    this.#runtimeFile = [file];
  }
}

/** The files that have been read, and where their imports lead. */
export class Modules {
  readonly base: string;
  readonly project: Project;
  readonly files: FileSystem;
  readonly ambient: AmbientDeclarations;
  readonly entrances = new Map<Package | undefined, PackageEntry[]>();
  readonly #modules = new Map<string, FileModule>();
  readonly #targets = new Map<Module, Map<string, ImportTarget>>();

  constructor(
    settings: ReaderSettings,
    private readonly store: FactStore,
    readonly linker: Linker,
  ) {
    this.base = settings.base;
    const files = (this.files = store.files);
    this.project = new Project(this.base, files, settings.aliases);
    this.ambient = new AmbientDeclarations(this.base, this.project, (file) => this.open(file));
  }

  open(file: string, built = false): FileModule {
    return remember(this.#modules, built ? `built ${file}` : file, () => {
      return new FileModule(this, file, isCode(file) ? this.store.factsOf(file) : emptyScope(), built);
    });
  }

  enter(entry: PackageEntry): void {
    const known = remember(this.entrances, entry.scope.module.package, () => []);
    if (!known.some(({ scope }) => scope === entry.scope)) known.push(entry);
  }

  targetOf(importer: Module, specifier: string): ImportTarget {
    const targets = remember(this.#targets, importer, () => new Map<string, ImportTarget>());
    return remember(targets, specifier, () => {
      const target = this.findTarget(importer, specifier);
      for (const scope of target.package?.installed ? target.scopes : []) {
        this.enter({ scope, module: specifier, importer: importer.runtimeFile ?? importer.file });
      }
      return target;
    });
  }

  private findTarget(importer: Module, specifier: string): ImportTarget {
    if (isScanwire(specifier))
      return { scopes: [], package: { name: 'scanwire', installed: false }, untyped: true };
    const builtIn = builtInModuleOf(specifier);
    // TypeScript lets `paths` and `baseUrl` shadow a name such as `domain` or `events`.
    const resolved = builtIn === specifier ? {} : this.project.resolver.resolve(importer.file, specifier);
    if (builtIn && (!resolved.file || resolved.package)) return this.builtInTarget(importer, builtIn);

    const { file, obstacle, reason } = resolved;
    const owner = resolved.package && {
      name: packageNameOf(specifier),
      installed: resolved.package === 'installed',
    };
    const isUntyped = !file || (languageOf(file) === 'javascript' && !!owner);
    const declared = isUntyped && specifier[0] !== '.' ? this.declaredParts(importer, specifier) : [];
    if (declared.length > 0) return { scopes: declared, package: owner };
    if (!file) {
      const stray =
        owner?.installed === false && !this.project.packages.isPruned(owner.name, dirname(importer.file));
      if (owner || /\.(json|css|node|wasm)$/.test(specifier))
        return { scopes: [], package: owner, untyped: true, stray };
      const cause = obstacle ? `, as ${relativePath(this.base, obstacle)} ${reason}` : '';
      return { scopes: [], problem: `cannot be found${cause}` };
    }

    const staysBuilt =
      importer.built && !owner && this.project.packages.at(dirname(file)) === importer.package;
    const module = this.open(file, resolved.built === true || staysBuilt);
    const { fault } = module.facts;
    if (fault && isUntyped) return { scopes: [], package: owner, untyped: true };
    if (fault)
      return { scopes: [], problem: `cannot be read (${placeOfFault(module, fault)}: ${fault.detail})` };
    const parts = module.facts.script ? this.ambient.partsIn(module, specifier) : [];
    const untyped = isUntyped && module.package?.installed;
    return { scopes: parts.length > 0 ? parts : [module.scope], package: owner, untyped };
  }

  private declaredParts(importer: Module, specifier: string): NameScope[] {
    const near = this.ambient.partsIn(importer, specifier).filter(({ module }) => module.facts.script);
    return near.length > 0 ? near : this.ambient.partsInProjectOf(importer, specifier);
  }

  /** @types/node has a file for each module. Its versions differ in which of the two spellings has the body. */
  private builtInTarget(importer: Module, name: string): ImportTarget {
    const bare = name.slice('node:'.length);
    const folder = this.project.resolver.packageFolder(importer.file, '@types/node');
    const file = folder && join(folder, `${bare}.d.ts`);
    const types = file && this.files.isFile(file) ? this.open(file) : undefined;
    const size = ({ facts }: NameScope): number => Object.keys(facts.names).length;
    const spellings = types ? [bare, name].flatMap((each) => this.ambient.partsIn(types, each)) : [];
    const scopes = spellings.sort((a, b) => size(b) - size(a)).slice(0, 1);
    return { scopes, package: { name, installed: true }, untyped: scopes.length === 0 };
  }
}
