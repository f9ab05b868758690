import { supertypesOfClass } from '../../model/assignability.js';
import type { ClassDescription } from '../../model/declaration.js';
import { ScanwireError } from '../../model/errors.js';
import { ownRecord } from '../../model/mark-store.js';
import { constructorParameters } from '../../model/parameters.js';
import type { Skip } from '../../model/target.js';
import type { TypeTable } from '../../model/type-table.js';
import { looksLikeDecorator } from '../../model/wrapping.js';
import { Candidate, byPlace } from '../rules/candidate.js';
import { judge } from '../rules/filter.js';
import { importError } from './finding.js';
import type { Unit } from './finding.js';
import type { Loader } from './loader.js';
import type { Rule } from '../rules/scan-plan.js';

export interface UnitSelection {
  readonly chosen: ReadonlyMap<Rule, readonly Candidate[]>;
  /** Why each class that no rule chose was passed over. */
  skips(): Skip[];
  skipsOf(rule: Rule): Skip[];
}

type Verdict = ReturnType<typeof judge>;

/** Judges by syntax, imports only what that selects or leaves open, and then judges what was left open. */
export async function selectInUnit(
  unit: Unit,
  unmet: ReadonlyMap<Rule, string | undefined>,
  loader: Loader,
  types: () => TypeTable,
): Promise<UnitSelection> {
  const rules = [...unmet.keys()];
  const descriptions = await classesOf(
    unit,
    rules.some((rule) => !unmet.get(rule)),
  );
  await loader.recognise(
    rules.flatMap((rule) => (unmet.get(rule) ? [] : rule.tests.flatMap((test) => test.services ?? []))),
    descriptions,
  );

  const verdicts = new Map<Candidate, Verdict[]>();
  for (const description of descriptions) {
    const candidate = new Candidate(description, unit.plugin);
    const judgeBy = (rule: Rule): Verdict => {
      const verdict = judge(rule.tests, candidate, types);
      return typeof verdict === 'string' ? verdict : (unmet.get(rule) ?? verdict);
    };
    verdicts.set(candidate, whyNever(candidate) ? [] : rules.map(judgeBy));
  }
  const open = [...verdicts].filter(([, each]) => each.some((verdict) => typeof verdict !== 'string'));
  await loader.loadClasses(
    open.map(([candidate]) => candidate.description),
    true,
  );

  const chosen = new Map(rules.map((rule) => [rule, [] as Candidate[]]));
  const selected = new Set<Candidate>();
  for (const [candidate, known] of open) {
    // An export that syntax took for a possible class may prove to be none.
    if (!candidate.loaded) verdicts.delete(candidate);
    if (!candidate.loaded || !hasSoundMarks(candidate, unit, types) || whyNever(candidate)) continue;
    for (const [at, rule] of rules.entries()) {
      if ((known[at] ??= judge(rule.tests, candidate, types)) !== true) continue;
      chosen.get(rule)!.push(candidate);
      selected.add(candidate);
    }
  }
  const others = [...verdicts.keys()].filter((candidate) => !selected.has(candidate));
  // decorate(S, ThatClass) comes later and cannot wait for an import, so decorators are made ready now.
  const decorators = others
    .map(({ description }) => description)
    .filter((each) => !each.abstract && looksLikeDecorator(each));
  await loader.describe(
    [...selected].map(({ description }) => description),
    true,
  );
  await loader.loadClasses(decorators, false);
  await loader.describe(decorators, false);

  const skipsAmong = (candidates: readonly Candidate[], among: readonly Rule[]): Skip[] =>
    candidates.toSorted(byPlace).flatMap((candidate): Skip[] => {
      const { description } = candidate;
      const never = whyNever(candidate);
      if (description.uncertain && !candidate.loaded) return [];
      if (never) return [{ description, ...never }];
      return among.map((rule) => ({
        description,
        rule: rule.number,
        code: verdicts.get(candidate)![rules.indexOf(rule)] === unmet.get(rule) ? 'condition' : 'filter',
        reason: String(verdicts.get(candidate)![rules.indexOf(rule)]),
        selfOnly: rule.selectors.every((selector) => selector.selfOnly),
      }));
    });
  return {
    chosen,
    skips: () => skipsAmong(others, rules),
    skipsOf: (rule) => skipsAmong([...verdicts.keys()], [rule]),
  };
}

async function classesOf(unit: Unit, mayImport: boolean): Promise<ClassDescription[]> {
  const found = new Set(unit.modules.flatMap((module) => module.classes));
  const opaque = unit.modules.filter((module) => mayImport && module.discover);
  for (const [at, outcome] of (
    await Promise.allSettled(opaque.map((module) => module.discover!()))
  ).entries()) {
    if (outcome.status === 'rejected') unit.errors.push(importError(opaque[at]!.file, outcome.reason));
    else for (const description of outcome.value) found.add(description);
  }
  return [...found];
}

/** Why no rule can select a class. */
function whyNever(candidate: Candidate): Pick<Skip, 'code' | 'reason'> | undefined {
  if (candidate.abstract) return { code: 'abstract', reason: 'it is abstract' };
  if (candidate.description.hiddenConstructor)
    return { code: 'hidden-constructor', reason: 'its constructor is private or protected' };
  return candidate.loaded && ownRecord(candidate.class)?.ignored
    ? { code: 'ignored', reason: 'it is marked @ignore()' }
    : undefined;
}

/** Bad statics are the fault of their unit, so that a plugin's do not stop the host. */
function hasSoundMarks(candidate: Candidate, unit: Unit, types: () => TypeTable): boolean {
  try {
    if (unit.plugin !== undefined) {
      supertypesOfClass(candidate.class, types());
      constructorParameters(candidate.class, types());
    }
    return Boolean(candidate.ownMarks);
  } catch (error) {
    if (!(error instanceof ScanwireError)) throw error;
    unit.errors.push(error);
    return false;
  }
}
