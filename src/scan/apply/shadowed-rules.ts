import { labelOf } from '../../model/declaration.js';
import type { ScanwireError } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import { sameData } from '../../model/plain-data.js';
import type { ClassRegistration, Decoration } from '../../model/registration.js';
import { sameServiceAndKey } from '../../model/same-service.js';
import { isWrittenWider, namesExactly } from '../rules/breadth.js';
import { Candidate } from '../rules/candidate.js';
import { heldBy } from '../rules/conditions.js';
import type { Rule } from '../rules/scan-plan.js';
import { selectorsOf } from '../rules/selectors.js';
import { ruleError } from '../select/problems.js';
import { crossedCondition, decoratorLeftOff } from './crossed-conditions.js';
import type { RuleProposals } from './proposals.js';
import type { ScanRun } from './scan-run.js';

type Settings = Partial<Pick<ClassRegistration, 'args' | 'lifetime' | 'eager' | 'decorators'>>;

/** A class that another rule took first. */
interface Loss {
  readonly candidate: Candidate;
  /** Absent for a decorator that an earlier scan, or a call by hand, has applied. */
  readonly winner: Rule | undefined;
  /** What the rule asked for, and what the class has. Absent where only the rule's condition is at stake. */
  readonly wanted?: Settings;
  readonly got?: Settings;
}

/** Warns when an earlier rule has a say in this one that may not be meant. */
export function shadowedRule(own: RuleProposals, run: ScanRun): ScanwireError | undefined {
  return lostSettings(own, run) ?? crossedCondition(own, run);
}

/** Warns when a rule's condition or settings have no effect, because an earlier rule has registered its classes. */
function lostSettings(own: RuleProposals, run: ScanRun): ScanwireError | undefined {
  const { rule, proposals, choice, selection } = own;
  const lost = proposals.filter((proposal) => run.declined.has(proposal));
  const hasSettings = rule.lifetime ?? rule.eager ?? rule.orderBy ?? rule.args[0] ?? rule.decorators[0];
  if (rule.strategy === 'skip' || !(rule.conditions.length > 0 || (hasSettings && lost[0]))) return undefined;
  const { services, types } = run.transaction;
  const rulesByScan = new Map(heldBy(services)?.scans.map(({ id, rules }) => [id, rules as readonly Rule[]]));
  rulesByScan.set(run.id, [...selection.rules.keys()]);
  const taken = new Map<unknown, [ClassRegistration, Rule][]>();
  for (const each of services) {
    const winner = rulesByScan.get(each.origin?.scan as object)?.[each.origin!.rule - 1];
    // A rule that is switched off has not imported its classes, and knows them only by their ids.
    if (each.kind === 'class' && winner && winner !== rule && !each.origin!.drawnBy)
      for (const key of [each.class, types.describe(each.class)?.id]) append(taken, key, [each, winner]);
  }
  const takersOf = ({ description }: Candidate): [ClassRegistration, Rule][] =>
    taken.get(description.value ?? description.id) ?? [];

  const ofSettings = lost.flatMap(({ candidate, registration: wanted }): Loss | [] => {
    const [got, winner] = takersOf(candidate).find(([each]) => sameServiceAndKey(each, wanted, types)) ?? [];
    return got
      ? { candidate, winner, got, wanted: { ...wanted, lifetime: rule.lifetime && wanted.lifetime } }
      : [];
  });
  // This is a warning even when the condition is false: that is when a fake for tests would reach production.
  const lostCondition = (candidate: Candidate): Loss | [] => {
    const [, winner] =
      takersOf(candidate).find(([got, other]) => {
        const isLater = got.origin!.scan === run.id && other.number > rule.number;
        if (isLater || other.conditions.length > 0 || (rule.call === 'addRoots' && other.call !== rule.call))
          return false;
        const loaded = candidate.loaded ? candidate : new Candidate(types.describe(got.class)!);
        const all = selectorsOf(rule).flatMap((selector) => selector.services(loaded, types));
        // A class may well be known as itself everywhere, and serve an interface only under the condition.
        const served = all.filter((service) => service !== got.class || all.length === 1);
        return (
          !other.key && served.some((service) => sameServiceAndKey(got, { service, key: got.key }, types))
        );
      }) ?? [];
    return winner ? { candidate, winner } : [];
  };
  // Its condition may be there for what else the rule does.
  const isAtStake = rule.conditions.length > 0 && !(rule.key || rule.preferences[0] || rule.strategy);
  const ofCondition = isAtStake ? [...choice.chosen, ...choice.switchedOff].flatMap(lostCondition) : [];
  const applied = rule.args[0] ? proposals.filter((proposal) => !run.declined.has(proposal)) : [];
  const usedArguments = applied.flatMap(({ registration }) => Object.keys(registration.args ?? {}));
  return shadowWarning(own, ofCondition) ?? shadowWarning(own, ofSettings, usedArguments);
}

