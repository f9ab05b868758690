import { probe } from '../../container/internal.js';
import type { CollectionState, ServiceCollection, Wrapper } from '../../container/internal.js';
import { contentsOf, requireCollection } from '../support.js';
import { badArgument, requireFunction, requireOptions } from '../../model/arguments.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { isClass } from '../../model/lineage.js';
import { outerLifetime } from '../../model/registration.js';
import type { Registration } from '../../model/registration.js';
import type { Class } from '../../model/service.js';
import { testsOf } from '../../scan/internal.js';
import type { FilterBuilder } from '../../scan/internal.js';
import { invoke } from './invocation.js';
import type { Interceptor } from './invocation.js';
import { interceptingProxy } from './proxy.js';
import { RegistrationSelector, hasIntercept } from './selection.js';

/** The options of `intercept`. */
export interface InterceptOptions {
  /** Which methods to intercept, by name. The default is all. */
  readonly methods?: (name: string) => boolean;
  /** The filter may select nothing yet. */
  readonly optional?: boolean;
}

/**
 * Sends the method calls of each service that passes the filter, now or later, through an interceptor: a class, which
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
  const realKey = Symbol('the intercepted object');
  const wrap = (className: string, real: unknown, through: Interceptor): unknown => {
    if (typeof real !== 'object' || real === null || Array.isArray(real)) return real;
    // One service may give the object of another, whose calls are intercepted already.
    if (proxies.has(probe(real, realKey) as object)) return real;
    let outer = proxies.get(real);
    outer ??= interceptingProxy(real, realKey, (name, method, target, args) =>
      typeof name === 'string' && methods(name)
        ? invoke(through, { className, method: name, args, target }, method)
        : Reflect.apply(method, target, args),
    );
    proxies.set(real, outer);
    return outer;
  };
  const plain = { intercept: interceptor as Interceptor['intercept'] };
  const selector = new RegistrationSelector(tests, type);
  const contents = contentsOf('intercept', services);
  const { plugin, types } = contents;
  const wrapper: Wrapper & { revise(current: CollectionState): void } = {
    class: type,
    layerFor(registration, current) {
      const className = selector.classNameOf(registration, current);
      if (className === undefined) return undefined;
      if (type && current.find(type, undefined).length === 0)
        current.add(fallbackFor(type, registration.class ?? type, plugin));
      return {
        service: registration.service,
        lifetime: outerLifetime(registration),
        name: `intercept(${interceptor.name || 'a function'})`,
        transparent: true,
        needs: type && [{ name: 'interceptor', dependency: { kind: 'one', type } }],
        wrap: (inner, _provider, made?: Interceptor) => wrap(className, inner, made ?? plain),
      };
    },
    revise(current) {
      if (current.types !== types) judgeAgain(wrapper, plugin, current);
    },
  };

  if (selector.selectIn(contents).length === 0 && !optional)
    throw nothingToIntercept(tests.map((test) => test.passed));
  contents.record((current) => {
    if (type) current.update((each) => ((each.class ?? each.service) === type ? unintercepted(each) : each));
    current.addWrapper(wrapper, selector.selectIn(current));
  });
}

/** A later scan may have read the types of a class that was registered by hand. The layer goes where its call puts it. */
function judgeAgain(call: Wrapper, plugin: string | undefined, contents: CollectionState): void {
  const calls: unknown[] = [...contents.wrappers.keys()];
  const later = new Set(calls.slice(calls.indexOf(call) + 1));
  const changed = new Map<Registration, Registration>();
  // A fake keeps the layers that it was given.
  for (const each of contents.registrations.filter(({ origin, override }) => !origin && !override)) {
    const others = each.decorators.filter((layer) => layer.call !== call);
    const next = others.findIndex((layer) => later.has(layer.call));
    const at = next < 0 ? others.length : next;
    const layer = call.layerFor({ ...each, decorators: others.slice(0, at) }, contents);
    const decorators = layer ? others.toSpliced(at, 0, { ...layer, call, plugin }) : others;
    if (decorators.length !== each.decorators.length) changed.set(each, { ...each, decorators });
  }
  contents.replace(changed);
}

function interceptorClass(interceptor: unknown): Class<Interceptor> | undefined {
  if (hasIntercept(interceptor)) return interceptor as Class<Interceptor>;
  if (typeof interceptor === 'function' && !isClass(interceptor)) return undefined;
  throw badArgument('intercept', 'a class with an intercept(call) method, or a function', interceptor);
}

/** Like a class that `addRoots` draws in, it yields to any other registration, also to that of a later scan. */
function fallbackFor(type: Class, drawnBy: Class, plugin: string | undefined): Registration {
  return {
    kind: 'class',
    service: type,
    class: type,
    lifetime: 'transient',
    key: undefined,
    decorators: [],
    plugin,
    origin: { scan: {}, rule: 0, sequence: 0, drawnBy },
  };
}

/** An earlier call may have wrapped an interceptor, before it was known to be one. */
function unintercepted(registration: Registration): Registration {
  return { ...registration, decorators: registration.decorators.filter((layer) => !layer.transparent) };
}

function nothingToIntercept(demands: readonly string[]): ScanwireError {
  const message = withHints(
    `intercept() found no registered service${demands.length > 0 ? ` where ${demands.join(' and ')}` : ''}.`,
    'Call it after the services are registered, or pass { optional: true }.',
  );
  return new ScanwireError('nothing-to-intercept', message);
}
