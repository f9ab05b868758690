import { quote } from '../shared/names.js';
import { isAsyncFactory, ownershipOf, takesConsumer } from '../../container/internal.js';
import type { Input, PlanNode } from '../../container/internal.js';
import type { Class } from '../../model/service.js';
import { bracketed, comment, indent, member, pascalCase, propertyKey } from '../shared/code.js';
import type { TypeText } from '../shared/code.js';
import { Expressions, mayBeEmpty, orElse } from './expressions.js';
import type { Position } from './expressions.js';
import { factoryFunctionOf } from './graph.js';
import type { CompiledGraph } from './graph.js';
import type { Literals } from './literal-text.js';
import { builtInId } from './output.js';
import type { Output } from './output.js';
import type { ProjectFiles } from './project-files.js';
import type { TypeNames } from './type-names.js';

/** Statements, and the expression that follows them. Types come late, once every use of a value is known. */
interface Body {
  readonly statements: readonly TypeText[];
  readonly result: TypeText;
}

/** Writes one named function for each node, and an async one beside it where the node has to wait. */
export class ServiceFunctions {
  readonly expressions: Expressions;
  readonly #names = new Map<PlanNode, string>();
  readonly #modules = new Map<Class, string>();
  readonly #locals = new Map<string, string>();

  constructor(
    private readonly output: Output,
    private readonly graph: CompiledGraph,
    private readonly types: TypeNames,
    private readonly files: ProjectFiles,
    private readonly literals: Literals,
  ) {
    this.expressions = new Expressions(output, graph, types, literals, (node) => this.nameOf(node));
  }

  nameOf(node: PlanNode): string {
    if (!this.#names.has(node)) {
      const { names } = this.output;
      const made = [node.class ?? node.service, ...(node.bindings ?? [])].map((type) =>
        type ? this.output.label(type) : '',
      );
      const wanted = `${node.creation ? 'build' : 'create'}${pascalCase(made.join(' '))}`;
      let name = names.take(wanted);
      // The async function's name has to be free as well.
      while (this.graph.awaited.has(node) && names.take(`${name}Async`) !== `${name}Async`)
        name = names.take(wanted);
      this.#names.set(node, name);
    }
    return this.#names.get(node)!;
  }

  /** Works out the bodies of all that have been named, and of all that those name. */
  compose(): TypeText[] {
    const functions: TypeText[] = [];
    for (const [node, name] of this.#names) {
      functions.push(this.#function(node, name, this.#body(node)));
      if (this.graph.awaited.has(node))
        functions.push(this.#function(node, name, this.#asyncBody(node), true));
    }
    for (const [type, name] of this.#modules) {
      const result = (): string => this.output.typed(() => `: ${this.types.ofClass(type)}`);
      functions.push(
        () => `\nfunction ${name}()${result()} {\n  return new ${this.output.reference(type)}();\n}`,
      );
    }
    return functions;
  }

  #function(node: PlanNode, name: string, { statements, result }: Body, awaits = false): TypeText {
    const { output } = this;
    return () => {
      const ending = `${node.awaitsItself && !awaits ? 'throw' : 'return'} ${result()};`;
      const lines = [...statements.map((each) => each()), ending].join('\n');
      const parameter = (own: string, type: TypeText): string =>
        `${mentions(lines, own) ? '' : '_'}${own}${output.typed(type)}`;
      const parameters = [parameter('scope', () => ': Scope')];
      if (node.creation) parameters.push(parameter('args', () => `: ${this.#argumentsType(node)}`));
      if (takesConsumer(node)) parameters.push(parameter('consumer', () => '?: unknown'));
      const returns = output.typed(() =>
        awaits
          ? `: ${output.helper('AsyncSteps')}<${this.#resultType(node)}>`
          : `: ${this.#resultType(node)}`,
      );
      const head = awaits ? `function* ${name}Async` : `${comment(describe(node, output))}\nfunction ${name}`;
      return `\n${head}(${parameters.join(', ')})${returns} {\n${indent(lines)}\n}`;
    };
  }

  #body(node: PlanNode): Body {
    const { output, types } = this;
    const only = (result: TypeText): Body => ({ statements: [], result });
    const id = builtInId(node.class);
    if (node.awaitsItself)
      return only(() => `${output.helper('notReady')}(${quote(output.label(node.service))})`);
    if (node.kind === 'input')
      return only(
        () =>
          `scope.provided?.get(${this.nameOf(node)})${output.typed(() => ` as ${this.#resultType(node)}`)}`,
      );
    if (id) return only(() => `${output.helper('own')}(scope, ${this.#builtIn(node, id)})`);

    const { statements, call } = this.#call(node);
    if (node.lifetime !== 'transient' || ownershipOf(node) !== 'own')
      return { statements, result: () => this.#owned(node, call()) };
    if (this.files.isNeverDisposable(node.class!)) return { statements, result: call };
    // Asked here, the engine sees one class. Asked only inside `own`, it sees all, and is ten times slower.
    const tests = ["'dispose'", output.helper('DISPOSE'), output.helper('ASYNC_DISPOSE')].map(
      (key) => `${key} in made`,
    );
    const made = (): string => `const made${output.typed(() => `: ${types.ofNode(node)}`)} = ${call()};`;
    return {
      statements: [
        ...statements,
        made,
        () => `if (${tests.join(' || ')}) ${output.helper('own')}(scope, made);`,
      ],
      result: () => 'made',
    };
  }

  #builtIn(node: PlanNode, id: string): string {
    if (!this.graph.isInjected(node)) return `${this.output.helper('builtIn')}(${quote(id)})`;
    this.output.imports.builtIn('node:async_hooks', 'AsyncLocalStorage');
    return `${this.output.helper('scopeAccessor')}()`;
  }

  #asyncBody(node: PlanNode): Body {
    const { output } = this;
    const { statements, call } = this.#call(node, 'creation');
    const result = (): string =>
      this.#owned(node, isAsyncFactory(node) ? `yield* ${output.helper('waitFor')}(${call()})` : call());
    if (node.initializers.length === 0) return { statements, result };
    const made = (): string =>
      `const made${output.typed(() => `: ${this.#resultType(node)}`)} = ${result()};`;
    const initializers = node.initializers.map(
      ({ run }) =>
        () =>
          `yield* ${output.helper('initialize')}(scope, made, ${output.reference(run)}, ${this.#awaitingProvider()});`,
    );
    return { statements: [...statements, made, ...initializers], result: () => 'made' };
  }

  #awaitingProvider(): string {
    return `${this.output.helper('providerFor')}(scope, true)`;
  }

