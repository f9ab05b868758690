import type { TypeTable } from '../../model/type-table.js';
import type { Candidate } from '../rules/candidate.js';
import { judge } from '../rules/filter.js';
import type { Rule } from '../rules/scan-plan.js';

/** Notes which of a rule's `prefer()` calls a loaded class passes. */
export function rankByPreference({ preferences }: Rule, candidate: Candidate, types: TypeTable): void {
  const passes = preferences.map((tests) => judge(tests, candidate, () => types) === true);
  if (passes.includes(true)) candidate.preference ??= passes;
}
