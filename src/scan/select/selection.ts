import { labelOf, lacksDeclarationFile } from '../../model/declaration.js';
import type { ClassDescription } from '../../model/declaration.js';
import { ScanwireError, combine, count, withHints } from '../../model/errors.js';
import { declared } from '../../model/service.js';
import type { ScanFailure, Skip } from '../../model/target.js';
import { TypeTable } from '../../model/type-table.js';
import { Candidate, byPlace, compareText } from '../rules/candidate.js';
import { unmetInContext } from '../rules/conditions.js';
import { LazySource, findUnits } from './finding.js';
import type { Unit } from './finding.js';
import { inspectClass } from '../rules/inspection.js';
import type { InspectedClass } from '../rules/inspection.js';
import { Loader } from './loader.js';
import type { Group, Rule, ScanPlan } from '../rules/scan-plan.js';
import { selectInUnit } from './unit-selection.js';
import type { UnitSelection } from './unit-selection.js';

/** What the rules chose, loaded and in order. Nothing is registered yet. */
export interface Selection {
  readonly chosen: Map<Rule, Candidate[]>;
  readonly described: ClassDescription[];
  /** Computed on demand: most scans skip many classes and are never asked why. */
  readonly skips: (() => Skip[])[];
  readonly failures: ScanFailure[];
  readonly warnings: ScanwireError[];
  readonly classes: Candidate[];
  cameUpEmpty: boolean;
}

const DEFAULT_PLUGIN_TIMEOUT = 10_000;

/** Runs the rules of a plan. With `everyRule`, conditions hold no rule back, as a catalog must serve every environment. */
export async function select(plan: ScanPlan, everyRule = false): Promise<Selection> {
  if (plan.groups.length === 0 || plan.groups.some((group) => group.rules.length === 0)) {
    const message = withHints(
      'A scan needs a source, and a rule after each source.',
      'Add one, as in .from("features").addClasses().',
    );
    throw new ScanwireError('invalid-chain', message);
  }
  const selection: Selection = {
    chosen: new Map(),
    described: [],
    skips: [],
    failures: [],
    warnings: [],
    classes: [],
    cameUpEmpty: false,
  };
  const problems: ScanwireError[] = [];
  const source = new LazySource(plan);
  try {
    for (const group of plan.groups) {
      const unmet = new Map(
        group.rules.map((rule) => [
          rule,
          everyRule ? undefined : unmetInContext(rule.conditions, plan.context),
        ]),
      );
      problems.push(...(await selectInGroup(group, unmet, source, selection)));
    }
  } finally {
    await source.close();
  }
  throwProblems(problems);
  return selection;
}

/** Several classes of one file fail with the same words. */
function distinctErrors(errors: readonly ScanwireError[]): ScanwireError[] {
  return [...new Map(errors.map((error) => [error.message, error])).values()];
}

function throwProblems(errors: readonly ScanwireError[]): void {
  const problems = distinctErrors(errors);
  if (problems.length > 1)
    throw combine('scan-failed', `The scan failed: ${problems.length} problems.`, problems);
  if (problems[0]) throw problems[0];
}

async function selectInGroup(
  group: Group,
  unmet: ReadonlyMap<Rule, string | undefined>,
  source: LazySource,
  selection: Selection,
): Promise<ScanwireError[]> {
  const units = await findUnits(group, source);
  const everyClass = units.flatMap((unit) => unit.modules.flatMap((module) => module.classes));
  for (const { modules, plugin } of units)
    for (const { classes } of modules)
      for (const each of classes) selection.classes.push(new Candidate(each, plugin));
  let table: TypeTable | undefined;
  // Following every class's imports is the costly part of reading, and only some filters need it.
  const types = (): TypeTable => (table ??= tableOf(everyClass));

  const results: UnitSelection[] = [];
  const problems: ScanwireError[] = [];
  const failuresBefore = selection.failures.length;
  for (const unit of units) {
    const loader = new Loader(source, unit.errors, (declaration) => table?.learnValue(declaration));
    const isBroken = unit.plugin !== undefined && unit.errors.length > 0;
    const result = isBroken
      ? undefined
      : await withinTimeLimit(unit, () => selectInUnit(unit, unmet, loader, types));
    if (result && unit.errors.length === 0) {
      results.push(result);
      for (const description of loader.described) selection.described.push(description);
    } else if (unit.plugin === undefined) problems.push(...unit.errors);
    else selection.failures.push(failureOf(unit));
  }
  if (problems.length > 0) return problems;

  const skips = (): Skip[] => results.flatMap((result) => result.skips());
  selection.skips.push(skips);
  const mayBeEmpty =
    group.sources.some((each) => 'optional' in each && each.optional) && everyClass.length === 0;
  for (const rule of group.rules) {
    const chosen = inOrder(
      rule,
      results.flatMap((result) => result.chosen.get(rule) ?? []),
    );
    selection.chosen.set(rule, chosen);
    const isExcused =
      rule.optional || unmet.get(rule) || mayBeEmpty || selection.failures.length > failuresBefore;
    selection.cameUpEmpty ||= chosen.length === 0;
    if (chosen.length === 0 && !isExcused) problems.push(emptyRule(rule, results));
  }
  return problems;
}

