import { dirname, join } from 'node:path';
import { languageOf } from '../../project/module-names.js';
import type { Project } from '../../project/project.js';
import { TypeScriptFiles } from '../../project/typescript-files.js';
import { ownEntry } from '../syntax/facts.js';
import { blockScope, remember } from './graph.js';
import type { Module, NameScope } from './graph.js';
import { isStandardName } from './standard-names.js';

/** Finds what is declared without being imported: global names, and modules declared by `declare module`. */
export class AmbientDeclarations {
  readonly #referenced = new Map<Module, Module[]>();
  readonly #byProject = new Map<string, TypeScriptFiles>();

  constructor(
    private readonly base: string,
    private readonly project: Project,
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

  /** The TypeScript files of a module's project. */
  filesAround(module: Module): string[] {
    const files = this.filesOf(module);
    return files ? [...files.standalone, ...files.others] : [];
  }

  /** Searches the folders that were taken for data too, as far as the module's tsconfig takes them in. */
  searchData(module: Module): boolean {
    return this.filesOf(module)?.searchData(this.project.tsconfigs.governing(module.file)) ?? false;
  }

  private projectOf(module: Module, part: 'standalone' | 'others'): Module[] {
    const all = this.filesOf(module)?.[part].map(this.open) ?? [];
    // A project may hold its source and a build of it. A source file gets the source's declaration, and a built one the build's.
    const isSource = languageOf(module.file) === 'source';
    return all.sort((a, b) => rank(a, isSource) - rank(b, isSource));
  }

  private filesOf({ package: owner }: Module): TypeScriptFiles | undefined {
    if (owner?.installed) return undefined;
    const root = owner?.root ?? this.base;
    return remember(this.#byProject, root, () => new TypeScriptFiles(root, this.project.files));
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
