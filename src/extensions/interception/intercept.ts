import type { ServiceCollection } from '../../container/internal.js';
import { contentsOf, requireCollection } from '../support.js';
import { badArgument, requireFunction, requireOptions } from '../../model/arguments.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { isClass } from '../../model/lineage.js';
import { outerLifetime } from '../../model/registration.js';
import type { Decoration, Registration } from '../../model/registration.js';
import type { Class } from '../../model/service.js';
import { testsOf } from '../../scan/internal.js';
import type { FilterBuilder } from '../../scan/internal.js';
import { invoke } from './invocation.js';
import type { Interceptor } from './invocation.js';
import { interceptingProxy } from './proxy.js';
import { registrationSelector } from './selection.js';

/** The options of `intercept`. */
export interface InterceptOptions {
  /** Which methods to intercept, by name. The default is all. */
  readonly methods?: (name: string) => boolean;
  /** The filter may select nothing. */
  readonly optional?: boolean;
}

/**
 * Sends the method calls of each present service that passes the filter through an interceptor: a class, which
 * is wired like any other, or a function. The last call is outermost.
 */
export function intercept(
  services: ServiceCollection,
  filter: FilterBuilder,
  interceptor: Class<Interceptor> | Interceptor['intercept'],
  options?: InterceptOptions,
): void {
  requireCollection('intercept', services);
  const tests = testsOf('intercept', filter);
  const type = interceptorClass(interceptor);
  const { methods = () => true, optional } = requireOptions('intercept', ['methods', 'optional'], options);
  requireFunction('intercept', methods);

  // Each service of a class has a layer of its own, and all of them must give the same object.
  const proxies = new WeakMap<object, object>();
  const wrap = (className: string, target: unknown, through: Interceptor): unknown => {
    if (typeof target !== 'object' || target === null || Array.isArray(target)) return target;
    let outer = proxies.get(target);
    outer ??= interceptingProxy(target, (name, method, args) =>
      typeof name === 'string' && methods(name)
        ? invoke(through, { className, method: name, args, target }, method)
        : Reflect.apply(method, target, args),
    );
    proxies.set(target, outer);
    return outer;
  };
  const plain = { intercept: interceptor as Interceptor['intercept'] };
  const layerFor = (registration: Registration, className: string): Decoration => ({
    service: registration.service,
    lifetime: outerLifetime(registration),
    name: `intercept(${interceptor.name || 'a function'})`,
    transparent: true,
    needs: type && [{ name: 'interceptor', dependency: { kind: 'one', type } }],
    wrap: (inner, _provider, made?: Interceptor) => wrap(className, inner, made ?? plain),
  });

  const selectIn = registrationSelector(tests, type);
  const wrapped = services['~record']((current) => {
    const contents = contentsOf('intercept', current);
    const selected = [...selectIn(contents)];
    if (type && selected[0] && !current.has(type)) current.addTransient(type);
    return contents.wrap(new Map(selected.map(([each, className]) => [each, layerFor(each, className)])));
  });
  if (wrapped.length === 0 && !optional) throw nothingToIntercept(tests.map((test) => test.passed));
}

function interceptorClass(interceptor: unknown): Class<Interceptor> | undefined {
  if (typeof interceptor === 'function') {
    if (typeof interceptor.prototype?.intercept === 'function') return interceptor as Class<Interceptor>;
    if (!isClass(interceptor)) return undefined;
  }
  throw badArgument('intercept', 'a class with an intercept(call) method, or a function', interceptor);
}

function nothingToIntercept(demands: readonly string[]): ScanwireError {
  const message = withHints(
    `intercept() found no registered service${demands.length > 0 ? ` where ${demands.join(' and ')}` : ''}.`,
    'Call it after the services are registered, or pass { optional: true }.',
  );
  return new ScanwireError('nothing-to-intercept', message);
}
