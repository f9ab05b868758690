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

export class OrderPlaced {
  constructor(
    readonly orderId: number,
    readonly product: string,
  ) {}
}
