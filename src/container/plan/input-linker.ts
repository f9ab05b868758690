import { holdsInjection, injectedBy, injection } from '../../model/dependency.js';
import type { Dependency, Parameter } from '../../model/dependency.js';
import { ScanwireError } from '../../model/errors.js';
import { enumerableKeys, isPlainObject } from '../../model/plain-data.js';
import { ServiceProvider } from '../../model/provider.js';
import type { NamedArguments } from '../../model/provider.js';
import { isPlaceholder } from '../../model/run-time-input.js';
import { argumentsOf, declarationOf, nameOf, substitute } from '../../model/service.js';
import type { Class, TypeRef } from '../../model/service.js';
import type { Chooser } from './chooser.js';
import type { CollectionState } from '../collection/collection-state.js';
import type { Creation, Input, PlanFault, PlanNode, Timing } from './plan-node.js';
import type { RegistrationMatch } from '../collection/registration-index.js';

/** Lets an adapter note what each input was asked for by. Its result takes the input's place. */
export type Tagger = (input: Input, dependency: Dependency, node: PlanNode, parameter: Parameter) => Input;

/** What linking needs of the planner. */
export interface NodeSource {
  readonly contents: CollectionState;
  readonly chooser: Chooser;
  readonly tag: Tagger | undefined;
  readonly plain: ReadonlyMap<TypeRef, PlanNode>;
  nodeFor(match: RegistrationMatch, wanted: TypeRef): PlanNode;
  nodesFor(match: RegistrationMatch, wanted: TypeRef): readonly PlanNode[];
  creation(target: Creation, names: readonly string[]): PlanNode;
}

export function runTimeArguments(names: readonly string[]): NamedArguments {
  return Object.fromEntries(
    names.map((name) => [name, injection({ kind: 'value', value: { '~scanwire': 'argument', name } })]),
  );
}

const NOTHING: Input = { kind: 'value', value: undefined };

/** Settles the dependencies of one node: which nodes they lead to, or what is wrong with them. */
export class InputLinker {
  #parameter: Parameter | undefined;

  constructor(
    private readonly source: NodeSource,
    private readonly node: PlanNode,
    /** The dependency that receives what a decorator wraps. */
    private readonly inner: Dependency | undefined,
  ) {}

  parameter(parameter: Parameter, timing: Timing = 'before'): Input {
    this.#parameter = parameter;
    const { dependency } = parameter;
    // Most parameters take one class or token that has one registration.
    const isPlain =
      dependency.kind === 'one' &&
      dependency.key === undefined &&
      !parameter.rest &&
      !this.inner &&
      !this.source.tag;
    const plain = isPlain && this.source.plain.get(dependency.type);
    if (plain) return this.#edge(plain, timing);
    try {
      if (!parameter.rest || this.#isAvailable(dependency)) return this.#link(dependency, timing);
      this.node.mayGoWithout = true;
      return this.#tagged({ kind: 'list', items: [] }, dependency, parameter);
    } catch (error) {
      if (!(error instanceof ScanwireError)) throw error;
      return this.#fail({ code: 'unreadable', error });
    }
  }

  #link(dependency: Dependency, timing: Timing, isOptional = false): Input {
    const parameter = this.#parameter!;
    const input =
      dependency === this.inner
        ? { ...this.#edge(this.node.inner!, timing), inner: true }
        : this.#settle(dependency, timing, isOptional);
    return this.#tagged(input, dependency, parameter);
  }

  #tagged(input: Input, dependency: Dependency, parameter: Parameter): Input {
    return this.source.tag?.(input, dependency, this.node, parameter) ?? input;
  }

