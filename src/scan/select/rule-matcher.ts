import { supertypesOfClass } from '../../model/assignability.js';
import { ownRecord } from '../../model/mark-store.js';
import { constructorParameters } from '../../model/parameters.js';
import type { Skip } from '../../model/target.js';
import type { TypeTable } from '../../model/type-table.js';
import { looksLikeDecorator } from '../../model/wrapping.js';
import { Candidate } from '../rules/candidate.js';
import { ownLayers } from '../rules/class-marks.js';
import { judge } from '../rules/filter.js';
import { decoratorClassesOf, servicesNamedBy } from '../rules/scan-plan.js';
import type { Rule } from '../rules/scan-plan.js';
import { UNCONDITIONAL } from './conditional-rules.js';
import type { Alternatives, Conditionals } from './conditional-rules.js';
import { classesOf, importError } from './load-groups.js';
import type { LoadGroup } from './load-groups.js';
import type { Loader } from './loader.js';
import { keepingProblems } from './problems.js';
import { settleAll } from './steps.js';
import type { Steps } from './steps.js';

export type Rejection = Pick<Skip, 'code' | 'reason'>;

/** `undefined` while only the loaded class can tell. */
type Verdict = true | Rejection | undefined;

/** Finds out which rules select each class of one load group: the host's files, or one plugin's. */
export class RuleMatcher {
  /** One verdict per rule, or none for a class that no rule can select. */
  readonly verdicts = new Map<Candidate, Verdict[]>();
  readonly #rules: readonly Rule[];

  constructor(
    readonly loadGroup: LoadGroup,
    readonly loader: Loader,
    /** Each rule, with the reason when its condition switches it off. */
    private readonly unmet: ReadonlyMap<Rule, string | undefined>,
    private readonly conditionals: Conditionals,
    private readonly types: () => TypeTable,
  ) {
    this.#rules = [...unmet.keys()];
  }

