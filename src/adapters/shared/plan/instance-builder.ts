import { compoundValue, construct, emptyService, probe, takesConsumer } from '../../../container/internal.js';
import type { Creation, Input, InputSource, PlanNode } from '../../../container/internal.js';
import { ScanwireError } from '../../../model/errors.js';
import type { NamedArguments, ServiceProvider } from '../../../model/provider.js';
import { declarationOf, nameOf } from '../../../model/service.js';
import type { Class } from '../../../model/service.js';
import { claimedPosition } from '../host/claims.js';
import { CONSUMER, RESOLVE } from '../host/host-container.js';
import type { HostNeed, Resolve, Wanted } from '../host/host-container.js';
import { unsupported } from '../host/refusal.js';
import type { Feature } from '../host/refusal.js';
import { UNUSED } from '../host/stand-in.js';
import { declaresConsumer, withConsumer } from './consumers.js';
import { latestScan, providerOver } from './host-provider.js';
import type { SettledScan } from './host-provider.js';
import type { HostLookup, TaggedInput } from './lookups.js';

/** Where to ask the container for things. */
export interface AddressBook extends SettledScan {
  requestFor(node: PlanNode): HostNeed;
  one(wanted: Wanted): HostNeed;
  list(wanted: Wanted): HostNeed;
}

/** Takes an input's value from what the container resolved for a binding's needs. */
type Answer = (values: readonly unknown[], source: InputSource, args?: NamedArguments) => unknown;

/**
 * Lists what one binding needs of the container, and builds from the answers. The built-in container's
 * interpreter makes every parameter form out of them.
 */
export class InstanceBuilder {
  readonly #needs: (HostNeed | undefined)[] = [];
  readonly #answers = new Map<Input, Answer>();
  /** What each `Factory` beneath builds. */
  readonly #products = new Map<Creation, PlanNode>();
  readonly #collected = new Set<PlanNode>();
  #resolverAt: number | undefined;

  constructor(
    private readonly addresses: AddressBook,
    private readonly node: PlanNode,
  ) {}

  /** The node's instance. */
  instance(): { needs: (HostNeed | undefined)[]; build: (values: readonly unknown[]) => unknown } {
    const { node } = this;
    const claimed = node.parameters.map(claimedPosition);
    const length = Math.max(0, ...claimed.map((position) => (position ?? -1) + 1));
    // Gaps between the claimed positions are filled by `#add`, or else stay unused.
    this.#needs.push(...Array.from({ length }, (_, at) => (claimed.includes(at) ? undefined : UNUSED)));
    for (const input of node.inputs) this.#collect(input, node, false);
    if (node.class || node.kind === 'value')
      return { needs: this.#needs, build: (values) => this.#construct(node, this.#sourceOver(values)) };

    this.#addResolver();
    const { linksAtStart } = this.addresses.pending.host;
    const inquirer =
      linksAtStart && declaresConsumer(node) ? this.#add({ id: CONSUMER, optional: true }) : -1;
    const build = (values: readonly unknown[]): unknown =>
      withConsumer(undefined, (noted) => {
        const consumer =
          ((values[inquirer] && probe(values[inquirer], 'constructor')) as Class | undefined) ?? noted;
        return this.#construct(node, this.#sourceOver(values), undefined, consumer);
      });
    return { needs: this.#needs, build };
  }

  /** One constructor argument, for a class that the container builds itself. */
  argument(position: number): ReturnType<InstanceBuilder['instance']> {
    const input = this.node.inputs[position]!;
    this.#collect(input, this.node, false);
    return { needs: this.#needs, build: (values) => this.#sourceOver(values).resolve(input) };
  }

  #construct(node: PlanNode, source: InputSource, args?: NamedArguments, consumer?: Class): unknown {
    const values = node.inputs.map((input) => source.resolve(input, args));
    const provider = node.class || node.kind === 'value' ? undefined : source.provider;
    return construct(node, values, provider!, consumer) ?? undefined;
  }

  #sourceOver(values: readonly unknown[]): InputSource {
    const { addresses } = this;
    const resolver = (): Resolve => values[this.#resolverAt!] as Resolve;
    const source: InputSource = {
      get provider(): ServiceProvider {
        return providerOver(latestScan(addresses, resolver()), resolver());
      },
      resolve: (input, args) => {
        const answer = this.#answers.get(input);
        return answer ? answer(values, source, args) : compoundValue(input as never, source, args);
      },
      // The container itself refuses lookups once it is disposed.
      later: (resolve) => resolve,
      promise: (input) => Promise.resolve(source.resolve(input)),
      keys: (type) => latestScan(addresses, resolver()).plan.graph.contents.index.keys(type),
      create: (target, args, holdsUse) => {
        if (!holdsUse) return this.#construct(this.#products.get(target)!, source, args);
        const message = `The Factory of ${target.class.name} was given a use(), which only a ServiceCollection can look up. Pass the object itself.`;
        throw new ScanwireError('invalid-argument', message, { call: 'Factory' });
      },
    };
    return source;
  }

  /** Finds what the container must answer in an input of `owner`. What is `deferred` is asked for only on use. */
  #collect(input: TaggedInput, owner: PlanNode, deferred: boolean): void {
    const { claim, lookup, product } = input;
    if (product && !(input.kind === 'factory' && input.node && this.#canBuildOnDemand(input.node))) {
      const what = `takes a Factory of ${nameOf(product)}`;
      throw this.#refuse('dependency', input, owner, what, 'cannot build that class on demand');
    }
    if (lookup) return void this.#answers.set(input, this.#lookUp(lookup, input, owner, deferred));
    if (claim && 'position' in claim)
      return void this.#answers.set(input, (values) => values[claim.position]);
    switch (input.kind) {
      case 'value':
      case 'argument':
        return;
      case 'list':
      case 'object':
        return input.items.forEach((item) => this.#collect(item, owner, deferred));
      case 'promise':
        return this.#collect(input.of, owner, deferred);
      case 'function':
      case 'lazy':
        return this.#collect(input.of, owner, true);
      case 'derived': {
        if (!claim) return this.#collect(input.of, owner, deferred);
        const at = this.#addResolver();
        this.#answers.set(input, (values, source, args) =>
          claim.supply(values[at] as Resolve, () => source.resolve(input.of, args)),
        );
        return this.#collect(input.of, owner, true);
      }
      case 'keyed':
        return void this.#addResolver();
      case 'node':
        return this.#collectInner(input, owner);
      case 'factory':
        this.#products.set(input.target, input.node!);
        return this.#collectProduct(input.node!);
      case 'provider':
        throw this.#refuse('provider', input, owner, 'takes the ServiceProvider', 'has none');
      case 'input':
        throw this.#refuse('input', input, owner, `takes input("${input.name}")`, 'is given no inputs');
      default:
        return input satisfies never;
    }
  }

  /** What a decorator wraps. It has no service of its own to be looked up by. */
  #collectInner(input: Input & { kind: 'node' }, owner: PlanNode): void {
    const { node } = input;
    if (!node.creation)
      return void this.#answers.set(input, this.#ask(this.addresses.requestFor(node), owner.unowned));
    this.#answers.set(input, (_, source, args) => this.#construct(node, source, args));
    this.#collectProduct(node);
  }

  /** The caller owns what a `Factory` builds, so the container supplies its dependencies and never sees it. */
  #collectProduct(node: PlanNode): void {
    // A class may take a Factory of itself.
    if (this.#collected.has(node)) return;
    this.#collected.add(node);
    if (!node.class) this.#addResolver();
    for (const input of node.inputs) this.#collect(input, node, true);
  }

  #canBuildOnDemand({ parameters, inner }: PlanNode): boolean {
    const isPlain = parameters.every((parameter) => claimedPosition(parameter) === undefined);
    return !this.addresses.pending.host.linksAtStart && isPlain && (!inner || this.#canBuildOnDemand(inner));
  }

  #lookUp(lookup: HostLookup, input: TaggedInput, consumer: PlanNode, deferred: boolean): Answer {
    const { addresses } = this;
    const { graph, pending } = addresses;
    const { type, key, list } = lookup;
    const planned = input.kind === 'node' ? input.node : undefined;
    const absent = lookup.absent ?? (input.kind === 'node' ? input.absent : undefined);
    const request = list ? addresses.list(lookup) : addresses.one({ type, key });
    // A container may build a concrete class unasked, and one that links at start explains what is missing itself.
    const isConcrete = typeof request.id === 'function' && !declarationOf(type)?.abstract;
    const optional = Boolean(list || absent || !(planned || isConcrete || pending.host.linksAtStart));
    const answer = this.#askFor(consumer, input, optional ? { ...request, optional } : request, deferred);
    return (values, source) => {
      const found = answer(values, source);
      if (list) return absent && !(found as unknown[] | undefined)?.length ? absent.value : (found ?? []);
      if (absent) return found ?? absent.value;
      if (found !== undefined) return found;
      if (optional) throw graph.missing({ type, key, consumer, parameter: input.parameter });
      if (planned && !planned.class && !graph.isBoundByHand(planned)) throw emptyService([consumer, planned]);
      return found;
    };
  }

