import { AsyncLocalStorage } from 'node:async_hooks';
import type { Provider, Service } from './provider-types.js';
import { failure, nameOf } from './reports.js';

/** Lets a singleton reach the scope of the request or job that calls it. */
export function scopeAccessor<Accessor>(): Accessor {
  const storage = new AsyncLocalStorage<Provider>();
  const accessor = {
    get current(): unknown {
      try {
        // A lookup throws once the scope has been disposed.
        return storage.getStore()?.getAll(class {}) && storage.getStore();
      } catch {
        return undefined;
      }
    },
    get(service: Service<unknown>, key?: unknown): unknown {
      const scope = storage.getStore();
      if (scope) return scope.get(service, key);
      throw failure(
        'no-current-scope',
        `${nameOf(service)} was asked of the current scope, but this code runs in none.`,
      );
    },
    run: (scope: Provider, work: () => unknown): unknown => storage.run(scope, work),
    dispose: (): void => storage.disable(),
  };
  return accessor as unknown as Accessor;
}
