import { badArgument, requireOptions, requireText } from './arguments.js';
import { requireCondition } from './condition.js';
import { dependencyOn } from './dependency.js';
import type { Injectable } from './dependency.js';
import { ScanwireError } from './errors.js';
import { lineage } from './lineage.js';
import { ownRecord, recordOn } from './mark-store.js';
import type { FactoryMarkOptions, MarkRecord, ServiceOptions } from './mark-store.js';
import { loadMetadata } from './metadata.js';
import { explicitList } from './parameters.js';
import { requireLifetime, requireStrategy } from './registration.js';
import type { Lifetime } from './registration.js';
import { requireService } from './service.js';
import type { Service, ServiceClass } from './service.js';

/** A class decorator, standard or legacy. It can also be called by hand: `singleton()(Clock)`. */
export type ClassMark = (type: ServiceClass, context?: ClassDecoratorContext) => void;

/** A member or parameter decorator, standard or legacy. */
export type MemberMark = (target: unknown, member: unknown, detail?: unknown) => void;

/** A mark of your own, made by `createMark()`. */
export interface Mark<Data = void> {
  (data: Data): ClassMark;
  /** The data of each use on the class, then on its base classes. */
  of(type: ServiceClass): Data[];
}

function classMark(call: string, write: (record: MarkRecord) => void): ClassMark {
  loadMetadata();
  return (type, context) => {
    if (typeof type !== 'function' || (context && context.kind !== 'class')) throw misplaced(call, 'a class');
    const record = recordOn(type);
    write(record);
    // A decorator above this one may replace the class.
    context?.addInitializer?.(function () {
      record.declaredAs = this;
    });
  };
}

function misplaced(call: string, place: string): ScanwireError {
  return new ScanwireError('invalid-mark', `@${call}() belongs on ${place}.`, { call });
}

/** Lets withMark() recognise one of our marks from any copy of scanwire, minified or not. */
function builtIn<Maker extends object>(name: string, maker: Maker): Maker {
  return Object.defineProperties(maker, { name: { value: name }, '~mark': { value: name } });
}

function lifetimeMark(lifetime: Lifetime): () => ClassMark {
  return builtIn(lifetime, (...given: unknown[]) => {
    if (given.length > 0)
      throw badArgument(lifetime, 'no argument', given[0], `Write @${lifetime}(), with parentheses.`);
    return classMark(lifetime, (record) => {
      if (record.lifetime && record.lifetime !== lifetime) {
        throw misplaced(lifetime, `a class with no other lifetime, but this one has @${record.lifetime}()`);
      }
      record.lifetime = lifetime;
    });
  });
}

/** One instance for the provider, whatever the rule says. */
export const singleton: () => ClassMark = /* @__PURE__ */ lifetimeMark('singleton');

/** One instance per scope, whatever the rule says. */
export const scoped: () => ClassMark = /* @__PURE__ */ lifetimeMark('scoped');

/** A new instance per lookup, whatever the rule says. */
export const transient: () => ClassMark = /* @__PURE__ */ lifetimeMark('transient');

export function requireServiceOptions(call: string, given: ServiceOptions | undefined): ServiceOptions {
  const known = ['as', 'lifetime', 'key', 'order', 'primary', 'eager', 'when', 'onDuplicate'] as const;
  const options = requireOptions(call, known, given);
  if ('as' in options) for (const each of [options.as].flat()) requireService(call, each);
  if (options.lifetime !== undefined) requireLifetime(call, options.lifetime);
  if (options.when !== undefined) requireCondition(call, options.when);
  if (options.onDuplicate !== undefined) requireStrategy(call, options.onDuplicate);
  if (!Number.isFinite(options.order ?? 0)) throw badArgument(call, 'a number as order', options.order);
  return options;
}

/** Says how the class is registered. Repeat it to register the class in several ways. */
export const service: (options?: ServiceOptions) => ClassMark = /* @__PURE__ */ builtIn(
  'service',
  (options) => {
    const checked = requireServiceOptions('service', options);
    // Decorators run from the bottom up; this keeps the order in which they are written.
    return classMark('service', (record) => record.services.unshift(checked));
  },
);

