import { declarationOf } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import type { PlanNode } from '../plan/plan-node.js';

/** For the last class of `path`, when it takes only values, and no service needs it: an entity, a message, an error. */
export function dataClassHint(path: readonly PlanNode[], { scans, types }: CollectionState): string | false {
  const node = path.at(-1);
  if (!node) return false;
  const { class: type, registration, decoration, edges, name } = node;
  const origin = registration?.origin;
  if (!type || !origin || origin.drawnBy || decoration || types.describe(type)?.compiled) return false;
  const isUnfiltered = scans.find(({ id }) => id === origin.scan)?.rules[origin.rule - 1]?.tests.length === 0;
  return (
    [...path, ...edges.map(({ to }) => to)].every(takesValues) &&
    (isUnfiltered || Object.getOwnPropertyNames(type.prototype).length === 1) &&
    `${name} looks like data, not a service. To leave it out, turn rule ${origin.rule} into addRoots(…), which registers only what is needed, or narrow its filter.`
  );
}

function takesValues({ faults }: PlanNode): boolean {
  return faults.some((fault) =>
    fault.code === 'missing-service'
      ? declarationOf(fault.request.type)?.global && fault.request.type.name in globalThis
      : fault.code === 'unknown-parameter' && fault.why.cause !== 'unresolved',
  );
}
