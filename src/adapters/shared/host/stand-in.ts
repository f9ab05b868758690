import { reflectedTypes } from '../../../model/mark-store.js';
import { isPlainObject } from '../../../model/plain-data.js';
import type { Class } from '../../../model/service.js';
import { constructorOwner } from './claims.js';
import type { HostBinding, HostNeed } from './host-container.js';

/** A class for a container's decorators to be put on, so that the user's own stays as it is. */
export type StandIn = new (...values: unknown[]) => object;

/** Never registered. Fills a position that would otherwise be left to the container. */
export const UNUSED: HostNeed = { id: Symbol.for('scanwire.unused'), optional: true };

/** Passes for the binding's class, statics and inherited metadata included, and constructs a real one. */
export function standInFor(type: Class, build: HostBinding['build']): StandIn {
  const standIn = function (...values: unknown[]): unknown {
    return build(values);
  };
  standIn.prototype = type.prototype;
  Object.defineProperty(standIn, 'name', { value: type.name });
  return Object.setPrototypeOf(standIn, type) as StandIn;
}

/** The metadata keys that some decorators write, learnt on first use by putting them on a blank class. */
export function keysWrittenBy(decorate: (blank: Class) => void): () => readonly unknown[] {
  let keys: unknown[] | undefined;
  return () => {
    if (keys) return keys;
    class Blank {}
    decorate(Blank);
    return (keys = Reflect.getOwnMetadataKeys(Blank));
  };
}

/** Copies metadata deeply, since decorators change what they find in place. */
export function copyMetadata(keys: readonly unknown[], from: object, to: object): void {
  for (const key of keys) {
    if (Reflect.hasOwnMetadata(key, from))
      Reflect.defineMetadata(key, copyOf(Reflect.getOwnMetadata(key, from)), to);
  }
}

function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  if (value instanceof Set) return new Set(value);
  if (value instanceof Map) return new Map([...value].map(([key, each]) => [key, copyOf(each)]));
  // No decorator writes to a frozen object, and it may be a token that counts by identity.
  if (!isPlainObject(value) || Object.isFrozen(value)) return value;
  return Object.fromEntries(Object.entries(value as object).map(([key, each]) => [key, copyOf(each)]));
}

/** A class's `design:paramtypes`, with identifiers where the compiler could record no class. */
export function withGapsFilled(type: Class, gaps: ReadonlyMap<number, symbol>): unknown[] {
  const types = [...(reflectedTypes(constructorOwner(type)) ?? [])];
  for (const [position, id] of gaps) types[position] = id;
  return Array.from(types);
}
