import type { ClassDescription } from '../../model/declaration.js';
import { withoutOptional } from '../../model/dependency.js';
import type { Parameter } from '../../model/dependency.js';
import type { ServiceClass } from '../../model/service.js';
import type { WrittenParameter } from '../../model/signature.js';

/** Statics that syntax has ruled out, and what `await` and module interop ask of any value. */
const KNOWN_STATICS = /^(?:implements|inject|service|options|factories|then|__esModule|default|~.*)$/;

/**
 * An empty class with the name, base and parameters of a declared one. Whatever only the real class could
 * answer calls `onUse`. That does not throw, so that one run finds all the classes that must be real.
 * `base` is asked late, since a scan imports a real base class after the class that extends it.
 */
export function standInClass(
  description: ClassDescription,
  base: () => ServiceClass | undefined,
  onUse: () => void,
): ServiceClass {
  const parameters = description.parameters?.map(asWritten);
  const firstOptional = parameters?.findIndex((each) => each.hasDefault || each.rest) ?? 0;
  const members = {};
  const inheritedMembers = (): object => {
    if (!base() && (description.base || description.opaqueBase)) onUse();
    return (base()?.prototype as object | undefined) ?? Object.prototype;
  };
  // A function, since the prototype of a class cannot be replaced.
  const shell = Object.defineProperties(function () {}, {
    name: { value: description.name },
    length: { value: firstOptional < 0 ? parameters!.length : firstOptional },
    prototype: {
      value: guarded(members, (key) => key === 'register', inheritedMembers, onUse),
      writable: false,
    },
    '~parameters': { value: parameters },
  });
  const isKnown = (key: string | symbol): boolean => typeof key === 'symbol' || KNOWN_STATICS.test(key);
  const standIn = guarded(
    shell,
    isKnown,
    () => base() ?? Function.prototype,
    onUse,
  ) as unknown as ServiceClass;
  Object.defineProperty(members, 'constructor', { value: standIn });
  if (description.methods) Object.defineProperty(members, 'register', { value: onUse });
  return standIn;
}

function guarded<Proxied extends object>(
  target: Proxied,
  isKnown: (key: string | symbol) => boolean,
  parent: () => object,
  onUse: () => void,
): Proxied {
  const ask = (key: string | symbol): void => {
    if (!isKnown(key) && !Object.hasOwn(target, key)) onUse();
  };
  return new Proxy(target, {
    get: (_, key, receiver) => (ask(key), Reflect.get(target, key, receiver) as unknown),
    has: (_, key) => (ask(key), Reflect.has(target, key)),
    getOwnPropertyDescriptor: (_, key) => (ask(key), Reflect.getOwnPropertyDescriptor(target, key)),
    getPrototypeOf: parent,
    ownKeys: () => (onUse(), Reflect.ownKeys(target)),
    construct: () => (onUse(), {}),
    apply: onUse,
  });
}

function asWritten({ name, dependency, rest }: Parameter): WrittenParameter {
  const core = withoutOptional(dependency);
  const properties = core.kind === 'object' && name === '' ? core.properties.map(asWritten) : undefined;
  return { name, rest, hasDefault: dependency.kind === 'optional', properties };
}
