import { ScanwireError } from '../../model/errors.js';
import type { ScanTarget, Transaction } from '../../model/target.js';
import { announce, stopsOnWarning } from '../../model/warnings.js';
import type { RunningPlan } from '../rules/scan-plan.js';
import type { Selection } from '../select/group-selection.js';
import { awaitIfPromise } from '../select/steps.js';
import type { Steps } from '../select/steps.js';
import { fill } from './filling.js';
import type { Prepared } from './filling.js';
import type { ScanReport } from './report.js';
import { ScanRun } from './scan-run.js';

export type Outcome = ScanReport | ScanwireError;

/** What applying needs of a source's `isolation`. */
export interface ApplyIsolation {
  applyWithoutBroken(selection: Selection, apply: (rest: Selection) => Steps<Outcome>): Steps<Outcome>;
  /** One error for those of the warnings that come from plugins. */
  errorOfPlugins(warnings: readonly ScanwireError[], selection: Selection): ScanwireError | undefined;
}

/** Registers a selection in the target: all of it, or after an error none. */
export function* apply(
  selection: Selection,
  plan: RunningPlan,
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
  const applyOnce = (rest: Selection): Steps<Outcome> =>
    inTransaction(rest, plan, target, rest === selection ? prepared : undefined);
  const isolation = selection.isolation as ApplyIsolation | undefined;
  const outcome = yield* isolation?.applyWithoutBroken(selection, applyOnce) ?? applyOnce(selection);
  if (outcome instanceof ScanwireError) throw outcome;
  return outcome;
}

/** Gives the error of a scan that it has rolled back. Throws only what no plugin can be blamed for. */
function* inTransaction(
  selection: Selection,
  plan: RunningPlan,
  target: ScanTarget,
  prepared: Prepared | undefined,
): Steps<Outcome> {
  const transaction = target['~open']() as Transaction;
  const run = new ScanRun(transaction, plan.judge, [...selection.problems]);
  let isCommitted = false;
  try {
    const outcome = yield* fill(run, selection, plan, prepared);
    if (outcome instanceof ScanwireError) return outcome;
    const warnings = outcome.warnings.slice(selection.warnings.length);
    const isolation = selection.isolation as ApplyIsolation | undefined;
    const ofPlugins = stopsOnWarning(plan.onWarning) && isolation?.errorOfPlugins(warnings, selection);
    if (ofPlugins) return ofPlugins;
    announce(warnings, plan.onWarning);
    const repeatable = prepared && run.isRepeatable ? { key: prepared, outcome } : undefined;
    yield* awaitIfPromise('the container', transaction.commit({ sync: plan.settings.sync, repeatable }));
    isCommitted = true;
    return outcome;
  } finally {
    if (!isCommitted) transaction.rollback();
  }
}
