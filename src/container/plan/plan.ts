import { injectedBy, injectionsIn } from '../../model/dependency.js';
import { append } from '../../model/lists.js';
import type { NamedArguments } from '../../model/provider.js';
import type { Registration } from '../../model/registration.js';
import { isToken } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import { keepOneInstance } from '../collection/one-instance.js';
import { analyseOrder, analyseScopes } from './analysis.js';
import type { Chooser } from './chooser.js';
import type { Tagger } from './input-linker.js';
import { idleDecorators } from './idle-decorators.js';
import { layersOf, pathTo } from './plan-node.js';
import type { Creation, PlanFault, PlanNode } from './plan-node.js';
import { Planner } from './planner.js';
import { RequestCache } from './request-cache.js';

export interface PlanOptions {
  /** `false` lets singletons take scoped services. */
  readonly validateScopes?: boolean;
  readonly tag?: Tagger;
}

/** How every service of a collection is made. It grows as lookups name members of generic families. */
export class Plan {
  /**
   * The outermost node of each registration that counts, in their order, once `planAll` has run. What `addRoots`
   * drew in, and what `override` displaced, counts only when something else takes it.
   */
  entries = new Map<Registration, PlanNode>();
  /** The entries and all their dependencies, apart from those in `excused`. */
  nodes: readonly PlanNode[] = [];
  /** The nodes whose faults are no mistake, since only a `Factory` builds their classes. */
  excused: readonly PlanNode[] = [];
  /** True once `planAll` has found no fault. */
  sound = false;
  readonly planner: Planner;
  readonly chooser: Chooser;
  readonly #checksScopes: boolean;
  readonly #singles = new RequestCache();
  readonly #lists = new RequestCache();
  #isPlanned = false;

  /** `contents` must be a copy that the plan may change. */
  constructor(
    readonly contents: CollectionState,
    { validateScopes = true, tag }: PlanOptions = {},
  ) {
    contents.complete?.(contents);
    for (const call of contents.wrappers.keys()) call.revise?.(contents);
    keepOneInstance(contents);
    this.#checksScopes = validateScopes && contents.registrations.some(isEverScoped);
    this.planner = new Planner(contents, tag);
    this.chooser = this.planner.chooser;
  }

  /** Plans every registration that counts, before any lookup. Mistakes are left as faults on the nodes. */
  planAll(): this {
    if (this.#isPlanned) return this;
    this.#isPlanned = true;
    const { registrations, index } = this.contents;
    const optional: Registration[] = [];
    const idle = idleDecorators(this.contents, this.chooser);
    for (let at = 0; at < registrations.length; at++) {
      const registration = registrations[at]!;
      if (index.unplaced.has(registration)) continue;
      if (isOptional(registration) || idle.has(registration)) optional.push(registration);
      else this.#enter(registration);
    }
    let nodes = this.planner.link();
    if (optional.length > 0) nodes = this.#enterTaken(optional, nodes);
    this.#analyse([...this.entries.values()], nodes);
    const isFaultless = !nodes.some(isFaulty);
    this.nodes = nodes = isFaultless ? nodes : this.#withoutFactoryProducts(nodes);
    this.sound = index.unplaced.size === 0 && (isFaultless || !nodes.some(isFaulty));
    if (this.sound) nodes.forEach((node) => (node.sound = true));
    return this;
  }

  /** What `buildAsync` creates: the singletons that `get` could not, and then the eager ones, in their order. */
  startOrder(): PlanNode[] {
    const { nodes } = this.planAll();
    // Members of open generic classes have no registration of their own, and are only among the nodes.
    const all = [...this.#layers((each) => each.startsFirst), ...this.#layers(() => true), ...nodes];
    return singletonsAmong([...all.filter((node) => node.awaitsEachTime), ...this.eagerNodes()]);
  }

  /** The eager singletons in their order, and then the members of open generic ones. */
  eagerNodes(): PlanNode[] {
    if (!this.contents.registrations.some((each) => each.eager)) return [];
    const members = this.planAll().nodes.filter((node) => node.registration?.eager);
    return singletonsAmong([...this.#layers((each) => each.eager), ...members]);
  }

  /** The nodes of these entries, each innermost first. */
  #layers(isWanted: (registration: Registration) => boolean | undefined): PlanNode[] {
    return [...this.entries].flatMap(([each, entry]) => (isWanted(each) ? layersOf(entry).reverse() : []));
  }

  /** The node for a single lookup, or `undefined` when nothing is registered. */
  one(type: TypeRef, key: unknown): PlanNode | undefined {
    const { planner, chooser } = this;
    return this.#settled(
      this.#singles.get(type, key, this.contents, () => {
        const rivals = chooser.one(type, key);
        // No build foresaw this lookup and left the plugins out, and they must not make it fail for the host.
        const ofHost = rivals.filter(({ registration }) => registration.plugin === undefined);
        const winner = ofHost[0] ?? rivals[0];
        if (rivals.length < 2 || ofHost.length === 1) return winner && planner.nodeFor(winner, type);
        return planner.refusal(type, { code: 'ambiguous-service', request: { type, key }, rivals });
      }),
    );
  }

