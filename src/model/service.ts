import { badArgument, requireText } from './arguments.js';
import { show } from './errors.js';

/** A class that can be constructed. */
export type Class<T = unknown> = new (...args: never[]) => T;

/** Any class, abstract ones included. */
export type AbstractClass<T = unknown> = abstract new (...args: never[]) => T;

/** A class named as a service. Its constructor may be private, as with `static async connect()`. */
export type ServiceClass<T = unknown> =
  AbstractClass<T> | (NewableFunction & { readonly prototype: T; readonly name: string });

/** A service that is unique by identity. Made by `token()`. */
export interface Token<T = unknown> {
  readonly '~scanwire': 'token';
  /** The description given to `token()`. */
  readonly name: string;
  /** Carries `T` for the type checker; never set. */
  readonly '~type'?: readonly [T];
}

/** A reference to an interface or type alias. Made by `contract()`. */
export interface Contract<T = unknown> {
  readonly '~scanwire': 'contract';
  readonly name: string;
  /** The package name, or the end of the declaring file's path, that tells namesakes apart. */
  readonly from?: string;
  /** The declaring file, on a contract that a scan has read. */
  readonly file?: string;
  /** The declaring package, on a contract that a scan has read. */
  readonly package?: string;
  /** Names one member of a generic family. Primitives are written as text: `of('string')`. */
  of<Member = T>(...typeArguments: readonly (Service | string)[]): Contract<Member>;
  /** Carries `T` for the type checker; never set. */
  readonly '~type'?: readonly [T];
}

/** Anything that names a service. */
export type Service<T = unknown> = ServiceClass<T> | Token<T> | Contract<T>;

/** A type parameter of the generic class or interface being described. */
export interface TypeVariable {
  readonly '~scanwire': 'variable';
  readonly name: string;
  readonly index: number;
}

/**
 * A type that names no declaration. Two are the same type when `name` and `args` are equal:
 * `string`, `'a'`, `[]` with one argument, `|` with sorted arguments. `any` and `unknown` match every type.
 */
export interface StructuralType {
  readonly '~scanwire': 'structural';
  readonly name: string;
  readonly args: readonly TypeRef[];
}

/** A type as it can stand in a type argument. */
export type TypeRef = Service | TypeVariable | StructuralType;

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
  /** For an alias of a union or a literal, its members, with those of other such aliases among them unfolded. */
  readonly union?: readonly TypeRef[];
  /** For an enum, or an alias of primitives or arrays of them: its members, such as `number` and `'auto'`. */
  readonly dataTypes?: readonly string[];
  /** For each type parameter, its `in` and `out` modifiers. Absent when none has any. */
  readonly variance?: readonly ('in' | 'out' | 'in out' | null)[];
  /** True when its package's types could not be read. All that is known is the name that an import gives it. */
  readonly trusted?: boolean;
  /**
   * On a trusted type whose import may be an alias that was lost: the ids of the project's type that it seems to mean,
   * and of all that this extends. Empty when none was found.
   */
  readonly mayBe?: readonly string[];
  /** True for an interface or alias of the project that other files can import. */
  readonly exported?: boolean;
  /** True for an interface or alias of the project, unless it has only properties that hold data. */
  readonly behaviour?: boolean;
  /** Set when it has a run-time value: an exported class, or an interface with a companion token. */
  readonly location?: ValueLocation;
  /** That value, once the source has loaded it. */
  value?: ServiceClass | Token;
}

export const INSPECT: symbol = Symbol.for('nodejs.util.inspect.custom');

function inspect(this: TypeReference): string {
  return `[contract ${nameOf(this)}]`;
}

/** The one implementation of `Contract`: by name from users, or with its declaration from a source. */
export class TypeReference<T = unknown> implements Contract<T> {
  readonly '~scanwire' = 'contract' as const;

  constructor(
    readonly name: string,
    readonly from: string | undefined = undefined,
    readonly args: readonly TypeRef[] = [],
    readonly declaration: Declaration | undefined = undefined,
    /** The alias, or the package's other name, that the source wrote. Lets `contract(thatName)` find it. */
    readonly alias: TypeAlias | undefined = undefined,
  ) {
    // Set here, since a computed key in the class would keep it in every bundle.
    if (!(INSPECT in this)) Reflect.set(TypeReference.prototype, INSPECT, inspect);
  }

  get file(): string | undefined {
    return this.declaration?.file;
  }

  get package(): string | undefined {
    return this.declaration?.package;
  }

  of<Member = T>(...typeArguments: readonly (Service | string)[]): Contract<Member> {
    const args = typeArguments.map((arg) =>
      typeof arg === 'string' ? structural(arg) : requireService('of', arg),
    );
    return new TypeReference<Member>(this.name, this.from, args, this.declaration);
  }

