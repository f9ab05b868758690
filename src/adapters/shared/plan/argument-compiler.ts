import { construct, emptyService, objectFrom } from '../../../container/internal.js';
import type { Input, PlanNode } from '../../../container/internal.js';
import { requireObject } from '../../../model/arguments.js';
import type { Bindings } from '../../../model/assignability.js';
import type { Dependency, Keyed, Parameter } from '../../../model/dependency.js';
import type { NamedArguments, ServiceProvider } from '../../../model/provider.js';
import { declarationOf, nameOf, substitute } from '../../../model/service.js';
import type { Service, TypeRef } from '../../../model/service.js';
import { claimOf } from '../host/claims.js';
import { UNUSED } from '../host/stand-in.js';
import type { ScanGraph } from './scan-graph.js';
import { RESOLVE } from '../host/host-container.js';
import type { HostContainer, HostRequest, Resolve, Wanted } from '../host/host-container.js';
import { nodeLabel } from './limits.js';
import { unsupported } from '../host/refusal.js';

/** What a recipe needs of the layout: where to ask the container for things. */
export interface Directory {
  readonly host: HostContainer;
  readonly graph: ScanGraph;
  addressOf(node: PlanNode): HostRequest;
  one(wanted: Wanted): HostRequest;
  list(wanted: Wanted): HostRequest;
  /** Look-ups that are known only at run time, which go by the latest scan. */
  providerOver(resolve: Resolve): ServiceProvider;
  keysOf(type: TypeRef): unknown[];
}

/** Computes one value from what the container resolved, and from the arguments of a `Factory`. */
type Value = (values: readonly unknown[], args?: NamedArguments) => unknown;

/** Turns the parameters of one node into requests to the container, and the answers into arguments. */
export class ArgumentCompiler {
  readonly #needs: (HostRequest | undefined)[] = [];
  readonly #claimed = new Set<number>();
  readonly #instances = new Map<PlanNode, Value>();
  /** True while compiling what is resolved only when the consumer asks. */
  #deferred = false;
  #node: PlanNode;
  #bindings: Bindings;
  #parameter: Parameter | undefined;

  constructor(
    private readonly directory: Directory,
    node: PlanNode,
  ) {
    this.#node = node;
    this.#bindings = directory.graph.bindingsOf(node);
  }

  /** Complete once everything is compiled. */
  get needs(): (HostRequest | undefined)[] {
    const length = Math.max(this.#needs.length, ...[...this.#claimed].map((position) => position + 1));
    return Array.from({ length }, (_, at) =>
      this.#claimed.has(at) ? undefined : (this.#needs[at] ?? UNUSED),
    );
  }

  /** The node's instance. */
  instance(): Value {
    const node = this.#node;
    if (node.kind === 'value') return () => node.instance;
    for (const { dependency } of node.parameters) {
      const claim = claimOf(dependency);
      if (claim && 'position' in claim) this.#claimed.add(claim.position);
    }
    const inputs = node.inputs.map((_, at) => this.argument(at));
    const resolver = node.class ? undefined : this.#resolver();
    return (values, args) => {
      const provider = resolver && this.directory.providerOver(resolver(values));
      const made = construct(
        node,
        inputs.map((input) => input(values, args)),
        provider!,
      );
      return made ?? undefined;
    };
  }

  /** One constructor argument, or past those one field. */
  argument(position: number): Value {
    const { parameters, fields, inputs } = this.#node;
    this.#parameter = parameters[position] ?? fields[position - parameters.length]!;
    return this.#compile(this.#parameter.dependency, inputs[position]!);
  }

  /** The input is the planner's answer to the dependency, so the two have the same shape. */
  #compile(dependency: Dependency, input: Input): Value {
    if (input.kind === 'argument') return (_, args) => args![input.name];
    if (input.kind === 'provider') throw this.#refuse('provider', 'takes the ServiceProvider', 'has none');
    if (input.kind === 'node' && input.node === this.#node.inner)
      return input.node.creation
        ? this.#creation(input.node)
        : this.#ask(this.directory.addressOf(input.node));
    const inside = (input as { of?: Input }).of!;
    switch (dependency.kind) {
      case 'one':
        return this.#one(this.#close(dependency.type), dependency.key, input);
      case 'list':
        return this.#list({ type: this.#close(dependency.type), key: dependency.key });
      case 'optional':
        return this.#optional(dependency, input);
      case 'function':
        return this.#thunk(() => this.#compile(dependency.of, inside));
      case 'lazy': {
        const thunk = this.#thunk(() => this.#compile(dependency.of, inside));
        return (values, args) => lazily(thunk(values, args) as () => unknown);
      }
      case 'promise': {
        const value = this.#compile(dependency.of, inside);
        return (values, args) => Promise.resolve(value(values, args));
      }
      case 'derived':
        return this.#derived(dependency, inside);
      case 'keyed':
        return this.#keyed(this.#close(dependency.type));
      case 'factory':
        return this.#factory(dependency, input);
      case 'object': {
        if (input.kind !== 'object') return this.#one(this.#close(dependency.type!), undefined, input);
        const items = dependency.properties.map((property, at) => {
          this.#parameter = property;
          return this.#compile(property.dependency, input.items[at]!);
        });
        return (values, args) =>
          objectFrom(
            input.names,
            items.map((item) => item(values, args)),
          );
      }
      case 'value':
        return () => dependency.value;
      case 'unknown':
        // The planner lets only a rest parameter get this far.
        return () => [];
    }
  }

  #one(type: TypeRef, key: unknown, input: Input): Value {
    const { graph, host } = this.directory;
    const request = this.directory.one({ type, key });
    const [consumer, parameter] = [this.#node, this.#parameter];
    if (input.kind === 'node') {
      const value = this.#ask(request);
      if (input.node.class || graph.isHeld(input.node)) return value;
      return (values) => orThrow(value(values), () => emptyService([consumer, input.node]));
    }
    // A container may build a concrete class unasked, and one that links at start explains what is missing itself.
    const isConcrete = typeof request.id === 'function' && !declarationOf(type)?.abstract;
    if (isConcrete || host.linksAtStart) return this.#ask(request);
    const value = this.#ask({ ...request, optional: true });

    return (values) => orThrow(value(values), () => graph.missing({ type, key, consumer, parameter }));
  }

  #list(wanted: Wanted): Value {
    const list = this.#ask({ ...this.directory.list(wanted), optional: true });
    return (values) => list(values) ?? [];
  }

