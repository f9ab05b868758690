import type { Dependency, Parameter } from '../../../model/dependency.js';
import type { ClassRegistration, Lifetime } from '../../../model/registration.js';
import type { Class, TypeRef } from '../../../model/service.js';
import type { Adapter, Binding, Identifier, Need } from './adapter.js';

/** What is asked for: one service, or the list of all its registrations. */
export interface Wanted {
  readonly type: TypeRef;
  readonly key?: unknown;
  readonly list?: boolean;
}

/** A need, with the parts that only containers with keys and lists of their own meet. */
export interface HostRequest extends Need {
  readonly key?: unknown;
  readonly many?: boolean;
}

export type Resolve = (request: HostRequest) => unknown;

/** Among a part's needs, asks for a `Resolve` that can be called later. */
export const RESOLVE: symbol = Symbol.for('scanwire.resolve');

/** A binding that also lists what it needs, for containers that resolve dependencies before they construct. */
export interface HostBinding extends Binding {
  readonly key?: unknown;
  /** `undefined` keeps the position of a parameter that the container's own decorator fills. */
  readonly needs: readonly (HostRequest | undefined)[];
  build(values: readonly unknown[]): unknown;
  /** What `build` constructs. */
  readonly class?: Class;
  /** True when it gives its one need as it is. */
  readonly alias?: boolean;
}

/** What the container's own decorators say of a class. */
export interface Traits {
  readonly lifetime?: Lifetime;
  /** The container builds it under its class, whatever the scan does. The scan only fills parameters in. */
  readonly external?: boolean;
  /** The container may build one more from the class itself, so the scan fills parameters in for that one too. */
  readonly builtTwice?: boolean;
  /** The container has a rule of its own for when it needs something that lives shorter. */
  readonly ownScopeRule?: boolean;
}

/** A class's parameters, offered to the container to claim those that it wires itself. */
export interface Constructor {
  readonly type: Class;
  readonly parameters: readonly Parameter[];
  readonly external: boolean;
  /** What a decorator wraps, which always comes from the scan. */
  readonly inner?: Dependency;
}

/** An adapter with the further facts that the four containers need. */
export interface HostContainer extends Omit<Adapter, 'bind'> {
  /** May give a function that removes the part again, and may be async. */
  bind(part: HostBinding): unknown;
  /** The identifier, where that is not the class or a symbol. For a list, `single` is that of its service. */
  identify?(wanted: Wanted, single?: Identifier): Identifier | undefined;
  traitsOf?(type: Class): Traits;
  /** BindingChanges what a rule proposes, or gives the reason to skip it. `nested` is true in a module's own scan. */
  adjust?(registration: ClassRegistration, nested: boolean): ClassRegistration | string;
  claim?(constructor: Constructor): readonly Parameter[];
  /** Makes an external class take the parameters at these positions from these identifiers. */
  complete?(type: Class, gaps: ReadonlyMap<number, symbol>): void;
  /** Completes "… but the container ", when it would not let one service take another. */
  lifetimeConflict?(consumer: Lifetime, dependency: Lifetime, deferred: boolean): string | false | undefined;

  /** Set where several parts can share an identifier: which of them a single lookup gives. */
  readonly several?: 'last' | 'error';
  /** Set where the container has keys of its own, which are strings, numbers and symbols: whether something is registered under one. */
  hasKeyed?(id: Identifier, key: unknown): boolean;
  /** Gives a function that removes all that an identifier holds, under any key, if that can be done. */
  evicter?(id: Identifier): (() => unknown) | undefined;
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
}

/** A part whose `create` resolves its needs and builds. */
export function part(facts: Omit<HostBinding, 'create'>): HostBinding {
  const { needs, build } = facts;
  return {
    ...facts,
    create: (resolve) => build(needs.map((need) => (need?.id === RESOLVE ? resolve : need && resolve(need)))),
  };
}
