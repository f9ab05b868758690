import { outerLifetime, sameKey } from '../../model/registration.js';
import type { ClassRegistration, Decoration, Lifetime, Registration } from '../../model/registration.js';
import { argumentsOf, declared } from '../../model/service.js';
import type { NamedArguments } from '../../model/provider.js';
import type { CollectionState } from './collection-state.js';

/** What is registered by hand as a scanned class itself, and so stands behind all the services of that class. */
export function classByHand(
  registration: Registration,
  { index }: CollectionState,
): Registration | undefined {
  const { class: type, service, key, origin, override, args } = registration as ClassRegistration;
  if (!type || !origin || override) return undefined;
  const own = index.family(type, key);
  // Under a key, an interface has the unkeyed class behind it, unless the class has that key too.
  const hasKey = key === undefined || type === service || (own[0] && !origin.drawnBy);
  const byHand = (own.findLast(isByHand) ??
    (hasKey ? undefined : index.family(type, undefined).findLast(isByHand))) as ClassRegistration | undefined;
  if (!byHand || !args || origin.drawnBy || origin.isServedByHand) return byHand;
  // A rule that sets the class up otherwise, and only for other services, asks for a second object.
  const isAlike = (each: Registration): boolean =>
    (each === byHand || !!each.origin) && sameArguments(args, (each as ClassRegistration).args);
  return [byHand, ...own].some(isAlike) ? byHand : undefined;
}

function isByHand({ origin, service }: Registration): boolean {
  return !origin && argumentsOf(service).length === 0;
}

/** Whether a scan has registered a class as itself, although that is done by hand. */
export function isTwin(registration: Registration, contents: CollectionState): boolean {
  return registration.class === registration.service && !!classByHand(registration, contents);
}

/**
 * Makes each scanned class one object behind its services, whatever the order of the calls. A registration by hand
 * takes the place of its twin, and of two rules with different lifetimes one may follow the other.
 */
export function keepOneInstance(contents: CollectionState): void {
  if (contents.scans.length === 0) return;
  shareHostedClasses(contents);
  const changed = new Map<Registration, Registration>();
  const twins: Registration[] = [];
  for (const scanned of contents.registrations) {
    if (!scanned.origin) continue;
    const byHand = classByHand(scanned, contents);
    if (!byHand) {
      const first = withOtherLifetime(scanned, contents).find((other) =>
        follows(scanned as ClassRegistration, other, contents),
      );
      const leader = first && (changed.get(first) ?? first);
      const origin = leader && { ...scanned.origin, defaultLifetime: leader.origin!.defaultLifetime };
      if (leader) changed.set(scanned, { ...withLifetime(scanned, leader.lifetime), origin });
      continue;
    }
    if (scanned.class === scanned.service) twins.push(scanned);
    serveByHand(scanned as ClassRegistration, byHand, contents, changed);
  }
  contents.replace(changed);
  contents.remove(twins);
}

/** What a rule asks for the class as a whole moves to the registrations by hand that make it. */
function serveByHand(
  scanned: ClassRegistration,
  byHand: Registration,
  contents: CollectionState,
  changed: Map<Registration, Registration>,
): void {
  const { class: type, decorators, eager, origin } = scanned;
  const served = contents.index.scanned(type).filter((each) => classByHand(each, contents) === byHand);
  // A decoratedBy() that only some of its interfaces have stays with those.
  const isOfClass = (layer: Decoration): unknown =>
    layer.perInstance &&
    (served.every((each) => hasLayer(each, layer)) ||
      served.some((each) => each.service === type && hasLayer(each, layer)));
  const twin = served.find((each) => each.service === type && !each.origin!.drawnBy) as
    ClassRegistration | undefined;
  for (const each of contents.index.family(type, byHand.key).filter(isByHand)) {
    const own = (changed.get(each) ?? each) as ClassRegistration;
    const lacking = decorators
      .filter((layer) => isOfClass(layer) && !hasLayer(own, layer))
      .map((layer) => ({ ...layer, lifetime: own.lifetime }));
    const args = twin?.args && own.class === type && !own.inject ? { ...twin.args, ...own.args } : own.args;
    if (lacking[0] || eager || args !== own.args)
      changed.set(each, {
        ...own,
        args,
        eager: own.eager ?? eager,
        decorators: [...lacking, ...own.decorators],
      });
  }
  const maker = (changed.get(byHand) ?? byHand) as ClassRegistration;
  const rest: ClassRegistration = {
    ...scanned,
    // A Factory of the interface builds from these.
    ...(maker.class === type && { args: maker.args, inject: maker.inject }),
    origin: { ...origin!, isServedByHand: true },
    decorators: decorators.filter((layer) => !isOfClass(layer)),
  };
  if (scanned.service !== type) changed.set(scanned, withLifetime(rest, outerLifetime(byHand)));
}