  #settle(dependency: Dependency, timing: Timing, isOptional: boolean): Input {
    const { contents, chooser } = this.source;
    const { kind } = dependency;
    if (kind === 'list' || kind === 'keyed' || kind === 'optional') this.node.mayGoWithout = true;
    switch (kind) {
      case 'one':
        return this.#one(this.#close(dependency.type), dependency.key, timing);
      case 'list': {
        const type = this.#close(dependency.type);
        const nodes = chooser.all(type, dependency.key).flatMap((match) => {
          const members = this.source.nodesFor(match, type);
          return members.length > 0 ? members : this.source.nodeFor(match, type);
        });
        return { kind, items: nodes.map((node) => this.#edge(node, timing)) };
      }
      case 'optional': {
        const absent = { value: dependency.absent };
        if (!this.#isAvailable(dependency.of)) return { kind: 'value', ...absent };
        const input = this.#link(dependency.of, timing, true);
        return input.kind === 'node' || input.kind === 'input' ? { ...input, absent } : input;
      }
      case 'function':
      case 'lazy':
        return { kind, of: this.#link(dependency.of, 'deferred') };
      case 'promise':
        return { kind, of: this.#link(dependency.of, timing === 'deferred' ? timing : 'promise') };
      case 'derived': {
        const parameter = this.#parameter!;
        const of = this.#link(dependency.of, timing);
        return { kind, of, derive: (value) => dependency.derive(value, parameter) };
      }
      case 'keyed': {
        const type = this.#close(dependency.type);
        for (const key of contents.index.keys(type)) this.#one(type, key, 'deferred');
        return { kind, type };
      }
      case 'factory':
        return this.#factory(this.#close(dependency.type), dependency.names);
      case 'object': {
        if (this.#isRegistered(dependency.type))
          return this.#one(this.#close(dependency.type!), undefined, timing);
        const items = dependency.properties.map((property) => this.parameter(property, timing));
        return { kind, items, names: dependency.properties.map((property) => property.name) };
      }
      case 'value': {
        const { value } = dependency;
        if (!isPlaceholder(value)) return this.#value(value, timing, []);
        const { name } = value;
        if (value['~scanwire'] === 'argument') return { kind: 'argument', name };
        if (!isOptional) this.node.inputNames = [...this.node.inputNames, name];
        return { kind: 'input', name };
      }
      case 'unknown':
        return this.#unwired(dependency);
    }
  }

  /** An array, Map, Set or plain object that holds a `use()` is built anew around it. Other values pass as they are. */
  #value(value: unknown, timing: Timing, outer: readonly unknown[]): Input {
    // A ready value may be a whole application, which is not ours to search.
    if (!holdsInjection(value, this.source, this.node.kind !== 'value')) return { kind: 'value', value };
    const dependency = injectedBy(value);
    if (dependency) return this.#link(dependency, timing);
    if (outer.includes(value)) return this.#unwired({ reason: 'its value holds both a use() and itself' });
    const inside = (item: unknown): Input => this.#value(item, timing, [...outer, value]);
    if (Array.isArray(value)) return { kind: 'list', items: Array.from(value, inside) };
    if (!isPlainObject(value)) {
      const type = [Map, Set].find((each) => each.prototype === Object.getPrototypeOf(value));
      if (!type)
        return this.#unwired({
          reason: 'its value holds a use() or input() in an object of a class: make that in a factory',
        });
      const derive = (items: unknown): unknown => Reflect.construct(type, [items]);
      return { kind: 'derived', of: inside([...(value as Iterable<unknown>)]), derive };
    }
    const names = enumerableKeys(value as object);
    return { kind: 'object', names, items: names.map((name) => inside(Reflect.get(value as object, name))) };
  }

  #one(type: TypeRef, key: unknown, timing: Timing): Input {
    const { contents, chooser } = this.source;
    const winners = chooser.one(type, key);
    if (winners.length === 1) return this.#edge(this.source.nodeFor(winners[0]!, type), timing);
    if (winners.length === 0 && isProvider(type, key, contents)) return { kind: 'provider' };
    const request = { type, key, consumer: this.node, parameter: this.#parameter };
    return this.#fail(
      winners.length > 0
        ? { code: 'ambiguous-service', request, rivals: winners }
        : { code: 'missing-service', request },
    );
  }

  /** `T` is built from the class registered for it, or is itself a concrete class. */
  #factory(type: TypeRef, names: readonly string[] | undefined): Input {
    const winners = this.source.chooser.one(type, undefined);
    const declaration = declarationOf(type);
    const own = declaration?.abstract ? undefined : (declaration?.value ?? type);
    const [winner] = winners;
    let target: Creation;
    if (winners.length === 1 && winner?.registration.class) {
      const { registration } = winner;
      const bindings = registration.class === own ? [...argumentsOf(type)] : winner.bindings;
      target = { class: registration.class!, bindings, registration };
    } else if (typeof own === 'function') {
      target = { class: own as Class, bindings: [...argumentsOf(type)] };
    } else if (winners.length !== 1) {
      return this.#one(type, undefined, 'deferred');
    } else {
      const reason = `a Factory builds a class, and ${nameOf(type)} is not registered with one`;
      return this.#unwired({ reason });
    }
    const node = names && this.source.creation(target, names);
    if (node) this.#edge(node, 'deferred');
    return { kind: 'factory', target, names, node };
  }

  /** Whether an optional dependency has anything to receive. */
  #isAvailable(dependency: Dependency): boolean {
    if (dependency === this.inner) return true;
    if ('of' in dependency) return this.#isAvailable(dependency.of);
    switch (dependency.kind) {
      case 'one':
        return this.#isRegistered(dependency.type, dependency.key);
      case 'list':
        return this.source.chooser.all(this.#close(dependency.type), dependency.key).length > 0;
      case 'object': {
        const wanted = dependency.properties.map((property) => property.dependency);
        const canWire = (each: Dependency): boolean =>
          each.kind === 'optional' || each.kind === 'list' || this.#isAvailable(each);
        return (
          this.#isRegistered(dependency.type) ||
          (wanted.every(canWire) && wanted.some((each) => this.#isAvailable(each)))
        );
      }
      default:
        return dependency.kind !== 'unknown';
    }
  }

  #isRegistered(type: TypeRef | undefined, key?: unknown): boolean {
    const { contents } = this.source;
    return (
      !!type && (contents.index.matches(this.#close(type), key).length > 0 || isProvider(type, key, contents))
    );
  }

  #close(type: TypeRef): TypeRef {
    return this.node.bindings ? substitute(type, this.node.bindings) : type;
  }

  #edge(to: PlanNode, timing: Timing): Input {
    const { node } = this;
    const parameter = this.#parameter;
    const refusal = to.kind === 'refusal' ? to.faults[0] : undefined;
    if (refusal && 'request' in refusal)
      return this.#fail({ ...refusal, request: { ...refusal.request, consumer: node, parameter } });
    node.edges.push({ to, timing, parameter });
    return { kind: 'node', node: to, consumer: node.class };
  }

  #unwired(why: (PlanFault & { code: 'unknown-parameter' })['why']): Input {
    return this.#fail({ code: 'unknown-parameter', parameter: this.#parameter!, why });
  }

  #fail(fault: PlanFault): Input {
    this.node.addFault(fault);
    return NOTHING;
  }
}

export function isProvider(type: TypeRef, key: unknown, { types }: CollectionState): boolean {
  return key === undefined && types.identify(type) === ServiceProvider['~id'];
}
