import type { Order, OrderRepository } from './order-repository.js';

/** Implements and takes an OrderRepository, which makes it a decorator. Its cache lasts one scope. */
export class CachedOrders implements OrderRepository {
  readonly #seen = new Map<string, Order | undefined>();

  constructor(private readonly inner: OrderRepository) {}

  async find(id: string): Promise<Order | undefined> {
    if (!this.#seen.has(id)) this.#seen.set(id, await this.inner.find(id));
    return this.#seen.get(id);
  }

  save(order: Order): Promise<void> {
    this.#seen.delete(order.id);
    return this.inner.save(order);
  }
}
