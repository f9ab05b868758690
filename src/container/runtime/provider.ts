import { badArgument, requireObject } from '../../model/arguments.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { ServiceProvider } from '../../model/provider.js';
import type { NamedArguments, ServiceScope } from '../../model/provider.js';
import { isContract, isService, nameOf, requireService } from '../../model/service.js';
import type { Class, Service } from '../../model/service.js';
import type { ScanFailure } from '../../model/target.js';
import { awaitInstance, awaitValue } from './async-resolution.js';
import { emptyService } from '../diagnostics/faults.js';
import { missingService } from '../diagnostics/lookup-faults.js';
import { isProvider } from '../plan/input-linker.js';
import { innermost } from '../plan/plan-node.js';
import type { PlanNode } from '../plan/plan-node.js';
import { InputResolver, assertReachable, instanceOf } from './resolution.js';
import { newScope } from './scope-state.js';
import type { NodeState, ScopeState } from './scope-state.js';
import { ASYNC_DISPOSE, disposeScope } from './shared/disposal.js';
import { acceptInput, assertOpen } from './shared/scope.js';
import type { LookupCaller } from './shared/tasks.js';
import { lookUp } from './shared/waiting.js';
import { hotMakerOf, tiering } from './tiering.js';
import type { AsyncSteps } from './shared/waiting.js';

/** The public face of the root or of a scope. */
class Provider extends ServiceProvider implements ServiceScope {
  readonly #scope: ScopeState;
  readonly #known: Map<unknown, NodeState>;
  readonly #caller: LookupCaller | undefined;

  constructor(scope: ScopeState, caller?: LookupCaller) {
    super();
    this.#scope = scope;
    this.#known = scope.runtime.known;
    this.#caller = caller;
  }

  get warnings(): readonly ScanwireError[] {
    return this.#scope.runtime.warnings;
  }

  get failures(): readonly ScanFailure[] {
    return this.#scope.runtime.plan.contents.failures;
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
    return lookUp(this.#scope, () => this.#awaitOne(service, key), this.#caller) as Promise<T>;
  }

  getAllAsync<T>(service: Service<T>, key?: unknown): Promise<T[]> {
    return lookUp(this.#scope, () => this.#awaitAll(service, key), this.#caller) as Promise<T[]>;
  }

  has(service: Service, key?: unknown): boolean {
    const { index } = this.#scope.runtime.plan.contents;
    return (
      index.matches(requireService('has', service), key ?? undefined).length > 0 || this.#isSelf(service, key)
    );
  }

  create<T>(type: Class<T>, args: NamedArguments = {}): T {
    if (typeof type !== 'function' || !isService(type)) throw badArgument('create', 'a class', type);
    return new InputResolver(this.#scope).create(
      { class: type },
      requireObject('create', 'named arguments', args),
      true,
    ) as T;
  }

  createScope(): ServiceScope {
    const { runtime, root } = this.#scope;
    assertOpen(root);
    const scope = newScope(runtime, root);
    // What an async factory awaits in a scope of its own is still its waiting.
    return (this.#caller ? runtime.present(scope, this.#caller) : scope.provider) as ServiceScope;
  }

  provide<T>(service: Service<T>, value: T): this {
    const scope = this.#scope;
    const found = this.#find('provide', service, undefined);
    if (value === undefined) throw badArgument('provide', 'a value', value);
    const node = found && innermost(found.node);
    const input = node?.kind === 'input' ? node.registration : undefined;
    if (!input || !acceptInput(scope, input, value)) throw cannotProvide(service, !!input, scope);
    return this;
  }

  dispose(): Promise<void> {
    return disposeScope(this.#scope);
  }

  /** For scanwire's own use. */
  '~plan'(): unknown {
    return this.#scope.runtime.plan;
  }

  /** For scanwire's own use: the instances of these nodes of the plan. */
  '~resolve'(nodes: readonly PlanNode[]): Promise<unknown[]> {
    const scope = this.#scope;
    assertOpen(scope);
    for (const node of nodes) assertReachable(scope.runtime.checked(node), scope);
    const items = nodes.map((node) => ({ kind: 'node', node }) as const);
    return lookUp(scope, () => awaitValue({ kind: 'list', items }, scope)) as Promise<unknown[]>;
  }

  declare [Symbol.asyncDispose]: () => Promise<void>;

  #find(call: string, service: Service, key: unknown): NodeState | undefined {
    const scope = this.#scope;
    if (scope.disposed || scope.root.disposed) assertOpen(scope);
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
    assertOpen(this.#scope);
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
      found.generated = hotMakerOf(node, scope.runtime);
    return found.generated ? found.generated(scope) : instanceOf(node, new InputResolver(scope));
  }

  *#awaitOne(service: Service, key: unknown): AsyncSteps<unknown> {
    const found = this.#find('getAsync', service, key);
    if (found) assertReachable(found.node, this.#scope);
    const instance = found?.node.async
      ? yield* awaitInstance(found.node, this.#scope)
      : found && this.#resolve(found);
    return instance === undefined ? this.#otherwise(found?.node, service, key) : instance;
  }

  *#awaitAll(service: Service, key: unknown): AsyncSteps<unknown> {
    const found = this.#findAll('getAllAsync', service, key);
    if (!found?.node.async) return found ? this.#resolve(found) : [];
    assertReachable(found.node, this.#scope);
    return yield* awaitValue(found.node.inputs[0]!, this.#scope);
  }

  #isSelf(service: Service, key: unknown): boolean {
    return isProvider(service, key ?? undefined, this.#scope.runtime.plan.contents);
  }

  /** What a required lookup comes to when it found no instance. */
  #otherwise(node: PlanNode | undefined, type: Service, key: unknown): ServiceProvider {
    const { making, plan } = this.#scope.runtime;
    if (node) throw emptyService([...making, node]);
    if (this.#isSelf(type, key)) return this.#scope.provider;
    throw missingService({ type, key: key ?? undefined }, making, plan.contents);
  }
}

export function presentScope(scope: ScopeState, caller?: LookupCaller): ServiceProvider {
  // Set here, since a computed key in the class would keep it in every bundle.
  if (scope === scope.root) Reflect.set(Provider.prototype, ASYNC_DISPOSE, Provider.prototype.dispose);
  return new Provider(scope, caller);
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
