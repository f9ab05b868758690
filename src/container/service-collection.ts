import { badArgument, requireFunction, requireObject } from '../model/arguments.js';
import { CONSTRAINT_HINT } from '../model/constraints.js';
import { ScanwireError, withHints } from '../model/errors.js';
import type { NamedArguments, ServiceProvider } from '../model/provider.js';
import { namedArguments, recordCall } from '../model/recorded-calls.js';
import { NO_DECORATORS, requireLifetime, requireStrategy } from '../model/registration.js';
import type { Lifetime, Registration, Registrations } from '../model/registration.js';
import { requireService } from '../model/service.js';
import type { Class, Service } from '../model/service.js';
import type { ScanTarget } from '../model/target.js';
import { buildRoot, start, startSync } from './build.js';
import type { BuildOptions, RootProvider } from './build.js';
import { CollectionState } from './collection/collection-state.js';
import { applyDecoration } from './collection/decoration.js';
import { addWithStrategy } from './collection/duplicates.js';
import {
  classRegistration,
  decorationRequest,
  factoryRegistration,
  requireClass,
  valueRegistration,
} from './collection/hand-registration.js';
import type {
  ClassOptions,
  DecorateOptions,
  Decorator,
  FactoryFunction,
  FactoryOptions,
  RegistrationOptions,
} from './collection/hand-registration.js';
import { serviceLabel } from './collection/labels.js';
import { isTwin } from './collection/one-instance.js';
import { applyOverride } from './collection/override.js';
import type { OverrideOptions, Replacement } from './collection/override.js';
import { openTransaction } from './collection/transaction.js';
import type { Holder } from './collection/transaction.js';
import { platformDiagnostics } from './diagnostics/platform-diagnostics.js';

/** The registrations of an application, from which providers are built. */
export class ServiceCollection implements ScanTarget, Registrations {
  #holder: Holder = { contents: new CollectionState() };
  #scanning = false;

  /** One instance for the provider and all its scopes. */
  addSingleton<Type extends Class>(type: Type, options?: ClassOptions<InstanceType<Type>>): this;
  addSingleton<T, Type extends Class<T> = Class<T>>(
    service: Service<T>,
    type: Type,
    options?: ClassOptions<InstanceType<Type>>,
  ): this;
  addSingleton(...given: unknown[]): this {
    recordCall('addSingleton', given);
    return this.#addClass('addSingleton', 'singleton', given);
  }

  /** One instance per scope. */
  addScoped<Type extends Class>(type: Type, options?: ClassOptions<InstanceType<Type>>): this;
  addScoped<T, Type extends Class<T> = Class<T>>(
    service: Service<T>,
    type: Type,
    options?: ClassOptions<InstanceType<Type>>,
  ): this;
  addScoped(...given: unknown[]): this {
    recordCall('addScoped', given);
    return this.#addClass('addScoped', 'scoped', given);
  }

  /** A new instance for each lookup and each consumer. */
  addTransient<Type extends Class>(type: Type, options?: ClassOptions<InstanceType<Type>>): this;
  addTransient<T, Type extends Class<T> = Class<T>>(
    service: Service<T>,
    type: Type,
    options?: ClassOptions<InstanceType<Type>>,
  ): this;
  addTransient(...given: unknown[]): this {
    recordCall('addTransient', given);
    return this.#addClass('addTransient', 'transient', given);
  }

  /** A ready value. The container never disposes it. */
  addValue<T>(service: Service<T>, value: NoInfer<T>, options?: RegistrationOptions): this {
    recordCall('addValue', [service, value, options]);
    return this.#add('addValue', valueRegistration('addValue', service, value, options), options);
  }

  /** A function that makes the service. Returning nothing counts as the service being absent. */
  addFactory<T>(
    service: Service<T>,
    factory: FactoryFunction<NoInfer<T> | null | undefined>,
    options?: FactoryOptions<NoInfer<T>>,
  ): this {
    recordCall('addFactory', [service, factory, options]);
    const registration = factoryRegistration('addFactory', false, service, factory, options);
    return this.#add('addFactory', registration, options);
  }

