import {
  Plan,
  analyseOrder,
  analyseScopes,
  analyseWiring,
  classLabel,
  faultError,
  implementationLabel,
} from '../../../container/internal.js';
import type {
  CollectionState,
  RegistrationMatch,
  PlanFault,
  PlanNode,
  ServiceRequest,
} from '../../../container/internal.js';
import { mentionsVariable } from '../../../model/dependency.js';
import type { ScanwireError } from '../../../model/errors.js';
import type { Lifetime, Registration } from '../../../model/registration.js';
import { argumentsOf, declarationOf, declared, nameOf } from '../../../model/service.js';
import type { Class, TypeRef } from '../../../model/service.js';
import type { Wanted } from '../host/host-container.js';
import { standsForHandBinding } from '../state/pending-scan.js';
import type { PendingScan } from '../state/pending-scan.js';
import { fingerprint } from '../state/process-wide.js';
import { claimParameters } from './claimed-parameters.js';
import { tagInput } from './lookups.js';

/** All the registrations that scans have made in a container, planned by the built-in container's planner. */
export class ScanGraph {
  readonly contents: CollectionState;
  /** Each registration that counts with its outermost node, but for those of open generic classes. */
  readonly entries: (readonly [Registration, PlanNode])[] = [];
  /** What code outside the scan may ask for, beside the services of the entries. */
  readonly requested: Wanted[];
  readonly nodes: readonly PlanNode[];
  /** The nodes that must be free of faults. The others are bound, and throw theirs when someone asks for them. */
  readonly checked: ReadonlySet<PlanNode>;
  /** What a build would find beside the faults of single nodes. */
  readonly analysis: ReturnType<typeof analyseWiring>;
  readonly #plan: Plan;
  readonly #drawnForHost: ReadonlySet<Registration>;

