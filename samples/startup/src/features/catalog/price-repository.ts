export interface PriceRepository {
  centsFor(product: string): number;
}

const PRICES = new Map([
  ['tea', 450],
  ['teapot', 2900],
]);

export class FixedPriceRepository implements PriceRepository {
  centsFor(product: string): number {
    const cents = PRICES.get(product);
    if (cents === undefined) throw new Error(`There is no product "${product}".`);
    return cents;
  }
}
