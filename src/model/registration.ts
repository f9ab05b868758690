import { requireOneOf } from './arguments.js';
import type { Dependency, Parameter } from './dependency.js';
import type { NamedArguments, ServiceProvider } from './provider.js';
import type { Class, Service } from './service.js';

/** How long an instance lives: as long as the provider, as long as a scope, or one lookup. */
export type Lifetime = 'singleton' | 'scoped' | 'transient';

/** Longest first. */
export const LIFETIMES: readonly Lifetime[] = ['singleton', 'scoped', 'transient'];

export const NO_DECORATORS: readonly never[] = Object.freeze([]);

/** One layer around a registration. */
export interface Decoration {
  /** What `decorate` was called with, which may be a generic family or one member of it. */
  readonly service: Service;
  readonly lifetime: Lifetime;
  /** True when its lifetime was named. Otherwise it lives as long as what it wraps. */
  readonly hasOwnLifetime?: boolean;
  /** A decorator class; absent for a function. */
  readonly class?: Class;
  readonly args?: NamedArguments;
  /** A decorator function. The values of `needs` follow the provider. */
  readonly wrap?: (inner: never, provider: ServiceProvider, ...needs: never[]) => unknown;
  readonly needs?: readonly Parameter[];
  /** Shown in place of the function's name. */
  readonly name?: string;
  /** True for a proxy of the inner object, which must not be disposed a second time. */
  readonly transparent?: boolean;
  /** From `decoratedBy`: one wrapper per instance, shared by all the services of the class. */
  readonly perInstance?: boolean;
  /** Identifies the call that added it, which wraps no registration twice. */
  readonly call?: object;
  /** True when that call came before the registration. */
  readonly inherited?: boolean;
  /** The isolated plugin that added it. */
  readonly plugin?: string;
}

/** The scan and rule that made a registration. */
export interface Origin {
  /** Identifies one run of a scan. */
  readonly scan: object;
  /** Counted from 1 over the whole chain. */
  readonly rule: number;
  /** Its position among all the registrations that its scan proposed. */
  readonly sequence: number;
  /** All that its scan proposes its class as, when there are several. */
  readonly services?: readonly Service[];
  /** The class whose parameter made `addRoots` draw it in. It yields to any other registration of its service. */
  readonly drawnBy?: Class;
  /** True when it was drawn in for a list, where it stays beside the other registrations. */
  readonly drawnForList?: boolean;
  /** True when neither the rule nor a mark named the lifetime. */
  readonly defaultLifetime?: true;
  /** True when a mark named it. */
  readonly markedLifetime?: boolean;
  /** Set in a plan, when a registration by hand makes its object. */
  readonly isServedByHand?: true;
  /** Absent when its rule only drew the class in. */
  readonly reach?: Reach;
  /** True when an order mark or `orderBy()` placed it. */
  readonly ordered?: boolean;
  /** Absent when no `prefer()` chose its class. */
  readonly preference?: Preference;
}

/** The classes that a rule has selected. */
export interface Reach {
  /** Whether this rule is plainly the wider of two that both select a class. */
  isWider(other: Reach, type: Class): boolean;
  /** What any rule would register one of these classes as, given the `TypeTable`. */
  servicesUnder(rule: object, type: Class, types: object): Service[];
}

/** One run of a module. */
export interface ModuleRun {
  readonly class: Class;
  /** The modules that it depends on, and those that its own scans have run. Their order is chosen. */
  readonly follows: ModuleRun[];
}

/** For each `prefer()` call of a rule, in their order, whether a class passes it. */
export type Preference = readonly boolean[];

/** The option `dispose`: `false` for an object that is only borrowed, or what to do in place of its own clean-up. */
export type Disposal<T = never> = false | ((instance: T) => unknown);

