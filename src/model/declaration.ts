import type { Parameter } from './dependency.js';
import type { FieldTypes } from './field-types.js';
import type { Class, Declaration, Service, ServiceClass, ValueLocation } from './service.js';

export type { Declaration, ValueLocation };

/** A heritage clause that could not be followed, such as one behind a broken import. */
export interface UnresolvedSupertype {
  /** As it was asked of the module that failed: `Sink` after `import { Sink as S }`. */
  readonly name: string;
  /** Completes "… could not be followed: ", and names file and line. */
  readonly reason: string;
  /** True when a limit of the reader was passed, so that it may hide any type. */
  readonly pastLimit?: boolean;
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
  /** The JavaScript that runs, relative to the base, where `file` is a declaration file that does not lie beside it. */
  readonly script?: string;
  /** Orders the classes that share a line. */
  readonly position?: number;
  /** True when the constructor that runs is private or protected. */
  readonly hiddenConstructor?: boolean;
  /** Those of the constructor that runs, inherited or not. Absent when the source cannot tell. */
  readonly parameters?: readonly Parameter[];
  /** True when no types could be read: JavaScript without a declaration file, a class list, a module map. */
  readonly untyped?: boolean;
  /** True for an `untyped` class whose JavaScript was compiled from TypeScript, so that it had types once. */
  readonly compiled?: boolean;
  /** The class that it extends, when that could be followed. Catalogs and snapshots do not keep it. */
  readonly base?: Declaration;
  /** True when syntax shows that its class has another `name` than this. */
  readonly ownName?: boolean;
  /** True when `supertypes` may lack some that only loading shows, as after `extends someCall()`. */
  readonly opaqueBase?: boolean;
  /** True for an export that only loading can prove to be a class, such as `export const Made = mixin(Base)`. */
  readonly uncertain?: boolean;
  /** False when syntax proves that neither it nor a base class carries marks or scanwire's statics. */
  readonly mayHaveMarks?: boolean;
  /** False when the source already knows that it takes no type that it implements. */
  readonly mayDecorate?: boolean;
  readonly unresolved?: readonly UnresolvedSupertype[];
  /** The type arguments of its supertypes that could not be followed, as `Placed` in `Handler<Placed>`. */
  readonly unresolvedArguments?: readonly UnresolvedSupertype[];
  /** The names of its own public members that are not optional, each after a space. Absent when they are not known. */
  readonly members?: string;
  /** Present on classes whose fields may take settings. */
  readonly fields?: FieldTypes;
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

export const DEPLOY_DECLARATIONS =
  'compile with "declaration": true and deploy the declaration files, or use a catalog (scanwire generate)';

/** For the first of these classes that was read from JavaScript alone. */
export function declarationHint(classes: readonly (ClassDescription | undefined)[]): string | false {
  const bare = classes.find(lacksDeclarationFile);
  return !!bare && `${bare.file} has no .d.ts beside it, so its types are unknown: ${DEPLOY_DECLARATIONS}.`;
}
