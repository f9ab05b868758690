import { argumentFit, declarationFor } from '../../model/assignability.js';
import type { ArgumentFit, Bindings } from '../../model/assignability.js';
import type { Registration } from '../../model/registration.js';
import { argumentsOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { Exclusion, Plan } from '../../container/internal.js';

/** How one type argument of a member compares with that of the list. Without a `fit`, it keeps the member out. */
export interface ArgumentComparison {
  readonly wanted: TypeRef;
  readonly offered: TypeRef | undefined;
  readonly variance: 'in' | 'out' | 'in out' | undefined;
  readonly fit: ArgumentFit | undefined;
}

export interface Membership {
  readonly registration: Registration;
  /** Absent when it is in the list. `'repeat'` means that its class is there under another member. */
  readonly exclusion: Exclusion | 'argument' | 'repeat' | undefined;
  readonly arguments: readonly ArgumentComparison[];
}

/** Why each registration of a family is in a list or not. */
export function listMembership({ chooser, contents }: Plan, type: TypeRef, key: unknown): Membership[] {
  const { index, types } = contents;
  const list = types.bind(type);
  const candidates = index.matches(type, key, true);
  const listed = new Set(chooser.all(type, key).map((match) => match.registration));
  return index.family(type, key).map((registration) => {
    const bindings: Bindings = [];
    const compared = argumentsOf(list).map((wanted, at): ArgumentComparison => {
      const offered = argumentsOf(types.bind(registration.service))[at];
      const variance = declarationFor(list, types)?.variance?.[at] ?? undefined;
      return { wanted, offered, variance, fit: argumentFit(list, at, offered, types, bindings, true) };
    });
    const match = candidates.find((each) => each.registration === registration);
    const exclusion = match ? (chooser.exclusionOf(match, candidates) ?? 'repeat') : 'argument';
    return { registration, exclusion: listed.has(registration) ? undefined : exclusion, arguments: compared };
  });
}
