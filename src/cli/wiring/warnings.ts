import { Planner, classLabel, implementationLabel, serviceLabel } from '../../container/internal.js';
import type { Contents, PlanNode } from '../../container/internal.js';
import { walkDependency } from '../../model/dependency.js';
import { withHints } from '../../model/errors.js';
import { lineage } from '../../model/lineage.js';
import { ownRecord } from '../../model/mark-store.js';
import { constructorParameters } from '../../model/parameters.js';
import type { Registration } from '../../model/registration.js';
import { nameOf } from '../../model/service.js';
import type { Class } from '../../model/service.js';
import type { Skip } from '../../model/target.js';
import { sameType, wrappedServices } from '../../model/wrapping.js';
import { nameType, unlessAmbiguous } from './naming.js';
import type { Finding } from './wiring.js';

const UNMET_CONDITION = /^(its condition|it needs|it applies only when) /;

/** The registrations that lose every single lookup, and are in no list that anything takes. */
export function shadowedRegistrations(
  contents: Contents,
  nodes: readonly PlanNode[],
): Map<Registration, Finding> {
  const { types, index } = contents;
  const { chooser } = new Planner(contents);
  const listed = new Set<Registration>();
  for (const { dependency } of nodes.flatMap((node) => [...node.parameters, ...node.fields])) {
    walkDependency(dependency, (found) => {
      if (found.kind !== 'list') return;
      for (const match of unlessAmbiguous(() => chooser.all(found.type, found.key)) ?? [])
        listed.add(match.registration);
    });
  }

  const shadowed = new Map<Registration, Finding>();
  for (const registration of contents.registrations) {
    const { service, key } = registration;
    if (listed.has(registration) || index.unplaced.has(registration)) continue;
    // scanwire itself takes the lists of its own services, such as the hosted ones.
    const identity = types.identify(service);
    if (typeof identity === 'string' && identity.startsWith('scanwire#')) continue;
    const winners = chooser.one(service, key).map((match) => match.registration);
    const winner = winners.findLast((each) => sameType(each.service, service, types));
    if (!winner || winners.includes(registration)) continue;
    const message = withHints(
      `${serviceLabel(service, key)} is registered with ${implementationLabel(registration, types)}, but a lookup never gets it:\n` +
        `${implementationLabel(winner, types)} ${winner.primary ? 'is primary' : 'was registered later'}, and nothing takes a list of them.`,
      `Remove it, give it a key, or register the other with onDuplicate "replace".`,
    );
    const about = [registration.class ?? [], service].flat().map((each) => nameType(each, types));
    const { file, line } = about[0]!;
    shadowed.set(registration, { code: 'shadowed-registration', message, file, line, about });
  }
  return shadowed;
}

/** The scanned classes that take a service that they implement, and that nothing puts to use. */
export function unappliedDecorators(
  contents: Contents,
  nodes: readonly PlanNode[],
  skips: readonly Skip[],
): Finding[] {
  const { types, registrations } = contents;
  const layers = registrations.flatMap((registration) => registration.decorators);
  const used = new Set<unknown>(
    [
      ...layers.map((layer) => layer.class),
      ...registrations.map((each) => (each.service !== each.class || each.key !== undefined) && each.class),
      ...nodes.flatMap((node) => node.edges.map((edge) => edge.to.class)),
    ].flatMap((type) => (type ? lineage(type) : [])),
  );
  // One that waits for another profile or setting is off on purpose.
  for (const { description, reason } of skips) if (UNMET_CONDITION.test(reason)) used.add(description.value);
  // `(inner) => new Cached(inner)` applies a class too, which only the function's text shows.
  const mentioned = new Set(
    layers.flatMap(({ wrap }) => (wrap ? String(wrap).split(/[^\p{ID_Continue}$]+/u) : [])),
  );

  return [...types.descriptions()].flatMap((description): Finding[] => {
    const { name, file, line, abstract, hiddenConstructor } = description;
    const type = description.value as Class;
    if (abstract || hiddenConstructor || ownRecord(type)?.ignored || used.has(type) || mentioned.has(name))
      return [];
    const [wrapped] =
      unlessAmbiguous(() => wrappedServices(type, constructorParameters(type, types), types)) ?? [];
    if (!wrapped) return [];
    const message = withHints(
      `${classLabel(type, types)} is a decorator of ${nameOf(wrapped)}, but is never applied.`,
      'Apply it with decorate() or an addDecorators() rule, or mark it @ignore().',
    );
    const about = [type, wrapped].map((each) => nameType(each, types));
    return [{ code: 'unapplied-decorator', message, file, line, about }];
  });
}

export function failedPlugins({ scans }: Contents): Finding[] {
  return scans
    .flatMap((scan) => scan.failures)
    .map(({ plugin, file, reason }) => ({
      code: 'plugin-failed',
      message: withHints(`The plugin ${plugin} registered nothing:`, reason),
      file,
    }));
}
