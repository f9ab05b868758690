import { ambiguousService } from '../../../container/internal.js';
import type { PlanNode } from '../../../container/internal.js';
import { ScanwireError } from '../../../model/errors.js';
import type { ServiceProvider } from '../../../model/provider.js';
import type { Lifetime } from '../../../model/registration.js';
import { argumentsOf, declarationOf, declared } from '../../../model/service.js';
import type { Class, TypeRef } from '../../../model/service.js';
import { claimOf, emittedClass } from '../host/claims.js';
import { disposeOnce } from './disposal.js';
import type { PendingScan } from '../state/pending-scan.js';
import type { ScanGraph } from './scan-graph.js';
import { InstanceAddresses } from './instance-addresses.js';
import type { ServiceGroup } from './instance-addresses.js';
import { part } from '../host/host-container.js';
import type { HostContainer, HostRequest, Resolve, Wanted } from '../host/host-container.js';
import { wantedLabel } from '../state/identifiers.js';
import type { Address, PlannedBinding, BindingSet } from '../state/adapter-state.js';
import { nodeLabel } from './limits.js';
import { listEntry } from './lists.js';
import { providerOver } from './host-provider.js';
import { fingerprint, symbolFor } from '../state/process-wide.js';
import { ArgumentCompiler } from './argument-compiler.js';
import type { Directory } from './argument-compiler.js';
import { unsupported } from '../host/refusal.js';

/** All the parts that the container should hold for a graph, by address. */
export class BindingPlan implements Directory {
  readonly host: HostContainer;
  readonly instances: InstanceAddresses;
  readonly bindingSets = new Map<string, BindingSet>();
  readonly problems: ScanwireError[];
  /** Every service that is bound or asked for, by `Identifiers.textOf`. */
  readonly known = new Map<string, Wanted>();
  /** Where a single lookup must go, when the service's own address would give another class or none. */
  readonly winners = new Map<string, Address>();
  /** For each class that the container builds itself, the identifiers of the parameters that the scan fills in. */
  readonly gaps = new Map<Class, Map<number, symbol>>();

  constructor(
    readonly pending: PendingScan,
    readonly graph: ScanGraph,
    /** That of the container's latest scan. */
    private readonly latest: () => BindingPlan,
  ) {
    this.host = pending.host;
    this.instances = new InstanceAddresses(pending, graph);
    this.problems = this.instances.problems;
    for (const node of graph.nodes) this.#attempt(() => this.#placeNode(node));
    for (const [text, group] of this.instances.groups) this.#attempt(() => this.#placeGroup(text, group));
    for (const [wanted] of pending.state.mappings)
      this.#attempt(() => (wanted.list ? this.#placeList(wanted) : this.one(wanted)));
    // Code outside the scan may want the list of any service that several classes could implement.
    for (const { wanted, nodes } of this.instances.groups.values()) {
      if (nodes.every((node) => graph.isHeld(node) || node.class === wanted.type)) continue;
      const family = argumentsOf(wanted.type).length > 0 && declarationOf(wanted.type);
      for (const type of [wanted.type, ...(family ? [declared(family)] : [])])
        this.#placeList({ ...wanted, type });
    }
  }

  addressOf(node: PlanNode): HostRequest {
    const address = this.instances.of(node);
    if (address) return address;
    const { service, key } = node.registration!;
    const what = `A decorator would wrap ${wantedLabel({ type: service, key })}, which is registered by hand`;
    const hint = 'Let a scan register it, or apply the decorator by hand.';
    throw unsupported(this.host, 'decorate', [what, 'cannot put it under another identifier', hint], {
      service,
    });
  }

