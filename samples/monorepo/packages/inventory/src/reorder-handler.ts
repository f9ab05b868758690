import type { Handler, OrderPlaced } from '@shop/contracts';
import type { StockStore } from './stock-store.js';

const LOW_STOCK = 2;

export class ReorderHandler implements Handler<OrderPlaced> {
  constructor(private readonly stock: StockStore) {}

  async handle({ product }: OrderPlaced): Promise<string> {
    const left = await this.stock.left(product);
    return left < LOW_STOCK ? `${left} left, time to reorder` : `${left} left`;
  }
}
