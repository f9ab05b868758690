import { labelOf } from '../../model/declaration.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import { sameData } from '../../model/plain-data.js';
import { sameKey } from '../../model/registration.js';
import type { ClassRegistration, Registrations } from '../../model/registration.js';
import { sameType } from '../../model/wrapping.js';
import { shadowWarning } from '../select/shadowed-rules.js';
import type { Proposal, RuleProposals } from './proposals.js';
import type { ScanRun } from './scan-run.js';

/** A warning when a rule has selected classes, and its `as…` calls give none of them a service. */
export function servesNothing({ rule, proposals, skips }: RuleProposals): ScanwireError | undefined {
  if (rule.optional || proposals.length > 0 || !skips.some(({ code }) => code === 'no-service'))
    return undefined;
  const message = withHints(
    `Rule ${rule.number} (${rule.call}) registers nothing, since none of its classes gets a service.`,
    ...skips.slice(0, 3).map(({ description, reason }) => `${labelOf(description)}: ${reason}.`),
    'Change its as…() call, or add .optional().',
  );
  const { file, line } = skips[0]!.description;
  return new ScanwireError('idle-rule', message, { rule: rule.number, file, line });
}

/**
 * A warning when another rule got to a rule's classes first, under some service of each, and so its settings are lost there. A broad rule
 * after a narrow one loses only some of its classes, as it is meant to.
 */
export function shadowedRule({ rule, proposals }: RuleProposals, run: ScanRun): ScanwireError | undefined {
  const own = proposals.filter(({ origin }) => !origin.drawnBy);
  const lost = own.filter((proposal) => run.declined.has(proposal));
  if (lost.length === 0 || rule.strategy === 'skip' || (rule.optional && rule.args.length === 0))
    return undefined;
  const held = new Map<unknown, ClassRegistration[]>();
  for (const each of run.transaction.services as Registrations)
    if (each.kind === 'class' && each.origin) append(held, each.class, each);
  const applied = proposals.filter((proposal) => !run.declined.has(proposal));
  const usedArguments = new Set(applied.flatMap(({ registration }) => Object.keys(registration.args ?? {})));
  const losers = new Set(lost.map(({ candidate }) => candidate));
  const isIdle = own.every(({ candidate }) => losers.has(candidate));

  const dropped = (proposal: Proposal, winner: ClassRegistration): (string | false)[] => {
    const { args = {}, lifetime, eager, decorators } = proposal.registration;
    const isLost = (name: string): boolean =>
      !sameData(args[name], winner.args?.[name]) &&
      (isIdle || !(usedArguments.has(name) || name in (winner.args ?? {})));
    const ofArguments = Object.keys(args).map((name) => isLost(name) && `the argument "${name}"`);
    const lacksLayer = decorators.some(
      (layer) => !winner.decorators.some((other) => other.class === layer.class && other.wrap === layer.wrap),
    );
    const ofRule = [
      Boolean(rule.lifetime) && lifetime !== winner.lifetime && `the ${lifetime} lifetime`,
      Boolean(eager && !winner.eager) && 'eager()',
      Boolean(rule.orderBy) && winner.origin!.scan === run.id && 'orderBy()',
    ];
    // A class that goes without its guard is a mistake, however many others got theirs.
    return [...ofArguments, lacksLayer && 'decoratedBy()', ...(isIdle ? ofRule : [])];
  };
  const losses = lost.flatMap((proposal) => {
    const {
      candidate,
      registration: { class: type, key, service },
    } = proposal;
    const winner = held
      .get(type)
      ?.find((each) => sameKey(each.key, key) && sameType(each.service, service, run.transaction.types));
    if (!winner) return [];
    const { scan, rule: first } = winner.origin!;
    return {
      candidate,
      winner: scan === run.id ? `rule ${first}` : 'another scan',
      settings: dropped(proposal, winner),
    };
  });
  return shadowWarning(rule, losses);
}