  /** An async function that makes the service. Consumers receive the finished value. */
  addAsyncFactory<T>(
    service: Service<T>,
    factory: FactoryFunction<PromiseLike<NoInfer<T> | null | undefined>>,
    options?: FactoryOptions<NoInfer<T>>,
  ): this {
    recordCall('addAsyncFactory', [service, factory, options]);
    const registration = factoryRegistration('addAsyncFactory', true, service, factory, options);
    return this.#add('addAsyncFactory', registration, options);
  }

  /** A scoped service whose value each scope is handed with `provide`, such as the request. */
  addScopeInput(service: Service): this {
    requireService('addScopeInput', service);
    const input: Registration = {
      kind: 'input',
      service,
      lifetime: 'scoped',
      key: undefined,
      decorators: NO_DECORATORS,
    };
    return this.#add('addScopeInput', input);
  }

  /** Adds a registration as it is, such as the one that a duplicate strategy is offered. */
  add(registration: Registration): this {
    const {
      kind,
      service,
      lifetime,
      key,
      decorators = NO_DECORATORS,
    } = requireObject('add', 'a registration', registration);
    if (!['class', 'factory', 'value', 'input'].includes(kind))
      throw badArgument('add', 'a registration', registration);
    if (registration.kind === 'class') requireClass('add', registration.class);
    if (registration.kind === 'factory') requireFunction('add', registration.factory);
    requireService('add', service);
    requireLifetime('add', lifetime);
    const copy = { ...registration, key: key ?? undefined, decorators };
    // It may come from a scan or a plugin. Naming the strategy keeps it off the short path, which ignores both.
    return this.#add('add', copy, { onDuplicate: 'append' });
  }

