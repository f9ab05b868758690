import { badArgument, requireObject, requireOptions } from '../../model/arguments.js';
import type { Injectable } from '../../model/dependency.js';
import { isAsyncFunction } from '../../model/lineage.js';
import type { NamedArguments } from '../../model/provider.js';
import { NO_DECORATORS, livesLonger, requireLifetime, sameKey } from '../../model/registration.js';
import type { Decoration, Lifetime, Registration } from '../../model/registration.js';
import { argumentsOf } from '../../model/service.js';
import type { Class, Service } from '../../model/service.js';
import { originalOf } from './collection-state.js';
import type { CollectionState } from './collection-state.js';
import { canWrap } from './decoration.js';
import { classRegistration, factoryRegistration, valueRegistration } from './hand-registration.js';
import type { FactoryFunction } from './hand-registration.js';
import { keepOneInstance, withOtherLifetime } from './one-instance.js';

/** What a fake class is given. */
interface FakeArguments {
  readonly inject?: readonly Injectable[];
  readonly args?: NamedArguments;
}

/** What `override` puts in a service's place. The factory may be declared `async`. */
export type Replacement<T> =
  | { readonly value: T }
  | ({ readonly class: Class<T> } & FakeArguments)
  | { readonly factory: FactoryFunction<T | Promise<T>> };

/** The options of `override`. */
export interface OverrideOptions extends FakeArguments {
  /** Overrides the registrations under this key. */
  readonly key?: unknown;
  /** `false` also takes the service's decorators off. */
  readonly decorators?: boolean;
  /** For a class or factory. The default is that of what it replaces. */
  readonly lifetime?: Lifetime;
}

function fakeRegistration(service: Service, replacement: object, options: FakeArguments): Registration {
  const wanted = 'one of { value }, { class } and { factory }';
  const {
    inject = options.inject,
    args = options.args,
    ...made
  } = { ...requireObject('override', wanted, replacement as FakeArguments) };
  const [[kind, given] = [], another] = Object.entries(made);
  if (another || !(kind === 'class' || kind === 'value' || kind === 'factory'))
    throw badArgument('override', wanted, replacement);
  if (kind === 'class') return classRegistration('override', 'transient', service, given, { inject, args });
  if (inject ?? args) throw badArgument('override', 'a { class } to give inject or args to', given);
  return kind === 'value'
    ? valueRegistration('override', service, given)
    : factoryRegistration('override', isAsyncFunction(given), service, given as FactoryFunction<unknown>);
}

/** Puts a fake in the place of a service's registrations, and of a class's others. False when there are none. */
export function applyOverride(
  contents: CollectionState,
  service: Service,
  replacement: object,
  given: OverrideOptions | undefined,
): boolean {
  const options = requireOptions('override', ['key', 'decorators', 'lifetime', 'inject', 'args'], given);
  const { key, decorators, lifetime } = options;
  const fake = fakeRegistration(service, replacement, options);
  if (lifetime !== undefined) requireLifetime('override', lifetime);
  if (fake.kind === 'value' && (lifetime ?? 'singleton') !== 'singleton')
    throw badArgument('override', 'a class or a factory to give a lifetime to', lifetime);
  return contents.record((current) => putInPlace(current, fake, { key, decorators, lifetime }));
}

function putInPlace(contents: CollectionState, fake: Registration, options: OverrideOptions): boolean {
  const { service } = fake;
  const key = options.key ?? undefined;
  const matched = contents.find(service, key);
  const { types, registrations, plugin } = contents;
  const identity = types.identify(service);
  const isWhole = argumentsOf(types.bind(service)).length === 0;
  const direct = contents.findExact(service, key);
  const ofClass = registrations.filter(
    (each) =>
      isWhole &&
      (each.override?.class ?? each.class) === identity &&
      (key === undefined || sameKey(each.key, key)),
  );

  const override = {
    class: ofClass.length > 0 ? (identity as Class) : undefined,
    displaced: matched.flatMap((each) => each.override?.displaced ?? each.class ?? []),
  };
  // The lifetime may yet change, by another rule or by being hosted.
  const mayChange =
    fake.kind !== 'value' &&
    [...matched, ...ofClass].some(
      (each) => each.origin?.defaultLifetime ?? withOtherLifetime(each, contents)[0],
    );
  const settled = mayChange ? contents.copy() : undefined;
  if (settled) keepOneInstance(settled);
  const lifetimes = new Map(settled?.registrations.map((each) => [originalOf(each), each.lifetime]));
  const inPlaceOf = (real: Registration, served = real.service): Registration => {
    const own = options.lifetime ?? lifetimes.get(originalOf(real)) ?? real.lifetime;
    const lifetime = fake.kind === 'value' ? 'singleton' : own;
    const cappedAtFake = (layer: Decoration): Decoration =>
      livesLonger(layer.lifetime, lifetime) ? { ...layer, lifetime } : layer;
    const layers = real.decorators.filter(
      (layer) => served === real.service || canWrap(layer, real, served, types),
    );
    return {
      ...fake,
      service: served,
      key: real.key,
      lifetime,
      decorators: options.decorators === false ? NO_DECORATORS : layers.map(cappedAtFake),
      eager: real.eager && lifetime === 'singleton',
      override,
      plugin,
      // Under the real class's interfaces, the fake must rank against their other classes as the real one did.
      ...(!matched.includes(real) && { origin: real.origin, primary: real.primary }),
    };
  };

  const fakes = new Map(ofClass.map((each) => [each, inPlaceOf(each)]));
  const lastOfType = new Map(direct.map((each) => [types.keyOf(each.service), each]));
  for (const each of direct) fakes.delete(each);
  for (const each of lastOfType.values()) fakes.set(each, inPlaceOf(each));
  if (fakes.size === 0) {
    // An open generic class serves this member, and goes on serving the others.
    if (matched.length > 0) contents.add(inPlaceOf(matched.at(-1)!, service));
    return matched.length > 0;
  }

  const scanned = new Set(direct.map((each) => each.origin && each.class));
  contents.update((each) => {
    if (fakes.has(each)) return fakes.get(each)!;
    return each.origin && each.class && scanned.has(each.class) && !direct.includes(each)
      ? { ...each, overridden: true }
      : each;
  });
  contents.remove([...direct, ...ofClass]);
  return true;
}