interface CommonFacts {
  readonly service: Service;
  /** `undefined` when it is unkeyed. */
  readonly key: unknown;
  readonly lifetime: Lifetime;
  /** Innermost first. */
  readonly decorators: readonly Decoration[];
  /** Wins a single lookup among scanned classes. */
  readonly primary?: boolean;
  /** A singleton that is created when the provider is built. */
  readonly eager?: boolean;
  /** Absent when it was added by hand. */
  readonly origin?: Origin;
  readonly dispose?: Disposal;
  /** The isolated plugin that it stands or falls with. */
  readonly plugin?: string;
  /** The module that added it. */
  readonly module?: ModuleRun;
  /** An async singleton that `buildAsync` creates before all others. */
  readonly startsFirst?: boolean;
  /**
   * Set on a fake, and shared by all the registrations of one `override`, which have one instance.
   * `class` is the real class, when it was overridden as a whole. `displaced` has all that it stands in for.
   */
  readonly override?: { readonly class: Class | undefined; readonly displaced: readonly Class[] };
  /** True when `override` displaced its class from another service: it counts only while something takes it. */
  readonly overridden?: true;
}

export interface ClassRegistration extends CommonFacts {
  readonly kind: 'class';
  readonly class: Class;
  readonly inject?: readonly Dependency[];
  readonly args?: NamedArguments;
}

export interface FactoryRegistration extends CommonFacts {
  readonly kind: 'factory';
  readonly class?: undefined;
  /** The values of `needs` follow the key. Without `needs`, a transient one gets its consumer's class there. */
  readonly factory: (provider: ServiceProvider, key: unknown, ...needs: never[]) => unknown;
  readonly async: boolean;
  readonly needs?: readonly Parameter[];
  /** Names the factory in messages. */
  readonly name?: string;
  /** The method of a module that it calls. */
  readonly method?: { readonly class: Class; readonly name: string };
}

export interface ValueRegistration extends CommonFacts {
  readonly kind: 'value';
  readonly class?: undefined;
  readonly value: unknown;
}

export interface InputRegistration extends CommonFacts {
  readonly kind: 'input';
  readonly class?: undefined;
}

/** One entry of a collection: a service, and how it is made. */
export type Registration = ClassRegistration | FactoryRegistration | ValueRegistration | InputRegistration;

/** The part of a collection that a duplicate strategy needs. */
export interface Registrations extends Iterable<Registration> {
  add(registration: Registration): unknown;
  has(service: Service, key?: unknown): boolean;
  remove(service: Service, key?: unknown): unknown;
}

const STRATEGIES = ['append', 'skip', 'replace', 'replace-class', 'throw'] as const;

/** What to do when the service and key are already registered. A function decides everything itself. */
export type DuplicateStrategy =
  (typeof STRATEGIES)[number] | ((services: Registrations, registration: Registration) => void);

export function requireLifetime(call: string, value: unknown): Lifetime {
  return requireOneOf(call, LIFETIMES, value);
}

export function requireStrategy(call: string, value: unknown): DuplicateStrategy {
  return typeof value === 'function' ? (value as DuplicateStrategy) : requireOneOf(call, STRATEGIES, value);
}

export function livesLonger(one: Lifetime, other: Lifetime): boolean {
  return LIFETIMES.indexOf(one) < LIFETIMES.indexOf(other);
}

/** The lifetime that consumers see: that of the outermost layer. */
export function outerLifetime(registration: Registration): Lifetime {
  return registration.decorators.at(-1)?.lifetime ?? registration.lifetime;
}

/** Whether `addRoots` added it only for parameters that take a single service. */
export function isDrawnForOne({ origin }: Registration): boolean {
  return !!origin?.drawnBy && !origin.drawnForList;
}

/** Which of two registrations of a class counts. A rule's own beats one that `addRoots` drew in, and "for a list" beats "for one". */
export function givesWayTo(registration: Registration, other: Registration): boolean {
  if (!registration.origin?.drawnBy) return false;
  return !other.origin?.drawnBy || (isDrawnForOne(registration) && !isDrawnForOne(other));
}

/** What messages call a decorator that is no class. */
export function decoratorName({ name, wrap }: Decoration): string {
  return name ?? (wrap?.name || 'a decorator function');
}

/** Keys compare as a `Map`'s do. */
export function sameKey(one: unknown, other: unknown): boolean {
  return one === other || Object.is(one, other);
}
