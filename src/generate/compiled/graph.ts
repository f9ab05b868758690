import { innermost } from '../../container/internal.js';
import type { Input, Plan, PlanNode } from '../../container/internal.js';
import { append } from '../../model/lists.js';
import type { FactoryRegistration } from '../../model/registration.js';
import type { TypeRef } from '../../model/service.js';
import type { LookupRow } from './lookups.js';

type FactoryInput = Extract<Input, { kind: 'factory' }>;

/** What a `Factory` builds. */
export interface Product {
  /** The outermost layer. */
  readonly node: PlanNode;
  readonly names: readonly string[];
  /** For each argument that may be left out, what its parameter gets then. */
  readonly fallbacks: ReadonlyMap<string, Input>;
}

/** An input and all inside it. */
export function partsOfInput(input: Input): Input[] {
  const inside = 'items' in input ? input.items : 'of' in input ? [input.of] : [];
  return [input, ...inside.flatMap(partsOfInput)];
}

/** The part of a plan that a compiled file holds: what its lookups and its start can reach. */
export class CompiledGraph {
  readonly nodes: ReadonlySet<PlanNode>;
  /** What `createProvider` makes, in order. */
  readonly start: readonly PlanNode[];
  /** The nodes that need an async function. All others find what is async beneath them made already. */
  readonly awaited: ReadonlySet<PlanNode>;
  /** The nodes that can look services up while they are made, themselves or through what they take. */
  readonly callingBack: ReadonlySet<PlanNode>;
  /** The nodes with an async factory or an initializer, and their transients. Their providers tell who asks. */
  readonly forAsyncCode: ReadonlySet<PlanNode>;
  readonly #products = new Map<PlanNode, Product>();

