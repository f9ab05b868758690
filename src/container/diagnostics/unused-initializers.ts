import { ScanwireError, withHints } from '../../model/errors.js';
import { isContract, nameOf } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import type { PlanNode } from '../plan/plan-node.js';

/** The initializers that reach no instance. */
export function unusedInitializers(
  _: unknown,
  contents: CollectionState,
  nodes: readonly PlanNode[],
): ScanwireError[] {
  const { initializers, index, registrations, removals } = contents;
  // What it was meant for may rightly be gone: replaced by a test, or left out by a condition.
  if (initializers.length === 0 || removals.length > 0 || registrations.some((each) => each.override))
    return [];
  const used = new Set(nodes.flatMap((node) => node.initializers));
  return initializers.flatMap((initializer) => {
    const { service } = initializer;
    if (used.has(initializer)) return [];
    const isValue = index.family(service, undefined).some((each) => each.kind === 'value');
    const mayBeAbsent = (): boolean =>
      isContract(service) || index.family(service, undefined).length > 0 || contents.mayLackClasses();
    if (!isValue && mayBeAbsent()) return [];
    const message = withHints(
      `The initializer of ${nameOf(service)} never runs: ${isValue ? 'it is registered as a ready value' : 'nothing registered is one'}.`,
      isValue
        ? 'Register it with addFactory(), or prepare the value yourself.'
        : 'Register it, or add the initializer only if services.has() it.',
    );
    return new ScanwireError('unused-initializer', message, { service });
  });
}
