import { badArgument } from '../../model/arguments.js';
import { ScanwireError } from '../../model/errors.js';
import type { ScanTarget, Skip, Transaction } from '../../model/target.js';
import { announce } from '../../model/warnings.js';
import type { Candidate } from '../rules/candidate.js';
import { unmetByMarks } from '../rules/conditions.js';
import type { Rule, ScanPlan } from '../rules/scan-plan.js';
import type { Selection } from '../select/group-selection.js';
import { classesOf, typeNamesOf } from '../select/load-groups.js';
import { asOneError, attempt, keep } from '../select/problems.js';
import { waitFor } from '../select/steps.js';
import type { Steps } from '../select/steps.js';
import { withoutCulprits } from './culprits.js';
import { applyDecorators } from './decorator-rules.js';
import { nextRound } from './deferred-conditions.js';
import { servesNothing, shadowedRule } from './idle-rules.js';
import { ModuleRunner } from './modules.js';
import { propose } from './proposals.js';
import type { RuleProposals } from './proposals.js';
import { makeReport, reportedBy } from './report.js';
import type { ScanReport } from './report.js';
import { ScanRun } from './scan-run.js';

type Proposals = ReadonlyMap<Rule, RuleProposals>;

/** What a prepared scan keeps between targets. */
export interface Prepared {
  readonly selection: Selection;
  /** Valid for a target that knows no types yet: those of other scans can change what a name means. */
  proposals?: Proposals;
}

export function requireTarget(call: string, target: ScanTarget): void {
  if (typeof target?.['~open'] === 'function') return;
  throw badArgument(
    call,
    'a ServiceCollection',
    target,
    'Wrap another container in its adapter, such as toAwilix(container).',
  );
}

/** Registers a selection in the target: all of it, or after an error none. */
export function* apply(
  selection: Selection,
  plan: ScanPlan,
  target: ScanTarget,
  prepared?: Prepared,
): Steps<ScanReport> {
  const repeat = prepared && target['~repeat']?.(prepared);
  if (repeat) {
    const report = repeat.outcome as ScanReport;
    announce(report.warnings.slice(selection.warnings.length), plan.onWarning);
    repeat.commit();
    return report;
  }
  const transaction = target['~open']() as Transaction;
  const run = new ScanRun(transaction, plan.context, [...selection.problems]);
  let error: ScanwireError;
  let isCommitted = false;
  try {
    const report = yield* fill(run, selection, plan, prepared);
    if (report instanceof ScanwireError) error = report;
    else {
      announce(report.warnings.slice(selection.warnings.length), plan.onWarning);
      const repeatable = prepared && run.isRepeatable ? { key: prepared, outcome: report } : undefined;
      yield* waitFor('the container', transaction.commit({ sync: plan.settings.sync, repeatable }));
      isCommitted = true;
      return report;
    }
  } finally {
    if (!isCommitted) transaction.rollback();
  }
  // Only starting again leaves no trace of a plugin that fails halfway, as when its module throws.
  const rest = withoutCulprits(selection, error);
  if (rest) return yield* apply(rest, plan, target);
  throw error;
}