  constructor(
    readonly plan: Plan,
    readonly lookups: readonly LookupRow[],
  ) {
    this.start = plan.startOrder();
    this.nodes = this.#reach([
      ...lookups.flatMap(({ answer }) => (isNode(answer) ? answer : [])),
      ...this.start,
    ]);
    this.awaited = this.#findAwaited();
    this.callingBack = this.#findCallingBack();
    this.forAsyncCode = this.#findForAsyncCode();
  }

  isInjected(node: PlanNode): boolean {
    return this.hasInput(this.nodes, (input) => input.kind === 'node' && input.node === node);
  }

  /** Every input of a node, nested ones and those that stand in for arguments included. */
  inputsOf(node: PlanNode): Input[] {
    return [...node.inputs, ...(this.#products.get(node)?.fallbacks.values() ?? [])].flatMap(partsOfInput);
  }

  hasInput(nodes: Iterable<PlanNode>, test: (input: Input) => boolean): boolean {
    return [...nodes].some((node) => this.inputsOf(node).some(test));
  }

  /** The registrations behind a `Keyed<T>`. The unkeyed one is among them, as `get(undefined)` gives it. */
  choicesOf(type: TypeRef): [key: unknown, node: PlanNode][] {
    const { plan } = this;
    return [...plan.contents.index.keys(type), undefined].flatMap((key): [unknown, PlanNode][] => {
      const node = plan.one(type, key);
      return node && !plan.faultBeneath(node) ? [[key, node]] : [];
    });
  }

  /** The product that this layer belongs to. */
  productAround(node: PlanNode): Product | undefined {
    return this.#products.get(innermost(node));
  }

  /** `undefined` when syntax could not list the arguments. */
  productOf({ target, names, node }: FactoryInput): Product | undefined {
    if (!names || !node) return undefined;
    const planned = (given: readonly string[]): PlanNode =>
      this.plan.creation(target, Object.fromEntries(given.map((name) => [name, true])));
    const known = this.productAround(node);
    if (known) return known;
    const fallbacks = new Map<string, Input>();
    for (const name of names) {
      const without = planned(names.filter((other) => other !== name));
      const fallback =
        !this.plan.faultBeneath(without) &&
        inPlaceOf(name, innermost(node).inputs, innermost(without).inputs);
      if (fallback) fallbacks.set(name, fallback);
    }
    const product = { node, names, fallbacks };
    this.#products.set(innermost(node), product);
    return product;
  }

  #reach(roots: Iterable<PlanNode>): Set<PlanNode> {
    const found = new Set(roots);
    for (const node of found) {
      for (const input of this.inputsOf(node)) {
        if (input.kind === 'node') found.add(input.node);
        if (input.kind === 'keyed') for (const [, choice] of this.choicesOf(input.type)) found.add(choice);
        const product = input.kind === 'factory' && this.productOf(input);
        if (product) found.add(product.node);
      }
    }
    return found;
  }

  /** Every function of the user's is handed one, and a class or a module's method may take one. */
  #hasProvider(node: PlanNode): boolean {
    const isFunction = node.kind === 'function-decorator' || factoryFunctionOf(node) !== undefined;
    return (
      isFunction || node.initializers.length > 0 || this.hasInput([node], ({ kind }) => kind === 'provider')
    );
  }

  #findCallingBack(): Set<PlanNode> {
    const consumers = new Map<PlanNode, PlanNode[]>();
    for (const node of this.nodes) for (const { to } of node.edges) append(consumers, to, node);
    const looksUp = ({ kind }: Input): boolean => ['function', 'lazy', 'keyed', 'factory'].includes(kind);
    const found = new Set(
      [...this.nodes].filter((node) => this.#hasProvider(node) || this.hasInput([node], looksUp)),
    );
    for (const node of found) for (const consumer of consumers.get(node) ?? []) found.add(consumer);
    return found;
  }

  #findForAsyncCode(): Set<PlanNode> {
    const found = new Set([...this.nodes].filter((node) => node.awaitsItself));
    for (const node of found)
      for (const each of takenBy(node)) if (each.lifetime === 'transient') found.add(each);
    return found;
  }

  #findAwaited(): Set<PlanNode> {
    const atStart = this.start.filter((node) => node.awaitsEachTime);
    const promised = [...this.nodes]
      .flatMap((node) => this.inputsOf(node))
      .flatMap((input) => (input.kind === 'promise' ? partsOfInput(input) : []))
      .flatMap((input) => (input.kind === 'node' ? input.node : []));
    // Through a provider, the start can ask for anything before the async singletons exist.
    const isOpenEnded = [...this.#reach(atStart)].some((node) => this.#hasProvider(node));
    const early = new Set(
      (isOpenEnded ? [...this.nodes] : [...atStart, ...promised]).filter((node) => node.async),
    );
    for (const node of early) for (const each of takenBy(node)) if (each.async) early.add(each);

    const late = new Set<PlanNode>();
    const started = new Set(atStart);
    for (const node of [...this.nodes]
      .filter((each) => each.async)
      .sort((one, other) => one.depth - other.depth))
      if (!started.has(node) && (node.awaitsItself || takenBy(node).some((each) => late.has(each))))
        late.add(node);
    return new Set([...early, ...late].filter((node) => !node.creation));
  }
}

export function isNode(answer: LookupRow['answer']): answer is PlanNode {
  return typeof answer === 'object' && 'edges' in answer;
}

/** The function of `addFactory` or `addAsyncFactory` that a node calls. */
export function factoryFunctionOf({
  kind,
  registration,
}: PlanNode): FactoryRegistration['factory'] | undefined {
  return kind === 'factory' && registration?.kind === 'factory' && !registration.method
    ? registration.factory
    : undefined;
}

/** What must exist before the node can be made. */
function takenBy(node: PlanNode): PlanNode[] {
  return node.edges.flatMap(({ to, timing }) => (timing === 'before' ? to : []));
}

/** What `others` has where `inputs` has the argument. */
function inPlaceOf(name: string, inputs: readonly Input[], others: readonly Input[]): Input | undefined {
  for (const [at, input] of inputs.entries()) {
    const other = others[at];
    if (input.kind === 'argument' && input.name === name) return other;
    if (
      input.kind !== 'object' ||
      !partsOfInput(input).some((each) => each.kind === 'argument' && each.name === name)
    )
      continue;
    return other?.kind === 'object'
      ? inPlaceOf(name, input.items, other.items)
      : { kind: 'value', value: undefined };
  }
  return undefined;
}
