import { OrderPlaced, ReserveStock } from '@shop/contracts';
import type { Handler, Mediator, PlaceOrder } from '@shop/contracts';
import type { OrderStore } from './order-store.js';

export class PlaceOrderHandler implements Handler<PlaceOrder> {
  constructor(
    private readonly orders: OrderStore,
    private readonly mediator: Mediator,
  ) {}

  async handle(order: PlaceOrder): Promise<string> {
    await this.mediator.send(new ReserveStock(order.product, order.quantity));
    const id = await this.orders.add(order);
    const reactions = await this.mediator.publish(new OrderPlaced(id, order.product));
    return `order ${id} placed (${reactions.join('; ')})`;
  }
}