  one(asked: Wanted): HostRequest {
    const wanted = this.graph.simplest(asked);
    const [text, address] = this.#know(wanted);
    if (this.instances.groups.has(text) || this.bindingSets.has(text))
      return this.#winnerOf(text, wanted) ?? address;
    // No registration names exactly this type: it is a member of an open generic class, or a wider type.
    const everything = this.host.several && this.pending.identifiers.isMapped(wanted);
    const winners = this.graph.winners(wanted);
    const nodes = everything ? this.graph.members(wanted) : winners;
    if (nodes.length === 0) return address;
    const entries = everything
      ? nodes.map((node) => this.#alias(address, node))
      : this.#single(wanted, address, winners);
    this.#set(text, { address, entries, wanted });
    return (nodes.length > 1 && winners.length === 1 && this.instances.of(winners[0]!)) || address;
  }

  list(asked: Wanted): HostRequest {
    const obstacle = this.#placeList(asked);
    if (obstacle) throw obstacle;
    return this.#know({ ...this.graph.simplest(asked), list: true })[1];
  }

  providerOver(resolve: Resolve): ServiceProvider {
    return providerOver(this.latest, resolve);
  }

  keysOf(type: TypeRef): unknown[] {
    return this.latest().graph.contents.index.keys(type);
  }

  /** How long an alias of the node, or a list of it, may be kept. */
  lifetimeOf(node: PlanNode): Lifetime {
    return this.graph.isHeld(node) || this.graph.isExternal(node) ? 'transient' : node.lifetime;
  }

  #attempt(work: () => unknown): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof ScanwireError)) throw error;
      this.problems.push(error);
    }
  }

  #know(wanted: Wanted): [text: string, address: Address] {
    const { identifiers } = this.pending;
    const text = identifiers.textOf(wanted);
    this.known.set(text, wanted);
    return [text, identifiers.addressOf(wanted)];
  }

  #placeNode(node: PlanNode): void {
    const { graph, instances } = this;
    if (node.unowned || graph.isHeld(node)) return;
    this.#placeGapsOfSecond(node);
    if (instances.inPlace.has(node)) return;
    if (graph.isExternal(node)) return this.#placeGaps(node);
    const address = instances.of(node)!;
    this.bindingSets.set(graph.identityOf(node), { address, entries: [this.#entryOf(node, address)] });
  }

  #entryOf(node: PlanNode, address: Address): PlannedBinding {
    const compiler = new ArgumentCompiler(this, node);
    const instance = compiler.instance();
    const state = { made: false };
    const isOwned = node.kind !== 'value' && !node.decoration?.transparent;
    const build = (values: readonly unknown[]): unknown => {
      const made = instance(values);
      state.made = true;
      return made;
    };
    const { lifetime, class: type } = node;
    const dispose = isOwned ? disposeOnce : undefined;
    const made = part({ ...address, lifetime, class: type, needs: compiler.needs, build, dispose });
    return { identity: this.graph.identityOf(node), state, part: made };
  }

  /** One part for each parameter that the container cannot wire itself. Its identifier is the same in all containers. */
  #placeGaps(node: PlanNode): void {
    const type = node.class!;
    const isAgain = this.gaps.has(type);
    if (!isAgain) this.gaps.set(type, new Map());
    for (const [position, { name, dependency, rest }] of node.parameters.entries()) {
      if (claimOf(dependency)) continue;
      if (isAgain || rest) {
        const what = `${nodeLabel(node, this.graph)} ${rest ? 'has a rest parameter' : 'is registered in two ways'}`;
        const texts = [
          what,
          'builds this class itself',
          `Name the service of "${name}" with its decorator.`,
        ] as const;
        throw unsupported(this.host, 'decorated-class', texts, { class: type, parameter: name });
      }
      this.#placeGap(node, position);
    }
  }

  /** Refuses nothing and keeps what the compiler recorded, since the container may never build that second one. */
  #placeGapsOfSecond(node: PlanNode): void {
    const { class: type, decoration, parameters } = node;
    if (!type || decoration || this.gaps.has(type)) return;
    if (!this.pending.state.traitsOf(type, this.host).builtTwice) return;
    this.gaps.set(type, new Map());
    for (const [position, { dependency, rest }] of parameters.entries())
      if (!claimOf(dependency) && !rest && !emittedClass(type, position)) this.#placeGap(node, position);
  }

  #placeGap(node: PlanNode, position: number): void {
    const text = `parameter ${position} of ${fingerprint(node.class)}`;
    const id = symbolFor(text, `${node.name}.${node.parameters[position]!.name}`);
    const compiler = new ArgumentCompiler(this, node);
    const build = compiler.argument(position);
    const filler = part({ id, lifetime: 'transient', needs: compiler.needs, build });
    this.bindingSets.set(text, {
      address: { id },
      entries: [{ identity: this.graph.identityOf(node), part: filler }],
    });
    this.gaps.get(node.class!)!.set(position, id);
  }

  #placeGroup(text: string, group: ServiceGroup): void {
    const { wanted, address, nodes } = group;
    this.#know(wanted);
    if (this.host.several) this.#checkSeveral(text, group);
    const entries = this.host.several
      ? nodes.flatMap((node) => this.#single(wanted, address, [node], group))
      : this.#single(wanted, address, this.graph.winners(wanted), group);
    if (entries.length > 0) this.#set(text, { address, entries, wanted, registered: true });
  }

  /** Where one identifier serves both kinds of lookup, its list and its single answer cannot be chosen apart. */
  #checkSeveral(text: string, { wanted, nodes }: ServiceGroup): void {
    const { graph, host } = this;
    const label = wantedLabel(wanted);
    const members = new Set(graph.members(wanted));
    const composite = nodes.find((node) => !members.has(node));
    const refuse = (feature: 'composite' | 'primary', node: PlanNode, hint: string): ScanwireError => {
      const lack =
        feature === 'primary' ? 'gives a single lookup the last one' : 'would put it in its own list';
      const what = `${nodeLabel(node, graph)} is the ${feature} ${label}`;
      return unsupported(host, feature, [what, lack, hint], { service: wanted.type, class: node.class });
    };
    if (composite)
      throw refuse('composite', composite, 'Register it as itself only, and ask for it by its class.');
    if (this.#winnerOf(text, wanted) && host.several === 'last')
      throw refuse('primary', graph.winners(wanted)[0]!, 'Give it the highest order as well.');
  }

  #winnerOf(text: string, wanted: Wanted): Address | undefined {
    const nodes = this.instances.groups.get(text)?.nodes ?? [];
    const [winner, rival] = this.host.several && nodes.length > 1 ? this.graph.winners(wanted) : [];
    if (!winner || rival || (this.host.several === 'last' && winner === nodes.at(-1))) return undefined;
    const address =
      this.graph.isExternal(winner) && this.instances.standsIn(winner, this.#know(wanted)[1])
        ? undefined
        : this.instances.of(winner);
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
    const [node, rival] = winners as [PlanNode, PlanNode?];
    if (rival) {
      const { contents, planner } = this.graph;
      const fault = ambiguousService(
        { ...wanted, key: wanted.key },
        planner.chooser.one(wanted.type, wanted.key),
        contents,
      );
      const build = (): never => {
        throw fault([]);
      };
      return [
        {
          identity: `${winners.length} rivals`,
          part: part({ ...address, lifetime: 'transient', needs: [], build }),
        },
      ];
    }
    if (this.instances.standsIn(node, address)) return [];
    return [
      group && this.instances.inPlace.get(node) === group
        ? this.#entryOf(node, address)
        : this.#alias(address, node),
    ];
  }

  #alias(address: Address, node: PlanNode): PlannedBinding {
    return aliasEntry(address, this.addressOf(node), this.lifetimeOf(node));
  }

  /** Gives the reason when the container cannot have this list. */
  #placeList(asked: Wanted): ScanwireError | undefined {
    const wanted = { ...this.graph.simplest(asked), list: true };
    const [text, address] = this.#know(wanted);
    if (this.bindingSets.has(text)) return undefined;
    const entry = listEntry(this, wanted, address);
    if (entry instanceof ScanwireError) return entry;
    if (entry) this.bindingSets.set(text, { address, entries: [entry], wanted });
    return undefined;
  }

  /** Where nothing can be removed, each entry goes through a link, which a later scan can point elsewhere. */
  #set(text: string, set: BindingSet): void {
    const linked = (entry: PlannedBinding, at: number): PlannedBinding => {
      const link = `link ${at} of ${text}`;
      const address = { id: this.pending.state.privateId(link, wantedLabel(set.wanted!)) };
      this.bindingSets.set(link, { address, entries: [{ ...entry, part: { ...entry.part, ...address } }] });
      return aliasEntry(set.address, address, 'transient');
    };
    this.bindingSets.set(
      text,
      this.host.several === 'last' ? { ...set, entries: set.entries.map(linked) } : set,
    );
  }
}

function aliasEntry(address: Address, target: HostRequest, lifetime: Lifetime): PlannedBinding {
  const alias = part({ ...address, lifetime, needs: [target], build: ([value]) => value, alias: true });
  return { identity: 'alias', part: alias };
}
