import { injection } from '../../model/dependency.js';
import type { Dependency, Parameter } from '../../model/dependency.js';
import { ScanwireError } from '../../model/errors.js';
import { ServiceProvider } from '../../model/provider.js';
import type { NamedArguments } from '../../model/provider.js';
import type { Registration } from '../../model/registration.js';
import { argumentsOf, declarationOf, nameOf, substitute } from '../../model/service.js';
import type { Class, TypeRef } from '../../model/service.js';
import type { Chooser } from './chooser.js';
import type { Contents } from '../collection/contents.js';
import { unwiredParameter } from '../diagnostics/faults.js';
import { ambiguousService, missingService } from '../diagnostics/lookup-faults.js';
import type { Creation, Fault, Input, PlanNode, Timing } from './plan-node.js';
import type { Match } from '../collection/registration-index.js';

/** What linking needs of the planner. */
export interface NodeSource {
  readonly contents: Contents;
  readonly chooser: Chooser;
  outermost(registration: Registration): PlanNode;
  nodeFor(match: Match, wanted: TypeRef): PlanNode;
  creation(target: Creation, names: readonly string[]): PlanNode;
}

/** Stands in a plan for an argument that each call of `create` or of a `Factory` supplies. */
class RunTimeArgument {
  constructor(readonly name: string) {}
}

export function runTimeArguments(names: readonly string[]): NamedArguments {
  return Object.fromEntries(
    names.map((name) => [name, injection({ kind: 'value', value: new RunTimeArgument(name) })]),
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
    try {
      const leftEmpty = parameter.rest && !this.#isAvailable(parameter.dependency);
      return leftEmpty ? { kind: 'list', items: [] } : this.#link(parameter.dependency, timing);
    } catch (error) {
      if (!(error instanceof ScanwireError)) throw error;
      return this.#fail(() => error);
    }
  }

  #link(dependency: Dependency, timing: Timing): Input {
    const { contents, chooser } = this.source;
    if (dependency === this.inner) return this.#edge(this.node.inner!, timing);
    switch (dependency.kind) {
      case 'one':
        return this.#one(this.#close(dependency.type), dependency.key, timing);
      case 'list': {
        const type = this.#close(dependency.type);
        const nodes = chooser.all(type, dependency.key).map((match) => this.source.nodeFor(match, type));
        return { kind: 'list', items: nodes.map((node) => this.#edge(node, timing)) };
      }
      case 'optional': {
        const absent = { value: dependency.absent };
        if (!this.#isAvailable(dependency.of))
          return absent.value === null ? { kind: 'value', value: null } : NOTHING;
        const input = this.#link(dependency.of, timing);
        return input.kind === 'node' ? { ...input, absent } : input;
      }
      case 'function':
      case 'lazy':
        return { kind: dependency.kind, of: this.#link(dependency.of, 'deferred') };
      case 'promise':
        return { kind: 'promise', of: this.#link(dependency.of, timing === 'deferred' ? timing : 'promise') };
      case 'derived':
        return { kind: 'derived', of: this.#link(dependency.of, timing), derive: dependency.derive };
      case 'keyed': {
        const type = this.#close(dependency.type);
        for (const key of contents.index.keys(type)) this.#one(type, key, 'deferred');
        return { kind: 'keyed', type };
      }
      case 'factory':
        return this.#factory(this.#close(dependency.type), dependency.names);
      case 'object': {
        if (this.#isRegistered(dependency.type))
          return this.#one(this.#close(dependency.type!), undefined, timing);
        const items = dependency.properties.map((property) => this.parameter(property, timing));
        return { kind: 'object', items, names: dependency.properties.map((property) => property.name) };
      }
      case 'value':
        return dependency.value instanceof RunTimeArgument
          ? { kind: 'argument', name: dependency.value.name }
          : dependency;
      case 'unknown':
        return this.#fail(unwiredParameter(this.node, this.#parameter!, dependency, contents.types));
    }
  }

  #one(type: TypeRef, key: unknown, timing: Timing): Input {
    const { contents, chooser } = this.source;
    const only = chooser.only(type, key);
    if (only) return this.#edge(this.source.outermost(only), timing);
    const winners = chooser.one(type, key);
    if (winners.length === 1) return this.#edge(this.source.nodeFor(winners[0]!, type), timing);
    if (winners.length === 0 && isProvider(type, key, contents)) return { kind: 'provider' };
    const request = { type, key, consumer: this.node, parameter: this.#parameter };
    return this.#fail(
      winners.length > 0 ? ambiguousService(request, winners, contents) : missingService(request, contents),
    );
  }

  /** `T` is built from the class registered for it, or is itself a concrete class. */
  #factory(type: TypeRef, names: readonly string[] | undefined): Input {
    const { contents, chooser } = this.source;
    const winners = chooser.one(type, undefined);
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
      return this.#fail(unwiredParameter(this.node, this.#parameter!, { reason }, contents.types));
    }
    if (names) this.#edge(this.source.creation(target, names), 'deferred');
    return { kind: 'factory', target };
  }

  /** Whether an optional dependency has anything to receive. */
  #isAvailable(dependency: Dependency): boolean {
    if (dependency === this.inner) return true;
    if ('of' in dependency) return this.#isAvailable(dependency.of);
    if (dependency.kind === 'one') return this.#isRegistered(dependency.type, dependency.key);
    if (dependency.kind === 'list')
      return this.source.chooser.all(this.#close(dependency.type), dependency.key).length > 0;
    if (dependency.kind !== 'object') return dependency.kind !== 'unknown';
    const wanted = dependency.properties.map((property) => property.dependency);
    const canWire = (each: Dependency): boolean =>
      each.kind === 'optional' || each.kind === 'list' || this.#isAvailable(each);
    return (
      this.#isRegistered(dependency.type) ||
      (wanted.every(canWire) && wanted.some((each) => this.#isAvailable(each)))
    );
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
    this.node.edges.push({ to, timing, parameter: this.#parameter });
    return { kind: 'node', node: to };
  }

  #fail(fault: Fault): Input {
    this.node.addFault(fault);
    return NOTHING;
  }
}

export function isProvider(type: TypeRef, key: unknown, { types }: Contents): boolean {
  return key === undefined && types.identify(type) === ServiceProvider['~id'];
}
