import type { ScanwireError } from '../../model/errors.js';
import { attempts } from '../../model/plugins.js';
import type { Attempt } from '../../model/plugins.js';
import type { ScanFailure } from '../../model/target.js';
import type { Contents } from '../collection/contents.js';
import { replayWithout } from '../collection/plugins.js';
import type { Request } from '../plan/plan-node.js';
import { Plan } from '../plan/plan.js';
import type { PlanOptions } from '../plan/plan.js';
import { analyseWiring } from './analyses.js';
import { blamePlugins, isOfFailedPlugin, pluginFailed, withFailures } from './broken-plugins.js';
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

/** `lists` are those that parameters take. */
type WiringWithLists = CheckedWiring & { readonly lists: Request[] };

/** Plans everything, leaves out the plugins that cannot be wired, and says what is wrong or doubtful in the rest. */
export function checkWiring(given: Contents, options?: PlanOptions): WiringWithLists {
  let checked!: WiringWithLists;
  let last!: Attempt;
  for (last of attempts('invalid-wiring')) checked = check(given, options, last);
  checked.warnings.unshift(...[...last.dropped.values()].map((failure) => pluginFailed(failure, given)));
  return checked;
}

function check(given: Contents, options: PlanOptions | undefined, attempt: Attempt): WiringWithLists {
  const { dropped, blame } = attempt;
  const ofReplay: ScanwireError[] = [];
  let contents = given;
  if (dropped.size > 0) {
    contents = replayWithout(given, dropped, (error, plugin) => {
      ofReplay.push(error);
      blame(plugin, error);
    });
    contents.scans = withFailures(given.scans, [...dropped.values()]);
  }
  const plan = new Plan(contents, options).planAll();
  const { errors, warnings, requests } = analyseWiring(plan.nodes, contents);
  const problems = [
    ...errors.map((error) => ({ error })).filter((problem) => !isOfFailedPlugin(problem, contents)),
    ...(plan.sound ? [] : problemsIn([...plan.entries.values()], plan.nodes, contents)),
  ];
  if (problems.length > 0) blamePlugins(problems, contents, attempt);
  return {
    plan,
    problems: [...ofReplay, ...problems.map(({ error }) => error)],
    warnings,
    failures: contents.scans.flatMap((scan) => scan.failures),
    lists: requests.filter(({ form }) => form === 'list'),
  };
}
