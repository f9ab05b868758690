import type { Handler, Log } from '@shop/contracts';

/** Implements `Handler<T>` and takes one, so it decorates every handler of every message. */
export class LoggingHandler<Message extends object> implements Handler<Message> {
  constructor(
    private readonly inner: Handler<Message>,
    private readonly log: Log,
  ) {}

  async handle(message: Message): Promise<string> {
    const result = await this.inner.handle(message);
    this.log.write(`${message.constructor.name} -> ${this.inner.constructor.name}`);
    return result;
  }
}
