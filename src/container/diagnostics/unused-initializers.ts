import { isAssignable } from '../../model/assignability.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { declared, isContract, nameOf } from '../../model/service.js';
import type { Service, TypeRef } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import type { PlanNode } from '../plan/plan-node.js';

/** The initializers that reach no instance. */
export function unusedInitializers(
  _: unknown,
  contents: CollectionState,
  nodes: readonly PlanNode[],
): ScanwireError[] {
  const { initializers, index, scans } = contents;
  if (initializers.length === 0) return [];
  const used = new Set(nodes.flatMap((node) => node.initializers));
  return initializers.flatMap((initializer) => {
    const { service } = initializer;
    if (used.has(initializer) || wouldReach(service, contents)) return [];
    const own = index.family(service, undefined);
    const isValue = own.some((each) => each.kind === 'value');
    // A hook for whoever implements an interface may have no takers yet.
    const mayBeAbsent = isContract(service) || scans.some((scan) => scan.cameUpEmpty || scan.failures[0]);
    if (!isValue && (mayBeAbsent || own.length > 0)) return [];
    const message = withHints(
      `The initializer of ${nameOf(service)} never runs: ${isValue ? 'it is registered as a ready value' : 'nothing registered is one'}.`,
      isValue
        ? 'Register it with addFactory(), or prepare it first.'
        : 'If a factory makes it, name its service. If it may be absent, make the call only if services.has() the service.',
    );
    return new ScanwireError('unused-initializer', message, { service });
  });
}

/** Whether what it was meant for is rightly not made: replaced by a test, taken by nothing, or left out by a condition. */
function wouldReach(service: Service, { everRegistered, scans, types }: CollectionState): boolean {
  const isOne = (type: TypeRef | undefined): boolean => !!type && isAssignable(type, service, types);
  return (
    everRegistered.some(
      (each) =>
        (each.kind !== 'value' || each.override) &&
        [each.service, each.class, each.override?.class, each.override?.displaced].flat().some(isOne),
    ) ||
    scans
      .flatMap((scan) => scan.skips())
      .some(
        ({ code, description }) =>
          // A module could have registered anything, and an unread class may implement anything.
          code === 'condition' &&
          (description.methods ?? (description.untyped || isOne(description.value ?? declared(description)))),
      )
  );
}
