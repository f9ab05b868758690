import { ScanwireError, problemsOf } from '../model/errors.js';
import type { Outcome } from '../scan/apply/applying.js';
import type { Candidate } from '../scan/rules/candidate.js';
import { candidatesOf } from '../scan/select/group-selection.js';
import type { Selection } from '../scan/select/group-selection.js';
import { classesOf } from '../scan/select/load-groups.js';
import { scanError } from '../scan/select/problems.js';
import type { Steps } from '../scan/select/steps.js';
import { attempts } from './attempts.js';
import type { PluginAttempt } from './attempts.js';
import { pluginNamedBy } from './culprits.js';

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

export function errorOfPlugins(
  warnings: readonly ScanwireError[],
  selection: Selection,
): ScanwireError | undefined {
  const ofPlugins = warnings.filter((warning) => culpritOf(warning, selection));
  return ofPlugins[0] && scanError(ofPlugins);
}

/** Blames the isolated plugins whose classes the error is about. */
function blamePlugins(error: ScanwireError, selection: Selection, attempt: PluginAttempt): void {
  for (const problem of problemsOf(error)) {
    const culprit = culpritOf(problem, selection);
    attempt.blame(culprit?.plugin, problem, culprit?.file);
  }
}

/** The plugin, not yet left out, whose class a problem is about. */
function culpritOf(
  problem: ScanwireError,
  { loadGroups, rules, failures }: Selection,
): Partial<Pick<Candidate, 'plugin' | 'file'>> | undefined {
  const classes = loadGroups.flatMap((each) =>
    classesOf(each).map((description) => ({ description, plugin: each.plugin })),
  );
  // Only the chosen ones include the classes that importing a file has shown.
  const chosen = [...rules.values()].flatMap(candidatesOf).find((each) => each.class === problem.class);
  const named = chosen ?? { plugin: pluginNamedBy(problem, classes) };
  // The host's decorator may refuse a plugin's class.
  const isRefused = problem.code === 'decorator-lifetime' && named.plugin === undefined;
  const culprit = isRefused ? { plugin: problem.plugin as string | undefined } : named;
  const isLeft = culprit.plugin !== undefined && !failures.some(({ plugin }) => plugin === culprit.plugin);
  return isLeft ? culprit : undefined;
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
