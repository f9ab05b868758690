import { ScanwireError } from '../../model/errors.js';
import { attempts } from '../../model/plugins.js';
import type { ScanTarget, Transaction } from '../../model/target.js';
import { announce } from '../../model/warnings.js';
import type { ScanPlan } from '../rules/scan-plan.js';
import type { Selection } from '../select/group-selection.js';
import { waitFor } from '../select/steps.js';
import type { Steps } from '../select/steps.js';
import { fill } from './filling.js';
import type { Prepared } from './filling.js';
import { blamePlugins, withoutDropped } from './plugins.js';
import type { ScanReport } from './report.js';
import { ScanRun } from './scan-run.js';

/** Registers a selection in the target: all of it, or after an error none. */
export function* apply(
  selection: Selection,
  plan: ScanPlan,
  target: ScanTarget,
  prepared?: Prepared,
): Steps<ScanReport> {
  const repeat = prepared && target['~repeat']?.(prepared);
  if (repeat) {
    const report = repeat.outcome as ScanReport;
    announce(report.warnings.slice(selection.warnings.length), plan.onWarning);
    repeat.commit();
    return report;
  }
  let outcome!: ScanReport | ScanwireError;
  // Each attempt runs the modules again, since they may have looked at what a dropped plugin had registered.
  for (const attempt of attempts('scan-failed')) {
    const rest = withoutDropped(selection, attempt);
    outcome = yield* inTransaction(rest, plan, target, rest === selection ? prepared : undefined);
    if (outcome instanceof ScanwireError) blamePlugins(outcome, rest, attempt);
  }
  if (outcome instanceof ScanwireError) throw outcome;
  return outcome;
}

/** Gives the error of a scan that it has rolled back. Throws only what no plugin can be blamed for. */
function* inTransaction(
  selection: Selection,
  plan: ScanPlan,
  target: ScanTarget,
  prepared: Prepared | undefined,
): Steps<ScanReport | ScanwireError> {
  const transaction = target['~open']() as Transaction;
  const run = new ScanRun(transaction, plan.context, [...selection.problems]);
  let isCommitted = false;
  try {
    const outcome = yield* fill(run, selection, plan, prepared);
    if (outcome instanceof ScanwireError) return outcome;
    announce(outcome.warnings.slice(selection.warnings.length), plan.onWarning);
    const repeatable = prepared && run.isRepeatable ? { key: prepared, outcome } : undefined;
    yield* waitFor('the container', transaction.commit({ sync: plan.settings.sync, repeatable }));
    isCommitted = true;
    return outcome;
  } finally {
    if (!isCommitted) transaction.rollback();
  }
}
