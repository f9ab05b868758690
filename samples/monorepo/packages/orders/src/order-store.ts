import type { PlaceOrder } from '@shop/contracts';

export interface OrderStore {
  /** Gives the new order's id. */
  add(order: PlaceOrder): Promise<number>;
}

export class MemoryOrderStore implements OrderStore {
  private readonly orders: PlaceOrder[] = [];

  async add(order: PlaceOrder): Promise<number> {
    return this.orders.push(order);
  }
}
