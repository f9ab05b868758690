import type { Handler, ProductEvent } from '@shop/contracts';

/** Handles the base event, so it hears of every kind. */
export class WatcherHandler implements Handler<ProductEvent> {
  async handle({ product }: ProductEvent): Promise<string> {
    return `watchers of ${product} told`;
  }
}
