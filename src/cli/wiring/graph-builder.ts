import { faultError, layersOf } from '../../container/internal.js';
import type { Edge, Plan, PlanNode } from '../../container/internal.js';
import { withoutOptional } from '../../model/dependency.js';
import { append } from '../../model/lists.js';
import type { Parameter } from '../../model/dependency.js';
import type { ScanwireError } from '../../model/errors.js';
import type { Registration } from '../../model/registration.js';
import type { Class, TypeRef } from '../../model/service.js';
import { nameDependency, nameServed, nameType, nameWanted, toFinding } from './naming.js';
import { notesOf } from './notes.js';
import { identityOf } from './wiring.js';
import type { Finding, Graph, GraphEdge, GraphNode, Served } from './wiring.js';

/** Every node of a validated plan: those of the registrations in their order, then what only they lead to. */
function nodesOf(plan: Plan): PlanNode[] {
  // A decorator around several objects has no node of its own.
  const nodes = new Set([...plan.entries.values()].flatMap(layersOf));
  for (const node of nodes) {
    for (const { to } of node.edges) for (const layer of layersOf(to)) nodes.add(layer);
  }
  return [...nodes];
}

/** Constructor parameters and fields, with the properties of a destructured parameter in its place. */
function parametersOf({ parameters, fields, edges }: PlanNode): Parameter[] {
  const expand = (parameter: Parameter): Parameter[] => {
    const { dependency } = parameter;
    const core = withoutOptional(dependency);
    const isWhole = core.kind !== 'object' || edges.some((edge) => edge.parameter === parameter);
    return isWhole ? [parameter] : core.properties.flatMap(expand);
  };
  return [...parameters, ...fields].flatMap(expand);
}

/** Turns a validated plan into plain nodes and edges, with each problem on the part that it concerns. */
export class GraphBuilder {
  readonly #ids: Map<PlanNode, number>;
  readonly #registrations = new Map<PlanNode, Registration[]>();
  readonly #missing = new Map<string, GraphNode>();
  /** By the class or service that the warning is about. */
  readonly #warnings = new Map<string, Finding[]>();
  readonly #edges: GraphEdge[] = [];
  readonly #errors = new Map<PlanNode, ScanwireError[]>();
  /** For each node on a cycle, all that are on it. */
  readonly #cycles = new Map<PlanNode, Set<PlanNode>>();

