import { declarationFor, fits, supertypesOfClass } from '../../model/assignability.js';
import type { Bindings } from '../../model/assignability.js';
import { lineage } from '../../model/lineage.js';
import { append } from '../../model/lists.js';
import { propertyOf } from '../../model/plain-data.js';
import { isConcreteClass } from '../../model/ranking.js';
import { sameKey } from '../../model/registration.js';
import type { Registration } from '../../model/registration.js';
import { isOpen } from '../../model/service.js';
import type { Class, Service, TypeRef } from '../../model/service.js';
import { originalOf } from '../collection/collection-state.js';
import type { CollectionState } from '../collection/collection-state.js';
import type { RegistrationMatch } from '../collection/registration-index.js';

/**
 * No rule registers a class as its concrete base class, since a single lookup of that must get the base itself.
 * A list of it holds the registered subclasses all the same, as it does under `addRoots`.
 */
export class Subclasses {
  /** For each registration that only lists see, the one whose object it gives. */
  readonly sources = new Map<Registration, Registration>();
  /** For each of those, the one in whose place it stands. */
  readonly #placed = new Map<Registration, Registration>();
  #byBase: Map<unknown, Registration[]> | undefined;
  readonly #listed = new Map<unknown, Registration[]>();

  constructor(private readonly contents: CollectionState) {}

  /** Adds the subclasses to the matches of a list, each in the place of its own registration. */
  join(matches: RegistrationMatch[], type: TypeRef, key: unknown): RegistrationMatch[] {
    const { types, registrations } = this.contents;
    const base = types.identify(type);
    if (typeof base !== 'function' || types.isEmpty) return matches;
    const declaration = declarationFor(type, types);
    // Without its types, as in a pruned install, no rule can have known that a base class is abstract.
    if (!isConcreteClass(declaration) && !declaration?.trusted) return matches;
    if (matches.some(({ registration }) => isWholeList(registration, base))) return matches;
    if (!this.#listed.has(base)) this.#listed.set(base, this.#asBase(base as Class));
    const present = new Set(matches.map(({ registration }) => classMadeBy(registration)));
    const removed = new Set(
      this.contents.emptied
        .flatMap((each) => (types.identify(each.service) === base && sameKey(each.key, key) ? each.held : []))
        .map(originalOf),
    );
    const more = this.#listed.get(base)!.flatMap((registration) => {
      const bindings: Bindings = [];
      const source = this.#placed.get(registration)!;
      const own = classMadeBy(source);
      const isNew = sameKey(registration.key, key) && !present.has(own) && !removed.has(originalOf(source));
      if (!isNew || !fits(type, registration.service, types, bindings, true)) return [];
      present.add(own);
      return { registration, bindings };
    });
    if (more.length === 0) return matches;
    const places = new Map(registrations.map((each, at) => [each, at]));
    const placeOf = ({ registration }: RegistrationMatch): number =>
      places.get(this.#placed.get(registration) ?? registration)!;
    return [...matches, ...more].sort((one, other) => placeOf(one) - placeOf(other));
  }

  /** The best registration of each subclass comes first: the last one as itself. */
  #asBase(base: Class): Registration[] {
    const { contents } = this;
    const { types, index, registrations, scans } = contents;
    if (!this.#byBase) {
      this.#byBase = new Map();
      const isItself = (each: Registration): boolean => each.service === classOf(each);
      for (const each of [
        ...registrations.filter(isItself).reverse(),
        ...registrations.filter((each) => !isItself(each)),
      ]) {
        const own = classOf(each);
        // A decorator stands in the list already.
        if (!own || index.wrappedBy(own).length > 0 || isOpen(each.service)) continue;
        for (const type of lineage(own).slice(1)) append(this.#byBase, type, each);
      }
    }
    const subclasses = this.#byBase.get(base);
    if (!subclasses) return [];
    // What is registered as the base under a key, or would wrap it, is no plain member.
    const spokenFor = new Set<unknown>([
      ...index.keys(base).flatMap((key) => index.family(base, key).map(classMadeBy)),
      ...scans
        .flatMap((scan) => scan.decorators ?? [])
        .map(({ description, service }) => types.identify(service) === base && description.value),
    ]);
    const rulesOff = new Map<unknown, object[]>();
    for (const { rules, skips } of scans)
      for (const { code, description, rule } of skips())
        if (code === 'condition' && rule)
          append(rulesOff, description.id || description.value, rules[rule - 1]!);
    return subclasses.flatMap((source) => {
      const own = classOf(source)!;
      const isAsBase = (rule: object): unknown =>
        source.origin?.reach?.servicesUnder(rule, own, types).some((each) => types.identify(each) === base);
      if (spokenFor.has(own) || rulesOff.get(types.describe(own)?.id || own)?.some(isAsBase)) return [];
      const service = supertypesOfClass(own, types).find((each) => types.identify(each) === base) as Service;
      const registration = contents.wrapped({ ...source, service, decorators: [] });
      // A decorator around an interface is no instance of the class.
      const decorators = source.decorators.filter((layer) => layer.perInstance ?? layer.transparent);
      this.sources.set(registration, source.service === own ? source : { ...source, decorators });
      this.#placed.set(registration, source);
      return registration;
    });
  }
}

/** Whether it is a fake of the base, or a factory that may look up any subclass. The list is then as it is written. */
function isWholeList(registration: Registration, base: unknown): boolean {
  const { override } = registration;
  return override
    ? (override.class ?? base) === base
    : registration.kind === 'factory' && !registration.needs && registration.factory.length > 0;
}

/** The class of its object, as far as that is known. */
function classMadeBy(registration: Registration): unknown {
  if (registration.override) return classOf(registration);
  const made = registration.kind === 'value' && propertyOf(registration.value, 'constructor');
  return registration.class ?? (made && made !== Object ? made : classOf(registration));
}

/** The class that a scan has registered, or that is registered as itself. */
function classOf({ class: type, service, origin, override }: Registration): Class | undefined {
  if (override) return override.class;
  return origin ? type : typeof service === 'function' ? (service as Class) : undefined;
}
