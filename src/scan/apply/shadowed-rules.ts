import { labelOf } from '../../model/declaration.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import { sameData } from '../../model/plain-data.js';
import type { ClassRegistration, Origin } from '../../model/registration.js';
import { sameServiceAndKey } from '../../model/same-service.js';
import type { Class } from '../../model/service.js';
import { isWrittenWider, namesExactly } from '../rules/breadth.js';
import { Candidate } from '../rules/candidate.js';
import { heldBy } from '../rules/conditions.js';
import type { Rule } from '../rules/scan-plan.js';
import { selectorsOf } from '../rules/selectors.js';
import type { Proposal, RuleProposals } from './proposals.js';
import type { ScanRun } from './scan-run.js';

/** A class that another rule took first, and the settings that it therefore goes without. */
export interface Loss {
  readonly candidate: Candidate;
  readonly winner: string;
  readonly settings: readonly (string | false)[];
}

/** `keepsSetting` when the rule has other classes that need the setting. */
export function shadowWarning(
  rule: Rule,
  losses: readonly Loss[],
  keepsSetting = false,
): ScanwireError | undefined {
  const real = losses.filter(({ settings }) => settings.some(Boolean));
  if (!real[0]) return undefined;
  const lines = real.map(
    ({ candidate, winner, settings }) =>
      `${labelOf(candidate.description)} was taken by ${winner}, and goes without ${settings.filter(Boolean).join(' and ')}.`,
  );
  const { number, call } = rule;
  const message = withHints(
    `Rule ${number} (${call}) comes too late: the first rule to take a class decides its settings.`,
    ...[...new Set(lines)].slice(0, 3),
    'Put the narrower rule first, and give it all the settings that its classes need.',
    `If this is meant, ${keepsSetting ? `leave the class out of rule ${number} with except()` : `remove the setting from rule ${number}`}.`,
  );
  const { class: type, file, line } = real[0].candidate;
  return new ScanwireError('shadowed-rule', message, { rule: number, class: type, file, line });
}

/** Warns when a rule's condition or settings have no effect, because an earlier rule has registered its classes. */
export function shadowedRule(own: RuleProposals, run: ScanRun): ScanwireError | undefined {
  const { rule, proposals } = own;
  const lost = proposals.filter((proposal) => run.declined.has(proposal));
  if (rule.strategy === 'skip' || lost.length + rule.conditions.length === 0) return undefined;
  const winners = new Winners(own, run);
  return lostCondition(own, winners) ?? lostSettings(own, lost, winners);
}

/** The registration that has a class, and the rule that made it. */
interface Winner {
  readonly registration: ClassRegistration;
  readonly rule: Rule;
  readonly label: string;
  readonly isOfSameScan: boolean;
}

/** Who has registered the classes of one rule, in this scan or an earlier one. */
class Winners {
  readonly #byClass = new Map<unknown, ClassRegistration[]>();
  readonly #isWider = new Map<Rule, boolean>();

