/**
 * Handles one kind of message, and says what it did.
 * With `in`, the handlers of a message include those of its base classes.
 */
export interface Handler<in Message> {
  handle(message: Message): Promise<string>;
}

export interface Mediator {
  /** Gives a command to its one handler. */
  send(command: object): Promise<string>;
  /** Gives an event to all its handlers at once, and collects their results. */
  publish(event: object): Promise<string[]>;
}
