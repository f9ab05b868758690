/**
 * What one file says, as plain JSON that depends on no other file. This is what the cache holds, so members
 * that would be empty or false are left out.
 */
export interface FileFacts extends ScopeFacts {
  /** Has no import or export, so its names are global. */
  script?: true;
  /** Bears the mark that tsc puts in CommonJS. */
  compiled?: true;
  /** The bodies of `declare module 'name'`. */
  ambient?: ByName<ScopeFacts>;
  /** The body of `declare global`. */
  global?: ScopeFacts;
  /** The paths in `/// <reference path="…" />`. */
  references?: string[];
  /** Why the file could not be read. It then has no other facts. */
  fault?: Fault;
}

export interface Fault {
  code: 'syntax-error' | 'unsupported-encoding' | 'source-too-large' | 'source-too-deep' | 'unreadable-file';
  detail: string;
  line?: number;
  column?: number;
}

/** A file, a namespace or an ambient module. */
export interface ScopeFacts {
  names: ByName<NameFacts>;
  /** `true` exports the local name that is spelt the same. */
  exports: ByName<Reference | true>;
  /** `export * from`. */
  stars?: Reference[];
  /** `export =` or `module.exports =`. */
  assigned?: Reference;
  /** May export more than syntax shows. */
  open?: true;
}

/** The keys are users' names, and one may be `__proto__`. So it has no prototype, or is read by own keys only. */
export type ByName<T> = Record<string, T>;

export function emptyByName<T>(): ByName<T> {
  return Object.create(null) as ByName<T>;
}

export function ownEntry<T>(entries: ByName<T> | undefined, key: string): T | undefined {
  return entries && Object.hasOwn(entries, key) ? entries[key] : undefined;
}

export function emptyScope(): ScopeFacts {
  return { names: emptyByName(), exports: emptyByName() };
}

/** A dotted name: in the current scope, or among the exports of `from`. No path means the module itself. */
export interface Reference {
  path: string[];
  from?: string;
  line?: number;
  typeOnly?: true;
}

/** Everything declared under one name, since TypeScript merges declarations. */
export interface NameFacts {
  line?: number;
  column?: number;
  class?: ClassFacts;
  interface?: InterfaceFacts;
  alias?: AliasFacts;
  /** The type of its members' values. */
  enum?: 'number' | 'string' | 'mixed';
  namespace?: ScopeFacts;
  value?: ValueSyntax;
  import?: Reference;
  /** As a type, the name stands for the instances of its value, as that of a class does. */
  namesInstances?: true;
  /** Code in this file mentions it in a way that could attach marks to it. */
  touched?: true;
}

export type Variance = 'in' | 'out' | 'in out';

export interface Generic {
  typeParameters?: { name: string; default?: TypeSyntax; extends?: TypeSyntax; variance?: Variance }[];
}

export interface ClassFacts extends Generic {
  abstract?: true;
  /** Written with `declare` in a source file, so no value stands behind it. */
  declared?: true;
  extends?: ValueSyntax;
  extendsArgs?: TypeSyntax[];
  implements?: TypeSyntax[];
  /** One per overload. Absent when the base class's constructor gets the arguments. */
  constructors?: ParameterFacts[][];
  hiddenConstructor?: true;
  /** Has a decorator, one of scanwire's statics, or static code that could add either. */
  marked?: true;
  /** Its `name` is not that of its binding: it has a static one, is given one, or is a named class expression. */
  ownName?: true;
  hasRegister?: true;
  /** The names of the public members that each instance has, each after a space. JavaScript does not tell. */
  members?: string;
  fields?: FieldFacts[];
  methods?: MethodFacts[];
}

/** A field or a setter. */
export interface FieldFacts {
  name: string;
  type: TypeSyntax;
  private?: true;
}

export interface InterfaceFacts extends Generic, ObjectSyntax {
  extends?: TypeSyntax[];
}

export interface AliasFacts extends Generic {
  type: TypeSyntax;
}

export interface Signature extends Generic {
  parameters: ParameterFacts[];
  returns?: TypeSyntax;
}

export interface MethodFacts extends Signature {
  name: string;
  async?: true;
}

export interface ParameterFacts {
  name: string;
  line: number;
  type?: TypeSyntax;
  /** In JavaScript, the type of a default that is a literal. */
  literal?: TypeSyntax;
  optional?: true;
  rest?: true;
  /** The properties that an object pattern takes. `rest` marks its `...others`. */
  pattern?: ParameterFacts[];
}

export interface NamedType extends Reference {
  args?: TypeSyntax[];
}

export interface ObjectSyntax {
  members: { name: string; type: TypeSyntax; optional?: true }[];
  construct?: Signature;
  call?: Signature;
}

/** Text is a keyword or a literal. `operator` is one of `OPERATOR`, or the text of a computed type. */
export type TypeSyntax =
  string | NamedType | ObjectSyntax | { typeof: Reference } | { operator: string; args: TypeSyntax[] };

export const OPERATOR = {
  array: '[]',
  union: '|',
  intersection: '&',
  tuple: 'tuple',
  keys: 'keyof',
  /** `Object['key']`. */
  property: 'property',
  /** A function without parameters. Its one argument is the result. */
  thunk: '() =>',
  /** Its arguments are the parameters, then the result. */
  function: '(…) =>',
} as const;

/** The `A` and `B` of `A | B`, if the type has this operator. */
export function operandsOf(type: TypeSyntax | undefined, operator: string): TypeSyntax[] | undefined {
  return typeof type === 'object' && 'operator' in type && type.operator === operator ? type.args : undefined;
}

/** The type of an interface's method, whose signature is not kept. */
export const METHOD = 'a method';

export function isFunction(type: TypeSyntax): boolean {
  return type === METHOD || (typeof type === 'object' && 'operator' in type && type.operator.endsWith('=>'));
}

const PLAIN_OPERATORS = new Set<string>(
  Object.values(OPERATOR).filter((each) => each !== OPERATOR.property && each !== OPERATOR.keys),
);

/** Whether a type with this operator could turn out to be anything, as a conditional type can. */
export function isComputedOperator(operator: string): boolean {
  return !PLAIN_OPERATORS.has(operator);
}

/** An expression, reduced to what tells whether it gives a class, and which. */
export type ValueSyntax =
  | 'not-a-class'
  | 'unknown'
  /** A local variable whose value is past the limit of what is kept. */
  | 'too-large'
  | Reference
  | { class: ClassFacts }
  | { type: TypeSyntax }
  | { either: ValueSyntax[] }
  | { call: ValueSyntax; args: ValueSyntax[]; typeArgs?: TypeSyntax[] }
  | FunctionSyntax
  /** A parameter of the enclosing function. */
  | { parameter: number };

export interface FunctionSyntax extends Generic {
  result: ValueSyntax;
  /** Kept for generic functions only, to infer their type arguments. */
  parameterTypes?: TypeSyntax[];
}

export function isReference(syntax: ValueSyntax | TypeSyntax | undefined): syntax is NamedType {
  return typeof syntax === 'object' && 'path' in syntax;
}