  /** The node for a list, or `undefined` when the list is empty. */
  all(type: TypeRef, key: unknown): PlanNode | undefined {
    return this.#settled(
      this.#lists.get(type, key, this.contents, () =>
        this.chooser.all(type, key).length > 0 ? this.planner.list(type, key) : undefined,
      ),
    );
  }

  /** The node that builds a class from arguments with these names. `deep` also looks for `use()` inside them. */
  creation(target: Creation, args: NamedArguments, deep = false): PlanNode {
    // A use(…) names a service and an undefined gives nothing: both change the plan.
    const fixed = Object.entries(args).filter(
      ([, value]) => value === undefined || (deep ? injectionsIn(value).length > 0 : injectedBy(value)),
    );
    return this.#settled(this.planner.creation(target, Object.keys(args), fixed));
  }

  /** The nearest mistake in or beneath a node, with the way there. */
  faultBeneath(start: PlanNode): { fault: PlanFault; path: PlanNode[] } | undefined {
    if (start.sound) return undefined;
    const reachedFrom = new Map<PlanNode, PlanNode>([[start, start]]);
    for (const node of reachedFrom.keys()) {
      if (node.faults[0]) return { fault: node.faults[0], path: pathTo(node, reachedFrom) };
      for (const { to } of node.edges) if (!to.sound && !reachedFrom.has(to)) reachedFrom.set(to, node);
    }
    for (const node of reachedFrom.keys()) node.sound = true;
    return undefined;
  }

  #enter(registration: Registration): void {
    const { planner } = this;
    const node = planner.isTemplate(registration)
      ? planner.probe(registration)
      : planner.outermost(registration);
    // A decorator around several objects is a mistake only for whoever takes it singly.
    if (node.kind === 'refusal') return;
    this.entries.set(registration, node);
    const { service, key } = registration;
    const isPlain = key === undefined && !node.probe && (typeof service === 'function' || isToken(service));
    if (isPlain && this.contents.index.family(service, key).length === 1) planner.plain.set(service, node);
  }

  /** Enters the optional registrations of each class that the nodes lead to, and gives all the nodes. */
  #enterTaken(optional: readonly Registration[], linked: PlanNode[]): PlanNode[] {
    const waiting = new Map<unknown, Registration[]>();
    for (const each of optional) if (!this.chooser.yields(each)) append(waiting, each.class, each);
    for (const node of linked) {
      const own = node.registration ?? node.creation?.registration;
      const taken = own?.origin && waiting.get(own.class);
      if (!taken) continue;
      waiting.delete(own.class);
      for (const each of taken) this.#enter(each);
      for (const more of this.planner.link()) linked.push(more);
    }
    const { entries } = this;
    this.entries = new Map();
    for (const each of this.contents.registrations)
      if (entries.has(each)) this.entries.set(each, entries.get(each)!);
    return linked;
  }

  /**
   * The registration that tells a `Factory` which class to build lacks the run-time arguments. That is no mistake
   * unless something asks for it directly, and the rest of its needs are checked as the Factory's.
   */
  #withoutFactoryProducts(nodes: readonly PlanNode[]): PlanNode[] {
    const built = new Set(nodes.map((node) => node.creation?.registration?.class));
    const needed = new Set<PlanNode>();
    for (const [registration, node] of this.entries) {
      const { class: type, lifetime } = registration;
      if (!type || !built.has(type) || (lifetime === 'singleton' && !isOptional(registration)))
        needed.add(node);
    }
    for (const node of nodes) if (node.creation) needed.add(node);
    for (const node of needed) for (const { to } of node.edges) needed.add(to);
    this.excused = nodes.filter((node) => !needed.has(node));
    return nodes.filter((node) => needed.has(node));
  }

  #settled<Found extends PlanNode | undefined>(node: Found): Found {
    if (node?.depth === 0) this.#analyse([node], this.planner.link());
    return node;
  }

  #analyse(starts: readonly PlanNode[], nodes: readonly PlanNode[]): void {
    analyseOrder(starts);
    // Only what is reached through a deferred edge is left.
    analyseOrder(nodes);
    if (this.#checksScopes) analyseScopes(nodes);
  }
}

function isOptional({ origin, override, overridden }: Registration): boolean {
  return overridden ?? (origin?.drawnBy !== undefined && !override);
}

function singletonsAmong(nodes: readonly PlanNode[]): PlanNode[] {
  return [...new Set(nodes)].filter((node) => node.lifetime === 'singleton' && !node.probe);
}

function isFaulty(node: PlanNode): boolean {
  return node.faults.length > 0;
}

function isEverScoped({ lifetime, decorators }: Registration): boolean {
  return (
    lifetime === 'scoped' ||
    (decorators.length > 0 && decorators.some((layer) => layer.lifetime === 'scoped'))
  );
}
