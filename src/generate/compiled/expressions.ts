import { quote } from '../shared/names.js';
import { takesConsumer } from '../../container/internal.js';
import type { Input, PlanNode } from '../../container/internal.js';
import { bracketed, member, propertyKey } from '../shared/code.js';
import type { TypeText } from '../shared/code.js';
import { partsOfInput } from './graph.js';
import type { CompiledGraph } from './graph.js';
import type { Literals } from './literal-text.js';
import type { Output } from './output.js';
import type { TypeNames } from './type-names.js';

/** Where in a function an expression stands. */
export interface Position {
  /** The node whose function it is. */
  readonly node: PlanNode;
  readonly expected: TypeText;
  /** The parameter or property, to name a constant after. */
  readonly name: string;
  /** Set inside a generator: one that makes a service, or one that is a lookup of its own. */
  readonly awaits?: 'creation' | 'lookup';
  /** Moves an expression that makes something into a statement of its own, and gives its name. */
  readonly hoist?: (name: string, text: string) => string;
}

/** Whether a node may give nothing. */
export function mayBeEmpty({ kind }: PlanNode): boolean {
  return kind === 'factory' || kind === 'function-decorator' || kind === 'input';
}

/** Writes the inputs of a plan as expressions. */
export class Expressions {
  /** The names of the `input()`s, and whether any use needs each. */
  readonly inputs = new Map<string, boolean>();

  constructor(
    private readonly output: Output,
    private readonly graph: CompiledGraph,
    private readonly types: TypeNames,
    private readonly literals: Literals,
    private readonly functionOf: (node: PlanNode) => string,
  ) {}

  /** The helper that gives a node's instance from its function. */
  lifetimeOf(node: PlanNode): string {
    // A scope input is kept by `provide`, and may come after a first lookup.
    const lifetime = node.kind === 'input' ? 'transient' : node.lifetime;
    return this.output.helper(
      lifetime === 'transient' && this.graph.callingBack.has(node) ? 'guarded' : lifetime,
    );
  }

  /** The steps that give an async node's instance. */
  steps(node: PlanNode, consumer?: string): string {
    const name = this.functionOf(node);
    const createAsync = this.graph.awaited.has(node) ? `${name}Async` : consumer && 'undefined';
    return `${this.output.helper(`${node.lifetime}Async`)}(${['scope', name, createAsync, consumer].filter(Boolean).join(', ')})`;
  }

  /** A lookup takes steps for every async node, as the container does, so that both pause at the same points. */
  instance(node: PlanNode, awaits?: Position['awaits'], consumer?: string): string {
    if (awaits === 'lookup' ? node.async : awaits && this.graph.awaited.has(node))
      return `yield* ${this.steps(node, consumer)}`;
    const name = this.functionOf(node);
    if (node.creation) return `${name}(scope, args)`;
    const rest = consumer ? `, ${consumer}` : '';
    const isDirect =
      node.kind === 'input' || (node.lifetime === 'transient' && !this.graph.callingBack.has(node));
    return isDirect ? `${name}(scope${rest})` : `${this.lifetimeOf(node)}(scope, ${name}${rest})`;
  }

  /** The provider that a node's constructor or synchronous function gets. */
  provider(node: PlanNode): string {
    return this.graph.forAsyncCode.has(node)
      ? `${this.output.helper('providerFor')}(scope)`
      : 'scope.provider';
  }

