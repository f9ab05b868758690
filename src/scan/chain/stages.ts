import type { Condition } from '../../model/condition.js';
import type { NamedArguments, ServiceProvider } from '../../model/provider.js';
import type { DuplicateStrategy, Lifetime, Registrations } from '../../model/registration.js';
import type { Class, Service, ServiceClass } from '../../model/service.js';
import type { Catalog } from '../../model/source.js';
import type { ScanTarget } from '../../model/target.js';
import type { ClassInfo, PerClass } from '../rules/candidate.js';
import type { FilterBuilder } from '../rules/filter.js';
import type { InspectedClass } from '../rules/inspection.js';
import type { ScanReport } from '../apply/report.js';
import type { ModuleMap } from '../rules/scan-plan.js';
import type { InterfaceTest } from '../rules/selectors.js';

/** The last argument of `from`. */
export interface SourceOptions {
  /** The patterns may find nothing. */
  readonly optional?: boolean;
  /** Each matching file or folder is one plugin. One that fails registers nothing, and the others load. */
  readonly isolate?: boolean;
  /** Milliseconds that one plugin may take to load. The default is 10,000. */
  readonly timeout?: number;
}

/** A scan that needs a source next. */
export interface ScanStart {
  /** Files by glob, relative to the base. A plain folder means all beneath it, and `!` excludes. */
  from(...globs: readonly string[] | readonly [...string[], SourceOptions]): ScanSources;
  /** What the entry points of workspace or installed packages export, by name pattern. */
  fromPackages(
    ...names: readonly string[] | readonly [...string[], Pick<SourceOptions, 'optional'>]
  ): ScanSources;
  /** Modules by path, or functions that load them, as `import.meta.glob` gives. Their types are not read. */
  fromModules(modules: ModuleMap): ScanSources;
  /** These classes. An `as…` or `with…` may follow directly. */
  fromClasses(...classes: readonly ServiceClass[]): ClassRule;
  /** Takes the classes from a generated catalog instead of the disk. */
  using(catalog: Catalog): this;
}

/** A scan with sources, which rules can draw on. */
export interface ScanSources extends ScanStart {
  /** Starts a rule that registers the concrete classes that pass the filter. */
  addClasses(filter?: FilterBuilder): ClassRule;
  /**
   * As `addClasses`, and also registers what those classes need from the sources, transitively: a class for itself,
   * the one implementation of an interface, all of them for a list. Optional parameters are not followed. What is
   * drawn in takes the rule's lifetime and arguments, and yields to any other registration of its service.
   */
  addRoots(filter?: FilterBuilder): RegisteringRule;
  /** Starts a rule that applies classes which take a service that they implement. The last is outermost. */
  addDecorators(filter?: FilterBuilder): DecoratorRule;
  /** Starts a rule that runs classes with a `register(services, context)` method, each once. */
  addModules(filter?: FilterBuilder): Scan;
  /** Describes every exported class of the sources. Imports nothing. */
  inspect(): Promise<InspectedClass[]>;
}

/** A scan that can run. It is immutable, so it can run any number of times. */
export interface Scan extends ScanSources {
  /** The rule applies only if this holds. Several calls must all hold. */
  when(condition: Condition): this;
  /** The rule may select no class. */
  optional(): this;
  /** Orders the rule's classes, lowest first. A class's own `order` mark wins. */
  orderBy(rank: PerClass<number | string | undefined>): this;
  /** Runs the scan. After an error the target is unchanged. */
  into(target: ScanTarget): Promise<ScanReport>;
  /** `into` without a promise. Fails with `sync-unavailable` where a file or a module cannot be loaded at once. */
  intoSync(target: ScanTarget): ScanReport;
  /** Reads and imports once, and gives a scan whose `into` and `intoSync` touch no disk. Call it last. */
  prepare(): Promise<Scan>;
  /** The selected classes, in order. Registers nothing. */
  classes(): Promise<Class[]>;
}

/** What rules that register or decorate can be told. */
interface Settings<Next> {
  /** One instance for the provider and all its scopes. */
  withSingletonLifetime(): Next;
  /** One instance per scope. */
  withScopedLifetime(): Next;
  /** A new instance each time. This is the default for classes. */
  withTransientLifetime(): Next;
  /** A class's own lifetime mark wins. */
  withLifetime(lifetime: Lifetime | PerClass<Lifetime>): Next;
  /** A key, or a function that gives each class its own; `undefined` from it means unkeyed. */
  withKey(key: PerClass<unknown> | NonNullable<unknown>): Next;
  /** Constructor arguments by name, or a function that gives each class its own. Each takes those that it has parameters for. */
  withArguments(args: PerClass<NamedArguments | undefined> | NamedArguments): Next;
}

/** A scan whose last rule is `addDecorators`. */
export interface DecoratorRule extends Scan, Settings<DecoratorRule> {}

/** A scan whose last rule registers classes. */
export interface RegisteringRule extends Scan, Settings<RegisteringRule> {
  /** As the class itself. This is the default. */
  asSelf(): RegisteringRule;
  /** As the services that the function gives for each class. */
  as(choose: (info: ClassInfo) => Service | readonly Service[]): RegisteringRule;
  /** As these services. The scan takes your word that the classes fit them. */
  as(...services: readonly Service[]): RegisteringRule;
  /** As each interface and abstract base class, direct or not, apart from JavaScript's own. */
  asImplementedInterfaces(test?: InterfaceTest): RegisteringRule;
  /** As the class itself and as its interfaces, with one instance behind them all. */
  asSelfWithInterfaces(test?: InterfaceTest): RegisteringRule;
  /** `Foo` as `IFoo` or `FooInterface`. */
  asMatchingInterface(): RegisteringRule;
  /** As its `@service` marks say. A class without marks is skipped. */
  asMarked(): RegisteringRule;
  /** Chooses among several implementations for a single parameter. Of several calls, the first that fits decides. */
  prefer(filter: FilterBuilder): RegisteringRule;
  /** Wraps each class that the filter selects, once per instance and under all its services. The last call is outermost. */
  decoratedBy<Inner extends object = object>(
    decorator: Class | ((inner: Inner, provider: ServiceProvider) => unknown),
  ): RegisteringRule;
  /** What to do when the service and key are already registered. The default is `'append'`. */
  onDuplicate(strategy: DuplicateStrategy): RegisteringRule;
  /** `buildAsync` creates the rule's singletons. */
  eager(): RegisteringRule;
}

/** A scan whose last rule is an `addClasses` that has no `as…` or `with…` yet. */
export interface ClassRule extends RegisteringRule {
  /**
   * Hands each selected class to you instead of registering it. `into` waits for a promise that it returns.
   * `services` is the `ServiceCollection` that the scan is filling: annotate it as one to use all its methods.
   */
  forEach<Services extends Registrations = Registrations>(
    handle: (type: Class, info: ClassInfo, services: Services) => unknown,
  ): Scan;
}
