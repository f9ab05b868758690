import { labelOf } from '../../model/declaration.js';
import type { ScanwireError } from '../../model/errors.js';
import { nameOf } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import { TypeTable } from '../../model/type-table.js';
import { sameType } from '../../model/wrapping.js';
import { namesExactly } from '../rules/breadth.js';
import { Candidate } from '../rules/candidate.js';
import type { Rule } from '../rules/scan-plan.js';
import type { ConditionalRule } from '../select/conditional-rules.js';
import { ruleError } from '../select/problems.js';
import type { RuleProposals } from './proposals.js';
import type { ScanRun } from './scan-run.js';

/**
 * Warns where it is open whether an earlier rule's condition is meant for this rule too: it would cost a class a
 * service that it says nothing of, or this rule, which only overlaps it, gives the very service that it holds back.
 */
export function crossedCondition(own: RuleProposals, run: ScanRun): ScanwireError | undefined {
  const { rule, choice, selection } = own;
  const { conditionalRules } = selection;
  const isOff = conditionalRules.find((each) => each.rule === rule)?.unmet;
  const earlier = conditionalRules.filter(
    (each) => each.concerns(rule) && !(selection.rules.has(each.rule) && each.rule.number >= rule.number),
  );
  if (isOff || !earlier.some(({ unmet, open }) => unmet ?? open[0])) return undefined;
  const { services, types } = run.transaction;
  const whose = (other: ConditionalRule): string =>
    `rule ${other.rule.number}${selection.rules.has(other.rule) ? '' : ' of an earlier scan'}`;
  const isAmong = (all: readonly Service[], service: Service): boolean =>
    all.some((each) => sameType(each, service, types));
  const servedOtherwise = ({ description }: Candidate): Service[] =>
    [...services].flatMap((each) => {
      const isOwn = each.origin?.scan === run.id && each.origin.rule === rule.number;
      return each.class && each.class === description.value && !isOwn ? [each.service] : [];
    });

  for (const candidate of [...choice.switchedOff, ...choice.inherited.keys()]) {
    const deciding = earlier.filter((each) => each.fits(candidate));
    // A rule with no service or key of its own is about the class as a whole.
    const isWhole = ({ rule: { key, selectors } }: ConditionalRule): boolean =>
      !key && selectors.every(({ selfOnly }) => selfOnly);
    if (!deciding[0] || deciding.some(isWhole)) continue;
    const covered = deciding.flatMap((each) => interfacesGiven(each.rule, candidate, types));
    const lost = interfacesGiven(rule, candidate, types).find(
      (service) => !isAmong(covered, service) && !isAmong(servedOtherwise(candidate), service),
    );
    if (!lost) continue;
    const trouble = `would lose ${labelOf(candidate.description)} as ${nameOf(lost)} to the condition of ${whose(deciding[0])}, which gives it another service`;
    return undecided(rule, candidate, trouble, `register it as ${nameOf(lost)}`);
  }

  // A rule that takes only some of the other's classes, or has a condition or key of its own, is its other side.
  const isOverlap = (other: ConditionalRule): boolean =>
    !!other.unmet && !other.rule.key && choice.chosen.some((each) => other.fits(each) === false);
  const overlapping = rule.conditions.length > 0 || rule.key ? [] : earlier.filter(isOverlap);
  for (const other of overlapping) {
    for (const candidate of choice.chosen) {
      if (!other.fits(candidate) || namesExactly(rule, candidate)) continue;
      if (earlier.some((each) => each.fits(candidate) && each.takes(candidate))) continue;
      const held = interfacesGiven(other.rule, candidate, types);
      const given = interfacesGiven(rule, candidate, types).find(
        (service) => isAmong(held, service) && !isAmong(servedOtherwise(candidate), service),
      );
      if (!given) continue;
      const trouble = `registers ${labelOf(candidate.description)} as ${nameOf(given)}, though ${whose(other)} switches that off: ${other.unmet}`;
      return undecided(rule, candidate, trouble, `register it as ${nameOf(given)}`);
    }
  }
  return undefined;
}

/**
 * `when(false)` also says that a decorator is applied elsewhere. So it is open whether it is meant for the wider
 * `addDecorators` rule of a later scan.
 */
export function decoratorLeftOff({ rule, choice, selection }: RuleProposals): ScanwireError | undefined {
  if (selection.conditionalRules.find((each) => each.rule === rule)?.unmet) return undefined;
  const off = selection.conditionalRules.filter(
    ({ rule: other }) =>
      other.call === rule.call && other.conditions.includes(false) && !selection.rules.has(other),
  );
  const isApplied = (candidate: Candidate): boolean =>
    [...selection.rules].some(([{ call }, { chosen }]) => call === rule.call && chosen.includes(candidate));
  const lost = choice.switchedOff.find((one) => off.some((each) => each.fits(one)) && !isApplied(one));
  const trouble = `would lose ${lost && labelOf(lost.description)} to the when(false) of an earlier scan`;
  return lost && undecided(rule, lost, trouble, 'apply it');
}

function undecided(rule: Rule, { description }: Candidate, trouble: string, remedy: string): ScanwireError {
  const { value, file, line, name } = description;
  const hints = [
    `If the condition is meant for it, leave ${name} out of rule ${rule.number} with except().`,
    `If not, ${remedy} in an earlier rule that names it, as c.named('${name}') does.`,
  ];
  return ruleError('shadowed-rule', rule, trouble, hints, { class: value, file, line });
}

/** What a rule registers a class as, apart from itself. */
function interfacesGiven({ selectors }: Rule, candidate: Candidate, known: TypeTable): Service[] {
  const [subject, types] = candidate.loaded ? [candidate, known] : standInFor(candidate);
  const found = selectors.flatMap((selector) => {
    try {
      return selector.services(subject, types);
    } catch {
      // A function of the user's may need the real class, and has no reason to expect one that is switched off.
      return [];
    }
  });
  return found.filter((each) => each !== subject.class);
}

/** A class that is switched off is not imported, so an empty one with its declared types stands in. */
function standInFor({ description }: Candidate): [Candidate, TypeTable] {
  const value = class {};
  const described = new Proxy(description, {
    get: (real, name): unknown => (name === 'value' ? value : Reflect.get(real, name)),
  });
  const types = new TypeTable();
  types.learnClass(described);
  return [new Candidate(described), types];
}