function tableOf(classes: readonly ClassDescription[]): TypeTable {
  const types = new TypeTable();
  for (const description of classes) {
    if (description.id) types.learn(declared(description));
    for (const supertype of description.supertypes) types.learn(supertype);
  }
  return types;
}

async function withinTimeLimit<Result>(unit: Unit, work: () => Promise<Result>): Promise<Result | undefined> {
  const { plugin, timeout = DEFAULT_PLUGIN_TIMEOUT } = unit;
  if (plugin === undefined) return work();
  const started = Date.now();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const expiry = new Promise<undefined>(
    (resolve) => (timer = setTimeout(() => resolve(undefined), Math.min(timeout, 2 ** 31 - 1))),
  );
  const result = await Promise.race([work(), expiry]).finally(() => clearTimeout(timer));
  // A plugin that blocks the thread keeps the timer from firing, but has overrun all the same.
  if (result && Date.now() - started <= timeout) return result;
  const message = withHints(
    `${plugin} did not load within ${timeout} ms.`,
    'Move slow work out of the top level of its files, or raise the timeout option.',
  );
  unit.errors.push(new ScanwireError('plugin-timeout', message, { file: plugin, timeout }));
  return undefined;
}

function failureOf({ plugin, errors }: Unit): ScanFailure {
  const distinct = distinctErrors(errors);
  const error =
    distinct.length > 1
      ? combine('scan-failed', `${plugin} has ${distinct.length} problems.`, distinct)
      : distinct[0]!;
  return {
    plugin: plugin!,
    file: (distinct[0]!.file as string | undefined) ?? plugin!,
    reason: error.message,
    error,
  };
}

/** Each class once: by its order mark or `orderBy`, then by place. */
function inOrder(rule: Rule, candidates: Candidate[]): Candidate[] {
  const byClass = new Map<unknown, { candidate: Candidate; rank: number | string }>();
  for (const candidate of candidates.sort(byPlace)) {
    if (byClass.has(candidate.class)) continue;
    byClass.set(candidate.class, {
      candidate,
      rank: candidate.ownMarks.order ?? rule.orderBy?.(candidate.class, candidate) ?? 0,
    });
  }
  const compare = (one: number | string, other: number | string): number =>
    typeof one === 'number' && typeof other === 'number'
      ? one - other
      : compareText(String(one), String(other));
  return [...byClass.values()]
    .sort((one, other) => compare(one.rank, other.rank))
    .map(({ candidate }) => candidate);
}

function emptyRule(rule: Rule, results: readonly UnitSelection[]): ScanwireError {
  const skips = results.flatMap((result) => result.skipsOf(rule));
  const untyped = skips.find(({ description }) => lacksDeclarationFile(description));
  const message = withHints(
    `Rule ${rule.number} (${rule.call}) selected no class: its sources export ${count(skips.length, 'class', 'classes')}.`,
    ...skips.slice(0, 3).map(({ description, reason }) => `${labelOf(description)}: ${reason}.`),
    untyped &&
      rule.tests.some((test) => test.services?.length) &&
      `${untyped.description.file} has no .d.ts beside it, so its interfaces are unknown: deploy the declaration files, or use a catalog.`,
    'If the rule may be empty, add .optional().',
  );
  return new ScanwireError('empty-rule', message, { rule: rule.number });
}

/** Describes what the sources hold, without importing any of it. */
export async function inspectSources(plan: ScanPlan): Promise<InspectedClass[]> {
  const source = new LazySource(plan);
  try {
    const units: Unit[] = [];
    for (const group of plan.groups) units.push(...(await findUnits(group, source)));
    throwProblems(units.flatMap((unit) => (unit.plugin === undefined ? unit.errors : [])));
    const classes = units
      .flatMap((unit) => unit.modules.flatMap((module) => module.classes))
      .filter((each) => !each.uncertain);
    const distinct = new Map(classes.map((each) => [each.id ? each : each.value, new Candidate(each)]));
    return [...distinct.values()].sort(byPlace).map(({ description }) => inspectClass(description));
  } finally {
    await source.close();
  }
}
