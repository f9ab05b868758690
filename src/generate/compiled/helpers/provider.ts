import {
  ASYNC_DISPOSE,
  openScope,
  acceptInput,
  assertOpen,
  disposeScope,
  lookUp,
  runningTask,
} from '../../../container/internal.js';
import type { LookupCaller, AsyncSteps } from '../../../container/internal.js';
import type { Provider, ProviderScope } from './provider-types.js';
import { find, findAll, findOne } from './registrations.js';
import type { Registration, Scope, Wiring } from './scope-types.js';
import { failure, missing, nameOf, required } from './reports.js';

export function createRoot(
  Face: new (scope: Scope) => unknown,
  wiring: Omit<Wiring, 'present' | 'taken'>,
): Scope {
  const present = (scope: Scope): ProviderScope => new Face(scope) as ProviderScope;
  return openScope<Scope>({ ...wiring, present, taken: new WeakSet() }, new Map());
}

export class SyncProvider {
  readonly #scope: Scope;

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  get '~startOrder'(): unknown {
    return this.#scope.runtime.startOrder;
  }

  get(service: unknown, key?: unknown): unknown {
    return instanceOf(this.#scope, findOne(this.#scope, service, key) ?? missing(service, key), service);
  }

  tryGet(service: unknown, key?: unknown): unknown {
    const found = findOne(this.#scope, service, key);
    return found?.lifetime(this.#scope, found.create);
  }

  getAll(service: unknown, key?: unknown): unknown[] {
    return findAll(this.#scope, service, key).map((each) => instanceOf(this.#scope, each, service));
  }

  async getAsync(service: unknown, key?: unknown): Promise<unknown> {
    return this.get(service, key);
  }

  async getAllAsync(service: unknown, key?: unknown): Promise<unknown[]> {
    return this.getAll(service, key);
  }

  has(service: unknown, key?: unknown): boolean {
    return find(this.#scope, service).some((each) => each.key === (key ?? undefined) && each.only !== 'list');
  }

  create(): never {
    throw failure('not-compiled', 'Compiled wiring has no create(). Take a Factory<T, Args> as a parameter.');
  }

  createScope(): unknown {
    return scopeBeside(this.#scope).provider;
  }

  provide(service: unknown, value: unknown): this {
    const scope = this.#scope;
    assertOpen(scope);
    const input = scope !== scope.root && findOne(scope, service)?.input;
    if (value === undefined) throw failure('invalid-argument', 'provide() needs a value, but got undefined.');
    if (input && acceptInput(scope, input, value)) return this;
    const message = `${nameOf(service)} cannot be provided: only a scope input can, to a scope, and once.`;
    throw failure('invalid-scope-input', message, { service });
  }

  dispose(): Promise<void> {
    return disposeScope(this.#scope);
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }
}

function scopeBeside({ runtime, root }: Scope): Scope {
  assertOpen(root);
  return openScope<Scope>(runtime, new Map(), root);
}

function instanceOf(scope: Scope, found: Registration, service: unknown): unknown {
  return required(found.lifetime(scope, found.create), service, found.input === found.create);
}

/** The provider of a wiring in which some lookups have to wait. */
export class AsyncProvider extends SyncProvider {
  readonly #scope: Scope;
  readonly #caller: LookupCaller | undefined;

  constructor(scope: Scope, caller?: LookupCaller) {
    super(scope);
    this.#scope = scope;
    this.#caller = caller;
  }

  override getAsync(service: unknown, key?: unknown): Promise<unknown> {
    const scope = this.#scope;
    const steps = (): AsyncSteps<unknown> =>
      awaitInstance(scope, findOne(scope, service, key) ?? missing(service, key), service);
    return lookUp(scope, steps, this.#caller);
  }

  override getAllAsync(service: unknown, key?: unknown): Promise<unknown[]> {
    const scope = this.#scope;
    function* steps(): AsyncSteps<unknown[]> {
      const instances: unknown[] = [];
      for (const each of findAll(scope, service, key))
        instances.push(yield* awaitInstance(scope, each, service));
      return instances;
    }
    return lookUp(scope, steps, this.#caller);
  }

  override createScope(): unknown {
    const scope = scopeBeside(this.#scope);
    // What an async factory awaits in a scope of its own is still its waiting.
    return this.#caller ? new AsyncProvider(scope, this.#caller) : scope.provider;
  }
}

function* awaitInstance(scope: Scope, found: Registration, service: unknown): AsyncSteps<unknown> {
  return found.createAsync
    ? required(yield* found.createAsync(scope), service)
    : instanceOf(scope, found, service);
}

/** A provider that knows which task's code makes its lookups, and whether that code `awaits` them for certain. */
export function providerFor(scope: Scope, awaits = false): Provider {
  const task = runningTask();
  return task ? (new AsyncProvider(scope, { task, awaits }) as unknown as Provider) : scope.provider;
}
