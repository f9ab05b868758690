import { declarationFor, fits, supertypesOfClass } from '../../model/assignability.js';
import type { Bindings } from '../../model/assignability.js';
import { lineage } from '../../model/lineage.js';
import { append } from '../../model/lists.js';
import { isConcreteClass } from '../../model/ranking.js';
import { sameKey } from '../../model/registration.js';
import type { Registration } from '../../model/registration.js';
import { isOpen } from '../../model/service.js';
import type { Class, Service, TypeRef } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import type { RegistrationMatch } from '../collection/registration-index.js';

/**
 * No rule registers a class as its concrete base class, since a single lookup of that must get the base itself.
 * A list of it holds the registered subclasses all the same, as it does under `addRoots`.
 */
export class Subclasses {
  /** For each registration that only lists see, the one whose object it gives. */
  readonly sources = new Map<Registration, Registration>();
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
    if (!this.#listed.has(base)) this.#listed.set(base, this.#asBase(base));
    const present = new Set(matches.map(({ registration }) => classOf(registration)));
    const more = this.#listed.get(base)!.flatMap((registration) => {
      const bindings: Bindings = [];
      const own = classOf(this.sources.get(registration)!);
      const isNew = sameKey(registration.key, key) && !present.has(own);
      if (!isNew || !fits(type, registration.service, types, bindings, true)) return [];
      present.add(own);
      return { registration, bindings };
    });
    if (more.length === 0) return matches;
    const places = new Map(registrations.map((each, at) => [each, at]));
    const placeOf = ({ registration }: RegistrationMatch): number =>
      places.get(this.sources.get(registration) ?? registration)!;
    return [...matches, ...more].sort((one, other) => placeOf(one) - placeOf(other));
  }

  #asBase(base: unknown): Registration[] {
    const { contents } = this;
    const { types, index, registrations } = contents;
    if (!this.#byBase) {
      this.#byBase = new Map();
      for (const each of registrations) {
        const own = classOf(each);
        // A decorator stands in the list already, and one around an interface is no instance of the class.
        if (!own || index.wrappedBy(own).length > 0 || isOpen(each.service)) continue;
        if (each.service !== own && each.decorators.length > 0) continue;
        for (const type of lineage(own).slice(1)) append(this.#byBase, type, each);
      }
    }
    return (this.#byBase.get(base) ?? []).map((source) => {
      const supertypes = supertypesOfClass(classOf(source)!, types);
      const service = supertypes.find((each) => types.identify(each) === base) as Service;
      const registration = contents.wrapped({ ...source, service, decorators: [] });
      this.sources.set(registration, source);
      return registration;
    });
  }
}

/** The class that a scan has registered, or that is registered as itself. */
function classOf({ class: type, service, origin, override }: Registration): Class | undefined {
  if (override) return override.class;
  return origin ? type : typeof service === 'function' ? (service as Class) : undefined;
}
