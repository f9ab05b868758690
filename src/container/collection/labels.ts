import { labelOf } from '../../model/declaration.js';
import { show } from '../../model/errors.js';
import type { Registration } from '../../model/registration.js';
import { nameOf } from '../../model/service.js';
import type { ServiceClass, TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';

/** `Store`, or `Store with the string key "main"`. */
export function serviceLabel(service: TypeRef, key: unknown): string {
  if (key === undefined) return nameOf(service);
  return `${nameOf(service)} with ${typeof key === 'object' ? 'an object key' : `the ${typeof key} key ${show(key)}`}`;
}

/** A class with its file and line, where a scan has read them. */
export function classLabel(type: ServiceClass, types: TypeTable): string {
  return labelOf(types.describe(type) ?? type);
}

export function implementationLabel(registration: Registration, types: TypeTable): string {
  if (registration.class) return classLabel(registration.class, types);
  if (registration.kind === 'factory') return registration.name ?? 'a factory';
  return registration.kind === 'value' ? 'a value' : 'a scope input';
}
