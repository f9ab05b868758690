import { checkWiring, plannedRequests } from '../../container/internal.js';
import type { CollectionState, Plan, ServiceRequest } from '../../container/internal.js';
import { hostedInstanceErrors } from '../../extensions/hosting/hosted-instances.js';
import { hostedNodes } from '../../extensions/hosting/start-order.js';
import { ScanwireError, distinct, withHints } from '../../model/errors.js';
import type { ScanRecord } from '../../model/target.js';
import { staleCatalogErrors } from '../catalog/stale-catalog.js';
import { misnamedContracts } from './misnamed-contracts.js';
import type { Verdicts } from '../shared/verdicts.js';

/** All that the tools know to be wrong with a wiring. `check` reports it, and `compile` refuses the same. */
export interface Examination {
  readonly plan: Plan;
  /** The lists that parameters take. */
  readonly lists: readonly ServiceRequest[];
  readonly problems: readonly ScanwireError[];
  readonly warnings: readonly ScanwireError[];
}

/** Validates the registrations as `build` and `startHost` do. Runs no constructor and no factory. */
export function examine(contents: CollectionState, verdicts: Verdicts): Examination {
  const { plan, problems: found, warnings: ofBuild } = checkWiring(contents.copy());
  const problems = found.map(({ error }) => error);
  if (problems.length === 0) problems.push(...hostedInstanceErrors(plan, hostedNodes(plan)));
  const warnings = [
    ...failedToLoad(contents),
    ...plan.contents.scans.flatMap((scan) => scan.warnings),
    ...ofBuild,
    ...verdicts.refused,
  ];
  // Two scans of the same files give the same warnings.
  return {
    plan,
    lists: plannedRequests(plan.nodes, false).filter(({ form }) => form === 'list'),
    problems,
    warnings: distinct(warnings),
  };
}

/** Adds what only the source files show: a stale catalog behind one of `scans`, and misnamed contracts. */
export async function examineWithSources(
  contents: CollectionState,
  verdicts: Verdicts,
  module: string,
  scans: readonly Pick<ScanRecord, 'plan'>[] = contents.scans,
): Promise<Examination> {
  const found = examine(contents, verdicts);
  return {
    ...found,
    problems: [...(await staleCatalogErrors(scans)), ...found.problems],
    warnings: [...found.warnings, ...misnamedContracts(module, found.plan)],
  };
}

function failedToLoad({ scans }: CollectionState): ScanwireError[] {
  return scans
    .flatMap((scan) => scan.failures)
    .map(({ plugin, file, reason }) => {
      const message = withHints(`The plugin ${plugin} registered nothing:`, reason);
      return new ScanwireError('plugin-failed', message, { file });
    });
}