  /** Asks so that a transient factory learns whom it makes its result for. */
  #askFor(consumer: PlanNode, input: TaggedInput, request: HostNeed, deferred: boolean): Answer {
    const { linksAtStart } = this.addresses.pending.host;
    const items = input.kind === 'list' ? input.items : [input];
    const nodes = items.flatMap((item) => (item.kind === 'node' ? item.node : []));
    if (nodes.some(takesConsumer) && !linksAtStart && !nodes.some((node) => node.async)) {
      const answer = this.#ask(request, true);
      return (values, source) => withConsumer(consumer.class, () => answer(values, source));
    }
    const isDirect = (node: PlanNode): boolean =>
      input.kind === 'node' && !node.inner && this.addresses.instances.inPlace.has(node);
    const untold = nodes.find((node) => declaresConsumer(node) && !(linksAtStart && isDirect(node)));
    if (!untold) return this.#ask(request, deferred);
    const what = `takes ${nameOf(untold.service)}, whose factory wants to know its consumer`;
    throw this.#refuse('dependency', input, consumer, what, 'cannot tell it here');
  }

  #ask(request: HostNeed, deferred: boolean): Answer {
    const at = deferred ? this.#addResolver() : this.#add(request);
    return deferred ? (values) => (values[at] as Resolve)(request) : (values) => values[at];
  }

  /** One resolver serves all that is deferred. */
  #addResolver(): number {
    return (this.#resolverAt ??= this.#add({ id: RESOLVE }));
  }

  /** Gives the need's position. */
  #add(request: HostNeed): number {
    const gap = this.#needs.indexOf(UNUSED);
    const at = gap < 0 ? this.#needs.length : gap;
    this.#needs[at] = request;
    return at;
  }

  #refuse(feature: Feature, input: TaggedInput, owner: PlanNode, what: string, lack: string): ScanwireError {
    const { graph, pending } = this.addresses;
    const parameter = input.parameter?.name;
    const subject = `${graph.labelOf(owner)} ${what} (parameter "${parameter}")`;
    const hint = "Take the services themselves, or use the container's own means for this class.";
    return unsupported(pending.host, feature, [subject, lack, hint], { class: owner.class, parameter });
  }
}
