import { injectedBy } from '../../model/dependency.js';
import type { ScanwireError } from '../../model/errors.js';
import type { NamedArguments } from '../../model/provider.js';
import type { Registration } from '../../model/registration.js';
import { isContract } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { analyseOrder, analyseScopes } from './analysis.js';
import type { Contents } from '../collection/contents.js';
import { ambiguousService } from '../diagnostics/lookup-faults.js';
import type { Creation, PlanNode } from './plan-node.js';
import { Planner } from './planner.js';
import { pathTo, problemsOf } from '../diagnostics/problems.js';
import { RequestCache } from './request-cache.js';

/** The validated graph of one provider, and the memory of which node answers which request. */
export class Plan {
  /** Unkeyed classes and tokens whose node is settled: the hot path. */
  readonly known = new Map<unknown, PlanNode>();
  /** The outermost node of each registration, once `validate` has run. */
  readonly entries = new Map<Registration, PlanNode>();
  /** The singletons that only an await can create, among all that `validate` planned. */
  asyncSingletons: readonly PlanNode[] = [];
  /** The nodes whose faults `validate` let pass, since only a `Factory` builds their classes. */
  excused: readonly PlanNode[] = [];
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
    const starts = [...this.entries.values()];
    let nodes = this.#settle(starts);
    if (index.unplaced.size > 0 || nodes.some(isFaulty)) {
      nodes = this.#withoutFactoryProducts(nodes);
      if (index.unplaced.size > 0 || nodes.some(isFaulty)) return problemsOf(starts, nodes, this.contents);
    }
    nodes.forEach((node) => (node.sound = true));
    this.asyncSingletons = nodes.filter(
      (node) => node.awaitsEachTime && node.lifetime === 'singleton' && !node.probe,
    );
    this.entries.forEach((node, registration) => {
      const { service } = registration;
      if (node.sound && !node.probe && this.#planner.chooser.only(service, undefined) === registration)
        this.known.set(service, node);
    });
    return [];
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

  /**
   * The registration that tells a `Factory` which class to build lacks the run-time arguments. That is no mistake
   * unless something asks for it directly, and the rest of its needs are checked as the Factory's.
   */
  #withoutFactoryProducts(nodes: readonly PlanNode[]): PlanNode[] {
    const built = new Set(nodes.map((node) => node.creation?.registration?.class));
    const needed = new Set<PlanNode>();
    for (const [{ class: type, lifetime }, node] of this.entries)
      if (!type || lifetime === 'singleton' || !built.has(type)) needed.add(node);
    for (const node of nodes) if (node.creation) needed.add(node);
    for (const node of needed) for (const { to } of node.edges) needed.add(to);
    this.excused = nodes.filter((node) => !needed.has(node));
    return nodes.filter((node) => needed.has(node));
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

function isFaulty(node: PlanNode): boolean {
  return node.faults.length > 0;
}

function isEverScoped({ lifetime, decorators }: Registration): boolean {
  return lifetime === 'scoped' || decorators.some((layer) => layer.lifetime === 'scoped');
}
