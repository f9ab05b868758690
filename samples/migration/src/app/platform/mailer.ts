import type { Store } from '../storage/store';
import type { Ids } from './ids';

export interface Mailer {
  send(to: string, text: string): void;
}

/** Leaves each mail in the store, for another process to deliver. */
export class OutboxMailer implements Mailer {
  constructor(
    private readonly store: Store,
    private readonly ids: Ids,
  ) {}

  send(to: string, text: string): void {
    this.store.put('outbox', this.ids.next(), { to, text });
  }
}
