import { ServiceCollection } from '../../../container/internal.js';
import type { CollectionState } from '../../../container/internal.js';
import type { Class } from '../../../model/service.js';
import type { Identifier } from '../host/adapter.js';
import type { Address, HostBinding, ClassTraits, Wanted } from '../host/host-container.js';
import type { IdentifierOption, Mapping, NamedService, Namer } from './identifier-option.js';

/** A registration that the application made in the container, and that a scan has asked about. */
interface HandRegistration {
  readonly wanted: Wanted;
  readonly movedTo?: symbol;
  /** True once a registration of a scan has taken its place. */
  readonly gone?: boolean;
}

/** A binding, with what tells a later scan whether it is still the right one. */
export interface PlannedBinding extends HostBinding {
  /** Equal, across scans, for bindings that give the same instance. */
  readonly identity: string;
  /** False for aliases and lists, which pass on what other bindings make. */
  readonly makesInstance?: boolean;
}

/** The bindings under one address. */
export interface BindingSet {
  readonly address: Address;
  readonly bindings: readonly PlannedBinding[];
  /** The service that it answers. Absent under a private identifier. */
  readonly wanted?: Wanted;
  /** True when its bindings are a service's registrations, rather than another way to reach them. */
  readonly registered?: boolean;
}

/** What an `identifiers` function said of a service. */
interface NamerAnswer {
  readonly namer: Namer;
  readonly service: NamedService;
  readonly id: Identifier | undefined;
}

/** All that scans have put into one container. A scan works on a copy, which becomes current on commit. */
export class AdapterState {
  /** Bound along with the scan's services. When it is missing, the container has been reset or restored since. */
  readonly scanId: symbol = Symbol('scanwire');
  /** The rules' registrations, and a placeholder for each one made by hand that they take or duplicate. */
  readonly services: ServiceCollection;
  mappings: readonly Mapping[];
  readonly namer: Namer | undefined;
  /** The next four are by `Identifiers.textOf`. */
  readonly named: Map<string, NamerAnswer>;
  readonly addresses: Map<string, Address>;
  readonly byHand: Map<string, HandRegistration>;
  bindingSets: ReadonlyMap<string, BindingSet>;
  readonly privateIds: Map<string, symbol>;
  readonly traits: Map<Class, ClassTraits>;
  /** The messages of the warnings that earlier scans gave. */
  readonly warned: Set<string>;

  constructor(option: IdentifierOption, earlier?: AdapterState) {
    this.services = earlier?.services.clone() ?? new ServiceCollection();
    this.mappings = [...(earlier?.mappings ?? []), ...option.mappings];
    this.namer = option.namer ?? earlier?.namer;
    this.named = new Map(earlier?.named);
    this.addresses = new Map(earlier?.addresses);
    this.byHand = new Map(earlier?.byHand);
    this.bindingSets = earlier?.bindingSets ?? new Map();
    this.privateIds = new Map(earlier?.privateIds);
    this.traits = new Map(earlier?.traits);
    this.warned = new Set(earlier?.warned);
  }

  get contents(): CollectionState {
    return this.services['~contents']() as CollectionState;
  }

  /** An identifier that only this container's bindings know. */
  privateId(text: string, description: string): symbol {
    if (!this.privateIds.has(text)) this.privateIds.set(text, Symbol(description));
    return this.privateIds.get(text)!;
  }
}
