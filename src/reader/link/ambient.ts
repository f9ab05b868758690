import { dirname, join } from 'node:path';
import type { FileSystem } from '../../project/file-system.js';
import { languageOf, sibling } from '../../project/module-names.js';
import { ownEntry } from '../syntax/facts.js';
import { blockScope, remember } from './graph.js';
import type { Module, NameScope } from './graph.js';
import { isStandardName } from './standard-names.js';

const MAX_FOLDERS = 5000;

interface ProjectFiles {
  /** Declaration files that describe no JavaScript beside them, where ambient declarations usually are. */
  readonly standalone: string[];
  /** All other TypeScript. */
  readonly others: string[];
}

/** Finds what is declared without being imported: global names, and modules declared by `declare module`. */
export class AmbientDeclarations {
  readonly #referenced = new Map<Module, Module[]>();
  readonly #byProject = new Map<string, ProjectFiles>();

  constructor(
    private readonly base: string,
    private readonly files: FileSystem,
    private readonly open: (file: string) => Module,
  ) {}

  globalScopes(module: Module, name: string): NameScope[] {
    // A project's declaration of such a name only adds to JavaScript's own.
    if (isStandardName(name) || module.package?.name === 'node') return [];
    const declaring = (modules: Module[]): NameScope[] =>
      modules.flatMap((each) => {
        const scopes = [
          each.facts.script && each.scope,
          each.facts.global && blockScope(each, each.facts.global),
        ];
        return scopes.filter((scope): scope is NameScope => !!scope && !!ownEntry(scope.facts.names, name));
      });
    const near = declaring(this.referencedBy(module));
    if (near.length > 0) return near;
    const usual = declaring(this.projectOf(module, 'standalone'));
    return usual.length > 0 ? usual : declaring(this.projectOf(module, 'others'));
  }

  /** The parts of an ambient module in a file and in the files that it references. */
  partsIn(entry: Module, specifier: string): NameScope[] {
    return parts(this.referencedBy(entry), specifier);
  }

  partsInProjectOf(importer: Module, specifier: string): NameScope[] {
    return parts(
      this.projectOf(importer, 'standalone').filter(({ facts }) => facts.script),
      specifier,
    );
  }

  private referencedBy(start: Module): Module[] {
    return remember(this.#referenced, start, () => {
      const modules = new Set([start]);
      for (const { file, facts } of modules) {
        for (const path of facts.references ?? []) modules.add(this.open(join(dirname(file), path)));
      }
      return [...modules];
    });
  }

  private projectOf(module: Module, part: keyof ProjectFiles): Module[] {
    if (module.package?.installed) return [];
    const root = module.package?.root ?? this.base;
    const all = remember(this.#byProject, root, () => this.filesUnder(root))[part].map(this.open);
    // A project may hold its source and a build of it. A source file gets the source's declaration, and a built one the build's.
    const isSource = languageOf(module.file) === 'source';
    return all.sort((a, b) => rank(a, isSource) - rank(b, isSource));
  }

  private filesUnder(root: string): ProjectFiles {
    const found: ProjectFiles = { standalone: [], others: [] };
    const folders = [root];
    for (const folder of folders) {
      const listed = this.files.ask('list', folder);
      const names = new Set(listed.files);
      if (folder !== root && names.has('package.json')) continue;
      for (const name of listed.folders) {
        if (!name.startsWith('.') && name !== 'node_modules' && folders.length < MAX_FOLDERS)
          folders.push(join(folder, name));
      }
      for (const name of names) {
        if (name.startsWith('.') || languageOf(name) === 'javascript') continue;
        const isStandalone = languageOf(name) === 'declaration' && !names.has(sibling(name, '.js'));
        found[isStandalone ? 'standalone' : 'others'].push(join(folder, name));
      }
    }
    return found;
  }
}

function rank(module: Module, wantsSource: boolean): number {
  return Number((languageOf(module.file) === 'source') !== wantsSource);
}

function parts(modules: readonly Module[], specifier: string): NameScope[] {
  return modules.flatMap((module) => {
    const facts = ownEntry(module.facts.ambient, specifier);
    return facts ? [blockScope(module, facts, specifier)] : [];
  });
}
