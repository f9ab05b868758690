import type { ScanwireError } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import type { Candidate } from '../rules/candidate.js';
import { candidatesOf } from '../select/group-selection.js';
import type { Selection } from '../select/group-selection.js';
import { failureOf } from '../select/plugins.js';

/** The selection without the plugins whose classes the error is about; `undefined` when it is about none. */
export function withoutCulprits(selection: Selection, error: ScanwireError): Selection | undefined {
  const candidates = [...selection.rules.values()].flatMap(candidatesOf);
  const culpritOf = (problem: ScanwireError): Candidate | undefined =>
    candidates.find((each) => each.class === problem.class);
  const byPlugin = new Map<string, ScanwireError[]>();
  for (const problem of error.problems[0] ? error.problems : [error]) {
    const plugin = culpritOf(problem)?.plugin;
    if (plugin !== undefined) append(byPlugin, plugin, problem);
  }
  if (byPlugin.size === 0) return undefined;
  const stays = ({ plugin }: Candidate): boolean => !byPlugin.has(plugin!);
  const failures = [...byPlugin].map(([plugin, errors]) =>
    failureOf(plugin, errors, culpritOf(errors[0]!)!.file),
  );
  return {
    ...selection,
    rules: new Map(
      [...selection.rules].map(([rule, choice]) => [
        rule,
        {
          ...choice,
          chosen: choice.chosen.filter(stays),
          drawn: choice.drawn.filter(({ candidate }) => stays(candidate)),
        },
      ]),
    ),
    failures: [...selection.failures, ...failures],
  };
}
