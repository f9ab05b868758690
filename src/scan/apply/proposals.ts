import { isAssignable, supertypesOfClass } from '../../model/assignability.js';
import type { Condition } from '../../model/condition.js';
import { declarationHint, labelOf } from '../../model/declaration.js';
import type { ClassDescription } from '../../model/declaration.js';
import type { Parameter } from '../../model/dependency.js';
import { ScanwireError, show, withHints } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import type { ServiceOptions } from '../../model/mark-store.js';
import { NO_DECORATORS, requireLifetime } from '../../model/registration.js';
import type { ClassRegistration, DuplicateStrategy, Lifetime, Origin } from '../../model/registration.js';
import { sameServiceAndKey } from '../../model/same-service.js';
import { nameOf } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import type { Skip, SkipCode } from '../../model/target.js';
import type { TypeTable } from '../../model/type-table.js';
import { directDependencies, sameType, wrappedAmong } from '../../model/wrapping.js';
import type { Candidate } from '../rules/candidate.js';
import { NO_MARK, marksFor } from '../rules/class-marks.js';
import { aboutServices } from '../rules/conditions.js';
import { RuleArguments } from '../rules/rule-arguments.js';
import type { FilledConstructor } from '../rules/rule-arguments.js';
import { registers } from '../rules/scan-plan.js';
import type { Rule } from '../rules/scan-plan.js';
import { MARKED, selectorsOf, servicesOfMark } from '../rules/selectors.js';
import { UNCONDITIONAL } from '../select/conditional-rules.js';
import type { Choice, Selection } from '../select/group-selection.js';
import { rankOf } from '../select/order.js';
import { emptyRule, keepingProblems } from '../select/problems.js';
import { decorationsOf } from './decorated-by.js';
import { RuleReach } from './rule-reach.js';

/** A registration that a rule wants, before conditions and the duplicate strategy have had their say. */
export interface Proposal {
  readonly candidate: Candidate;
  readonly registration: ClassRegistration;
  /** What its origin will say, apart from the run of the scan. */
  readonly origin: Omit<Origin, 'scan' | 'sequence'>;
  readonly strategy: DuplicateStrategy;
  readonly conditions: readonly Condition[];
}

/** A rule's settings, worked out for one class. */
export interface ClassSettings extends FilledConstructor {
  readonly candidate: Candidate;
  readonly lifetime: Lifetime | undefined;
  readonly key?: unknown;
}

/** Works out what each rule of a scan wants, without touching the target. A prepared scan keeps the result. */
export function propose(selection: Selection, types: TypeTable): Map<Rule, RuleProposals> {
  const all = new Map<Rule, RuleProposals>();
  for (const [rule, choice] of selection.rules)
    if (registers(rule) || rule.call === 'addDecorators')
      all.set(rule, new RuleProposals(rule, choice, selection, types));
  const byClass = new Map<unknown, Proposal[]>();
  for (const { proposals } of all.values())
    for (const each of proposals) append(byClass, each.candidate.class, each);
  for (const each of all.values()) {
    each.drawIn(byClass);
    // The class that takes an argument may belong to a plugin that failed.
    if (selection.failures.length === 0) each.checkArguments(all.size > 1);
  }
  // intercept() judges a class by all its services, when the first of them is added.
  for (const proposals of byClass.values()) {
    if (proposals.length < 2) continue;
    const services = proposals.map(({ registration }) => registration.service);
    for (const { origin } of proposals) Object.assign(origin, { services });
  }
  return all;
}

export class RuleProposals {
  readonly settings: ClassSettings[];
  /** In order of selector, class and service, and then what is drawn in. */
  readonly proposals: Proposal[] = [];
  readonly skips: Skip[] = [];
  /** The classes that were kept from a service since they take it, each with that service. */
  readonly decorators = new Map<Candidate, Service>();
  readonly problems: ScanwireError[] = [];
  readonly #arguments: RuleArguments;
  readonly #reach: RuleReach;

  constructor(
    readonly rule: Rule,
    readonly choice: Choice,
    readonly selection: Selection,
    private readonly types: TypeTable,
  ) {
    this.#arguments = new RuleArguments(rule, types);
    this.#reach = new RuleReach(rule, choice.chosen);
    this.settings = choice.chosen.flatMap(
      (candidate) =>
        keepingProblems(this.problems, () => ({
          ...this.#settingsOf(candidate),
          key: candidate.ask(rule.key) ?? undefined,
        })) ?? [],
    );
    if (registers(rule)) this.#proposeChosen();
  }

