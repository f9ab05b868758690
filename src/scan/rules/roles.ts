import { isAssignable } from '../../model/assignability.js';
import type { Dependency, Parameter } from '../../model/dependency.js';
import { constructorParameters } from '../../model/parameters.js';
import { declarationOf } from '../../model/service.js';
import type { Class, TypeRef } from '../../model/service.js';
import { TypeTable } from '../../model/type-table.js';
import { directDependencies, looksLikeDecorator, wrappedServices } from '../../model/wrapping.js';
import type { Test } from './filter.js';
import { refuseBrokenImports, refuseNamesakes } from './supertypes.js';

/** The type as which a decorator takes an instance of `wrapped`: of several, the one that it also implements. */
export function innerTypeOf(
  decorator: Class,
  parameters: readonly Parameter[],
  wrapped: Class,
  types: TypeTable,
): TypeRef | undefined {
  const fitting = directDependencies(parameters).filter(({ type }) => isAssignable(wrapped, type, types));
  return (fitting.find(({ type }) => isAssignable(decorator, type, types)) ?? fitting[0])?.type;
}

export const IS_DECORATOR: Test = {
  check(candidate) {
    const { description } = candidate;
    if (!looksLikeDecorator(description)) {
      // A guard whose interface is behind a broken import would otherwise never be applied.
      const { parameters = [] } = description;
      refuseNamesakes(
        description,
        directDependencies(parameters).map(({ type }) => type),
      );
      const isLost = ({ dependency }: Parameter): boolean =>
        dependency.kind === 'unknown' && dependency.cause === 'unresolved';
      if (parameters.some(isLost)) refuseBrokenImports(description);
      if (!candidate.loaded && !candidate.mayHideFacts) return false;
    }
    if (!candidate.loaded) return undefined;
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
  // `any`, or a type such as Pick<ServiceCollection, …>, may well be the collection.
  return dependency.kind === 'unknown' && dependency.cause !== 'primitive' && dependency.cause !== 'shape';
}
