import { ScanwireError, distinct } from '../../model/errors.js';
import type { TypeRef } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import type { PlanNode } from '../plan/plan-node.js';
import { bypassedDecorators } from './bypassed-decorators.js';
import { lostTypesOfRequests } from './lost-types.js';
import { platformDiagnostics } from './platform-diagnostics.js';
import { plannedRequests } from './requests.js';
import type { PlannedRequest } from './requests.js';

/** Looks for one kind of mistake that leaves every parameter satisfied. */
type Analysis = (
  requests: readonly PlannedRequest[],
  contents: CollectionState,
  nodes: readonly PlanNode[],
) => ScanwireError[];

/** What only the whole graph shows, and no node has as a fault. The nodes may have faults all the same. */
export function analyseWiring(
  nodes: readonly PlanNode[],
  contents: CollectionState,
): { errors: ScanwireError[]; warnings: ScanwireError[] } {
  const requests = plannedRequests(nodes, contents.types.isEmpty);
  // No type can be lost in a wiring by hand that takes no list and nothing optional.
  const isPlain = contents.types.isEmpty && requests.length === 0;
  const found = run(
    [...(isPlain ? [] : [lostTypesOfRequests]), ...platformDiagnostics.analyses, bypassedDecorators],
    requests,
    contents,
    nodes,
  );
  return { errors: found.filter(isError), warnings: found.filter((each) => !isError(each)) };
}

/** The warnings of a `getAll`, which no build can foresee. Throws when the list would be short. */
export function listWarnings(type: TypeRef, key: unknown, contents: CollectionState): ScanwireError[] {
  const found = run([lostTypesOfRequests], [{ type, key, form: 'list' }], contents, []);
  const error = found.find(isError);
  if (error) throw error;
  return found;
}

function isError({ code }: ScanwireError): boolean {
  return code === 'unresolved-type';
}

function run(analyses: readonly Analysis[], ...input: Parameters<Analysis>): ScanwireError[] {
  const found = analyses.flatMap((analysis) => {
    try {
      return analysis(...input);
    } catch (error) {
      // A contract that fits two declarations is already a fault of the node that names it.
      if (error instanceof ScanwireError) return [];
      throw error;
    }
  });
  // A class may be planned several times, as for each of its keys.
  return distinct(found);
}
