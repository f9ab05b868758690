import { basename } from 'node:path';
import { stemOf } from '../../project/module-names.js';
import { remember } from '../../reader/link/graph.js';
import { bracketed, member } from './code.js';
import type { Dialect } from './dialect.js';
import type { Import } from './import-finder.js';
import { EXPORTED_TYPE, defaultDepthOf, printInterop } from './interop.js';
import type { InteropHelper } from './interop.js';
import { isIdentifier, quote } from './names.js';
import type { Names } from './names.js';

/** What the file takes from one module. */
interface ImportedModule {
  typed: boolean;
  /** Local names, by export. */
  readonly named: Map<string, string>;
  readonly types: Map<string, string>;
  /** The local name of the whole module: its namespace, or what `require` gives. */
  whole?: string;
}

/** How the file names an imported value. */
interface ImportedName {
  /** An identifier, perhaps with members. It may follow `typeof` and `new`. */
  readonly text: string;
  /** Whether the text also names a type: that of a class's instances. */
  readonly isType: boolean;
}

/** The way from an import statement to a value: `root`, perhaps through a helper, and then `members`. */
interface Access {
  readonly root: string;
  readonly call?: { readonly helper: InteropHelper; readonly argument?: string };
  readonly members: readonly string[];
}

/** The import statements of a catalog or of compiled wiring. Only what is asked for is imported. */
export class Imports {
  readonly #modules = new Map<string, ImportedModule>();
  readonly #names = new Map<unknown, ImportedName>();
  readonly #helpers = new Set<string>();
  readonly #constants: string[] = [];

  /** `found` is in the order of loading, since files that import each other may work in no other. */
  constructor(
    private readonly found: ReadonlyMap<unknown, Import>,
    private readonly dialect: Dialect,
    private readonly names: Names,
  ) {
    for (const { specifier, typed } of found.values()) this.#module(specifier, typed);
  }

