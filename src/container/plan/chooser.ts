import { fits } from '../../model/assignability.js';
import { walkDependency } from '../../model/dependency.js';
import type { Dependency, Parameter } from '../../model/dependency.js';
import { sameKey, strengthOf } from '../../model/registration.js';
import type { ClassRegistration, Registration } from '../../model/registration.js';
import { argumentsOf, isOpen, isToken, substitute } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { sameType } from '../../model/wrapping.js';
import { meetsConstraints } from '../collection/constraints.js';
import type { Contents } from '../collection/contents.js';
import type { Match } from '../collection/registration-index.js';

/**
 * It is an open generic class and the list names no type arguments; these break its constraints; it takes that list
 * itself; a fake serves this member; or it was drawn in, and another registration serves instead.
 */
export type Exclusion = 'open' | 'constraints' | 'composite' | 'overridden' | 'yields';

/** Equal for the registrations that one class, or one fake, stands behind. */
function implementationOf({ registration }: Match): object | undefined {
  return registration.override ?? registration.class;
}

/** Decides which registrations answer a request. */
export class Chooser {
  readonly #composites = new Map<Registration, boolean>();

  constructor(
    private readonly contents: Contents,
    private readonly parametersOf: (registration: ClassRegistration) => readonly Parameter[],
  ) {}

  /** The usual case, which leaves nothing to choose: a class or token with one registration. */
  only(type: TypeRef, key: unknown): Registration | undefined {
    const family =
      typeof type === 'function' || isToken(type) ? this.contents.index.family(type, key) : undefined;
    return family?.length === 1 ? family[0] : undefined;
  }

  /** The winner of a single lookup: none when the service is missing, several when it is ambiguous. */
  one(type: TypeRef, key: unknown): Match[] {
    const { index, types } = this.contents;
    let matches = index.matches(type, key);
    if (matches.length < 2) return matches;
    const prefer = (test: (registration: Registration, match: Match) => unknown): void => {
      const preferred = matches.filter((match) => test(match.registration, match));
      if (preferred.length > 0) matches = preferred;
    };
    prefer((each) => !each.origin?.drawnBy);
    prefer((each) => !isOpen(each.service));
    // Only a preference: a type may well meet a constraint by its shape.
    prefer((_, match) => this.#admits(match));
    if (argumentsOf(types.bind(type)).length > 0) prefer((each) => sameType(each.service, type, types));
    prefer((each) => this.isComposite(each));

    const last = matches.at(-1)!;
    const scan = last.registration.origin?.scan;
    if (!scan) return [last];
    prefer((each) => each.origin?.scan === scan);
    // Subclasses that were drawn in for a list are no rivals of the class itself.
    prefer((each) => !each.origin?.drawnBy || each.class === each.service);
    const rankOf = ({ origin }: Registration): number => origin?.preference ?? Infinity;
    const best = matches.reduce((rank, match) => Math.min(rank, rankOf(match.registration)), Infinity);
    prefer((each) => rankOf(each) === best);
    prefer((each) => each.primary);
    return [...new Map(matches.map((match) => [implementationOf(match) ?? match, match])).values()];
  }

  all(type: TypeRef, key: unknown): Match[] {
    const { index, types } = this.contents;
    const candidates = index.matches(type, key, true);
    const matches = candidates.filter((match) => !this.exclusionOf(match, candidates));
    // A rule registers a class for each member that it implements. It is listed once, as the closest of them.
    const listed = new Map<unknown, Match>();
    for (const match of matches) {
      const { origin, service } = match.registration;
      const own = implementationOf(match);
      const earlier = listed.get(own)?.registration.origin;
      const isRepeat = origin && earlier?.scan === origin.scan && earlier.rule === origin.rule;
      if (!isRepeat) listed.set(own && !listed.has(own) ? own : match, match);
      else if (sameType(service, type, types)) listed.set(own, match);
    }
    return [...listed.values()];
  }

  /** Why a registration whose type fits a list is left out of it. */
  exclusionOf(match: Match, candidates: readonly Match[]): Exclusion | undefined {
    const { registration, bindings } = match;
    // An open generic class is no member of its family until a request names the type arguments.
    if (bindings.length === 0 && isOpen(registration.service)) return 'open';
    if (!this.#admits(match)) return 'constraints';
    if (this.isComposite(registration)) return 'composite';
    const isFaked = ({ registration: other }: Match): boolean =>
      !!other.override &&
      !other.origin &&
      sameType(other.service, substitute(registration.service, bindings), this.contents.types);
    if (bindings.length > 0 && !registration.override && candidates.some(isFaked)) return 'overridden';
    const isStronger = ({ registration: other }: Match): boolean =>
      other.class === registration.class && strengthOf(other) > strengthOf(registration);
    return registration.origin?.drawnBy && (this.yields(registration) || candidates.some(isStronger))
      ? 'yields'
      : undefined;
  }

  /** Whether it was drawn in for a single parameter, which another registration serves instead. */
  yields(registration: Registration): boolean {
    const { service, key } = registration;
    return (
      strengthOf(registration) === 0 &&
      this.contents.index.matches(service, key).some((other) => !other.registration.origin?.drawnBy)
    );
  }

  /** What is registered by hand as a drawn-in class itself, and so also stands behind that class's interfaces. */
  classByHand({ class: type, service, override }: Registration): Registration | undefined {
    const { host, index } = this.contents;
    if (!type || type === service || override || host || isOpen(service)) return undefined;
    return index.family(type, undefined).findLast((each) => !each.origin);
  }

  #admits({ registration, bindings }: Match): boolean {
    return (
      bindings.length === 0 ||
      meetsConstraints(registration.class, bindings, [registration.service], this.contents.types)
    );
  }

  /** Whether a class takes a list that it would itself be in. */
  isComposite(registration: Registration): boolean {
    if (registration.kind !== 'class') return false;
    let composite = this.#composites.get(registration);
    if (composite === undefined) {
      composite = false;
      const check = (found: Dependency): void => {
        if (found.kind !== 'list' || !sameKey(found.key, registration.key)) return;
        composite ||= fits(found.type, registration.service, this.contents.types, [], true);
      };
      try {
        for (const { dependency } of this.parametersOf(registration)) walkDependency(dependency, check);
      } catch {
        // Planning the class itself meets the same mistake, and reports it there.
      }
      this.#composites.set(registration, composite);
    }
    return composite;
  }
}
