import type { ConfigReader } from '../../model/condition.js';
import type { ScanwireError } from '../../model/errors.js';
import type { NamedArguments, ServiceProvider } from '../../model/provider.js';
import type { Decoration, DuplicateStrategy, ModuleRun, Registration } from '../../model/registration.js';
import { argumentsOf } from '../../model/service.js';
import type { Class, Service } from '../../model/service.js';
import type { Conditional } from '../../model/service-conditions.js';
import type { ScanFailure, ScanRecord } from '../../model/target.js';
import { TypeTable } from '../../model/type-table.js';
import { sameType } from '../../model/wrapping.js';
import { RegistrationIndex } from './registration-index.js';

/** Work that must finish on an instance before any consumer sees it. */
export interface Initializer {
  readonly service: Service;
  readonly run: (instance: never, provider: ServiceProvider) => unknown;
}

/** One call of `withArguments` on a collection. */
interface ClassArguments {
  readonly args: NamedArguments;
  readonly plugin?: string;
}

/** A registration that was removed or replaced, and the plugin that did so. */
interface RemovedRegistration {
  readonly registration: Registration;
  readonly plugin?: string;
}

/** Another container, whose registrations count as the collection's own. */
interface HostRegistrations {
  /** Called before the registrations of a service are read or changed, so that it can `add` what it holds. */
  consult(service: Service, key: unknown): void;
  /** Adjusts what a scan proposes, or gives the reason to skip it. */
  admit(registration: Registration, strategy: DuplicateStrategy): Registration | string;
}

/** What wrapping needs of the collection's `isolation`. */
export interface WrapIsolation {
  excuseLayer?(contents: CollectionState, error: unknown, target: Registration, caller?: string): boolean;
}

/** One call of `decorate` or the like. */
export interface Wrapper {
  /** The decorator or interceptor, when it is a class. */
  readonly class?: Class;
  /** Absent for an interceptor. */
  readonly service?: Service;
  /** Gives nothing for a registration that it leaves bare. */
  layerFor(registration: Registration, contents: CollectionState): Decoration | undefined;
  /** Corrects its layers in the copy that is about to be planned. */
  revise?(contents: CollectionState): void;
}

/** One call that changed a collection, kept so that it can be made again: without a plugin, or with other verdicts. */
interface Operation {
  readonly change: (contents: CollectionState) => unknown;
  /** The isolated plugins that it stands or falls with. None for the host's. */
  readonly plugins: readonly string[];
  readonly module: ModuleRun | undefined;
  /** A later scan can change what the name of a contract means. */
  readonly types: TypeTable;
}

/** The `present` and `missing` conditions that have been judged, each with the reason if it failed. */
export type Verdicts = Map<Conditional, string | undefined>;

/** For each registration that `update` has made, the one that was added in the first place. */
const originals = new WeakMap<Registration, Registration>();

/** The same for a registration however it has been decorated or overridden since, and in a replay too. */
export function originalOf(registration: Registration): Registration {
  return originals.get(registration) ?? registration;
}

/** Everything that a collection holds. A provider, a clone and a rollback each work on a copy. */
export class CollectionState {
  #registrations: Registration[] = [];
  #index: RegistrationIndex | undefined;
  /** The highest sequence that each scan has added. */
  #latest = new Map<object, number>();
  /** Shared between copies, so a scan replaces it with a copy before adding to it. */
  types: TypeTable = new TypeTable();
  scans: readonly ScanRecord[] = [];
  /** Set by `addConfiguration`, for conditions. */
  configReader: ConfigReader | undefined;
  initializers: readonly Initializer[] = [];
  /** In the order of the calls, each with the plugin that made it. */
  wrappers: ReadonlyMap<Wrapper, string | undefined> = new Map();
  classArguments = new Map<Class, readonly ClassArguments[]>();
  modules = new Map<Class, ModuleRun>();
  verdicts: Verdicts = new Map();
  removals: readonly RemovedRegistration[] = [];
  /** Each `remove` of a class, with all that was registered then. Its list loses the subclasses among those too. */
  emptied: readonly { service: Service; key: unknown; held: Registration[] }[] = [];
  /** The service of each `remove`, and of each add with `'replace'`, that found nothing to remove. */
  removedInVain: readonly Service[] = [];
  /** The registrations that such a `remove` was probably meant for, each with the service that it named. */
  missedByRemove = new Map<Registration, Service>();
  /** Set by an extension. Adds to the copy that is about to be planned. */
  complete: ((contents: CollectionState) => void) | undefined;
  /** The isolated plugins whose layer, or whose registration's, could not be made. A build leaves them out. */
  declare unwrapped?: readonly { readonly plugin: string; readonly error: ScanwireError }[];
  host: HostRegistrations | undefined;
  /** The isolated plugin that is changing the collection right now, after any whose module is scanning for it. */
  activePlugins: readonly string[] = [];
  activeModule: ModuleRun | undefined;
  /** The contents before the first change by a plugin or under a condition. Nothing earlier can depend on one. */
  historyStart: CollectionState | undefined;
  history: Operation[] = [];

  get plugin(): string | undefined {
    return this.activePlugins.at(-1);
  }

  /** The code that leaves out broken plugins, once a scan has found plugins. */
  get isolation(): object | undefined {
    return this.scans.find((scan) => scan.isolation)?.isolation;
  }

  get registrations(): readonly Registration[] {
    return this.#registrations;
  }