  /** Work, async or not, that finishes on each instance assignable to the service before any consumer sees it. */
  addInitializer<T>(service: Service<T>, run: (instance: T, provider: ServiceProvider) => unknown): this {
    recordCall('addInitializer', [service, run]);
    requireService('addInitializer', service);
    requireFunction('addInitializer', run);
    return this.#record((contents) => {
      contents.initializers = [...contents.initializers, { service, run }];
    });
  }

  /** Named arguments for a class, wherever it is registered, decorates or is created. */
  withArguments(type: Class, args: NamedArguments): this {
    recordCall('withArguments', [type, args]);
    requireClass('withArguments', type);
    const copy = namedArguments('withArguments', args);
    return this.#record(({ classArguments, plugin }) => {
      classArguments.set(type, [...(classArguments.get(type) ?? []), { args: copy, plugin }]);
    });
  }

  /** Removes every registration of the service under the key, or every unkeyed one. */
  remove(service: Service, key?: unknown): this {
    requireService('remove', service);
    return this.#record((contents) => {
      const found = contents.findExact(service, key ?? undefined);
      if (found.length === 0) platformDiagnostics.noteVainRemoval?.(service, key ?? undefined, contents);
      contents.remove(found, service);
      if (typeof contents.types.identify(service) === 'function')
        contents.emptied = [
          ...contents.emptied,
          { service, key: key ?? undefined, held: [...contents.registrations] },
        ];
    });
  }

  /**
   * Puts a fake in the place of a service, or of a class under all its services. What was replaced is not created
   * or started unless something still takes it. Throws when nothing is registered.
   */
  override<T>(service: Service<T>, replacement: Replacement<NoInfer<T>>, options?: OverrideOptions): this {
    recordCall('override', [service, replacement, options]);
    const { contents } = this.#holder;
    if (applyOverride(contents, requireService('override', service), replacement, options)) return this;
    const key = options?.key ?? undefined;
    const message = withHints(
      `${serviceLabel(service, key)} cannot be overridden: nothing is registered as it.`,
      ...platformDiagnostics.missingHints({ type: service, key }, contents),
      'Override after the scan that registers it, or add it with addValue().',
    );
    throw new ScanwireError('nothing-to-override', message, { service, key });
  }

  /** Whether the service is registered under the key, or unkeyed. */
  has(service: Service, key?: unknown): boolean {
    return this.#holder.contents.has(requireService('has', service), key ?? undefined);
  }

  /** An independent copy, such as a test might change. */
  clone(): ServiceCollection {
    return ServiceCollection.#over({ contents: this.#holder.contents.copy() });
  }

  [Symbol.iterator](): Iterator<Registration> {
    const { contents } = this.#holder;
    return contents.registrations.filter((each) => !isTwin(each, contents)).values();
  }

  /** Wraps each registration of the service, later ones too. The last call is outermost. Throws when there is none yet. */
  decorate<T>(service: Service<T>, decorator: Decorator<NoInfer<T>>, options?: DecorateOptions): this {
    recordCall('decorate', [service, decorator, options]);
    const { contents } = this.#holder;
    const request = decorationRequest('decorate', service, decorator, options);
    const optional = options?.when === false;
    if (applyDecoration(contents, { ...request, optional }) || optional) return this;
    const message = withHints(
      `${serviceLabel(service, request.key)} cannot be decorated: nothing ${this.has(service, request.key) ? `that ${decorator.name} takes ` : ''}is registered as it.`,
      ...platformDiagnostics.missingHints({ type: service, key: request.key }, contents),
      contents.types.describe(decorator as Class)?.constraints && CONSTRAINT_HINT,
      'Register it first, or use tryDecorate().',
    );
    throw new ScanwireError('nothing-to-decorate', message, { service, key: request.key });
  }

  /** Like `decorate`, but says whether anything was wrapped instead of throwing. */
  tryDecorate<T>(service: Service<T>, decorator: Decorator<NoInfer<T>>, options?: DecorateOptions): boolean {
    recordCall('tryDecorate', [service, decorator, options]);
    const request = decorationRequest('tryDecorate', service, decorator, options);
    return Boolean(applyDecoration(this.#holder.contents, { ...request, optional: true })?.length);
  }

  /** Validates the whole graph and gives its provider. Creates only the eager singletons, and refuses an async one. */
  build(options?: BuildOptions): RootProvider {
    return startSync(buildRoot(this.#holder.contents, options, true));
  }

  /** Like `build`, and also creates the async singletons. If one fails, those made are disposed. */
  async buildAsync(options?: BuildOptions): Promise<RootProvider> {
    return start(buildRoot(this.#holder.contents, options));
  }

  /** For scanwire's own use. */
  '~open'(): unknown {
    if (this.#scanning) {
      const hint =
        'Await one scan before the next. Inside a module, scan into the collection that register() was given.';
      throw new ScanwireError(
        'scan-in-progress',
        withHints('Another scan is still changing this collection.', hint),
      );
    }
    this.#scanning = true;
    const view = ServiceCollection.#over(this.#holder);
    const viewOf = (contents: CollectionState): ServiceCollection => ServiceCollection.#over({ contents });
    return openTransaction(this.#holder, this, view, viewOf, (isUndone) => {
      this.#scanning = false;
      // A module that is still running must not add to the collection after its scan has failed.
      if (isUndone) view.#holder = { contents: view.#holder.contents.copy() };
    });
  }

  /** For scanwire's own use. */
  '~contents'(): unknown {
    return this.#holder.contents;
  }

  /** For scanwire's own use: calls that depend on what is registered, which a replay must decide again. */
  '~record'<Result>(change: (services: ServiceCollection) => Result): Result {
    return this.#holder.contents.record((contents) => change(ServiceCollection.#over({ contents })));
  }

  static #over(holder: Holder): ServiceCollection {
    const services = new ServiceCollection();
    services.#holder = holder;
    return services;
  }

  #record(change: (contents: CollectionState) => void): this {
    this.#holder.contents.record(change);
    return this;
  }

  #addClass(call: string, lifetime: Lifetime, given: readonly unknown[]): this {
    // An undefined in second place is taken for a class lost to a circular import.
    const namesService =
      typeof given[1] === 'function' || given.length > 2 || (given.length === 2 && given[1] === undefined);
    const options = given[namesService ? 2 : 1] as ClassOptions | undefined;
    const type = given[namesService ? 1 : 0];
    return this.#add(call, classRegistration(call, lifetime, given[0], type, options), options);
  }

  #add(call: string, registration: Registration, options?: RegistrationOptions): this {
    const { contents } = this.#holder;
    const strategy = options?.onDuplicate;
    // Most calls have no rule to apply and nothing to record.
    if (
      strategy === undefined &&
      !(contents.host ?? contents.historyStart ?? contents.plugin ?? contents.activeModule)
    )
      contents.add(registration);
    else addWithStrategy(contents, this, registration, requireStrategy(call, strategy ?? 'append'));
    return this;
  }
}
