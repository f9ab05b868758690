import type { ScanContext } from '../../model/condition.js';
import { declarationHint, describeUnread, labelOf } from '../../model/declaration.js';
import type { ClassDescription } from '../../model/declaration.js';
import { ScanwireError, count, withHints } from '../../model/errors.js';
import { parameterNames } from '../../model/parameters.js';
import { declared } from '../../model/service.js';
import type { ScanFailure, Skip } from '../../model/target.js';
import { TypeTable } from '../../model/type-table.js';
import { Candidate, byPlace } from '../rules/candidate.js';
import { unmetInContext } from '../rules/conditions.js';
import { decoratorClassesOf } from '../rules/scan-plan.js';
import type { Group, Rule } from '../rules/scan-plan.js';
import { Implementations } from './implementations.js';
import { classesOf, findLoadGroups, importing } from './load-groups.js';
import type { LazySource, LoadGroup } from './load-groups.js';
import { Loader } from './loader.js';
import { lostTypesOfRule } from './lost-types.js';
import { misspeltNames } from './misspelt-names.js';
import { inOrder } from './order.js';
import { powerlessPreferences, rankByPreference, unusedPreferences } from './preferences.js';
import { RootWalk } from './roots.js';
import type { Drawn } from './roots.js';
import { RuleMatcher } from './rule-matcher.js';
import { shadowedCondition } from './shadowed-rules.js';
import type { Steps } from './steps.js';

/** What one rule chose, loaded and in order. */
export interface Choice {
  readonly chosen: readonly Candidate[];
  readonly drawn: readonly Drawn[];
  /** Its `decoratedBy` classes. */
  readonly wrappers: readonly Candidate[];
  /** Argument names that are no mistake when unused: `prefer()` could have chosen another class, which takes them. */
  readonly spareArguments: readonly string[];
}

export function candidatesOf({ chosen, drawn }: Choice): Candidate[] {
  return [...chosen, ...drawn.map(({ candidate }) => candidate)];
}

/** What the rules chose. Nothing is registered yet. */
export interface Selection {
  /** Lacks the rules of a group whose files could not be loaded. */
  readonly rules: Map<Rule, Choice>;
  readonly described: ClassDescription[];
  /** Computed on demand: most scans skip many classes and are never asked why. */
  readonly skips: (() => Skip[])[];
  readonly failures: ScanFailure[];
  readonly problems: ScanwireError[];
  /** Announced already. */
  readonly warnings: ScanwireError[];
  readonly loadGroups: LoadGroup[];
  cameUpEmpty: boolean;
  /** Set once a source has found plugins. */
  isolation?: object;
}

/** Runs the rules of one group of sources, and adds the outcome to a selection. */
export class GroupSelection {
  readonly #unmet: ReadonlyMap<Rule, string | undefined>;
  #loadGroups: LoadGroup[] = [];
  #matchers: RuleMatcher[] = [];
  #choices = new Map<Rule, Choice>();
  #passedOver = new Set<Candidate>();
  #table: TypeTable | undefined;

