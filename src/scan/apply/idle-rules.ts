import { labelOf } from '../../model/declaration.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { append } from '../../model/lists.js';
import { sameData } from '../../model/plain-data.js';
import type { ClassRegistration } from '../../model/registration.js';
import { sameServiceAndKey } from '../../model/same-service.js';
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
 * Warns when a rule's settings have no effect, because an earlier rule has registered its classes. A broad rule
 * after a narrow one is meant to lose some classes, so most settings count only when it has lost them all.
 */
export function shadowedRule({ rule, proposals }: RuleProposals, run: ScanRun): ScanwireError | undefined {
  const own = proposals.filter(({ origin }) => !origin.drawnBy);
  const lost = own.filter((proposal) => run.declined.has(proposal));
  if (lost.length === 0 || rule.strategy === 'skip' || (rule.optional && rule.args.length === 0))
    return undefined;
  const { services, types } = run.transaction;
  const scanned = new Map<unknown, ClassRegistration[]>();
  for (const each of services) if (each.kind === 'class' && each.origin) append(scanned, each.class, each);
  const applied = proposals.filter((proposal) => !run.declined.has(proposal));
  const usedArguments = new Set(applied.flatMap(({ registration }) => Object.keys(registration.args ?? {})));
  const losers = new Set(lost.map(({ candidate }) => candidate));
  const isIdle = own.every(({ candidate }) => losers.has(candidate));

  const lostSettings = (proposal: Proposal, winner: ClassRegistration): (string | false)[] => {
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
    // A decorator may be a guard, so even one class that goes without it is a mistake.
    return [...ofArguments, lacksLayer && 'decoratedBy()', ...(isIdle ? ofRule : [])];
  };
  const losses = lost.flatMap((proposal) => {
    const { candidate, registration } = proposal;
    const winner = scanned.get(candidate.class)?.find((each) => sameServiceAndKey(each, registration, types));
    if (!winner) return [];
    const { scan, rule: first } = winner.origin!;
    return {
      candidate,
      winner: scan === run.id ? `rule ${first}` : 'another scan',
      settings: lostSettings(proposal, winner),
    };
  });
  return shadowWarning(rule, losses);
}