  constructor(
    private readonly own: RuleProposals,
    readonly run: ScanRun,
  ) {
    for (const each of run.transaction.services)
      if (each.kind === 'class' && each.origin && !each.origin.drawnBy)
        append(this.#byClass, each.class, each);
  }

  /** The class as it is registered, if it is. A rule that is switched off has not imported it. */
  registered(candidate: Candidate): Candidate | undefined {
    if (candidate.loaded) return this.#byClass.has(candidate.class) ? candidate : undefined;
    const { types } = this.run.transaction;
    const descriptions = [...this.#byClass.keys()].map((type) => types.describe(type as Class));
    const same = descriptions.find((each) => each?.id === candidate.description.id);
    return same && new Candidate(same);
  }

  of(candidate: Candidate, wanted: Pick<ClassRegistration, 'service' | 'key'>): Winner | undefined {
    const { transaction, id } = this.run;
    const registration = this.#byClass
      .get(candidate.class)
      ?.find((each) => sameServiceAndKey(each, wanted, transaction.types));
    const rule = registration && this.#ruleOf(registration.origin!);
    if (!rule || rule === this.own.rule) return undefined;
    const isOfSameScan = registration.origin!.scan === id;
    return { registration, rule, isOfSameScan, label: isOfSameScan ? `rule ${rule.number}` : 'another scan' };
  }

  /** Whether the rule is wider than the winner, and so is meant to lose some of its classes. */
  isWiderThan({ rule: other, registration: { origin } }: Winner): boolean {
    const { rule, choice } = this.own;
    if (!this.#isWider.has(other)) {
      const isWinners = (each: ClassRegistration): boolean =>
        each.origin!.scan === origin!.scan && each.origin!.rule === origin!.rule;
      const theirs = [...this.#byClass].filter(([, each]) => each.some(isWinners));
      const ours = new Set<unknown>(
        [...choice.chosen, ...choice.switchedOff].map((each) => each.description.value),
      );
      const hasMore = ours.size > theirs.length && theirs.every(([type]) => ours.has(type));
      this.#isWider.set(other, hasMore || isWrittenWider(rule, other));
    }
    return this.#isWider.get(other)!;
  }

  #ruleOf({ scan, rule }: Origin): Rule | undefined {
    const { id, transaction } = this.run;
    const scans = heldBy(transaction.services)?.scans;
    const rules =
      scan === id ? [...this.own.selection.rules.keys()] : scans?.find((each) => each.id === scan)?.rules;
    return (rules as readonly Rule[] | undefined)?.find(({ number }) => number === rule);
  }
}

/**
 * A `when()` has no effect if an earlier rule without one registers the same classes. That is a warning even when
 * the condition is false, since that is when a fake that was meant for tests reaches production.
 */
function lostCondition(
  { rule, choice, selection }: RuleProposals,
  winners: Winners,
): ScanwireError | undefined {
  // Its condition may be there for what else the rule does.
  if (rule.conditions.length === 0 || rule.key || rule.preferences[0] || rule.strategy) return undefined;
  const fitting = [...choice.chosen, ...choice.switchedOff];
  const losses: Loss[] = [];
  // A class that it names is lost by itself. The others count only if it has lost all, a failed plugin's too.
  let hasLostAll = selection.failures.length === 0;
  for (const each of fitting) {
    const isNamed = namesExactly(rule, each);
    const candidate = (isNamed || hasLostAll) && winners.registered(each);
    const winner = candidate && unconditionalWinner(rule, candidate, winners);
    if (winner && ((isNamed && !namesExactly(winner.rule, each)) || !winners.isWiderThan(winner)))
      losses.push({ candidate, winner: winner.label, settings: ['when()'] });
    else hasLostAll = false;
  }
  const counted = losses.filter(({ candidate }) => hasLostAll || namesExactly(rule, candidate));
  return shadowWarning(rule, counted, !hasLostAll);
}

/** The earlier rule without a condition that registers a class as this rule would. */
function unconditionalWinner(rule: Rule, candidate: Candidate, winners: Winners): Winner | undefined {
  const { types } = winners.run.transaction;
  const services = selectorsOf(rule).flatMap((selector) => selector.services(candidate, types));
  // A class may well be known as itself everywhere, and serve an interface only under the condition.
  const served = services.filter((service) => service !== candidate.class || services.length === 1);
  const keys = [undefined, ...candidate.ownMarks.services.map(({ key }) => key ?? undefined)];
  return served
    .flatMap((service) => keys.flatMap((key) => winners.of(candidate, { service, key }) ?? []))
    .find(
      (each) =>
        each.rule.conditions.length === 0 &&
        (rule.call === 'addClasses' || each.rule.call === rule.call) &&
        (!each.isOfSameScan || each.rule.number < rule.number),
    );
}

/** A wide rule after a narrow one is meant to lose some classes, so most settings count only for one that is no wider. */
function lostSettings(
  { rule, proposals, choice, selection }: RuleProposals,
  lost: readonly Proposal[],
  winners: Winners,
): ScanwireError | undefined {
  const applied = proposals.filter((proposal) => !winners.run.declined.has(proposal));
  const usedArguments = new Set(applied.flatMap(({ registration }) => Object.keys(registration.args ?? {})));
  const losers = new Set(lost.map(({ candidate }) => candidate));
  const isIdle =
    choice.chosen.every((each) => losers.has(each)) &&
    choice.switchedOff.length + selection.failures.length === 0;
  let keepsSetting = false;

  const losses = lost.flatMap(({ candidate, registration }): Loss | [] => {
    const winner = winners.of(candidate, registration);
    if (!winner) return [];
    const { args = {}, lifetime, eager, decorators } = registration;
    const won = winner.registration;
    // Behind a rule with a condition, one that is as wide stands ready for when that fails.
    const isFallback = winner.rule.conditions.length > 0 && !isWrittenWider(winner.rule, rule);
    const isMeantForIt =
      (namesExactly(rule, candidate) && !namesExactly(winner.rule, candidate)) ||
      (isIdle && !isFallback && !winners.isWiderThan(winner));
    const isLost = (name: string): boolean =>
      !sameData(args[name], won.args?.[name]) &&
      (isMeantForIt || !(isFallback || usedArguments.has(name) || name in (won.args ?? {})));
    const ofRule = [
      Boolean(rule.lifetime) && lifetime !== won.lifetime && `the ${lifetime} lifetime`,
      Boolean(eager && !won.eager) && 'eager()',
      Boolean(rule.orderBy) && winner.isOfSameScan && 'orderBy()',
    ];
    // A decorator may be a guard, so even one class that goes without it is a mistake.
    const lacksLayer = decorators.some(
      (layer) => !won.decorators.some((other) => other.class === layer.class && other.wrap === layer.wrap),
    );
    const settings = [lacksLayer && 'decoratedBy()', ...(isMeantForIt ? ofRule : [])];
    keepsSetting ||= !isIdle && settings.some(Boolean);
    const ofArguments = Object.keys(args).map((name) => isLost(name) && `the argument "${name}"`);
    return { candidate, winner: winner.label, settings: [...ofArguments, ...settings] };
  });
  return shadowWarning(rule, losses, keepsSetting);
}
