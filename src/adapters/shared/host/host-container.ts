import type { Dependency, Parameter } from '../../../model/dependency.js';
import type { ClassRegistration, Lifetime } from '../../../model/registration.js';
import type { Class, TypeRef } from '../../../model/service.js';
import type { Adapter, Binding, Identifier, Need } from './adapter.js';

/** A service with its key, or the list of all its registrations. */
export interface Wanted {
  readonly type: TypeRef;
  readonly key?: unknown;
  readonly list?: boolean;
}

/** Where a container keeps something. `key` is set only where the container has keys of its own. */
export interface Address {
  readonly id: Identifier;
  readonly key?: unknown;
}

/** A request to the container. `many` is set only where an identifier can hold several bindings. */
export interface HostNeed extends Need, Address {
  readonly many?: boolean;
}

export type Resolve = (request: HostNeed) => unknown;

/** Among a binding's needs, asks for a `Resolve` that can be called later. */
export const RESOLVE: symbol = Symbol.for('scanwire.resolve');

/** Among a binding's needs, asks for the object that will take the instance. Only Nest can tell. */
export const CONSUMER: symbol = Symbol.for('scanwire.consumer');

/**
 * A binding that lists what it needs, for containers that resolve dependencies before they construct.
 * It holds no instance, so a prepared scan can put the same one into many containers.
 */
export interface HostBinding extends Omit<Binding, 'create'>, Address {
  /** `undefined` keeps the position of a parameter that the container's own decorator fills. */
  readonly needs: readonly (HostNeed | undefined)[];
  build(values: readonly unknown[]): unknown;
  /** What `build` constructs. */
  readonly class?: Class;
  /** True when the container's decorators fill every parameter, so that it can construct the class itself. */
  readonly fullyClaimed?: boolean;
  /** True when it only passes on its one need. */
  readonly alias?: boolean;
  /** True when the wiring gave the option `dispose`, which comes before whatever the container would do. */
  readonly statedDisposal?: boolean;
  /** True for a transient that names no lifetime, where the container's default is one instance per request. */
  readonly perRequest?: boolean;
  /** True for what `addRoots` drew in, which gives way to a registration made by hand after the scan. */
  readonly yields?: boolean;
}

/** Takes bindings out of a container, which deactivates their instances. */
export interface Unbinding {
  /** Whether it is certain not to be async. */
  isImmediate(): boolean;
  run(sync: boolean): unknown;
}

/** What the container's own decorators say of a class. */
export interface ClassTraits {
  readonly lifetime?: Lifetime;
  /** The lifetime that the class was written for. A lifetime that the wiring names comes first. */
  readonly defaultLifetime?: Lifetime;
  /** The container builds the class itself, as Nest does a controller. The scan only supplies parameters. */
  readonly external?: boolean;
  /** The container may build a second instance itself, as Nest does of a guard. The scan supplies its parameters too. */
  readonly builtTwice?: boolean;
  /** The container decides what happens when the class takes a shorter-lived service, so that is no fault. */
  readonly ownScopeRule?: boolean;
}

/** A class's parameters, offered to the container to claim those that it wires itself. */
export interface OfferedClass {
  readonly type: Class;
  readonly parameters: readonly Parameter[];
  readonly external: boolean;
  /** What a decorator wraps, which always comes from the scan. */
  readonly inner?: Dependency;
}

/** The container that a scan goes into: an adapter, with the further facts that the four built-in ones need. */
export interface HostContainer extends Omit<Adapter, 'bind'> {
  /** Calls `onCreated` once it has made an instance. Gives the way to remove it, where single bindings can be removed. */
  bind(binding: HostBinding, onCreated: () => void): Unbinding | void;
  /** The identifier, where that is not the class or a symbol. For a list, `single` is that of its service. */
  identify?(wanted: Wanted, single?: Identifier): Identifier | undefined;
  traitsOf?(type: Class): ClassTraits;
  /** Changes what a rule proposes, or gives the reason to skip it. */
  adjust?(registration: ClassRegistration): ClassRegistration | string;
  claim?(constructor: OfferedClass): readonly Parameter[];
  /** Makes an external class take the parameters at these positions from these identifiers. */
  complete?(type: Class, gaps: ReadonlyMap<number, symbol>): void;
  /** Completes "… but the container ", when it would not let one service take another. */
  lifetimeConflict?(consumer: Lifetime, dependency: Lifetime, deferred: boolean): string | false | undefined;
  /** Completes "The scan selected no ", when an option of the adapter needs a kind of class that is not among these. */
  lackingClass?(classes: readonly Class[]): string | false | undefined;
  /** The scope that the container was set up to give bindings that name none, unless that is transient. */
  defaultScope?(): string | undefined;

  /** Whether a registration made by hand builds this class, or is a factory that takes one of these identifiers. */
  mayApply?(decorator: Class, wrapped: readonly unknown[]): boolean;
  /** Whether what an identifier holds comes from a parent container, so that a scanned class hides it. */
  inherits?(id: Identifier): boolean;

  /** Set where several bindings can share an identifier: which of them a single lookup gives. */
  readonly several?: 'last' | 'error';
  /** Set where the container has keys of its own, which are strings, numbers and symbols. */
  hasKeyed?(id: Identifier, key: unknown): boolean;
  /** Removes all that an identifier holds, under any key. Gives nothing where that cannot be done. */
  evictionOf?(id: Identifier): Unbinding | undefined;
  /** Gives a function that moves a registration made by hand to another identifier, if that can be done. */
  mover?(id: Identifier): ((to: symbol) => void) | undefined;
  /** That of a registration made by hand. */
  lifetimeOf?(id: Identifier): Lifetime;

  /** Binds classes under their public identifiers where it can, because the container's hooks hang on those. */
  readonly inPlace?: boolean;
  /** Awaits what factories return. */
  readonly awaits?: boolean;
  /** Links the whole graph, and creates every singleton, when the application starts. */
  readonly linksAtStart?: boolean;
  /** Its containers differ only in `has`, `hasKeyed` and `defaultScope`, so they can share a prepared scan's bindings. */
  readonly sharesBindings?: boolean;
}

export function isBoundAt(host: HostContainer, { id, key }: Address): boolean {
  return key === undefined ? host.has(id) : host.hasKeyed!(id, key);
}

/** Resolves a binding's needs and builds it, for containers that leave the resolving to a factory. */
export function createInstance(binding: HostBinding, resolve: Resolve, onCreated: () => void): unknown {
  const values = binding.needs.map((need) => (need?.id === RESOLVE ? resolve : need && resolve(need)));
  const instance = binding.build(values);
  onCreated();
  return instance;
}
