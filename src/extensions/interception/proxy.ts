import { probe } from '../../container/internal.js';
import { isClass } from '../../model/lineage.js';
import { pendingOf, relay } from './generators.js';
import type { Method } from './invocation.js';
import { MappedPromise, isPlainPromise } from './promises.js';

/** Makes one call of a method on `target`: the real object, or one that inherits from the proxy. */
export type Caller = (name: string | symbol, method: Method, target: object, args: unknown[]) => unknown;

/**
 * An object that behaves as `real` does, but whose method calls go to `call`. Getters, setters and methods
 * get `real` as `this`, which `#private` fields need. It gives `real` under `realKey`, also through other proxies.
 */
export function interceptingProxy(real: object, realKey: symbol, call: Caller): object {
  const prototype = Reflect.getPrototypeOf(real);
  // What is done to Object.create(proxy) must stay with that child, as it would without the proxy.
  const targetFor = (receiver: unknown): object =>
    receiver !== proxy &&
    probe(receiver, realKey) === real &&
    Reflect.getPrototypeOf(receiver as object) !== prototype
      ? (receiver as object)
      : real;

  /** Puts the proxy in the place of `real`, or a chain of calls would slip past the interceptor after its first link. */
  const handOut = (value: unknown): unknown => {
    if (value === real) return proxy;
    const pending = pendingOf(value);
    if (!pending) return value;
    if (pending === 'Promise')
      return isPlainPromise(value as object) ? handOutLater(value as Promise<unknown>) : value;
    return relay(value as object, (step) => (step.value === real ? { ...step, value: proxy } : step));
  };

  // A service may cache a promise, or take one back as a ticket, so each has one stand-in.
  const mapped = new WeakMap<object, Promise<unknown>>();
  const originals = new WeakMap<object, Promise<unknown>>();
  const handOutLater = (promise: Promise<unknown>): Promise<unknown> => {
    let standIn = mapped.get(promise);
    if (!standIn) {
      mapped.set(promise, (standIn = new MappedPromise(promise, handOut)));
      originals.set(standIn, promise);
    }
    return standIn;
  };
  const takeBack = (value: unknown): unknown => originals.get(value as object) ?? value;

  const standIns = new Map<string | symbol, readonly [value: unknown, standIn: unknown]>();
  const get = (name: string | symbol, receiver: unknown): unknown => {
    if (name === realKey) return real;
    const value: unknown = Reflect.get(real, name, targetFor(receiver));
    if (value === real) return proxy;
    if (typeof value !== 'function' && !pendingOf(value)) return value;
    const known = standIns.get(name);
    if (known && known[0] === value) return known[1];
    let standIn = value;
    if (typeof value !== 'function') standIn = handOut(value);
    else if (isMethod(real, name, value)) {
      standIn = new Proxy(value as Method, {
        apply: (method, self, args: unknown[]) =>
          handOut(call(name, method, targetFor(self), args.map(takeBack))),
      });
    }
    standIns.set(name, [value, standIn]);
    return standIn;
  };

  // A proxy may not differ from a frozen target, so its target is a blank and every trap looks at `real`.
  const proxy: object = new Proxy(Object.create(prototype) as object, {
    get: (_blank, name, receiver) => get(name, receiver),
    set: (_blank, name, value, receiver) => Reflect.set(real, name, value, targetFor(receiver)),
    has: (_blank, name) => Reflect.has(real, name),
    ownKeys: () => Reflect.ownKeys(real),
    deleteProperty: (_blank, name) => Reflect.deleteProperty(real, name),
    defineProperty: (_blank, name, descriptor) => Reflect.defineProperty(real, name, descriptor),
    preventExtensions: () => false,
    getOwnPropertyDescriptor(_blank, name) {
      const descriptor = Reflect.getOwnPropertyDescriptor(real, name);
      return descriptor && { ...descriptor, configurable: true };
    },
  });
  return proxy;
}

/** Not a class in a field, not what a getter gives, and not what every object inherits. */
function isMethod(real: object, name: string | symbol, value: unknown): boolean {
  if (name === 'constructor' || isClass(value) || value === Reflect.get(Object.prototype, name)) return false;
  for (let holder: object | null = real; holder; holder = Reflect.getPrototypeOf(holder)) {
    const descriptor = Reflect.getOwnPropertyDescriptor(holder, name);
    if (descriptor) return 'value' in descriptor;
  }
  // The service is itself a proxy that makes its methods up, as RPC clients do.
  return true;
}
