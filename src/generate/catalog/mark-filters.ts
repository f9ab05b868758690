import type { ClassDescription } from '../../model/declaration.js';
import { LOST } from '../../model/doubts.js';
import { ScanwireError, problemsOf } from '../../model/errors.js';
import { TypeTable } from '../../model/type-table.js';
import { Candidate, judge } from '../../scan/internal.js';
import type { ScanPlan } from '../../scan/internal.js';

/** A class as a filter sees it before its file is imported. */
class UnloadedCandidate extends Candidate {
  override get loaded(): boolean {
    return false;
  }
}

/** Whether a rule may have failed only for lack of marks, which stand-ins do not have. */
export function mayStemFromMarks(
  error: unknown,
  plan: ScanPlan,
  classes: readonly ClassDescription[],
): boolean {
  const problems = error instanceof ScanwireError ? problemsOf(error) : [];
  // `static implements` can make up for a declaration file.
  if (problems.some(({ code }) => code === LOST.declarationFile)) return true;
  // A mark can take a class out of a rule, or make it fit a preference.
  if (problems.some(({ code }) => code === 'misspelt-name' || code === 'unused-preference')) return true;
  const empty = problems.filter(({ code }) => code === 'empty-rule').map(({ rule }) => rule);
  const rules = plan.groups.flatMap((group) => group.rules).filter(({ number }) => empty.includes(number));
  const types = new TypeTable();
  return rules.some(({ tests }) =>
    classes.some((each) => judge(tests, new UnloadedCandidate(each), () => types) === undefined),
  );
}