  of(input: Input, at: Position): string {
    const { output } = this;
    const part =
      (key: string): TypeText =>
      () =>
        `${output.helper('Part')}<${at.expected()}, ${key}>`;
    const later = { ...at, awaits: undefined, hoist: undefined };
    const hoisted = (text: string): string => at.hoist?.(at.name, text) ?? text;
    switch (input.kind) {
      case 'node':
        return hoisted(this.#node(input, at));
      case 'list':
        return bracketed(
          '[',
          input.items.map((item, index) => this.of(item, { ...at, expected: part(`${index}`) })),
          ']',
        );
      case 'object': {
        const properties = input.items.map((item, index) => {
          const name = input.names[index] as string;
          return `${propertyKey(name)}: ${this.of(item, { ...at, name, expected: part(quote(name)) })}`;
        });
        const object = bracketed('{', properties, '}');
        return input.items.some(mayBeUndefined) ? `${output.helper('defined')}(${object})` : object;
      }
      case 'function': {
        const expected = (): string => `ReturnType<NonNullable<${at.expected()}>>`;
        return this.#later(input.of, { ...later, expected });
      }
      case 'lazy':
        return `${output.helper('lazy')}(${this.#later(input.of, { ...later, expected: part("'value'") })})`;
      case 'promise': {
        const expected = (): string => `Awaited<${at.expected()}>`;
        const inside = this.of(input.of, { ...later, expected, awaits: 'lookup' });
        const promise = hasAsyncNode(input)
          ? `${output.helper('lookUp')}(scope, function* () { return ${inside}; })`
          : `(async () => ${arrowBody(inside)})()`;
        return hoisted(`${output.helper('promised')}(${promise})`);
      }
      case 'keyed': {
        const expected = (): string => `ReturnType<NonNullable<${at.expected()}>['get']>`;
        const choices = this.graph
          .choicesOf(input.type)
          .map(
            ([key, node]) =>
              `[${this.literals.text(key)}, () => ${this.#node({ kind: 'node', node }, { ...later, expected })}]`,
          );
        return `${output.helper('keyed')}(scope, ${quote(output.label(input.type))}, ${bracketed('[', choices, ']')})`;
      }
      case 'factory': {
        const { node, names, fallbacks } = this.graph.productOf(input)!;
        const needs = names.map((name) => `[${quote(name)}, ${!fallbacks.has(name)}]`);
        return `${output.helper('factory')}(scope, ${this.functionOf(node)}, ${bracketed('[', needs, ']')})`;
      }
      case 'argument':
        return this.#argument(input.name, at);
      case 'input':
        return this.#input(input, at) + (input.absent?.value === null ? ' ?? null' : '');
      case 'value':
        return at.node.kind === 'value'
          ? this.literals.text(input.value)
          : this.literals.shared(input.value, at.name, at.expected);
      case 'provider':
        return this.provider(at.node);
      case 'derived':
        throw new TypeError('A derived input is refused before anything is written.');
    }
  }

  #input({ name, absent }: Input & { kind: 'input' }, at: Position): string {
    const exported = this.literals.exportedArgument(name);
    if (exported)
      return absent ? exported : `${this.output.helper('requiredArgument')}(${exported}, ${quote(name)})`;
    this.inputs.set(name, this.inputs.get(name) || !absent);
    this.types.noteUse(`input ${name}`, at.expected);
    return `scope.runtime.inputs${member(name)}`;
  }

  #later(input: Input, at: Position): string {
    const resolve = `() => ${arrowBody(this.of(input, at))}`;
    const mayWait = partsOfInput(input).some((each) => each.kind === 'promise' && hasAsyncNode(each));
    return `${this.output.helper('later')}(scope, ${mayWait ? `${this.output.helper('withCaller')}(${resolve})` : resolve})`;
  }

  #node({ node, absent, inner, consumer }: Input & { kind: 'node' }, at: Position): string {
    this.types.noteUse(node, at.expected);
    // A decorator passes its own consumer on to what it wraps.
    const told = !takesConsumer(node)
      ? undefined
      : inner
        ? 'consumer'
        : consumer && this.output.reference(consumer);
    const text = this.instance(node, at.awaits, told);
    if (!mayBeEmpty(node)) return text;
    if (absent) return absent.value === null ? orElse(text, 'null') : text;
    const isInput = node.kind === 'input' ? ', true' : '';
    return `${this.output.helper('required')}(${text}, ${quote(this.output.label(node.service))}${isInput})`;
  }

  #argument(name: string, at: Position): string {
    const product = this.graph.productAround(at.node)!;
    const fallback = product.fallbacks.get(name);
    const given = `args${member(name)}`;
    this.types.noteUse(`${this.functionOf(product.node)} ${name}`, at.expected);
    if (!fallback || (fallback.kind === 'value' && fallback.value === undefined)) return given;
    return `${given} === undefined ? ${this.of(fallback, { ...at, hoist: undefined })} : ${given}`;
  }
}

/** `yield*` binds more loosely than `??`. */
export function orElse(text: string, fallback: string): string {
  return `${text.startsWith('yield') ? `(${text})` : text} ?? ${fallback}`;
}

function hasAsyncNode(input: Input): boolean {
  return partsOfInput(input).some((each) => each.kind === 'node' && each.node.async);
}

function mayBeUndefined(input: Input): boolean {
  if (input.kind === 'value') return input.value === undefined;
  if (input.kind === 'node') return mayBeEmpty(input.node) && input.absent !== undefined;
  return input.kind === 'argument' || (input.kind === 'input' && input.absent !== undefined);
}

function arrowBody(text: string): string {
  return text.startsWith('{') ? `(${text})` : text;
}
