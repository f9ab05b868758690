import type { PlanNode } from '../../../container/internal.js';
import { ScanwireError } from '../../../model/errors.js';
import type { Lifetime } from '../../../model/registration.js';
import { argumentsOf, declarationOf, declared } from '../../../model/service.js';
import type { Class } from '../../../model/service.js';
import { claimOf, claimedPosition, emittedClass } from '../host/claims.js';
import type { Address, HostContainer, HostNeed, Wanted } from '../host/host-container.js';
import { unsupported } from '../host/refusal.js';
import type { BindingSet, PlannedBinding } from '../state/adapter-state.js';
import { wantedLabel } from '../state/identifier-option.js';
import type { PendingScan } from '../state/pending-scan.js';
import { fingerprint, symbolFor } from '../state/process-wide.js';
import { disposalOf } from './disposal.js';
import { InstanceAddresses } from './instance-addresses.js';
import type { ServiceGroup } from './instance-addresses.js';
import { InstanceBuilder } from './instance-builder.js';
import type { AddressBook } from './instance-builder.js';
import { beyondLimits, refusedConfiguration } from './limits.js';
import { listBinding } from './lists.js';
import { ScanGraph } from './scan-graph.js';

/** All the bindings that the container should hold after a scan, by address, or all the reasons why it cannot. */
export class BindingPlan implements AddressBook {
  readonly graph: ScanGraph;
  readonly instances: InstanceAddresses;
  readonly bindingSets = new Map<string, BindingSet>();
  readonly problems: ScanwireError[];
  /** Every service that is bound or asked for, by `Identifiers.textOf`. */
  readonly known = new Map<string, Wanted>();
  /** The texts of those that are registered, or that a parameter asks for. */
  readonly asked: ReadonlySet<string>;
  /** Where a single lookup must go, when the service's own address would give another class or none. */
  readonly winners = new Map<string, Address>();
  /** For each class that the container builds itself, the identifiers of the parameters that the scan fills in. */
  readonly gaps = new Map<Class, Map<number, symbol>>();
  readonly #host: HostContainer;

  constructor(readonly pending: PendingScan) {
    const host = (this.#host = pending.host);
    const graph = (this.graph = new ScanGraph(pending));
    // Thrown alone, since each factory of the configuration would add a refusal that helps nobody.
    const refusal = refusedConfiguration(graph, host);
    if (refusal) throw refusal;
    const instances = (this.instances = new InstanceAddresses(pending, graph));
    this.problems = [...graph.problems(), ...beyondLimits(graph, host), ...instances.problems];
    for (const node of graph.nodes) this.#attempt(() => this.#placeNode(node));
    for (const [text, group] of instances.groups) this.#attempt(() => this.#placeGroup(text, group));
    this.asked = new Set(this.known.keys());
    for (const wanted of graph.requested)
      this.#attempt(() => (wanted.list ? this.#placeList(wanted) : this.one(wanted)));
    // Code outside the scan may want the list of any service that several classes could implement.
    for (const { wanted, nodes } of instances.groups.values()) {
      if (nodes.every((node) => graph.isBoundByHand(node) || node.class === wanted.type)) continue;
      const family = argumentsOf(wanted.type).length > 0 && declarationOf(wanted.type);
      for (const type of [wanted.type, ...(family ? [declared(family)] : [])])
        this.#attempt(() => this.#placeList({ ...wanted, type }));
    }
    for (const wanted of this.known.values())
      this.#attempt(() => pending.identifiers.requireUnchanged(wanted));
  }

  requestFor(node: PlanNode): HostNeed {
    const address = this.instances.routeTo(node);
    if (address) return address;
    const { service, key } = node.registration!;
    const what = `A decorator would wrap ${wantedLabel({ type: service, key })}, which is registered by hand`;
    const hint = 'Let a scan register it, or apply the decorator by hand.';
    throw unsupported(this.#host, 'decorate', [what, 'cannot put it under another identifier', hint], {
      service,
    });
  }

