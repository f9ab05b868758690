import type { AuditSink } from '../../shared/audit-sink.js';
import type { PriceRepository } from '../catalog/price-repository.js';
import type { OrderRepository } from './order-repository.js';

export class OrderService {
  constructor(
    private readonly orders: OrderRepository,
    private readonly prices: PriceRepository,
    private readonly audit: AuditSink[],
  ) {}

  async place(id: string, products: readonly string[]): Promise<void> {
    const cents = products.reduce((sum, product) => sum + this.prices.centsFor(product), 0);
    await this.orders.save({ id, cents });
    for (const sink of this.audit) sink.record(`order ${id} placed`);
  }

  async receipt(id: string): Promise<string> {
    const order = await this.orders.find(id);
    return order ? `order ${id} costs ${(order.cents / 100).toFixed(2)}` : `there is no order ${id}`;
  }
}
