import { probe } from '../../container/internal.js';
import type { CollectionState } from '../../container/internal.js';
import { describeUnread } from '../../model/declaration.js';
import type { ClassDescription } from '../../model/declaration.js';
import { append } from '../../model/lists.js';
import type { Registration } from '../../model/registration.js';
import { declarationOf, plainService } from '../../model/service.js';
import type { Service, ServiceClass, TypeReference } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { Candidate, judge } from '../../scan/internal.js';
import type { Test } from '../../scan/internal.js';

/**
 * Gives a function that finds the registrations which pass a scan's filter, each with the name of its class. A class
 * passes with all its services. The filter is asked once about each, though a replay selects again.
 */
export function registrationSelector(
  tests: readonly Test[],
  interceptor: ServiceClass | undefined,
): (contents: CollectionState) => Map<Registration, string> {
  const names = new Map<Service, string | false>();
  return (contents) => {
    const types = contents.types.copy();
    const byClass = new Map<Service, Registration[]>();
    for (const each of contents.registrations)
      if (
        each.kind !== 'input' &&
        !isScanwireService(each, types) &&
        (each.class ?? each.service) !== interceptor
      )
        append(byClass, classOf(each, types), each);

    const selected = new Map<Registration, string>();
    for (const [made, registrations] of byClass) {
      if (!names.has(made)) {
        // Filters test classes, so a value or factory of an unknown class is tested as an empty class named after its service.
        const type =
          typeof made === 'function' ? made : Object.defineProperty(class {}, 'name', { value: made.name });
        const services = registrations.map(({ service }) => types.bind(service));
        const description = describe(type, services, contents.types);
        types.learnClass(description);
        names.set(made, judge(tests, new Candidate(description), () => types) === true && description.name);
        // What a subclass inherits must not depend on how its base happens to be registered.
        types.learnClass(describe(type, [], contents.types));
      }
      const name = names.get(made)!;
      if (name !== false) for (const each of registrations) selected.set(each, name);
    }
    return selected;
  };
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
