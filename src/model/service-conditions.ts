import { fits } from './assignability.js';
import type { ConditionData } from './condition.js';
import type { ClassDescription } from './declaration.js';
import { nameOf } from './service.js';
import type { Service } from './service.js';
import type { TypeTable } from './type-table.js';

/** A class, factory method or module that has a `present` or `missing` condition. */
export interface Conditional {
  /** The class, method or module. Its conditions never wait for its own registrations. */
  readonly owner: unknown;
  readonly conditions: readonly ConditionData[];
  /** Absent for a module, which may register anything. */
  readonly provides?: Service;
  /** The owners that must be settled first. */
  readonly follows?: ReadonlySet<unknown>;
  /** The `id` of its scan's record. */
  readonly scan: object;
  readonly rule: number;
  readonly description: ClassDescription;
}

/** Why the registered services fail a condition, or `undefined` when they fail none. */
export function unmetByServices(
  conditions: readonly ConditionData[],
  has: (service: Service, key: unknown) => boolean,
): string | undefined {
  for (const { present, missing, key } of conditions) {
    if (present && !has(present, key)) return `it needs ${nameOf(present)} to be registered`;
    if (missing && has(missing, key)) return `it applies only when ${nameOf(missing)} is missing`;
  }
  return undefined;
}

/**
 * Takes from `pending` those that can be judged now. So that the order of files has no say, each waits for whatever
 * could register the services that it asks about. The caller judges all of them before it applies any.
 */
export function nextRound(pending: Set<Conditional>, types: TypeTable): Conditional[] {
  const all = [...pending];
  const asksAbout = ({ conditions }: Conditional, { provides }: Conditional): boolean =>
    conditions.some(({ present, missing }) =>
      [present, missing].some((asked) => asked && provides && fits(asked, provides, types)),
    );
  const awaitsClass = (item: Conditional): boolean =>
    all.some((other) => other.owner !== item.owner && asksAbout(item, other));
  const awaitsModule = all.some((other) => !other.provides);
  // Where they wait for each other, modules go first, then fallbacks, then all the rest together.
  const tiers: ((item: Conditional) => boolean)[] = [
    (item) => !awaitsModule && !awaitsClass(item),
    (item) => !item.provides && !awaitsClass(item),
    (item) => all.some((other) => other.owner === item.owner && asksAbout(item, other)),
    () => true,
  ];
  const free = all.filter((item) => !all.some((other) => other !== item && item.follows?.has(other.owner)));
  // Modules that depend on each other in a circle are never free. Running them reports the circle.
  const eligible = free.length > 0 ? free : all;
  const ready = eligible.filter(tiers.find((tier) => eligible.some(tier))!);
  // The fallback of a later scan gives way to that of an earlier one.
  return ready.filter((item) => item.scan === ready[0]!.scan && pending.delete(item));
}
