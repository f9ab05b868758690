import { probe } from '../../container/internal.js';
import type { ServiceCollection } from '../../container/internal.js';
import { contentsOf, requireCollection, requireMilliseconds, requireProvider } from '../support.js';
import { OpenScopes } from '../hosting/open-scopes.js';
import { ScopeAccessor } from '../hosting/scope-accessor.js';
import { requireFunction, requireOptions } from '../../model/arguments.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { ServiceProvider, ServiceScope } from '../../model/provider.js';
import type { Service } from '../../model/service.js';

/** The options of `requestScopes`. */
export interface RequestScopeOptions<Request> {
  /** Hears of a scope that failed to dispose, when it is too late to tell the client. The default is `console.error`. */
  readonly onDisposeError?: (error: ScanwireError, request: Request) => unknown;
  /** Milliseconds that a handler may keep its scope after the response is over. The default is 10,000. */
  readonly gracePeriod?: number;
}

/** What all the requests of one middleware have in common. */
interface ScopeSettings {
  readonly provider: ServiceProvider;
  readonly accessor: ScopeAccessor;
  readonly openScopes: OpenScopes;
  readonly gracePeriod: number;
  readonly onDisposeError: (error: ScanwireError, request: never) => unknown;
}

const SCOPE: unique symbol = Symbol.for('scanwire.requestScope');

type Carrier = { [SCOPE]?: RequestScope };

/** The scope of one request. It is disposed once the response is over and no handler holds it. */
export class RequestScope {
  readonly scope: ServiceScope;
  #holds = 0;
  #state: 'responding' | 'over' | 'disposed' = 'responding';
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly settings: ScopeSettings,
    private readonly request: object,
  ) {
    this.scope = settings.provider.createScope();
    settings.openScopes.opened();
  }

  get disposed(): boolean {
    return this.#state === 'disposed';
  }

  /** Runs `work` with this as the current scope. */
  enter<Result>(work: () => Result): Result {
    return this.settings.accessor.run(this.scope, work);
  }

  /** Keeps the scope open until the result is called. Further calls of it do nothing. */
  hold(): () => void {
    let isHeld = true;
    this.#holds++;
    return () => {
      if (!isHeld) return;
      isHeld = false;
      this.#holds--;
      // Not at once, since the framework has yet to hand a handler's error to the error handler.
      if (this.#state === 'over' && this.#holds === 0) this.#disposeIn(0);
    };
  }

  /** Runs a handler in the scope, and holds the scope until the handler has finished. */
  handle(handler: () => unknown): unknown {
    const release = this.hold();
    if (this.#state === 'over' && this.#holds === 1) this.#disposeIn(this.settings.gracePeriod);
    let pending: Promise<unknown> | undefined;
    try {
      const result = this.enter(handler);
      if (typeof probe(result, 'then') !== 'function') return result;
      return (pending = Promise.resolve(result).finally(release));
    } finally {
      if (!pending) release();
    }
  }

  /** The response has ended, failed or been aborted. */
  readonly end = (): void => {
    if (this.#state !== 'responding') return;
    this.#state = 'over';
    if (this.#holds > 0) this.#disposeIn(this.settings.gracePeriod);
    else void this.#dispose();
  };

  #disposeIn(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#dispose(), delay);
  }

  async #dispose(): Promise<void> {
    const { onDisposeError, openScopes } = this.settings;
    this.#state = 'disposed';
    await this.scope
      .dispose()
      .catch((error: ScanwireError) => onDisposeError(error, this.request as never))
      // A rejection here would end the whole server.
      .catch(logError);
    openScopes.closed();
  }
}

function logError(error: unknown): void {
  console.error(error);
}

export function addInputs(services: ServiceCollection, inputs: readonly Service[]): void {
  requireCollection('addRequestScopes', services);
  // Recorded, so that the inputs are added after all when a plugin that had added them is left out.
  services['~record']((current) => {
    const { index } = contentsOf('addRequestScopes', current);
    const isInput = (service: Service): boolean => index.family(service, undefined).at(-1)?.kind === 'input';
    for (const input of inputs) if (!isInput(input)) current.addScopeInput(input);
  });
  for (const type of [ScopeAccessor, OpenScopes]) services.addSingleton(type, { onDuplicate: 'skip' });
}

/**
 * Gives the function that opens a request's scope, from one value per input, the request first. That function
 * gives `undefined` when the request has a scope already, as when a router mounts the middleware again.
 */
export function scopeOpener<Request extends object>(
  provider: ServiceProvider,
  inputs: readonly Service[],
  options: RequestScopeOptions<Request> | undefined,
): (...values: readonly [Request, ...unknown[]]) => RequestScope | undefined {
  const call = 'requestScopes';
  requireProvider(call, provider);
  const { onDisposeError = logError, gracePeriod = 10_000 } = requireOptions(
    call,
    ['onDisposeError', 'gracePeriod'],
    options,
  );
  if (![OpenScopes, ...inputs].every((each) => provider.has(each))) {
    const message = withHints(
      'This provider was built without the scope inputs of a request.',
      'Call addRequestScopes(services), from the same module as requestScopes(), before building it.',
    );
    throw new ScanwireError('request-scopes-not-added', message);
  }
  const settings: ScopeSettings = {
    provider,
    accessor: provider.get(ScopeAccessor),
    openScopes: provider.get(OpenScopes),
    gracePeriod: requireMilliseconds(call, 'gracePeriod', gracePeriod),
    onDisposeError: requireFunction(call, onDisposeError),
  };
  return (...values) => {
    const carrier = values[0] as Carrier;
    if (carrier[SCOPE]?.settings.provider === provider) return undefined;
    const opened = new RequestScope(settings, carrier);
    Object.defineProperty(carrier, SCOPE, { value: opened, configurable: true });
    inputs.forEach((input, at) => opened.scope.provide(input, values[at]));
    return opened;
  };
}

export function findRequestScope(request: object): RequestScope | undefined {
  return (request as Carrier | undefined)?.[SCOPE];
}

export function requestScopeOf(request: object): RequestScope {
  const found = findRequestScope(request);
  if (found) return found;
  const message = withHints(
    'This request has no scope.',
    'Mount requestScopes(provider) before the routes and middleware that use one.',
  );
  throw new ScanwireError('no-request-scope', message);
}