  one(asked: Wanted): HostNeed {
    const { graph, instances, pending } = this;
    const wanted = graph.simplest(asked);
    const [text, address] = this.#know(wanted);
    if (instances.groups.has(text) || this.bindingSets.has(text))
      return this.#winnerOf(text, wanted) ?? address;
    // No registration names exactly this type: it is a member of an open generic class, or a wider type.
    const winners = graph.winners(wanted);
    const mapped = address.key === undefined ? wanted : { type: wanted.type };
    const members = this.#host.several && pending.identifiers.mappedId(mapped) ? graph.members(wanted) : [];
    if (members.length + winners.length === 0) return address;
    const bindings =
      members.length > 0
        ? members.map((node) => this.#alias(address, node))
        : this.#single(wanted, address, winners);
    this.#set(text, { address, bindings, wanted });
    return (members.length > 1 && winners.length === 1 && instances.routeTo(winners[0]!)) || address;
  }

  list({ type, key }: Wanted): HostNeed {
    const obstacle = this.#placeList({ type, key });
    if (obstacle) throw obstacle;
    return this.#know({ ...this.graph.simplest({ type, key }), list: true })[1];
  }

  #attempt<Result>(work: () => Result, problems = this.problems): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ScanwireError)) throw error;
      return void problems.push(error);
    }
  }

  #know(wanted: Wanted): [text: string, address: Address] {
    const { identifiers } = this.pending;
    const [text, address] = [identifiers.textOf(wanted), identifiers.addressOf(wanted)];
    this.known.set(text, wanted);
    return [text, address];
  }

  #placeNode(node: PlanNode): void {
    const { graph, instances } = this;
    if (node.unowned || graph.isBoundByHand(node)) return;
    this.#placeGapsOfSecondCopy(node);
    if (instances.inPlace.has(node)) return;
    if (graph.isExternal(node)) return this.#placeGaps(node);
    const address = instances.of(node)!;
    this.bindingSets.set(graph.identityOf(node), { address, bindings: [this.#bindingOf(node, address)] });
  }

  #bindingOf(node: PlanNode, address: Address): PlannedBinding {
    const { graph } = this;
    const { class: type, fields, lifetime, parameters } = node;
    const identity = graph.identityOf(node);
    const refusals = graph.checked.has(node) ? this.problems : [];
    const built = this.#attempt(() => new InstanceBuilder(this, node).instance(), refusals);
    const [fault] = graph.faultsOf(node);
    if (fault || !built)
      return failing(address, identity, () => (fault ? graph.errorOf(fault, node) : refusals[0]!));
    const fullyClaimed =
      fields.length === 0 && parameters.every((each) => claimedPosition(each) !== undefined);
    return {
      ...address,
      ...disposalOf(node),
      identity,
      makesInstance: true,
      lifetime,
      perRequest: this.#isPerRequest(node),
      class: type,
      fullyClaimed,
      ...built,
    };
  }

  #isPerRequest({ class: type, lifetime, registration }: PlanNode): boolean {
    if (lifetime !== 'transient' || !registration?.origin?.defaultLifetime) return false;
    return this.pending.defaultScope() === 'Request' && !(type && this.pending.traitsOf(type).lifetime);
  }

  /** One binding for each parameter that the container cannot wire itself. Its identifier is the same in all containers. */
  #placeGaps(node: PlanNode): void {
    const type = node.class!;
    const isAgain = this.gaps.has(type);
    if (!isAgain) this.gaps.set(type, new Map());
    for (const [position, { name, dependency, rest }] of node.parameters.entries()) {
      if (claimOf(dependency)) continue;
      if (isAgain || rest) {
        const what = `${this.graph.labelOf(node)} ${rest ? 'has a rest parameter' : 'is registered in two ways'}`;
        const hint = `Name the service of "${name}" with its decorator.`;
        const facts = { class: type, parameter: name };
        throw unsupported(this.#host, 'decorated-class', [what, 'builds this class itself', hint], facts);
      }
      this.#placeGap(node, position);
    }
  }

  /** Nest builds its own copy of a guard only if a route names it, so a parameter that we cannot wire is no error here. */
  #placeGapsOfSecondCopy(node: PlanNode): void {
    const { class: type, decoration, parameters } = node;
    if (!type || decoration || this.gaps.has(type) || !this.pending.traitsOf(type).builtTwice) return;
    this.gaps.set(type, new Map());
    for (const [position, { dependency, rest }] of parameters.entries())
      if (!claimOf(dependency) && !rest && !emittedClass(type, position)) this.#placeGap(node, position);
  }

  #placeGap(node: PlanNode, position: number): void {
    const text = `parameter ${position} of ${fingerprint(node.class)}`;
    const id = symbolFor(text, `${node.name}.${node.parameters[position]!.name}`);
    const argument = new InstanceBuilder(this, node).argument(position);
    const filler: PlannedBinding = {
      id,
      identity: this.graph.identityOf(node),
      lifetime: 'transient',
      ...argument,
    };
    this.bindingSets.set(text, { address: { id }, bindings: [filler] });
    this.gaps.get(node.class!)!.set(position, id);
  }

  #placeGroup(text: string, group: ServiceGroup): void {
    const { wanted, address, nodes, yields } = group;
    const { several } = this.#host;
    this.#know(wanted);
    if (several) this.#attempt(() => this.#checkSeveral(text, group));
    const bindings = (several ? nodes.map((node) => [node]) : [this.graph.winners(wanted)])
      .flatMap((winners) => this.#single(wanted, address, winners, group))
      .map((binding) => ({ ...binding, yields }));
    if (bindings.length > 0) this.#set(text, { address, bindings, wanted, registered: true });
  }

  /** In tsyringe and Inversify one identifier gives both the list and the single service. Refuses what needs them to differ. */
  #checkSeveral(text: string, { wanted, nodes }: ServiceGroup): void {
    const { graph } = this;
    const refuse = (feature: 'composite' | 'primary', node: PlanNode, lack: string, hint: string): never => {
      const what = `${graph.labelOf(node)} is the ${feature} ${wantedLabel(wanted)}`;
      throw unsupported(this.#host, feature, [what, lack, hint], { service: wanted.type, class: node.class });
    };
    const members = new Set(graph.members(wanted));
    const composite = nodes.find((node) => !members.has(node));
    if (composite)
      refuse(
        'composite',
        composite,
        'would put it in its own list',
        'Register it as itself only, and ask for it by its class.',
      );
    if (this.#winnerOf(text, wanted) && this.#host.several === 'last')
      refuse(
        'primary',
        graph.winners(wanted)[0]!,
        'gives a single lookup the last one',
        'Give it the highest order as well.',
      );
  }

  #winnerOf(text: string, wanted: Wanted): Address | undefined {
    const { graph, instances } = this;
    const { several } = this.#host;
    const nodes = instances.groups.get(text)?.nodes ?? [];
    const [winner, rival] = several && nodes.length > 1 ? graph.winners(wanted) : [];
    if (!winner || rival || (several === 'last' && winner === nodes.at(-1))) return undefined;
    if (graph.isExternal(winner) && instances.standsIn(winner, this.#know(wanted)[1])) return undefined;
    const address = instances.routeTo(winner);
    if (address) this.winners.set(text, address);
    return address;
  }

  /** What answers under an address: the winner itself, an alias of it, or the error that names the rivals. */
  #single(
    wanted: Wanted,
    address: Address,
    winners: readonly PlanNode[],
    group?: ServiceGroup,
  ): PlannedBinding[] {
    const [node, rival] = winners;
    if (rival) return [failing(address, `${winners.length} rivals`, () => this.graph.ambiguity(wanted))];
    if (!node || this.instances.standsIn(node, address)) return [];
    const isHere = group && this.instances.inPlace.get(node) === group;
    return [isHere ? this.#bindingOf(node, address) : this.#alias(address, node)];
  }

  #alias(address: Address, node: PlanNode): PlannedBinding {
    const [own, route] = [this.instances.of(node), this.requestFor(node)];
    const target = route === address ? own! : route;
    // An alias that kept its instance would hide a later override of the class.
    return aliasOf(address, target, target.id === own?.id ? this.graph.lifetimeOf(node) : 'transient');
  }

  /** Gives the reason when the container cannot have this list. */
  #placeList(asked: Wanted): ScanwireError | undefined {
    const wanted = { ...this.graph.simplest(asked), list: true };
    const [text, address] = this.#know(wanted);
    if (this.bindingSets.has(text)) return undefined;
    const binding = listBinding(this, wanted, address);
    if (binding instanceof ScanwireError) return binding;
    if (binding) this.bindingSets.set(text, { address, bindings: [binding], wanted });
    return undefined;
  }

  /** tsyringe cannot remove a binding. So there each is an alias of a private one, which a later scan can bind anew. */
  #set(text: string, set: BindingSet): void {
    const linked = (binding: PlannedBinding, at: number): PlannedBinding => {
      const link = `link ${at} of ${text}`;
      const address = { id: this.pending.state.privateId(link, wantedLabel(set.wanted!)) };
      this.bindingSets.set(link, { address, bindings: [{ ...binding, ...address }] });
      return aliasOf(set.address, address, 'transient');
    };
    this.bindingSets.set(
      text,
      this.#host.several === 'last' ? { ...set, bindings: set.bindings.map(linked) } : set,
    );
  }
}

function aliasOf(address: Address, target: HostNeed, lifetime: Lifetime): PlannedBinding {
  return { ...address, identity: 'alias', lifetime, needs: [target], build: ([value]) => value, alias: true };
}

function failing(address: Address, identity: string, error: () => ScanwireError): PlannedBinding {
  const build = (): never => {
    throw error();
  };
  return { ...address, identity: `failing ${identity}`, lifetime: 'transient', needs: [], build };
}
