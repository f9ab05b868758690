import type { NamedArguments, ServiceProvider } from '../../model/provider.js';
import type { Decoration, DuplicateStrategy, Origin, Registration } from '../../model/registration.js';
import type { Class, Service } from '../../model/service.js';
import type { ScanRecord } from '../../model/target.js';
import { TypeTable } from '../../model/type-table.js';
import { RegistrationIndex } from './registration-index.js';

/** Work that must finish on an instance before any consumer sees it. */
export interface Initializer {
  readonly service: Service;
  readonly run: (instance: never, provider: ServiceProvider) => unknown;
  readonly plugin?: string;
}

/** One call of `withArguments` on a collection. */
export interface ClassArguments {
  readonly args: NamedArguments;
  readonly plugin?: string;
}

/** A registration that was removed or replaced, and the plugin that did so. */
export interface Removal {
  readonly registration: Registration;
  readonly by?: Origin;
  readonly plugin?: string;
}

/** Another container, whose registrations count as the collection's own. */
export interface HostRegistrations {
  /** Called before the registrations of a service are read or changed, so that it can `add` what it holds. */
  consult(service: Service, key: unknown): void;
  /** Adjusts what a scan proposes, or gives the reason to skip it. */
  admit(registration: Registration, strategy: DuplicateStrategy): Registration | string;
}

/** Everything that a collection holds. A provider, a clone and a rollback each work on a copy. */
export class Contents {
  #registrations: Registration[] = [];
  #index: RegistrationIndex | undefined;
  /** The highest sequence that each scan has added. */
  #latest = new Map<object, number>();
  /** Shared between copies, so a scan replaces it with a copy before adding to it. */
  types: TypeTable = new TypeTable();
  scans: readonly ScanRecord[] = [];
  initializers: readonly Initializer[] = [];
  classArguments = new Map<Class, readonly ClassArguments[]>();
  modules = new Set<Class>();
  removals: readonly Removal[] = [];
  /** The service of each `remove`, and of each add with `'replace'`, that found nothing to remove. */
  replaced: readonly Service[] = [];
  /** The isolated plugin whose code is adding to the collection right now. */
  plugin: string | undefined = undefined;
  host: HostRegistrations | undefined = undefined;

  get registrations(): readonly Registration[] {
    return this.#registrations;
  }

  get index(): RegistrationIndex {
    return (this.#index ??= new RegistrationIndex(this.#registrations, this.types));
  }

  /** Whether a scan rightly left something out: by a condition, with a failed plugin, or from an optional source. */
  mayLackClasses(): boolean {
    return this.scans.some(
      (scan) =>
        scan.cameUpEmpty || scan.failures.length > 0 || scan.skips().some(({ code }) => code === 'condition'),
    );
  }

  add(given: Registration): void {
    const { plugin } = this;
    const registration = plugin === undefined ? given : { ...given, plugin };
    const { origin } = registration;
    // A class that waited for its condition still takes the place that its rule gives it.
    if (origin && origin.sequence < this.#latest.get(origin.scan)!) {
      const isLater = (other: Registration): boolean =>
        other.origin?.scan === origin.scan && other.origin.sequence > origin.sequence;
      const at = this.#registrations.findIndex(isLater);
      if (at >= 0) return this.replaceAll(this.#registrations.toSpliced(at, 0, registration));
    } else if (origin) this.#latest.set(origin.scan, origin.sequence);
    this.#registrations.push(registration);
    this.#index?.add(registration);
  }

  replaceAll(registrations: Registration[]): void {
    this.#registrations = registrations;
    this.#index = undefined;
  }

  /** Changes registrations in place. */
  update(change: (registration: Registration) => Registration): void {
    this.replaceAll(this.#registrations.map(change));
  }

  /** Puts one more decorator around each of these registrations, and gives them as they are now. */
  wrap(layers: ReadonlyMap<Registration, Decoration>): Registration[] {
    const { plugin } = this;
    const wrapped: Registration[] = [];
    this.update((each) => {
      const layer = layers.get(each);
      if (!layer) return each;
      const decorators = [...each.decorators, plugin === undefined ? layer : { ...layer, plugin }];
      wrapped.push({ ...each, decorators });
      return wrapped.at(-1)!;
    });
    return wrapped;
  }

  /** `by` is the rule that replaces them. */
  remove(unwanted: readonly Registration[], by?: Origin): void {
    const gone = new Set(unwanted);
    if (gone.size === 0) return;
    this.removals = [
      ...this.removals,
      ...[...gone].map((registration) => ({ registration, by, plugin: by?.plugin ?? this.plugin })),
    ];
    this.replaceAll(this.#registrations.filter((each) => !gone.has(each)));
  }

  copy(): Contents {
    const copy = Object.assign(new Contents(), this);
    copy.#registrations = [...this.#registrations];
    copy.#latest = new Map(this.#latest);
    copy.classArguments = new Map(this.classArguments);
    copy.modules = new Set(this.modules);
    return copy;
  }
}
