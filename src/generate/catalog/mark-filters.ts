import type { ClassDescription } from '../../model/declaration.js';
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

/** Whether a rule may be empty only because its filter asks for marks, which stand-ins do not have. */
export function mayStemFromMarks(
  error: unknown,
  plan: ScanPlan,
  classes: readonly ClassDescription[],
): boolean {
  const problems = error instanceof ScanwireError ? problemsOf(error) : [];
  const empty = problems.filter(({ code }) => code === 'empty-rule').map(({ rule }) => rule);
  const rules = plan.groups.flatMap((group) => group.rules).filter(({ number }) => empty.includes(number));
  const types = new TypeTable();
  return rules.some(({ tests }) =>
    classes.some((each) => judge(tests, new UnloadedCandidate(each), () => types) === undefined),
  );
}