  /** `byClass` holds what all rules have proposed so far. */
  drawIn(byClass: Map<unknown, Proposal[]>): void {
    for (const { candidate, service, key, mark, by, forList, inherited } of this.choice.drawn) {
      const others = byClass.get(candidate.class) ?? [];
      const isSame = ({ registration, conditions }: Proposal): boolean =>
        conditions.length === 0 && sameServiceAndKey(registration, { service, key }, this.types);
      if (others.some((other) => !other.origin.drawnBy && isSame(other))) continue;
      keepingProblems(this.problems, () => {
        // A class that another rule registers takes that rule's settings here too, so that it stays one instance.
        const twin = others.find((other) => !other.origin.drawnBy || other.origin.rule !== this.rule.number);
        const own = twin ?? this.#proposalOf(this.#settingsOf(candidate), service, mark, false);
        const origin = { ...own.origin, rule: this.rule.number, drawnBy: by, drawnForList: forList };
        const proposal: Proposal = {
          candidate,
          registration: { ...own.registration, service, key, primary: mark.primary },
          origin,
          strategy: 'append',
          conditions: this.#conditionsWith(mark),
        };
        this.#add(proposal, inherited);
        append(byClass, candidate.class, proposal);
      });
    }
  }

  checkArguments(hasOtherRules: boolean): void {
    const { number } = this.rule;
    const { drawn, spareArguments } = this.choice;
    for (const argument of this.problems.length > 0 ? [] : this.#arguments.unused) {
      if (spareArguments.includes(argument)) continue;
      const message = withHints(
        `Rule ${number} was given the argument "${argument}", but none of its classes has a parameter of that name.`,
        drawn.length > 0 &&
          hasOtherRules &&
          'A class that another rule registers, or draws in first, takes the arguments of that rule.',
        declarationHint(this.choice.chosen.map(({ description }) => description)),
      );
      this.problems.push(new ScanwireError('unknown-argument', message, { rule: number, argument }));
    }
  }

