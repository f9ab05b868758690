import { declarationFor } from '../../model/assignability.js';
import { meetsConstraints } from '../../model/constraints.js';
import type { Parameter } from '../../model/dependency.js';
import { isConcreteClass, ranking, takesListOf } from '../../model/ranking.js';
import type { Criterion } from '../../model/ranking.js';
import { givesWayTo, isDrawnForOne } from '../../model/registration.js';
import type { ClassRegistration, Registration } from '../../model/registration.js';
import { argumentsOf, isOpen, substitute } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { sameType } from '../../model/wrapping.js';
import type { CollectionState } from '../collection/collection-state.js';
import type { RegistrationMatch } from '../collection/registration-index.js';
import { areAlike, areRivals, unordered } from './rivals.js';
import { Subclasses } from './subclasses.js';

/** Why a registration is left out of a list that its type fits. */
export type ListExclusion =
  /** It is an open generic class, and the list names no type arguments. */
  | 'open'
  /** The list's type arguments break its constraints. */
  | 'constraints'
  /** It takes that list itself. */
  | 'composite'
  /** A fake serves this member of its family. */
  | 'overridden'
  /** It was drawn in, and another registration serves instead. */
  | 'yields';

/** Equal for the registrations that one class, or one fake, stands behind. */
function implementationOf({ registration }: RegistrationMatch): object | undefined {
  return registration.override ?? registration.class;
}

/** Applies each criterion that some match meets. */
function narrow(
  matches: RegistrationMatch[],
  criteria: readonly Criterion<RegistrationMatch>[],
): RegistrationMatch[] {
  return criteria.reduce(
    (left, criterion) => (left.some(criterion) ? left.filter(criterion) : left),
    matches,
  );
}

/** Decides which registrations answer a request. */
export class Chooser {
  readonly subclasses: Subclasses;
  readonly #composites = new Map<Registration, boolean>();

  constructor(
    private readonly contents: CollectionState,
    private readonly parametersOf: (registration: ClassRegistration) => readonly Parameter[],
  ) {
    this.subclasses = new Subclasses(contents);
  }

  /** The winner of a single lookup: none when the service is missing, several when it is ambiguous. */
  one(type: TypeRef, key: unknown): RegistrationMatch[] {
    const { index, types } = this.contents;
    const registered = index.matches(type, key);
    if (registered.length < 2) return registered;
    const isMember = argumentsOf(types.bind(type)).length > 0;
    const matches = narrow(registered, [
      ({ registration }) => !registration.origin?.drawnBy,
      ({ registration }) => !isOpen(registration.service),
      // Unmet constraints only rank lower, since a type may meet a constraint by its shape alone.
      (match) => this.#admits(match),
      ({ registration }) => isMember && sameType(registration.service, type, types),
    ]);
    // The last registration wins. A composite also beats later ones, unless prefer() passed it over.
    const claimant = matches.findLast(
      ({ registration }) => registration.origin?.preference ?? this.isComposite(registration),
    );
    const winners = claimant && this.#best(claimant, matches);
    return winners && this.isComposite(winners[0]!.registration)
      ? winners
      : this.#best(matches.at(-1)!, matches);
  }

  /** The best of a match and its rivals. One that was added by hand has none. */
  #best(match: RegistrationMatch, matches: RegistrationMatch[]): RegistrationMatch[] {
    const { types } = this.contents;
    const { origin, module, service } = match.registration;
    if (!origin && !module) return [match];
    const rivals = unordered(
      matches.filter((each) => each === match || areRivals(each.registration, match.registration)),
    );
    const isItself = ({ registration }: RegistrationMatch): boolean =>
      !!registration.origin?.drawnBy && registration.class === registration.service;
    // A concrete class has its subclasses drawn in only for a list, so not even prefer() chooses one.
    const isConcrete = origin?.drawnBy && isConcreteClass(declarationFor(service, types));
    const best = narrow(rivals, [
      ...(isConcrete ? [isItself] : []),
      ...ranking(rivals, {
        preferenceOf: ({ registration }) => registration.origin?.preference,
        isItself,
        isComposite: ({ registration }) => this.isComposite(registration),
        isPrimary: ({ registration }) => !!registration.primary,
      }),
    ]);
    // Two modules may each register a thing that both need.
    if (!origin && best.every(({ registration }) => areAlike(registration, match.registration, types)))
      return [match];
    return [
      ...new Map(
        best.map((each) => [(each.registration.origin && implementationOf(each)) ?? each, each]),
      ).values(),
    ];
  }

  all(type: TypeRef, key: unknown): RegistrationMatch[] {
    const { index, types } = this.contents;
    const candidates = this.subclasses.join(index.matches(type, key, true), type, key);
    const matches = candidates.filter((match) => !this.exclusionOf(match, candidates));
    // A rule registers a class for each member that it implements. It is listed once, as the closest of them.
    const listed = new Map<unknown, RegistrationMatch>();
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

  exclusionOf(match: RegistrationMatch, candidates: readonly RegistrationMatch[]): ListExclusion | undefined {
    const { registration, bindings } = match;
    // An open generic class is no member of its family until a request names the type arguments.
    if (bindings.length === 0 && isOpen(registration.service)) return 'open';
    if (!this.#admits(match)) return 'constraints';
    if (this.isComposite(registration)) return 'composite';
    const isFaked = ({ registration: other }: RegistrationMatch): boolean =>
      !!other.override &&
      !other.origin &&
      sameType(other.service, substitute(registration.service, bindings), this.contents.types);
    if (bindings.length > 0 && !registration.override && candidates.some(isFaked)) return 'overridden';
    const isStronger = ({ registration: other }: RegistrationMatch): boolean =>
      other.class === registration.class && givesWayTo(registration, other);
    return registration.origin?.drawnBy && (this.yields(registration) || candidates.some(isStronger))
      ? 'yields'
      : undefined;
  }

  /** Whether it was drawn in for a single parameter, which another registration serves instead. */
  yields(registration: Registration): boolean {
    const { service, key } = registration;
    return (
      isDrawnForOne(registration) &&
      this.contents.index.matches(service, key).some((other) => !other.registration.origin?.drawnBy)
    );
  }

  #admits({ registration, bindings }: RegistrationMatch): boolean {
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
      try {
        const { service, key } = registration;
        composite = takesListOf(service, key, this.parametersOf(registration), this.contents.types);
      } catch {
        // Planning the class itself meets the same mistake, and reports it there.
        composite = false;
      }
      this.#composites.set(registration, composite);
    }
    return composite;
  }
}
