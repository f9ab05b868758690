import type { NamedArguments, ServiceProvider } from '../../model/provider.js';
import type { Origin, Registration } from '../../model/registration.js';
import type { Class, Service } from '../../model/service.js';
import type { ScanRecord } from '../../model/target.js';
import { TypeTable } from '../../model/type-table.js';
import { RegistrationIndex } from './registration-index.js';

/** Work that must finish on an instance before any consumer sees it. */
export interface Initializer {
  readonly service: Service;
  readonly run: (instance: never, provider: ServiceProvider) => unknown;
}

/** Everything that a collection holds. A provider, a clone and a rollback each work on a copy. */
export class Contents {
  #registrations: Registration[] = [];
  #index: RegistrationIndex | undefined;
  #latest: Origin | undefined;
  /** Shared between copies, so a scan replaces it with a copy before adding to it. */
  types: TypeTable = new TypeTable();
  scans: readonly ScanRecord[] = [];
  initializers: readonly Initializer[] = [];
  classArguments = new Map<Class, NamedArguments>();
  modules = new Set<Class>();

  get registrations(): readonly Registration[] {
    return this.#registrations;
  }

  get index(): RegistrationIndex {
    return (this.#index ??= new RegistrationIndex(this.#registrations, this.types));
  }

  add(registration: Registration): void {
    const { origin } = registration;
    // A class that waited for its condition still takes the place that its rule gives it.
    if (origin && origin.scan === this.#latest?.scan && origin.sequence < this.#latest.sequence) {
      const isLater = (other: Registration): boolean =>
        other.origin?.scan === origin.scan && other.origin.sequence > origin.sequence;
      const at = this.#registrations.findIndex(isLater);
      if (at >= 0) return this.replaceAll(this.#registrations.toSpliced(at, 0, registration));
    }
    this.#latest = origin ?? this.#latest;
    this.#registrations.push(registration);
    this.#index?.add(registration);
  }

  replaceAll(registrations: Registration[]): void {
    this.#registrations = registrations;
    this.#index = undefined;
  }

  remove(unwanted: readonly Registration[]): void {
    const gone = new Set(unwanted);
    if (gone.size > 0) this.replaceAll(this.#registrations.filter((each) => !gone.has(each)));
  }

  copy(): Contents {
    const copy = Object.assign(new Contents(), this);
    copy.#registrations = [...this.#registrations];
    copy.classArguments = new Map(this.classArguments);
    copy.modules = new Set(this.modules);
    return copy;
  }
}
