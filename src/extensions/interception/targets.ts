import type { Contents } from '../../container/internal.js';
import { describeUnread } from '../../model/declaration.js';
import type { ClassDescription } from '../../model/declaration.js';
import type { Registration } from '../../model/registration.js';
import { declarationOf, plainService } from '../../model/service.js';
import type { Service, ServiceClass, TypeReference } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { Candidate, judge } from '../../scan/internal.js';
import type { Test } from '../../scan/internal.js';

/** The registrations that pass a scan's filter, each with the name of its class. A class passes with all its services. */
export function selectTargets(contents: Contents, tests: readonly Test[]): Map<Registration, string> {
  const types = contents.types.copy();
  const byClass = new Map<ServiceClass, Registration[]>();
  for (const registration of contents.registrations) {
    if (registration.kind === 'input' || isOurs(registration, types)) continue;
    const type = classOf(registration, types);
    byClass.set(type, [...(byClass.get(type) ?? []), registration]);
  }

  const targets = new Map<Registration, string>();
  for (const [type, registrations] of byClass) {
    const services = registrations.map(({ service }) => types.bind(service));
    const description = describe(type, services, contents.types);
    types.learnClass(description);
    const verdict = judge(tests, new Candidate(description), () => types);
    // What a subclass inherits must not depend on how its base happens to be registered.
    types.learnClass(describe(type, [], contents.types));
    if (verdict === true) for (const each of registrations) targets.set(each, description.name);
  }
  return targets;
}

function isOurs({ class: type, service }: Registration, types: TypeTable): boolean {
  const identity = types.identify(type ?? service);
  return typeof identity === 'string' && identity.startsWith('scanwire#');
}

/** What a factory makes is known only by its service, for which an empty class of that name stands. */
function classOf(registration: Registration, types: TypeTable): ServiceClass {
  const made = registration.kind === 'value' ? (registration.value as object | null)?.constructor : undefined;
  const service = plainService(types.bind(registration.service));
  const type = registration.class ?? (made && made !== Object ? made : service);
  if (typeof type === 'function') return type as ServiceClass;
  return Object.defineProperty(class {}, 'name', { value: service.name });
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
