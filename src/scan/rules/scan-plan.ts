import type { Condition, ScanContext } from '../../model/condition.js';
import type { NamedArguments } from '../../model/provider.js';
import type { Decoration, DuplicateStrategy, Lifetime } from '../../model/registration.js';
import type { Class, Service } from '../../model/service.js';
import type { Catalog, ClassSource, DiskSettings, SourceRequest } from '../../model/source.js';
import type { TypeTable } from '../../model/type-table.js';
import type { WarningHandler } from '../../model/warnings.js';
import type { Candidate, ClassInfo, PerClass } from './candidate.js';
import type { ConditionJudge } from './conditions.js';
import type { Test } from './filter.js';

/** Modules by path, or functions that load them, as `import.meta.glob` gives. */
export type ModuleMap = Readonly<Record<string, unknown>>;

export type Source =
  | SourceRequest
  | { readonly kind: 'modules'; readonly modules: ModuleMap }
  | { readonly kind: 'classes'; readonly classes: readonly Class[] };

/** Every `as…` is this: a function from a class to its services. */
export interface Selector {
  services(candidate: Candidate, types: TypeTable): readonly Service[];
  /** The services, where they are the same for every class. */
  readonly listed?: readonly Service[];
  /** Why a class can come out with no service. Absent where it is always registered as itself. */
  readonly whyNone?: string;
  readonly selfOnly?: boolean;
  /** Whether it asks what a class implements. */
  readonly readsTypes?: (candidate: Candidate) => boolean;
}

export interface Rule {
  /** Counted from 1 over the whole chain. */
  readonly number: number;
  readonly call: 'addClasses' | 'addRoots' | 'addDecorators' | 'addModules';
  /** Those of its group. */
  readonly sources: readonly Source[];
  readonly tests: readonly Test[];
  readonly selectors: readonly Selector[];
  readonly conditions: readonly Condition[];
  readonly forEach?: (type: Class, info: ClassInfo, services: never) => unknown;
  readonly lifetime?: PerClass<Lifetime>;
  readonly key?: PerClass<unknown>;
  readonly orderBy?: PerClass<number | string | undefined>;
  /** One for each `withArguments`. The later wins. */
  readonly args: readonly PerClass<NamedArguments | undefined>[];
  /** The tests of each `prefer`. The first wins. */
  readonly preferences: readonly (readonly Test[])[];
  /** From `decoratedBy`, innermost first. */
  readonly decorators: readonly Pick<Decoration, 'class' | 'wrap'>[];
  readonly strategy?: DuplicateStrategy;
  readonly optional?: boolean;
  readonly eager?: boolean;
}

/** Sources that add up, and the rules that they feed. */
export interface Group {
  readonly sources: readonly Source[];
  readonly rules: readonly Rule[];
}

/** All that a chain has recorded. */
export interface ScanPlan {
  readonly settings: DiskSettings;
  readonly context: Partial<ScanContext>;
  readonly onWarning: WarningHandler | undefined;
  readonly groups: readonly Group[];
  readonly catalog?: Catalog;
  /** Opens the disk, or the catalog. Called at most once per run, and only for `from` and `fromPackages`. */
  readonly openSource: (plan: ScanPlan) => ClassSource | Promise<ClassSource>;
}

/** A plan on its way into one target. */
export interface RunningPlan extends ScanPlan {
  readonly judge: ConditionJudge;
}

/** What a group asks of the disk or of a catalog. */
export function requestsOf(group: Group): SourceRequest[] {
  return group.sources.filter((source) => 'patterns' in source);
}

/** Whether a rule makes registrations of its own. */
export function registers({ call, forEach }: Rule): boolean {
  return call === 'addRoots' || (call === 'addClasses' && !forEach);
}

/** The services that a rule's filters compare with. */
export function servicesNamedBy({ tests, preferences }: Rule): Service[] {
  return [tests, ...preferences].flat().flatMap((test) => test.services ?? []);
}

export function decoratorClassesOf({ decorators }: Rule): Class[] {
  return decorators.flatMap((each) => each.class ?? []);
}

/** Whether the chain ends in `fromClasses`, which implies an `addClasses()`. */
export function endsInClassList({ groups }: ScanPlan): boolean {
  const group = groups.at(-1);
  return group?.rules.length === 0 && group.sources.at(-1)!.kind === 'classes';
}
