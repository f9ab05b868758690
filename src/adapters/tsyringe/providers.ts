import * as tsyringe from 'tsyringe';
import type { DependencyContainer, InjectionToken } from 'tsyringe';
import { isDisposable } from '../../container/internal.js';
import type { Identifier } from '../shared/host/adapter.js';
import { constructorOwner } from '../shared/host/claims.js';
import { RESOLVE, createInstance } from '../shared/host/host-container.js';
import type { HostBinding, HostNeed, Resolve } from '../shared/host/host-container.js';
import { hasMethod } from '../shared/host/refusal.js';
import { keysWrittenBy, standInFor } from '../shared/host/stand-in.js';
import type { StandIn } from '../shared/host/stand-in.js';

const LIFECYCLES = { singleton: 'Singleton', scoped: 'ContainerScoped', transient: 'Transient' } as const;

/** tsyringe gives factories no lifecycle, but these instead. */
const CACHES = { singleton: 'instanceCachingFactory', scoped: 'instancePerContainerCachingFactory' } as const;

/** Where `@inject` and its kin note their tokens, by position. tsyringe has no call that tells. */
export const injectKeys = keysWrittenBy((blank) => tsyringe.inject('token')(blank, undefined, 0));

export function tokenOf(id: Identifier): InjectionToken {
  return id as InjectionToken;
}

export function register(container: DependencyContainer, binding: HostBinding, onCreated: () => void): void {
  const { lifetime } = binding;
  const token = tokenOf(binding.id);
  if (binding.alias) return void container.register(token, { useToken: tokenOf(binding.needs[0]!.id) });
  if (!binding.class) {
    const create = (scope: DependencyContainer): unknown =>
      handOver(scope, binding, createInstance(binding, resolverOf(scope), onCreated));
    const useFactory = lifetime === 'transient' ? create : tsyringe[CACHES[lifetime]](create);
    return void container.register(token, { useFactory });
  }
  // tsyringe would call the dispose() of what it constructs, so where the wiring says otherwise it constructs a box.
  const classToken = binding.statedDisposal ? Symbol(binding.class.name) : token;
  const useClass = classFor(container, binding, (scope, values) => {
    const instance = handOver(scope, binding, binding.build(values));
    onCreated();
    return binding.statedDisposal ? [instance] : instance;
  });
  container.register(classToken, { useClass }, { lifecycle: tsyringe.Lifecycle[LIFECYCLES[lifetime]] });
  if (binding.statedDisposal)
    container.register(token, { useFactory: (scope) => scope.resolve<unknown[]>(classToken)[0] });
}

function resolverOf(scope: DependencyContainer): Resolve {
  return ({ id, optional, many }) => {
    const token = tokenOf(id);
    if (optional && !scope.isRegistered(token, true)) return many ? [] : undefined;
    return many ? scope.resolveAll(token) : scope.resolve(token);
  };
}

/** A class provider, since only those have lifecycles and share a resolution's scope with their dependencies. */
function classFor(
  container: DependencyContainer,
  { class: type, needs }: HostBinding,
  build: (scope: DependencyContainer, values: readonly unknown[]) => unknown,
): StandIn {
  const { inject, injectAll, injectable } = tsyringe;
  const standIn = standInFor(type!, (values) => build(values[needs.length] as DependencyContainer, values));
  const viaScope = (value: (scope: DependencyContainer) => unknown): ParameterDecorator => {
    const token = Symbol(type!.name);
    container.register(token, { useFactory: value });
    return inject(token);
  };
  const decoratorFor = (need: HostNeed): ParameterDecorator => {
    if (need.id === RESOLVE) return viaScope(resolverOf);
    // Even for an optional parameter, tsyringe would construct a class that nobody registered.
    if (need.optional && (typeof need.id === 'function' || !hasOptionalInjection()))
      return viaScope((scope) => resolverOf(scope)(need));
    return (need.many ? injectAll : inject)(tokenOf(need.id), { isOptional: need.optional });
  };
  Reflect.defineMetadata('design:paramtypes', [], standIn);
  for (const key of injectKeys())
    Reflect.defineMetadata(key, { ...Reflect.getOwnMetadata(key, constructorOwner(type!)) }, standIn);
  for (const [position, need] of needs.entries()) if (need) decoratorFor(need)(standIn, undefined, position);
  viaScope((scope) => scope)(standIn, undefined, needs.length);
  injectable()(standIn);
  return standIn;
}

/** The options of `@inject`, and with them `isOptional`, came in 4.9. */
function hasOptionalInjection(): boolean {
  return tsyringe.inject.length > 1;
}

/** tsyringe disposes what it has constructed and has a `dispose()`. This makes that true of all that a binding owns. */
function handOver(scope: DependencyContainer, binding: HostBinding, instance: unknown): unknown {
  const { class: type, dispose, statedDisposal } = binding;
  if (!dispose || instance === undefined || !(statedDisposal || isDisposable(instance))) return instance;
  const isNative = !statedDisposal && hasMethod(instance, 'dispose');
  if (isNative && type) return instance;
  const owned = isNative ? instance : { dispose: () => dispose(instance) };
  scope.resolve(
    class {
      constructor() {
        return owned as object;
      }
    },
  );
  return instance;
}
