import type { Bindings } from '../../model/assignability.js';
import { mentionsVariable } from '../../model/dependency.js';
import { append } from '../../model/lists.js';
import type { NamedArguments } from '../../model/provider.js';
import type { Decoration, Registration } from '../../model/registration.js';
import { argumentsOf, declared, isOpen, substitute } from '../../model/service.js';
import type { Class, TypeRef } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import { wrapsMember } from '../collection/decoration.js';
import { classByHand, sameArguments } from '../collection/one-instance.js';
import type { RegistrationMatch } from '../collection/registration-index.js';
import { AppliedDecorators } from './applied-decorators.js';
import { Chooser } from './chooser.js';
import { runTimeArguments } from './input-linker.js';
import type { NodeSource, Tagger } from './input-linker.js';
import { linkNode, filledParameters } from './node-linking.js';
import { PlanNode } from './plan-node.js';
import type { Creation, PlanFault } from './plan-node.js';

/** Counted in type names. Only a class that asks for ever larger members of its own family gets this far. */
const LARGEST_TYPE = 100;

/** Makes the nodes of a plan, each once. Runs none of the user's code. */
export class Planner implements NodeSource {
  readonly chooser: Chooser;
  /** Unkeyed classes and tokens with one registration, which most requests are for. */
  readonly plain = new Map<TypeRef, PlanNode>();
  readonly #outermost = new Map<Registration, PlanNode>();
  readonly #members = new Map<object, Map<string, PlanNode>>();
  /** The nodes of each scanned class and each fake, so that one instance can stand behind several services. */
  readonly #shared = new Map<object, { node: PlanNode; member: string; args?: NamedArguments }[]>();
  /** The `decoratedBy` wrappers around each node, which all the services of its class share. */
  readonly #wrappers = new Map<PlanNode, PlanNode[]>();
  readonly #applied = new AppliedDecorators(this);
  readonly #endless = new Map<object, PlanNode>();
  /** Linking waits here instead of recursing, so that no graph is too deep for it. */
  readonly #unlinked: PlanNode[] = [];
  #nextId = 1;

  constructor(
    readonly contents: CollectionState,
    readonly tag: Tagger | undefined,
  ) {
    this.chooser = new Chooser(contents, (each) => filledParameters(each.class, each, contents));
  }

  /** Links every node made since the last call, and gives them. */
  link(): PlanNode[] {
    const linked: PlanNode[] = [];
    for (let node; (node = this.#unlinked.pop()); linked.push(node)) linkNode(node, this);
    return linked;
  }

  /** The outermost node of a registration that needs no type arguments. */
  outermost(registration: Registration): PlanNode {
    let node = this.#outermost.get(registration);
    if (!node) {
      node = this.#layers(registration, registration.service, undefined, '');
      this.#outermost.set(registration, node);
    }
    return node;
  }

  /** The outermost node of a registration, for the member of its family that was asked for. */
  nodeFor({ registration, bindings: matched }: RegistrationMatch, wanted: TypeRef): PlanNode {
    const asItself = argumentsOf(wanted).length > 0 && this.#isGenericClassItself(registration);
    const bindings = asItself ? [...argumentsOf(wanted)] : matched;
    if (bindings.length === 0) return this.outermost(registration);
    const service = asItself ? wanted : substitute(registration.service, bindings);
    const plan = (member: string): PlanNode => this.#layers(registration, service, bindings, member);
    return this.#member(registration, registration.class ?? registration.service, bindings, '', plan);
  }

  /** What a registration adds to a list: nothing when that cannot be known, in which case `nodeFor` refuses. */
  nodesFor(match: RegistrationMatch, wanted: TypeRef): readonly PlanNode[] {
    const node = this.nodeFor(match, wanted);
    if (node.kind !== 'refusal') return [node];
    const fault = node.faults[0]!;
    return 'rivals' in fault
      ? fault.rivals.map(({ registration }) => this.outermost(registration))
      : this.#applied.behind(node);
  }

  /** A node that answers a lookup with a mistake. */
  refusal(type: TypeRef, fault: PlanFault): PlanNode {
    const node = new PlanNode(this.#nextId++, 'refusal', type, 'transient', undefined);
    node.addFault(fault);
    return node;
  }

  /** Whether the class is open generic: it has one instance per list of type arguments. */
  isTemplate(registration: Registration): boolean {
    const { class: type, service } = registration;
    return type === service ? this.#isGenericClassItself(registration) : !!type && isOpen(service);
  }

  /** A node that only validation uses: an open generic class, with what depends on its type arguments left out. */
  probe(registration: Registration): PlanNode {
    const byHand = classByHand(registration, this.contents);
    if (byHand) return this.isTemplate(byHand) ? this.probe(byHand) : this.outermost(byHand);
    const node = this.#core(registration, registration.service, undefined);
    node.probe = true;
    return node;
  }

  list(type: TypeRef, key: unknown): PlanNode {
    const node = this.#node('list', type, 'transient', undefined);
    node.parameters = [{ name: '', dependency: { kind: 'list', type, key } }];
    return node;
  }

  /** `fixed` holds the arguments that are part of the plan, which then cannot be used again. */
  creation(target: Creation, names: readonly string[], fixed: readonly [string, unknown][] = []): PlanNode {
    const { class: type, bindings = [], registration } = target;
    const plan = (): PlanNode => {
      const node = this.#node('class', type, 'transient', undefined, 0);
      node.class = type;
      node.bindings = bindings;
      node.creation = { registration, args: { ...runTimeArguments(names), ...Object.fromEntries(fixed) } };
      if (!registration) return node;
      const byHand = classByHand(registration, this.contents);
      const core = byHand ? this.decorated(node, byHand, byHand.service) : node;
      return this.decorated(core, registration, substitute(registration.service, bindings));
    };
    return fixed.length > 0
      ? plan()
      : this.#member(registration ?? type, type, bindings, JSON.stringify(names), plan);
  }

  /** One node per owner, type arguments and variant. */
  #member(
    owner: object,
    service: TypeRef,
    bindings: Bindings,
    variant: string,
    plan: (member: string) => PlanNode,
  ): PlanNode {
    if (!this.#endless.has(owner) && bindings.some((each) => each && sizeOf(each) > LARGEST_TYPE)) {
      const end = this.#node('value', service, 'singleton', undefined);
      end.addFault({ code: 'endless-generics', limit: LARGEST_TYPE });
      this.#endless.set(owner, end);
    }
    // One node for all further members, or a class that branches would still take for ever.
    if (this.#endless.has(owner)) return this.#endless.get(owner)!;
    let members = this.#members.get(owner);
    if (!members) this.#members.set(owner, (members = new Map()));
    const member = Array.from(bindings, (each) => each && this.contents.types.keyOf(each)).join();
    let node = members.get(member + variant);
    if (!node) members.set(member + variant, (node = plan(member)));
    return node;
  }

  #isGenericClassItself({ class: type, service }: Registration): boolean {
    const description = type === service ? this.contents.types.describe(type) : undefined;
    if (!description) return false;
    const implementsOpen = description.supertypes.some((each) => !each.declaration?.global && isOpen(each));
    return implementsOpen || (description.parameters ?? []).some(mentionsVariable);
  }

  #layers(
    registration: Registration,
    service: TypeRef,
    bindings: Bindings | undefined,
    member: string,
  ): PlanNode {
    const subclass = this.chooser.subclasses.sources.get(registration);
    if (subclass) {
      const own = bindings
        ? this.#layers(subclass, subclass.service, bindings, member)
        : this.outermost(subclass);
      return this.decorated(own, registration, service);
    }
    const applied = this.#applied.nodeFor(registration, service, bindings);
    if (applied) return applied;
    const byHand = classByHand(registration, this.contents);
    const core = byHand
      ? this.#servedBy(byHand, bindings)
      : registration.override || (registration.class && registration.origin)
        ? this.#sharedCore(registration, service, bindings, member)
        : this.#core(registration, service, bindings);
    return registration.decorators.length === 0 ? core : this.decorated(core, registration, service);
  }

  /** The node of a class that is registered by hand, for another of its services. */
  #servedBy(registration: Registration, bindings: Bindings | undefined): PlanNode {
    const { service: type, key } = registration;
    const rivals = this.chooser.one(type, key);
    if (rivals[1]) return this.refusal(type, { code: 'ambiguous-service', request: { type, key }, rivals });
    const description = bindings && this.contents.types.describe(type as Class);
    return this.nodeFor(
      { registration, bindings: [] },
      description ? declared(description, bindings as TypeRef[]) : type,
    );
  }

