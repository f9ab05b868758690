import { problemsOf } from '../../model/errors.js';
import type { ScanwireError } from '../../model/errors.js';
import type { Attempt } from '../../model/plugins.js';
import type { Candidate } from '../rules/candidate.js';
import { candidatesOf } from '../select/group-selection.js';
import type { Selection } from '../select/group-selection.js';

/** Blames the isolated plugins whose classes the error is about. */
export function blamePlugins(error: ScanwireError, { rules }: Selection, attempt: Attempt): void {
  const candidates = [...rules.values()].flatMap(candidatesOf);
  for (const problem of problemsOf(error)) {
    const culprit = candidates.find((each) => each.class === problem.class);
    attempt.blame(culprit?.plugin, problem, culprit?.file);
  }
}

export function withoutDropped(selection: Selection, { dropped }: Attempt): Selection {
  if (dropped.size === 0) return selection;
  const stays = ({ plugin }: Candidate): boolean => !dropped.has(plugin);
  const rules = new Map(selection.rules);
  for (const [rule, choice] of selection.rules) {
    const drawn = choice.drawn.filter(({ candidate }) => stays(candidate));
    rules.set(rule, { ...choice, chosen: choice.chosen.filter(stays), drawn });
  }
  return { ...selection, rules, failures: [...selection.failures, ...dropped.values()] };
}
