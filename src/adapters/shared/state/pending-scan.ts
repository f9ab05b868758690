import type { Registration } from '../../../model/registration.js';
import { isOpen, isService } from '../../../model/service.js';
import type { Service, TypeRef } from '../../../model/service.js';
import type { Identifier } from '../host/adapter.js';
import type { HostContainer } from '../host/host-container.js';
import { Identifiers } from './identifiers.js';
import type { Address, AdapterState } from './adapter-state.js';

const PLACEHOLDER = 'a registration made by hand';

/** Whether a registration only stands for what the container already holds. */
export function isPlaceholder(registration: Registration | undefined): boolean {
  return registration?.kind === 'factory' && registration.name === PLACEHOLDER;
}

/** One scan's view of a container: its own copy of the ledger, which learns what the container holds as it asks. */
export class PendingScan {
  readonly identifiers: Identifiers;
  /** The identifiers that earlier scans bound without a key of the container's own. */
  readonly #ours: ReadonlySet<Identifier>;

  constructor(
    readonly host: HostContainer,
    readonly state: AdapterState,
  ) {
    this.identifiers = new Identifiers(host, state);
    const bound = [...state.bindingSets.values()].filter((set) => set.address.key === undefined);
    this.#ours = new Set(bound.map((set) => set.address.id));
  }

  holds({ id, key }: Address): boolean {
    return key === undefined ? this.host.has(id) : this.host.hasKeyed!(id, key);
  }

  /** Takes the container's own registration of a class for the scan's, so that it is no duplicate. */
  adopt(type: Service): void {
    this.state.held.set(this.identifiers.textOf({ type }), { wanted: { type }, gone: true });
  }

  /** Adds a placeholder when the service is registered by hand. Containers cannot list what they hold. */
  seed(type: TypeRef, key: unknown): void {
    const { host, state, identifiers } = this;
    if (!isService(type) || isOpen(type)) return;
    const wanted = { type, key };
    const text = identifiers.textOf(wanted);
    if (state.held.has(text) || state.bindingSets.has(text)) return;
    const address = identifiers.peek(wanted);
    if (!address || (address.key === undefined && this.#ours.has(address.id)) || !this.holds(address)) return;
    state.held.set(text, { wanted });
    state.contents.add({
      kind: 'factory',
      name: PLACEHOLDER,
      service: type as Service,
      key,
      lifetime: host.lifetimeOf?.(address.id) ?? 'transient',
      factory: () => undefined,
      async: false,
      decorators: [],
    });
  }
}
