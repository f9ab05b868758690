export interface StockStore {
  left(product: string): Promise<number>;
  take(product: string, quantity: number): Promise<void>;
}

export class MemoryStockStore implements StockStore {
  private readonly stock = new Map([['teapot', 5]]);

  async left(product: string): Promise<number> {
    return this.stock.get(product) ?? 0;
  }

  async take(product: string, quantity: number): Promise<void> {
    const left = this.stock.get(product) ?? 0;
    if (left < quantity) throw new Error(`Only ${left} of ${product} left.`);
    this.stock.set(product, left - quantity);
  }
}
