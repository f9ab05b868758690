export class PlaceOrder {
  constructor(
    readonly product: string,
    readonly quantity: number,
  ) {}
}

export class ReserveStock {
  constructor(
    readonly product: string,
    readonly quantity: number,
  ) {}
}

export abstract class ProductEvent {
  constructor(readonly product: string) {}
}

export class OrderPlaced extends ProductEvent {
  constructor(
    readonly orderId: number,
    product: string,
  ) {
    super(product);
  }
}
