import { ServiceCollection } from '../../../container/internal.js';
import type { Contents } from '../../../container/internal.js';
import type { Class } from '../../../model/service.js';
import type { Identifier } from '../host/adapter.js';
import type { HostContainer, HostBinding, Traits, Wanted } from '../host/host-container.js';

/** Where a container keeps something. `key` is set only where the container has keys of its own. */
export interface Address {
  readonly id: Identifier;
  readonly key?: unknown;
}

export type Mapping = readonly [wanted: Wanted, id: Identifier];

/** A registration made by hand that a scan has met. */
interface Held {
  readonly wanted: Wanted;
  readonly movedTo?: symbol;
  /** True once a registration of a scan has taken its place. */
  readonly gone?: boolean;
}

/** A part, with what tells a later scan whether it is still the right one. */
export interface PlannedBinding {
  readonly part: HostBinding;
  /** What it makes, or passes on. */
  readonly identity: string;
  /** Set on a part that keeps an instance. */
  readonly state?: { made: boolean };
  remove?: () => unknown;
}

/** The parts under one address. */
export interface BindingSet {
  readonly address: Address;
  readonly entries: readonly PlannedBinding[];
  /** Set where users know the address. */
  readonly wanted?: Wanted;
  /** True when its entries are a service's registrations, rather than another way to reach them. */
  readonly registered?: boolean;
}

/** All that scans have put into one container. A scan works on a copy, which becomes current on commit. */
export class AdapterState {
  /** Registered with the rest, so that its absence shows that the container was reset or restored since. */
  readonly mark: symbol = Symbol('scanwire');
  /** The rules' registrations, and a placeholder for each one made by hand that they have met. */
  readonly services: ServiceCollection;
  mappings: readonly Mapping[];
  /** The next three are by `Identifiers.textOf`. */
  readonly addresses: Map<string, Address>;
  readonly held: Map<string, Held>;
  bindingSets: ReadonlyMap<string, BindingSet>;
  readonly privateIds: Map<string, symbol>;
  readonly traits: Map<Class, Traits>;

  constructor(earlier?: AdapterState) {
    this.services = earlier?.services.clone() ?? new ServiceCollection();
    this.mappings = earlier?.mappings ?? [];
    this.addresses = new Map(earlier?.addresses);
    this.held = new Map(earlier?.held);
    this.bindingSets = earlier?.bindingSets ?? new Map();
    this.privateIds = new Map(earlier?.privateIds);
    this.traits = new Map(earlier?.traits);
  }

  get contents(): Contents {
    return this.services['~contents']() as Contents;
  }

  /** An identifier that only this container's parts know. */
  privateId(text: string, description: string): symbol {
    if (!this.privateIds.has(text)) this.privateIds.set(text, Symbol(description));
    return this.privateIds.get(text)!;
  }

  /** Asked once, since a scan's own registrations could change the answer. */
  traitsOf(type: Class, host: HostContainer): Traits {
    if (!this.traits.has(type)) this.traits.set(type, host.traitsOf?.(type) ?? {});
    return this.traits.get(type)!;
  }
}
