import type { ScanwireError } from '../../model/errors.js';
import type { ScanFailure } from '../../model/target.js';
import type { CollectionState } from '../collection/collection-state.js';
import { replay } from '../collection/replay.js';
import type { ServiceRequest } from '../plan/plan-node.js';
import { Plan } from '../plan/plan.js';
import type { PlanOptions } from '../plan/plan.js';
import { analyseWiring } from './analyses.js';
import { problemsIn } from './problems.js';
import type { Problem } from './problems.js';

export interface CheckedWiring {
  /** Its contents lack the plugins that were left out. */
  readonly plan: Plan;
  readonly problems: ScanwireError[];
  /** Without those of the scans, which have announced their own. */
  readonly warnings: ScanwireError[];
  /** With those of the scans. */
  readonly failures: ScanFailure[];
}

/** What one check of some contents finds. */
export interface Check {
  readonly plan: Plan;
  readonly problems: Problem[];
  readonly warnings: ScanwireError[];
  /** The lists that parameters take. */
  readonly lists: ServiceRequest[];
}

/** What a build needs of the collection's `isolation`. */
export interface BuildIsolation {
  /** With `stopsOnWarning`, a plugin that a warning comes from is broken too. */
  checkWithoutBroken(
    contents: CollectionState,
    check: (rest: CollectionState) => Check,
    stopsOnWarning: boolean,
  ): Check;
}

/** Plans everything, leaves out the plugins that cannot be wired, and says what is wrong or doubtful in the rest. */
export function checkWiring(
  contents: CollectionState,
  options?: PlanOptions,
  stopsOnWarning = true,
): CheckedWiring & Pick<Check, 'lists'> {
  const isolation = contents.isolation as BuildIsolation | undefined;
  const found =
    isolation?.checkWithoutBroken(contents, (rest) => check(rest, options), stopsOnWarning) ??
    checkWhole(contents, options);
  return {
    ...found,
    problems: found.problems.map(({ error }) => error),
    failures: found.plan.contents.scans.flatMap((scan) => scan.failures),
  };
}

function checkWhole(given: CollectionState, options: PlanOptions | undefined): Check {
  const [contents, ofReplay] = replay(given);
  const found = check(contents, options);
  return { ...found, problems: [...ofReplay, ...found.problems] };
}

function check(contents: CollectionState, options: PlanOptions | undefined): Check {
  const plan = new Plan(contents, options).planAll();
  const { errors, warnings, requests } = analyseWiring(plan.nodes, contents);
  const problems = [
    ...errors.map((error) => ({ error })),
    ...(plan.sound ? [] : problemsIn([...plan.entries.values()], plan.nodes, contents)),
  ];
  return { plan, problems, warnings, lists: requests.filter(({ form }) => form === 'list') };
}
