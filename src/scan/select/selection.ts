import { ScanwireError, withHints } from '../../model/errors.js';
import type { Class } from '../../model/service.js';
import { announce } from '../../model/warnings.js';
import { ConditionJudge } from '../rules/conditions.js';
import type { ScanPlan } from '../rules/scan-plan.js';
import type { ConditionalRule } from './conditional-rules.js';
import { GroupSelection, candidatesOf } from './group-selection.js';
import type { Selection } from './group-selection.js';
import { LazySource } from './load-groups.js';
import { throwProblems } from './problems.js';
import { runAsync } from './steps.js';
import type { Steps } from './steps.js';

/**
 * Runs the rules of a plan, and leaves what went wrong in `problems`. Without a `judge`, conditions hold nothing
 * back, as a catalog must serve every environment. `earlier` are the conditional rules of the target's other scans.
 */
export function* selecting(
  plan: ScanPlan,
  judge: ConditionJudge | undefined,
  earlier: readonly ConditionalRule[] = [],
): Steps<Selection> {
  if (plan.groups.length === 0 || plan.groups.some((group) => group.rules.length === 0)) {
    const message = withHints(
      'A scan needs a source, and a rule after each source.',
      'Add one, as in .from("features").addClasses().',
    );
    throw new ScanwireError('invalid-chain', message);
  }
  const selection: Selection = {
    rules: new Map(),
    described: [],
    skips: [],
    failures: [],
    problems: [],
    warnings: [],
    loadGroups: [],
    conditionalRules: [...earlier],
    judge,
    cameUpEmpty: false,
  };
  const ofSource: ScanwireError[] = [];
  const onWarning = (warning: ScanwireError): void => {
    ofSource.push(warning);
    announce([warning], plan.onWarning);
  };
  const source = new LazySource({ ...plan, settings: { ...plan.settings, onWarning } });
  try {
    for (const group of plan.groups)
      yield* new GroupSelection(group, source, selection, plan.onWarning).run();
    yield* source.typeChecks?.loadEvents(selection.described, selection.loadGroups, source) ?? [];
  } finally {
    yield* source.close();
  }
  if (selection.problems.length === 0) announce(selection.warnings, plan.onWarning);
  selection.warnings.unshift(...ofSource);
  return selection;
}

/** A selection that has no problems. */
export async function select(plan: ScanPlan, everyRule = false): Promise<Selection> {
  const selection = await runAsync(selecting(plan, everyRule ? undefined : new ConditionJudge(plan.context)));
  throwProblems(selection.problems);
  return selection;
}

/** The classes that the rules chose, apart from those whose marks the environment rules out. */
export function selectedClasses(selection: Selection, { context, onWarning }: ScanPlan): Class[] {
  const judge = new ConditionJudge(context, undefined, selection.judge);
  const candidates = [...selection.rules.values()].flatMap(candidatesOf);
  const applicable = candidates.filter((each) => !judge.unmetByMarks(each));
  announce(judge.warnings(), onWarning);
  return [...new Set(applicable.map((candidate) => candidate.class))];
}
