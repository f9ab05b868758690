import type { Handler, Mediator } from '@shop/contracts';
import { contract } from 'scanwire';
import type { Class, Contract, ServiceProvider } from 'scanwire';

/** Finds handlers by the class of the message, so that it knows of no feature. */
export class ProviderMediator implements Mediator {
  constructor(private readonly provider: ServiceProvider) {}

  send(command: object): Promise<string> {
    return this.provider.get(handlerOf(command)).handle(command);
  }

  publish(event: object): Promise<string[]> {
    return Promise.all(this.provider.getAll(handlerOf(event)).map((handler) => handler.handle(event)));
  }
}

function handlerOf(message: object): Contract<Handler<object>> {
  return contract<Handler<object>>('Handler').of(message.constructor as Class);
}
