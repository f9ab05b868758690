import type { Bindings } from '../../model/assignability.js';
import type { Parameter } from '../../model/dependency.js';
import type { ScanwireError } from '../../model/errors.js';
import type { FieldMark } from '../../model/mark-store.js';
import type { NamedArguments } from '../../model/provider.js';
import type { Decoration, Lifetime, Registration } from '../../model/registration.js';
import { nameOf } from '../../model/service.js';
import type { Class, TypeRef } from '../../model/service.js';
import type { Initializer } from '../collection/contents.js';
import type { ScopeState } from '../runtime/scope-state.js';

/** A dependency, settled against the registrations. */
export type Input =
  /** With `absent`, a factory or scope input may give nothing, and that value is used instead. */
  | { readonly kind: 'node'; readonly node: PlanNode; readonly absent?: { readonly value: unknown } }
  | { readonly kind: 'list'; readonly items: readonly Input[] }
  | { readonly kind: 'object'; readonly items: readonly Input[]; readonly names: readonly string[] }
  | { readonly kind: 'function' | 'lazy' | 'promise'; readonly of: Input }
  | { readonly kind: 'derived'; readonly of: Input; readonly derive: (value: unknown) => unknown }
  | { readonly kind: 'keyed'; readonly type: TypeRef }
  | { readonly kind: 'factory'; readonly target: Creation }
  | { readonly kind: 'value'; readonly value: unknown }
  | { readonly kind: 'argument'; readonly name: string }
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

/** A mistake in one node. It is worded once the path that leads to the node is known; `brief` skips costly hints. */
export type Fault = (path: readonly PlanNode[], brief?: boolean) => ScanwireError;

const NONE: readonly never[] = [];

/** One way to get an instance, planned once per provider. */
export class PlanNode {
  /** Constructor arguments, or what a factory needs, followed by one input per field. */
  inputs: readonly Input[] = NONE;
  parameters: readonly Parameter[] = NONE;
  fields: readonly FieldMark[] = NONE;
  initializers: readonly Initializer[] = NONE;
  readonly edges: Edge[] = [];
  faults: readonly Fault[] = NONE;

  class: Class | undefined = undefined;
  decoration: Decoration | undefined = undefined;
  /** What a decorator wraps. */
  inner: PlanNode | undefined = undefined;
  /** What its type variables stand for. */
  bindings: Bindings | undefined = undefined;
  /** Set on what `create` and `Factory` build, which belongs to the caller. */
  creation: { readonly registration?: Registration; readonly args: NamedArguments } | undefined = undefined;
  /** True for the stand-in of an open generic class, which is validated but never made. */
  probe = false;

  /** Its own factory or initialisers are async. */
  awaitsItself = false;
  /** Making it takes an await, even once all singletons and scoped services beneath it exist. */
  awaitsEachTime = false;
  /** Something beneath it is async. */
  async = false;
  /** Itself when it is scoped, else the dependency through which it reaches a scoped service. */
  scopedThrough: PlanNode | undefined = undefined;
  /** The longest chain of dependencies beneath it; 0 until analysed, and -1 during that. */
  depth = 0;
  closesCycle = false;
  /** No fault lies in it or beneath it. */
  sound = false;

  /** The singleton or value, once it exists. */
  instance: unknown = undefined;
  made = false;
  /** Its place in each scope's instances, given on first use. */
  slot = -1;
  making = false;
  lookups = 0;
  generated: ((scope: ScopeState) => unknown) | undefined = undefined;

  constructor(
    readonly kind: 'class' | 'factory' | 'function-decorator' | 'value' | 'input' | 'list',
    readonly service: TypeRef,
    readonly lifetime: Lifetime,
    /** The first registration that it serves. */
    readonly registration: Registration | undefined,
  ) {}

  /** The class or factory, for messages. */
  get name(): string {
    const { class: type, decoration, registration } = this;
    if (type) return nameOf(type);
    if (decoration) return decoration.name ?? (decoration.wrap?.name || 'a decorator function');
    return (registration?.kind === 'factory' && registration.name) || nameOf(this.service);
  }

  /** True when the caller, not a scope, disposes what it makes. */
  get unowned(): boolean {
    return this.creation !== undefined;
  }

  addFault(fault: Fault): void {
    this.faults = [...this.faults, fault];
  }
}
