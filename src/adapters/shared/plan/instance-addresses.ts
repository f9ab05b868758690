import { innermost, layersOf } from '../../../container/internal.js';
import type { PlanNode } from '../../../container/internal.js';
import type { ScanwireError } from '../../../model/errors.js';
import type { Identifier } from '../host/adapter.js';
import type { PendingScan } from '../state/pending-scan.js';
import type { ScanGraph } from './scan-graph.js';
import type { Address, Unbinding, Wanted } from '../host/host-container.js';
import { wantedLabel } from '../state/identifier-option.js';
import { unsupported } from '../host/refusal.js';

/** The registrations of one service and key. */
export interface ServiceGroup {
  readonly wanted: Wanted;
  readonly address: Address;
  readonly nodes: PlanNode[];
  /** True when all of them give way to a registration that is made by hand later. */
  yields: boolean;
}

/** Decides under which address each instance is made and kept. All its other services are aliases of that. */
export class InstanceAddresses {
  /** By `Identifiers.textOf`. */
  readonly groups = new Map<string, ServiceGroup>();
  readonly problems: ScanwireError[] = [];
  /** What must happen to registrations made by hand before their identifiers are used again. */
  readonly moves: (() => void)[] = [];
  readonly evictions = new Map<Identifier, Unbinding>();
  /** The group of each node that is bound under a service's own address. */
  readonly inPlace = new Map<PlanNode, ServiceGroup>();
  /** The groups with a node that has no address of its own, so that a list must take the whole group. */
  readonly inseparable: readonly ServiceGroup[];
  /** The group of each node that is the only registration of its class as itself. */
  readonly #asItself = new Map<PlanNode, ServiceGroup>();
  readonly #boundByHand = new Map<PlanNode, Address>();

  constructor(
    private readonly pending: PendingScan,
    private readonly graph: ScanGraph,
  ) {
    const { host, identifiers, state } = pending;
    for (const [registration, node] of graph.entries) {
      const wanted = { type: registration.service, key: registration.key };
      const text = identifiers.textOf(wanted);
      const group: ServiceGroup = this.groups.get(text) ?? {
        wanted,
        address: identifiers.addressOf(wanted),
        nodes: [],
        yields: true,
      };
      group.nodes.push(node);
      group.yields &&= graph.yields(registration);
      this.groups.set(text, group);
    }
    for (const group of this.groups.values()) {
      if (host.several === 'last' && group.nodes.length > 1) this.#putPreferredLast(group);
      const [node, other] = group.nodes as [PlanNode, PlanNode?];
      const { class: type } = innermost(node);
      if (type && !other && identifiers.textOf({ type }) === identifiers.textOf(group.wanted))
        this.#asItself.set(node, group);
    }
    for (const text of state.byHand.keys()) this.#settleByHand(text);
    this.#checkExternals();
    if (host.inPlace) this.#placeInGroups();
    this.inseparable = [...this.groups.values()].filter(({ nodes }) =>
      nodes.some((node) => graph.isBoundByHand(node) || (nodes.length > 1 && this.inPlace.has(node))),
    );
  }

  /** Where the node's instance is kept. Nothing for a registration made by hand that shares its identifier with others. */
  of(node: PlanNode): Address | undefined {
    const { graph } = this;
    if (graph.isBoundByHand(node)) return this.#boundByHand.get(node);
    if (graph.isExternal(node)) return { id: node.class! };
    return (
      this.inPlace.get(node)?.address ?? {
        id: this.pending.state.privateId(graph.identityOf(node), node.name),
      }
    );
  }

  /**
   * Where the node's other services, its lists and its decorators find it. As by hand, that is the identifier of
   * its class where it has one, so that a registration which overrides the class later reaches all of them.
   */
  routeTo(node: PlanNode): Address | undefined {
    const itself = this.pending.host.inPlace ? undefined : this.#asItself.get(node);
    return itself?.address ?? this.of(node);
  }

