import type { ScanwireError } from '../../model/errors.js';
import type { WarningHandler } from '../../model/warnings.js';
import type { CollectionState } from '../collection/collection-state.js';
import { replay } from '../collection/replay.js';
import { Plan } from '../plan/plan.js';
import type { PlanOptions } from '../plan/plan.js';
import { analyseWiring } from './analyses.js';
import { problemsIn } from './problems.js';
import type { Problem } from './problems.js';

/** What one check of some contents finds. */
export interface Check {
  /** Its contents lack the plugins that were left out. */
  readonly plan: Plan;
  readonly problems: Problem[];
  /** Without those of the scans, which have announced their own. */
  readonly warnings: ScanwireError[];
}

export interface CheckOptions extends PlanOptions {
  /** `false` leaves each mistake to the first lookup that meets it. */
  readonly validateOnBuild?: boolean;
  readonly onWarning?: WarningHandler;
  /** The build cannot wait for an eager singleton. */
  readonly isSync?: boolean;
}

/** What a build needs of the collection's `isolation`. */
export interface BuildIsolation {
  checkWithoutBroken(contents: CollectionState, check: typeof checkAsItIs, options: CheckOptions): Check;
}

/** Plans everything, leaves out the plugins that cannot be wired, and says what is wrong or doubtful in the rest. */
export function checkWiring(given: CollectionState, options: CheckOptions = {}): Check {
  const isolation = given.isolation as BuildIsolation | undefined;
  if (isolation) return isolation.checkWithoutBroken(given, checkAsItIs, options);
  const [contents, problems] = replay(given);
  const found = checkAsItIs(contents, options);
  return { ...found, problems: [...problems, ...found.problems] };
}

function checkAsItIs(contents: CollectionState, options: CheckOptions): Check {
  const plan = new Plan(contents, options);
  if (!(options.validateOnBuild ?? true)) return { plan, problems: [], warnings: [] };
  const { entries, nodes, sound } = plan.planAll();
  const { errors, warnings } = analyseWiring(nodes, contents);
  const faults = sound ? [] : problemsIn([...entries.values()], nodes, contents);
  return { plan, problems: [...errors.map((error) => ({ error })), ...faults], warnings };
}
