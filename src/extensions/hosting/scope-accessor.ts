import { AsyncLocalStorage } from 'node:async_hooks';
import { requireFunction } from '../../model/arguments.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { ServiceScope } from '../../model/provider.js';
import { nameOf, requireService } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import { requireProvider } from '../support.js';

/** Lets a singleton reach the scope of the request or job that calls it. Register it as a singleton. */
export class ScopeAccessor {
  /** Makes this class one service across all copies of scanwire. */
  static readonly '~id' = 'scanwire#ScopeAccessor';
  /** Stated, since bundlers rename a class that refers to itself. */
  static readonly name = 'ScopeAccessor';

  readonly #storage = new AsyncLocalStorage<ServiceScope>();

  /** The scope of the running code: `undefined` outside any, and once that scope has been disposed. */
  get current(): ServiceScope | undefined {
    const scope = this.#storage.getStore();
    try {
      // A timer can outlive its request, and a lookup is the one way to ask whether a scope is still open.
      scope?.tryGet(ScopeAccessor);
      return scope;
    } catch {
      return undefined;
    }
  }

  /** A service of the current scope. Throws when there is no such scope. */
  get<T>(service: Service<T>, key?: unknown): T {
    const scope = this.#storage.getStore();
    if (scope) return scope.get(service, key);
    const message = withHints(
      `${nameOf(requireService('get', service))} was asked of the current scope, but this code runs in none.`,
      'Call it during a request or inside accessor.run(scope, …), or check accessor.current first.',
    );
    throw new ScanwireError('no-current-scope', message, { service, key });
  }

  /** Makes `scope` current for `work` and for everything that it starts. Does not dispose the scope. */
  run<Result>(scope: ServiceScope, work: () => Result): Result {
    requireProvider('run', scope);
    return this.#storage.run(scope, requireFunction('run', work));
  }

  /** Called by the provider: each storage in use slows every promise in the process. */
  dispose(): void {
    this.#storage.disable();
  }
}
