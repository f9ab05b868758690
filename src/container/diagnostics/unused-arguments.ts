import { ScanwireError, withHints } from '../../model/errors.js';
import { nameOf } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import { implementationLabel } from '../collection/labels.js';
import type { PlanNode } from '../plan/plan-node.js';

/**
 * Warns of `withArguments(Service)` when another class or a value is registered as it. A class that is not
 * registered, or that a factory makes, may be meant for `create`.
 */
export function unusedArguments(
  _: unknown,
  contents: CollectionState,
  nodes: readonly PlanNode[],
): ScanwireError[] {
  const { classArguments, registrations, types } = contents;
  if (classArguments.size === 0) return [];
  const built = new Set([...nodes, ...contents.everRegistered].map((each) => each.class));
  return [...classArguments.keys()].flatMap((type) => {
    const other =
      !built.has(type) &&
      registrations.find(
        (each) => each.kind !== 'factory' && !each.override && types.identify(each.service) === type,
      );
    if (!other) return [];
    const message = withHints(
      `withArguments(${nameOf(type)}, …) reaches nothing: ${implementationLabel(other, types)} is registered as it.`,
      `${other.class ? `Give them to ${nameOf(other.class)}` : 'Take the call out'}, or pass them to create().`,
    );
    return new ScanwireError('unused-arguments', message, { class: type });
  });
}
