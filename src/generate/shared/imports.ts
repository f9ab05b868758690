import type { Dialect } from './dialect.js';
import type { Import } from './import-finder.js';
import { isIdentifier, quote } from './names.js';
import type { Names } from './names.js';
import { bracketed, member } from './code.js';

const IGNORE = '// @ts-ignore';

/** What the file takes from one module. */
interface ImportedModule {
  typed: boolean;
  /** Local names, by export. */
  readonly named: Map<string, string>;
  readonly types: Map<string, string>;
  /** The whole module: as a namespace, or as what it assigned to `module.exports`. */
  namespace?: string;
  assigned?: string;
}

/** How the file refers to an imported class or token. */
export interface Binding {
  readonly text: string;
  /** False for a constant, which names no type. */
  readonly isType: boolean;
}

/** The import statements of a compiled file. Only what is asked for is imported. */
export class Imports {
  readonly #modules = new Map<string, ImportedModule>();
  readonly #bindings = new Map<unknown, Binding>();
  readonly #constants: string[] = [];
  #needsInterop = false;

  /** `found` is in the order of loading, since files that import each other may work in no other. */
  constructor(
    private readonly found: ReadonlyMap<unknown, Import>,
    private readonly dialect: Dialect,
    private readonly names: Names,
  ) {
    for (const { specifier, typed } of found.values()) this.#module(specifier, typed);
  }

  has(value: unknown): boolean {
    return this.found.has(value);
  }

  value(value: unknown, name: string): Binding {
    let binding = this.#bindings.get(value);
    if (!binding) this.#bindings.set(value, (binding = this.#bind(this.found.get(value)!, name)));
    return binding;
  }

  type(specifier: string, [first, ...members]: readonly string[], name: string): string {
    const { types } = this.#module(specifier, true);
    if (!types.has(first!)) types.set(first!, this.names.take(first === 'default' ? name : first!));
    return [types.get(first!), ...members].join('.');
  }

  /** One of Node's own, under its own name. */
  builtIn(specifier: string, name: string): void {
    this.#module(specifier, false).named.set(name, name);
  }

  print(): string[] {
    const statements = [...this.#modules].flatMap(([specifier, module]) =>
      this.#statements(quote(specifier), module),
    );
    return [
      ...statements,
      ...(this.#needsInterop ? ['', ...printInterop(this.dialect)] : []),
      ...(this.#constants.length > 0 ? ['', ...this.#constants] : []),
    ];
  }

  #module(specifier: string, typed: boolean): ImportedModule {
    if (!this.#modules.has(specifier))
      this.#modules.set(specifier, { typed, named: new Map(), types: new Map() });
    return this.#modules.get(specifier)!;
  }

  #bind({ specifier, path, interop, typed }: Import, ownName: string): Binding {
    const { commonJs, typeScript } = this.dialect;
    const module = this.#module(specifier, typed);
    const [first, ...members] = path;
    const name = (path.at(-1) ?? 'default') === 'default' ? ownName : path.at(-1)!;
    if (first === undefined && (commonJs || !typeScript))
      return { text: (module.assigned ??= this.names.take(name)), isType: true };
    if (first && isIdentifier(first) && (commonJs ? first !== 'default' : !interop)) {
      if (!module.named.has(first))
        module.named.set(first, this.names.take(members.length > 0 ? first : name));
      return {
        text: module.named.get(first) + members.map(member).join(''),
        isType: !commonJs && members.every(isIdentifier),
      };
    }
    const text = this.names.take(name);
    const whole = (module.namespace ??= this.names.take(`${text}Module`));
    const isWhole = (first ?? 'default') === 'default';
    const inside = isWhole ? members : path;
    // Without esModuleInterop, the compiler refuses a namespace for a module that is itself a class.
    if (first === undefined) module.typed = false;
    // What a default export is, to the compiler, depends on its settings.
    const holder = isWhole ? `Exported<typeof ${whole}>` : `typeof ${whole}`;
    const type = typeScript ? ` as ${holder}${inside.map((each) => `[${quote(each)}]`).join('')}` : '';
    const exportedType = 'type Exported<T> = T extends { default: infer Inner } ? Exported<Inner> : T;';
    if (typeScript && isWhole && !this.#constants.includes(exportedType))
      this.#constants.unshift(exportedType);
    this.#constants.push(`const ${text} = exported(${[whole, ...inside.map(quote)].join(', ')})${type};`);
    this.#needsInterop = true;
    return { text, isType: false };
  }

  #statements(from: string, { typed, named, types, namespace, assigned }: ImportedModule): string[] {
    const { commonJs, typeScript } = this.dialect;
    const list = (locals: Map<string, string>, as: string): string[] =>
      [...locals].map(([name, local]) => (name === local ? name : `${name}${as}${local}`));
    const statement = (text: string): string[] => (typeScript && !typed ? [IGNORE, text] : [text]);
    const required = (name: string): string[] =>
      statement(`${typeScript ? 'import' : 'const'} ${name} = require(${from});`);
    const lines =
      types.size > 0 ? [`import type ${bracketed('{', list(types, ' as '), '}')} from ${from};`] : [];
    if (commonJs) {
      const whole =
        namespace ??
        (typeScript && named.size > 0 ? this.names.take(`${[...named.values()][0]}Module`) : undefined);
      for (const name of [assigned, whole]) if (name) lines.push(...required(name));
      if (named.size > 0)
        lines.push(`const { ${list(named, ': ').join(', ')} } = ${whole ?? `require(${from})`};`);
      return lines;
    }
    const others = new Map([...named].filter(([name]) => name !== 'default'));
    const clauses = [
      named.get('default') ?? assigned,
      others.size > 0 && `{ ${list(others, ' as ').join(', ')} }`,
    ].filter(Boolean);
    if (clauses.length > 0) lines.push(...statement(`import ${clauses.join(', ')} from ${from};`));
    if (namespace) lines.push(...statement(`import * as ${namespace} from ${from};`));
    return lines;
  }
}

export function printInterop({ typeScript }: Dialect): string[] {
  const typed = (annotation: string): string => (typeScript ? annotation : '');
  return [
    '// Runtimes and bundlers put the exports of a CommonJS module at different depths.',
    '// prettier-ignore',
    `function exported(from${typed(': any')}, ...path${typed(': string[]')})${typed(': unknown')} {`,
    '  return [from, from.default, from.default?.default]',
    '    .map((holder) => path.reduce((outer, name) => outer?.[name], holder))',
    "    .find((value) => typeof value === 'function' || value?.['~scanwire']);",
    '}',
  ];
}
