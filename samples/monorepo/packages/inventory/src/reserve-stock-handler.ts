import type { Handler, ReserveStock } from '@shop/contracts';
import type { StockStore } from './stock-store.js';

export class ReserveStockHandler implements Handler<ReserveStock> {
  constructor(private readonly stock: StockStore) {}

  async handle({ product, quantity }: ReserveStock): Promise<string> {
    await this.stock.take(product, quantity);
    return `reserved ${quantity} of ${product}`;
  }
}
