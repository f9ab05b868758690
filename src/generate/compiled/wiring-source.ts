import { anyOf, gives, meaningsOf, partsOf, propertiesOf, readsEnvironment } from './literals.js';
import type { Verdict, Written } from './literals.js';
import { nameIn, nodesIn } from './source-file.js';
import type { Node, SourceFile } from './source-file.js';

interface Call extends Written {
  readonly name: string;
  readonly args: readonly Node[];
}

/** Where the wiring gives a value. Without a name it may give any, as `...config` does. */
interface Site extends Written {
  readonly name?: string;
  readonly branches?: boolean;
}

/** The calls and marks that take options. */
const WITH_OPTIONS =
  /^(add(Singleton|Scoped|Transient|Value|Factory|AsyncFactory)|override|decorate|tryDecorate|decoratedBy|service|factory)$/;

/** What the files that describe the wiring say, by their syntax alone. No value is ever taken from a run. */
export class WiringSource {
  readonly #calls: Call[];
  readonly #options: Site[];
  readonly #arguments: Site[];
  readonly #values: Site[];
  #literals: Set<unknown> | undefined;

  constructor(private readonly files: readonly SourceFile[]) {
    this.#calls = files.flatMap((file) =>
      file.nodes.flatMap((node) =>
        node.type === 'CallExpression'
          ? { file, node, name: nameIn(node.callee) ?? '', args: node.arguments }
          : [],
      ),
    );
    const optionsOf = ({ file, args }: Call): Site[] =>
      args.length > 0 ? sitesIn({ file, node: args.at(-1)! }).filter((site) => site.name) : [];
    const statics = files.flatMap((file) =>
      file.nodes.flatMap((node): Site[] => {
        if (node.type !== 'PropertyDefinition' || !node.value) return [];
        const written = { file, node: node.value };
        if (nameIn(node) === 'factories') return sitesIn(written).flatMap((site) => sitesIn(site));
        if (nameIn(node) === 'when' && node.static) return [{ ...written, name: 'when' }];
        return nameIn(node) === 'service' && node.static ? sitesIn(written) : [];
      }),
    );
    const withOptions = this.#calls.filter(
      ({ name, args }) => WITH_OPTIONS.test(name) && (name !== 'addValue' || args[2]),
    );
    this.#options = [...withOptions.flatMap(optionsOf), ...statics];
    const overrides = this.#named('override').flatMap((call) =>
      call.args[1] ? sitesIn({ ...call, node: call.args[1] }).map((site) => ({ site, call })) : [],
    );
    this.#arguments = [
      ...this.#argumentsOf('withArguments', -1),
      ...this.#options.filter(({ name }) => name === 'args'),
      ...overrides.flatMap(({ site }) => (site.name === 'args' ? site : [])),
    ].flatMap(namedArgumentsIn);
    this.#values = [
      ...this.#named('addValue').flatMap((call) =>
        call.args[1] ? { ...call, node: call.args[1], name: serviceIn(call) } : [],
      ),
      ...overrides.flatMap(({ site, call }) =>
        site.name === 'value' ? { ...site, name: serviceIn(call) } : [],
      ),
    ];
  }

  /** Whether a named argument's value is a literal. */
  argument(name: string, value: unknown): Verdict {
    const sites = this.#arguments.filter((site) => (site.name ?? name) === name);
    return anyOf(sites.map((site) => (site.name === undefined ? site : gives(site, value, site.branches))));
  }

  /** Whether a ready value is a literal. A token's variable may have another name than the token, hence `others`. */
  value(service: string, others: readonly string[], value: unknown): Verdict {
    const named = this.#values.filter(({ name }) => name === service);
    const sites = named.length > 0 ? named : this.#values.filter(({ name }) => !others.includes(name!));
    return anyOf(sites.map((site) => gives(site, value)));
  }

  /** Whether a key is written somewhere, other than as the default of a variable of the environment. */
  hasKey(key: unknown): boolean {
    this.#literals ??= new Set(
      this.files.flatMap((file) => {
        const defaults = file.nodes.filter(
          (node) => node.type === 'LogicalExpression' && readsEnvironment({ file, node }),
        );
        const doubtful = new Set(defaults.flatMap(nodesIn));
        return file.nodes.filter((node) => !doubtful.has(node)).flatMap(literalsIn);
      }),
    );
    return this.#literals.has(key);
  }

  /** Whether a function given to `withKey` may have made the key from its own literals and a class's name or file. */
  isKeyFrom(key: string, nameAndFile: string): boolean {
    return this.#argumentsOf('withKey', 0).some((written) => {
      if (!meaningsOf(written).every(isFunction)) return false;
      const texts = partsOf(written)
        .flatMap(literalsIn)
        .filter((each) => typeof each === 'string' && each !== '');
      const rest = texts.reduce<string>((left, text) => left.replaceAll(text as string, ' '), key);
      const isKnown = (word: string): boolean => nameAndFile.toLowerCase().includes(word.toLowerCase());
      return [key, rest].some((text) => text.split(/[^\p{L}\p{N}]+/u).every(isKnown));
    });
  }

  /** The keys and conditions that read the environment, and so would differ from one machine to the next. */
  fromEnvironment(what: 'key' | 'when'): Written[] {
    const given =
      what === 'when'
        ? this.#argumentsOf('when', 0)
        : [...this.#argumentsOf('withKey', 0), ...this.#argumentsOf('keyed', 1)];
    return [...given, ...this.#options.filter(({ name }) => name === what)].filter(readsEnvironment);
  }

  /** Where an option of `scan()` is given anything but a literal. */
  computedOption(option: 'config' | 'profiles'): Written[] {
    return this.#argumentsOf('scan', 1)
      .flatMap((options) => sitesIn(options))
      .filter(
        (site) =>
          site.name === option && (readsEnvironment(site) || takesImport(site) || partsOf(site).some(isCall)),
      );
  }

  /** The likeliest call of these names for a service, to show as the place of a refusal. */
  callFor(service: string, ...names: string[]): Written | undefined {
    const calls = this.#calls.filter(({ name }) => names.includes(name));
    const call = calls.find((each) => serviceIn(each) === service) ?? calls[0];
    return call && { file: call.file, node: call.args[0] ?? call.node };
  }

  optionNamed(option: string): Written | undefined {
    return this.#options.find(({ name }) => name === option);
  }

  /** Where a class of this name is declared. */
  declarationOf(name: string): Written | undefined {
    const all = this.files.flatMap((file) => file.nodes.map((node) => ({ file, node })));
    return all.find(({ node }) => 'id' in node && node.id && nameIn(node.id) === name);
  }

  /** The names in `input('…')`, whether the plan uses them or not. */
  get inputs(): string[] {
    return this.#argumentsOf('input', 0).flatMap(({ node }) =>
      node.type === 'Literal' ? String(node.value) : [],
    );
  }

  #named(name: string): Call[] {
    return this.#calls.filter((call) => call.name === name);
  }

  #argumentsOf(name: string, position: number): Written[] {
    return this.#named(name).flatMap(({ file, args }) =>
      args.at(position) ? { file, node: args.at(position)! } : [],
    );
  }
}

