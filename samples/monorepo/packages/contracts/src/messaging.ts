/** Handles one kind of message, and says what it did. */
export interface Handler<Message> {
  handle(message: Message): Promise<string>;
}

export interface Mediator {
  /** Gives a command to its one handler. */
  send(command: object): Promise<string>;
  /** Gives an event to all its handlers at once, and collects their results. */
  publish(event: object): Promise<string[]>;
}