/** Makes all the changes short of committing them. Gives one error for all the problems that it met. */
function* fill(
  run: ScanRun,
  selection: Selection,
  plan: ScanPlan,
  prepared?: Prepared,
): Steps<ScanReport | ScanwireError> {
  const { transaction, problems } = run;
  const { types } = transaction;
  const isFresh = types.isEmpty;
  for (const description of selection.described) types.learnClass(description);
  const proposed: Proposals =
    prepared && isFresh ? (prepared.proposals ??= propose(selection, types)) : propose(selection, types);
  for (const each of proposed.values()) problems.push(...each.problems);
  const modules = new ModuleRunner(run, selection.rules);
  run.isComplete = plan.groups.every(({ rules }) => selection.rules.has(rules[0]!));
  try {
    yield* registerAll(run, selection, proposed, modules);
  } catch (error) {
    keep(problems, error);
    run.isComplete = false;
  }
  if (!run.isComplete) return asOneError(problems);

  let causes = problems.length;
  // Decorators come last, so that they wrap all that the scan registers, wherever their rule stands.
  const ofRules = [...proposed.values()].flatMap(
    (each) =>
      (each.rule.call === 'addDecorators'
        ? applyDecorators(run, each)
        : (servesNothing(each) ?? shadowedRule(each, run))) ?? [],
  );
  causes ||= problems.length;

  const { failures, cameUpEmpty, loadGroups, skips: ofFilters } = selection;
  const { skips: ofRun } = run;
  const skips = (): Skip[] => [...ofRun, ...ofFilters.flatMap((each) => each())];
  const warnings = [...selection.warnings, ...ofRules];
  transaction.remember({
    id: run.id,
    rules: [...selection.rules.keys()],
    skips,
    failures,
    warnings,
    cameUpEmpty,
    plan: plan.catalog && { ...plan, settings: { ...plan.settings, sync: false } },
    typeNames: () => loadGroups.flatMap(typeNamesOf),
    get classes() {
      return loadGroups.flatMap((each) =>
        classesOf(each).map((description) => ({ description, plugin: each.plugin })),
      );
    },
  });
  try {
    warnings.push(...(transaction.validate?.() ?? []));
  } catch (error) {
    if (!(error instanceof ScanwireError)) throw error;
    if (causes === 0) return error;
    problems.push(...(error.problems[0] ? error.problems : [error]));
  }
  if (problems.length > 0) return withFollowers(problems, causes);
  return makeReport({ registrations: reportedBy(run), failures, warnings, modules: modules.ran }, skips);
}

/** The later problems may only follow from the first `causes`. So a single cause keeps its code and its facts. */
function withFollowers(problems: readonly ScanwireError[], causes: number): ScanwireError {
  const all = asOneError(problems);
  if (causes > 1 || all === problems[0]) return all;
  const { message, stack, problems: listed } = Object.getOwnPropertyDescriptors(all) as PropertyDescriptorMap;
  return Object.defineProperties(all, {
    ...Object.getOwnPropertyDescriptors(problems[0]),
    message: message!,
    stack: stack!,
    problems: listed!,
  });
}

function* registerAll(run: ScanRun, selection: Selection, proposed: Proposals, modules: ModuleRunner): Steps {
  for (const [rule, { chosen }] of selection.rules) {
    switch (rule.call) {
      case 'addModules':
        yield* modules.runRule(rule);
        break;
      case 'addClasses':
      case 'addRoots':
        if (rule.forEach) yield* handOver(run, rule, chosen);
        else register(run, proposed.get(rule)!);
        break;
      case 'addDecorators':
        break;
      default:
        rule.call satisfies never;
    }
  }
  while (run.waiting.length > 0)
    for (const settle of nextRound(run.waiting, run.transaction))
      yield* (settle() as Steps | undefined) ?? [];
}

function* handOver(run: ScanRun, rule: Rule, candidates: readonly Candidate[]): Steps {
  run.isRepeatable = false;
  for (const candidate of candidates) {
    const unmet = unmetByMarks(candidate.ownMarks.services, run.context);
    const call = (): unknown => rule.forEach!(candidate.class, candidate, run.transaction.services as never);
    if (unmet) run.skip(rule, candidate, 'condition', unmet);
    else yield* run.callUser(candidate, 'the forEach() call', rule.forEach, call);
  }
}

function register(run: ScanRun, { rule, proposals, skips }: RuleProposals): void {
  for (const skip of skips) run.skip(rule, skip, skip.code, skip.reason);
  for (const proposal of proposals) {
    const { candidate, strategy, conditions } = proposal;
    const origin = { ...proposal.origin, scan: run.id, sequence: run.sequence++ };
    const registration = { ...proposal.registration, origin };
    if (typeof strategy === 'function') run.isRepeatable = false;
    run.decide(conditions, candidate.class, registration.service, (unmet) => {
      if (unmet) return run.skip(rule, candidate, 'condition', unmet);
      const reason = attempt(run.problems, () => run.transaction.add(registration, strategy));
      if (!reason || origin.drawnBy) return;
      run.declined.add(proposal);
      run.skip(rule, candidate, 'declined', reason);
    });
  }
}