  #optional({ of, absent }: Dependency & { kind: 'optional' }, input: Input): Value {
    if (of.kind === 'one') {
      const request = this.directory.one({ type: this.#close(of.type), key: of.key });
      const value = this.#ask({ ...request, optional: true });
      return (values) => value(values) ?? absent;
    }
    if (of.kind === 'list') {
      const list = this.#compile(of, input);
      return (values) => ((found) => (found.length > 0 ? found : absent))(list(values) as unknown[]);
    }
    return input.kind === 'value' && of.kind !== 'value' ? () => absent : this.#compile(of, input);
  }

  #derived(dependency: Dependency & { kind: 'derived' }, input: Input): Value {
    const claim = claimOf(dependency);
    if (!claim) {
      const value = this.#compile(dependency.of, input);
      return (values, args) => dependency.derive(value(values, args));
    }
    if ('position' in claim) return (values) => values[claim.position];
    const resolver = this.#resolver();
    const byType = this.#thunk(() => this.#compile(dependency.of, input));
    return (values, args) => claim.supply(resolver(values), byType(values, args) as () => unknown);
  }

  #keyed(type: TypeRef): Value {
    const resolver = this.#resolver();
    return (values): Keyed<unknown> => ({
      get: (key) => this.directory.providerOver(resolver(values)).get(type as Service, key),
      keys: () => this.directory.keysOf(type),
    });
  }

  /** The caller owns what a `Factory` builds, so the container supplies its dependencies and never sees it. */
  #factory({ type, names }: Dependency & { kind: 'factory' }, input: Input): Value {
    const { graph, host } = this.directory;
    const made = input.kind === 'factory' && names && graph.planner.creation(input.target, names);
    const claimsPosition = (node: PlanNode | undefined): boolean =>
      !!node &&
      (node.parameters.some(({ dependency }) => 'position' in (claimOf(dependency) ?? {})) ||
        claimsPosition(node.inner));
    if (!made || host.linksAtStart || claimsPosition(made))
      throw this.#refuse(
        'dependency',
        `takes a Factory of ${nameOf(type)}`,
        'cannot build that class on demand',
      );
    const instance = this.#creation(made);
    return (values) =>
      (given: NamedArguments = {}) =>
        instance(values, requireObject('Factory', 'named arguments', given));
  }

  /** What a `Factory` builds, or one of the decorators around that. */
  #creation(made: PlanNode): Value {
    const outer = [this.#node, this.#bindings, this.#deferred] as const;
    [this.#node, this.#bindings, this.#deferred] = [made, made.bindings ?? [], true];
    const instance = this.#instances.get(made) ?? this.#compileCreation(made);
    [this.#node, this.#bindings, this.#deferred] = outer;
    return instance;
  }

  /** Noted before it is compiled, since a class may take a `Factory` of itself. */
  #compileCreation(node: PlanNode): Value {
    this.#instances.set(node, (values, args) => instance(values, args));
    const instance = this.instance();
    return instance;
  }

  #thunk(compile: () => Value): Value {
    const before = this.#deferred;
    this.#deferred = true;
    const value = compile();
    this.#deferred = before;
    return (values, args) => () => value(values, args);
  }

  #ask(request: HostRequest): Value {
    if (this.#deferred) {
      const resolver = this.#resolver();
      return (values) => resolver(values)(request);
    }
    const position = this.#add(request);
    return (values) => values[position];
  }

  #resolver(): (values: readonly unknown[]) => Resolve {
    const known = this.#needs.findIndex((need) => need?.id === RESOLVE);
    const position = known < 0 ? this.#add({ id: RESOLVE }) : known;
    return (values) => values[position] as Resolve;
  }

  #add(request: HostRequest): number {
    while (this.#claimed.has(this.#needs.length)) this.#needs.push(undefined);
    return this.#needs.push(request) - 1;
  }

  #close(type: TypeRef): TypeRef {
    return substitute(type, this.#bindings);
  }

  #refuse(feature: 'provider' | 'dependency', what: string, lack: string): Error {
    const { graph, host } = this.directory;
    const { name } = this.#parameter!;
    const subject = `${nodeLabel(this.#node, graph)} ${what} (parameter "${name}")`;
    const hint = "Take the services themselves, or use the container's own means for this class.";
    return unsupported(host, feature, [subject, lack, hint], { class: this.#node.class, parameter: name });
  }
}

function orThrow(value: unknown, error: () => Error): unknown {
  if (value === undefined) throw error();
  return value;
}

function lazily(compute: () => unknown): unknown {
  let box: readonly [unknown] | undefined;
  const get = (): unknown => (box ??= [compute()])[0];
  return Object.defineProperty(get, 'value', { get });
}
