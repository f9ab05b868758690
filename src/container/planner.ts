import { fits, isAssignable } from '../model/assignability.js';
import type { Bindings } from '../model/assignability.js';
import { walkDependency } from '../model/dependency.js';
import type { Parameter } from '../model/dependency.js';
import { ScanwireError } from '../model/errors.js';
import { constructorParameters, injectedFields, withNamedArguments } from '../model/parameters.js';
import type { NamedArguments } from '../model/provider.js';
import type { Decoration, Registration } from '../model/registration.js';
import { argumentsOf, isOpen, nameOf, substitute } from '../model/service.js';
import type { Class, TypeRef } from '../model/service.js';
import { Chooser } from './chooser.js';
import type { Contents } from './contents.js';
import { innerDependency } from './decoration.js';
import { endlessGenerics, notADecorator, unknownArgument } from './faults.js';
import { InputLinker, runTimeArguments } from './input-linker.js';
import type { NodeSource } from './input-linker.js';
import { PlanNode } from './plan-node.js';
import type { Creation } from './plan-node.js';
import { append } from './registration-index.js';
import type { Match } from './registration-index.js';

/** Counted in type names. Only a class that asks for ever larger members of its own family gets this far. */
const LARGEST_TYPE = 100;

/** Turns registrations into linked nodes. Runs none of the user's code. */
export class Planner implements NodeSource {
  readonly chooser: Chooser;
  readonly #outermost = new Map<Registration, PlanNode>();
  readonly #members = new Map<object, Map<string, PlanNode>>();
  /** The nodes of each scanned class, so that one instance can stand behind several services. */
  readonly #shared = new Map<object, { node: PlanNode; member: string; args?: NamedArguments }[]>();
  readonly #endless = new Map<object, PlanNode>();
  /** Linking waits here instead of recursing, so that no graph is too deep for it. */
  readonly #unlinked: (readonly [node: PlanNode, link: () => void])[] = [];