  constructor(
    private readonly group: Group,
    /** Absent when no condition is to be judged. */
    private readonly context: ScanContext | undefined,
    private readonly source: LazySource,
    private readonly selection: Selection,
  ) {
    this.#unmet = new Map(
      group.rules.map((rule) => [rule, context && unmetInContext(rule.conditions, context)]),
    );
  }

  /** Following every class's imports is the costly part of reading, and only some rules need it. */
  readonly #types = (): TypeTable => (this.#table ??= tableOf(this.#loadGroups.flatMap(classesOf)));

  *run(): Steps {
    const { selection } = this;
    const [loadGroups, cameUpEmpty] = yield* findLoadGroups(this.group, this.source);
    const host = (this.#loadGroups = loadGroups)[0]!;
    for (const loadGroup of loadGroups) {
      if (loadGroup !== host && loadGroup.errors.length > 0) continue;
      const loader = new Loader(this.source, loadGroup.errors, (each) => this.#table?.learnValue(each));
      const matcher = new RuleMatcher(loadGroup, loader, this.#unmet, this.#types);
      this.#matchers.push(matcher);
      yield* importing(loadGroup, matcher.run());
    }
    const isolation = loadGroups[1]?.isolation;
    let failures: ScanFailure[] = [];
    if (isolation) failures = yield* isolation.chooseWithoutBroken(loadGroups, () => this.#choose(host));
    else if (host.errors.length === 0) yield* this.#choose(host);
    if (host.errors.length > 0) return void selection.problems.push(...host.errors);

    const mayBeEmpty = failures.length > 0 || (cameUpEmpty && !loadGroups.some((each) => classesOf(each)[0]));
    selection.isolation ??= isolation;
    selection.failures.push(...failures);
    for (const { loader } of this.#matchers)
      for (const each of loader.described) selection.described.push(each);
    selection.loadGroups.push(...loadGroups);
    selection.skips.push(() => this.#skips());
    selection.cameUpEmpty ||= cameUpEmpty || mayBeEmpty;
    for (const [rule, choice] of this.#choices) {
      selection.rules.set(rule, choice);
      selection.cameUpEmpty ||= choice.chosen.length === 0;
      if (rule.conditions.length > 0) {
        const fitting = this.#matchers.flatMap((each) => each.fitting(rule));
        selection.warnings.push(...[shadowedCondition(rule, fitting, this.#choices) ?? []].flat());
      }
      if (this.#unmet.get(rule)) continue;
      const isOptional = rule.optional || mayBeEmpty;
      if (choice.chosen.length === 0 && !isOptional) selection.problems.push(this.#emptyRule(rule));
      this.#warn(rule, choice, isOptional);
    }
  }

  *#choose(host: LoadGroup): Steps {
    const { rules } = this.group;
    this.#matchers = this.#matchers.filter(({ loadGroup }) => loadGroup.errors.length === 0);
    const chosen = new Map(
      rules.map((rule) => [
        rule,
        inOrder(
          rule,
          this.#matchers.flatMap((each) => each.chosenBy(rule)),
        ),
      ]),
    );
    let implementations: Implementations | undefined;
    for (const [rule, candidates] of chosen) {
      if (rule.preferences[0]) for (const each of candidates) rankByPreference(rule, each, this.#types());
      const wrappers = decoratorClassesOf(rule).map(
        (type) =>
          this.#candidates().find((each) => each.description.value === type) ??
          new Candidate(describeUnread(type)),
      );
      let drawn: Drawn[] = [];
      let spareArguments: string[] = [];
      if (rule.call === 'addRoots') {
        implementations ??= new Implementations(this.#matchers, this.#types());
        const walk = new RootWalk(rule, chosen, implementations, this.context);
        drawn = yield* walk.run(wrappers, host.errors);
        for (const each of walk.chooser.passedOver) this.#passedOver.add(each);
        if (walk.chooser.passedOver.size > 0 && rule.args[0])
          spareArguments = this.#candidates().flatMap((each) =>
            parameterNames(each.description.parameters ?? []),
          );
      }
      this.#choices.set(rule, { chosen: candidates, drawn, wrappers, spareArguments });
    }
  }

  #candidates(): Candidate[] {
    return this.#matchers.flatMap(({ verdicts }) => [...verdicts.keys()]);
  }

  #warn(rule: Rule, choice: Choice, isOptional: boolean): void {
    const { warnings } = this.selection;
    const all = this.#candidates();
    warnings.push(...lostTypesOfRule(rule, all, new Set(candidatesOf(choice)), this.#types));
    if (isOptional) return;
    warnings.push(
      ...misspeltNames(rule, this.#loadGroups),
      ...unusedPreferences(rule, rule.call === 'addRoots' ? all : choice.chosen, this.#types),
    );
    if (rule.call !== 'addRoots' || rule.preferences.length === 0) return;
    const byAnyRule = new Set([...this.#choices.values()].flatMap(candidatesOf));
    warnings.push(...powerlessPreferences(rule, all, byAnyRule, this.#types));
  }

  /** Why each class that no rule took was left out. */
  #skips(): Skip[] {
    const taken = new Set([...this.#choices.values()].flatMap(candidatesOf));
    return this.#skipsBy(this.group.rules, (candidate) => !taken.has(candidate));
  }

  #skipsBy(rules: readonly Rule[], isWanted: (candidate: Candidate) => boolean): Skip[] {
    return this.#matchers.flatMap((matcher) =>
      [...matcher.verdicts.keys()]
        .filter(isWanted)
        .sort(byPlace)
        .flatMap((candidate) => matcher.skipsOf(candidate, rules, this.#passedOver.has(candidate))),
    );
  }

  #emptyRule(rule: Rule): ScanwireError {
    const skips = this.#skipsBy([rule], () => true);
    const message = withHints(
      `Rule ${rule.number} (${rule.call}) selected no class: its sources export ${count(skips.length, 'class', 'classes')}.`,
      ...skips.slice(0, 3).map(({ description, reason }) => `${labelOf(description)}: ${reason}.`),
      (rule.call === 'addDecorators' || rule.tests.some((test) => test.services?.length)) &&
        declarationHint(skips.map(({ description }) => description)),
      'If the rule may be empty, add .optional().',
    );
    return new ScanwireError('empty-rule', message, { rule: rule.number });
  }
}

function tableOf(classes: readonly ClassDescription[]): TypeTable {
  const types = new TypeTable();
  for (const description of classes) {
    if (description.id) types.learn(declared(description));
    for (const supertype of description.supertypes) types.learn(supertype);
  }
  return types;
}
