import { fits, isAssignable } from '../../model/assignability.js';
import { meetsConstraints } from '../../model/constraints.js';
import type { ServiceOptions } from '../../model/mark-store.js';
import { ranking, takesListOf } from '../../model/ranking.js';
import type { Criterion } from '../../model/ranking.js';
import { sameKey } from '../../model/registration.js';
import { argumentsOf, declared, isOpen } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { wrappedAmong } from '../../model/wrapping.js';
import type { Candidate } from '../rules/candidate.js';
import { marksFor } from '../rules/class-marks.js';
import type { ConditionJudge } from '../rules/conditions.js';
import { aboutServices } from '../rules/conditions.js';
import { judge } from '../rules/filter.js';
import { registers } from '../rules/scan-plan.js';
import type { Rule } from '../rules/scan-plan.js';
import { selectorsOf } from '../rules/selectors.js';
import { UNCONDITIONAL } from './conditional-rules.js';
import type { Alternatives, Conditionals, Inherited } from './conditional-rules.js';
import type { Implementations, Offer } from './implementations.js';
import { rankByPreference } from './preferences.js';
import type { Rejection } from './rule-matcher.js';
import type { Steps } from './steps.js';

/** What a parameter asks for: one service, a list of it, or one under each key. */
export interface ParameterNeed {
  readonly form: 'one' | 'list' | 'keyed';
  readonly type: TypeRef;
  readonly key?: unknown;
}

/** A class that answers a need. */
export interface Implementer extends Offer {
  readonly candidate: Candidate;
  readonly mark: ServiceOptions;
  readonly key: unknown;
  /** True when another rule registers it so, and there is nothing to draw in. */
  readonly registered: boolean;
  /** False when a condition is still to be decided. */
  readonly certain: boolean;
  /** The conditions about services of the rules that select it. */
  readonly inherited: Alternatives;
}

const NOT_PREFERRED: Rejection = { code: 'not-preferred', reason: 'another implementation was preferred' };

/** Decides which classes an `addRoots` rule draws in for a need. */
export class DependencyChooser {
  /** The implementations that lost to another, or that are switched off. */
  readonly passedOver = new Map<Candidate, Rejection>();
  readonly #whenDrawn: ReturnType<Conditionals['whenDrawn']> | undefined;

  constructor(
    private readonly rule: Rule,
    private readonly rules: readonly Rule[],
    private readonly implementations: Implementations,
    /** Absent for a catalog, which must serve every environment. */
    private readonly judge: ConditionJudge | undefined,
    conditionals: Conditionals,
  ) {
    this.#whenDrawn = conditionals.isEmpty ? undefined : conditionals.whenDrawn(rule);
  }

