import type { Handler, OrderPlaced } from '@shop/contracts';

export class ReceiptHandler implements Handler<OrderPlaced> {
  async handle({ orderId }: OrderPlaced): Promise<string> {
    return `receipt ${orderId} written`;
  }
}
