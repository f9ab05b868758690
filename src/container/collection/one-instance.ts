import { sameKey } from '../../model/registration.js';
import type { Decoration, Lifetime, Registration } from '../../model/registration.js';
import { argumentsOf, declared, isOpen } from '../../model/service.js';
import type { NamedArguments } from '../../model/provider.js';
import type { CollectionState } from './collection-state.js';

/** What is registered by hand as a scanned class itself, and so stands behind all the services of that class. */
export function classByHand(
  registration: Registration,
  { index }: CollectionState,
): Registration | undefined {
  const { class: type, service, key, origin, override } = registration;
  if (!type || !origin || override || isOpen(service)) return undefined;
  const isByHand = (each: Registration): boolean => !each.origin && argumentsOf(each.service).length === 0;
  return (
    index.family(type, key).findLast(isByHand) ??
    (origin.drawnBy && type !== service ? index.family(type, undefined).findLast(isByHand) : undefined)
  );
}

/** Whether a scan has registered a class as itself, although that is done by hand. */
export function isTwin(registration: Registration, contents: CollectionState): boolean {
  return registration.class === registration.service && !!classByHand(registration, contents);
}

/**
 * Makes each scanned class one object behind its services, whatever the order of the calls. A registration by hand
 * takes the place of its twin, and a rule that names no lifetime follows another that does.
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
      const leader = withOtherLifetime(scanned, contents).find((other) => follows(scanned, other));
      const origin = leader && { ...scanned.origin, defaultLifetime: leader.origin!.defaultLifetime };
      if (leader) changed.set(scanned, { ...withLifetime(scanned, leader.lifetime), origin });
      continue;
    }
    // What the rule asks for the class as a whole moves to the registration that makes it.
    const { decorators, eager } = withLifetime(scanned, byHand.lifetime);
    const own = changed.get(byHand) ?? byHand;
    const lacking = own.decorators.some(isPerInstance) ? [] : decorators.filter(isPerInstance);
    if (lacking.length > 0 || eager)
      changed.set(byHand, { ...own, eager: own.eager ?? eager, decorators: [...lacking, ...own.decorators] });
    const rest = decorators.filter((layer) => !isPerInstance(layer));
    if (scanned.class === scanned.service) twins.push(scanned);
    else changed.set(scanned, { ...scanned, lifetime: byHand.lifetime, decorators: rest });
  }
  contents.replace(changed);
  contents.remove(twins);
}

/** Makes each scanned class that is hosted one singleton, unless another lifetime is named for it. */
function shareHostedClasses(contents: CollectionState): void {
  const { index } = contents;
  const service = declared({ id: 'scanwire#HostedService', name: '', kind: 'interface', supertypes: [] });
  const changed = new Map<Registration, Registration>();
  for (const hosted of index.family(service, undefined)) {
    if (hosted.kind !== 'class' || hosted.override) continue;
    const scanned = index.scanned(hosted.class);
    // A class that addRoots drew in follows its own rule.
    const allowsSingleton = ({ lifetime, origin }: Registration): unknown =>
      lifetime === 'singleton' || origin?.defaultLifetime || origin?.drawnBy;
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
export function withOtherLifetime(registration: Registration, { index }: CollectionState): Registration[] {
  const { class: type, key, lifetime, origin, override } = registration;
  if (!type || !origin || override || origin.markedLifetime) return [];
  return index
    .scanned(type)
    .filter(
      (other) => other.lifetime !== lifetime && sameKey(other.key, key) && !other.origin!.markedLifetime,
    );
}

/** What `addRoots` drew in takes the lifetime of the class's own rule, as it does within one scan. */
function follows(one: Registration, other: Registration): boolean {
  const [isDrawn, isOtherDrawn] = [one, other].map(({ origin }) => !!origin!.drawnBy);
  if (isDrawn !== isOtherDrawn ? isOtherDrawn : !one.origin!.defaultLifetime) return false;
  return one.kind === 'class' && other.kind === 'class' && sameArguments(one.args, other.args);
}

export function sameArguments(one: NamedArguments = {}, other: NamedArguments = {}): boolean {
  return Object.keys({ ...one, ...other }).every((name) => Object.is(one[name], other[name]));
}

/** The decorators that lived as long as the class still do. */
function withLifetime(registration: Registration, lifetime: Lifetime): Registration {
  const decorators = registration.decorators.map((layer) =>
    layer.lifetime === registration.lifetime ? { ...layer, lifetime } : layer,
  );
  return { ...registration, lifetime, decorators };
}

function isPerInstance({ perInstance }: Decoration): boolean {
  return !!perInstance;
}