  /** With those that were removed or replaced, as by a test. */
  get everRegistered(): Registration[] {
    return [...this.#registrations, ...this.removals.map((each) => each.registration)];
  }

  /** The isolated plugins that were left out. */
  get failures(): ScanFailure[] {
    return this.scans.flatMap((scan) => scan.failures);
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

  /** The registrations of a service, those in the other container included. */
  find(service: Service, key: unknown): Registration[] {
    this.host?.consult(service, key);
    return this.index.matches(service, key).map((match) => match.registration);
  }

  has(service: Service, key: unknown): boolean {
    return this.find(service, key).length > 0;
  }

  /** Like `find`, but for `Store<User>` without an open generic class that merely serves it. */
  findExact(service: Service, key: unknown): Registration[] {
    const isFamily = argumentsOf(this.types.bind(service)).length === 0;
    return this.find(service, key).filter((each) => isFamily || sameType(each.service, service, this.types));
  }

  /**
   * Makes a change, and keeps it in the history. A replay calls `change` again on other contents, so it must look
   * up there whatever it depends on. `plugin` is one that it falls with, beside the active ones.
   */
  record<Result>(change: (contents: CollectionState) => Result, plugin?: string): Result {
    const plugins = plugin === undefined ? this.activePlugins : [...this.activePlugins, plugin];
    if (plugins.length > 0) this.historyStart ??= this.copy();
    if (!this.historyStart) return change(this);
    const { length } = this.history;
    const result = change(this);
    // It takes the place of the changes that it has recorded itself, since it will make them again.
    this.history.splice(length, Infinity, { change, plugins, module: this.activeModule, types: this.types });
    return result;
  }

  /** Like `record`, for a change that is made only while its condition counts as met. */
  recordWhen<Result>(
    conditional: Conditional,
    unmet: string | undefined,
    change: (contents: CollectionState) => Result,
  ): Result | undefined {
    this.historyStart ??= this.copy();
    this.verdicts.set(conditional, unmet);
    return this.record((contents) =>
      contents.verdicts.has(conditional) && !contents.verdicts.get(conditional)
        ? change(contents)
        : undefined,
    );
  }

  add(given: Registration): void {
    // A fake has the decorators of what it replaces.
    const registration = this.wrappers.size === 0 || given.override ? given : this.wrapped(given);
    const { origin } = registration;
    // A class that waited for its condition still takes the place that its rule gives it.
    if (origin && origin.sequence < this.#latest.get(origin.scan)!) {
      const isLater = (other: Registration): boolean =>
        other.origin?.scan === origin.scan && other.origin.sequence > origin.sequence;
      const at = this.#registrations.findIndex(isLater);
      if (at >= 0) return this.#replaceAll(this.#registrations.toSpliced(at, 0, registration));
    } else if (origin) this.#latest.set(origin.scan, origin.sequence);
    this.#registrations.push(registration);
    this.#index?.add(registration);
  }

  #replaceAll(registrations: Registration[]): void {
    this.#registrations = registrations;
    this.#index = undefined;
  }

  /** Changes registrations, each in its place. */
  update(change: (registration: Registration) => Registration): void {
    this.#replaceAll(
      this.#registrations.map((each) => {
        const changed = change(each);
        if (changed !== each) originals.set(changed, originalOf(each));
        return changed;
      }),
    );
  }

  /** Puts each value in the place of its key. */
  replace(changed: ReadonlyMap<Registration, Registration>): void {
    if (changed.size > 0) this.update((each) => changed.get(each) ?? each);
  }

  /** The registration with the layer of each of these calls that it does not have yet. */
  wrapped(given: Registration, wrappers = this.wrappers): Registration {
    let registration = given;
    for (const [call, plugin] of wrappers) {
      const { decorators } = registration;
      try {
        const layer = !decorators.some((each) => each.call === call) && call.layerFor(registration, this);
        if (!layer) continue;
        registration = { ...registration, decorators: [...decorators, { ...layer, call, plugin }] };
        originals.set(registration, originalOf(given));
      } catch (error) {
        if (!(this.isolation as WrapIsolation | undefined)?.excuseLayer?.(this, error, given, plugin))
          throw error;
      }
    }
    return registration;
  }

  /** Offers a wrapper these registrations, and each one that is added later. Gives those that it wrapped. */
  addWrapper(wrapper: Wrapper, targets: Iterable<Registration>): Registration[] {
    const call = new Map([[wrapper, this.plugin]]);
    const changed = new Map(Array.from(targets, (each) => [each, this.wrapped(each, call)]));
    this.replace(changed);
    this.wrappers = new Map([...this.wrappers, ...call]);
    return [...changed.values()].filter((each) => !changed.has(each));
  }

  /** `named` is the service that the user asked to remove, which is noted when there was none. */
  remove(unwanted: readonly Registration[], named?: Service): void {
    const { plugin } = this;
    const gone = new Set(unwanted);
    if (gone.size === 0 && named) this.removedInVain = [...this.removedInVain, named];
    if (gone.size === 0) return;
    this.removals = [...this.removals, ...[...gone].map((registration) => ({ registration, plugin }))];
    this.#replaceAll(this.#registrations.filter((each) => !gone.has(each)));
  }

  copy(types = this.types): CollectionState {
    const copy = Object.assign(new CollectionState(), this, { types });
    copy.history = [...this.history];
    copy.#registrations = [...this.#registrations];
    copy.#latest = new Map(this.#latest);
    copy.classArguments = new Map(this.classArguments);
    copy.missedByRemove = new Map(this.missedByRemove);
    copy.modules = new Map(this.modules);
    copy.verdicts = new Map(this.verdicts);
    return copy;
  }
}
