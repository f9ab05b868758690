import { fits } from '../../model/assignability.js';
import { meetsConstraints } from '../../model/constraints.js';
import type { Bindings } from '../../model/assignability.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { constructorParameters } from '../../model/parameters.js';
import { livesLonger, outerLifetime, sameKey } from '../../model/registration.js';
import type { Decoration, Registration } from '../../model/registration.js';
import { argumentsOf, nameOf } from '../../model/service.js';
import type { Class, TypeRef } from '../../model/service.js';
import type { Parameter } from '../../model/dependency.js';
import type { DecorationRequest } from '../../model/target.js';
import type { TypeTable } from '../../model/type-table.js';
import { directDependencies, wrappedServices } from '../../model/wrapping.js';
import type { SingleDependency } from '../../model/wrapping.js';
import type { CollectionState, Wrapper } from './collection-state.js';
import { classByHand, withLifetime } from './one-instance.js';

/** The dependency through which a decorator class takes the object that it wraps. */
export function innerDependency(
  type: Class,
  parameters: readonly Parameter[],
  service: TypeRef,
  types: TypeTable,
): SingleDependency | undefined {
  const taken = directDependencies(parameters);
  const ofFamily = (family: TypeRef): SingleDependency[] =>
    taken.filter((dependency) => types.identify(dependency.type) === types.identify(family));
  const own = wrappedServices(type, parameters, types);
  const candidates = ofFamily(service);
  // It may take several members of one family; the one that it also implements is the inner one.
  const wrapped = candidates.find((dependency) => own.some((each) => fits(each, dependency.type, types)));
  return wrapped ?? candidates[0] ?? (own.length === 1 ? ofFamily(own[0]!)[0] : undefined);
}

/** Whether a decorator's class takes this member of the family that the target serves. */
export function canWrap(
  { class: type, service }: Pick<Decoration, 'class' | 'service'>,
  target: Registration,
  member: TypeRef,
  types: TypeTable,
): boolean {
  if (!type || argumentsOf(types.bind(member)).length === 0) return true;
  const inner = innerDependency(type, constructorParameters(type, types), service, types);
  if (!inner || types.identify(inner.type) !== types.identify(service)) return true;
  const bindings: Bindings = [];
  return (
    fits(member, inner.type, types, bindings) &&
    meetsConstraints(type, bindings, [member, target.class], types)
  );
}

/** Whether a registration's layer is there when the registration serves this member of its family. */
export function wrapsMember(
  layer: Decoration,
  target: Registration,
  member: TypeRef,
  types: TypeTable,
): boolean {
  return (
    layer.perInstance ||
    (fits(layer.service, member, types) &&
      // An open generic class was wrapped before it was known which members it would serve.
      (member === target.service || canWrap(layer, target, member, types)))
  );
}

/**
 * Wraps the matching registrations in place, and those that are added later. Gives those it wrapped, or `undefined`
 * when none match. Unless the request is optional, it then has no effect.
 */
export function applyDecoration(
  contents: CollectionState,
  request: DecorationRequest,
): Registration[] | undefined {
  const { key, when, lifetime, optional, takesOver, ...decoration } = request;
  const matches = (target: Registration, types: TypeTable): boolean =>
    sameKey(target.key, key) &&
    fits(request.service, target.service, types) &&
    canWrap(request, target, target.service, types);
  const layerAround = (target: Registration, inherited: boolean): Decoration => {
    const inner = outerLifetime(target);
    if (lifetime && livesLonger(lifetime, inner)) throw outlives(request, inner, target);
    return { ...decoration, lifetime: lifetime ?? inner, hasOwnLifetime: !!lifetime, inherited };
  };
  const wrapper: Wrapper = {
    class: request.class,
    service: request.service,
    layerFor(given, current) {
      if (!matches(given, current.types)) return undefined;
      const byHand = classByHand(given, current);
      const target = byHand ? withLifetime(given, outerLifetime(byHand)) : given;
      return !when || when(target) ? layerAround(target, current.wrappers.has(wrapper)) : undefined;
    },
  };
  const takenOver = (target: Registration, types: TypeTable): Registration => {
    const { decorators } = target;
    const at = decorators.length > 0 && matches(target, types) ? decorators.findIndex(takesOver!) : -1;
    if (at < 0) return target;
    const layer = layerAround({ ...target, decorators: decorators.slice(0, at) }, false);
    return { ...target, decorators: decorators.with(at, { ...decorators[at], ...layer }) };
  };
  const hasTargets = contents.find(request.service, key).some((each) => matches(each, contents.types));
  if (!hasTargets && !optional) return undefined;
  const wrapped = contents.record((current) => {
    if (takesOver && current.index.wrappedBy(request.class!)[0])
      current.update((each) => takenOver(each, current.types));
    return current.addWrapper(wrapper, current.find(request.service, key));
  });
  return hasTargets ? wrapped : undefined;
}

function outlives(
  { service, lifetime, class: type }: DecorationRequest,
  inner: string,
  { plugin }: Registration,
): ScanwireError {
  const message = withHints(
    `${type?.name ?? 'The decorator'} cannot be ${lifetime}: the ${nameOf(service)} that it wraps is ${inner}.`,
    'A decorator may live shorter than what it wraps, never longer.',
  );
  return new ScanwireError('decorator-lifetime', message, { service, class: type, lifetime, plugin });
}
