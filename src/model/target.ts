import type { ConfigReader } from './condition.js';
import type { ClassDescription } from './declaration.js';
import type { Parameter } from './dependency.js';
import type { ScanwireError } from './errors.js';
import type {
  Decoration,
  DuplicateStrategy,
  ModuleRun,
  Registration,
  Registrations,
} from './registration.js';
import type { Conditional } from './service-conditions.js';
import type { Class, Service, TypeRef } from './service.js';
import type { TypeTable } from './type-table.js';

/** What a scan can go `into`: a `ServiceCollection`, or another container through its adapter. */
export interface ScanTarget {
  /** For scanwire's own use. */
  '~open'(): unknown;
  /** For scanwire's own use. */
  '~scanned'?(): unknown;
  /** For scanwire's own use. */
  '~repeat'?(key: object): { readonly outcome: unknown; commit(): void } | undefined;
}

/** Why a class was left out. */
export type SkipCode =
  | 'abstract'
  | 'hidden-constructor'
  | 'ignored'
  /** It failed the rule's filter. */
  | 'filter'
  | 'condition'
  /** It wraps the service that the rule would have registered it as. */
  | 'decorator'
  /** The rule's `as…` calls gave it no service. */
  | 'no-service'
  /** The target did not add it, as when it is a duplicate. */
  | 'declined'
  | 'nothing-to-decorate'
  | 'already-run'
  /** `prefer()` chose another implementation for `addRoots` to draw in. */
  | 'not-preferred';

/** Why a class that a scan saw was not registered. */
export interface Skip {
  readonly description: ClassDescription;
  /** Absent when no rule could have selected the class. */
  readonly rule?: number;
  readonly code: SkipCode;
  /** Completes "… skipped it: ". */
  readonly reason: string;
  /** True when the rule would have registered the class only as itself. */
  readonly selfOnly?: boolean;
}

/** A plugin that registered nothing. */
export interface ScanFailure {
  /** Its file or folder. */
  readonly plugin: string;
  /** The file that failed. */
  readonly file: string;
  readonly reason: string;
  readonly error: ScanwireError;
}

/** A decorator class that a rule selected, though not to apply it. */
export interface SelectedDecorator {
  readonly description: ClassDescription;
  readonly rule: number;
  /** What it would wrap, and the name of the parameter that takes that. */
  readonly service: TypeRef;
  readonly parameter: string;
  /** Its required parameters of primitive types that the rule does not fill. */
  readonly unfilled: readonly Parameter[];
  /** Whether a scan's rules, or their conditions, say that it is to wrap nothing. */
  isLeftOutBy(scan: ScanRecord, types: TypeTable): boolean;
}

/** What a target keeps of a finished scan, for hints and for the command line. */
export interface ScanRecord {
  /** The `scan` in the origin of its registrations. */
  readonly id: object;
  /** In order, each with the tests that a class has to pass. */
  readonly rules: readonly {
    readonly tests: readonly { readonly passed: string; readonly services?: readonly Service[] }[];
    readonly optional?: boolean;
  }[];
  /** Gives the error for a condition that this configuration would have decided otherwise. */
  readonly conditions: { outdatedBy(reader: ConfigReader): ScanwireError | undefined };
  /** Their conditions hold for the wider rules of later scans too. */
  readonly conditionalRules: readonly object[];
  /** Computed on demand. */
  readonly skips: () => readonly Skip[];
  readonly failures: readonly ScanFailure[];
  readonly decorators?: readonly SelectedDecorator[];
  /** The scan has announced these already, so a build only lists them. */
  readonly warnings: readonly ScanwireError[];
  /** True when an optional source or rule found nothing. An unknown type name is then no sign of a misspelling. */
  readonly cameUpEmpty: boolean;
  /** The `ScanPlan`, when it ran on a catalog, which may be stale. */
  readonly plan?: unknown;
  /** The `isolation` of its source, when that found plugins. */
  readonly isolation?: object;
  /** The names of the types that its files declare. Computed on demand. */
  readonly typeNames: () => readonly string[];
  /** Every class that its sources hold, selected or not, those of failed plugins too. */
  readonly classes: readonly { readonly description: ClassDescription; readonly plugin?: string }[];
}

/** The changes that a rule can make to a target. */
export interface Changes {
  /** Gives the reason when the registration was not added. */
  add(registration: Registration, strategy: DuplicateStrategy): string | undefined;
  /** Gives the registrations that now have the decorator, or `undefined` when the service has none at all. */
  decorate(decoration: DecorationRequest): readonly Registration[] | undefined;
}

/** What `'~open'` gives: the changes of one scan, which take effect together or not at all. */
export interface Transaction extends Changes {
  /** The collection that modules work on. Unlike the target itself, it accepts a scan inside this one. */
  readonly services: Registrations;
  /** The target's type facts, for the scan to add to before it registers anything. */
  readonly types: TypeTable;
  /** Keeps the record, so that a missing service can be traced to the scan's skips. */
  remember(record: ScanRecord): void;
  has(service: Service, key: unknown): boolean;
  /**
   * Makes the change, unless the condition is `unmet` now. A build judges it again, by all that is registered then,
   * and may call `change` on contents of its own.
   */
  when<Result>(
    conditional: Conditional,
    unmet: string | undefined,
    change: (target: Changes) => Result,
  ): Result | undefined;
  /** The modules that have run on this target. The scan adds its own. */
  readonly modules: Map<Class, ModuleRun>;
  /** Until the next call, every change stands or falls with this plugin, and is this module's. */
  actFor(plugin: string | undefined, module?: ModuleRun): void;
  /** Called after `remember`. Throws all of the target's problems in one error, or gives its warnings. */
  validate?(): readonly ScanwireError[];
  /** Another container may need time to let go of what the scan replaces. */
  commit(options?: CommitOptions): void | Promise<void>;
  rollback(): void;
}

/** A decoration before it meets the registrations that it wraps. */
export interface DecorationRequest extends Omit<Decoration, 'lifetime'> {
  readonly key?: unknown;
  /** The default is that of each registration. */
  readonly lifetime?: Decoration['lifetime'];
  readonly when?: (registration: Registration) => boolean;
  /** Whether a layer that is there already takes this request's settings, in its place. */
  readonly takesOver?: (layer: Decoration) => boolean;
  /** With nothing to wrap yet, it still wraps what comes later. */
  readonly optional?: boolean;
}

export interface CommitOptions {
  /** Gives no promise. A target that would have to wait throws `sync-unavailable` before it changes anything. */
  readonly sync?: boolean;
  /** Set for a prepared scan that ran no callback. The target may keep the outcome, and offer it through `'~repeat'`. */
  readonly repeatable?: { readonly key: object; readonly outcome: unknown };
}
