import { badArgument } from '../../model/arguments.js';
import { ScanwireError } from '../../model/errors.js';
import { nameOf } from '../../model/service.js';
import type { ScanTarget, Skip, SkipCode, Transaction } from '../../model/target.js';
import { announce } from '../../model/warnings.js';
import type { Candidate } from '../rules/candidate.js';
import { aboutServices, unmetByMarks } from '../rules/conditions.js';
import { applyDecorators } from './decorator-rules.js';
import { ModuleRunner } from './modules.js';
import { proposalsOf } from './proposals.js';
import { makeReport } from './report.js';
import type { ReportedRegistration, ScanReport } from './report.js';
import type { Rule, ScanPlan } from '../rules/scan-plan.js';
import { ScanRun } from './scan-run.js';
import type { Steps } from './scan-run.js';
import type { Selection } from '../select/selection.js';
import { nextRound } from './deferred-conditions.js';

export function requireTarget(target: ScanTarget): void {
  if (typeof target?.['~open'] === 'function') return;
  throw badArgument(
    'into',
    'a ServiceCollection',
    target,
    'Wrap another container in its adapter, such as toAwilix(container).',
  );
}

/** Registers a selection in the target: all of it, or after an error none. */
export async function apply(selection: Selection, plan: ScanPlan, target: ScanTarget): Promise<ScanReport> {
  const { context, onWarning } = plan;
  const transaction = target['~open']() as Transaction;
  try {
    for (const description of selection.described) transaction.types.learnClass(description);
    const run = new ScanRun(transaction, context);
    const modules = new ModuleRunner(run, selection.chosen);
    const steps = allSteps(run, modules, selection);
    for (let step = steps.next(); !step.done;) {
      const isPromise = typeof (step.value as PromiseLike<unknown> | undefined)?.then === 'function';
      step = isPromise
        ? await Promise.resolve(step.value).then(
            () => steps.next(),
            (error) => steps.throw(error),
          )
        : steps.next();
    }
    const { skips: ruleSkips } = run;
    const { skips: filterSkips, failures, warnings, cameUpEmpty, classes } = selection;
    const skips = (): Skip[] => [...ruleSkips, ...filterSkips.flatMap((each) => each())];
    transaction.remember({
      id: run.id,
      skips,
      rules: [...selection.chosen.keys()],
      failures,
      warnings,
      cameUpEmpty,
      classes,
    });
    announce(warnings, onWarning);
    const registrations = reportedBy(run);
    await transaction.commit();
    return makeReport({ registrations, failures, warnings, modules: modules.ran }, skips);
  } catch (error) {
    transaction.rollback();
    // Only starting again leaves no trace of a plugin that fails halfway, as when its module throws.
    const rest = error instanceof ScanwireError && withoutCulprit(selection, error);
    if (rest) return apply(rest, plan, target);
    throw error;
  }
}

/** The selection without the plugin whose class the error is about; `undefined` when it is about none. */
function withoutCulprit(selection: Selection, error: ScanwireError): Selection | undefined {
  const culprit = [...selection.chosen.values()].flat().find((each) => each.class === error.class);
  const plugin = culprit?.plugin;
  if (plugin === undefined) return undefined;
  const others = (candidates: Candidate[]): Candidate[] =>
    candidates.filter((each) => each.plugin !== plugin);
  return {
    ...selection,
    chosen: new Map([...selection.chosen].map(([rule, candidates]) => [rule, others(candidates)])),
    failures: [
      ...selection.failures,
      { plugin, file: culprit!.file ?? plugin, reason: error.message, error },
    ],
  };
}

function* allSteps(run: ScanRun, modules: ModuleRunner, { chosen }: Selection): Steps {
  for (const [rule, candidates] of chosen) {
    if (rule.call === 'addModules') yield* modules.runRule(rule);
    else if (rule.forEach) yield* handOver(run, rule, candidates);
    else if (rule.call === 'addClasses') register(run, rule, candidates);
  }
  while (run.waiting.length > 0) {
    for (const settle of nextRound(run.waiting, run.transaction))
      yield* (settle() as Steps | undefined) ?? [];
  }
  // Last, so that decorators wrap all that the scan registers, wherever their rule stands.
  for (const [rule, candidates] of chosen)
    if (rule.call === 'addDecorators') applyDecorators(run, rule, candidates);
}

function* handOver(run: ScanRun, rule: Rule, candidates: readonly Candidate[]): Steps {
  for (const candidate of candidates) {
    const unmet = unmetByMarks(candidate.ownMarks.services, run.context);
    if (unmet) run.skip(rule, candidate, 'condition', unmet);
    else
      yield* run.onBehalfOf(candidate, () =>
        rule.forEach!(candidate.class, candidate, run.transaction.services as never),
      );
  }
}

function register(run: ScanRun, rule: Rule, candidates: readonly Candidate[]): void {
  const { transaction } = run;
  const ofRule = aboutServices(rule.conditions);
  const skip = (candidate: Candidate, code: SkipCode, reason: string): void =>
    run.skip(rule, candidate, code, reason);
  for (const { candidate, registration, strategy, conditions } of proposalsOf(
    rule,
    candidates,
    transaction.types,
    skip,
  )) {
    registration.origin = {
      scan: run.id,
      rule: rule.number,
      sequence: run.sequence++,
      plugin: candidate.plugin,
    };
    run.decide([...ofRule, ...conditions], candidate.class, registration.service, (unmet) => {
      const reason = unmet ?? transaction.add(registration, strategy);
      if (reason) skip(candidate, unmet ? 'condition' : 'declined', reason);
    });
  }
}

function reportedBy({ transaction, id }: ScanRun): ReportedRegistration[] {
  const { types } = transaction;
  return transaction
    .registrationsOf(id)
    .map(({ service, class: type, lifetime, key, origin, decorators }) => {
      const description = type && types.describe(type);
      const layers = decorators.map(
        (layer) => layer.name ?? (layer.class ? nameOf(layer.class) : layer.wrap?.name || 'a function'),
      );
      return {
        service,
        class: type!,
        lifetime,
        key,
        file: description?.file,
        line: description?.line,
        rule: origin!.rule,
        decorators: layers,
      };
    });
}
