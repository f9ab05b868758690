import type { Bindings } from '../../model/assignability.js';
import type { Parameter, UnknownCause } from '../../model/dependency.js';
import type { ScanwireError } from '../../model/errors.js';
import type { FieldMark } from '../../model/mark-store.js';
import type { NamedArguments } from '../../model/provider.js';
import { decoratorName } from '../../model/registration.js';
import type { Decoration, Disposal, Lifetime, Registration } from '../../model/registration.js';
import { nameOf } from '../../model/service.js';
import type { Class, TypeRef } from '../../model/service.js';
import type { Initializer } from '../collection/collection-state.js';
import type { RegistrationMatch } from '../collection/registration-index.js';

/** What an optional parameter gets when its source gives nothing. */
type Absent = { readonly value: unknown } | undefined;

/** A dependency, settled against the registrations. */
export type Input =
  | {
      readonly kind: 'node';
      readonly node: PlanNode;
      /** The class that asks. A decorator passes its own consumer on to what it wraps, which is `inner`. */
      readonly consumer?: Class;
      readonly inner?: boolean;
      readonly absent?: Absent;
    }
  | { readonly kind: 'list'; readonly items: readonly Input[] }
  | {
      readonly kind: 'object';
      readonly items: readonly Input[];
      readonly names: readonly (string | symbol)[];
    }
  | { readonly kind: 'function' | 'lazy' | 'promise'; readonly of: Input }
  | { readonly kind: 'derived'; readonly of: Input; readonly derive: (value: unknown) => unknown }
  | { readonly kind: 'keyed'; readonly type: TypeRef }
  /** `node` builds the class, when the `names` of its arguments are known in advance. */
  | {
      readonly kind: 'factory';
      readonly target: Creation;
      readonly names?: readonly string[];
      readonly node?: PlanNode;
    }
  | { readonly kind: 'value'; readonly value: unknown }
  /** From each call of `create` or of a `Factory`. */
  | { readonly kind: 'argument'; readonly name: string }
  /** From `build({ inputs })`. */
  | { readonly kind: 'input'; readonly name: string; readonly absent?: Absent }
  | { readonly kind: 'provider' };

/** A class that is built on demand, from run-time arguments plus services. */
export interface Creation {
  readonly class: Class;
  readonly bindings?: Bindings;
  readonly registration?: Registration;
}

/** When a dependency is resolved: before its consumer, alongside it, or only when the consumer asks. */
export type Timing = 'before' | 'promise' | 'deferred';

export interface Edge {
  readonly to: PlanNode;
  readonly timing: Timing;
  readonly parameter: Parameter | undefined;
}

/** Who asked for what. A direct lookup has no consumer. */
export interface ServiceRequest {
  readonly type: TypeRef;
  readonly key: unknown;
  readonly consumer?: PlanNode;
  readonly parameter?: Parameter;
}

/** A mistake in one node. The diagnostics word it, once the path that leads to the node is known. */
export type PlanFault =
  | { readonly code: 'missing-service'; readonly request: ServiceRequest }
  | {
      readonly code: 'ambiguous-service';
      readonly request: ServiceRequest;
      readonly rivals: readonly RegistrationMatch[];
    }
  /** A decorator is taken singly, but there is one of it around each of `wrapped`. */
  | {
      readonly code: 'ambiguous-decorator';
      readonly class: Class;
      readonly request: ServiceRequest;
      readonly wrapped: readonly Registration[];
    }
  | {
      readonly code: 'unknown-parameter';
      readonly parameter: Parameter;
      readonly why: { readonly reason: string; readonly untyped?: boolean; readonly cause?: UnknownCause };
    }
  | {
      readonly code: 'unknown-argument';
      readonly argument: string;
      readonly parameters: readonly Parameter[];
    }
  | { readonly code: 'not-a-decorator' | 'too-deep' }
  | { readonly code: 'endless-generics'; readonly limit: number }
  | { readonly code: 'cycle'; readonly loop: readonly PlanNode[] }
  | { readonly code: 'captive-dependency'; readonly through: PlanNode }
  /** Reading the class or a contract failed. */
  | { readonly code: 'unreadable'; readonly error: ScanwireError };

/** Resolving recurses for each link, and this many fit the default stack however they are linked. */
export const DEEPEST_CHAIN = 1200;

