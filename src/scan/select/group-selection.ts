import { declarationHint, describeUnread } from '../../model/declaration.js';
import type { ClassDescription } from '../../model/declaration.js';
import type { Parameter } from '../../model/dependency.js';
import { count } from '../../model/errors.js';
import type { ScanwireError } from '../../model/errors.js';
import { constructorParameters, parameterNames } from '../../model/parameters.js';
import { declared } from '../../model/service.js';
import type { ScanFailure, Skip } from '../../model/target.js';
import { TypeTable } from '../../model/type-table.js';
import type { WarningHandler } from '../../model/warnings.js';
import { Candidate, byPlace } from '../rules/candidate.js';
import type { ConditionJudge } from '../rules/conditions.js';
import { ruleChecks } from '../rules/rule-checks.js';
import { decoratorClassesOf } from '../rules/scan-plan.js';
import type { Group, Rule } from '../rules/scan-plan.js';
import { ConditionalRule, Conditionals } from './conditional-rules.js';
import type { Alternatives } from './conditional-rules.js';
import { Implementations } from './implementations.js';
import { classesOf, findLoadGroups, importing } from './load-groups.js';
import type { LazySource, LoadGroup } from './load-groups.js';
import { Loader } from './loader.js';
import { inOrder } from './order.js';
import { rankByPreference } from './preferences.js';
import { emptyRule } from './problems.js';
import { RootWalk } from './roots.js';
import type { Drawn } from './roots.js';
import { RuleMatcher } from './rule-matcher.js';
import type { Rejection } from './rule-matcher.js';
import type { Steps } from './steps.js';

/** What one rule chose, loaded and in order. */
export interface Choice {
  readonly chosen: readonly Candidate[];
  readonly drawn: readonly Drawn[];
  /** Its `decoratedBy` classes. */
  readonly wrappers: readonly Candidate[];
  /** Argument names that are no mistake when unused: `prefer()` or a condition has left out a class that takes them. */
  readonly spareArguments: readonly string[];
  /** The classes that pass its filter, but that its own or an earlier rule's condition switches off. */
  readonly switchedOff: readonly Candidate[];
  /** The conditions about services that its classes inherit from narrower rules. */
  readonly inherited: ReadonlyMap<Candidate, Alternatives>;
  /** True when it is no mistake that it registers nothing. */
  readonly mayBeEmpty?: boolean;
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
  /** Those of the target's earlier scans first. */
  readonly conditionalRules: ConditionalRule[];
  /** Has judged the rules' conditions. Absent when none is to be judged. */
  readonly judge: ConditionJudge | undefined;
  cameUpEmpty: boolean;
  /** Set once a source has found plugins. */
  isolation?: object;
}

/** What the rules of one group have made of its classes. */
export interface GroupOutcome {
  readonly choices: ReadonlyMap<Rule, Choice>;
  readonly candidates: readonly Candidate[];
  readonly loadGroups: readonly LoadGroup[];
  /** The classes that `addRoots` had a need for, and did not draw in. */
  readonly passedOver: ReadonlyMap<Candidate, unknown>;
  /** True when an optional source found nothing. */
  readonly cameUpEmpty: boolean;
  readonly types: () => TypeTable;
}

/** What selecting needs of `ruleChecks`. */
export interface SelectionChecks {
  slipsOfRule?(rule: Rule, outcome: GroupOutcome): ScanwireError[];
}

/** Runs the rules of one group of sources, and adds the outcome to a selection. */
export class GroupSelection {
  readonly #unmet: ReadonlyMap<Rule, string | undefined>;
  #loadGroups: LoadGroup[] = [];
  #matchers: RuleMatcher[] = [];
  #choices = new Map<Rule, Choice>();
  /** Why `addRoots` did not draw in a class that it could have. */
  #passedOver = new Map<Candidate, Rejection>();
  #table: TypeTable | undefined;
  #conditionals = new Conditionals([], []);

