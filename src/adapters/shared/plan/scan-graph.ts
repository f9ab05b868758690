import {
  Planner,
  RegistrationIndex,
  analyseOrder,
  analyseScopes,
  innerDependency,
  missingService,
} from '../../../container/internal.js';
import type { Contents, Match, PlanNode, Request as Lookup } from '../../../container/internal.js';
import { fits } from '../../../model/assignability.js';
import type { Bindings } from '../../../model/assignability.js';
import { describeUnread } from '../../../model/declaration.js';
import { walkDependency } from '../../../model/dependency.js';
import type { Parameter } from '../../../model/dependency.js';
import type { ScanwireError } from '../../../model/errors.js';
import { constructorParameters, injectedFields } from '../../../model/parameters.js';
import type { Registration } from '../../../model/registration.js';
import { argumentsOf, declarationOf, isOpen } from '../../../model/service.js';
import type { Class, Service, TypeRef } from '../../../model/service.js';
import { isPlaceholder } from '../state/pending-scan.js';
import type { PendingScan } from '../state/pending-scan.js';
import type { Wanted } from '../host/host-container.js';
import { fingerprint } from '../state/process-wide.js';

/** A registration with what stays the same when decorating copies it. */
type Tagged = Registration & { readonly '~tag'?: object };

/** The ledger's registrations, planned as the built-in container would plan them. */
export class ScanGraph {
  /** A copy for planning, in which the parameters that the container claims are described as such. */
  readonly contents: Contents;
  readonly planner: Planner;
  /** The outermost node of each registration but those of open generic classes. */
  readonly entries = new Map<Registration, PlanNode>();
  readonly nodes: readonly PlanNode[];

  constructor(private readonly pending: PendingScan) {
    const { state } = pending;
    const described = this.#claimParameters();
    for (const [{ type, key, list }] of state.mappings) if (!list) pending.seed(type, key);
    state.contents.replaceAll(state.contents.registrations.map((each): Tagged => ({ '~tag': {}, ...each })));
    this.contents = state.contents.copy();
    const types = (this.contents.types = this.contents.types.copy());
    for (const [value, parameters] of described) {
      // Named one by one, since a source may compute them lazily.
      const { id, name, file, line, supertypes, constraints } =
        types.describe(value) ?? describeUnread(value);
      types.learnClass({ kind: 'class', id, name, file, line, supertypes, constraints, value, parameters });
    }

    const { registrations } = this.contents;
    Object.defineProperty(this.contents, 'index', { value: new RegistrationIndex(registrations, types) });
    // Planning needs only the index. The rest would be searched for hints on each service that comes by hand later.
    this.contents.replaceAll([]);
    this.contents.scans = [];

    const planner = (this.planner = new Planner(this.contents));
    for (const registration of registrations) {
      if (this.contents.index.unplaced.has(registration) || planner.isTemplate(registration)) continue;
      this.entries.set(registration, planner.nodeFor({ registration, bindings: [] }, registration.service));
    }
    // Mapping a member of an open generic class is how code outside the scan asks for it.
    for (const [wanted] of state.mappings) void [this.winners(wanted), this.members(wanted)];
    for (const { service, key } of this.entries.keys())
      if (argumentsOf(service).length > 0) this.members({ type: service, key });
    this.nodes = planner.link().reverse();
    analyseOrder(this.nodes);
    analyseScopes(this.nodes);
  }

  /** What answers a single lookup: nothing, one node, or the rivals. */
  winners({ type, key }: Wanted): PlanNode[] {
    return this.#nodesOf(this.planner.chooser.one(type, key), type);
  }

  members({ type, key }: Wanted): PlanNode[] {
    return this.#nodesOf(this.planner.chooser.all(type, key), type);
  }

  /** Drops the type arguments of a class that no registration tells apart by them, as in `Pool<Row>`. */
  simplest(wanted: Wanted): Wanted {
    const { type, key } = wanted;
    const { index, types } = this.contents;
    const value = argumentsOf(type).length > 0 && types.identify(type);
    if (typeof value !== 'function' || this.pending.identifiers.isMapped(wanted)) return wanted;
    const isMember = (each: Registration): boolean =>
      argumentsOf(each.service).length > 0 || this.planner.isTemplate(each);
    return index.family(type, key).some(isMember) ? wanted : { ...wanted, type: value as Class };
  }

