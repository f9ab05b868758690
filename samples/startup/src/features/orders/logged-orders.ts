import type { Order, OrderRepository } from './order-repository.js';

export class LoggedOrders implements OrderRepository {
  constructor(private readonly inner: OrderRepository) {}

  find(id: string): Promise<Order | undefined> {
    console.log(`orders: find ${id}`);
    return this.inner.find(id);
  }

  save(order: Order): Promise<void> {
    console.log(`orders: save ${order.id}`);
    return this.inner.save(order);
  }
}
