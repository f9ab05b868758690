import { ScanwireError, show, withHints } from '../../model/errors.js';
import { lineage } from '../../model/lineage.js';
import { ownStatic } from '../../model/mark-store.js';
import { brandedIn } from '../../model/plain-data.js';
import type { Placeholder } from '../../model/run-time-input.js';
import type { Class } from '../../model/service.js';
import { wiringError } from '../diagnostics/faults.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { Plan } from '../plan/plan.js';

export function missingInput(name: string, path: readonly PlanNode[]): ScanwireError {
  const headline = `${path.at(-1)?.name ?? 'The wiring'} needs the input ${show(name)}, which is missing or undefined.`;
  return wiringError('missing-input', path, headline, ['Pass it in build({ inputs }).'], { input: name });
}

/** One error for each `input()` that has no value, and for each value that no `input()` names. */
export function inputProblems(plan: Plan, given: ReadonlyMap<string, unknown>): ScanwireError[] {
  const problems = new Map<string, ScanwireError>();
  for (const node of plan.nodes.filter(({ inputNames }) => inputNames.length > 0)) {
    for (const name of node.inputNames)
      if (given.get(name) === undefined) problems.set(name, missingInput(name, [node]));
  }
  if (given.size === 0 || plan.contents.mayLackClasses()) return [...problems.values()];
  const known = namedInputs(plan);
  for (const name of given.keys()) {
    if (known.has(name)) continue;
    const message = withHints(
      `The input ${show(name)} was given, but the wiring has no input(${show(name)}).`,
      known.size > 0 && `It takes: ${[...known].join(', ')}.`,
    );
    problems.set(name, new ScanwireError('unknown-input', message, { input: name }));
  }
  return [...problems.values()];
}

/** Those of removed and unused registrations too, so that a test can pass the application's inputs as they are. */
function namedInputs({ contents, nodes }: Plan): Set<string> {
  const holders: { class?: Class; args?: unknown; value?: unknown; inject?: unknown }[] = [
    ...contents.everRegistered.flatMap((each) => [each, ...each.decorators]),
    ...[...contents.classArguments.values()].flat(),
  ];
  const places = [
    nodes.map(({ parameters, fields }) => [...parameters, ...fields].map((each) => each.dependency)),
    holders.map(({ class: type, args, value, inject }) => [
      args,
      value,
      inject,
      type && lineage(type).map((each) => ownStatic(each, 'inject')),
    ]),
  ];
  return new Set((brandedIn(places, 'input') as Placeholder[]).map(({ name }) => name));
}
