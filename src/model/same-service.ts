import { sameKey } from './registration.js';
import type { TypeRef } from './service.js';
import type { TypeTable } from './type-table.js';
import { sameType } from './wrapping.js';

interface ServiceAndKey {
  readonly service: TypeRef;
  readonly key: unknown;
}

/** Whether two registrations answer the same lookup. */
export function sameServiceAndKey(one: ServiceAndKey, other: ServiceAndKey, types: TypeTable): boolean {
  return sameKey(one.key, other.key) && sameType(one.service, other.service, types);
}
