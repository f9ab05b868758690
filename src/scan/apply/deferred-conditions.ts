import { fits } from '../../model/assignability.js';
import type { ConditionData } from '../../model/condition.js';
import type { Service } from '../../model/service.js';
import type { Transaction } from '../../model/target.js';
import { unmetByServices } from '../rules/conditions.js';

/** Something whose conditions ask whether other services are registered. */
export interface Waiting {
  /** The class or method. What it registers itself never holds up its own conditions. */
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
 * Takes from `waiting` those that can be decided now, and gives a step for each. All are judged before any
 * is applied, and each only after whatever could register the services it asks about: so file order has no say.
 */
export function nextRound(waiting: Waiting[], transaction: Transaction): (() => unknown)[] {
  const supplies = (giver: Waiting, asker: Waiting): boolean =>
    asker.conditions.some(({ present, missing }) =>
      [present, missing].some(
        (asked) => asked && giver.provides && fits(asked, giver.provides, transaction.types),
      ),
    );
  const awaitsClass = (item: Waiting): boolean =>
    waiting.some((other) => other.owner !== item.owner && supplies(other, item));
  const awaitsModule = waiting.some((other) => !other.provides);
  // Where they wait for each other, modules go first, then fallbacks, then all the rest together.
  const tiers: ((item: Waiting) => boolean)[] = [
    (item) => !awaitsModule && !awaitsClass(item),
    (item) => !item.provides && !awaitsClass(item),
    (item) => waiting.some((other) => other.owner === item.owner && supplies(other, item)),
    () => true,
  ];
  const free = waiting.filter(
    (item) => !waiting.some((other) => other !== item && item.follows?.has(other.owner)),
  );
  // Modules that follow each other in a circle are let through, to be reported as that.
  const eligible = free.length > 0 ? free : waiting;
  const ready = eligible.filter(tiers.find((tier) => eligible.some(tier))!);
  for (const item of ready) waiting.splice(waiting.indexOf(item), 1);
  return ready.map((item) => {
    const unmet = unmetByServices(item.conditions, transaction.has);
    return () => item.settle(unmet);
  });
}