/** Warns when other rules had applied all the classes of an `addDecorators` rule. `layers` are theirs, by class. */
export function shadowedDecorators(
  own: RuleProposals,
  layers: readonly (Decoration | undefined)[],
): ScanwireError | undefined {
  const { rule, settings, selection } = own;
  const leftOff = decoratorLeftOff(own);
  if (leftOff ?? !layers.every(Boolean)) return leftOff;
  const losses = settings.map(({ candidate, args, lifetime }, at): Loss => {
    const [winner] =
      [...selection.rules].find(
        ([other, { chosen }]) => other.call === rule.call && other !== rule && chosen.includes(candidate),
      ) ?? [];
    const wanted = { args, lifetime: candidate.ownMarks.lifetime ? undefined : lifetime };
    return { candidate, winner, got: layers[at], wanted };
  });
  return shadowWarning(own, losses);
}

/**
 * A wide rule after a narrow one is meant to lose some classes. So most settings count only for a class that the
 * rule names, or if it has lost all its classes to rules that are no narrower. `usedArguments` reach other classes.
 */
function shadowWarning(
  { rule, choice, selection }: RuleProposals,
  losses: readonly Loss[],
  usedArguments: readonly string[] = [],
): ScanwireError | undefined {
  const size = choice.chosen.length + choice.switchedOff.length;
  const hasLostAll =
    new Set(losses.map(({ candidate }) => candidate)).size === size && !selection.failures[0];
  const fallbackOf = new Set<Rule | undefined>();
  const widerThan = new Set<Rule | undefined>();
  for (const other of new Set(losses.flatMap(({ winner }) => winner ?? []))) {
    // Behind a rule with a condition, one that is as wide stands ready for when that fails.
    if (other.conditions.length > 0 && !isWrittenWider(other, rule)) fallbackOf.add(other);
    const otherSize = selection.rules.get(other)?.chosen.length ?? size;
    if (otherSize === size ? isWrittenWider(rule, other) : otherSize < size) widerThan.add(other);
  }
  const lines = new Map<string, Candidate>();
  let isOnlyArguments = true;
  for (const { candidate, winner, wanted, got = {} } of losses) {
    const isFallback = fallbackOf.has(winner);
    const counts =
      (winner && namesExactly(rule, candidate) && !namesExactly(winner, candidate)) ||
      (hasLostAll && !isFallback && !widerThan.has(winner));
    const { args = {}, lifetime, eager, decorators = [] } = wanted ?? {};
    const isLost = (name: string): boolean =>
      !sameData(args[name], got.args?.[name]) &&
      (counts || !(isFallback || usedArguments.includes(name) || name in (got.args ?? {})));
    const isMissing = (layer: Decoration): boolean =>
      !got.decorators!.some((other) => other.class === layer.class && other.wrap === layer.wrap);
    const isOwnScan = selection.rules.has(winner!);
    const ofRule = [
      // A decorator may be a guard, so even one class that goes without it is a mistake.
      decorators.some(isMissing) && 'decoratedBy()',
      ...(counts
        ? [
            !wanted && 'when()',
            lifetime && lifetime !== got.lifetime && `the ${lifetime} lifetime`,
            eager && !got.eager && 'eager()',
            wanted?.decorators && rule.orderBy && isOwnScan && 'orderBy()',
          ]
        : []),
    ].filter(Boolean);
    const settings = [
      ...Object.keys(args)
        .filter(isLost)
        .map((name) => `the argument "${name}"`),
      ...ofRule,
    ];
    if (ofRule[0]) isOnlyArguments = false;
    const taker = isOwnScan ? `rule ${winner!.number}` : winner ? 'another scan' : 'an earlier call';
    if (settings[0])
      lines.set(
        `${labelOf(candidate.description)} was taken by ${taker}, and goes without ${settings.join(' and ')}.`,
        candidate,
      );
  }
  const [first] = lines.values();
  if (!first) return undefined;
  const { value, file, line } = first.description;
  const hints = [
    ...[...lines.keys()].slice(0, 3),
    'Put the narrower rule first, with all the settings that its classes need.',
    `If this is meant, ${hasLostAll || isOnlyArguments ? `remove the setting from rule ${rule.number}` : `leave the class out of rule ${rule.number} with except()`}.`,
  ];
  const trouble = 'comes too late: the first rule to take a class decides its settings';
  return ruleError('shadowed-rule', rule, trouble, hints, { class: value, file, line });
}
