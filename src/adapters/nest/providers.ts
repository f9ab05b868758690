import type { Provider, Type } from '@nestjs/common';
import { INQUIRER, ModuleRef } from '@nestjs/core';
import { isDisposable } from '../../container/internal.js';
import type { Identifier } from '../shared/host/adapter.js';
import { CONSUMER, RESOLVE } from '../shared/host/host-container.js';
import type { HostBinding, Resolve } from '../shared/host/host-container.js';
import { unsupported } from '../shared/host/refusal.js';
import { SCOPES, SHUTDOWN_HOOKS, classFor, hasHook, isInjectable, isOnlyDiscovered } from './classes.js';

/** Turns the bindings of one module into providers. */
export class Providers {
  readonly #bindings = new Map<unknown, HostBinding>();
  #building = 0;

  get all(): Provider[] {
    const resolver = {
      provide: RESOLVE,
      inject: [ModuleRef],
      useFactory: (ref: ModuleRef) => this.#resolverOf(ref),
    };
    const made = [...this.#bindings.values()].flatMap((each) => [
      this.#providerOf(each),
      ...disposerOf(each),
    ]);
    return [...made, resolver];
  }

  add(binding: HostBinding): void {
    this.#bindings.set(binding.id, { ...binding, build: (values) => this.#build(binding, values) });
  }

  #providerOf(binding: HostBinding): Provider {
    const { id: provide, needs, build } = binding;
    const scope = this.#hiddenAliasTarget(provide) ? SCOPES.transient : SCOPES[binding.lifetime];
    if (binding.alias && !this.#hiddenAliasTarget(provide)) {
      const target = this.#bindings.get(needs[0]!.id);
      if (target?.lifetime !== 'transient') return { provide, useExisting: needs[0]!.id };
      // In older releases useExisting keeps one instance of a transient. A factory does not, but Nest would run hooks twice.
      if (target.class && hasHook(target.class)) return this.#providerOf({ ...target, id: provide });
    }
    if (binding.class) return { provide, scope, useClass: classFor(binding) };
    const inject = needs.map((need) => ({
      token: need!.id === CONSUMER ? INQUIRER : need!.id,
      optional: Boolean(need!.optional),
    }));
    return { provide, scope, inject, useFactory: (...values: unknown[]) => build(values) };
  }

  /**
   * Packages look at the instance of every provider, and would subscribe a handler again for each of its interfaces.
   * A transient alias has no instance for them to see, and still gives consumers the same one.
   */
  #hiddenAliasTarget(id: Identifier): Identifier | undefined {
    const binding = this.#bindings.get(id);
    const target = binding?.alias ? this.#bindings.get(binding.needs[0]!.id) : undefined;
    return target?.class && target.lifetime === 'singleton' && isOnlyDiscovered(target.class)
      ? target.id
      : undefined;
  }

  #build({ build }: HostBinding, values: readonly unknown[]): unknown {
    this.#building++;
    try {
      return build(values);
    } finally {
      this.#building--;
    }
  }

  #resolverOf(ref: ModuleRef): Resolve {
    return ({ id: asked, optional }) => {
      const id = this.#hiddenAliasTarget(asked) ?? asked;
      // While Nest is still creating providers, it would answer with an empty object.
      if (this.#building > 0) {
        const what = 'A constructor or factory uses its lazy dependency';
        throw unsupported({ name: 'Nest' }, 'dependency', [
          what,
          'may not have created it yet',
          'Take it directly.',
        ]);
      }
      if (optional && !succeeds(() => ref.introspect(id as Type))) return undefined;
      // The module's own provider comes before another module's.
      return ref.get(id, { strict: succeeds(() => ref.get(id)) });
    };
  }
}

/** `ModuleRef` has no call that tells whether a token is known, other than by throwing. */
function succeeds(call: () => unknown): boolean {
  try {
    call();
    return true;
  } catch {
    return false;
  }
}

/** Gives an object that knows nothing of Nest a shutdown hook. */
function disposerOf({ class: type, dispose, id, lifetime, statedDisposal }: HostBinding): Provider[] {
  const mayNeedHook = statedDisposal || !type || (isDisposable(type.prototype) && !isInjectable(type));
  if (!dispose || lifetime !== 'singleton' || !mayNeedHook) return [];
  const useFactory = (instance: unknown): object =>
    !statedDisposal && SHUTDOWN_HOOKS.some((hook) => hook in Object(instance))
      ? {}
      : { onModuleDestroy: () => dispose(instance) };
  return [{ provide: Symbol('disposer'), inject: [id], useFactory }];
}