  constructor(
    private readonly plan: Plan,
    warnings: readonly Finding[],
  ) {
    for (const warning of warnings)
      if (warning.about?.[0]) append(this.#warnings, identityOf(warning.about[0]), warning);
    const nodes = nodesOf(plan);
    this.#ids = new Map(nodes.map((node, id) => [node, id]));
    for (const [registration, outermost] of plan.entries)
      for (const layer of layersOf(outermost)) append(this.#registrations, layer, registration);
    for (const node of nodes) {
      const errors = (plan.excused.includes(node) ? [] : node.faults).map((fault) =>
        faultError(fault, [node], plan.contents),
      );
      this.#errors.set(node, errors);
      if (this.#cycles.has(node) || !errors.some(({ code }) => code === 'cycle')) continue;
      const cycle = cycleThrough(node);
      for (const member of cycle) this.#cycles.set(member, cycle);
    }
  }

  build(): Pick<Graph, 'nodes' | 'edges'> {
    const nodes = [...this.#ids].map(([node, id]) => this.#describe(node, id));
    return { nodes: [...nodes, ...this.#missing.values()], edges: this.#edges };
  }

  #describe(node: PlanNode, id: number): GraphNode {
    const { types } = this.plan.contents;
    const parameters = parametersOf(node);
    const errors = this.#errors.get(node)!;
    for (const edge of node.edges) {
      this.#edges.push({
        from: id,
        to: this.#ids.get(edge.to)!,
        parameter: parameters.indexOf(edge.parameter!),
        kind: edge.to === node.inner ? 'wraps' : edge.timing === 'deferred' ? 'deferred' : 'needs',
        problem: this.#problemOn(node, edge),
      });
    }
    for (const error of errors) {
      const parameter = parameters.findIndex(({ name }) => name === error.parameter);
      for (const to of this.#unmet(error))
        this.#edges.push({ from: id, to, parameter, kind: 'needs', problem: error.code });
    }
    const registrations = this.#registrations.get(node) ?? [];
    const named = node.class ? nameType(node.class, types) : { name: node.name };
    // A warning about a factory or a value names its service.
    const subject = node.class || node.decoration ? named : nameType(node.service, types);
    return {
      id,
      ...named,
      kind: node.decoration ? 'decorator' : (node.kind as GraphNode['kind']),
      lifetime: node.lifetime,
      services: this.#servicesOf(node, registrations),
      parameters: parameters.map(({ name, dependency }, at) => ({
        name: name || `#${at + 1}`,
        type: nameDependency(dependency),
        service: nameWanted(dependency, types),
      })),
      notes: this.#notesOf(node, registrations),
      problems: errors.map((error) => toFinding(error, named)),
      warnings: this.#warnings.get(identityOf(subject)) ?? [],
    };
  }

  #notesOf({ decoration }: PlanNode, registrations: readonly Registration[]): string[] {
    if (decoration) return decoration.perInstance ? ['decoratedBy'] : [];
    return [...new Set(registrations.flatMap((each) => notesOf(each, this.plan.contents)))];
  }

  /** `Repo<User>` has no registration where the open class `Repo<T>` serves it. What a `Factory` builds has no service. */
  #servicesOf(node: PlanNode, registrations: readonly Registration[]): Served[] {
    const isMember = registrations.length === 0 && !node.unowned;
    const served = isMember ? [{ service: node.service, key: node.registration?.key }] : registrations;
    return served.map(({ service, key }) => nameServed(service, key, this.plan.contents.types));
  }

  #problemOn(node: PlanNode, { to, timing }: Edge): string | undefined {
    if (timing !== 'deferred' && this.#cycles.get(node)?.has(to)) return 'cycle';
    return node.lifetime === 'singleton' && to.scopedThrough ? 'captive-dependency' : undefined;
  }

  /** The nodes to point at for a faulty dependency: the rivals of an ambiguous one, or a "missing" node. */
  #unmet(error: ScanwireError): number[] {
    const { types } = this.plan.contents;
    const service = error.service as TypeRef;
    if (error.code === 'ambiguous-service') {
      const candidates = error.candidates as readonly Class[];
      return this.plan.contents.index
        .matches(service, error.key)
        .filter(({ registration }) => candidates.includes(registration.class!))
        .flatMap(({ registration }) => this.#ids.get(this.plan.entries.get(registration)!) ?? []);
    }
    if (error.code !== 'missing-service') return [];
    const served = nameServed(service, error.key, types);
    const identity = `${types.keyOf(service)} ${served.key}`;
    if (!this.#missing.has(identity)) {
      const id = this.#ids.size + this.#missing.size;
      const rest = { services: [served], parameters: [], notes: [], problems: [], warnings: [] };
      this.#missing.set(identity, { id, ...served.service, kind: 'missing', ...rest });
    }
    return [this.#missing.get(identity)!.id];
  }
}

/** The nodes that `start` leads to, and that lead back to it. */
function cycleThrough(start: PlanNode): Set<PlanNode> {
  const consumers = new Map<PlanNode, PlanNode[]>();
  const reached = new Set([start]);
  for (const node of reached) {
    for (const { to, timing } of node.edges) {
      if (timing === 'deferred') continue;
      reached.add(to);
      append(consumers, to, node);
    }
  }
  const cycle = new Set([start]);
  for (const node of cycle) for (const consumer of consumers.get(node) ?? []) cycle.add(consumer);
  return cycle;
}
