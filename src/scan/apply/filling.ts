import type { ClassDescription } from '../../model/declaration.js';
import { ScanwireError, problemsOf } from '../../model/errors.js';
import type { ScanRecord } from '../../model/target.js';
import type { Candidate } from '../rules/candidate.js';
import { ruleChecks } from '../rules/rule-checks.js';
import type { Rule, ScanPlan } from '../rules/scan-plan.js';
import type { Selection } from '../select/group-selection.js';
import { classesOf, typeNamesOf } from '../select/load-groups.js';
import { keepProblem, scanError } from '../select/problems.js';
import type { Steps } from '../select/steps.js';
import { applyDecorators } from './decorator-rules.js';
import { ModuleRunner } from './modules.js';
import { propose } from './proposals.js';
import type { RuleProposals } from './proposals.js';
import { makeReport } from './report.js';
import type { ScanReport } from './report.js';
import type { ScanRun } from './scan-run.js';
import type { selectedDecorators } from './selected-decorators.js';
import type { shadowedDecorators, shadowedRule } from './shadowed-rules.js';

type Proposals = ReadonlyMap<Rule, RuleProposals>;

/** What applying needs of `ruleChecks`. */
export interface ApplyChecks {
  readonly selectedDecorators?: typeof selectedDecorators;
  readonly shadowedRule?: typeof shadowedRule;
  readonly shadowedDecorators?: typeof shadowedDecorators;
}

/** What a prepared scan keeps between targets. */
export interface Prepared {
  readonly selection: Selection;
  /** Used only for a target that knows no types yet, since those of other scans can change what a name means. */
  proposals?: Proposals;
}

/** Makes a scan's changes, short of committing them. Gives its report, or one error for all its problems. */
export function* fill(
  run: ScanRun,
  selection: Selection,
  plan: ScanPlan,
  prepared?: Prepared,
): Steps<ScanReport | ScanwireError> {
  const { transaction, problems } = run;
  const { types } = transaction;
  for (const { plugin } of selection.failures) run.judge.forget(plugin);
  const isFresh = types.isEmpty;
  for (const description of selection.described) types.learnClass(description);
  types.learnSource(classesIn(selection.loadGroups));
  const proposed: Proposals =
    prepared && isFresh ? (prepared.proposals ??= propose(selection, types)) : propose(selection, types);
  for (const each of proposed.values()) problems.push(...each.problems);
  const modules = new ModuleRunner(run, selection.rules);
  run.isComplete = plan.groups.every(({ rules }) => selection.rules.has(rules[0]!));
  try {
    yield* registerAll(run, selection, proposed, modules);
  } catch (error) {
    keepProblem(problems, error);
    run.isComplete = false;
  }
  if (!run.isComplete) return scanError(problems);

  // Decorators come last, so that they wrap all that the scan registers, wherever their rule stands.
  const checks: ApplyChecks = ruleChecks;
  const ofRules = [...proposed.values()].flatMap((each) => {
    if (each.rule.call !== 'addDecorators') return checks.shadowedRule?.(each, run) ?? [];
    const layers = applyDecorators(run, each);
    return checks.shadowedDecorators?.(each, layers) ?? [];
  });
  // A module may have added configuration that a condition should have seen.
  problems.push(...[run.judge.outdatedBy() ?? []].flat());
  const warnings = [...selection.warnings, ...ofRules, ...run.judge.warnings()];
  const record = recordOf(run, selection, plan, warnings, checks.selectedDecorators?.(run, proposed));
  transaction.remember(record);
  try {
    warnings.push(...(transaction.validate?.() ?? []));
  } catch (error) {
    if (!(error instanceof ScanwireError)) throw error;
    if (problems.length === 0) return error;
    problems.push(...problemsOf(error));
  }
  return problems.length > 0 ? scanError(problems) : makeReport(transaction, record, modules.ran);
}

/** Made apart from `fill`, so that the target does not keep the run in memory. */
function classesIn(loadGroups: Selection['loadGroups']): () => ClassDescription[] {
  return () => loadGroups.flatMap(classesOf);
}

/** The target keeps the record for good, so the record must not refer to the run and keep that in memory. */
function recordOf(
  { id, judge, skips: ofRun }: ScanRun,
  { rules, failures, cameUpEmpty, loadGroups, isolation, conditionalRules, skips: ofFilters }: Selection,
  plan: ScanPlan,
  warnings: readonly ScanwireError[],
  decorators: ScanRecord['decorators'],
): ScanRecord {
  return {
    id,
    rules: [...rules.keys()],
    conditions: judge,
    conditionalRules,
    skips: () => [...ofRun, ...ofFilters.flatMap((each) => each())],
    failures,
    decorators,
    warnings,
    cameUpEmpty,
    isolation,
    plan: plan.catalog && { ...plan, settings: { ...plan.settings, sync: false } },
    typeNames: () => loadGroups.flatMap(typeNamesOf),
    get classes() {
      return loadGroups.flatMap((each) =>
        classesOf(each).map((description) => ({ description, plugin: each.plugin })),
      );
    },
  };
}

function* registerAll(run: ScanRun, selection: Selection, proposed: Proposals, modules: ModuleRunner): Steps {
  for (const [rule, { chosen }] of selection.rules) {
    if (rule.call === 'addModules') yield* modules.runRule(rule);
    else if (rule.forEach) yield* handOver(run, rule, chosen);
    else if (rule.call !== 'addDecorators') register(run, proposed.get(rule)!);
  }
  yield* run.settleDeferred();
}

function* handOver(run: ScanRun, rule: Rule, candidates: readonly Candidate[]): Steps {
  run.isRepeatable = false;
  for (const candidate of candidates) {
    const unmet = run.judge.unmetByMarks(candidate);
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
    run.offer({ rule, candidate, registration, strategy, conditions }, (code, reason) => {
      if (code === 'declined' && origin.drawnBy) return;
      if (code === 'declined') run.declined.add(proposal);
      run.skip(rule, candidate, code, reason);
    });
  }
}
