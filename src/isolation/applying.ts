import { ScanwireError, problemsOf } from '../model/errors.js';
import type { Outcome } from '../scan/apply/applying.js';
import type { Candidate } from '../scan/rules/candidate.js';
import { candidatesOf } from '../scan/select/group-selection.js';
import type { Selection } from '../scan/select/group-selection.js';
import type { Steps } from '../scan/select/steps.js';
import { attempts } from './attempts.js';
import type { PluginAttempt } from './attempts.js';

/** Each attempt runs the modules again, since they may have looked at what a dropped plugin had registered. */
export function* applyWithoutBroken(
  selection: Selection,
  apply: (rest: Selection) => Steps<Outcome>,
): Steps<Outcome> {
  let outcome!: Outcome;
  for (const attempt of attempts('scan-failed')) {
    const rest = withoutDropped(selection, attempt);
    outcome = yield* apply(rest);
    if (outcome instanceof ScanwireError) blamePlugins(outcome, rest, attempt);
  }
  return outcome;
}

/** Blames the isolated plugins whose classes the error is about. */
function blamePlugins(error: ScanwireError, { rules }: Selection, attempt: PluginAttempt): void {
  const candidates = [...rules.values()].flatMap(candidatesOf);
  for (const problem of problemsOf(error)) {
    const culprit = candidates.find((each) => each.class === problem.class);
    attempt.blame(culprit?.plugin, problem, culprit?.file);
  }
}

function withoutDropped(selection: Selection, { dropped }: PluginAttempt): Selection {
  if (dropped.size === 0) return selection;
  const stays = ({ plugin }: Candidate): boolean => !dropped.has(plugin);
  const rules = new Map(selection.rules);
  for (const [rule, choice] of selection.rules) {
    const drawn = choice.drawn.filter(({ candidate }) => stays(candidate));
    rules.set(rule, { ...choice, chosen: choice.chosen.filter(stays), drawn });
  }
  return { ...selection, rules, failures: [...selection.failures, ...dropped.values()] };
}
