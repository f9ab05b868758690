import type { ServiceClass } from './service.js';

/** A class, then each of its base classes. */
export function lineage(type: ServiceClass): ServiceClass[] {
  const classes = [type];
  for (
    let base = Object.getPrototypeOf(type);
    typeof base === 'function' && base.prototype;
    base = Object.getPrototypeOf(base)
  ) {
    classes.push(base);
  }
  return classes;
}

/** Tells a class, also one compiled to a plain function, from an ordinary function. */
export function isClass(value: unknown): boolean {
  const prototype = typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype');
  if (!prototype || !prototype.value) return false;
  if (!prototype.writable || 'inject' in value || Reflect.ownKeys(prototype.value).length > 1) return true;
  // A subclass with no methods of its own. A generator's prototype inherits too, but has no constructor.
  return (
    Object.hasOwn(prototype.value, 'constructor') &&
    Object.getPrototypeOf(Object.getPrototypeOf(prototype.value) ?? {}) !== null
  );
}

export function isAsyncFunction(value: unknown): boolean {
  return typeof value === 'function' && Object.prototype.toString.call(value) === '[object AsyncFunction]';
}
