import { fits } from '../../model/assignability.js';
import { walkDependency } from '../../model/dependency.js';
import type { Dependency, Parameter } from '../../model/dependency.js';
import { sameKey } from '../../model/registration.js';
import type { ClassRegistration, Registration } from '../../model/registration.js';
import { argumentsOf, isOpen, isToken } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { sameType } from '../../model/wrapping.js';
import { meetsConstraints } from '../collection/constraints.js';
import type { Contents } from '../collection/contents.js';
import type { Match } from '../collection/registration-index.js';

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
    prefer((each) => !isOpen(each.service));
    // Only a preference: a type may well meet a constraint by its shape.
    prefer((_, match) => this.#admits(match));
    if (argumentsOf(types.bind(type)).length > 0) prefer((each) => sameType(each.service, type, types));
    prefer((each) => this.isComposite(each));

    const last = matches.at(-1)!;
    const scan = last.registration.origin?.scan;
    if (!scan) return [last];
    prefer((each) => each.origin?.scan === scan);
    prefer((each) => each.primary);
    return [...new Map(matches.map((match) => [match.registration.class ?? match, match])).values()];
  }

  all(type: TypeRef, key: unknown): Match[] {
    // An open generic class is no member of its family until a request names the type arguments.
    const isMember = (match: Match): boolean =>
      match.bindings.length > 0 ? this.#admits(match) : !isOpen(match.registration.service);
    const { index, types } = this.contents;
    const matches = index
      .matches(type, key, true)
      .filter((match) => isMember(match) && !this.isComposite(match.registration));
    // A rule registers a class for each member that it implements. It is listed once, as the closest of them.
    const listed = new Map<unknown, Match>();
    for (const match of matches) {
      const { class: own, origin, service } = match.registration;
      const earlier = listed.get(own)?.registration.origin;
      const isRepeat = origin && earlier?.scan === origin.scan && earlier.rule === origin.rule;
      if (!isRepeat) listed.set(own && !listed.has(own) ? own : match, match);
      else if (sameType(service, type, types)) listed.set(own, match);
    }
    return [...listed.values()];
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
