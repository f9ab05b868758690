import { dirname, join } from 'node:path';
import type { FileSystem } from '../../project/file-system.js';
import { languageOf, sibling, stemOf } from '../../project/module-names.js';
import { own } from '../syntax/facts.js';
import { blockScope, remember } from './graph.js';
import type { Module, Scope } from './graph.js';

/** Types of the standard library that have no value to find on `globalThis`. */
const LIBRARY_TYPE =
  /^(Partial|Required|Readonly\w*|Pick|Omit|Record|Exclude|Extract|NonNullable|Awaited|NoInfer|(Return|Instance|This)Type|(Constructor)?Parameters|(Async)?(Iterable|Iterator|IterableIterator|Generator|Disposable)|(Array|Promise)Like|PropertyKey|ErrorOptions|NodeJS)$/;
const LIKELY_GLOBAL = /global|ambient|env|types|typings|declarations/i;
const MAX_FOLDERS = 5000;

/** Finds what is declared without being imported: global names, and modules declared by `declare module`. */
export class AmbientDeclarations {
  readonly #referenced = new Map<Module, Module[]>();
  readonly #byProject = new Map<string, Module[]>();

  constructor(
    private readonly base: string,
    private readonly files: FileSystem,
    private readonly open: (file: string) => Module,
  ) {}

  globalScopes(module: Module, name: string): Scope[] {
    // A project's declaration of such a name only adds to JavaScript's own.
    if (name in globalThis || LIBRARY_TYPE.test(name) || module.package?.name === 'node') return [];
    const declaring = (modules: Module[]): Scope[] =>
      modules.flatMap((each) => {
        const scopes = [
          each.facts.script && each.scope,
          each.facts.global && blockScope(each, each.facts.global),
        ];
        return scopes.filter((scope): scope is Scope => !!scope && !!own(scope.facts.names, name));
      });
    const near = declaring(this.referencedBy(module));
    return near.length > 0 ? near : declaring(this.projectOf(module));
  }

  /** The parts of an ambient module in a file and in the files that it references. */
  partsIn(entry: Module, specifier: string): Scope[] {
    return parts(this.referencedBy(entry), specifier);
  }

  partsInProjectOf(importer: Module, specifier: string): Scope[] {
    return parts(
      this.projectOf(importer).filter(({ facts }) => facts.script),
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

  /** A project's hand-written declaration files, and the sources whose names suggest `declare global`. */
  private projectOf(module: Module): Module[] {
    if (module.package?.installed) return [];
    const root = module.package?.root ?? this.base;
    const all = remember(this.#byProject, root, () => this.candidatesUnder(root).map(this.open));
    // Where a project holds both its source and a build of it, each keeps to its own.
    const isSource = languageOf(module.file) === 'source';
    return all.toSorted((a, b) => rank(a, isSource) - rank(b, isSource));
  }

  private candidatesUnder(root: string): string[] {
    const found: string[] = [];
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
        const isWritten = languageOf(name) === 'declaration' && !names.has(sibling(name, '.js'));
        if (isWritten || LIKELY_GLOBAL.test(stemOf(name))) found.push(join(folder, name));
      }
    }
    return found.sort();
  }
}

function rank(module: Module, wantsSource: boolean): number {
  return Number((languageOf(module.file) === 'source') !== wantsSource);
}

function parts(modules: readonly Module[], specifier: string): Scope[] {
  return modules.flatMap((module) => {
    const facts = own(module.facts.ambient, specifier);
    return facts ? [blockScope(module, facts, specifier)] : [];
  });
}
