import { Plan, innerDependency } from '../../../container/internal.js';
import type { CollectionState } from '../../../container/internal.js';
import { describeUnread } from '../../../model/declaration.js';
import { injectionsIn, walkDependency } from '../../../model/dependency.js';
import type { Dependency, Parameter } from '../../../model/dependency.js';
import { constructorParameters, injectedFields } from '../../../model/parameters.js';
import type { Registration } from '../../../model/registration.js';
import { declarationOf } from '../../../model/service.js';
import type { Class, Service } from '../../../model/service.js';
import { claimedPosition } from '../host/claims.js';
import type { PendingScan } from '../state/pending-scan.js';

/** What a scan is planned from. */
export interface ClaimedContents {
  /** A copy, in which the parameters that the container wires itself are described as such. */
  readonly contents: CollectionState;
  /** What `addRoots` drew in for such parameters, which `contents` holds as ordinary registrations. */
  readonly drawnForHost: ReadonlySet<Registration>;
}

/** Offers each class's parameters to the container, and asks it whether it holds what the others take. */
export function claimParameters(pending: PendingScan): ClaimedContents {
  const { host, state } = pending;
  /** Each class, with the service that it decorates. */
  const classes = new Map<Class, Service | undefined>();
  const include = (type: Class): unknown => classes.has(type) || classes.set(type, undefined);
  const consult = (dependency: Dependency): void =>
    walkDependency(dependency, (found) => {
      if (!('type' in found) || !found.type) return;
      pending.consult(found.type, 'key' in found ? found.key : undefined);
      const value = declarationOf(found.type)?.value;
      if (found.kind === 'factory' && typeof value === 'function') include(value as Class);
    });
  const consultAll = (parameters: readonly Parameter[] = []): void =>
    parameters.forEach(({ dependency }) => consult(dependency));

  for (const registration of [...state.contents.registrations]) {
    if (registration.class) include(registration.class);
    if (registration.origin && registration.class && registration.class !== registration.service)
      pending.consultClass(registration.class);
    if (registration.kind === 'factory') consultAll(registration.needs);
    if (registration.kind === 'class')
      [...injectionsIn(registration.args), ...(registration.inject ?? [])].forEach(consult);
    for (const layer of registration.decorators) {
      if (layer.class) classes.set(layer.class, layer.service);
      consultAll(layer.needs);
    }
  }
  // A decorator that is bound by hand is put to use there.
  for (const { description } of state.contents.scans.flatMap((scan) => scan.decorators ?? []))
    pending.consultClass(description.value as Class);
  for (const [{ type, key, list }] of state.mappings) if (!list) pending.consult(type, key);

  const known = state.contents.types;
  const types = known.copy();
  const leftToHost: Parameter[] = [];
  for (const [value, service] of classes) {
    const written = constructorParameters(value, known, undefined, true);
    const inner = service && innerDependency(value, written, service, known);
    const external = !service && Boolean(pending.traitsOf(value).external);
    // Without types, the planner finds a decorator's inner object by its being the one unexplained parameter.
    const parameters =
      ((!service || inner) && host.claim?.({ type: value, parameters: written, external, inner })) || written;
    consultAll([...parameters, ...injectedFields(value)]);
    if (parameters.every((each, at) => each === written[at])) continue;
    leftToHost.push(...written.filter((_, at) => claimedPosition(parameters[at]!) !== undefined));
    // Named one by one, since a source may compute them lazily.
    const { id, name, file, line, supertypes, constraints, variance } =
      known.describe(value) ?? describeUnread(value);
    types.learnClass({
      kind: 'class',
      id,
      name,
      file,
      line,
      supertypes,
      constraints,
      variance,
      value,
      parameters,
    });
  }
  const contents = Object.assign(state.contents.copy(), { types, host: undefined });
  return { contents, drawnForHost: keepDrawn(contents, leftToHost) };
}

/**
 * A plan drops a class that `addRoots` added when no parameter takes it, and it cannot see the parameters that the
 * container wires. So the classes that those take become ordinary registrations.
 */
function keepDrawn(contents: CollectionState, parameters: readonly Parameter[]): Set<Registration> {
  const { chooser } = new Plan(contents);
  const taken = new Set<Registration>();
  for (const { dependency } of parameters) {
    walkDependency(dependency, (found) => {
      if (found.kind !== 'one' && found.kind !== 'list') return;
      const matches = chooser[found.kind === 'one' ? 'one' : 'all'](found.type, found.key);
      if (found.kind === 'list' || matches.length === 1)
        for (const each of matches) taken.add(each.registration);
    });
  }
  const kept = new Set<Registration>();
  contents.update((each) => {
    if (!each.origin?.drawnBy || !taken.has(each)) return each;
    const copy = { ...each, origin: { ...each.origin, drawnBy: undefined } };
    kept.add(copy);
    return copy;
  });
  return kept;
}
