import type { Provider, Type } from '@nestjs/common';
import { INQUIRER, ModuleRef } from '@nestjs/core';
import { isDisposable } from '../../container/internal.js';
import { CONSUMER, RESOLVE } from '../shared/host/host-container.js';
import type { HostBinding, Resolve } from '../shared/host/host-container.js';
import { unsupported } from '../shared/host/refusal.js';
import { SCOPES, SHUTDOWN_HOOKS, classFor, isInjectable } from './classes.js';

/** Turns the bindings of one module into providers. */
export class Providers {
  readonly #made: Provider[] = [];
  #building = 0;

  get all(): Provider[] {
    const resolver = {
      provide: RESOLVE,
      inject: [ModuleRef],
      useFactory: (ref: ModuleRef) => this.#resolverOf(ref),
    };
    return [...this.#made, resolver];
  }

  add(given: HostBinding): void {
    const binding = { ...given, build: (values: readonly unknown[]) => this.#build(given, values) };
    const { id: provide, needs } = binding;
    const scope = SCOPES[binding.lifetime];
    if (binding.alias) this.#made.push({ provide, useExisting: needs[0]!.id });
    else if (binding.class) this.#made.push({ provide, scope, useClass: classFor(binding) });
    else {
      const inject = needs.map((need) => ({
        token: need!.id === CONSUMER ? INQUIRER : need!.id,
        optional: Boolean(need!.optional),
      }));
      this.#made.push({
        provide,
        scope,
        inject,
        useFactory: (...values: unknown[]) => binding.build(values),
      });
    }
    const { class: type, dispose, statedDisposal } = binding;
    const mayNeedHook = statedDisposal || !type || (isDisposable(type.prototype) && !isInjectable(type));
    if (dispose && binding.lifetime === 'singleton' && mayNeedHook) this.#made.push(disposerOf(binding));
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
    return ({ id, optional }) => {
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
function disposerOf({ id, dispose, statedDisposal }: HostBinding): Provider {
  const useFactory = (instance: unknown): object =>
    !statedDisposal && SHUTDOWN_HOOKS.some((hook) => hook in Object(instance))
      ? {}
      : { onModuleDestroy: () => dispose!(instance) };
  return { provide: Symbol('disposer'), inject: [id], useFactory };
}
