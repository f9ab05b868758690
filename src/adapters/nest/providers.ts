import type { InjectionToken, Provider } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { isDisposable } from '../../container/internal.js';
import { RESOLVE } from '../shared/host/host-container.js';
import type { HostBinding, Resolve } from '../shared/host/host-container.js';
import { unsupported } from '../shared/host/refusal.js';
import { SCOPES, classFor, isInjectable } from './classes.js';

const SHUTDOWN_HOOKS = ['onModuleDestroy', 'beforeApplicationShutdown', 'onApplicationShutdown'];

/** Turns the parts of one module into providers. */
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
    const part = { ...given, build: (values: readonly unknown[]) => this.#build(given, values) };
    const { id: provide, needs } = part;
    const scope = SCOPES[part.lifetime];
    if (part.alias) this.#made.push({ provide, useExisting: needs[0]!.id });
    else if (part.class) this.#made.push({ provide, scope, useClass: classFor(part) });
    else {
      const inject = needs.map((need) => ({ token: need!.id, optional: Boolean(need!.optional) }));
      this.#made.push({ provide, scope, inject, useFactory: (...values: unknown[]) => part.build(values) });
    }
    const { class: type, dispose } = part;
    if (
      dispose &&
      part.lifetime === 'singleton' &&
      (!type || (isDisposable(type.prototype) && !isInjectable(type)))
    )
      this.#made.push(disposerOf(provide, dispose));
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
      for (const strict of [true, false]) {
        try {
          return ref.get(id, { strict });
        } catch (error) {
          const isAbsent = (error as object).constructor.name === 'UnknownElementException';
          if (!isAbsent || !(strict || optional)) throw error;
        }
      }
      return undefined;
    };
  }
}

/** Gives an object that knows nothing of Nest a shutdown hook. */
function disposerOf(token: InjectionToken, dispose: (instance: unknown) => unknown): Provider {
  const useFactory = (instance: unknown): object =>
    SHUTDOWN_HOOKS.some((hook) => hook in Object(instance))
      ? {}
      : { onModuleDestroy: () => dispose(instance) };
  return { provide: Symbol('disposer'), inject: [token], useFactory };
}
