import type { Condition, ScanContext } from '../../model/condition.js';
import type { NamedArguments } from '../../model/provider.js';
import type { DuplicateStrategy, Lifetime } from '../../model/registration.js';
import type { Class, Service } from '../../model/service.js';
import type { Catalog, ClassSource, DiskSettings, SourceRequest } from '../../model/source.js';
import type { TypeTable } from '../../model/type-table.js';
import type { WarningHandler } from '../../model/warnings.js';
import type { Candidate, ClassInfo } from './candidate.js';
import type { Test } from './filter.js';

/** Modules by path, or functions that load them, as `import.meta.glob` gives. */
export type ModuleMap = Readonly<Record<string, unknown>>;

/** Computes a setting for one class. */
export type PerClass<Result> = (type: Class, info: ClassInfo) => Result;

export type Source =
  | SourceRequest
  | { readonly kind: 'modules'; readonly modules: ModuleMap }
  | { readonly kind: 'classes'; readonly classes: readonly Class[] };

/** Every `as…` is this: a function from a class to its services. */
export interface Selector {
  services(candidate: Candidate, types: TypeTable): readonly Service[];
  /** Why a class can come out with no service. */
  readonly whyNone?: string;
  readonly selfOnly?: boolean;
}

export interface Rule {
  /** Counted from 1 over the whole chain. */
  readonly number: number;
  readonly call: 'addClasses' | 'addDecorators' | 'addModules';
  readonly tests: readonly Test[];
  readonly selectors: readonly Selector[];
  readonly conditions: readonly Condition[];
  readonly forEach?: (type: Class, info: ClassInfo, services: never) => unknown;
  readonly lifetime?: PerClass<Lifetime>;
  readonly key?: PerClass<unknown>;
  readonly orderBy?: PerClass<number | string | undefined>;
  readonly args?: NamedArguments;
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
  readonly context: ScanContext;
  readonly onWarning: WarningHandler;
  readonly groups: readonly Group[];
  readonly catalog?: Catalog;
  /** Opens the disk, or the catalog. Called at most once per run, and only for `from` and `fromPackages`. */
  readonly openSource: (plan: ScanPlan) => ClassSource | Promise<ClassSource>;
}

/** What a group asks of the disk or of a catalog. */
export function requestsOf(group: Group): SourceRequest[] {
  return group.sources.filter((source) => 'patterns' in source);
}

/** Whether the chain ends in `fromClasses`, which implies an `addClasses()`. */
export function endsInClassList({ groups }: ScanPlan): boolean {
  const group = groups.at(-1);
  return group?.rules.length === 0 && group.sources.at(-1)!.kind === 'classes';
}