  /** Judges by syntax, imports only what that selects or leaves open, and then judges what was left open. */
  *run(): Steps {
    const { loader, verdicts, conditionals } = this;
    const rules = this.#rules;
    const active = rules.filter((rule) => !this.unmet.get(rule));
    const candidates = yield* this.#discover(active.length > 0);
    const wrappers = active.flatMap(decoratorClassesOf);
    const all = candidates.map(({ description }) => description);
    yield* loader.recognise(rules.flatMap(servicesNamedBy), all, () => true);
    yield* loader.recognise(wrappers, all, () => false);

    for (const candidate of candidates)
      verdicts.set(candidate, whyNever(candidate) ? [] : rules.map((rule) => this.#judge(rule, candidate)));
    // The file of a class that is switched off may import what is not installed here.
    for (const rule of conditionals.isEmpty ? [] : active)
      this.inherit(rule, this.classesWith(rule, true), false);
    const open = candidates.filter((each) =>
      verdicts.get(each)!.some((verdict) => typeof verdict !== 'object'),
    );
    const usable = new Set(yield* this.load(open));
    for (const candidate of open) {
      const known = verdicts.get(candidate)!;
      // An export that syntax took for a possible class may prove to be none.
      if (!candidate.loaded) verdicts.delete(candidate);
      else if (!usable.has(candidate)) known.length = 0;
      else
        for (const [at, rule] of rules.entries())
          if (!known[at] || this.unmet.get(rule)) known[at] = this.#judge(rule, candidate);
    }

    const selected = open
      .filter((each) => verdicts.get(each)?.includes(true))
      .map(({ description }) => description);
    const wrapping = all.filter((each) => wrappers.includes(each.value as never));
    yield* loader.loadClasses(wrapping, true);
    yield* loader.describe([...selected, ...wrapping], true);
    // decorate(S, ThatClass) comes later and cannot wait for an import, so decorators are made ready now.
    const decorators = all.filter(
      (each) => !each.abstract && !loader.described.has(each) && looksLikeDecorator(each),
    );
    yield* loader.loadClasses(decorators, false);
    yield* loader.describe(decorators, false);
  }

  /** Imports the classes, and gives those that a rule can take. */
  *load(candidates: readonly Candidate[]): Steps<Candidate[]> {
    yield* this.loader.loadClasses(
      candidates.map(({ description }) => description),
      true,
    );
    return candidates.filter((each) => each.loaded && this.#hasSoundMarks(each) && !whyNever(each));
  }

  verdictOf(rule: Rule, candidate: Candidate): Verdict {
    return this.verdicts.get(candidate)?.[this.#rules.indexOf(rule)];
  }

  /** The classes that a rule takes, or else those that a condition or its filter keeps from it. */
  classesWith(rule: Rule, verdict: true | 'condition' | 'filter'): Candidate[] {
    const at = this.#rules.indexOf(rule);
    const found: Candidate[] = [];
    for (const [candidate, known] of this.verdicts)
      if (((known[at] as Rejection | undefined)?.code ?? known[at]) === verdict) found.push(candidate);
    return found;
  }

  /**
   * Takes from a rule what the conditions of earlier, narrower rules switch off, and gives what its other classes
   * inherit. `members` are sure to fit the rule. Until it `isFinal`, only what is sure to stay off is taken.
   */
  inherit(rule: Rule, members: readonly Candidate[], isFinal: boolean): [Candidate, Alternatives][] {
    const { conditionals } = this;
    const at = this.#rules.indexOf(rule);
    const open: [Candidate, Alternatives][] = [];
    keepingProblems(this.loadGroup.errors, () => {
      const inheritedBy = conditionals.inheritanceOf(rule, members, this.classesWith(rule, 'filter'));
      for (const [candidate, known] of this.verdicts) {
        if (known.length === 0 || typeof known[at] === 'object') continue;
        const inherited = inheritedBy(candidate);
        if (inherited === UNCONDITIONAL) continue;
        if (typeof inherited !== 'string') open.push([candidate, inherited]);
        else if (isFinal || !conditionals.maySwitchOn(rule, candidate)) {
          known[at] = { code: 'condition', reason: inherited };
          conditionals.leaveOut(rule, candidate);
        }
      }
    });
    return open;
  }

  /** Why these rules passed a class over. `notDrawn` is why `addRoots` did, where it had a need for it. */
  skipsOf(candidate: Candidate, rules: readonly Rule[], notDrawn: Rejection | undefined): Skip[] {
    const { description } = candidate;
    if (description.uncertain && !candidate.loaded) return [];
    const never = whyNever(candidate);
    if (never) return [{ description, ...never }];
    return rules.map((rule) => ({
      description,
      rule: rule.number,
      ...(this.verdictOf(rule, candidate) as Rejection),
      ...(rule.call === 'addRoots' && notDrawn),
      selfOnly: rule.call !== 'addRoots' && rule.selectors.every((selector) => selector.selfOnly),
    }));
  }

  #judge(rule: Rule, candidate: Candidate): Verdict {
    if (decoratorClassesOf(rule).includes(candidate.description.value as never))
      return { code: 'decorator', reason: 'decoratedBy() applies it as a decorator' };
    const verdict = keepingProblems(this.loadGroup.errors, () => judge(rule.tests, candidate, this.types));
    if (typeof verdict === 'string') return { code: 'filter', reason: verdict };
    const reason = this.unmet.get(rule);
    return reason ? { code: 'condition', reason } : verdict;
  }

  /** The classes that syntax shows, and those that only importing their module does. */
  *#discover(mayImport: boolean): Steps<Candidate[]> {
    const { modules, errors, plugin } = this.loadGroup;
    const found = new Set(classesOf(this.loadGroup));
    const opaque = modules.filter((module) => mayImport && module.discover);
    const outcomes = yield* settleAll(
      opaque,
      (module) => module.discover!(),
      ({ file }) => `the import of ${file}`,
    );
    for (const [at, outcome] of outcomes.entries()) {
      if (outcome.status === 'rejected') errors.push(importError(opaque[at]!.file, outcome.reason));
      else for (const description of outcome.value) found.add(description);
    }
    return [...found].map((description) => new Candidate(description, plugin));
  }

  /** Reads a class's marks and statics early. An error goes to its load group, so that a plugin's does not stop the host. */
  #hasSoundMarks(candidate: Candidate): unknown {
    return keepingProblems(this.loadGroup.errors, () => {
      if (candidate.plugin !== undefined) {
        supertypesOfClass(candidate.class, this.types());
        constructorParameters(candidate.class, this.types());
      }
      return candidate.ownMarks;
    });
  }
}

/** Why no rule can select a class. */
export function whyNever(candidate: Candidate): Rejection | undefined {
  if (candidate.abstract) return { code: 'abstract', reason: 'it is abstract' };
  if (candidate.description.hiddenConstructor)
    return { code: 'hidden-constructor', reason: 'its constructor is private or protected' };
  if (
    candidate.loaded &&
    ownLayers(candidate.class, candidate.description).some((each) => ownRecord(each)?.ignored)
  )
    return { code: 'ignored', reason: 'it is marked @ignore()' };
  return undefined;
}
