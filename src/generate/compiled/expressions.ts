import { quote } from '../shared/names.js';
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
  readonly awaits?: boolean;
  /** It runs when the consumer asks, which may be while it is itself being made. */
  readonly deferred?: boolean;
  /** The name of the task that waits for it, where waits are watched. */
  readonly waiter?: string;
  /** Moves an expression that makes something into a statement of its own, and gives its name. */
  readonly hoist?: (name: string, text: string) => string;
}

/** Whether a node may give nothing. */
export function mayBeEmpty({ kind }: PlanNode): boolean {
  return kind === 'factory' || kind === 'input';
}

export function codeWhenEmpty({ kind }: PlanNode): string {
  return kind === 'input' ? 'missing-scope-input' : 'empty-factory';
}

/** A scope input is kept by `provide`, and may come after a first lookup. */
export function lifetimeOf(node: PlanNode): PlanNode['lifetime'] {
  return node.kind === 'input' ? 'transient' : node.lifetime;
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

  /** A promise of the instance in an array. */
  awaited(node: PlanNode, waiter?: string): string {
    const name = this.functionOf(node);
    const args = ['scope', name, `${name}Async`, ...(waiter && this.graph.mayWaitForItself ? [waiter] : [])];
    return `${this.output.helper(`${node.lifetime}Async`)}(${args.join(', ')})`;
  }

  instance(node: PlanNode, deferred?: boolean): string {
    const name = this.functionOf(node);
    if (node.creation) return `${name}(scope, args)`;
    const lifetime = lifetimeOf(node);
    return lifetime === 'transient' && !deferred
      ? `${name}(scope)`
      : `${this.output.helper(lifetime)}(scope, ${name})`;
  }

  of(input: Input, at: Position): string {
    const { output } = this;
    const part =
      (key: string): TypeText =>
      () =>
        `${output.helper('Part')}<${at.expected()}, ${key}>`;
    const later = { ...at, awaits: false, deferred: true, hoist: undefined };
    const hoisted = (text: string): string => at.hoist?.(at.name, text) ?? text;
    const holder = this.graph.mayWaitForItself && at.node.awaitsItself;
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
        return `${output.helper('later')}(scope, () => ${arrowBody(this.of(input.of, { ...later, expected }))})`;
      }
      case 'lazy':
        return `${output.helper('lazy')}(scope, () => ${arrowBody(this.of(input.of, { ...later, expected: part("'value'") }))})`;
      case 'promise': {
        const expected = (): string => `Awaited<${at.expected()}>`;
        const inside = arrowBody(this.of(input.of, { ...later, expected, awaits: true, waiter: 'waiter' }));
        const waits = partsOfInput(input).some(
          (each) => each.kind === 'node' && this.graph.awaited.has(each.node),
        );
        const resolve =
          waits && this.graph.mayWaitForItself
            ? `() => ${output.helper('watched')}(${holder ? 'task' : 'undefined'}, async (waiter) => ${inside})`
            : `async () => ${inside}`;
        return hoisted(`${output.helper('promised')}(${resolve})`);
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
        this.inputs.set(input.name, this.inputs.get(input.name) || !input.absent);
        this.types.noteUse(`input ${input.name}`, at.expected);
        return `scope.inputs${member(input.name)}${input.absent?.value === null ? ' ?? null' : ''}`;
      case 'value':
        return at.node.kind === 'value'
          ? this.literals.text(input.value)
          : this.literals.shared(input.value, at.name, at.expected);
      case 'provider':
        return holder ? `${output.helper('providerFor')}(scope, task)` : 'scope.provider';
      case 'derived':
        throw new TypeError('A derived input is refused before anything is written.');
    }
  }

  #node({ node, absent }: Input & { kind: 'node' }, at: Position): string {
    this.types.noteUse(node, at.expected);
    const text =
      at.awaits && this.graph.awaited.has(node)
        ? `(await ${this.awaited(node, at.waiter)})[0]`
        : this.instance(node, at.deferred);
    if (!mayBeEmpty(node)) return text;
    if (absent) return absent.value === null ? `${text} ?? null` : text;
    const code = node.kind === 'input' ? `, ${quote(codeWhenEmpty(node))}` : '';
    return `${this.output.helper('required')}(${text}, ${quote(this.output.label(node.service))}${code})`;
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

function mayBeUndefined(input: Input): boolean {
  if (input.kind === 'value') return input.value === undefined;
  if (input.kind === 'node') return mayBeEmpty(input.node) && input.absent !== undefined;
  return input.kind === 'argument' || (input.kind === 'input' && input.absent !== undefined);
}

function arrowBody(text: string): string {
  return text.startsWith('{') ? `(${text})` : text;
}
