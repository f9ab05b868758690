import { isClass } from '../../model/lineage.js';
import type { Method } from './invocation.js';

/** Makes one call of a method of the real object. */
export type Caller = (name: string | symbol, method: Method, args: unknown[]) => unknown;

/**
 * An object that behaves as `real` does, but whose method calls go to `call`. Getters, setters and methods
 * always get `real` as `this`, which `#private` fields need.
 */
export function interceptingProxy(real: object, call: Caller): object {
  const wrappers = new Map<string | symbol, readonly [method: unknown, wrapper: Method]>();
  const get = (name: string | symbol): unknown => {
    const value: unknown = Reflect.get(real, name);
    if (typeof value !== 'function') return value;
    const known = wrappers.get(name);
    if (known?.[0] === value) return known[1];
    if (!isMethod(real, name, value)) return value;
    const wrapper = new Proxy(value as Method, {
      apply(method, _this, args: unknown[]) {
        const result = call(name, method, args);
        // A chain of calls must not slip past the interceptor after its first link.
        return result === real ? proxy : result;
      },
    });
    wrappers.set(name, [value, wrapper]);
    return wrapper;
  };

  // A proxy may not differ from a frozen target, so its target is a blank and every trap looks at `real`.
  const proxy: object = new Proxy(Object.create(Reflect.getPrototypeOf(real)) as object, {
    get: (_blank, name) => get(name),
    set: (_blank, name, value) => Reflect.set(real, name, value),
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
