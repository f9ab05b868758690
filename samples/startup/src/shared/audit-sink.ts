export interface AuditSink {
  record(event: string): void;
}
