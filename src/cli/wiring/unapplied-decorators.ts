import { classLabel } from '../../container/internal.js';
import type { CollectionState, PlanNode } from '../../container/internal.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { lineage } from '../../model/lineage.js';
import { ownRecord } from '../../model/mark-store.js';
import { constructorParameters } from '../../model/parameters.js';
import { nameOf } from '../../model/service.js';
import type { Class } from '../../model/service.js';
import type { Skip } from '../../model/target.js';
import { wrappedServices } from '../../model/wrapping.js';
import { unlessAmbiguous } from './naming.js';

/** The scanned classes that take a service that they implement, and that nothing puts to use. */
export function unappliedDecorators(
  contents: CollectionState,
  nodes: readonly PlanNode[],
  skips: readonly Skip[],
): ScanwireError[] {
  const { types, removals, scans } = contents;
  // A decorator counts as applied even if its registration was later overridden, or dropped with its plugin.
  const registrations = [...contents.registrations, ...removals.map((each) => each.registration)];
  const layers = registrations.flatMap((registration) => registration.decorators);
  const used = new Set<unknown>(
    [
      ...layers.map((layer) => layer.class),
      ...registrations.map((each) => (each.service !== each.class || each.key !== undefined) && each.class),
      ...nodes.flatMap((node) => node.edges.map((edge) => edge.to.class)),
    ].flatMap((type) => (type ? lineage(type) : [])),
  );
  // A decorator that a condition switched off is unused on purpose.
  for (const { description, code } of skips) if (code === 'condition') used.add(description.value);
  const failed = new Set(scans.flatMap((scan) => scan.failures.map(({ plugin }) => plugin)));
  for (const { description, plugin } of failed.size > 0 ? scans.flatMap((scan) => scan.classes) : [])
    if (failed.has(plugin!)) used.add(description.value);
  // `(inner) => new Cached(inner)` applies a class too, which only the function's text shows.
  const mentioned = new Set(
    layers.flatMap(({ wrap }) => (wrap ? String(wrap).split(/[^\p{ID_Continue}$]+/u) : [])),
  );

  return [...types.descriptions()].flatMap((description): ScanwireError[] => {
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
    return [new ScanwireError('unapplied-decorator', message, { class: type, service: wrapped, file, line })];
  });
}