function hasLayer({ decorators }: Registration, layer: Decoration): boolean {
  return decorators.some(
    (each) => each.perInstance && each.class === layer.class && each.wrap === layer.wrap,
  );
}

/** Makes each scanned class that is hosted one singleton, unless a rule that is no wider names another lifetime. */
function shareHostedClasses(contents: CollectionState): void {
  const { index } = contents;
  const service = declared({ id: 'scanwire#HostedService', name: '', kind: 'interface', supertypes: [] });
  const changed = new Map<Registration, Registration>();
  for (const hosted of index.family(service, undefined)) {
    if (hosted.kind !== 'class' || hosted.override) continue;
    const scanned = index.scanned(hosted.class);
    // A class that addRoots drew in follows its own rule.
    const allowsSingleton = (each: Registration): unknown =>
      each.lifetime === 'singleton' ||
      each.origin?.defaultLifetime ||
      each.origin?.drawnBy ||
      isWider(each, hosted);
    if (!scanned[0] || !allowsSingleton(hosted) || !scanned.every(allowsSingleton)) continue;
    for (const each of scanned)
      if (each.origin!.defaultLifetime) changed.set(each, withLifetime(each, 'singleton'));
    const { scan, rule, sequence } = scanned[0].origin!;
    // Only registrations with an origin share their instance.
    if (!hosted.origin && !hosted.inject && hosted.dispose === undefined)
      changed.set(hosted, { ...hosted, origin: { scan, rule, sequence } });
  }
  contents.replace(changed);
}

/** The other scanned registrations that make the same class under the same key, but with another lifetime. */
export function withOtherLifetime(
  registration: Registration,
  { index }: CollectionState,
): ClassRegistration[] {
  const { class: type, key, lifetime, origin, override } = registration;
  if (!type || !origin || override || origin.markedLifetime) return [];
  return index
    .scanned(type)
    .filter(
      (other) => other.lifetime !== lifetime && sameKey(other.key, key) && !other.origin!.markedLifetime,
    ) as ClassRegistration[];
}

/** Whether a registration takes the lifetime of another of its class. */
function follows(one: ClassRegistration, other: ClassRegistration, contents: CollectionState): unknown {
  const { drawnBy, defaultLifetime } = one.origin!;
  if (one.eager || !sameArguments(one.args, other.args)) return false;
  // As within one scan, what addRoots drew in follows the class's own rule, or else the first to draw it in.
  if (other.origin!.drawnBy) return drawnBy && isLater(one, other, contents);
  if (drawnBy) return true;
  if (defaultLifetime) return !isWider(other, one);
  return !other.origin!.defaultLifetime && isWider(one, other) && isLater(one, other, contents);
}

/** Whether the rule of one registration is plainly wider than that of another of its class. */
export function isWider({ origin, class: type }: Registration, other: Registration): unknown {
  return other.origin?.reach && origin?.reach?.isWider(other.origin.reach, type!);
}

export function isLater(one: Registration, other: Registration, { index }: CollectionState): boolean {
  const all = index.scanned(one.class!);
  return all.indexOf(one) > all.indexOf(other);
}

export function sameArguments(one: NamedArguments = {}, other: NamedArguments = {}): boolean {
  return Object.keys({ ...one, ...other }).every((name) => Object.is(one[name], other[name]));
}

/** A decorator that names no lifetime still lives as long as what it wraps. */
export function withLifetime(registration: Registration, lifetime: Lifetime): Registration {
  let inner = lifetime;
  const decorators = registration.decorators.map((layer) => {
    if (layer.hasOwnLifetime) inner = layer.lifetime;
    return { ...layer, lifetime: inner };
  });
  return { ...registration, lifetime, decorators };
}