  *answersTo(need: ParameterNeed): Steps<Implementer[]> {
    const { implementations } = this;
    const { form, type } = need;
    const pool = (yield* implementations.of(type, form !== 'one')).filter(
      (each) => typeof this.#inheritedBy(each, need) !== 'string',
    );
    const members = (): Candidate[] => pool.filter((each) => !this.#isComposite(each, need));
    const answers = yield* form === 'one' ? this.#choose(need, pool) : this.#answersAmong(need, members());
    for (const { candidate } of answers) rankByPreference(this.rule, candidate, implementations.types);
    return answers;
  }

  /** Applies the ranking. The losers are imported only if syntax cannot judge them. */
  *#choose(need: ParameterNeed, pool: readonly Candidate[]): Steps<Implementer[]> {
    const { implementations } = this;
    const { types } = implementations;
    const tests: Criterion<Candidate>[] = [
      (each) => this.#registrarsOf(each, need).length > 0,
      // The ranking knows only what earlier rules prefer: a class gets this rule's preference once it is drawn in.
      ...this.rule.preferences.map((preference) => (each: Candidate) => {
        const verdict = judge(preference, each, () => types);
        return verdict === undefined ? verdict : verdict === true;
      }),
      ...ranking(pool, {
        preferenceOf: (each) => each.preference,
        isItself: (each) => implementations.isItself(each, need.type),
        // Without types, only `static inject` tells what a class takes.
        isComposite: (each) =>
          each.mayHideFacts && each.description.untyped ? undefined : this.#isComposite(each, need),
        isPrimary: (each) => (each.mayHideFacts ? undefined : each.loaded && this.#isPrimary(each, need)),
      }),
      () => true,
    ];
    // A class for this very member of a generic family comes first, then an open one whose constraints are met.
    const offering = (test: (offer: Offer, candidate: Candidate) => boolean): Candidate[] =>
      pool.filter((each) =>
        implementations.offersOf(each, need.type, false).some((offer) => test(offer, each)),
      );
    const isAdmitted = ({ service, bindings }: Offer, { description }: Candidate): boolean =>
      meetsConstraints(declared(description), bindings, [service], types);
    const pools = argumentsOf(need.type)[0]
      ? [offering(({ service }) => !isOpen(service)), offering(isAdmitted), pool]
      : [pool];
    const chosen = new Map<Candidate, Implementer>();
    let best: Implementer[] = [];
    for (let candidates of pools) {
      for (const test of best[0] ? [] : tests) {
        const open = candidates.filter((each) => test(each) !== false);
        const answers = (yield* this.#answersAmong(need, open)).filter(({ candidate }) => test(candidate));
        // One whose condition may yet fail is drawn in beside the next best.
        for (const answer of answers) if (!answer.certain) chosen.set(answer.candidate, answer);
        if (!answers.some((answer) => answer.certain)) continue;
        best = answers.filter((answer) => answer.certain);
        candidates = [...new Set(best.map(({ candidate }) => candidate))];
        if (candidates.length === 1 || best[0]!.registered) break;
      }
    }
    for (const answer of best) chosen.set(answer.candidate, answer);
    for (const each of pool)
      if (best[0] && !chosen.has(each) && !this.passedOver.has(each))
        this.passedOver.set(each, NOT_PREFERRED);
    return [...chosen.values()];
  }

  *#answersAmong(need: ParameterNeed, candidates: readonly Candidate[]): Steps<Implementer[]> {
    const { implementations, judge } = this;
    const { form, type } = need;
    const isImplementation = (each: Candidate): boolean =>
      form === 'keyed' || need.key !== undefined || !this.#decorates(each, type);
    const loaded = (yield* implementations.load(candidates.filter(isImplementation))).filter(
      isImplementation,
    );
    return loaded.flatMap((candidate) => {
      // The loaded class may prove to fit a filter that syntax could not judge.
      const inherited = this.#inheritedBy(candidate, need);
      if (typeof inherited === 'string') return [];
      const registrars = this.#registrarsOf(candidate, need);
      const isItself = form === 'one' && implementations.isItself(candidate, type);
      return implementations.offersOf(candidate, type, form === 'list').flatMap((offer) =>
        marksFor(offer.service, candidate.ownMarks.services, implementations.types).flatMap(
          (mark): Implementer[] => {
            let key = mark.key ?? undefined;
            if (form === 'keyed' || need.key !== undefined)
              key ??= candidate.ask((registrars[0] ?? this.rule).key) ?? undefined;
            else if (isItself) key = undefined;
            if (form === 'keyed' ? key === undefined : !sameKey(key, need.key)) return [];
            const own = mark.when === undefined ? [] : [mark.when];
            if (judge?.unmet(own, candidate)) return [];
            const conditions = [...own, ...(registrars[0]?.conditions ?? []), ...inherited.flat()];
            const certain = (judge ? aboutServices(conditions) : conditions).length === 0;
            return [
              { ...offer, candidate, mark, key, registered: registrars.length > 0, certain, inherited },
            ];
          },
        ),
      );
    });
  }

  /** The rules that register a class as what is asked for. */
  #registrarsOf(candidate: Candidate, { form, type, key }: ParameterNeed): Rule[] {
    const { implementations } = this;
    const { types } = implementations;
    const matcher = implementations.matcherOf(candidate);
    return this.rules.filter((rule) => {
      if (!registers(rule) || matcher.verdictOf(rule, candidate) !== true) return false;
      const ruled = candidate.ask(rule.key) ?? undefined;
      if (ruled !== undefined && form !== 'keyed' && !sameKey(ruled, key)) return false;
      const services = selectorsOf(rule).flatMap((selector) => selector.services(candidate, types));
      return services.some((service) => fits(type, service, types, [], form === 'list'));
    });
  }

  /** What the conditions of other rules say of a class. One that a rule registers as what is asked for is on. */
  #inheritedBy(candidate: Candidate, need: ParameterNeed): Inherited {
    if (!this.#whenDrawn) return UNCONDITIONAL;
    const isItself = this.implementations.isItself(candidate, need.type);
    const inherited = this.#whenDrawn(candidate, isItself, need.type);
    if (typeof inherited !== 'string') return inherited;
    if (this.#registrarsOf(candidate, need).length > 0) return UNCONDITIONAL;
    this.passedOver.set(candidate, { code: 'condition', reason: inherited });
    return inherited;
  }

  #decorates(candidate: Candidate, type: TypeRef): boolean {
    const { implementations } = this;
    if (implementations.isItself(candidate, type)) return false;
    const supertypes = implementations.supertypesOf(candidate);
    return wrappedAmong(supertypes, implementations.parametersOf(candidate), implementations.types).some(
      (each) => isAssignable(each, type, implementations.types),
    );
  }

  #isComposite(candidate: Candidate, { type, key }: ParameterNeed): boolean {
    const { implementations } = this;
    return takesListOf(type, key, implementations.parametersOf(candidate), implementations.types);
  }

  /** A class may be primary for one of its services or keys, and not for another. */
  #isPrimary(candidate: Candidate, { type, key }: ParameterNeed): boolean {
    const { implementations } = this;
    return implementations
      .offersOf(candidate, type, false)
      .flatMap(({ service }) => marksFor(service, candidate.ownMarks.services, implementations.types))
      .some((mark) => mark.primary && sameKey(mark.key ?? key, key));
  }
}
