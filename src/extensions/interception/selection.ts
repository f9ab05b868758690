import { probe } from '../../container/internal.js';
import type { CollectionState } from '../../container/internal.js';
import { describeUnread } from '../../model/declaration.js';
import type { ClassDescription } from '../../model/declaration.js';
import { lineage } from '../../model/lineage.js';
import { append } from '../../model/lists.js';
import type { Registration } from '../../model/registration.js';
import { declarationOf, plainService } from '../../model/service.js';
import type { Service, ServiceClass, TypeReference } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { Candidate, judge } from '../../scan/internal.js';
import type { Test } from '../../scan/internal.js';

/** What the filter said of a class, when it was registered as these services. */
interface Verdict {
  readonly name: string | undefined;
  readonly services: readonly Service[];
  /** How many of the class and its bases a scan had read. */
  readonly read: number;
}

/**
 * Puts registrations to a scan's filter. A class passes with all its services, and is judged again only
 * when a scan has read its types since.
 */
export class RegistrationSelector {
  readonly #verdicts = new Map<Service, Verdict>();
  /** A copy of each table, to describe the classes in. */
  readonly #copies = new WeakMap<TypeTable, TypeTable>();

  constructor(
    private readonly tests: readonly Test[],
    private readonly interceptor: ServiceClass | undefined,
  ) {}

  /** The registrations that pass, of all that there are. */
  selectIn(contents: CollectionState): Registration[] {
    const byClass = new Map<Service, Registration[]>();
    for (const each of contents.registrations)
      if (this.#mayPass(each, contents)) append(byClass, classOf(each, contents.types), each);
    return [...byClass].flatMap(([made, registrations]) => {
      const services = registrations.map(({ service }) => service);
      return this.#judge(made, services, contents.types) === undefined ? [] : registrations;
    });
  }

  /** The name of a registration's class, if it passes. */
  classNameOf(registration: Registration, contents: CollectionState): string | undefined {
    if (!this.#mayPass(registration, contents)) return undefined;
    const services = registration.origin?.services ?? [registration.service];
    return this.#judge(classOf(registration, contents.types), services, contents.types);
  }

  /** Two interceptors that wrapped each other would form a cycle. */
  #mayPass(registration: Registration, { types, wrappers }: CollectionState): boolean {
    const made = registration.class ?? registration.service;
    const isInterceptor =
      made === this.interceptor ||
      (hasIntercept(made) && [...wrappers.keys()].some((wrapper) => wrapper.class === made));
    return registration.kind !== 'input' && !isInterceptor && !isScanwireService(registration, types);
  }

  #judge(made: Service, given: readonly Service[], known: TypeTable): string | undefined {
    const earlier = this.#verdicts.get(made);
    const added = given.filter((service) => !earlier?.services.includes(service));
    const read = typeof made === 'function' ? lineage(made).filter((each) => known.describe(each)).length : 0;
    if (earlier && read <= earlier.read && (earlier.name !== undefined || added.length === 0))
      return earlier.name;

    if (!this.#copies.has(known)) this.#copies.set(known, known.copy());
    const types = this.#copies.get(known)!;
    // Filters test classes, so a value or factory of an unknown class is tested as an empty class named after its service.
    const type =
      typeof made === 'function' ? made : Object.defineProperty(class {}, 'name', { value: made.name });
    const services = [...(earlier?.services ?? []), ...added];
    const description = describe(
      type,
      services.map((each) => types.bind(each)),
      known,
    );
    types.learnClass(description);
    const passes = judge(this.tests, new Candidate(description), () => types) === true;
    // What a subclass inherits must not depend on how its base happens to be registered.
    types.learnClass(describe(type, [], known));
    const name = passes ? description.name : undefined;
    this.#verdicts.set(made, { name, services, read });
    return name;
  }
}

export function hasIntercept(type: unknown): boolean {
  return typeof type === 'function' && typeof type.prototype?.intercept === 'function';
}

function isScanwireService({ class: type, service }: Registration, types: TypeTable): boolean {
  const identity = types.identify(type ?? service);
  return typeof identity === 'string' && identity.startsWith('scanwire#');
}

/** The class of what a registration makes or, where that is unknown, its service. */
function classOf(registration: Registration, types: TypeTable): Service {
  const made = registration.kind === 'value' ? probe(registration.value, 'constructor') : undefined;
  const service = plainService(types.bind(registration.service));
  const type = registration.class ?? (made && made !== Object ? made : service);
  return typeof type === 'function' ? (type as ServiceClass) : registration.service;
}

/** A class counts as assignable to whatever it is registered as, whether or not it says so itself. */
function describe(type: ServiceClass, services: readonly Service[], types: TypeTable): ClassDescription {
  const known = types.describe(type) ?? describeUnread(type);
  const registeredAs = services
    .filter((service) => service !== type)
    .flatMap((service) => [service, ...(declarationOf(service)?.supertypes ?? [])]);
  const { name, file, line, parameters } = known;
  const supertypes = [...known.supertypes, ...(registeredAs as TypeReference[])];
  return { id: '', kind: 'class', name, file, line, parameters, supertypes, value: type };
}
