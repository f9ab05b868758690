import { randomUUID } from 'node:crypto';

export interface Ids {
  next(): string;
}

export class RandomIds implements Ids {
  next(): string {
    return randomUUID();
  }
}