  /** Whether the container's own registration under the address already is this node. */
  standsIn(node: PlanNode, { id, key }: Address): boolean {
    const { graph, pending } = this;
    if (graph.isExternal(node)) return id === node.class && key === undefined;
    const address = graph.isBoundByHand(node) && (this.#boundByHand.get(node) ?? this.#ownAddress(node));
    return Boolean(
      address &&
      address.id === id &&
      address.key === key &&
      (pending.host.several || this.#boundByHand.has(node)),
    );
  }

  /** The class that `prefer()` chose must be the last, where that is what a single lookup gives. */
  #putPreferredLast({ wanted, nodes }: ServiceGroup): void {
    const [winner, rival] = this.graph.winners(wanted);
    const isPreferred = !rival && winner?.registration?.origin?.preference !== undefined;
    if (isPreferred && nodes.includes(winner)) nodes.push(...nodes.splice(nodes.indexOf(winner), 1));
  }

  #ownAddress({ registration }: PlanNode): Address {
    return this.pending.identifiers.addressOf({ type: registration!.service, key: registration!.key });
  }

  #settleByHand(text: string): void {
    const { host, state } = this.pending;
    const byHand = state.byHand.get(text)!;
    const group = this.groups.get(text);
    const node = group?.nodes.flatMap(layersOf).find((each) => this.graph.isBoundByHand(each));
    if (!group || !node) {
      if (!byHand.gone) this.#evict(byHand.wanted, group);
      state.byHand.set(text, { ...byHand, gone: true });
      return;
    }
    const isAlone = group.nodes.length === 1 && group.nodes[0] === node;
    const move = byHand.movedTo || isAlone ? undefined : host.mover?.(group.address.id);
    if (move) {
      const movedTo = state.privateId(`moved ${text}`, wantedLabel(byHand.wanted));
      state.byHand.set(text, { ...byHand, movedTo });
      this.moves.push(() => move(movedTo));
    }
    const { movedTo } = state.byHand.get(text)!;
    if (movedTo || isAlone) this.#boundByHand.set(node, movedTo ? { id: movedTo } : group.address);
  }

  #evict(wanted: Wanted, group: ServiceGroup | undefined): void {
    const { host } = this.pending;
    // Where an identifier holds one thing, binding it again is enough.
    if (group && !host.several) return;
    const evict = group && group.address.key === undefined && host.evictionOf?.(group.address.id);
    if (evict) return void this.evictions.set(group.address.id, evict);
    const what = `The scan would remove ${wantedLabel(wanted)}, which is registered by hand`;
    const hint = `Delete that registration, or use onDuplicate('append') or onDuplicate('skip').`;
    this.problems.push(
      unsupported(host, 'replace', [what, 'cannot remove it', hint], { service: wanted.type }),
    );
  }

  /** The container builds an external class under the class, so nothing else can stand there. */
  #checkExternals(): void {
    const { graph } = this;
    for (const node of graph.nodes.filter((each) => graph.isExternal(each))) {
      const group = this.groups.get(this.pending.identifiers.textOf({ type: node.class! }));
      const other = group?.nodes.find((each) => !graph.isBoundByHand(each) && each.class !== node.class);
      if (!other || group!.address.id !== node.class) continue;
      const what = `${graph.labelOf(other)} would take the place of ${node.name}`;
      const texts = [
        what,
        'registers that class by its own decorator',
        'Use an interface that it implements.',
      ] as const;
      this.problems.push(unsupported(this.pending.host, 'decorated-class', texts, { class: node.class }));
    }
  }

  /** Binds a class as a person would: under itself, or under its only service. What an earlier scan placed stays if it can. */
  #placeInGroups(): void {
    const { graph, pending } = this;
    const uses = new Map<PlanNode | undefined, number>();
    for (const node of [...graph.entries.map(([, node]) => node), ...graph.nodes.map((each) => each.inner)])
      uses.set(node, (uses.get(node) ?? 0) + 1);
    for (const [text, group] of this.groups) {
      const node = group.nodes[0]!;
      if (graph.isBoundByHand(node) || graph.isExternal(node) || this.inPlace.has(node)) continue;
      const identity = graph.identityOf(node);
      if (pending.state.bindingSets.has(identity)) continue;
      const was = pending.state.bindingSets.get(text)?.bindings[0]?.identity === identity;
      const isOnlyUse = uses.get(node) === 1;
      const isItself = this.#asItself.get(node) === group;
      // The winner among several needs an address at which consumers get only it.
      const isWinner = (): boolean => graph.winners(group.wanted).every((each) => each === node);
      if (group.nodes.length === 1 ? was || isOnlyUse || isItself : was && isOnlyUse && !isWinner())
        this.inPlace.set(node, group);
    }
  }
}
