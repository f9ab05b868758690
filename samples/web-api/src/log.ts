import type { ScopeAccessor } from 'scanwire/hosting';
import { Correlation } from './correlation.js';

/** A singleton that still knows which request or job it is writing for. */
export class Log {
  constructor(private readonly scopes: ScopeAccessor) {}

  write(message: string): void {
    console.log(`[${this.scopes.current?.get(Correlation).id ?? 'host'}] ${message}`);
  }
}
