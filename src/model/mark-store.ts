import type { Condition } from './condition.js';
import type { Dependency, Injectable } from './dependency.js';
import type { DuplicateStrategy, Lifetime } from './registration.js';
import type { Service } from './service.js';

/** How a class is registered: the argument of `@service()`, or the value of `static service`. */
export interface ServiceOptions {
  /** The default is the class itself and its interfaces. */
  readonly as?: Service | readonly Service[];
  readonly lifetime?: Lifetime;
  readonly key?: unknown;
  /** Lower comes first; the default is 0. */
  readonly order?: number;
  /** Wins a single lookup when its scan brings several classes for the service. */
  readonly primary?: boolean;
  /** A singleton that `buildAsync` creates. */
  readonly eager?: boolean;
  readonly when?: Condition;
  readonly onDuplicate?: DuplicateStrategy;
}

/** How a module's method is registered: the argument of `@factory()`, or an entry of `static factories`. */
export interface FactoryMarkOptions {
  /** The default is the method's declared result. */
  readonly as?: Service;
  readonly lifetime?: Lifetime;
  readonly key?: unknown;
  /** The default is the method's declared parameter types. */
  readonly inject?: readonly Injectable[];
  readonly when?: Condition;
}

export interface FieldMark {
  readonly name: string;
  readonly dependency: Dependency;
  readonly set: (instance: object, value: unknown) => void;
}

/** What decorators have put on one class, without its base classes. */
export interface MarkRecord {
  lifetime?: Lifetime;
  ignored?: boolean;
  /** The class that its declaration gave once all decorators had run. Only standard decorators tell. */
  declaredAs?: object;
  readonly services: ServiceOptions[];
  readonly provides: Service[];
  readonly custom: { readonly mark: object; readonly data: unknown }[];
  readonly parameters: (Dependency | undefined)[];
  readonly fields: FieldMark[];
  readonly factories: (readonly [method: string, options: FactoryMarkOptions])[];
}

// A string, so that every copy of scanwire reads the same marks.
export const MARKS_KEY = 'scanwire:marks';

// Standard member decorators reach their class only through this symbol, which Node lacks.
// The fallback is the one that esbuild, Babel and SWC use.
const METADATA: symbol = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** The record on a class, or on the metadata object that standard member decorators are handed. */
export function recordOn(holder: object): MarkRecord {
  let record = ownRecord(holder);
  if (!record) {
    record = { services: [], provides: [], custom: [], parameters: [], fields: [], factories: [] };
    Reflect.defineMetadata(MARKS_KEY, record, unproxied(holder));
  }
  return record;
}

export function ownRecord(type: object): MarkRecord | undefined {
  return Reflect.getOwnMetadata?.(MARKS_KEY, unproxied(type)) as MarkRecord | undefined;
}

/** The class behind a proxy, or behind a function that took over its prototype, as class decorators return them. */
export function unproxied<Holder extends object>(holder: Holder): Holder {
  const prototype = Reflect.get(holder, 'prototype') as object | undefined;
  const owner = (prototype && Reflect.get(prototype, 'constructor')) as Holder | undefined;
  return owner && owner !== holder && Reflect.get(owner, 'prototype') === prototype ? owner : holder;
}

/** The marks on a class's own members, from legacy and from standard decorators. */
export function ownMemberMarks<Kind extends 'fields' | 'factories'>(
  type: object,
  kind: Kind,
): MarkRecord[Kind] {
  const metadata = ownStatic(type, METADATA);
  const standard = metadata ? ownRecord(metadata)?.[kind] : undefined;
  return standard ?? ownRecord(type)?.[kind] ?? [];
}

/** Each class has a shape of its own, so `Reflect.get`, which caches nothing, reads one faster than a dot does. */
export function ownStatic(type: object, name: PropertyKey): unknown {
  return Object.hasOwn(type, name) ? Reflect.get(type, name) : undefined;
}

/** What TypeScript's `emitDecoratorMetadata` left on a class, or on one method of a prototype. */
export function reflectedTypes(holder: object, method?: string): readonly unknown[] | undefined {
  return Reflect.getOwnMetadata?.('design:paramtypes', unproxied(holder), method as string) as
    unknown[] | undefined;
}