  constructor(readonly contents: Contents) {
    this.chooser = new Chooser(contents, (each) => this.#parametersOf(each.class, each));
  }

  /** Links every node made since the last call, and gives them. */
  link(): PlanNode[] {
    const linked: PlanNode[] = [];
    for (let next; (next = this.#unlinked.pop());) {
      const [node, link] = next;
      linked.push(node);
      try {
        link();
      } catch (error) {
        if (!(error instanceof ScanwireError)) throw error;
        node.addFault(() => error);
      }
    }
    return linked;
  }

  /** The outermost node of a registration, for the member of its family that was asked for. */
  nodeFor({ registration, bindings: matched }: Match, wanted: TypeRef): PlanNode {
    const asItself = argumentsOf(wanted).length > 0 && this.#isGenericClassItself(registration);
    const bindings = asItself ? [...argumentsOf(wanted)] : matched;
    if (bindings.length === 0) {
      let node = this.#outermost.get(registration);
      if (!node)
        this.#outermost.set(
          registration,
          (node = this.#layers(registration, registration.service, bindings, '')),
        );
      return node;
    }
    const service = asItself ? wanted : substitute(registration.service, bindings);
    const plan = (member: string): PlanNode => this.#layers(registration, service, bindings, member);
    return this.#member(registration, registration.class ?? registration.service, bindings, '', plan);
  }

  /** A node that only validation uses: an open generic class, with what depends on its type arguments left out. */
  probe(registration: Registration): PlanNode {
    const node = this.#classNode(
      registration.class!,
      registration.service,
      registration.lifetime,
      registration,
    );
    node.probe = true;
    return this.#queue(node, () => {
      const closed = this.#parametersOf(node.class!, registration, node).filter(
        (each) => !mentionsVariable(each),
      );
      this.#linkClass(node, closed, []);
    });
  }

  /** Whether the class is open generic: it has one instance per list of type arguments. */
  isTemplate(registration: Registration): boolean {
    return (
      registration.kind === 'class' &&
      (isOpen(registration.service) || this.#isGenericClassItself(registration))
    );
  }

  list(type: TypeRef, key: unknown): PlanNode {
    const node = new PlanNode('list', nameOf(type), type, 'transient', undefined);
    return this.#queue(node, () =>
      this.#linkInputs(node, [{ name: '', dependency: { kind: 'list', type, key } }], []),
    );
  }

  creation(
    { class: type, bindings = [], registration }: Creation,
    names: readonly string[],
    fixed: readonly [string, unknown][] = [],
  ): PlanNode {
    const plan = (): PlanNode => {
      const node = this.#classNode(type, type, 'transient', undefined);
      const given = { ...runTimeArguments(names), ...Object.fromEntries(fixed) };
      node.unowned = true;
      return this.#queue(node, () =>
        this.#linkClass(node, this.#parametersOf(type, registration, node, given), bindings),
      );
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
    if (this.#endless.has(owner) || bindings.some((each) => each && sizeOf(each) > LARGEST_TYPE)) {
      // One node for all further members, or a class that branches would still take for ever.
      if (!this.#endless.has(owner)) {
        const node = new PlanNode('value', nameOf(service), service, 'singleton', undefined);
        node.addFault(endlessGenerics(service, LARGEST_TYPE));
        this.#endless.set(owner, this.#queue(node));
      }
      return this.#endless.get(owner)!;
    }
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

  #layers(registration: Registration, service: TypeRef, bindings: Bindings, member: string): PlanNode {
    let node = this.#core(registration, service, bindings, member);
    for (const decoration of registration.decorators) {
      if (fits(decoration.service, service, this.contents.types))
        node = this.#decorator(decoration, node, service, registration);
    }
    return node;
  }

  #core(registration: Registration, service: TypeRef, bindings: Bindings, member: string): PlanNode {
    const { lifetime } = registration;
    if (registration.kind === 'class') {
      const { class: type, args, origin } = registration;
      const twin =
        origin &&
        this.#shared
          .get(type)
          ?.find(
            (each) =>
              each.node.lifetime === lifetime && each.member === member && sameArguments(each.args, args),
          );
      if (twin) return twin.node;
      const node = this.#classNode(type, service, lifetime, registration);
      if (origin) append(this.#shared, type, { node, member, args });
      return this.#queue(node, () => {
        this.#findInitializers(node, [type, service]);
        this.#linkClass(node, this.#parametersOf(type, registration, node), bindings);
      });
    }
    const name = (registration.kind === 'factory' && registration.name) || nameOf(service);
    const node = new PlanNode(registration.kind, name, service, lifetime, registration);
    if (registration.kind === 'value') {
      node.instance = registration.value;
      node.made = true;
    }
    if (registration.kind !== 'factory') return this.#queue(node);
    node.awaitsItself = registration.async;
    return this.#queue(node, () => {
      this.#findInitializers(node, [service]);
      this.#linkInputs(node, registration.needs ?? [], bindings);
    });
  }

  #decorator(
    decoration: Decoration,
    inner: PlanNode,
    service: TypeRef,
    registration: Registration,
  ): PlanNode {
    const { class: type, lifetime } = decoration;
    const node = type
      ? this.#classNode(type, service, lifetime, registration)
      : new PlanNode(
          'function-decorator',
          decoration.name ?? (decoration.wrap?.name || 'a decorator function'),
          service,
          lifetime,
          registration,
        );
    node.decoration = decoration;
    node.inner = inner;
    return this.#queue(node, () => {
      const { types } = this.contents;
      const takesInner: Parameter = { name: 'inner', dependency: { kind: 'one', type: service } };
      if (!type)
        return this.#linkInputs(node, [takesInner, ...(decoration.needs ?? [])], [], takesInner.dependency);

      const parameters = this.#parametersOf(type, decoration, node);
      const taken = innerDependency(type, parameters, decoration.service, types);
      const bindings: Bindings = [];
      if (taken) fits(service, taken.type, types, bindings);
      // Where no types are known, the one parameter that nothing explains can only be the inner object.
      const untyped = parameters.filter(
        ({ dependency }) => dependency.kind === 'unknown' && dependency.untyped,
      );
      if (!taken && untyped.length !== 1) return node.addFault(notADecorator(node, types));
      const filled = taken ? parameters : parameters.map((each) => (each === untyped[0] ? takesInner : each));
      this.#linkClass(node, filled, bindings, taken ?? takesInner.dependency);
    });
  }

  #classNode(
    type: Class,
    service: TypeRef,
    lifetime: PlanNode['lifetime'],
    registration: Registration | undefined,
  ): PlanNode {
    const node = new PlanNode('class', nameOf(type), service, lifetime, registration);
    node.class = type;
    return node;
  }

  #queue(node: PlanNode, link: () => void = () => {}): PlanNode {
    this.#unlinked.push([node, link]);
    return node;
  }

  #findInitializers(node: PlanNode, roles: readonly TypeRef[]): void {
    const { initializers, types } = this.contents;
    if (initializers.length === 0) return;
    const services = [
      ...roles,
      ...(node.class ? this.contents.index.scanned(node.class) : []).map((each) => each.service),
    ];
    node.initializers = initializers.filter(({ service }) =>
      services.some((each) => isAssignable(each, service, types)),
    );
    node.awaitsItself ||= node.initializers.length > 0;
  }

  /** With `reportTo`, a named argument that no parameter takes is a fault of that node. */
  #parametersOf(
    type: Class,
    holder: Registration | Decoration | undefined,
    reportTo?: PlanNode,
    given?: NamedArguments,
  ): readonly Parameter[] {
    const { inject, args: own } = (holder ?? {}) as Partial<Extract<Registration, { kind: 'class' }>>;
    const forClass = this.contents.classArguments.get(type);
    const args = (own ?? forClass ?? given) && { ...own, ...forClass, ...given };
    const parameters = constructorParameters(type, this.contents.types, inject, Boolean(args));
    if (!args) return parameters;
    const accepted = new Set<string>();
    const filled = withNamedArguments(parameters, args, accepted);
    for (const name of Object.keys(args)) {
      if (!accepted.has(name))
        reportTo?.addFault(unknownArgument(type, name, parameters, this.contents.types));
    }
    return filled;
  }

  #linkClass(
    node: PlanNode,
    parameters: readonly Parameter[],
    bindings: Bindings,
    inner?: Parameter['dependency'],
  ): void {
    node.fields = injectedFields(node.class!);
    this.#linkInputs(node, parameters, bindings, inner);
  }

  #linkInputs(
    node: PlanNode,
    parameters: readonly Parameter[],
    bindings: Bindings,
    inner?: Parameter['dependency'],
  ): void {
    const linker = new InputLinker(this, node, bindings, inner);
    node.parameters = parameters;
    node.inputs = (node.fields.length > 0 ? [...parameters, ...node.fields] : parameters).map((each) =>
      linker.parameter(each),
    );
  }
}

function mentionsVariable({ dependency }: Parameter): boolean {
  let open = false;
  walkDependency(dependency, (found) => (open ||= 'type' in found && !!found.type && isOpen(found.type)));
  return open;
}

function sizeOf(type: TypeRef): number {
  return argumentsOf(type).reduce((size, argument) => size + sizeOf(argument), 1);
}

function sameArguments(one: NamedArguments = {}, other: NamedArguments = {}): boolean {
  return Object.keys({ ...one, ...other }).every((name) => Object.is(one[name], other[name]));
}
