import { append } from '../../model/lists.js';
import { argumentsOf, nameOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { Contents } from '../collection/contents.js';

/** The registered services with one name, and, once someone has asked, the same without repeats. */
interface Namesakes {
  readonly services: TypeRef[];
  families?: TypeRef[];
  members?: Map<string, TypeRef[]>;
}

/** One service of each family with the name, and the members of generic families that read the same as `type`. */
export function lookalikes(type: TypeRef, name: string, contents: Contents): TypeRef[] {
  const found = servicesByName(contents).get(name);
  if (!found) return [];
  if (!found.families) {
    found.families = [
      ...new Map(found.services.map((each) => [contents.types.identify(each), each])).values(),
    ];
    found.members = new Map();
    for (const each of found.services)
      if (argumentsOf(each).length > 0) append(found.members, nameOf(each), each);
  }
  return [...found.families, ...(found.members!.get(nameOf(type)) ?? [])];
}

const namesByIndex = /* @__PURE__ */ new WeakMap<object, Map<string, Namesakes>>();

export function servicesByName({ registrations, types, index }: Contents): Map<string, Namesakes> {
  const known = namesByIndex.get(index);
  if (known) return known;
  const byName = new Map<string, Namesakes>();
  // A bundler renames classes, and a token's description is free.
  const declaredNames = new Map<unknown, string>();
  for (const { value, name } of types.declarations()) if (value) declaredNames.set(value, name);
  registrations.forEach((registration) => {
    if (index.unplaced.has(registration)) return;
    const { service } = registration;
    const name = declaredNames.get(service) ?? service.name;
    if (!byName.get(name)?.services.push(service)) byName.set(name, { services: [service] });
  });
  namesByIndex.set(index, byName);
  return byName;
}