  /** Whether the statements hold `any`, `require` or `@ts-ignore`, to which linters object. */
  get offendsLinters(): boolean {
    const ignores = this.dialect.typeScript && [...this.#modules.values()].some(({ typed }) => !typed);
    return ignores || this.#helpers.size > 0;
  }

  has(value: unknown): boolean {
    return this.found.has(value);
  }

  /** `name` becomes the local name of a default export. */
  value(value: unknown, name: string): ImportedName {
    return remember(this.#names, value, () => this.#name(value, name));
  }

  /** An expression to evaluate after loading. Unlike a constant, it sees what an import cycle defines late. */
  lateValue(value: unknown, name: string): string {
    const access = this.#access(value, name);
    if (!this.dialect.commonJs) return this.#expression(access);
    const again = `() => require(${quote(this.found.get(value)!.specifier)})`;
    return this.#expression({ ...access, root: `${this.#helper('reloaded')}(${access.root}, ${again})` });
  }

  /** The type of a value. Adds no code. */
  typeOf(value: unknown, name: string): string {
    const { root, call, members } = this.#access(value, name);
    const indexes = members.map((each) => `[${quote(each)}]`).join('');
    if (!call) return `typeof ${root}${members.map(member).join('')}`;
    if (call.helper === 'exported') return `(typeof ${root})[${call.argument}]${indexes}`;
    // The compiler cannot tell the value's own "default" from that of a module.
    if (Number(call.argument) > 0) return 'any';
    this.#helpers.add(EXPORTED_TYPE);
    return `Exported<Exported<typeof ${root}>>${indexes}`;
  }

  type(specifier: string, [first, ...members]: readonly string[], name: string): string {
    const local = this.#local(this.#module(specifier, true).types, first!, name);
    return [local, ...members].join('.');
  }

  /** Imports an export of a Node module, without renaming it. */
  builtIn(specifier: string, name: string): void {
    const module = this.#module(specifier, false);
    if (module.named.has(name)) return;
    module.named.set(name, name);
    if (this.dialect.commonJs) this.#constants.push(`const { ${name} } = ${this.#whole(specifier)};`);
  }

  print(): string[] {
    return [
      ...[...this.#modules].flatMap(([specifier, module]) => this.#statements(quote(specifier), module)),
      ...[...this.#helpers].flatMap((helper) => ['', helper]),
      ...(this.#constants.length > 0 ? ['', ...this.#constants] : []),
    ];
  }

  #module(specifier: string, typed: boolean): ImportedModule {
    return remember(this.#modules, specifier, () => ({ typed, named: new Map(), types: new Map() }));
  }

  #local(locals: Map<string, string>, exported: string, ownName: string): string {
    return remember(locals, exported, () => this.names.take(exported === 'default' ? ownName : exported));
  }

  #whole(specifier: string, name = `${basename(stemOf(specifier))}Module`): string {
    return (this.#modules.get(specifier)!.whole ??= this.names.take(name));
  }

  #helper(helper: InteropHelper): string {
    this.#helpers.add(printInterop(helper, this.dialect.typeScript));
    return helper;
  }

  #name(value: unknown, ownName: string): ImportedName {
    const { path, typed, isClass } = this.found.get(value)!;
    const access = this.#access(value, ownName);
    const expression = this.#expression(access);
    if (!access.call && access.members.every(isIdentifier))
      return { text: expression, isType: isClass && typed };
    const text = this.names.take((path.at(-1) ?? 'default') === 'default' ? ownName : path.at(-1)!);
    const type = this.dialect.typeScript && typed ? `: ${this.typeOf(value, ownName)}` : '';
    this.#constants.push(`const ${text}${type} = ${expression};`);
    return { text, isType: false };
  }

  #access(value: unknown, ownName: string): Access {
    const { specifier, path, interop } = this.found.get(value)!;
    const { commonJs } = this.dialect;
    const module = this.#modules.get(specifier)!;
    const [first, ...members] = path;
    if (commonJs && first === undefined) return { root: this.#whole(specifier, ownName), members };
    if (!commonJs && !interop && first !== undefined && isIdentifier(first))
      return { root: this.#local(module.named, first, ownName), members };

    const root = this.#whole(specifier);
    if (first !== undefined && first !== 'default') {
      if (commonJs || !interop) return { root, members: path };
      return { root, call: { helper: 'exported', argument: quote(first) }, members };
    }
    // Without esModuleInterop, the compiler refuses a namespace for a module that is itself a class.
    if (first === undefined) module.typed = false;
    const depth = members.length > 0 ? undefined : defaultDepthOf(value);
    return { root, call: { helper: 'defaultOf', argument: depth?.toString() }, members };
  }

  #expression({ root, call, members }: Access): string {
    const holder = call
      ? `${this.#helper(call.helper)}(${root}${call.argument ? `, ${call.argument}` : ''})`
      : root;
    return holder + members.map(member).join('');
  }

  #statements(from: string, { typed, named, types, whole }: ImportedModule): string[] {
    const { commonJs, typeScript } = this.dialect;
    const list = (locals: Iterable<[string, string]>): string[] =>
      [...locals].map(([name, local]) => (name === local ? name : `${name} as ${local}`));
    const others = list([...named].filter(([name]) => name !== 'default'));
    const clauses = [named.get('default'), others.length > 0 && `{ ${others.join(', ')} }`].filter(Boolean);
    const statements = commonJs
      ? [whole && `${typeScript ? 'import' : 'const'} ${whole} = require(${from});`]
      : [
          clauses.length > 0 && `import ${clauses.join(', ')} from ${from};`,
          whole && `import * as ${whole} from ${from};`,
        ];
    return [
      ...(types.size > 0 ? [`import type ${bracketed('{', list(types), '}')} from ${from};`] : []),
      ...statements.flatMap((text) => (!text ? [] : typeScript && !typed ? ['// @ts-ignore', text] : text)),
    ];
  }
}