  constructor(
    private readonly group: Group,
    private readonly source: LazySource,
    private readonly selection: Selection,
    private readonly onWarning: WarningHandler | undefined,
  ) {
    const { judge } = selection;
    this.#unmet = new Map(group.rules.map((rule) => [rule, judge?.unmet(rule.conditions)]));
  }

  /** Following every class's imports is the costly part of reading, and only some rules need it. */
  readonly #types = (): TypeTable => (this.#table ??= tableOf(this.#loadGroups.flatMap(classesOf)));

  *run(): Steps {
    const { selection } = this;
    const [loadGroups, cameUpEmpty] = yield* findLoadGroups(this.group, this.source);
    const host = (this.#loadGroups = loadGroups)[0]!;
    const own = [...this.#unmet]
      .filter(([rule]) => rule.conditions.length > 0 && !rule.forEach)
      .map(
        ([rule, unmet]) => new ConditionalRule(rule, selection.judge && { unmet }, loadGroups, this.#types),
      );
    this.#conditionals = new Conditionals(selection.conditionalRules, own);
    selection.conditionalRules.push(...own);
    for (const loadGroup of loadGroups) {
      if (loadGroup !== host && loadGroup.errors.length > 0) continue;
      const loader = new Loader(this.source, loadGroup.errors, (each) => this.#table?.learnValue(each));
      const matcher = new RuleMatcher(loadGroup, loader, this.#unmet, this.#conditionals, this.#types);
      this.#matchers.push(matcher);
      yield* importing(loadGroup, matcher.run());
    }
    const isolation = loadGroups[1]?.isolation;
    const choose = (): Steps<ScanwireError[]> => this.#choose(host, cameUpEmpty);
    const [warnings, failures = []] = isolation
      ? yield* isolation.chooseWithoutBroken(loadGroups, choose, this.onWarning)
      : [host.errors[0] ? [] : yield* choose()];
    if (host.errors.length > 0) return void selection.problems.push(...host.errors);

    const mayBeEmpty = failures.length > 0 || (cameUpEmpty && !loadGroups.some((each) => classesOf(each)[0]));
    selection.isolation ??= isolation;
    selection.failures.push(...failures);
    for (const { loader } of this.#matchers)
      for (const each of loader.described) selection.described.push(each);
    selection.loadGroups.push(...loadGroups);
    selection.warnings.push(...warnings);
    selection.skips.push(() => this.#skips());
    selection.cameUpEmpty ||= cameUpEmpty || mayBeEmpty;
    for (const [rule, choice] of this.#choices) {
      const isExcused =
        rule.optional || mayBeEmpty || !!this.#unmet.get(rule) || choice.switchedOff.length > 0;
      selection.rules.set(rule, { ...choice, mayBeEmpty: isExcused });
      selection.cameUpEmpty ||= choice.chosen.length === 0;
      if (choice.chosen.length === 0 && !isExcused) selection.problems.push(this.#emptyRule(rule));
    }
  }

  /** Gives the warnings. */
  *#choose(host: LoadGroup, cameUpEmpty: boolean): Steps<ScanwireError[]> {
    const { rules } = this.group;
    this.#matchers = this.#matchers.filter(({ loadGroup }) => loadGroup.errors.length === 0);
    const inherited = new Map(rules.map((rule) => [rule, this.#inherit(rule)]));
    const chosen = new Map(rules.map((rule) => [rule, inOrder(rule, this.#classesWith(rule, true))]));
    let implementations: Implementations | undefined;
    for (const [rule, candidates] of chosen) {
      if (rule.preferences[0]) for (const each of candidates) rankByPreference(rule, each, this.#types());
      const wrappers = decoratorClassesOf(rule).map(
        (type) =>
          this.#candidates().find((each) => each.description.value === type) ??
          new Candidate(describeUnread(type)),
      );
      let drawn: Drawn[] = [];
      const switchedOff = this.#classesWith(rule, 'condition');
      let leftOut = switchedOff;
      if (rule.call === 'addRoots') {
        implementations ??= new Implementations(this.#matchers, this.#types());
        const walk = new RootWalk(rule, chosen, implementations, this.selection.judge, this.#conditionals);
        drawn = yield* walk.run(wrappers, host.errors);
        for (const [each, why] of walk.chooser.passedOver) this.#passedOver.set(each, why);
        if (walk.chooser.passedOver.size > 0 || switchedOff[0]) leftOut = this.#candidates();
      }
      const spareArguments = rule.args[0]
        ? leftOut.flatMap((each) => parameterNames(this.#parametersOf(each)))
        : [];
      this.#choices.set(rule, {
        chosen: candidates,
        drawn,
        wrappers,
        spareArguments,
        switchedOff,
        inherited: inherited.get(rule)!,
      });
    }
    if (host.errors.length > 0) return [];
    const outcome = {
      choices: this.#choices,
      candidates: this.#candidates(),
      loadGroups: this.#loadGroups,
      passedOver: this.#passedOver,
      cameUpEmpty,
      types: this.#types,
    };
    return [...this.#choices].flatMap(([rule, choice]) => [
      ...((ruleChecks as SelectionChecks).slipsOfRule?.(rule, outcome) ?? []),
      ...this.#lostTypesOf(rule, choice),
    ]);
  }

  #parametersOf(candidate: Candidate): readonly Parameter[] {
    const { parameters } = candidate.description;
    return (
      parameters ??
      (candidate.loaded ? constructorParameters(candidate.class, this.#types(), undefined, true) : [])
    );
  }

  #classesWith(rule: Rule, verdict: true | 'condition'): Candidate[] {
    return this.#matchers.flatMap((each) => each.classesWith(rule, verdict));
  }

  /** Lets the conditions of earlier, narrower rules have their say in this one. */
  #inherit(rule: Rule): Map<Candidate, Alternatives> {
    if (this.#conditionals.isEmpty) return new Map();
    const members = [...this.#classesWith(rule, true), ...this.#classesWith(rule, 'condition')];
    return new Map(this.#matchers.flatMap((each) => each.inherit(rule, members, true)));
  }

  #candidates(): Candidate[] {
    return this.#matchers.flatMap(({ verdicts }) => [...verdicts.keys()]);
  }

  #lostTypesOf(rule: Rule, choice: Choice): ScanwireError[] {
    const taken = new Set(candidatesOf(choice));
    return (this.#unmet.get(rule) ? [] : this.#matchers).flatMap(
      ({ verdicts }) =>
        this.source.typeChecks?.lostTypesOfRule(rule, [...verdicts.keys()], taken, this.#types) ?? [],
    );
  }

  /** Why each class that no rule took was left out, and each condition that kept a class from one of its rules. */
  #skips(): Skip[] {
    const taken = new Set([...this.#choices.values()].flatMap(candidatesOf));
    const conditional = this.group.rules.filter((rule) => rule.conditions.length > 0);
    const ofTaken = conditional[0] ? this.#skipsBy(conditional, (candidate) => taken.has(candidate)) : [];
    return [
      ...this.#skipsBy(this.group.rules, (candidate) => !taken.has(candidate)),
      ...ofTaken.filter(({ code }) => code === 'condition'),
    ];
  }

  #skipsBy(rules: readonly Rule[], isWanted: (candidate: Candidate) => boolean): Skip[] {
    return this.#matchers.flatMap((matcher) =>
      [...matcher.verdicts.keys()]
        .filter(isWanted)
        .sort(byPlace)
        .flatMap((candidate) => matcher.skipsOf(candidate, rules, this.#passedOver.get(candidate))),
    );
  }

  #emptyRule(rule: Rule): ScanwireError {
    const skips = this.#skipsBy([rule], () => true);
    const readsTypes = rule.call === 'addDecorators' || rule.tests.some((test) => test.services?.length);
    return emptyRule(
      rule,
      `selected no class: its sources export ${count(skips.length, 'class', 'classes')}`,
      skips,
      readsTypes && declarationHint(skips.map(({ description }) => description)),
    );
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