  /** The call that makes a node's instance. What it takes is made first where the order needs it. */
  #call(node: PlanNode, awaits?: 'creation'): { statements: TypeText[]; call: TypeText } {
    if (node.kind === 'value') return { statements: [], call: this.#value(node, awaits) };
    const factory = factoryFunctionOf(node);
    const wrap = node.decoration?.wrap;
    if (!factory && !wrap) return this.#construction(node, awaits);

    const { output, expressions } = this;
    const provider = isAsyncFactory(node) ? this.#awaitingProvider() : expressions.provider(node);
    const given = node.inputs.map((input) =>
      expressions.of(input, { node, awaits, name: 'inner', expected: () => 'unknown' }),
    );
    const args = factory
      ? [output.reference(factory), provider, this.literals.text(node.registration!.key), ...given]
      : [output.reference(wrap!), given[0]!, provider, ...given.slice(1)];
    if (factory && takesConsumer(node)) args.push('consumer');
    const helper = output.helper(factory ? 'callFactory' : 'callDecorator');
    const wanted = (): string => (factory ? '' : output.typed(() => `<${this.types.ofNode(node)}>`));
    return { statements: [], call: () => bracketed(`${helper}${wanted()}(`, args, ')') };
  }

  #value(node: PlanNode, awaits: 'creation' | undefined): TypeText {
    const expected = (): string => this.types.ofNode(node);
    const text = this.expressions.of(node.inputs[0]!, { node, awaits, name: 'value', expected });
    return () => text;
  }

  /** The call of a constructor, or of a module's factory method. */
  #construction(node: PlanNode, awaits: 'creation' | undefined): { statements: TypeText[]; call: TypeText } {
    const { output, types } = this;
    const { class: type, bindings, parameters, fields, inputs, registration } = node;
    const method = registration?.kind === 'factory' && !type ? registration.method! : undefined;
    const statements: TypeText[] = [];
    const taken = new Set<string>();
    const hoist = (name: string, text: string, expected?: TypeText): string => {
      const local = this.#local(name, taken);
      statements.push(
        () => `const ${local}${expected ? output.typed(() => `: ${expected()}`) : ''} = ${text};`,
      );
      return local;
    };
    const callee = (): string =>
      `${output.reference(type!)}${output.typed(() => types.argumentsFor(type!, bindings))}`;
    const declared = (): string =>
      method
        ? `Parameters<${types.ofMember(method.class, method.name)}>`
        : `ConstructorParameters<typeof ${callee()}>`;
    const common = { node, awaits, hoist: fields.length > 0 ? hoist : undefined };

    const args = parameters.flatMap(({ name, rest }, at) => {
      const position = { ...common, name: name || 'argument', expected: () => `${declared()}[${at}]` };
      return rest && at === parameters.length - 1
        ? this.#spread(inputs[at]!, position)
        : this.expressions.of(inputs[at]!, position);
    });
    if (method) {
      const module = `${output.helper('singleton')}(scope, ${this.#moduleFunction(method.class)})`;
      // The compiler lets only brackets reach a private method.
      const access =
        output.typeScript && this.files.ofClass(method.class)?.hidden.includes(method.name)
          ? `[${quote(method.name)}]`
          : member(method.name);
      return { statements, call: () => bracketed(`${module}${access}(`, args, ')') };
    }
    const construction = (): string => bracketed(`new ${callee()}(`, args, ')');
    const values = fields.map(({ name }, at) => {
      const expected = (): string => types.ofMember(type!, name, bindings);
      const text = this.expressions.of(inputs[parameters.length + at]!, {
        ...common,
        name,
        expected,
        hoist: undefined,
      });
      return `${propertyKey(name)}: ${hoist(name, text, () => `${expected()} | undefined`)}`;
    });
    if (values.length === 0) return { statements, call: construction };
    return {
      statements,
      call: () => `${output.helper('withFields')}(${construction()}, ${bracketed('{', values, '}')})`,
    };
  }

  /** The arguments of a rest parameter. */
  #spread(input: Input, at: Position): string[] {
    if (input.kind === 'list') return input.items.map((item) => this.expressions.of(item, at));
    const isList =
      input.kind === 'input' ||
      input.kind === 'argument' ||
      (input.kind === 'value' && Array.isArray(input.value));
    if (!isList) return [this.expressions.of(input, at)];
    const list = this.expressions.of(input, { ...at, expected: () => `Array<${at.expected()}>` });
    // As in the container, what is no array is one argument.
    return [input.kind === 'value' ? `...${list}` : `...[(${list}) ?? []].flat()`];
  }

  #owned(node: PlanNode, made: string): string {
    const { output } = this;
    const result = node.kind === 'factory' ? orElse(made, 'undefined') : made;
    const ownership = ownershipOf(node);
    if (!ownership) return result;
    return `${output.helper(ownership)}(scope, ${result}${node.dispose ? `, ${output.reference(node.dispose)}` : ''})`;
  }

  #resultType(node: PlanNode): string {
    return `${this.types.ofNode(node)}${mayBeEmpty(node) ? ' | undefined' : ''}`;
  }

  #argumentsType(layer: PlanNode): string {
    const { node, names, fallbacks } = this.graph.productAround(layer)!;
    const members = names.map((name) => {
      const type = this.types.ofUses(`${this.nameOf(node)} ${name}`);
      return fallbacks.has(name)
        ? `${propertyKey(name)}?: ${type} | undefined`
        : `${propertyKey(name)}: ${type}`;
    });
    return bracketed('{', members, '}');
  }

  #moduleFunction(type: Class): string {
    if (!this.#modules.has(type))
      this.#modules.set(type, this.output.names.take(`create${pascalCase(this.output.label(type))}`));
    return this.#modules.get(type)!;
  }

  /** A name that hides nothing of the file's. Other functions may use it too. */
  #local(wanted: string, taken: Set<string>): string {
    let id = wanted;
    while (taken.has(id)) id += ' ';
    taken.add(id);
    if (!this.#locals.has(id)) this.#locals.set(id, this.output.names.take(wanted));
    return this.#locals.get(id)!;
  }
}

/** Outside strings, which may hold any word. */
function mentions(code: string, name: string): boolean {
  return new RegExp(`(?<![\\w$])(?<![^.]\\.)${name}(?![\\w$:])`).test(code.replace(/'(?:[^'\\]|\\.)*'/g, ''));
}

function describe(node: PlanNode, output: Output): string {
  const { kind, lifetime, inner, creation } = node;
  const nameOf = (each: PlanNode): string =>
    each.class
      ? output.label(each.class)
      : each.kind === 'factory' || each.decoration
        ? each.name
        : output.label(each.service);
  if (kind === 'value') return `${nameOf(node)}: a ready value.`;
  if (kind === 'input') return `${nameOf(node)}: given to each scope.`;
  return `${nameOf(node)}${inner ? `, around ${nameOf(inner)}` : ''}: ${creation ? 'built by a Factory' : lifetime}.`;
}
