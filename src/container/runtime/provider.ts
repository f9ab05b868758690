import { badArgument, requireObject } from '../../model/arguments.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { ServiceProvider } from '../../model/provider.js';
import type { NamedArguments, ServiceScope } from '../../model/provider.js';
import { isService, nameOf, requireService } from '../../model/service.js';
import type { Class, Service } from '../../model/service.js';
import { awaitInstance } from './async-resolution.js';
import { generate, tiering } from './code-generation.js';
import { emptyService } from '../diagnostics/faults.js';
import { isProvider } from '../plan/input-linker.js';
import { missingService } from '../diagnostics/lookup-faults.js';
import type { PlanNode } from '../plan/plan-node.js';
import { assertReachable, create, instanceOf } from './resolution.js';
import { ASYNC_DISPOSE, ScopeState } from './scope-state.js';
import type { Task } from './scope-state.js';

/** The public face of the root or of a scope. */
export class Provider extends ServiceProvider implements ServiceScope {
  readonly #scope: ScopeState;
  readonly #known: ReadonlyMap<unknown, PlanNode>;
  readonly #task: Task | undefined;

  constructor(scope: ScopeState, task?: Task) {
    super();
    this.#scope = scope;
    this.#known = scope.runtime.plan.known;
    this.#task = task;
  }

  get<T>(service: Service<T>, key?: unknown): T {
    const node = this.#find('get', service, key);
    const instance = node ? (node.instance ?? this.#resolve(node)) : undefined;
    return (instance === undefined ? this.#otherwise(node, service, key) : instance) as T;
  }

  tryGet<T>(service: Service<T>, key?: unknown): T | undefined {
    const node = this.#find('tryGet', service, key);
    return (node ? this.#resolve(node) : this.#isSelf(service, key) ? this.#scope.provider : undefined) as
      T | undefined;
  }

  getAll<T>(service: Service<T>, key?: unknown): T[] {
    const node = this.#findAll('getAll', service, key);
    return node ? (this.#resolve(node) as T[]) : [];
  }

  async getAsync<T>(service: Service<T>, key?: unknown): Promise<T> {
    const node = this.#find('getAsync', service, key);
    const [instance] = node ? await this.#await(node) : [];
    return (instance === undefined ? this.#otherwise(node, service, key) : instance) as T;
  }

  async getAllAsync<T>(service: Service<T>, key?: unknown): Promise<T[]> {
    const node = this.#findAll('getAllAsync', service, key);
    return node ? ((await this.#await(node))[0] as T[]) : [];
  }

  has(service: Service, key?: unknown): boolean {
    const { index } = this.#scope.runtime.plan.contents;
    return (
      index.matches(requireService('has', service), key ?? undefined).length > 0 || this.#isSelf(service, key)
    );
  }

  create<T>(type: Class<T>, args: NamedArguments = {}): T {
    if (typeof type !== 'function' || !isService(type)) throw badArgument('create', 'a class', type);
    return create({ class: type }, requireObject('create', 'named arguments', args), this.#scope) as T;
  }

  createScope(): ServiceScope {
    const { runtime, root } = this.#scope;
    root.assertOpen();
    const scope = new ScopeState(runtime, root);
    // What an async factory awaits in a scope of its own is still its waiting.
    return (this.#task ? runtime.present(scope, this.#task) : scope.provider) as ServiceScope;
  }

  provide<T>(service: Service<T>, value: T): this {
    const scope = this.#scope;
    let node = this.#find('provide', service, undefined);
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

  declare [Symbol.asyncDispose]: () => Promise<void>;

  static {
    this.prototype[ASYNC_DISPOSE] = this.prototype.dispose;
  }

  #find(call: string, service: Service, key: unknown): PlanNode | undefined {
    const scope = this.#scope;
    if (scope.disposed || scope.root.disposed) scope.assertOpen();
    const node = key === undefined ? this.#known.get(service) : undefined;
    return node ?? scope.runtime.plan.one(requireService(call, service), key ?? undefined);
  }

  #findAll(call: string, service: Service, key: unknown): PlanNode | undefined {
    this.#scope.assertOpen();
    return this.#scope.runtime.plan.all(requireService(call, service), key ?? undefined);
  }

  #resolve(node: PlanNode): unknown {
    const scope = this.#scope;
    assertReachable(node, scope);
    if (!node.generated && node.lookups++ === tiering.hotAfter)
      node.generated = generate(node, scope.runtime);
    return node.generated ? node.generated(scope) : instanceOf(node, scope);
  }

  #await(node: PlanNode): Promise<readonly [unknown]> | readonly [unknown] {
    const scope = this.#scope;
    const waiter = this.#task ?? scope.runtime.task;
    if (!node.async && !waiter) return [this.#resolve(node)];
    assertReachable(node, scope);
    return awaitInstance(node, scope, waiter);
  }

  #isSelf(service: Service, key: unknown): boolean {
    return isProvider(service, key ?? undefined, this.#scope.runtime.plan.contents);
  }

  /** What a required lookup comes to when it found no instance. */
  #otherwise(node: PlanNode | undefined, type: Service, key: unknown): ServiceProvider {
    const { making, plan } = this.#scope.runtime;
    if (node) throw emptyService([...making, node]);
    if (this.#isSelf(type, key)) return this.#scope.provider;
    throw missingService({ type, key: key ?? undefined }, plan.contents)([...making]);
  }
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
