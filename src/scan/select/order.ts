import { badArgument } from '../../model/arguments.js';
import { byPlace, compareText } from '../rules/candidate.js';
import type { Candidate } from '../rules/candidate.js';
import type { Rule } from '../rules/scan-plan.js';

type Rank = number | string;

/** The rank that a class's order mark gives it, or else its rule. */
export function rankOf(rule: Rule | undefined, candidate: Candidate): Rank | undefined {
  const rank: unknown = candidate.ownMarks.order ?? candidate.ask(rule?.orderBy) ?? undefined;
  // As text, a date would sort by the name of its weekday.
  if (typeof rank === 'object' || Number.isNaN(rank))
    throw badArgument('orderBy', `a number or text for ${candidate.name}`, rank);
  // A path is ordered without its extension here too.
  return rank && rank === candidate.file ? candidate.sortKey : (rank as Rank | undefined);
}

/** Each class once: by rank, then by place. */
export function inOrder(rule: Rule | undefined, candidates: readonly Candidate[]): Candidate[] {
  const byClass = new Map<unknown, { candidate: Candidate; rank: Rank }>();
  for (const candidate of candidates.toSorted(byPlace))
    if (!byClass.has(candidate.class))
      byClass.set(candidate.class, { candidate, rank: rankOf(rule, candidate) ?? 0 });
  const compare = (one: Rank, other: Rank): number =>
    typeof one === 'number' && typeof other === 'number'
      ? one - other
      : compareText(String(one), String(other));
  return [...byClass.values()]
    .sort((one, other) => compare(one.rank, other.rank))
    .map(({ candidate }) => candidate);
}