const NONE: readonly never[] = [];

/** One way to get an instance. It holds no instance, so one plan can be run, bound elsewhere or written out. */
export class PlanNode {
  /** Constructor arguments, or what a factory needs, followed by one input per field. A value has one: itself. */
  inputs: readonly Input[] = NONE;
  parameters: readonly Parameter[] = NONE;
  fields: readonly FieldMark[] = NONE;
  initializers: readonly Initializer[] = NONE;
  readonly edges: Edge[] = [];
  faults: readonly PlanFault[] = NONE;
  /** It takes a list, a `Keyed<T>` or an optional parameter, and so can be built when those get nothing. */
  mayGoWithout = false;
  /** The names of the `input()`s that it cannot do without. */
  inputNames: readonly string[] = NONE;

  class: Class | undefined;
  decoration: Decoration | undefined;
  /** What a decorator wraps. */
  inner: PlanNode | undefined;
  /** What its type variables stand for. */
  bindings: Bindings | undefined;
  /** Set on what `create` and `Factory` build, which belongs to the caller. */
  creation: { readonly registration?: Registration; readonly args: NamedArguments } | undefined;
  /** The option `dispose` of its registration. */
  dispose: Disposal | undefined;
  /** True for the stand-in of an open generic class, which is validated but never made. */
  probe = false;

  /** Its own factory or initialisers are async. */
  awaitsItself = false;
  /** Making it takes an await, even once all singletons and scoped services beneath it exist. */
  awaitsEachTime = false;
  /** Something beneath it is async. */
  async = false;
  /** Itself when it is scoped, else the dependency through which it reaches a scoped service. */
  scopedThrough: PlanNode | undefined;
  /** The longest chain of dependencies beneath it; 0 until analysed, and -1 during that. */
  depth = 0;
  closesCycle = false;
  /** No fault lies in it or beneath it. */
  sound = false;

  constructor(
    /** Counted from 0 within its plan. It is 0 for all that `create` builds, of which there may be any number. */
    readonly id: number,
    /** A `'list'` answers a `getAll` with its one input. A `'refusal'` answers a lookup with its fault. */
    readonly kind: 'class' | 'factory' | 'function-decorator' | 'value' | 'input' | 'list' | 'refusal',
    readonly service: TypeRef,
    readonly lifetime: Lifetime,
    /** The first registration that it serves. */
    readonly registration: Registration | undefined,
  ) {}

  /** The class or factory, for messages. */
  get name(): string {
    const { class: type, decoration, registration } = this;
    if (type) return nameOf(type);
    if (decoration) return decoratorName(decoration);
    return (registration?.kind === 'factory' && registration.name) || nameOf(this.service);
  }

  /** True when the caller, not a scope, disposes what it makes. */
  get unowned(): boolean {
    return this.creation !== undefined;
  }

  addFault(fault: PlanFault): void {
    this.faults = [...this.faults, fault];
  }
}

/** A node and all that it decorates, outermost first. */
export function layersOf(outermost: PlanNode | undefined): PlanNode[] {
  const layers: PlanNode[] = [];
  for (let node = outermost; node; node = node.inner) layers.push(node);
  return layers;
}

/** Whether the node is, or decorates, a factory that is told the class that it makes its result for. */
export function takesConsumer({ inner, kind, lifetime, registration }: PlanNode): boolean {
  if (inner) return takesConsumer(inner);
  return (
    kind === 'factory' && lifetime === 'transient' && registration?.kind === 'factory' && !registration.needs
  );
}

/** Keeps the report linear when every link of a long chain is broken. */
const LONGEST_TRACE = 100;

/** The nodes that lead to this one, and then itself. */
export function pathTo(node: PlanNode, consumerOf: ReadonlyMap<PlanNode, PlanNode>): PlanNode[] {
  const path = new Set<PlanNode>();
  let step: PlanNode | undefined = node;
  for (; step && !path.has(step) && path.size < LONGEST_TRACE; step = consumerOf.get(step)) path.add(step);
  return [...path].reverse();
}

/** What a node's decorators wrap, or the node itself when it has none. */
export function innermost(node: PlanNode): PlanNode {
  return node.inner ? innermost(node.inner) : node;
}
