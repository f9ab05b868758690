import { ScanwireError, withHints } from '../../model/errors.js';
import { lineage } from '../../model/lineage.js';
import { nameOf } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import { classLabel } from '../collection/labels.js';
import type { PlanNode } from '../plan/plan-node.js';

/** Warns of `withArguments(Base)` when only a subclass is built. A class that is not registered may be meant for `create`. */
export function unusedArguments(
  _: unknown,
  { classArguments, registrations, removals, types }: CollectionState,
  nodes: readonly PlanNode[],
): ScanwireError[] {
  if (classArguments.size === 0) return [];
  const known = [...nodes, ...registrations, ...removals.map((each) => each.registration)];
  const built = new Set(known.map((each) => each.class));
  return [...classArguments.keys()].flatMap((type) => {
    const other =
      !built.has(type) &&
      registrations.find(
        (each) =>
          each.class && !each.override && (each.service === type || lineage(each.class).includes(type)),
      )?.class;
    if (!other) return [];
    const message = withHints(
      `withArguments(${nameOf(type)}, …) reaches no registered class: what is built is ${classLabel(other, types)}.`,
      `Arguments are not inherited. Give them to ${nameOf(other)}, or pass them to create().`,
    );
    return new ScanwireError('unused-arguments', message, { class: type });
  });
}