  constructor(private readonly pending: PendingScan) {
    ({ contents: this.contents, drawnForHost: this.#drawnForHost } = claimParameters(pending));
    const plan = (this.#plan = new Plan(this.contents, { tag: tagInput }).planAll());
    const { planner } = plan;
    // Mapping a member of an open generic class is how code outside the scan asks for it.
    const mapped = pending.state.mappings.map(([wanted]) => wanted);
    for (const wanted of mapped) if (argumentsOf(wanted.type).length > 0) this.#planAhead(wanted);
    this.checked = new Set([...plan.nodes, ...this.#link()].reverse());
    this.analysis = analyseWiring([...this.checked], this.contents);

    const counted = this.contents.registrations.filter((each) => this.#counts(each));
    for (const registration of counted.filter((each) => !planner.isTemplate(each))) {
      const { service, key } = registration;
      for (const node of this.#nodesOf([{ registration, bindings: [] }], service))
        this.entries.push([registration, node]);
      if (argumentsOf(service).length > 0) this.members({ type: service, key });
    }
    this.requested = [...mapped, ...counted.flatMap((each) => this.#familyOf(each) ?? [])];
    for (const wanted of this.requested) this.#planAhead(wanted);
    this.nodes = [...this.checked, ...plan.excused, ...this.#link()].filter((node) => !node.probe);
  }

  /** What answers a single lookup: nothing, one node, or the rivals. */
  winners({ type, key }: Wanted): PlanNode[] {
    return this.#nodesOf(this.#plan.chooser.one(type, key), type);
  }

  members({ type, key }: Wanted): PlanNode[] {
    return this.#nodesOf(this.#plan.chooser.all(type, key), type);
  }

  /** Drops the type arguments of a class that no registration tells apart by them, as in `Pool<Row>`. */
  simplest(wanted: Wanted): Wanted {
    const { type, key } = wanted;
    const { index, types } = this.contents;
    const value = argumentsOf(type).length > 0 && types.identify(type);
    if (typeof value !== 'function' || this.pending.identifiers.mappedId(wanted)) return wanted;
    const isMember = (each: Registration): boolean =>
      argumentsOf(each.service).length > 0 || this.#plan.planner.isTemplate(each);
    return index.family(type, key).some(isMember) ? wanted : { ...wanted, type: value as Class };
  }

  /** The plan's errors, but for missing services, which the application may still register. */
  problems(): ScanwireError[] {
    const faults = [...this.checked].flatMap((node) =>
      this.faultsOf(node).map((fault) => this.errorOf(fault, node)),
    );
    return [...this.contents.index.unplaced.values(), ...faults, ...this.analysis.errors];
  }

  faultsOf({ class: type, faults }: PlanNode): PlanFault[] {
    const isAllowed = ({ code }: PlanFault): unknown =>
      code === 'missing-service' ||
      (code === 'captive-dependency' && type && this.pending.traitsOf(type).ownScopeRule);
    return faults.filter((fault) => !isAllowed(fault));
  }

  errorOf(fault: PlanFault, node: PlanNode | undefined): ScanwireError {
    return faultError(fault, node ? [node] : [], this.contents);
  }

  /** The error for a service that nobody has registered, with all the hints that the scans give. */
  missing(request: ServiceRequest): ScanwireError {
    return this.errorOf({ code: 'missing-service', request }, request.consumer);
  }

  /** The error for a single lookup that has several winners. */
  ambiguity({ type, key }: Wanted): ScanwireError {
    const refusal = this.#plan.one(type, key)!;
    return this.errorOf(refusal.faults[0]!, undefined);
  }

  /** Whether the node stands for a registration made by hand, rather than for a decorator around one. */
  isBoundByHand(node: PlanNode): boolean {
    return !node.decoration && standsForHandBinding(node.registration);
  }

  isExternal({ class: type, decoration, unowned }: PlanNode): boolean {
    return Boolean(type && !decoration && !unowned && this.pending.traitsOf(type).external);
  }

  /** Whether `addRoots` drew it in for a single parameter, so that any other registration of its service wins. */
  yields(registration: Registration): boolean {
    const { origin } = registration;
    return Boolean(origin?.drawnBy ?? this.#drawnForHost.has(registration)) && !origin!.drawnForList;
  }

  /** How long an alias of the node, or a list of it, may be kept. */
  lifetimeOf(node: PlanNode): Lifetime {
    return this.isBoundByHand(node) || this.isExternal(node) ? 'transient' : node.lifetime;
  }

  labelOf({ class: type, decoration, name, registration, service }: PlanNode): string {
    const { types } = this.contents;
    if (type) return classLabel(type, types);
    return `${nameOf(service)} (${decoration || !registration ? name : implementationLabel(registration, types)})`;
  }

  /** Equal, across scans, for the nodes that must share their instances. */
  identityOf({ bindings = [], decoration, inner, lifetime, registration }: PlanNode): string {
    const textOf = (type: TypeRef | undefined): string =>
      type ? this.pending.identifiers.textOf({ type }) : '';
    const member = Array.from(bindings, textOf).join();
    if (decoration) return `${fingerprint(decoration)} ${member} around ${this.identityOf(inner!)}`;
    if (!registration) return member;
    const source = sourceOf(registration);
    if (registration.override || (registration.class && registration.origin))
      return `${source} ${lifetime} ${member}`;
    // Each registration that a module makes has an instance of its own, however alike two are.
    const { service, key } = registration;
    const alike = this.contents.index.likely(service, key).filter((each) => sourceOf(each) === source);
    return `${source} ${lifetime} ${member} as ${textOf(service)} ${fingerprint(key)} ${alike.indexOf(registration)}`;
  }

  /** Nest builds all that is bound. So there, a class that `addRoots` added or `override` displaced counts only if it is taken. */
  #counts(registration: Registration): boolean {
    const { chooser, entries } = this.#plan;
    if (this.contents.index.unplaced.has(registration) || chooser.yields(registration)) return false;
    const isOptional = registration.overridden ?? registration.origin?.drawnBy;
    return !isOptional || !this.pending.host.linksAtStart || entries.has(registration);
  }

  /**
   * A generic service without its type arguments, where it is to be bound so: under the identifier that it is mapped
   * to, or because it is an open generic class that would otherwise not be bound at all.
   */
  #familyOf(registration: Registration): Wanted | undefined {
    const { class: own, key, service } = registration;
    const isTemplate = this.#plan.planner.isTemplate(registration);
    if (!isTemplate && argumentsOf(service).length === 0) return undefined;
    const declaration = declarationOf(this.contents.types.bind(service));
    const type = declaration ? declared(declaration) : service;
    const { identifiers } = this.pending;
    if (identifiers.mappedId({ type, key: identifiers.isHostKey(key) ? undefined : key }))
      return { type, key };
    const isUsed = (node: PlanNode): boolean => node.class === own && !node.probe;
    const needsArguments = (): unknown =>
      this.contents.types.describe(own!)?.parameters?.some(mentionsVariable);
    return isTemplate && !needsArguments() && ![...this.checked].some(isUsed) ? { type, key } : undefined;
  }

  /** Plans the nodes for a lookup now, since nothing can be bound for it after the scan. */
  #planAhead(wanted: Wanted): void {
    this.members(wanted);
    if (!wanted.list) this.winners(wanted);
  }

  #link(): PlanNode[] {
    const nodes = this.#plan.planner.link();
    analyseOrder(nodes);
    analyseScopes(nodes);
    return nodes;
  }

  #nodesOf(matches: readonly RegistrationMatch[], type: TypeRef): PlanNode[] {
    return matches
      .filter(({ registration }) => this.#counts(registration))
      .flatMap((match) => this.#plan.planner.nodesFor(match, type));
  }
}

/** What a registration makes its instance from. */
function sourceOf(registration: Registration): string {
  if (registration.override) return fingerprint(registration.override);
  switch (registration.kind) {
    case 'class': {
      const args = Object.entries(registration.args ?? {}).map(([name, value]) => name + fingerprint(value));
      return `${fingerprint(registration.class)} ${fingerprint(registration.inject)} ${args.sort()}`;
    }
    case 'factory':
      return fingerprint(registration.factory);
    case 'value':
      return fingerprint(registration.value);
    case 'input':
      return 'input';
  }
}