  /** The mistakes that nothing registered later can mend. */
  problems(): ScanwireError[] {
    const faults = this.nodes.flatMap((node) => {
      const { ownScopeRule } = node.class ? this.pending.state.traitsOf(node.class, this.pending.host) : {};
      return node.faults
        .map((fault) => fault([node]))
        .filter(({ code }) => code !== 'missing-service' && !(ownScopeRule && code === 'captive-dependency'));
    });
    return [...this.contents.index.unplaced.values(), ...faults];
  }

  /** The error for a service that nobody has registered, with all the hints that the scans give. */
  missing(request: Lookup): ScanwireError {
    return missingService(request, this.pending.state.contents)(request.consumer ? [request.consumer] : []);
  }

  /** Whether the node stands for a registration made by hand, rather than for a decorator around one. */
  isHeld(node: PlanNode): boolean {
    return !node.decoration && isPlaceholder(node.registration);
  }

  isExternal({ class: type, decoration, unowned }: PlanNode): boolean {
    return Boolean(
      type && !decoration && !unowned && this.pending.state.traitsOf(type, this.pending.host).external,
    );
  }

  /** Equal, across scans, for the nodes that must share their instances. */
  identityOf(node: PlanNode): string {
    const { class: type, decoration, inner, lifetime } = node;
    const registration = node.registration as Tagged;
    const textOf = (each: TypeRef | undefined): string =>
      each ? this.pending.identifiers.textOf({ type: each }) : '';
    const member = Array.from(this.bindingsOf(node), textOf).join();
    if (decoration) return `${fingerprint(decoration)} ${member} around ${this.identityOf(inner!)}`;
    if (registration.kind !== 'class' || !registration.origin)
      return `${fingerprint(registration['~tag'])} ${member}`;
    const args = Object.entries(registration.args ?? {}).map(([name, value]) => name + fingerprint(value));
    return `${fingerprint(type)} ${lifetime} ${member} ${args.sort()}`;
  }

  /** What the type variables of the node's class stand for. */
  bindingsOf({ class: type, decoration, parameters, registration, service }: PlanNode): Bindings {
    const { types } = this.contents;
    const bindings: Bindings = [];
    if (decoration) {
      const taken = type && innerDependency(type, parameters, decoration.service, types);
      if (taken) fits(service, taken.type, types, bindings);
    } else if (isOpen(registration!.service)) fits(service, registration!.service, types, bindings);
    else if (this.planner.isTemplate(registration!)) bindings.push(...argumentsOf(service));
    return bindings;
  }

  #nodesOf(matches: readonly Match[], type: TypeRef): PlanNode[] {
    return matches
      .filter(({ registration, bindings }) => bindings.length > 0 || !isOpen(registration.service))
      .map((match) => this.planner.nodeFor(match, type));
  }

  /** Offers each class's parameters to the container, and seeds what the rest of them ask for. */
  #claimParameters(): Map<Class, readonly Parameter[]> {
    const { host, state } = this.pending;
    const { registrations, types } = state.contents;
    const decorated = new Map<Class, Service | undefined>();
    for (const registration of [...registrations]) {
      if (registration.class && !decorated.has(registration.class))
        decorated.set(registration.class, undefined);
      if (registration.kind === 'factory') this.#seed(registration.needs ?? []);
      for (const layer of registration.decorators) {
        if (layer.class) decorated.set(layer.class, layer.service);
        this.#seed(layer.needs ?? []);
      }
    }
    const described = new Map<Class, readonly Parameter[]>();
    for (const [type, service] of decorated) {
      const written = constructorParameters(type, types, undefined, true);
      const inner = service && innerDependency(type, written, service, types);
      const external = !service && Boolean(state.traitsOf(type, host).external);
      // Without types, the planner finds a decorator's inner object by its being the one unexplained parameter.
      const parameters =
        ((!service || inner) && host.claim?.({ type, parameters: written, external, inner })) || written;
      if (parameters.some((each, at) => each !== written[at])) described.set(type, parameters);
      this.#seed(
        [...parameters, ...injectedFields(type)],
        (built) => decorated.has(built) || decorated.set(built, undefined),
      );
    }
    return described;
  }

  #seed(parameters: readonly Parameter[], onFactoryOf?: (type: Class) => unknown): void {
    for (const { dependency } of parameters) {
      walkDependency(dependency, (found) => {
        if (!('type' in found) || !found.type) return;
        this.pending.seed(found.type, 'key' in found ? found.key : undefined);
        const value = declarationOf(found.type)?.value;
        if (found.kind === 'factory' && typeof value === 'function') onFactoryOf?.(value as Class);
      });
    }
  }
}
