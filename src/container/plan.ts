import { injectedBy } from '../model/dependency.js';
import type { ScanwireError } from '../model/errors.js';
import type { NamedArguments } from '../model/provider.js';
import type { Registration } from '../model/registration.js';
import { isContract } from '../model/service.js';
import type { TypeRef } from '../model/service.js';
import { analyseOrder, analyseScopes } from './analysis.js';
import type { Contents } from './contents.js';
import { ambiguousService } from './lookup-faults.js';
import type { Creation, PlanNode } from './plan-node.js';
import { Planner } from './planner.js';

/** A hint searches all registrations, so hinting at every problem of a forgotten scan would take quadratic time. */
const MOST_HINTED = 25;

/** The validated graph of one provider, and the memory of which node answers which request. */
export class Plan {
  /** Unkeyed classes and tokens that have been looked up: the hot path. */
  readonly known = new Map<unknown, PlanNode>();
  /** The outermost node of each registration, once `validate` has run. */
  readonly entries = new Map<Registration, PlanNode>();
  /** The singletons that only an await can create, among all that `validate` planned. */
  asyncSingletons: readonly PlanNode[] = [];
  readonly #planner: Planner;
  readonly #checksScopes: boolean;
  readonly #singles = new RequestCache();
  readonly #lists = new RequestCache();

  constructor(
    readonly contents: Contents,
    validateScopes = true,
  ) {
    this.#checksScopes = validateScopes && contents.registrations.some(isEverScoped);
    this.#planner = new Planner(contents);
  }

  /** Plans every registration, and gives every mistake, in the order of the registrations. */
  validate(): ScanwireError[] {
    const { registrations, index } = this.contents;
    for (const registration of registrations) {
      if (index.unplaced.has(registration)) continue;
      const node = this.#planner.isTemplate(registration)
        ? this.#planner.probe(registration)
        : this.#planner.outermost(registration);
      this.entries.set(registration, node);
    }
    const nodes = this.#settle([...this.entries.values()]);
    const faulty = nodes.filter((node) => node.faults.length > 0);
    if (faulty.length === 0) for (const node of nodes) node.sound = true;
    this.asyncSingletons = nodes.filter(
      (node) => node.lifetime === 'singleton' && node.awaitsEachTime && !node.probe,
    );
    if (faulty.length + index.unplaced.size === 0) return [];

    const firstConsumer = new Map<PlanNode, PlanNode>();
    for (const node of [...this.entries.values(), ...nodes]) {
      for (const { to } of node.edges) {
        const leadsBack = node.closesCycle && to.depth > node.depth;
        if (!leadsBack && !firstConsumer.has(to)) firstConsumer.set(to, node);
      }
    }
    const place = new Map(registrations.map((registration, at) => [registration, at]));
    const found: [Registration | undefined, (brief: boolean) => ScanwireError][] = [];
    for (const [registration, error] of index.unplaced) found.push([registration, () => error]);
    for (const node of faulty.reverse()) {
      for (const fault of node.faults)
        found.push([node.registration, (brief) => fault(pathTo(node, firstConsumer), brief)]);
    }
    const at = ([registration]: (typeof found)[number]): number => place.get(registration!) ?? place.size;
    return found.sort((one, other) => at(one) - at(other)).map(([, word], rank) => word(rank >= MOST_HINTED));
  }

  /** The node for a single lookup, or `undefined` when nothing is registered. */
  one(type: TypeRef, key: unknown): PlanNode | undefined {
    const only = this.#planner.chooser.only(type, key);
    const node = only
      ? this.#checked(this.#planner.outermost(only))
      : this.#singles.get(type, key, this.contents, () => {
          const winners = this.#planner.chooser.one(type, key);
          if (winners.length > 1) throw ambiguousService({ type, key }, winners, this.contents)([]);
          return winners[0] && this.#checked(this.#planner.nodeFor(winners[0], type));
        });
    if (node && key === undefined && !isContract(type)) this.known.set(type, node);
    return node;
  }

  /** The node for a list, or `undefined` when the list is empty. */
  all(type: TypeRef, key: unknown): PlanNode | undefined {
    const isEmpty = (): boolean => this.#planner.chooser.all(type, key).length === 0;
    return this.#lists.get(type, key, this.contents, () =>
      isEmpty() ? undefined : this.#checked(this.#planner.list(type, key)),
    );
  }

  /** The node that builds a class from arguments with these names. */
  creation(target: Creation, args: NamedArguments): PlanNode {
    // A use(…) names a service and an undefined gives nothing: both change the plan.
    const fixed = Object.entries(args).filter(([, value]) => value === undefined || injectedBy(value));
    return this.#checked(this.#planner.creation(target, Object.keys(args), fixed));
  }

  /** The node of one registration, shadowed or not. */
  entry(registration: Registration): PlanNode | undefined {
    if (this.#planner.isTemplate(registration)) return undefined;
    return this.#checked(this.#planner.outermost(registration));
  }

  #settle(starts: readonly PlanNode[]): PlanNode[] {
    const nodes = this.#planner.link();
    analyseOrder(starts);
    analyseOrder(nodes);
    if (this.#checksScopes) analyseScopes(nodes);
    return nodes;
  }

  /** Throws the nearest mistake beneath a node that `validate` did not cover. */
  #checked(start: PlanNode): PlanNode {
    if (start.sound) return start;
    this.#settle([start]);
    const reachedFrom = new Map<PlanNode, PlanNode>([[start, start]]);
    for (const node of reachedFrom.keys()) {
      if (node.faults[0]) throw node.faults[0](pathTo(node, reachedFrom));
      for (const { to } of node.edges) if (!to.sound && !reachedFrom.has(to)) reachedFrom.set(to, node);
    }
    for (const node of reachedFrom.keys()) node.sound = true;
    return start;
  }
}

function isEverScoped({ lifetime, decorators }: Registration): boolean {
  return lifetime === 'scoped' || decorators.some((layer) => layer.lifetime === 'scoped');
}

/** Keeps the report linear when every link of a long chain is broken. */
const LONGEST_TRACE = 100;

function pathTo(node: PlanNode, consumerOf: ReadonlyMap<PlanNode, PlanNode>): PlanNode[] {
  const path = new Set<PlanNode>();
  for (
    let step: PlanNode | undefined = node;
    step && !path.has(step) && path.size < LONGEST_TRACE;
    step = consumerOf.get(step)
  ) {
    path.add(step);
  }
  return [...path].reverse();
}

/** Remembers answers by type and key. Misses are not kept, so keys from outside cannot grow it. */
class RequestCache {
  readonly #byObject = new WeakMap<object, Map<unknown, PlanNode>>();
  /** `contract('X')` is a new object at each call. */
  readonly #byType = new Map<string, Map<unknown, PlanNode>>();

  get(
    type: TypeRef,
    key: unknown,
    { types }: Contents,
    find: () => PlanNode | undefined,
  ): PlanNode | undefined {
    let byKey = this.#byObject.get(type);
    let node = byKey?.get(key);
    if (node) return node;
    const typeKey = isContract(type) ? types.keyOf(type) : undefined;
    if (typeKey) byKey ??= this.#byType.get(typeKey);
    node = byKey?.get(key) ?? find();
    if (!node) return undefined;
    this.#byObject.set(type, (byKey ??= new Map()).set(key, node));
    if (typeKey) this.#byType.set(typeKey, byKey);
    return node;
  }
}
