import { isContract } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import type { PlanNode } from './plan-node.js';

/** Remembers answers by type and key. Misses are not kept, so keys from outside cannot grow it. */
export class RequestCache {
  readonly #byObject = new WeakMap<object, Map<unknown, PlanNode>>();
  /** `contract('X')` is a new object at each call. */
  readonly #byType = new Map<string, Map<unknown, PlanNode>>();

  get(
    type: TypeRef,
    key: unknown,
    { types }: CollectionState,
    find: () => PlanNode | undefined,
  ): PlanNode | undefined {
    let byKey = this.#byObject.get(type);
    let node = byKey?.get(key);
    if (node) return node;
    const typeKey = isContract(type) ? types.keyOf(type) : undefined;
    if (typeKey) byKey ??= this.#byType.get(typeKey);
    node = byKey?.get(key) ?? find();
    if (!node) return undefined;
    this.#byObject.set(type, (byKey ??= new Map()).set(key, node));
    if (typeKey) this.#byType.set(typeKey, byKey);
    return node;
  }
}
