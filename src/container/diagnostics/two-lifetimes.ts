import { ScanwireError, withHints } from '../../model/errors.js';
import type { ClassRegistration, Registration } from '../../model/registration.js';
import { nameOf } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import { classLabel } from '../collection/labels.js';
import { isLater, isWider, sameArguments, withOtherLifetime } from '../collection/one-instance.js';
import { innermost } from '../plan/plan-node.js';
import type { PlanNode } from '../plan/plan-node.js';

/** A class that two rules give different lifetimes is two objects, where its consumers expect to share one. */
export function twoLifetimes(
  _: unknown,
  contents: CollectionState,
  nodes: readonly PlanNode[],
): ScanwireError[] {
  if (contents.scans.length === 0) return [];
  const doubled = nodes.flatMap(({ registration, decoration }) =>
    registration && !decoration && withOtherLifetime(registration, contents).length > 0
      ? (registration as ClassRegistration)
      : [],
  );
  if (!doubled[0]) return [];
  const taken = new Set(
    nodes.flatMap(({ edges, inner }) => edges.map(({ to }) => to !== inner && innermost(to).registration)),
  );
  /** A wide rule may well make a second object that nothing takes. */
  const isSpare = (wide: Registration, narrow: Registration): unknown =>
    !taken.has(wide) &&
    isWider(wide, narrow) &&
    (narrow.origin!.defaultLifetime ?? isLater(wide, narrow, contents));
  const isHarmless = (one: ClassRegistration, other: ClassRegistration): unknown =>
    (one.args && other.args && !sameArguments(one.args, other.args)) ||
    isSpare(one, other) ||
    isSpare(other, one);
  const place = ({ lifetime, service, origin }: Registration): string =>
    `${lifetime} as ${nameOf(service)} (rule ${origin!.rule})`;
  const left = new Set(doubled.reverse());
  return doubled.flatMap((one) => {
    const other =
      left.delete(one) &&
      withOtherLifetime(one, contents).find((each) => !isHarmless(one, each) && left.delete(each));
    if (!other) return [];
    const message = withHints(
      `${classLabel(one.class!, contents.types)} is ${place(one)} and ${place(other)}, and so two objects.`,
      'Give it all its services in one rule, and keep it out of the other with except(). If that is meant, give one a key.',
    );
    return new ScanwireError('shadowed-rule', message, { class: one.class, rule: other.origin!.rule });
  });
}

/** A rule's `eager` moves to the registration by hand that makes its class, where only a singleton can honour it. */
export function lostEagerness(_: unknown, { registrations, scans, index }: CollectionState): ScanwireError[] {
  if (scans.length === 0) return [];
  return registrations
    .filter(({ eager, origin, lifetime }) => eager && !origin && lifetime !== 'singleton')
    .filter((each) => index.family(each.service, each.key).at(-1) === each)
    .map(({ service, lifetime }) => {
      const message = withHints(
        `${nameOf(service)} is scanned as eager, but is ${lifetime} by hand, so the build would not create it.`,
        'Register it as a singleton. If that is meant, keep it out of its rule with except().',
      );
      return new ScanwireError('shadowed-rule', message, { class: service });
    });
}
