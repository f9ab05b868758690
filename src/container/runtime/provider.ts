import { badArgument, requireObject } from '../../model/arguments.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { ServiceProvider } from '../../model/provider.js';
import type { NamedArguments, ServiceScope } from '../../model/provider.js';
import { isContract, isService, nameOf, requireService } from '../../model/service.js';
import type { Class, Service } from '../../model/service.js';
import type { ScanFailure } from '../../model/target.js';
import { awaitInstance } from './async-resolution.js';
import { generate, tiering } from './code-generation.js';
import { faultError } from '../diagnostics/fault-error.js';
import { emptyService } from '../diagnostics/faults.js';
import { isProvider } from '../plan/input-linker.js';
import type { PlanNode } from '../plan/plan-node.js';
import { ASYNC_DISPOSE } from './disposal.js';
import { assertReachable, instanceOf, resolverOf } from './resolution.js';
import { ScopeState } from './scope-state.js';
import type { Asker, NodeState } from './scope-state.js';
import { holderOf } from './tasks.js';
import type { Task } from './tasks.js';
import { watchWait } from './wait-watch.js';

/** The public face of the root or of a scope. */
class Provider extends ServiceProvider implements ServiceScope {
  readonly #scope: ScopeState;
  readonly #known: Map<unknown, NodeState>;
  readonly #asker: Asker | undefined;

  constructor(scope: ScopeState, asker?: Asker) {
    super();
    this.#scope = scope;
    this.#known = scope.runtime.known;
    this.#asker = asker;
  }

  get warnings(): readonly ScanwireError[] {
    return this.#scope.runtime.findings.warnings;
  }

  get failures(): readonly ScanFailure[] {
    return this.#scope.runtime.findings.failures;
  }

