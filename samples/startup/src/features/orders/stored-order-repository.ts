import type { Database } from '../../shared/database.js';
import type { Order, OrderRepository } from './order-repository.js';

export class StoredOrderRepository implements OrderRepository {
  constructor(private readonly db: Database) {}

  find(id: string): Promise<Order | undefined> {
    return this.db.read<Order>(`orders/${id}`);
  }

  save(order: Order): Promise<void> {
    return this.db.write(`orders/${order.id}`, order);
  }
}
