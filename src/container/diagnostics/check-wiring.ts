import type { ScanwireError } from '../../model/errors.js';
import type { ScanFailure } from '../../model/target.js';
import type { Contents } from '../collection/contents.js';
import type { Request } from '../plan/plan-node.js';
import { Plan } from '../plan/plan.js';
import type { PlanOptions } from '../plan/plan.js';
import { analyseWiring } from './analyses.js';
import { brokenPlugins, isLeftOut, leaveOut } from './broken-plugins.js';
import { problemsIn } from './problems.js';

export interface CheckedWiring {
  /** Its contents lack the plugins that were left out. */
  readonly plan: Plan;
  readonly problems: ScanwireError[];
  /** Without those of the scans, which have announced their own. */
  readonly warnings: ScanwireError[];
  /** With those of the scans. */
  readonly failures: ScanFailure[];
}

/**
 * Plans everything, leaves out the plugins that cannot be wired, and says what is wrong or doubtful in the rest.
 * `lists` are those that parameters take.
 */
export function checkWiring(
  given: Contents,
  options?: PlanOptions,
): CheckedWiring & { readonly lists: Request[] } {
  const leftOut: ScanwireError[] = [];
  for (let contents = given; ;) {
    const plan = new Plan(contents, options).planAll();
    const { errors, warnings, requests } = analyseWiring(plan.nodes, contents);
    const problems = [
      ...errors.map((error) => ({ error })).filter((problem) => !isLeftOut(problem, contents)),
      ...(plan.sound ? [] : problemsIn([...plan.entries.values()], plan.nodes, contents)),
    ];
    const broken = problems.length > 0 ? brokenPlugins(problems, contents) : undefined;
    if (!broken?.size) {
      const failures = contents.scans.flatMap((scan) => scan.failures);
      return {
        plan,
        problems: problems.map(({ error }) => error),
        warnings: [...leftOut, ...warnings],
        failures,
        lists: requests.filter(({ form }) => form === 'list'),
      };
    }
    // Those that needed them show in the next round.
    for (const [plugin, own] of broken) contents = leaveOut(plugin, own, contents, leftOut);
  }
}