  get<T>(service: Service<T>, key?: unknown): T {
    const found = this.#find('get', service, key);
    const instance = found ? (found.instance ?? this.#resolve(found)) : undefined;
    return (instance === undefined ? this.#otherwise(found?.node, service, key) : instance) as T;
  }

  tryGet<T>(service: Service<T>, key?: unknown): T | undefined {
    const found = this.#find('tryGet', service, key);
    return (found ? this.#resolve(found) : this.#isSelf(service, key) ? this.#scope.provider : undefined) as
      T | undefined;
  }

  getAll<T>(service: Service<T>, key?: unknown): T[] {
    const found = this.#findAll('getAll', service, key);
    return found ? (this.#resolve(found) as T[]) : [];
  }

  getAsync<T>(service: Service<T>, key?: unknown): Promise<T> {
    return this.#waiting(async (waiter) => {
      const found = this.#find('getAsync', service, key);
      const [instance] = found ? await this.#await(found, waiter) : [];
      return (instance === undefined ? this.#otherwise(found?.node, service, key) : instance) as T;
    });
  }

  getAllAsync<T>(service: Service<T>, key?: unknown): Promise<T[]> {
    return this.#waiting(async (waiter) => {
      const found = this.#findAll('getAllAsync', service, key);
      return found ? ((await this.#await(found, waiter))[0] as T[]) : [];
    });
  }

  has(service: Service, key?: unknown): boolean {
    const { index } = this.#scope.runtime.plan.contents;
    return (
      index.matches(requireService('has', service), key ?? undefined).length > 0 || this.#isSelf(service, key)
    );
  }

  create<T>(type: Class<T>, args: NamedArguments = {}): T {
    if (typeof type !== 'function' || !isService(type)) throw badArgument('create', 'a class', type);
    return resolverOf(this.#scope).create(
      { class: type },
      requireObject('create', 'named arguments', args),
      true,
    ) as T;
  }

  createScope(): ServiceScope {
    const { runtime, root } = this.#scope;
    root.assertOpen();
    const scope = new ScopeState(runtime, root);
    // What an async factory awaits in a scope of its own is still its waiting.
    return (this.#asker ? runtime.present(scope, this.#asker) : scope.provider) as ServiceScope;
  }

  provide<T>(service: Service<T>, value: T): this {
    const scope = this.#scope;
    let node = this.#find('provide', service, undefined)?.node;
    if (value === undefined) throw badArgument('provide', 'a value', value);
    while (node?.inner) node = node.inner;
    const input = node?.kind === 'input' ? node.registration : undefined;
    if (!input || scope === scope.root || scope.provided?.has(input))
      throw cannotProvide(service, !!input, scope);
    (scope.provided ??= new Map()).set(input, value);
    return this;
  }

  dispose(): Promise<void> {
    return this.#scope.dispose();
  }

  /** For scanwire's own use. */
  '~plan'(): unknown {
    return this.#scope.runtime.plan;
  }

  /** For scanwire's own use: the instance of one node of the plan, in an array in case it has a `then`. */
  async '~resolve'(node: PlanNode): Promise<readonly [unknown]> {
    const { runtime } = this.#scope;
    this.#scope.assertOpen();
    const made = await this.#await(runtime.stateOf(runtime.checked(node)), undefined);
    if (made[0] === undefined) throw emptyService([node]);
    return made;
  }

  /** For scanwire's own use. */
  '~warn'(warning: ScanwireError): void {
    this.#scope.runtime.warn(warning);
  }

  declare [Symbol.asyncDispose]: () => Promise<void>;

  #find(call: string, service: Service, key: unknown): NodeState | undefined {
    const scope = this.#scope;
    if (scope.disposed || scope.root.disposed) scope.assertOpen();
    return (key === undefined ? this.#known.get(service) : undefined) ?? this.#findInPlan(call, service, key);
  }

  #findInPlan(call: string, service: Service, key: unknown): NodeState | undefined {
    const { runtime } = this.#scope;
    const plain = key === undefined && runtime.plan.planner.plain.get(service);
    if (plain && plain.sound) {
      const state = runtime.stateOf(plain);
      this.#known.set(service, state);
      return state;
    }
    const node = runtime.plan.one(requireService(call, service), key ?? undefined);
    const found = node && runtime.stateOf(runtime.checked(node));
    // `contract('X')` is a new object at each call.
    if (found && key === undefined && !isContract(service)) this.#known.set(service, found);
    return found;
  }

  #findAll(call: string, service: Service, key: unknown): NodeState | undefined {
    const { runtime } = this.#scope;
    this.#scope.assertOpen();
    const node = runtime.plan.all(requireService(call, service), key ?? undefined);
    const found = node && runtime.stateOf(runtime.checked(node));
    if (!found?.lookups) runtime.checkList(service, key ?? undefined);
    return found;
  }

  #resolve(found: NodeState): unknown {
    const scope = this.#scope;
    const { node } = found;
    assertReachable(node, scope);
    if (!found.generated && found.lookups++ === tiering.hotAfter)
      found.generated = generate(node, scope.runtime);
    return found.generated ? found.generated(scope) : instanceOf(node, resolverOf(scope));
  }

  /** Runs an async lookup for whoever is known to wait for it, or else under watch if it could close a loop. */
  #waiting<T>(lookUp: (waiter: Task | undefined) => Promise<T>): Promise<T> {
    const { runtime } = this.#scope;
    const waiter = [this.#asker?.waiter, runtime.task].find((task) => task && !task.done);
    return waiter || runtime.busyTasks === 0
      ? lookUp(waiter)
      : watchWait(this.#scope, holderOf(this.#asker?.holder), lookUp);
  }

  #await(found: NodeState, waiter: Task | undefined): Promise<readonly [unknown]> | readonly [unknown] {
    const { node } = found;
    if (!node.async && !waiter?.node) return [this.#resolve(found)];
    assertReachable(node, this.#scope);
    return awaitInstance(node, this.#scope, waiter);
  }

  #isSelf(service: Service, key: unknown): boolean {
    return isProvider(service, key ?? undefined, this.#scope.runtime.plan.contents);
  }

  /** What a required lookup comes to when it found no instance. */
  #otherwise(node: PlanNode | undefined, type: Service, key: unknown): ServiceProvider {
    const { making, plan } = this.#scope.runtime;
    if (node) throw emptyService([...making, node]);
    if (this.#isSelf(type, key)) return this.#scope.provider;
    throw faultError(
      { code: 'missing-service', request: { type, key: key ?? undefined } },
      [...making],
      plan.contents,
    );
  }
}

export function presentScope(scope: ScopeState, asker?: Asker): ServiceProvider {
  // Set here, since a computed key in the class would keep it in every bundle.
  if (scope === scope.root) Reflect.set(Provider.prototype, ASYNC_DISPOSE, Provider.prototype.dispose);
  return new Provider(scope, asker);
}

function cannotProvide(service: Service, isInput: boolean, scope: ScopeState): ScanwireError {
  const name = nameOf(service);
  const message = !isInput
    ? withHints(`${name} is not a scope input.`, `Declare it with services.addScopeInput(${name}).`)
    : scope === scope.root
      ? withHints(`The root provider cannot be given ${name}.`, 'Call provide() on provider.createScope().')
      : `This scope has already been given ${name}.`;
  return new ScanwireError('invalid-scope-input', message, { service });
}
