import type { DuplicateStrategy, Registration } from '../../../model/registration.js';
import { isOpen, isService } from '../../../model/service.js';
import type { Class, TypeRef } from '../../../model/service.js';
import type { Identifier } from '../host/adapter.js';
import { isBoundAt } from '../host/host-container.js';
import type { Address, HostContainer, ClassTraits } from '../host/host-container.js';
import type { AdapterState } from './adapter-state.js';
import { Identifiers } from './identifiers.js';

/** Marks the factory of a placeholder, for the ES module build and the CommonJS build alike. */
const PLACEHOLDER = Symbol.for('scanwire.placeholder');

/** Whether a registration only stands for what the container already holds. */
export function standsForHandBinding(registration: Registration | undefined): boolean {
  return registration?.kind === 'factory' && PLACEHOLDER in registration.factory;
}

/** One scan's view of a container: its own copy of the state, which learns what the container holds as it asks. */
export class PendingScan {
  readonly identifiers: Identifiers;
  /** The addresses that the container was asked about, by `Identifiers.textOf`. */
  readonly asked = new Map<string, Address>();
  /** The container's default scope, once a class without a lifetime has needed it. */
  askedScope: { readonly scope: string | undefined } | undefined;
  /** The identifiers that earlier scans bound without a key of the container's own. */
  readonly #ours: ReadonlySet<Identifier>;

  constructor(
    readonly host: HostContainer,
    readonly state: AdapterState,
  ) {
    this.identifiers = new Identifiers(host, state);
    const bound = [...state.bindingSets.values()].filter((set) => set.address.key === undefined);
    this.#ours = new Set(bound.map((set) => set.address.id));
    state.contents.host = this;
  }

  /** The container is asked once about each class, since a scan's own registrations could change the answer. */
  traitsOf(type: Class): ClassTraits {
    const { traits } = this.state;
    if (!traits.has(type)) traits.set(type, this.host.traitsOf?.(type) ?? {});
    return traits.get(type)!;
  }

  defaultScope(): string | undefined {
    return (this.askedScope ??= { scope: this.host.defaultScope?.() }).scope;
  }

  /** Adds a placeholder when the service is registered by hand. Containers cannot list what they hold. */
  consult(service: TypeRef, key: unknown): void {
    const { host, state, identifiers } = this;
    if (!isService(service) || isOpen(service)) return;
    const wanted = { type: service, key };
    const text = identifiers.textOf(wanted);
    if (state.byHand.has(text) || state.bindingSets.has(text)) return;
    const address = identifiers.peek(wanted);
    if (!address || (address.key === undefined && this.#ours.has(address.id))) return;
    this.asked.set(text, address);
    if (!isBoundAt(host, address)) return;
    state.byHand.set(text, { wanted });
    state.contents.add({
      kind: 'factory',
      name: 'a registration made by hand',
      service,
      key,
      lifetime: host.lifetimeOf?.(address.id) ?? 'transient',
      factory: Object.assign(() => undefined, { [PLACEHOLDER]: true }),
      async: false,
      needs: [],
      decorators: [],
    });
  }

  /** Asks whether a scanned class is registered by hand as itself, since that then serves its interfaces too. */
  consultClass(type: Class): void {
    // A name, as in awilix, may stand for anything.
    if (this.identifiers.peek({ type })?.id !== type || this.traitsOf(type).external) return;
    if (!this.#isInherited(type)) this.consult(type, undefined);
  }

  #isInherited(type: Class): boolean {
    const { host, identifiers, asked } = this;
    const address = host.inherits && identifiers.peek({ type });
    if (!address || this.#ours.has(address.id) || !host.has(address.id)) return false;
    asked.set(identifiers.textOf({ type }), address);
    return host.inherits!(address.id);
  }

  /** Lets the container's decorators change what a rule proposes. Gives the reason when it is skipped. */
  admit(proposed: Registration, strategy: DuplicateStrategy): Registration | string {
    const { host, state, identifiers } = this;
    if (proposed.kind !== 'class') return proposed;
    const adjusted = host.adjust?.(proposed) ?? proposed;
    if (typeof adjusted === 'string') return adjusted;
    const { class: type, service, key, origin } = adjusted;
    const { lifetime, defaultLifetime, external } = this.traitsOf(type);
    // The container's own registration of the class is this very one, and no duplicate of it.
    const isItself = strategy === 'append' && service === type && key === undefined;
    if (isItself && (external || this.#isInherited(type)))
      state.byHand.set(identifiers.textOf({ type }), { wanted: { type }, gone: true });
    const unnamed =
      origin?.defaultLifetime &&
      (defaultLifetime ?? (this.defaultScope() === 'Singleton' ? 'singleton' : undefined));
    const own = lifetime ?? unnamed ?? adjusted.lifetime;
    // A wrapper from decoratedBy() lives as long as its instance.
    const decorators = adjusted.decorators.map((layer) =>
      layer.perInstance ? { ...layer, lifetime: own } : layer,
    );
    return own === adjusted.lifetime ? adjusted : { ...adjusted, lifetime: own, decorators };
  }
}