  toString(): string {
    return nameOf(this);
  }

  // A declaration leads to the whole type graph, cycles included, so printing stops at the name.
  toJSON(): string {
    return nameOf(this);
  }
}

/** Another name for a declared type: `type Wallets = Store<Wallet>`. */
export type TypeAlias = Pick<Declaration, 'name' | 'file' | 'line' | 'package'>;

/** The type that a declaration gives with these type arguments. */
export function declared(
  declaration: Declaration,
  args: readonly TypeRef[] = [],
  alias?: TypeAlias,
): TypeReference {
  return new TypeReference(declaration.name, undefined, args, declaration, alias);
}

export function structural(name: string, args: readonly TypeRef[] = []): StructuralType {
  return { '~scanwire': 'structural', name, args };
}

export function typeVariable(name: string, index: number): TypeVariable {
  return { '~scanwire': 'variable', name, index };
}

/** Makes a service that is unique by identity. Export it beside an interface of the same name to stand for it. */
export function token<T = unknown>(description: string): Token<T> {
  requireText('token', 'a description', description);
  return Object.freeze({ '~scanwire': 'token', name: description, toString: () => description });
}

/** Refers to an interface or type alias. `from` is a package name or the end of the declaring file's path. */
export function contract<T = unknown>(name: string, from?: string): Contract<T> {
  requireText('contract', 'a type name', name);
  if (from !== undefined) requireText('contract', 'a package name or the end of a path', from);
  return new TypeReference<T>(name, from);
}

/** Reads the brand as text, so that values from another copy of scanwire are recognised. */
export function kindOf(value: unknown): string | undefined {
  // Each class has a shape of its own, so looking for the brand on one would miss every inline cache.
  if (typeof value !== 'object' || value === null) return undefined;
  // Some objects, such as checked settings, throw when asked for a key that they lack.
  return '~scanwire' in value ? (value['~scanwire'] as string) : undefined;
}

export function isToken(value: unknown): value is Token {
  return kindOf(value) === 'token';
}

export function isContract(value: unknown): value is TypeReference {
  return kindOf(value) === 'contract';
}

export function isVariable(value: unknown): value is TypeVariable {
  return kindOf(value) === 'variable';
}

export function isService(value: unknown): value is Service {
  if (typeof value === 'function') return Reflect.get(value, 'prototype') !== undefined;
  return isToken(value) || isContract(value);
}

export function requireService(call: string, value: unknown): Service {
  if (isService(value)) return value;
  const hint = typeof value === 'string' && `For an interface, write contract(${show(value)}).`;
  throw badArgument(call, 'a class, a token or a contract', value, hint);
}

const NO_ARGUMENTS: readonly TypeRef[] = [];

export function argumentsOf(type: TypeRef): readonly TypeRef[] {
  return (typeof type === 'object' && (type as { args?: readonly TypeRef[] }).args) || NO_ARGUMENTS;
}

export function declarationOf(type: TypeRef | undefined): Declaration | undefined {
  return isContract(type) ? type.declaration : undefined;
}

/** The class or companion token behind a declared type, so that users meet the object they know. */
export function plainService(service: Service): Service {
  return (argumentsOf(service).length === 0 && declarationOf(service)?.value) || service;
}

/** The classes and tokens that a user's type is made of: itself, or its type arguments. */
export function valuesIn(type: TypeRef): TypeRef[] {
  return isContract(type) ? type.args.flatMap(valuesIn) : isService(type) ? [type] : [];
}

/** Puts `bindings[i]` in place of the type variable with index `i`. */
export function substitute(type: TypeRef, bindings: readonly (TypeRef | undefined)[]): TypeRef {
  if (isVariable(type)) return bindings[type.index] ?? type;
  const args = argumentsOf(type);
  if (args.length === 0) return type;
  const filled = args.map((arg) => substitute(arg, bindings));
  return isContract(type)
    ? new TypeReference(type.name, type.from, filled, type.declaration)
    : structural(type.name, filled);
}

/** Whether a type still holds a type variable, as the `Store<T>` of an open generic class does. */
export function isOpen(type: TypeRef): boolean {
  return isVariable(type) || argumentsOf(type).some(isOpen);
}

/** A type as a person would write it. */
export function nameOf(type: TypeRef): string {
  const args = argumentsOf(type).map(nameOf);
  const name = type.name || '(anonymous class)';
  if (args.length === 0) return name;
  if (name === '[]') return `${args[0]}[]`;
  return name === '|' || name === '&' ? args.join(` ${name} `) : `${name}<${args.join(', ')}>`;
}
