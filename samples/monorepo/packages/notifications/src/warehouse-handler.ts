import type { Handler, OrderPlaced } from '@shop/contracts';

export class WarehouseHandler implements Handler<OrderPlaced> {
  async handle({ product }: OrderPlaced): Promise<string> {
    return `${product} on the packing list`;
  }
}
