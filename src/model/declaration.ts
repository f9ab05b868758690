import type { Parameter } from './dependency.js';
import type { Class, Service, ServiceClass, Token, TypeRef, TypeReference } from './service.js';

/** Where a class or companion token can be imported from. */
export interface ValueLocation {
  /** An absolute file path, or a specifier (`pg`, `node:events`) to resolve from `importer`. */
  readonly module: string;
  /** The absolute path of the file that named `module`, when that is a specifier. */
  readonly importer?: string;
  /** The export, then any namespace members: `['default']`, `['Orders', 'Store']`. Empty for `export =`. */
  readonly path: readonly string[];
}

/**
 * An interface, type alias or class, as its source declares it. A source makes one object per declaration,
 * and may compute any member lazily.
 */
export interface Declaration {
  /**
   * The same for one declaration however it was reached, across scans, builds and copies of its package.
   * scanwire's own types are `scanwire#Name`, and JavaScript's are `global#Name`.
   */
  readonly id: string;
  readonly name: string;
  /** The name with its namespaces (`Orders.Store`), when it has any. */
  readonly qualifiedName?: string;
  readonly kind: 'class' | 'interface' | 'alias';
  /** The declaring file, relative to the scan's base, with `/`. */
  readonly file?: string;
  readonly line?: number;
  /** The package that holds it, under the name that users import (`pg`, never `@types/pg`). */
  readonly package?: string;
  /** True when it belongs to a package that is not being scanned as part of this project's files. */
  readonly external?: boolean;
  /** True for JavaScript's own types, such as `Disposable`, `Error` or `Response`. */
  readonly global?: boolean;
  /** True for an abstract class. */
  readonly abstract?: boolean;
  /** Every interface and base class, direct or not, nearest first, in terms of its own type variables. */
  readonly supertypes: readonly TypeReference[];
  /** For each type parameter, the class or interface that it extends, or `unknown`. Absent when none has one. */
  readonly constraints?: readonly TypeRef[];
  /** For each type parameter, its `in` and `out` modifiers. Absent when none has any. */
  readonly variance?: readonly ('in' | 'out' | 'in out' | null)[];
  /** True when its package's types could not be read, so that only an import's word says it exists. */
  readonly trusted?: boolean;
  /** Set when it has a run-time value: an exported class, or an interface with a companion token. */
  readonly location?: ValueLocation;
  /** That value, once the source has loaded it. */
  value?: ServiceClass | Token;
}

/** A heritage clause that could not be followed, such as one behind a broken import. */
export interface UnresolvedSupertype {
  readonly name: string;
  /** Completes "… could not be followed: ", and names file and line. */
  readonly reason: string;
}

/** A decorated method of a module class. */
export interface MethodDescription {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  /** The declared result, without any `Promise<…>` around it. */
  readonly returns?: Service;
  /** Declared `async`, or as returning a promise. */
  readonly async: boolean;
}

/** All that rules and the container know of a class, whichever source found it. */
export interface ClassDescription extends Declaration {
  readonly kind: 'class';
  /** Where it starts in its file, to order classes that share a line. */
  readonly position?: number;
  /** True when the constructor that runs is private or protected. */
  readonly hiddenConstructor?: boolean;
  /** Those of the constructor that runs, inherited or not. Absent when the source cannot tell. */
  readonly parameters?: readonly Parameter[];
  /** True when no types could be read: JavaScript without a declaration file, a class list, a module map. */
  readonly untyped?: boolean;
  /** True for an `untyped` class whose JavaScript was compiled from TypeScript, so that it had types once. */
  readonly compiled?: boolean;
  /** True when `supertypes` may lack some that only loading shows, as after `extends someCall()`. */
  readonly opaqueBase?: boolean;
  /** True for an export that only loading can prove to be a class, such as `export const Made = mixin(Base)`. */
  readonly uncertain?: boolean;
  /** False when syntax proves that neither it nor a base class carries marks or scanwire's statics. */
  readonly mayHaveMarks?: boolean;
  /** False when the source already knows that it takes no type that it implements. */
  readonly mayDecorate?: boolean;
  readonly unresolved?: readonly UnresolvedSupertype[];
  /** Present on classes that have a `register` method: the methods that may be marked as factories. */
  readonly methods?: readonly MethodDescription[];
}

export function isClassDescription(declaration: Declaration): declaration is ClassDescription {
  return declaration.kind === 'class';
}

/** Describes a class that no source has read. Its facts come from marks and statics alone. */
export function describeUnread(
  value: Class | ServiceClass,
  name = value.name,
  file?: string,
): ClassDescription {
  return { id: '', kind: 'class', name, file, supertypes: [], untyped: true, value };
}

/** "features/orders.ts:7", or less when less is known. */
export function placeOf(
  where: { readonly file?: string; readonly line?: number } | undefined,
): string | undefined {
  return where?.file && (where.line ? `${where.file}:${where.line}` : where.file);
}

/** "OrderService (features/orders.ts:7)". */
export function labelOf(named: Pick<Declaration, 'name' | 'file' | 'line' | 'package' | 'external'>): string {
  const place = (named.external && named.package) || placeOf(named);
  return `${named.name || '(anonymous class)'}${place ? ` (${place})` : ''}`;
}

/** Whether a class was read from JavaScript that has no declaration file. */
export function lacksDeclarationFile(description: ClassDescription | undefined): boolean {
  return Boolean(description?.id && description.untyped && /\.[cm]?js$/.test(description.file ?? ''));
}