function sitesIn(written: Written, branches?: boolean): Site[] {
  return propertiesOf(written, branches).map((each) => ({ ...each, file: written.file, branches }));
}

/** Those of an object, or of what a function gives for each class. */
function namedArgumentsIn(written: Written): Site[] {
  const { file } = written;
  return meaningsOf(written).flatMap((node) => {
    if (!isFunction(node)) return sitesIn({ file, node });
    const results =
      node.body!.type === 'BlockStatement'
        ? nodesIn(node.body!).flatMap((each) => (each.type === 'ReturnStatement' && each.argument) || [])
        : [node.body!];
    const tests = nodesIn(node).flatMap((each) => ('test' in each && each.test) || []);
    const doubtful = tests.find((test) => readsEnvironment({ file, node: test }));
    return doubtful
      ? { file, node: doubtful }
      : results.flatMap((result) => sitesIn({ file, node: result }, true));
  });
}

/** `Database` in `addValue(Database, …)`, and `Port` in `addValue(contract('Port'), …)`. */
function serviceIn({ args: [service] }: Call): string | undefined {
  return service && nameIn(service.type === 'CallExpression' ? (service.arguments[0] ?? service) : service);
}

/** The members of an enum count up by themselves. */
function literalsIn(node: Node): unknown[] {
  if (node.type === 'TSEnumBody') return [...node.members.keys()];
  if (node.type === 'TemplateElement') return [node.value.cooked];
  if (node.type !== 'Literal') return [];
  return typeof node.value === 'number' ? [node.value, -node.value] : [node.value];
}

/** Whether it reads an imported name, which may hold anything. Calling one, as in `kebab(name)`, does not count. */
function takesImport(written: Written): boolean {
  const parts = partsOf(written);
  const callees = new Set(parts.flatMap((part): Node[] => (isCall(part) ? [part.callee] : [])));
  const imported = written.file.nodes.flatMap((node) =>
    node.type === 'ImportDeclaration' ? node.specifiers.map((each) => each.local.name) : [],
  );
  return parts.some(
    (part) =>
      part.type === 'Identifier' &&
      (part.name === 'require' || (imported.includes(part.name) && !callees.has(part))),
  );
}

function isCall(node: Node): node is Node & { callee: Node } {
  return node.type === 'CallExpression';
}

function isFunction(node: Node): node is Node & { body: Node | null } {
  return node.type === 'ArrowFunctionExpression' || node.type === 'FunctionExpression';
}
