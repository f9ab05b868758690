import { fits } from '../../model/assignability.js';
import type { ConditionData } from '../../model/condition.js';
import type { Service } from '../../model/service.js';
import type { Transaction } from '../../model/target.js';
import { unmetByServices } from '../rules/conditions.js';

/** A class, factory method or module that has a `present` or `missing` condition. */
export interface Deferred {
  /** The class, method or module. Its conditions never wait for its own registrations. */
  readonly owner: unknown;
  readonly conditions: readonly ConditionData[];
  /** Absent for a module, which may register anything. */
  readonly provides?: Service;
  /** The owners that must be settled first. */
  readonly follows?: ReadonlySet<unknown>;
  /** Called once, with the reason when a condition failed. */
  settle(unmet: string | undefined): unknown;
}

/**
 * Takes from `deferred` those that can be decided now, and gives a step for each. So that the order of files has no
 * say, each waits for whatever could register the services that it asks about, and all are judged before any step runs.
 */
export function nextRound(deferred: Deferred[], transaction: Transaction): (() => unknown)[] {
  const asksAbout = ({ conditions }: Deferred, { provides }: Deferred): boolean =>
    conditions.some(({ present, missing }) =>
      [present, missing].some((asked) => asked && provides && fits(asked, provides, transaction.types)),
    );
  const awaitsClass = (item: Deferred): boolean =>
    deferred.some((other) => other.owner !== item.owner && asksAbout(item, other));
  const awaitsModule = deferred.some((other) => !other.provides);
  // Where they wait for each other, modules go first, then fallbacks, then all the rest together.
  const tiers: ((item: Deferred) => boolean)[] = [
    (item) => !awaitsModule && !awaitsClass(item),
    (item) => !item.provides && !awaitsClass(item),
    (item) => deferred.some((other) => other.owner === item.owner && asksAbout(item, other)),
    () => true,
  ];
  const free = deferred.filter(
    (item) => !deferred.some((other) => other !== item && item.follows?.has(other.owner)),
  );
  // Modules that depend on each other in a circle are never free. Running them reports the circle.
  const eligible = free.length > 0 ? free : deferred;
  const ready = eligible.filter(tiers.find((tier) => eligible.some(tier))!);
  for (const item of ready) deferred.splice(deferred.indexOf(item), 1);
  return ready.map((item) => {
    const unmet = unmetByServices(item.conditions, transaction.has);
    return () => item.settle(unmet);
  });
}
