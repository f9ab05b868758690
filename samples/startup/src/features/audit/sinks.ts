import type { AuditSink } from '../../shared/audit-sink.js';

export class ConsoleAudit implements AuditSink {
  record(event: string): void {
    console.log(`audit: ${event}`);
  }
}

export class AuditCounter implements AuditSink {
  events = 0;

  record(): void {
    this.events++;
  }
}