  #settingsOf(candidate: Candidate): ClassSettings {
    const { lifetime } = this.rule;
    return {
      candidate,
      ...this.#arguments.fill(candidate),
      lifetime: lifetime && requireLifetime('withLifetime', candidate.ask(lifetime)),
    };
  }

  #proposeChosen(): void {
    const { types, problems } = this;
    const selectors = selectorsOf(this.rule);
    const served = new Map(this.settings.map((settings) => [settings, [] as Service[]]));
    for (const selector of selectors) {
      for (const [settings, done] of served) {
        keepingProblems(problems, () => {
          if (selector === MARKED) assertDistinctMarks(settings.candidate, types);
          for (const service of selector.services(settings.candidate, types)) {
            if (done.some((other) => sameType(other, service, types))) continue;
            done.push(service);
            this.#proposeAs(service, settings);
          }
        });
      }
    }
    for (const [{ candidate }, services] of served) {
      if (services.length > 0) continue;
      const { description } = candidate;
      const bases = description.supertypes.map(({ declaration }) => declaration as ClassDescription);
      const hint = declarationHint([description, ...bases]);
      const reason = selectors.map((selector) => selector.whyNone).join(', and ');
      this.#skip(candidate, 'no-service', hint ? `${reason} (${hint})` : reason);
    }
    const mayBeEmpty = this.choice.mayBeEmpty || this.selection.failures.length > 0;
    if (mayBeEmpty || this.proposals.length + problems.length > 0) return;
    if (!this.skips.some(({ code }) => code === 'no-service')) return;
    // Where all the classes are plugins', the error is theirs.
    const { chosen } = this.choice;
    const { class: type } = chosen.find(({ plugin }) => plugin === undefined) ?? chosen[0]!;
    problems.push(
      emptyRule(this.rule, 'gives none of its classes a service', this.skips, false, { class: type }),
    );
  }

  #proposeAs(service: Service, settings: ClassSettings): void {
    const { candidate, parameters } = settings;
    const wrapped = wrappedAs(service, candidate, parameters, this.types);
    for (const mark of marksFor(service, candidate.ownMarks.services, this.types)) {
      const proposal = this.#proposalOf(settings, service, mark, true);
      if (!wrapped || proposal.registration.key !== undefined)
        this.#add(proposal, this.choice.inherited.get(candidate));
      else {
        const reason = `it takes the ${nameOf(wrapped)} that it implements, ${SO_A_DECORATOR}`;
        this.#skip(candidate, 'decorator', reason);
        this.decorators.set(candidate, wrapped);
      }
    }
  }

  /** Adds a proposal once for each set of conditions that its class inherits. */
  #add(proposal: Proposal, inherited = UNCONDITIONAL): void {
    for (const each of inherited)
      this.proposals.push(
        each[0] ? { ...proposal, conditions: [...proposal.conditions, ...each] } : proposal,
      );
  }

  /** A class that is only drawn in takes the rule's lifetime and arguments, and none of its other settings. */
  #proposalOf(settings: ClassSettings, service: Service, mark: ServiceOptions, isChosen: boolean): Proposal {
    const { rule } = this;
    const { candidate, args } = settings;
    const { ownMarks, preference } = candidate;
    const ofOtherMarks = mark === NO_MARK[0] ? onlyLifetime(ownMarks.services) : undefined;
    const named = mark.lifetime ?? ownMarks.lifetime ?? ofOtherMarks ?? settings.lifetime;
    const lifetime = named ?? 'transient';
    const eager = (isChosen && rule.eager) || mark.eager;
    if (eager && lifetime !== 'singleton') throw notSingleton(candidate, lifetime);
    const decorators =
      isChosen && rule.decorators.length > 0
        ? decorationsOf(candidate, lifetime, this.choice.wrappers, this.#arguments)
        : NO_DECORATORS;
    const key = settings.key ?? mark.key ?? undefined;
    const origin = {
      rule: rule.number,
      reach: isChosen ? this.#reach : undefined,
      preference,
      ordered: rankOf(isChosen ? rule : undefined, candidate) !== undefined,
      defaultLifetime: named ? undefined : (true as const),
      markedLifetime: ownMarks.services.some((each) => each.lifetime),
    };
    return {
      candidate,
      registration: {
        kind: 'class',
        service,
        class: candidate.class,
        lifetime,
        key,
        args,
        primary: mark.primary,
        eager,
        decorators,
      },
      origin,
      strategy: rule.strategy ?? mark.onDuplicate ?? 'append',
      conditions: this.#conditionsWith(mark),
    };
  }

  /** The conditions that are still open: the mark's, and the rule's about services. Selecting has judged the others. */
  #conditionsWith({ when }: ServiceOptions): Condition[] {
    return [...aboutServices(this.rule.conditions), ...(when === undefined ? [] : [when])];
  }

  #skip({ description }: Candidate, code: SkipCode, reason: string): void {
    this.skips.push({ description, rule: this.rule.number, code, reason });
  }
}

const SO_A_DECORATOR = 'so it is a decorator: apply it with decorate() or addDecorators()';

/** The service, or a subtype of it, that the class decorates. `as` counts as implementing. */
function wrappedAs(
  service: Service,
  candidate: Candidate,
  parameters: readonly Parameter[],
  types: TypeTable,
): Service | undefined {
  if (service === candidate.class) return undefined;
  if (directDependencies(parameters).length === 0) return undefined;
  const implemented = [...supertypesOfClass(candidate.class, types), service];
  return wrappedAmong(implemented, parameters, types).find((each) => isAssignable(each, service, types));
}

function onlyLifetime(marks: readonly ServiceOptions[]): Lifetime | undefined {
  const lifetimes = new Set(marks.flatMap((mark) => mark.lifetime ?? []));
  return lifetimes.size === 1 ? [...lifetimes][0] : undefined;
}

function assertDistinctMarks(candidate: Candidate, types: TypeTable): void {
  const seen: { service: Service; key: unknown }[] = [];
  for (const mark of candidate.ownMarks.services) {
    const key = mark.key ?? undefined;
    for (const service of servicesOfMark(mark, candidate, types)) {
      if (seen.some((other) => sameServiceAndKey(other, { service, key }, types))) {
        const headline = `${labelOf(candidate.description)} is marked twice as ${nameOf(service)}${key === undefined ? '' : ` with the key ${show(key)}`}.`;
        throw new ScanwireError(
          'invalid-mark',
          withHints(headline, 'Remove one mark, or give them different keys.'),
          { class: candidate.class, service, key },
        );
      }
      seen.push({ service, key });
    }
  }
}

function notSingleton({ description, class: type }: Candidate, lifetime: Lifetime): ScanwireError {
  return new ScanwireError(
    'invalid-mark',
    `${labelOf(description)} is ${lifetime}, but only a singleton can be eager.`,
    { class: type, lifetime },
  );
}