  /** Puts a registration's decorators around a node. */
  decorated(core: PlanNode, registration: Registration, service: TypeRef): PlanNode {
    const { types } = this.contents;
    let node = core;
    for (const decoration of registration.decorators.filter((each) =>
      wrapsMember(each, registration, service, types),
    )) {
      const inner = node;
      const shared =
        decoration.perInstance &&
        this.#wrappers.get(inner)?.find((each) => sameLayer(each.decoration!, decoration));
      if (shared) {
        node = shared;
        continue;
      }
      const kind = decoration.class ? 'class' : 'function-decorator';
      if (core.creation) {
        node = this.#node(kind, service, 'transient', undefined, 0);
        node.creation = { args: {} };
      } else node = this.#node(kind, service, decoration.lifetime, registration);
      node.class = decoration.class;
      node.decoration = decoration;
      node.inner = inner;
      if (decoration.perInstance && !core.creation) append(this.#wrappers, inner, node);
    }
    return node;
  }

  #sharedCore(
    registration: Registration,
    service: TypeRef,
    bindings: Bindings | undefined,
    member: string,
  ): PlanNode {
    const { lifetime } = registration;
    const type = registration.override ?? registration.class!;
    const args = registration.kind === 'class' ? registration.args : undefined;
    const twin = this.#shared
      .get(type)
      ?.find(
        (each) => each.node.lifetime === lifetime && each.member === member && sameArguments(each.args, args),
      );
    if (twin) return twin.node;
    const node = this.#core(registration, service, bindings);
    append(this.#shared, type, { node, member, args });
    return node;
  }

  #core(registration: Registration, service: TypeRef, bindings: Bindings | undefined): PlanNode {
    const node = this.#node(registration.kind, service, registration.lifetime, registration);
    node.class = registration.class;
    node.bindings = bindings;
    node.dispose = registration.dispose;
    return node;
  }

  #node(
    kind: PlanNode['kind'],
    service: TypeRef,
    lifetime: PlanNode['lifetime'],
    registration: Registration | undefined,
    id = this.#nextId++,
  ): PlanNode {
    const node = new PlanNode(id, kind, service, lifetime, registration);
    this.#unlinked.push(node);
    return node;
  }
}

function sizeOf(type: TypeRef): number {
  return argumentsOf(type).reduce((size, argument) => size + sizeOf(argument), 1);
}

function sameLayer(one: Decoration, other: Decoration): boolean {
  return (one.class ?? one.wrap) === (other.class ?? other.wrap) && sameArguments(one.args, other.args);
}