/** Declares marker interfaces, as `implements` does where types are read. */
export function provides(...services: readonly Service[]): ClassMark {
  for (const each of services) requireService('provides', each);
  return classMark('provides', (record) => record.provides.unshift(...services));
}

/** Keeps the class out of every scan. */
export function ignore(...none: []): ClassMark {
  if (none.length > 0) throw misplaced('ignore', 'a class, with its parentheses');
  return classMark('ignore', (record) => (record.ignored = true));
}

/** Makes a mark that `withMark` can select by. `name` is for messages. */
export function createMark<Data = void>(name = 'mark'): Mark<Data> {
  requireText('createMark', 'a name', name);
  const mark = (data: Data): ClassMark => classMark(name, (record) => record.custom.unshift({ mark, data }));
  const of = (type: ServiceClass): Data[] =>
    lineage(type)
      .flatMap((each) => ownRecord(each)?.custom ?? [])
      .filter((entry) => entry.mark === mark)
      .map((entry) => entry.data as Data);
  return Object.assign(Object.defineProperty(mark, 'name', { value: name }), { of });
}

interface MemberContext {
  readonly kind: string;
  readonly name: PropertyKey;
  readonly static: boolean;
  readonly metadata?: object;
  readonly access: { set(instance: object, value: unknown): void };
}

/** Where a member's marks go, under either kind of decorator. */
function memberOf(
  call: string,
  target: unknown,
  member: unknown,
): { record: MarkRecord; name: PropertyKey; context?: MemberContext } {
  const context = typeof member === 'object' ? (member as MemberContext) : undefined;
  if (context ? context.static : typeof target === 'function') throw misplaced(call, 'an instance member');
  const holder = context ? context.metadata : (target as object).constructor;
  if (!holder) throw misplaced(call, 'a class compiled with decorator metadata (TypeScript 5.2 or later)');
  return { record: recordOn(holder), name: context?.name ?? (member as PropertyKey), context };
}

/** Names the service for a field, which is set after construction, or (legacy decorators) a constructor parameter. */
export function inject(wanted: Injectable): MemberMark {
  loadMetadata();
  const dependency = dependencyOn('inject', wanted);
  return (target, member, detail) => {
    if (typeof detail === 'number' && member === undefined) {
      recordOn(target as object).parameters[detail] = dependency;
      return;
    }
    const { record, name, context } = memberOf('inject', target, member);
    const isMethod = typeof detail === 'number' || (detail as PropertyDescriptor | undefined)?.value;
    if (context ? !('set' in (context.access ?? {})) : isMethod) {
      throw misplaced('inject', 'a field or a constructor parameter');
    }
    // An assignment throws where it cannot write, as the setter of a standard decorator does.
    const assign = (instance: object, value: unknown): void => {
      (instance as Record<PropertyKey, unknown>)[name] = value;
    };
    record.fields.push({ name: String(name), dependency, set: context?.access.set ?? assign });
  };
}

export function requireFactoryOptions(
  call: string,
  given: FactoryMarkOptions | undefined,
): FactoryMarkOptions {
  const options = requireOptions(call, ['as', 'lifetime', 'key', 'inject', 'when'], given);
  if ('as' in options) requireService(call, options.as);
  if (options.inject !== undefined) explicitList(call, options.inject);
  if (options.lifetime !== undefined) requireLifetime(call, options.lifetime);
  if (options.when !== undefined) requireCondition(call, options.when);
  return options;
}

/** Makes a method of a module a factory, with its parameters wired like a constructor's. */
export function factory(options?: FactoryMarkOptions): MemberMark {
  loadMetadata();
  const checked = requireFactoryOptions('factory', options);
  return (target, member, detail) => {
    const { record, name, context } = memberOf('factory', target, member);
    const isMethod = context ? context.kind === 'method' : (detail as PropertyDescriptor | undefined)?.value;
    if (!isMethod) throw misplaced('factory', 'a method');
    record.factories.push([String(name), checked]);
  };
}
