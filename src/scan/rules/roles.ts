import type { Dependency } from '../../model/dependency.js';
import { constructorParameters } from '../../model/parameters.js';
import { declarationOf } from '../../model/service.js';
import { TypeTable } from '../../model/type-table.js';
import { looksLikeDecorator, wrappedServices } from '../../model/wrapping.js';
import type { Test } from './filter.js';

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
