import type { ClassDescription } from '../model/declaration.js';
import type { Dependency } from '../model/dependency.js';
import { constructorParameters } from '../model/parameters.js';
import { declarationOf } from '../model/service.js';
import { TypeTable } from '../model/type-table.js';
import { directDependencies, wrappedAmong, wrappedServices } from '../model/wrapping.js';
import type { Test } from './filter.js';

/** Whether syntax shows that a class takes a type that it also implements. */
export function looksLikeDecorator(description: ClassDescription): boolean {
  if (description.mayDecorate === false) return false;
  const taken = directDependencies(description.parameters ?? []);
  const isTaken = (id: string | undefined): boolean =>
    taken.some(({ type }) => declarationOf(type)?.id === id);
  if (taken.length === 0 || !description.supertypes.some((each) => isTaken(each.declaration?.id)))
    return false;
  return wrappedAmong(description.supertypes, description.parameters!, new TypeTable()).length > 0;
}

export const IS_DECORATOR: Test = {
  check(candidate) {
    if (!candidate.loaded)
      return looksLikeDecorator(candidate.description) || candidate.mayHideFacts ? undefined : false;
    const types = new TypeTable();
    types.learnClass(candidate.description);
    return wrappedServices(candidate.class, constructorParameters(candidate.class, types), types).length > 0;
  },
  passed: 'it is a decorator',
  failed: 'it is no decorator: it takes no service that it also implements',
};

export const IS_MODULE: Test = {
  check({ description, loaded }) {
    // A service may have a register(user) of its own, and must not be handed the collection.
    const first = description.methods?.find((method) => method.name === 'register')?.parameters[0]
      ?.dependency;
    if (first && !description.untyped && !takesCollection(first)) return false;
    if (!loaded)
      return description.methods || description.untyped || description.opaqueBase ? undefined : false;
    const type = description.value as { prototype: { register?: unknown } };
    return typeof type.prototype.register === 'function';
  },
  passed: 'it is a module',
  failed: 'it is no module: it has no register(services) method',
};

function takesCollection(dependency: Dependency): boolean {
  if (dependency.kind === 'one') return declarationOf(dependency.type)?.package === 'scanwire';
  // `any`, or a type such as Pick<ServiceCollection, …>, may well be the collection; a primitive is not.
  return dependency.kind === 'unknown' && !/\b(string|number|boolean)\b/.test(dependency.reason);
}
